//! Bounds on the degrees and the coefficients of minors.

use crate::poly::images::{Bounds, hadamard_bits};

pub(super) enum Outputs {
    /// The determinant; then, for each further column, the determinants with it in place of each column of the square.
    Cramer,
    /// The sums of the principal minors of each order, from the determinant down.
    Principal,
}

/// For a matrix of `size` rows and at least as many columns, given row after row.
pub(super) struct MinorBounds {
    pub size: usize,
    pub outputs: Outputs,
}

/// Each term of a determinant takes one entry from every row and column, so any u[i] + v[j] >= weight(i, j) bounds it.
fn assignment_bound(size: usize, weight: impl Fn(usize, usize) -> f64) -> f64 {
    let greatest = |values: &mut dyn Iterator<Item = f64>| values.fold(-1e18, f64::max);
    let rows: Vec<f64> = (0..size).map(|i| greatest(&mut (0..size).map(|j| weight(i, j)))).collect();
    rows.iter().sum::<f64>() + (0..size).map(|j| greatest(&mut (0..size).map(|i| weight(i, j) - rows[i]))).sum::<f64>()
}

impl Bounds for MinorBounds {
    fn degree(&self, inputs: &[f64]) -> f64 {
        let (n, columns) = (self.size, inputs.len() / self.size);
        let entry = |i: usize, j: usize| match self.outputs {
            Outputs::Principal if i == j => inputs[i * columns + j].max(0.0),
            _ => inputs[i * columns + j],
        };
        if columns > n {
            return inputs.chunks(columns).map(|row| row.iter().copied().fold(-1e18, f64::max)).sum();
        }
        assignment_bound(n, entry).min(assignment_bound(n, |i, j| entry(j, i)))
    }

    fn orders(&self, outputs: usize) -> Vec<usize> {
        match self.outputs {
            Outputs::Cramer => vec![self.size; outputs],
            Outputs::Principal => (1..=self.size).rev().collect(),
        }
    }

    fn bits(&self, inputs: &[f64]) -> Vec<f64> {
        let (n, columns) = (self.size, inputs.len() / self.size);
        let column = |j: usize| hadamard_bits(inputs[j..].iter().step_by(columns).copied());
        let rows = || inputs.chunks(columns).map(|row| hadamard_bits(row.iter().copied()));
        match self.outputs {
            // The product of 1 + |row| holds Hadamard's bound of every principal minor as a term.
            Outputs::Principal => vec![rows().map(|bits| bits + (1.0 + (-bits).exp2()).log2()).sum(); n],
            Outputs::Cramer => {
                let (shortest, longest) =
                    ((0..n).map(column).fold(f64::MAX, f64::min), (n..columns).map(column).fold(0.0, f64::max));
                let by_columns = (0..n).map(column).sum::<f64>() + (longest - shortest).max(0.0);
                vec![by_columns.min(rows().sum()); 1 + n * (columns - n)]
            }
        }
    }
}
