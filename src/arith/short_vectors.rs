//! Lattice reduction in floating point, for finding the short vectors of a lattice of high rank.
//!
//! The basis holds integers exactly. A triangular factor of it steers the reduction, and follows each step by a rotation
//! or a row operation, so a swap takes linear time. Rounding can make the result less reduced, but it spans the same
//! lattice, and vectors are dropped only by proof.

use super::lattice::exact_lengths_exceed;
use super::vector::words::widest;
use crate::control::{Context, Result};

/// Lovász's constant.
const DELTA: f64 = 0.85;
/// Integers up to here, and their sums and products up to here, are exact.
const EXACT: f64 = (1u64 << 52) as f64;
/// Passes from a fresh triangular factor, before the floats count as too short.
const PASSES: usize = 12;
/// Rows are padded to whole vectors of this length.
const CHUNK: usize = 8;
/// A length counts as above a bound if it is so many times the bound. That covers the rounding of the comparison.
const MARGIN: f64 = 1.001;

#[derive(Clone)]
pub(crate) struct FloatLattice {
    pub rows: Vec<Vec<f64>>,
    width: usize,
    /// The squared Gram–Schmidt length of the last row after a reduction, approximately.
    last_length: f64,
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; CHUNK];
    for (a, b) in a.as_chunks::<CHUNK>().0.iter().zip(b.as_chunks::<CHUNK>().0) {
        for i in 0..CHUNK {
            sums[i] += a[i] * b[i];
        }
    }
    (sums[0] + sums[4] + (sums[2] + sums[6])) + (sums[1] + sums[5] + (sums[3] + sums[7]))
}

#[inline(always)]
fn sub_multiple(target: &mut [f64], source: &[f64], factor: f64) {
    for (target, source) in target.as_chunks_mut::<CHUNK>().0.iter_mut().zip(source.as_chunks::<CHUNK>().0) {
        let mut difference = *target;
        for i in 0..CHUNK {
            difference[i] -= factor * source[i];
        }
        *target = difference;
    }
}

#[inline(always)]
fn magnitude(row: &[f64]) -> f64 {
    // The bits of floats that are not negative compare as the floats do.
    f64::from_bits(row.iter().map(|entry| entry.abs().to_bits()).max().unwrap_or(0))
}

/// The nearest integer, for a magnitude below 2^51, and otherwise some integer.
#[inline(always)]
fn nearest(value: f64) -> f64 {
    (value + 1.5 * EXACT) - 1.5 * EXACT
}

/// One pass of LLL.
struct Pass<'a> {
    rows: &'a mut [Vec<f64>],
    /// Row i has the coordinates of basis vector i in an orthonormal basis of the first i + 1.
    triangle: Vec<Vec<f64>>,
    /// The reciprocals of its diagonal.
    reciprocals: Vec<f64>,
    /// A bound on the entries of each row.
    magnitudes: Vec<f64>,
    swaps: usize,
}

impl<'a> Pass<'a> {
    /// By the modified Gram–Schmidt process, whose triangle is as accurate as Householder's.
    #[inline(always)]
    fn new(rows: &'a mut [Vec<f64>], cx: &Context) -> Result<Self> {
        let mut triangle = vec![vec![0.0; rows.len().next_multiple_of(CHUNK)]; rows.len()];
        let mut reciprocals = Vec::with_capacity(rows.len());
        let mut magnitudes = Vec::with_capacity(rows.len());
        let mut rests = rows.to_vec();
        for i in 0..rows.len() {
            cx.check()?;
            let (done, later) = rests.split_at_mut(i + 1);
            let direction = &done[i];
            triangle[i][i] = dot(direction, direction).sqrt();
            let reciprocal = 1.0 / triangle[i][i];
            for (rest, coordinates) in later.iter_mut().zip(&mut triangle[i + 1..]) {
                coordinates[i] = dot(rest, direction) * reciprocal;
                sub_multiple(rest, direction, coordinates[i] * reciprocal);
            }
            reciprocals.push(reciprocal);
            magnitudes.push(magnitude(&rows[i]));
        }
        Ok(Pass { rows, triangle, reciprocals, magnitudes, swaps: 0 })
    }

    /// Shortens row k by a multiple of the earlier row j. Nothing, if an entry would not be exact.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize) -> Option<()> {
        let quotient = self.triangle[k][j] * self.reciprocals[j];
        if quotient.abs() <= 0.51 {
            return Some(());
        }
        let multiple = nearest(quotient);
        let grown = |magnitudes: &[f64]| magnitudes[k] + multiple.abs() * magnitudes[j];
        if grown(&self.magnitudes) >= EXACT {
            self.magnitudes[j] = magnitude(&self.rows[j]);
            self.magnitudes[k] = magnitude(&self.rows[k]);
        }
        self.magnitudes[k] = Some(grown(&self.magnitudes)).filter(|&bound| bound < EXACT)?;
        let (earlier, later) = self.rows.split_at_mut(k);
        sub_multiple(&mut later[0], &earlier[j], multiple);
        let (earlier, later) = self.triangle.split_at_mut(k);
        sub_multiple(&mut later[0], &earlier[j][..(j + 1).next_multiple_of(CHUNK)], multiple);
        Some(())
    }

    /// Exchanges rows k - 1 and k, and rotates the triangle back into shape.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        self.rows.swap(k - 1, k);
        self.triangle.swap(k - 1, k);
        self.magnitudes.swap(k - 1, k);
        let [along, across] = [self.triangle[k - 1][k - 1], self.triangle[k - 1][k]];
        let reciprocal = 1.0 / (along * along + across * across).sqrt();
        let [cosine, sine] = [along * reciprocal, across * reciprocal];
        for row in &mut self.triangle[k - 1..] {
            if let [first, second] = &mut row[k - 1..=k] {
                [*first, *second] = [cosine * *first + sine * *second, cosine * *second - sine * *first];
            }
        }
        self.triangle[k - 1][k] = 0.0;
        self.reciprocals[k - 1] = reciprocal;
        self.reciprocals[k] = 1.0 / self.triangle[k][k];
        self.swaps += 1;
    }

    /// False if the floats were too short.
    #[inline(always)]
    fn run(&mut self, cx: &Context) -> Result<bool> {
        let count = self.rows.len();
        let mut pace = cx.pace();
        let mut k = 1;
        while k < count {
            pace.step(count)?;
            if self.swaps > 1000 * count * count || self.shorten(k, k - 1).is_none() {
                return Ok(false);
            }
            let projected = self.triangle[k][k - 1].powi(2) + self.triangle[k][k].powi(2);
            if projected < DELTA * self.triangle[k - 1][k - 1].powi(2) {
                self.swap(k);
                k = (k - 1).max(1);
                continue;
            }
            for j in (0..k - 1).rev() {
                if self.shorten(k, j).is_none() {
                    return Ok(false);
                }
            }
            k += 1;
        }
        Ok(true)
    }
}

