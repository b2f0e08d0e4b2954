//! Matrices with few entries: making them, their block form, and when the sparse methods serve an operation.

use super::{Fflu, Matrix};
use crate::arith::{Fp, primes};
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::matrix::determinant::Method;
use crate::matrix::echelon::dense_cost;
use crate::matrix::sparse::blocks::{Blocks, completed, is_odd};
use crate::matrix::sparse::reduction::{Canonical, Fractions, ReducedRows, Reduction, determinant};
use crate::matrix::sparse::solve::{Allowance, reduced_rows};
use crate::matrix::sparse::{Row, fraction_free, pattern};
use crate::poly::{BaseKind, POLY_BYTES, Poly, Ring, Sparse, with_base};
use crate::sort;
use rustc_hash::FxHashMap;
use std::time::Duration;

/// With fewer rows or columns, a dense method ends before a sparse one has begun.
const LEAST_ORDER: usize = 8;
/// Numbers are left to the dense kernels below this order, or with more than one entry in so many.
const LEAST_NUMERIC_ORDER: usize = 200;
const NUMERIC_SPARSITY: usize = 25;
/// Beyond these orders the dense methods are out of reach, for polynomials and for numbers.
const DENSE_ORDER: usize = 150;
const DENSE_NUMERIC_ORDER: usize = 10_000;
/// The sparse methods are tried for this part of what a dense one is expected to take, if that is so many nanoseconds.
const SHARE: f64 = 0.25;
const WORTHWHILE_NANOS: f64 = 2e6;
/// An entry of a sparse elimination takes as long as so many products of a dense one.
const DENSE_ADVANTAGE: usize = 200;
/// What an empty row takes on its way through an elimination.
const ROW_BYTES: f64 = 96.0;

/// An order of the rows and columns in which a matrix has square blocks on its diagonal, and zeros below them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockForm {
    /// Row i of the arranged matrix is this row.
    pub row_order: Vec<usize>,
    /// Column j of the arranged matrix is this column.
    pub column_order: Vec<usize>,
    /// The orders of the blocks. Their sum is the structural rank, and the rows and columns beyond it come last.
    pub sizes: Vec<usize>,
}

