//! The eigenvalues of a complex matrix, by the shifted QR method on its Hessenberg form. Costs O(n³) operations.

use super::Complex;
use crate::control::{Context, Result};

/// An eigenvalue that has not split off after so many steps is taken as it stands.
const MAX_STEPS: usize = 100;
/// Once in so many steps the shift is an arbitrary one, which breaks cycles.
const STEPS_PER_ODD_SHIFT: usize = 10;

/// A unitary map of two coordinates.
struct Rotation {
    cosine: Complex,
    sine: Complex,
}

impl Rotation {
    /// The one that takes (a, b) to a multiple of (1, 0).
    fn clearing(a: Complex, b: Complex) -> Rotation {
        let length = a.abs().hypot(b.abs());
        if !length.is_normal() {
            return Rotation { cosine: Complex::ONE, sine: Complex::ZERO };
        }
        Rotation { cosine: a * (1.0 / length), sine: b * (1.0 / length) }
    }

    /// Applies it to the row k and the next.
    fn rows(&self, matrix: &mut [Vec<Complex>], k: usize) {
        let [upper, lower, ..] = &mut matrix[k..] else { return };
        for (a, b) in upper.iter_mut().zip(lower) {
            (*a, *b) = (self.cosine.conjugate() * *a + self.sine.conjugate() * *b, self.cosine * *b - self.sine * *a);
        }
    }

    /// Applies its inverse to the column k and the next.
    fn columns(&self, matrix: &mut [Vec<Complex>], k: usize) {
        for row in matrix {
            let [a, b] = [row[k], row[k + 1]];
            row[k] = a * self.cosine + b * self.sine;
            row[k + 1] = b * self.cosine.conjugate() - a * self.sine.conjugate();
        }
    }
}

/// Wilkinson's shift: the eigenvalue of [[a, b], [c, d]] that is nearer to d.
fn shift([a, b, c, d]: [Complex; 4]) -> Complex {
    let half = (a - d) * 0.5;
    let root = (half * half + b * c).sqrt();
    d + if (half + root).norm() < (half - root).norm() { half + root } else { half - root }
}

/// For a matrix with entries of about 1, which sets the scale of what is negligible.
pub(crate) fn eigenvalues(mut matrix: Vec<Vec<Complex>>, cx: &Context) -> Result<Vec<Complex>> {
    let mut pace = cx.pace();
    for column in 0..matrix.len() {
        for k in (column + 1..matrix.len() - 1).rev() {
            pace.step(matrix.len())?;
            let rotation = Rotation::clearing(matrix[k][column], matrix[k + 1][column]);
            rotation.rows(&mut matrix, k);
            rotation.columns(&mut matrix, k);
        }
    }
    let mut found = Vec::new();
    for last in (0..matrix.len()).rev() {
        for step in 1..=MAX_STEPS {
            if last == 0 || matrix[last][last - 1].size() <= f64::EPSILON {
                break;
            }
            let corner =
                [matrix[last - 1][last - 1], matrix[last - 1][last], matrix[last][last - 1], matrix[last][last]];
            let shift =
                if step % STEPS_PER_ODD_SHIFT == 0 { Complex::turn((step as f64).sqrt()) } else { shift(corner) };
            (0..=last).for_each(|k| matrix[k][k] -= shift);
            let mut rotations = Vec::new();
            for k in 0..last {
                pace.step(last)?;
                rotations.push(Rotation::clearing(matrix[k][k], matrix[k + 1][k]));
                rotations[k].rows(&mut matrix, k);
            }
            for (k, rotation) in rotations.iter().enumerate() {
                pace.step(last)?;
                rotation.columns(&mut matrix[..k + 2], k);
            }
            (0..=last).for_each(|k| matrix[k][k] += shift);
        }
        found.push(matrix[last][last]);
        matrix.truncate(last);
        matrix.iter_mut().for_each(|row| row.truncate(last));
    }
    Ok(found)
}
