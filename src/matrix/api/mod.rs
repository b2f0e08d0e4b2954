//! The public matrix. Its methods check their arguments, clear denominators, and call a kernel.

mod equations;
mod factor;
mod lattices;
mod laurent;
mod minors;
mod numbers;
mod product;
mod reduced;
mod solve;
mod sparse;
mod storage;

pub use factor::Fflu;
pub use solve::Echelon;
pub use sparse::BlockForm;

use crate::control::{Context, Result, fail};
use crate::poly::small::with_plain;
use crate::poly::{Base, Fraction, POLY_BYTES, Poly, Ring, Sparse};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use storage::Storage;

/// An immutable matrix of polynomials from one ring. Clones are cheap.
#[derive(Clone)]
pub struct Matrix {
    ring: Ring,
    rows: usize,
    columns: usize,
    storage: Arc<Storage>,
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Matrix) -> bool {
        if (&self.ring, self.rows, self.columns) != (&other.ring, other.rows, other.columns) {
            return false;
        }
        let as_numbers = with_plain!(self.ring, d => {
            self.numbers_at_hand(d, 0).zip(other.numbers_at_hand(d, 0)).map(|(a, b)| a == b)
        });
        let mut compare = |i, j, entry: &Poly| match other.copy_of_entry(i, j)? == *entry {
            true => Ok(()),
            false => fail!(Undefined, "they differ"),
        };
        as_numbers.unwrap_or_else(|| {
            self.nonzero_count() == other.nonzero_count() && self.visit_nonzero(&mut compare).is_ok()
        })
    }
}

impl Eq for Matrix {}

impl Hash for Matrix {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.ring, self.rows, self.columns).hash(state);
        _ = self.visit_nonzero(&mut |i, j, entry| {
            (i, j, entry).hash(state);
            Ok(())
        });
    }
}

impl Matrix {
    /// The matrix with these entries, row by row.
    pub fn new(ring: &Ring, rows: usize, columns: usize, entries: Vec<Poly>) -> Result<Matrix> {
        Matrix::check_shape(rows, columns, entries.len())?;
        entries.iter().try_for_each(|entry| ring.check_same(entry.ring()))?;
        Ok(Matrix::of_polys(ring, rows, columns, entries))
    }

    pub(crate) fn check_shape(rows: usize, columns: usize, entries: usize) -> Result<()> {
        if rows.saturating_mul(columns) != entries {
            fail!(BadArgument, "a {rows}×{columns} matrix cannot be made of {entries} entries");
        }
        if rows.max(columns) > u32::MAX as usize {
            fail!(Limit, "a {rows}×{columns} matrix is too large");
        }
        Ok(())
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

    /// One entry; indices start at 0.
    pub fn entry(&self, row: usize, column: usize) -> Result<&Poly> {
        self.check_place(row, column).map(|()| self.at(row, column))
    }

    /// The same matrix in another ring, entry by entry as under [`Poly::to_ring`].
    pub fn to_ring(&self, ring: &Ring, cx: &Context) -> Result<Matrix> {
        if self.ring == *ring {
            return Ok(self.clone());
        }
        let memory = cx.charge(0.0)?;
        let entries = cx.map(0.0, self.nonzero_entries(cx)?, |(i, j, entry)| {
            let image = entry.to_ring(ring, cx)?;
            memory.grow(image.bytes() + POLY_BYTES).map(|()| (i, j, image))
        })?;
        Matrix::sparse(ring, self.rows, self.columns, entries, cx)
    }

    fn check_place(&self, row: usize, column: usize) -> Result<()> {
        if row >= self.rows || column >= self.columns {
            fail!(BadArgument, "there is no entry ({row}, {column}) in a {}×{} matrix", self.rows, self.columns);
        }
        Ok(())
    }

    pub(crate) fn from_fn(
        ring: &Ring,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Poly,
    ) -> Matrix {
        Matrix::of_polys(ring, rows, columns, (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect())
    }

    fn check_square(&self, what: &str) -> Result<()> {
        if self.rows != self.columns {
            fail!(Undefined, "{what} needs a square matrix, but this one is {}×{}", self.rows, self.columns);
        }
        Ok(())
    }

    /// Clears the denominators of each run of `length` entries, for a matrix that has entries.
    fn cleared<D: Base>(&self, d: &D, length: usize, cx: &Context) -> Result<Cleared<'_, D>> {
        self.afford_entries(cx)?;
        let entries = self.entries();
        cx.afford(40.0 * entries.len() as f64)?;
        let runs = cx.map(30.0 * entries.len() as f64, entries.chunks(length), |run| {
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