impl Matrix {
    /// The matrix with these entries, each after its row and its column, and zeros elsewhere. They may come in any
    /// order, and those of one place are added. It stores only these, so it may have millions of rows.
    pub fn sparse(
        ring: &Ring,
        rows: usize,
        columns: usize,
        mut entries: Vec<(usize, usize, Poly)>,
        cx: &Context,
    ) -> Result<Matrix> {
        Matrix::check_shape(rows, columns, rows.saturating_mul(columns))?;
        let shape = Matrix::of_sorted_entries(ring, [rows, columns], Vec::new());
        for (i, j, entry) in &entries {
            shape.check_place(*i, *j).and_then(|()| ring.check_same(entry.ring()))?;
        }
        cx.afford(96.0 * entries.len() as f64)?;
        sort::by_word(&mut entries, |&(i, j, _)| (i * columns + j) as u64);
        let mut sums = Vec::with_capacity(entries.len());
        for run in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let sum = run[1..].iter().try_fold(run[0].2.clone(), |sum, (.., entry)| sum.add(entry, cx))?;
            sums.extend((!sum.is_zero()).then_some((run[0].0, run[0].1, sum)));
        }
        Ok(Matrix::of_sorted_entries(ring, [rows, columns], sums))
    }

    /// The entries that are not zero, each after its row and its column, row by row.
    pub fn nonzero_entries(&self, cx: &Context) -> Result<Vec<(usize, usize, Poly)>> {
        let each = size_of::<(usize, usize, Poly)>() + if self.is_stored_as_numbers() { POLY_BYTES } else { 0 };
        let count = self.nonzero_count();
        cx.afford(count as f64 * each as f64)?;
        let mut entries = Vec::with_capacity(count);
        self.visit_nonzero(&mut |i, j, entry| {
            entries.push((i, j, entry.clone()));
            Ok(())
        })?;
        Ok(entries)
    }

    fn nonzero_rows<V>(&self, value: impl Fn(Poly) -> V, cx: &Context) -> Result<Vec<Row<V>>> {
        cx.afford(ROW_BYTES * (self.rows as f64 + self.columns as f64))?;
        let mut rows: Vec<Row<V>> = (0..self.rows).map(|_| Vec::new()).collect();
        self.nonzero_entries(cx)?.into_iter().for_each(|(i, j, entry)| rows[i].push((j, value(entry))));
        Ok(rows)
    }

    fn blocks(&self, cx: &Context) -> Result<Blocks> {
        Blocks::new(&pattern(&self.nonzero_rows(drop, cx)?), self.columns, cx)
    }

    /// The block triangular form, which depends only on where the zeros are. If the matrix is square and has full
    /// structural rank, no block can be split further.
    pub fn block_form(&self, cx: &Context) -> Result<BlockForm> {
        let blocks = self.blocks(cx)?;
        Ok(BlockForm {
            row_order: blocks.order(|pair| pair.0, self.rows),
            column_order: blocks.order(|pair| pair.1, self.columns),
            sizes: blocks.diagonal.iter().map(Vec::len).collect(),
        })
    }

    /// Whether it is too large for a dense decomposition, and was made from its entries alone.
    pub(super) fn was_given_sparsely(&self) -> bool {
        self.stored_sparsely().is_some() && self.rows > DENSE_ORDER
    }

    /// The fraction-free LU decomposition with Markowitz's pivots.
    pub(super) fn sparse_fflu(&self, cx: &Context) -> Result<Fflu> {
        let ring = &self.ring;
        let steps = fraction_free::steps(ring, self.nonzero_rows(|entry| entry, cx)?, self.columns, cx)?;
        let rank = steps.len();
        let row_order = completed(steps.iter().map(|step| step.row).collect(), self.rows);
        let column_order = completed(steps.iter().map(|step| step.column).collect(), self.columns);
        let [row_place, column_place] = [&row_order, &column_order].map(|order| {
            let mut places = vec![0; order.len()];
            order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
            places
        });
        let [mut lower, mut diagonal, mut upper] = [const { Vec::new() }; 3];
        let mut denominator = ring.constant(1);
        for (k, step) in steps.into_iter().enumerate() {
            let own = [(k, k, step.pivot.clone())];
            lower.extend(step.below.into_iter().map(|(i, entry)| (row_place[i], k, entry)).chain(own.clone()));
            upper.extend(step.right.into_iter().map(|(j, entry)| (k, column_place[j], entry)).chain(own));
            diagonal.push((k, k, denominator.mul_by(&step.pivot, AUTO, cx)?));
            denominator = step.pivot;
        }
        Ok(Fflu {
            rank,
            lower: Matrix::sparse(ring, self.rows, rank, lower, cx)?,
            diagonal: Matrix::sparse(ring, rank, rank, diagonal, cx)?,
            upper: Matrix::sparse(ring, rank, self.columns, upper, cx)?,
            row_order,
            column_order,
            denominator,
        })
    }

    /// The product, from the entries that are not zero.
    pub(super) fn sparse_product(&self, other: &Matrix, cx: &Context) -> Result<Matrix> {
        let right = other.nonzero_entries(cx)?;
        let memory = cx.charge(0.0)?;
        let mut product = Vec::new();
        for row in self.nonzero_entries(cx)?.chunk_by(|a, b| a.0 == b.0) {
            let mut terms: FxHashMap<usize, Vec<Poly>> = FxHashMap::default();
            for (_, k, a) in row {
                for (_, j, b) in
                    right[right.partition_point(|entry| entry.0 < *k)..].iter().take_while(|entry| entry.0 == *k)
                {
                    terms.entry(*j).or_default().push(a.mul_by(b, AUTO, cx)?);
                }
            }
            for (j, terms) in terms {
                let sum = self.ring.sum(&terms, cx)?;
                memory.grow(sum.bytes() + POLY_BYTES)?;
                product.push((row[0].0, j, sum));
            }
        }
        Matrix::sparse(&self.ring, self.rows, other.columns, product, cx)
    }

    fn holds_numbers(&self) -> bool {
        let is_number = |entry: &Poly| with_base!(self.ring, d => entry.value(d).is_number());
        match self.stored_sparsely() {
            Some(entries) => entries.iter().all(|(.., entry)| is_number(entry)),
            None => self.is_stored_as_numbers() || self.entries().iter().all(is_number),
        }
    }

    /// Whether the sparse methods are worth a look.
    pub(super) fn is_sparse(&self) -> bool {
        let order = self.rows.min(self.columns);
        let is_rare = |one_in: usize| self.nonzero_count().saturating_mul(one_in) <= self.rows * self.columns;
        match order {
            _ if self.ring.check_domain().is_err() => false,
            ..LEAST_ORDER => self.stored_sparsely().is_some() && self.rows.max(self.columns) > DENSE_NUMERIC_ORDER,
            _ if self.holds_numbers() => {
                self.rows.max(self.columns) >= LEAST_NUMERIC_ORDER && is_rare(NUMERIC_SPARSITY)
            }
            _ => is_rare(2),
        }
    }

    /// What the sparse methods may spend before a dense one takes over; nothing if they should not be tried.
    fn allowance(&self, forced: Option<Method>, cx: &Context) -> Result<Option<Allowance>> {
        let order = self.rows.max(self.columns);
        if forced == Some(Method::Markowitz) {
            return self.ring.check_domain().map(|()| Some(Allowance::UNLIMITED));
        }
        if forced.is_some() || !self.is_sparse() {
            return Ok(None);
        }
        if self.holds_numbers() && order <= DENSE_NUMERIC_ORDER {
            let products = self.rows * self.columns * self.rows.min(self.columns);
            // Over Q the elimination is repeated for about as many primes as there are rows.
            let repeats = if self.ring.has_characteristic_zero() { order / 16 } else { 1 };
            return Ok(Some(Allowance { time: Duration::MAX, work: products / DENSE_ADVANTAGE / repeats }));
        }
        if order > DENSE_ORDER {
            return Ok(Some(Allowance::UNLIMITED));
        }
        let nanos = with_base!(self.ring, d => dense_cost(&self.cleared(d, self.columns, cx)?.view(), cx)?);
        let time = Duration::try_from_secs_f64(SHARE * nanos / 1e9).unwrap_or(Duration::MAX);
        Ok((nanos > WORTHWHILE_NANOS).then_some(Allowance { time, work: usize::MAX }))
    }

    /// The rows as residues, if the entries are such.
    fn residue_rows(&self, cx: &Context) -> Result<Option<(Fp, Vec<Row<u64>>)>> {
        let (BaseKind::Word(f), true) = (self.ring.base(), self.holds_numbers()) else { return Ok(None) };
        Ok(Some((*f, self.nonzero_rows(|entry| entry.as_number(f).unwrap_or_default(), cx)?)))
    }

    /// The reduced echelon form over the [field of fractions](Ring::fraction_field), if a sparse method finds it. The
    /// first `unknowns` columns are expected to be independent.
    pub(crate) fn sparsely_reduced(
        &self,
        unknowns: usize,
        forced: Option<Method>,
        cx: &Context,
    ) -> Result<Option<ReducedRows<Poly>>> {
        let Some(allowance) = self.allowance(forced, cx)? else { return Ok(None) };
        let field = self.ring.fraction_field()?;
        let shape = [unknowns, self.columns];
        let Some((f, rows)) = self.residue_rows(cx)? else {
            return reduced_rows(
                &field,
                &self.nonzero_rows(|entry| entry.relabeled(&field), cx)?,
                shape,
                allowance,
                cx,
            );
        };
        let Some(rows) = Canonical::new(&|| (f, rows.clone()), shape, cx)?.run(&|work| work <= allowance.work)? else {
            return Ok(None);
        };
        cx.afford(rows.iter().map(|(_, row)| (row.len() * POLY_BYTES) as f64).sum())?;
        let constants = |row: Row<u64>| row.into_iter().map(|(j, value)| (j, field.integer(&value.into()))).collect();
        Ok(Some(rows.into_iter().map(|(pivot, row)| (pivot, constants(row))).collect()))
    }

    /// Whether the columns are independent modulo a prime at a random point, which proves that they are.
    pub(super) fn has_independent_image(&self, cx: &Context) -> Result<bool> {
        let mut rng = cx.rng();
        let (f, BaseKind::Integers(d)) = (primes::cached()[0], self.ring.base()) else { return Ok(false) };
        let point: Vec<(usize, u64)> =
            (0..self.ring.symbols().len()).map(|var| (var, rng.below(f.modulus()))).collect();
        let at_point = |poly: &Sparse<Integers>| poly.embed(&f).evaluate(&point).leading();
        let parts =
            self.nonzero_rows(|entry| [&entry.value(d).num, &entry.value(d).denominator()].map(at_point), cx)?;
        if parts.iter().flatten().any(|(_, [_, den])| *den == 0) {
            return Ok(false);
        }
        let quotient = |(j, [num, den]): (usize, [u64; 2])| (num != 0).then(|| (j, f.times(num, f.inv(&den))));
        let rows = parts.into_iter().map(|row| row.into_iter().filter_map(quotient).collect()).collect();
        let mut reduction = Reduction::sparsest(f, rows, [self.columns; 2], cx)?;
        let most = if self.rows > DENSE_NUMERIC_ORDER {
            usize::MAX
        } else {
            self.rows.max(DENSE_ORDER).pow(3) / DENSE_ADVANTAGE
        };
        while reduction.work <= most && reduction.eliminate()? {}
        Ok(reduction.has_all(self.columns))
    }

    /// The determinant of a matrix that is one block, by a sparse elimination, if that is the better method.
    fn determinant_of_block(&self, forced: Option<Method>, cx: &Context) -> Result<Option<Poly>> {
        let ring = &self.ring;
        let is_dense_possible = forced.is_none() && self.rows <= DENSE_NUMERIC_ORDER;
        if let Some((f, rows)) = self.residue_rows(cx)? {
            let most = if is_dense_possible { self.rows.pow(3) / DENSE_ADVANTAGE } else { usize::MAX };
            return Ok(determinant(f, rows, [0, f.neg(&1)], most, cx)?.map(|value| ring.constant(value)));
        }
        if is_dense_possible && (self.rows <= DENSE_ORDER || self.holds_numbers()) {
            return Ok(None);
        }
        let field = ring.fraction_field()?;
        let rows = self.nonzero_rows(|entry| entry.relabeled(&field), cx)?;
        let constants = [0, -1].map(|value| field.constant(value));
        Ok(determinant(Fractions(cx), rows, constants, usize::MAX, cx)?.map(|value| value.relabeled(ring)))
    }

    /// The determinant of a square matrix as the product of those of its diagonal blocks, if it is sparse.
    pub(super) fn sparse_determinant(&self, forced: Option<Method>, cx: &Context) -> Result<Option<Poly>> {
        let ring = &self.ring;
        match forced {
            Some(Method::Markowitz) => ring.check_domain()?,
            None if self.is_sparse() => {}
            _ => return Ok(None),
        }
        if self.nonzero_count() < self.rows {
            return Ok(Some(ring.constant(0)));
        }
        let blocks = self.blocks(cx)?;
        if blocks.structural_rank() < self.rows {
            return Ok(Some(ring.constant(0)));
        }
        if blocks.diagonal.len() == 1 {
            return self.determinant_of_block(forced, cx);
        }
        let rows = self.nonzero_rows(|entry| entry, cx)?;
        let mut factors = cx.map(0.0, &blocks.diagonal, |block| {
            let place = |column: usize| block.binary_search_by_key(&column, |pair| pair.1).ok();
            let mut entries = Vec::new();
            for (i, (row, _)) in block.iter().enumerate() {
                entries.extend(rows[*row].iter().filter_map(|(j, entry)| Some((i, place(*j)?, entry.clone()))));
            }
            Matrix::of_sorted_entries(ring, [block.len(); 2], entries).determinant_by(forced, cx)
        })?;
        // In pairs, so that the products are balanced.
        while factors.len() > 1 {
            factors = cx.map(0.0, factors.chunks(2), |pair| match pair {
                [a, b] => a.mul_by(b, AUTO, cx),
                _ => Ok(pair[0].clone()),
            })?;
        }
        let odd = is_odd(blocks.order(|pair| pair.0, self.rows)) != is_odd(blocks.order(|pair| pair.1, self.rows));
        Ok(factors.pop().map(|product| if odd { product.neg() } else { product }))
    }
}
