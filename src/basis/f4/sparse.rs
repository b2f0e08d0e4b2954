//! Reduction and echelon form one sparse row at a time, at a cost by the entries that each row really meets.

use super::store::Store;
use super::symbolic::Matrix;
use crate::arith::Fp;
use crate::arith::vector::is_short;
use crate::arith::vector::triangular::coefficient;
use crate::basis::bits;
use crate::coeff::{Field, Substitute, identified_mut};
use crate::control::{Pace, Result};

/// The words of a set of columns that are tested for zero at once.
const SKIPPED_WORDS: usize = 16;

/// Non-zero coefficients in ascending free columns.
#[derive(Clone, Default)]
pub(super) struct Terms<E> {
    pub columns: Vec<u32>,
    pub coeffs: Vec<E>,
}

impl<E: Clone> Terms<E> {
    pub fn from_dense<F: Field<Elem = E>>(f: &F, row: &[E]) -> Self {
        let count = row.iter().filter(|c| !f.is_zero(c)).count();
        // Every entry is written, and the next one replaces a zero, so no branch depends on them.
        let mut columns = vec![0; count + 1];
        let mut length = 0;
        for (column, c) in (0..).zip(row) {
            columns[length] = column;
            length += usize::from(!f.is_zero(c));
        }
        columns.pop();
        let coeffs = columns.iter().map(|&column| row[column as usize].clone()).collect();
        Terms { columns, coeffs }
    }
}

/// A row of unreduced sums, which gives up its entries from left to right.
pub(super) struct Accumulator<F: Field> {
    sums: Vec<F::Sum>,
    /// Modulo a prime p of half a word, these take their place. They are below 2p², and a third as large.
    words: Vec<u64>,
    short: Option<Fp>,
    occupied: Vec<u64>,
    /// No word before this one is occupied.
    cursor: usize,
    /// The products so far.
    pub work: usize,
}

/// The residue that an element of a field of words is.
#[inline(always)]
fn word<E: Clone + 'static>(element: &E) -> u64 {
    *identified_mut(&mut element.clone())
}

/// Adds a product to a sum below the bound, which is a multiple of the modulus and greater than the product.
#[inline(always)]
fn add_short(sum: &mut u64, product: u64, bound: u64) {
    *sum = (*sum + product).min((*sum + product).wrapping_sub(bound));
}

impl<F: Substitute> Accumulator<F> {
    pub fn new(f: &F, columns: usize) -> Self {
        let short = f.in_words(&[]).map(|(f, _)| *f).filter(is_short);
        Accumulator { sums: vec![], words: vec![], short, occupied: vec![], cursor: 0, work: 0 }.resized(columns)
    }

    /// For another number of columns. It must be empty.
    pub fn resized(mut self, columns: usize) -> Self {
        match self.short {
            Some(_) => self.words.resize(columns.max(self.words.len()), 0),
            None => self.sums.resize_with(columns.max(self.sums.len()), F::Sum::default),
        }
        self.occupied.resize(columns.div_ceil(64), 0);
        Accumulator { cursor: 0, work: 0, ..self }
    }

    /// Adds a multiple of some terms.
    #[inline(always)]
    fn add(&mut self, f: &F, columns: &[u32], coeffs: &[F::Elem], factor: &F::Elem) {
        let occupied = &mut self.occupied[..];
        if let (Some(short), Some((_, coeffs))) = (&self.short, f.in_words(coeffs)) {
            let words = &mut self.words[..];
            let bound = 2 * short.modulus().pow(2);
            let factor = word(factor);
            for (&column, coeff) in columns.iter().zip(coeffs) {
                add_short(&mut words[column as usize], factor * coeff, bound);
                bits::insert(occupied, column as usize);
            }
            return;
        }
        for (&column, coeff) in columns.iter().zip(coeffs) {
            f.add_mul(&mut self.sums[column as usize], factor, coeff);
            bits::insert(occupied, column as usize);
        }
    }

