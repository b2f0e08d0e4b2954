//! Reduction and echelon form one sparse row at a time, at a cost by the entries that each row really meets.

use super::store::Store;
use super::symbolic::Matrix;
use crate::coeff::{Field, Substitute};
use crate::control::{Pace, Result};

/// Non-zero coefficients in ascending free columns.
#[derive(Clone, Default)]
pub(super) struct Terms<E> {
    pub columns: Vec<u32>,
    pub coeffs: Vec<E>,
}

impl<E: Clone> Terms<E> {
    pub fn from_dense<'a, F: Field<Elem = E>>(f: &F, row: impl Iterator<Item = &'a E>) -> Self
    where
        E: 'a,
    {
        let (columns, coeffs) = (0..).zip(row).filter(|(_, c)| !f.is_zero(c)).map(|(j, c)| (j, c.clone())).unzip();
        Terms { columns, coeffs }
    }
}

/// A row of unreduced sums, which gives up its entries from left to right.
pub(super) struct Accumulator<F: Field> {
    sums: Vec<F::Sum>,
    occupied: Vec<u64>,
    /// No word before this one is occupied.
    cursor: usize,
    /// The products so far.
    pub work: usize,
}

impl<F: Field> Accumulator<F> {
    pub fn new(columns: usize) -> Self {
        let sums = (0..columns).map(|_| F::Sum::default()).collect();
        Accumulator { sums, occupied: vec![0; columns.div_ceil(64)], cursor: 0, work: 0 }
    }

    /// For another number of columns. It must be empty.
    pub fn resized(mut self, columns: usize) -> Self {
        self.sums.resize_with(columns.max(self.sums.len()), F::Sum::default);
        self.occupied.resize(columns.div_ceil(64), 0);
        Accumulator { cursor: 0, work: 0, ..self }
    }

    #[inline(always)]
    fn add(&mut self, f: &F, column: usize, a: &F::Elem, b: &F::Elem) {
        f.add_mul(&mut self.sums[column], a, b);
        self.occupied[column / 64] |= 1 << (column % 64);
    }

    #[inline]
    fn pop(&mut self, f: &F) -> Option<(usize, F::Elem)> {
        while let Some(word) = self.occupied.get_mut(self.cursor) {
            if *word == 0 {
                self.cursor += 1;
                continue;
            }
            let column = 64 * self.cursor + word.trailing_zeros() as usize;
            *word &= *word - 1;
            self.work += 4;
            let value = f.take(&mut self.sums[column]);
            if !f.is_zero(&value) {
                return Some((column, value));
            }
        }
        None
    }

    /// Minus the remainder of a source, unless the work passes the limit; then the accumulator is spoilt.
    pub fn residual(
        &mut self,
        f: &F,
        (matrix, store, pool): (&Matrix, &Store, &[F::Elem]),
        source: u32,
        limit: usize,
        pace: &mut Pace,
    ) -> Result<Option<Terms<F::Elem>>>
    where
        F: Substitute,
    {
        let head = matrix.rows[source as usize].head as usize;
        let mut terms = Terms::default();
        let mut row = source;
        let mut factor = f.neg(&f.one());
        self.add(f, head, &factor, &f.one());
        self.cursor = head / 64;
        self.work += (self.occupied.len() - head / 64) / 4;
        while self.work <= limit {
            let length = store.elements[matrix.rows[row as usize].element as usize].terms as usize;
            self.work += length + 8;
            pace.step((length + 8) * f.cost().ceil() as usize)?;
            matrix.for_each_term(row, store, |column, place| self.add(f, column, &factor, &f.lane(pool, place)));
            (row, factor) = loop {
                let Some((column, value)) = self.pop(f) else { return Ok(Some(terms)) };
                let unknown = matrix.unknowns[column];
                let Some(free) = unknown.checked_sub(matrix.rows.len() as u32) else { break (unknown, f.neg(&value)) };
                terms.columns.push(free);
                terms.coeffs.push(value);
            };
        }
        Ok(None)
    }
}

/// Monic rows by their first columns.
pub(super) struct SparseEchelon<F: Field> {
    pivots: Vec<Terms<F::Elem>>,
    sums: Accumulator<F>,
    pub terms: usize,
}

impl<F: Field> SparseEchelon<F> {
    pub fn new(width: usize) -> Self {
        SparseEchelon { pivots: vec![Terms::default(); width], sums: Accumulator::new(width), terms: 0 }
    }

    fn reduce(&mut self, f: &F, row: &Terms<F::Elem>, pace: &mut Pace) -> Result<Terms<F::Elem>> {
        let one = f.one();
        let mut rest = Terms::default();
        row.columns.iter().zip(&row.coeffs).for_each(|(&column, c)| self.sums.add(f, column as usize, c, &one));
        self.sums.cursor = row.columns.first().map_or(usize::MAX, |&column| column as usize / 64);
        while let Some((column, value)) = self.sums.pop(f) {
            let pivot = &self.pivots[column];
            pace.step((pivot.columns.len() + 4) * f.cost().ceil() as usize)?;
            if pivot.columns.is_empty() {
                rest.columns.push(column as u32);
                rest.coeffs.push(value);
                continue;
            }
            let factor = f.neg(&value);
            pivot
                .columns
                .iter()
                .zip(&pivot.coeffs)
                .skip(1)
                .for_each(|(&j, c)| self.sums.add(f, j as usize, c, &factor));
        }
        Ok(rest)
    }

    /// Tells whether the row was independent of the earlier ones.
    pub fn insert(&mut self, f: &F, row: &Terms<F::Elem>, pace: &mut Pace) -> Result<bool> {
        let mut row = self.reduce(f, row, pace)?;
        let Some(&column) = row.columns.first() else { return Ok(false) };
        let inverse = f.inv(&row.coeffs[0]);
        f.scale(&mut row.coeffs, &inverse);
        self.terms += row.columns.len();
        self.pivots[column as usize] = row;
        Ok(true)
    }

    /// The reduced echelon form, from left to right.
    pub fn finish(mut self, f: &F, pace: &mut Pace) -> Result<Vec<Terms<F::Elem>>> {
        for column in (0..self.pivots.len()).rev() {
            if self.pivots[column].columns.iter().skip(1).any(|&j| !self.pivots[j as usize].columns.is_empty()) {
                let row = std::mem::take(&mut self.pivots[column]);
                self.pivots[column] = self.reduce(f, &row, pace)?;
            }
        }
        self.pivots.retain(|row| !row.columns.is_empty());
        Ok(self.pivots)
    }
}