impl FloatLattice {
    /// The unit vectors times a number.
    pub(crate) fn scalar(width: usize, scale: f64) -> FloatLattice {
        let mut rows = vec![vec![0.0; width.next_multiple_of(CHUNK)]; width];
        (0..width).for_each(|i| rows[i][i] = scale);
        FloatLattice { rows, width, last_length: 0.0 }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// With a further column of zeros, and before the rows its unit vector.
    pub(crate) fn with_modulus_column(&self) -> FloatLattice {
        let width = self.width + 1;
        let mut rows = [&[Vec::new()], &self.rows[..]].concat();
        rows.iter_mut().for_each(|row| row.resize(width.next_multiple_of(CHUNK), 0.0));
        rows[0][self.width] = 1.0;
        FloatLattice { rows, width, last_length: 0.0 }
    }

    /// False if the floats were too short, or the entries too long to be exact.
    pub(crate) fn reduce(&mut self, cx: &Context) -> Result<bool> {
        cx.afford(24.0 * (self.rows.len() * self.width) as f64)?;
        widest(
            #[inline(always)]
            |_| {
                for _ in 0..PASSES {
                    let mut pass = Pass::new(&mut self.rows, cx)?;
                    if pass.magnitudes.iter().any(|&bound| bound >= EXACT) || !pass.run(cx)? {
                        return Ok(false);
                    }
                    // Each step adds to the errors of the triangle. If its lengths are still true, so is the rest.
                    let is_true = |(row, coordinates): (&Vec<f64>, &Vec<f64>)| {
                        (dot(coordinates, coordinates) / dot(row, row) - 1.0).abs() < 1e-3
                    };
                    if pass.rows.iter().zip(&pass.triangle).all(is_true) {
                        self.last_length = pass.reciprocals.last().map_or(0.0, |reciprocal| reciprocal.powi(-2));
                        return Ok(true);
                    }
                }
                Ok(false)
            },
        )
    }

    /// Proved lower bounds on the squared Gram–Schmidt lengths of the first rows, as far as the floats reach.
    ///
    /// The computed Cholesky factor is the exact one of a Gram matrix whose entries are off by at most a known part of
    /// the lengths of their two rows (Demmel). Lowering the diagonal by all that a row can be off makes that matrix
    /// smaller than the true one, and so its pivots too.
    fn lower_bounds(&self, cx: &Context) -> Result<Vec<f64>> {
        let count = self.rows.len();
        let lowered = 1.0 - 2.0 * (count * (count + self.width + 8)) as f64 * f64::EPSILON;
        let mut factor: Vec<Vec<f64>> = Vec::with_capacity(count);
        let mut lengths = Vec::with_capacity(count);
        widest(
            #[inline(always)]
            |_| {
                for (i, row) in self.rows.iter().enumerate() {
                    cx.check()?;
                    let mut own = vec![0.0; (i + 1).next_multiple_of(CHUNK)];
                    for (j, earlier) in factor.iter().enumerate() {
                        own[j] = (dot(row, &self.rows[j]) - dot(&own, earlier)) / earlier[j];
                    }
                    let pivot = lowered * dot(row, row) - dot(&own, &own);
                    if pivot.is_nan() || pivot <= 0.0 {
                        break;
                    }
                    own[i] = pivot.sqrt();
                    factor.push(own);
                    lengths.push(pivot);
                }
                Ok(lengths)
            },
        )
    }

    /// After a reduction, drops last rows while their squared Gram–Schmidt length exceeds `bound`, an integer. No vector
    /// of the lattice within the bound needs them.
    pub(crate) fn drop_longer_than(&mut self, bound: f64, cx: &Context) -> Result<()> {
        if self.last_length <= MARGIN * bound {
            return Ok(());
        }
        let lengths = self.lower_bounds(cx)?;
        let is_settled = lengths.len() == self.rows.len() && lengths[lengths.len() - 1] > self.last_length / 2.0;
        let dropped = if is_settled {
            lengths.iter().rev().take_while(|&&length| length > MARGIN * bound).count()
        } else {
            let integers = |row: &Vec<f64>| row.iter().map(|&entry| entry as i64).collect();
            exact_lengths_exceed(&self.rows.iter().map(integers).collect::<Vec<_>>(), bound as u64, cx)?
        };
        self.rows.truncate(self.rows.len() - dropped);
        Ok(())
    }
}
