//! The public matrix. Its methods check their arguments, clear denominators, and call a kernel.

use crate::control::{Result, fail};
use crate::poly::{Poly, Ring};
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
}
