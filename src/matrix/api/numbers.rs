//! Matrices of numbers over Z, Q or a word-size field, which are computed with as plain arrays.

use super::Matrix;
use crate::arith::{Block, Fp, Int, Level};
use crate::coeff::Integers;
use crate::control::{Context, Result, fail};
use crate::matrix::determinant::{Method, of_scalars};
use crate::matrix::field::{self, FieldLu};
use crate::matrix::{integer_product, small};
use crate::poly::small::Plain;
use crate::poly::{BaseKind, Poly, Ring, Target};

/// Up to this many products, a matrix product is a small call.
const SMALL_PRODUCTS: usize = 1 << 11;
/// Beyond this many, the vector kernels are faster for residues.
const SCALAR_PRODUCTS: usize = 1 << 9;

impl Target<'_> {
    #[inline]
    pub(crate) fn determinant(mut self, matrix: &Matrix) -> Option<()> {
        const MOST: usize = small::MAX_ORDER * small::MAX_ORDER;
        (matrix.rows == matrix.columns).then(|| self.enter(&matrix.ring))?;
        match matrix.ring.base() {
            BaseKind::Integers(d) => {
                self.set_number(d, small::integer_determinant(matrix.numbers_at_hand(d, MOST)?, matrix.rows)?)
            }
            BaseKind::Word(f) => {
                self.set_number(f, small::residue_determinant(f, matrix.numbers_at_hand(f, MOST)?, matrix.rows)?);
            }
            _ => return None,
        }
        Some(())
    }
}

impl Matrix {
    /// The matrix with these integers, row by row. It stores them as plain numbers, far faster than polynomials.
    pub fn from_words(ring: &Ring, rows: usize, columns: usize, entries: &[i64], cx: &Context) -> Result<Matrix> {
        cx.afford(16.0 * entries.len() as f64)?;
        Matrix::from_integers(ring, rows, columns, entries.iter().map(|&word| word.into()).collect(), cx)
    }

    pub(crate) fn from_integers(
        ring: &Ring,
        rows: usize,
        columns: usize,
        entries: Vec<Int>,
        cx: &Context,
    ) -> Result<Matrix> {
        Matrix::check_shape(rows, columns, entries.len())?;
        Ok(match ring.base() {
            BaseKind::Integers(d) => Matrix::of_numbers(ring, d, [rows, columns], entries),
            BaseKind::Word(f) => Matrix::of_numbers(ring, f, [rows, columns], Integers::reduce(&entries, f)),
            _ => {
                cx.afford(320.0 * entries.len() as f64)?;
                Matrix::of_polys(ring, rows, columns, entries.iter().map(|entry| ring.integer(entry)).collect())
            }
        })
    }

    /// Visits the entries row by row, if all are integers; residues lie in `0..p`.
    pub(crate) fn visit_integers(&self, visit: &mut dyn FnMut(&Int) -> Result<()>, cx: &Context) -> Result<()> {
        match self.ring.base() {
            BaseKind::Integers(d) if let Some(numbers) = self.numbers(d, cx)? => {
                return numbers.iter().try_for_each(visit);
            }
            BaseKind::Word(f) if let Some(numbers) = self.numbers(f, cx)? => {
                return numbers.iter().try_for_each(|&residue| visit(&residue.into()));
            }
            _ => self.afford_entries(cx)?,
        }
        self.entries().iter().enumerate().try_for_each(|(place, entry)| match entry.as_integer() {
            Some(value) => visit(&value),
            None => {
                fail!(Unsupported, "the entry ({}, {}) is not an integer", place / self.columns, place % self.columns)
            }
        })
    }

    /// The entries, row by row, if all are integers that fit. Residues lie in `0..p`.
    pub fn to_words(&self, cx: &Context) -> Result<Vec<i64>> {
        cx.afford(8.0 * self.rows as f64 * self.columns as f64)?;
        let mut words = Vec::with_capacity(self.rows * self.columns);
        self.visit_integers(&mut |entry| entry.to_word().map(|word| words.push(word)), cx)?;
        Ok(words)
    }

    /// The product, if the factors are small matrices of words that fit together.
    #[inline]
    pub(crate) fn small_product(&self, other: &Matrix) -> Option<Matrix> {
        let block = Block::whole(self.rows, self.columns, other.columns);
        let products = (self.rows * self.columns).checked_mul(other.columns)?;
        ((1..=SMALL_PRODUCTS).contains(&products) && self.columns == other.rows && self.ring == other.ring)
            .then_some(())?;
        let shape = [self.rows, other.columns];
        match self.ring.base() {
            BaseKind::Integers(d) => {
                let factors = [self.numbers_at_hand(d, products)?, other.numbers_at_hand(d, products)?];
                Some(Matrix::of_numbers(&self.ring, d, shape, integer_product::in_words(factors, block)?))
            }
            BaseKind::Word(f) if products <= SCALAR_PRODUCTS || f.level == Level::Portable => {
                let factors = [self.numbers_at_hand(f, products)?, other.numbers_at_hand(f, products)?];
                Some(Matrix::of_numbers(&self.ring, f, shape, small::residue_product(f, factors, block)))
            }
            _ => None,
        }
    }

