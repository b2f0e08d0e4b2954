//! Linear equations in hardware floats: Gaussian elimination, and Gram–Schmidt with pivoting. Both are cubic.

use super::Complex;
use crate::control::{Context, Result};

/// The sum of conj(a)·b.
pub(crate) fn inner(a: &[Complex], b: &[Complex]) -> Complex {
    a.iter().zip(b).fold(Complex::ZERO, |sum, (a, &b)| sum + a.conjugate() * b)
}

#[inline]
fn dot(a: &[Complex], b: &[Complex]) -> Complex {
    a.iter().zip(b).fold(Complex::ZERO, |sum, (&a, &b)| sum + a * b)
}

#[inline]
pub(crate) fn subtract_multiple(target: &mut [Complex], factor: Complex, source: &[Complex]) {
    target.iter_mut().zip(source).for_each(|(target, &source)| *target -= factor * source);
}

/// A square matrix, and after [`factor`](Self::factor) its LU decomposition. A singular one gives solutions that are
/// not finite.
pub(crate) struct Square {
    /// By rows. The diagonal of U is stored inverted.
    pub entries: Vec<Complex>,
    scales: Vec<f64>,
    swaps: Vec<usize>,
}

impl Square {
    pub(crate) fn zero(size: usize) -> Square {
        Square { entries: vec![Complex::ZERO; size * size], scales: vec![1.0; size], swaps: vec![0; size] }
    }

    /// `sizes` are those of the unknowns. Pivots that respect them keep the small unknowns accurate (Skeel).
    pub(crate) fn factor(&mut self, sizes: &[f64]) {
        let n = self.scales.len();
        // Pivots are compared fairly only among rows of one size.
        for (row, scale) in self.entries.chunks_exact_mut(n).zip(&mut self.scales) {
            *scale = 1.0 / row.iter().zip(sizes).map(|(entry, size)| entry.size() * size).sum::<f64>();
            row.iter_mut().for_each(|entry| *entry = *entry * *scale);
        }
        for k in 0..n {
            let size = |row: usize| self.entries[row * n + k].size();
            let best = (k + 1..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            self.swaps[k] = best;
            let (above, below) = self.entries.split_at_mut((k + 1) * n);
            let pivot = &mut above[k * n..];
            if best != k {
                pivot.swap_with_slice(&mut below[(best - k - 1) * n..][..n]);
            }
            pivot[k] = pivot[k].inverse();
            for row in below.chunks_exact_mut(n).filter(|row| row[k] != Complex::ZERO) {
                let factor = row[k] * pivot[k];
                row[k] = factor;
                subtract_multiple(&mut row[k + 1..], factor, &pivot[k + 1..]);
            }
        }
    }

    /// Replaces the right side by the solution.
    pub(crate) fn solve(&self, x: &mut [Complex]) {
        let n = self.scales.len();
        x.iter_mut().zip(&self.scales).for_each(|(x, &scale)| *x = *x * scale);
        self.swaps.iter().enumerate().for_each(|(k, &other)| x.swap(k, other));
        for (k, row) in self.entries.chunks_exact(n).enumerate() {
            let known = dot(&row[..k], x);
            x[k] -= known;
        }
        for (k, row) in self.entries.chunks_exact(n).enumerate().rev() {
            x[k] = (x[k] - dot(&row[k + 1..], &x[k + 1..])) * row[k];
        }
    }
}

/// A QR decomposition of the columns that are independent beyond a threshold.
pub(crate) struct Orthogonal {
    pub basis: Vec<Vec<Complex>>,
    /// For each vector of the basis, the column that it came from, and its share in every column.
    pivots: Vec<(usize, Vec<Complex>)>,
    columns: usize,
}

impl Orthogonal {
    /// Ends when no column is farther than `threshold` from the span so far.
    pub(crate) fn new(mut columns: Vec<Vec<Complex>>, threshold: f64, cx: &Context) -> Result<Orthogonal> {
        let mut found = Orthogonal { basis: Vec::new(), pivots: Vec::new(), columns: columns.len() };
        let length = |column: &[Complex]| column.iter().map(|entry| entry.norm()).sum::<f64>().sqrt();
        let mut lengths = Vec::from_iter(columns.iter().map(|column| length(column)));
        let mut pace = cx.pace();
        while let Some(best) = (0..columns.len()).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))
            && lengths[best] > threshold
        {
            let mut vector = std::mem::take(&mut columns[best]);
            // A second pass restores the orthogonality that cancellation has cost.
            for (earlier, (_, shares)) in found.basis.iter().zip(&mut found.pivots) {
                pace.step(vector.len())?;
                let share = inner(earlier, &vector);
                subtract_multiple(&mut vector, share, earlier);
                shares[best] += share;
            }
            let own = length(&vector);
            vector.iter_mut().for_each(|entry| *entry = *entry * (1.0 / own));
            let mut shares = Vec::new();
            for (column, rest) in columns.iter_mut().zip(&mut lengths) {
                pace.step(column.len())?;
                let share = inner(&vector, column);
                subtract_multiple(column, share, &vector);
                *rest = length(column);
                shares.push(share);
            }
            shares[best] = Complex::real(own);
            found.basis.push(vector);
            found.pivots.push((best, shares));
        }
        Ok(found)
    }

    /// The least distance of a column from the span of the earlier ones, which estimates the least singular value.
    pub(crate) fn independence(&self) -> f64 {
        self.pivots.last().map_or(f64::INFINITY, |(column, shares)| shares[*column].re)
    }

    /// The combination of the columns that is nearest to a vector, which is left with the difference.
    pub(crate) fn fit(&self, rest: &mut [Complex], cx: &Context) -> Result<Vec<Complex>> {
        let mut parts = Vec::new();
        let mut pace = cx.pace();
        for vector in &self.basis {
            pace.step(rest.len())?;
            let part = inner(vector, rest);
            subtract_multiple(rest, part, vector);
            parts.push(part);
        }
        let mut weights = vec![Complex::ZERO; self.columns];
        for ((column, shares), part) in self.pivots.iter().zip(parts).rev() {
            weights[*column] = (part - dot(shares, &weights)) / shares[*column];
        }
        Ok(weights)
    }
}