    /// Adds a multiple of the tail of a row.
    #[inline(always)]
    fn add_tail(&mut self, f: &F, (matrix, store, pool): (&Matrix, &Store, &[F::Elem]), row: u32, factor: &F::Elem) {
        let occupied = &mut self.occupied[..];
        if let (Some(short), Some((_, pool))) = (&self.short, f.in_words(pool)) {
            let words = &mut self.words[..];
            let bound = 2 * short.modulus().pow(2);
            let factor = word(factor);
            return matrix.for_each_term(row, store, |column, place| {
                add_short(&mut words[column], factor * coefficient(pool, place, 2), bound);
                bits::insert(occupied, column);
            });
        }
        matrix.for_each_term(row, store, |column, place| {
            f.add_mul(&mut self.sums[column], factor, &f.lane(pool, place));
            bits::insert(occupied, column);
        });
    }

    #[inline(always)]
    fn take(&mut self, f: &F, column: usize) -> F::Elem {
        let Some(short) = &self.short else { return f.take(&mut self.sums[column]) };
        let mut value = f.zero();
        *identified_mut(&mut value) = short.reduce(std::mem::take(&mut self.words[column]).into());
        value
    }

    #[inline]
    fn pop(&mut self, f: &F) -> Option<(usize, F::Elem)> {
        loop {
            if *self.occupied.get(self.cursor)? == 0 {
                let blocks = self.occupied[self.cursor..].as_chunks::<SKIPPED_WORDS>().0;
                let is_empty = |block: &&[u64; SKIPPED_WORDS]| block.iter().fold(0, |all, word| all | word) == 0;
                self.cursor += SKIPPED_WORDS * blocks.iter().take_while(is_empty).count();
                self.cursor += self.occupied[self.cursor..].iter().position(|&word| word != 0)?;
            }
            let word = &mut self.occupied[self.cursor];
            let column = 64 * self.cursor + word.trailing_zeros() as usize;
            *word &= *word - 1;
            self.work += 4;
            let value = self.take(f, column);
            if !f.is_zero(&value) {
                return Some((column, value));
            }
        }
    }

    /// Minus the remainder of a source, unless the work passes the limit; then the accumulator is spoilt.
    pub fn residual(
        &mut self,
        f: &F,
        (matrix, store, pool): (&Matrix, &Store, &[F::Elem]),
        source: u32,
        limit: usize,
        pace: &mut Pace,
    ) -> Result<Option<Terms<F::Elem>>> {
        let head = matrix.rows[source as usize].head as usize;
        let mut terms = Terms::default();
        let mut row = source;
        let mut factor = f.neg(&f.one());
        self.add(f, &[head as u32], &[f.one()], &factor);
        self.cursor = head / 64;
        self.work += (self.occupied.len() - head / 64) / SKIPPED_WORDS;
        while self.work <= limit {
            let length = store.elements[matrix.rows[row as usize].element as usize].terms as usize;
            self.work += length + 8;
            pace.step((length + 8) * f.cost().ceil() as usize)?;
            self.add_tail(f, (matrix, store, pool), row, &factor);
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

impl<F: Substitute> SparseEchelon<F> {
    pub fn new(f: &F, width: usize) -> Self {
        SparseEchelon { pivots: vec![Terms::default(); width], sums: Accumulator::new(f, width), terms: 0 }
    }

    fn reduce(&mut self, f: &F, row: &Terms<F::Elem>, pace: &mut Pace) -> Result<Terms<F::Elem>> {
        let mut rest = Terms::default();
        self.sums.add(f, &row.columns, &row.coeffs, &f.one());
        self.sums.cursor = row.columns.first().map_or(usize::MAX, |&column| column as usize / 64);
        while let Some((column, value)) = self.sums.pop(f) {
            let pivot = &self.pivots[column];
            pace.step((pivot.columns.len() + 4) * f.cost().ceil() as usize)?;
            if pivot.columns.is_empty() {
                rest.columns.push(column as u32);
                rest.coeffs.push(value);
                continue;
            }
            self.sums.add(f, &pivot.columns[1..], &pivot.coeffs[1..], &f.neg(&value));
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