    /// What [`solve`](Self::solve) gives, if this is a small regular matrix of residues.
    pub(crate) fn small_solution(&self, right: &Matrix) -> Option<(Matrix, Poly)> {
        const MOST: usize = small::MAX_ORDER * small::MAX_ORDER;
        let BaseKind::Word(f) = self.ring.base() else { return None };
        (self.rows == self.columns && self.rows == right.rows && self.ring == right.ring).then_some(())?;
        let sides = [self.numbers_at_hand(f, MOST)?, right.numbers_at_hand(f, MOST)?];
        let solution = small::residue_solution(f, sides, self.rows)?;
        Some((Matrix::of_numbers(&self.ring, f, [self.rows, right.columns], solution), self.ring.constant(1)))
    }

    /// The product, if both factors hold numbers. They have entries, and fit together.
    pub(super) fn numeric_product(&self, other: &Matrix, cx: &Context) -> Result<Option<Matrix>> {
        let block = Block::whole(self.rows, self.columns, other.columns);
        let shape = [self.rows, other.columns];
        Ok(match self.ring.base() {
            BaseKind::Integers(d) if let Some((a, b)) = self.numbers(d, cx)?.zip(other.numbers(d, cx)?) => {
                Some(Matrix::of_numbers(&self.ring, d, shape, integer_product::product([a, b], block, cx)?))
            }
            BaseKind::Word(f) if let Some((a, b)) = self.numbers(f, cx)?.zip(other.numbers(f, cx)?) => {
                cx.afford(8.0 * self.rows as f64 * other.columns as f64)?;
                Some(Matrix::of_numbers(&self.ring, f, shape, field::product(f, a, b, block, cx)?))
            }
            _ => None,
        })
    }

    /// The determinant of a square matrix of numbers, where a method for those alone is the best.
    pub(super) fn numeric_determinant(&self, forced: Option<Method>, cx: &Context) -> Result<Option<Poly>> {
        if forced.is_some() {
            return Ok(None);
        }
        if let Some(value) = self.ring.directly(0, &|target| target.determinant(self), cx)? {
            return Ok(Some(value));
        }
        let value = match self.ring.base() {
            BaseKind::Word(f) if let Some(numbers) = self.numbers(f, cx)? => {
                let _memory = cx.charge(8.0 * numbers.len() as f64)?;
                Some(FieldLu::new(f, numbers.to_vec(), self.rows, self.rows, cx)?.determinant().into())
            }
            BaseKind::Integers(d) if let Some(numbers) = self.numbers(d, cx)? => {
                let _memory = cx.charge(2.0 * (8 * numbers.len() + Integers::heap_total(numbers)) as f64)?;
                of_scalars(d, numbers.chunks(self.rows).map(<[Int]>::to_vec).collect(), None, cx)?
            }
            _ => None,
        };
        Ok(value.map(|value| self.ring.integer(&value)))
    }

    /// The field and the entries, if those are residues modulo a word-size prime.
    pub(super) fn residues(&self, cx: &Context) -> Result<Option<(&Fp, &[u64])>> {
        let BaseKind::Word(f) = self.ring.base() else { return Ok(None) };
        Ok(self.numbers(f, cx)?.map(|numbers| (f, numbers)))
    }

    /// The matrix with the columns of another after its own.
    pub(super) fn beside(&self, right: &Matrix, cx: &Context) -> Result<Matrix> {
        let Matrix { ring, rows, columns, .. } = self;
        let shape = [*rows, columns + right.columns];
        if self.stored_sparsely().is_some() {
            let mut entries = self.nonzero_entries(cx)?;
            entries.extend(right.nonzero_entries(cx)?.into_iter().map(|(i, j, entry)| (i, columns + j, entry)));
            return Matrix::sparse(ring, shape[0], shape[1], entries, cx);
        }
        cx.afford(16.0 * shape[0] as f64 * shape[1] as f64)?;
        if let Some(((f, a), (_, b))) = self.residues(cx)?.zip(right.residues(cx)?) {
            let mut entries = Vec::with_capacity(a.len() + b.len());
            for i in 0..*rows {
                entries.extend_from_slice(&a[i * columns..][..*columns]);
                entries.extend_from_slice(&b[i * right.columns..][..right.columns]);
            }
            return Ok(Matrix::of_numbers(ring, f, shape, entries));
        }
        self.afford_entries(cx).and(right.afford_entries(cx))?;
        let entry = |i, j| if j < *columns { self.at(i, j) } else { right.at(i, j - columns) }.clone();
        Ok(Matrix::from_fn(ring, shape[0], shape[1], entry))
    }

    pub(super) fn identity(ring: &Ring, order: usize) -> Matrix {
        let one = ring.constant(1);
        Matrix::of_sorted_entries(ring, [order; 2], (0..order).map(|i| (i, i, one.clone())).collect())
    }
}
