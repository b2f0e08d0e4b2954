//! The reduced echelon form of dense rows that arrive in batches, by matrix products.
//!
//! Costs about rank·width products for each row, and as many again for each independent one.

use super::sparse::Terms;
use crate::arith::Block;
use crate::arith::vector::LANES;
use crate::coeff::Field;
use crate::control::{Context, Result};
use crate::sort;

/// Rows of the target, and rows of the factor, between two checkpoints.
const TILE: [usize; 2] = [64, 256];
/// A product of matrices beats row operations once one factor in this many is not zero.
const SPARSITY: usize = 4;
/// Trades the balance between threads against the jobs' own cost.
const RANGES_A_THREAD: usize = 2;
/// Memory is given back in pieces of this size.
const SLACK_BYTES: usize = 16 << 20;

pub(super) struct DenseEchelon<F: Field> {
    width: usize,
    rows: Vec<F::Elem>,
    /// The first column of each row.
    pivots: Vec<usize>,
    /// The first row of each band. A band is reduced in itself, and clear in the pivot columns of those before. Each is
    /// less than half as high as the one before, so a small batch does not rewrite all rows.
    bands: Vec<usize>,
}

/// The entries in the pivot columns, row after row.
fn factors<E: Clone>(target: &[E], pivots: &[usize], width: usize) -> Vec<E> {
    target.chunks(width).flat_map(|row| pivots.iter().map(|&pivot| row[pivot].clone())).collect()
}

fn is_dense<F: Field>(f: &F, factors: &[F::Elem]) -> bool {
    SPARSITY * factors.iter().filter(|c| !f.is_zero(c)).count() > factors.len()
}

/// The same as [`eliminate`], with a range of columns for each job, and `depth` pivots between two checkpoints.
fn eliminate_by_columns<F: Field>(
    f: &F,
    target: &mut [F::Elem],
    factors: &[F::Elem],
    (rows, pivots): (&[F::Elem], &[usize]),
    [width, depth]: [usize; 2],
    nanos: f64,
    cx: &Context,
) -> Result<()> {
    let height = target.len() / width;
    let start = pivots.iter().copied().min().unwrap_or(0);
    let share = (width - start).div_ceil(RANGES_A_THREAD * cx.threads_for(nanos)).next_multiple_of(LANES);
    let mut ranges: Vec<Vec<&mut [F::Elem]>> = (start..width).step_by(share).map(|_| Vec::new()).collect();
    for row in target.chunks_mut(width) {
        ranges.iter_mut().zip(row[start..].chunks_mut(share)).for_each(|(range, part)| range.push(part));
    }
    let job = |(first, mut parts): (usize, Vec<&mut [F::Elem]>)| {
        let columns = parts[0].len();
        let mut copy = parts.concat();
        for done in (0..pivots.len()).step_by(depth) {
            cx.check()?;
            let inner = depth.min(pivots.len() - done);
            let block = Block { rows: height, inner, columns, strides: [columns, pivots.len(), width], subtract: true };
            f.mat_mul(&mut copy, &factors[done..], &rows[done * width + first..], block);
        }
        parts.iter_mut().zip(copy.chunks_mut(columns)).for_each(|(part, result)| part.swap_with_slice(result));
        Ok(())
    };
    cx.map(nanos, (start..).step_by(share).zip(ranges), job).map(drop)
}

/// Clears the pivot columns of `target` with the rows of a reduced echelon form.
fn eliminate<F: Field>(
    f: &F,
    target: &mut [F::Elem],
    (rows, pivots): (&[F::Elem], &[usize]),
    width: usize,
    cx: &Context,
) -> Result<()> {
    let height = target.len() / width;
    let nanos = (target.len() * pivots.len()) as f64 * f.cost() / 3.0;
    if height == 0 || pivots.is_empty() {
        return Ok(());
    }
    let threads = cx.threads_for(nanos);
    let share = height.div_ceil(threads).next_multiple_of(4).min(TILE[0]);
    let depth = ((TILE[1] as f64 / f.cost().max(1.0)) as usize).max(1);
    // Each job unpacks all that it reads of the rows, so jobs with few rows of the target would repeat most of the work.
    if threads > 1 && height <= TILE[0] && pivots.len() >= height {
        let factors = factors(target, pivots, width);
        if is_dense(f, &factors) {
            return eliminate_by_columns(f, target, &factors, (rows, pivots), [width, depth], nanos, cx);
        }
    }
    let job = |target: &mut [F::Elem]| {
        for (pivots, rows) in pivots.chunks(depth).zip(rows.chunks(depth * width)) {
            cx.check()?;
            let factors = factors(target, pivots, width);
            if pivots.len() > 2 && is_dense(f, &factors) {
                let start = pivots.iter().copied().min().unwrap_or(0);
                let inner = pivots.len();
                let height = target.len() / width;
                let columns = width - start;
                let strides = [width, inner, width];
                let block = Block { rows: height, inner, columns, strides, subtract: true };
                f.mat_mul(&mut target[start..], &factors, &rows[start..], block);
                continue;
            }
            for (target, factors) in target.chunks_mut(width).zip(factors.chunks(pivots.len())) {
                for ((row, &pivot), c) in rows.chunks(width).zip(pivots).zip(factors).filter(|(_, c)| !f.is_zero(c)) {
                    f.sub_scaled(&mut target[pivot..], &row[pivot..], c);
                }
            }
        }
        Ok(())
    };
    cx.map(nanos, target.chunks_mut(share * width), job).map(drop)
}

