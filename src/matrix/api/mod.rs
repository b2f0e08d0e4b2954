//! The public matrix. Its methods check their arguments, clear denominators, and call a kernel.

mod factor;
mod laurent;
mod product;
mod solve;

pub use factor::Fflu;
pub use solve::Echelon;

use crate::control::{Context, Result, fail};
use crate::poly::{Base, Fraction, Poly, Ring, Sparse};
use std::borrow::Cow;
use std::sync::Arc;

/// An immutable matrix of polynomials from one ring. Clones are cheap.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix {
    ring: Ring,
    rows: usize,
    columns: usize,
    entries: Arc<[Poly]>,
}

impl Matrix {
    /// The matrix with these entries, row by row.
    pub fn new(ring: &Ring, rows: usize, columns: usize, entries: Vec<Poly>) -> Result<Matrix> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            fail!(BadArgument, "a {rows}×{columns} matrix cannot be made of {} entries", entries.len());
        }
        if rows.max(columns) > u32::MAX as usize {
            fail!(Limit, "a {rows}×{columns} matrix is too large");
        }
        entries.iter().try_for_each(|entry| ring.check_same(entry.ring()))?;
        Ok(Matrix { ring: ring.clone(), rows, columns, entries: entries.into() })
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[Poly] {
        &self.entries
    }

    /// One entry; indices start at 0.
    pub fn entry(&self, row: usize, column: usize) -> Result<&Poly> {
        if row >= self.rows || column >= self.columns {
            fail!(BadArgument, "there is no entry ({row}, {column}) in a {}×{} matrix", self.rows, self.columns);
        }
        Ok(&self.entries[row * self.columns + column])
    }

    /// The transpose.
    pub fn transpose(&self) -> Matrix {
        Matrix::from_fn(&self.ring, self.columns, self.rows, |i, j| self.at(j, i).clone())
    }

    pub(crate) fn from_fn(
        ring: &Ring,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Poly,
    ) -> Matrix {
        Matrix {
            ring: ring.clone(),
            rows,
            columns,
            entries: (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect(),
        }
    }

    fn at(&self, row: usize, column: usize) -> &Poly {
        &self.entries[row * self.columns + column]
    }

    fn check_square(&self, what: &str) -> Result<()> {
        if self.rows != self.columns {
            fail!(Undefined, "{what} needs a square matrix, but this one is {}×{}", self.rows, self.columns);
        }
        Ok(())
    }

    /// Clears the denominators of each run of `length` entries, for a matrix that has entries.
    fn cleared<D: Base>(&self, d: &D, length: usize, cx: &Context) -> Result<Cleared<'_, D>> {
        cx.afford(40.0 * self.entries.len() as f64)?;
        let runs = cx.map(30.0 * self.entries.len() as f64, self.entries.chunks(length), |run| {
            let (denominator, run) =
                Fraction::common_denominator(&run.iter().map(|entry| entry.value(d)).collect::<Vec<_>>(), cx)?;
            let numerators = run.into_iter().map(|entry| match entry {
                Cow::Borrowed(entry) => Numerator::Own(entry),
                Cow::Owned(entry) => Numerator::Scaled(Box::new(entry)),
            });
            Ok((denominator, numerators.collect::<Vec<_>>()))
        })?;
        let (denominators, numerators) = runs.into_iter().unzip();
        Ok(Cleared { denominators, numerators, columns: self.columns })
    }
}

enum Numerator<'a, D: Base> {
    Own(&'a Sparse<D>),
    Scaled(Box<Sparse<D>>),
}

struct Cleared<'a, D: Base> {
    denominators: Vec<Sparse<D>>,
    /// Run by run.
    numerators: Vec<Vec<Numerator<'a, D>>>,
    columns: usize,
}

impl<D: Base> Cleared<'_, D> {
    fn view(&self) -> Vec<Vec<&Sparse<D>>> {
        let rows = self.numerators.iter().flat_map(|run| run.chunks(self.columns));
        rows.map(|row| {
            row.iter()
                .map(|entry| match entry {
                    Numerator::Own(entry) => *entry,
                    Numerator::Scaled(entry) => entry,
                })
                .collect()
        })
        .collect()
    }
}
