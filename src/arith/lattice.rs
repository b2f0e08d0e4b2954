//! Lattice reduction for small integer entries, with an exact test for dropping long vectors.
//!
//! The basis is exact and only its Gram–Schmidt data are floats, as in Nguyen and Stehlé's L². Rounding can make the
//! result less reduced, but it always spans the same lattice.

use super::Int;
use crate::control::{Context, Result};

/// Lovász's constant.
const DELTA: f64 = 0.85;
/// Entries stay below 2^55, so that inner products fit 128 bits.
const ENTRY_BITS: usize = 55;

/// The first `width` entries of a row are its coordinates; any others are carried along.
pub(crate) struct Lattice {
    pub rows: Vec<Vec<i64>>,
    pub width: usize,
}

fn inner(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

impl Lattice {
    /// Reduces, and returns the approximate squared Gram–Schmidt lengths; `None` if the floats were too short.
    pub(crate) fn reduce(&mut self, cx: &Context) -> Result<Option<Vec<f64>>> {
        let n = self.rows.len();
        // Row i of the exact Gram matrix is filled when vector i is first reached.
        let mut gram: Vec<Vec<i128>> = Vec::with_capacity(n);
        let (mut mu, mut lengths, mut r, mut k) = (vec![vec![0.0; n]; n], vec![0.0; n], vec![0.0; n], 0);
        for _ in 0..2000 * n * n + 100 {
            if k == n {
                return Ok(Some(lengths));
            }
            cx.check()?;
            if k == gram.len() {
                let products: Vec<i128> = (0..=k).map(|j| inner(&self.rows[k][..self.width], &self.rows[j])).collect();
                gram.iter_mut().zip(&products).for_each(|(row, &product)| row.push(product));
                gram.push(products);
            }
            for j in 0..k {
                r[j] = float(gram[k][j]) - dot(&mu[j][..j], &r);
                mu[k][j] = r[j] / lengths[j];
            }
            if mu[k][..k].iter().any(|m: &f64| m.abs() > 0.51) {
                let ((earlier, row), (known, own)) = (self.rows.split_at_mut(k), mu.split_at_mut(k));
                for j in (0..k).rev() {
                    let q = own[0][j].round();
                    if q != 0.0 {
                        let largest = |row: &[i64]| row.iter().fold(0, |most, x| most | x.unsigned_abs()) as f64;
                        if q.abs() * largest(&earlier[j]) + largest(&row[0]) >= (1u64 << ENTRY_BITS) as f64 {
                            return Ok(None);
                        }
                        row[0].iter_mut().zip(&earlier[j]).for_each(|(a, b)| *a -= q as i64 * b);
                        let ([target, source], q_exact) =
                            (gram.get_disjoint_mut([k, j]).expect("j < k"), i128::from(q as i64));
                        let square = target[k] - q_exact * (2 * target[j] - q_exact * source[j]);
                        target
                            .iter_mut()
                            .zip(&*source)
                            .for_each(|(a, b)| *a = a.wrapping_sub(q_exact.wrapping_mul(*b)));
                        target[k] = square;
                        own[0].iter_mut().zip(&known[j][..j]).for_each(|(a, b)| *a -= q * b);
                    }
                }
                (0..gram.len()).for_each(|j| gram[j][k] = gram[k][j]);
                continue;
            }
            // The vector sinks to the first place where its projection is not much shorter than what stands there.
            let (mut projections, mut place) = (vec![float(gram[k][k])], k);
            (0..k).for_each(|j| projections.push(projections[j] - mu[k][j] * r[j]));
            while place > 0 && DELTA * lengths[place - 1] > projections[place - 1] {
                place -= 1;
            }
            lengths[place] = projections[place];
            if lengths[place].is_nan() || lengths[place] <= 0.0 {
                return Ok(None);
            }
            self.rows[place..=k].rotate_right(1);
            mu[place..=k].rotate_right(1);
            gram[place..=k].rotate_right(1);
            gram.iter_mut().filter(|_| place < k).for_each(|row| row[place..=k].rotate_right(1));
            k = place + 1;
        }
        Ok(None)
    }
}

/// The number of last rows whose squared Gram–Schmidt lengths all exceed `bound`.
pub(super) fn exact_lengths_exceed(rows: &[Vec<i64>], bound: u64, cx: &Context) -> Result<usize> {
    // Fraction-free elimination of the Gram matrix leaves its leading minors on the diagonal.
    let mut lower: Vec<Vec<Int>> = Vec::new();
    let mut minors = vec![Int::ONE];
    for i in 0..rows.len() {
        let mut row: Vec<Int> = Vec::new();
        for j in 0..=i {
            cx.check()?;
            let other = lower.get(j).unwrap_or(&row);
            let step =
                |entry: Int, k: usize| (&(&entry * &minors[k + 1]) - &(&row[k] * &other[k])).div_exact(&minors[k]);
            row.push((0..j).fold(inner(&rows[i], &rows[j]).into(), step));
        }
        minors.push(row[i].clone());
        lower.push(row);
    }
    Ok(minors.windows(2).rev().take_while(|pair| pair[1] > &pair[0] * &bound.into()).count())
}

/// Within two roundings, and much faster than the exact conversion.
#[inline]
fn float(value: i128) -> f64 {
    i64::try_from(value).map_or_else(
        |_| (value >> 63) as i64 as f64 * 2f64.powi(63) + (value as i64 & i64::MAX) as f64,
        |value| value as f64,
    )
}

/// In four chains, which the compiler may not form from one.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((whole, tail), mut sums) = (a.as_chunks::<4>(), [0.0; 4]);
    for (a, b) in whole.iter().zip(b.as_chunks::<4>().0) {
        (0..4).for_each(|i| sums[i] += a[i] * b[i]);
    }
    sums.iter().sum::<f64>() + tail.iter().zip(&b[4 * whole.len()..]).map(|(a, b)| a * b).sum::<f64>()
}