impl<F: Field> DenseEchelon<F> {
    pub fn new(width: usize) -> Self {
        DenseEchelon { width, rows: Vec::new(), pivots: Vec::new(), bands: Vec::new() }
    }

    /// Tells for each row whether it was independent of all before it.
    pub fn insert(&mut self, f: &F, batch: &mut [F::Elem], cx: &Context) -> Result<Vec<bool>> {
        let mut independent = Vec::new();
        let first = self.pivots.len();
        for (i, &start) in self.bands.iter().enumerate() {
            let end = self.bands.get(i + 1).map_or(first, |&next| next);
            eliminate(f, batch, (&self.rows[start * self.width..], &self.pivots[start..end]), self.width, cx)?;
        }
        self.absorb(f, batch, first, &mut independent, cx)?;
        if self.pivots.len() > first {
            self.bands.push(first);
        }
        while matches!(self.bands[..], [.., upper, lower] if 2 * (self.pivots.len() - lower) >= lower - upper) {
            self.merge_last_bands(f, cx)?;
        }
        Ok(independent)
    }

    fn merge_last_bands(&mut self, f: &F, cx: &Context) -> Result<()> {
        let [.., upper, lower] = self.bands[..] else { return Ok(()) };
        let (old, new) = self.rows.split_at_mut(lower * self.width);
        self.bands.pop();
        eliminate(f, &mut old[upper * self.width..], (new, &self.pivots[lower..]), self.width, cx)
    }

    /// Merges a batch into the rows from `first` on. It is clear in the pivot columns of those before.
    fn absorb(
        &mut self,
        f: &F,
        batch: &mut [F::Elem],
        first: usize,
        independent: &mut Vec<bool>,
        cx: &Context,
    ) -> Result<()> {
        let width = self.width;
        let middle = self.pivots.len();
        eliminate(f, batch, (&self.rows[first * width..], &self.pivots[first..]), width, cx)?;
        match batch.iter().position(|c| !f.is_zero(c)) {
            None => independent.resize(independent.len() + batch.len() / width, false),
            Some(pivot) if batch.len() == width => {
                let inverse = f.inv(&batch[pivot]);
                f.scale(&mut batch[pivot..], &inverse);
                self.rows.extend_from_slice(batch);
                self.pivots.push(pivot);
                independent.push(true);
            }
            Some(_) => {
                let (top, bottom) = batch.split_at_mut((batch.len() / width).next_power_of_two() / 2 * width);
                self.absorb(f, top, middle, independent, cx)?;
                self.absorb(f, bottom, middle, independent, cx)?;
            }
        }
        let (old, new) = self.rows.split_at_mut(middle * width);
        eliminate(f, &mut old[first * width..], (new, &self.pivots[middle..]), width, cx)
    }

    /// The rows, from left to right.
    pub fn finish(mut self, f: &F, cx: &Context) -> Result<Vec<Terms<F::Elem>>> {
        while self.bands.len() > 1 {
            self.merge_last_bands(f, cx)?;
        }
        let mut rows = Vec::with_capacity(self.pivots.len());
        // The dense rows give their memory back as they go.
        for number in (0..self.pivots.len()).rev() {
            rows.push(Terms::from_dense(f, &self.rows[number * self.width..]));
            self.rows.truncate(number * self.width);
            if size_of::<F::Elem>() * (self.rows.capacity() - self.rows.len()) > SLACK_BYTES {
                cx.check()?;
                self.rows.shrink_to_fit();
            }
        }
        sort::by_word(&mut rows, |row| row.columns[0].into());
        Ok(rows)
    }
}
