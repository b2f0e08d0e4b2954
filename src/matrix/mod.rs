//! Matrices of polynomials: fraction-free elimination, determinants, echelon forms and characteristic polynomials.
//!
//! Kernels take the rows of a matrix as vectors of numerators; [`Matrix`] clears the denominators.

mod api;
pub(crate) mod bareiss;
mod bounds;
mod characteristic;
pub(crate) mod cost;
pub(crate) mod determinant;
mod echelon;
pub(crate) mod field;
mod hermite;
pub(crate) mod images;
mod integer_product;
pub(crate) mod lll;
pub(crate) mod minors;
mod padic;
mod pencil;
mod small;
mod sparse;
mod substitution;

pub use api::{BlockForm, Echelon, Fflu, Matrix};
pub(crate) use sparse::blocks::matching;

use crate::arith::Int;
use crate::coeff::{Domain, Lift};
use crate::control::{Context, Result};
use crate::poly::Sparse;

pub(crate) type Rows<V> = Vec<Vec<V>>;

/// Rows that borrow their entries.
type View<'a, D> = [Vec<&'a Sparse<D>>];

fn owned<D: Domain>(rows: &View<D>) -> Rows<Sparse<D>> {
    rows.iter().map(|row| row.iter().map(|&entry| entry.clone()).collect()).collect()
}

/// The entries as scalars, if all are constant.
fn scalars<D: Domain>(rows: &View<D>, cx: &Context) -> Result<Option<Rows<D::Elem>>> {
    let row =
        |row: &Vec<&Sparse<D>>| Ok(row.iter().map(|entry| entry.is_constant().then(|| entry.leading())).collect());
    let work = 40.0 * rows.iter().map(Vec::len).sum::<usize>() as f64;
    Ok(cx.map::<_, Option<Vec<_>>>(work, rows, row)?.into_iter().collect())
}

/// Scalars as integers, row after row, if their domain lifts.
fn lifted<D: Domain>(d: &D, rows: &Rows<D::Elem>) -> Option<Vec<Int>> {
    let lift = d.as_lift()?;
    Some(rows.iter().flatten().map(|entry| lift.lift(entry)).collect())
}
