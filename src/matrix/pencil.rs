//! The determinant of a matrix polynomial of low degree d in one variable, as a characteristic polynomial.
//!
//! Where A(s + x) = Σ B_k·x^k has B_0 regular, det A(s + x) is det B_0 times the reversed characteristic polynomial of
//! the block companion matrix of the B_0⁻¹·B_k. That costs O((nd)³) a prime, against O(n⁴d) by interpolation.

use super::bounds::{MinorBounds, Outputs};
use super::characteristic;
use super::field::FieldLu;
use crate::arith::Fp;
use crate::coeff::Field;
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::images::{Bounds, Images, Problem, complete_lanes, lane};

/// Shifts tried before an image counts as unlucky.
const SHIFTS: usize = 4;

/// The inputs are the coefficients of each entry in turn, lowest first; the outputs are the determinant's.
pub(super) struct Pencil {
    pub size: usize,
    pub degree: usize,
}

impl Pencil {
    /// Whether the determinant is non-zero at a random point.
    pub(super) fn seems_regular(&self, f: &Fp, coefficients: &[u64], cx: &Context) -> Result<bool> {
        let (ring, point) = (Dense::new(f, cx), f.random(&mut cx.rng()));
        let values = coefficients.chunks(self.degree + 1).map(|entry| ring.evaluate(entry, &point)).collect();
        Ok(FieldLu::new(f, values, self.size, self.size, cx)?.pivots.len() == self.size)
    }

    fn determinant(&self, f: &Fp, coefficients: &[u64], cx: &Context) -> Result<Option<Vec<u64>>> {
        let (n, len, ring, mut rng) = (self.size, self.degree + 1, Dense::new(f, cx), cx.rng());
        for shift in [0].into_iter().chain(std::iter::repeat_with(|| f.random(&mut rng))).take(SHIFTS) {
            let mut blocks = vec![0; n * n * len];
            for (row, entries) in blocks.chunks_mut(n * len).zip(coefficients.chunks(n * len)) {
                for (j, entry) in entries.chunks_exact(len).enumerate() {
                    let shifted = if shift == 0 { entry } else { &ring.taylor_shift(entry, &shift)? };
                    shifted.iter().enumerate().for_each(|(power, &c)| row[power * n + j] = c);
                }
            }
            let lu = FieldLu::new(f, blocks, n, n * len, cx)?;
            if lu.pivots.get(n - 1) != Some(&(n - 1)) {
                continue;
            }
            let (order, mut companion) = (n * self.degree, lu.reduced()?);
            f.scale(&mut companion, &f.neg(&1));
            companion.resize(order * order, 0);
            (n..order).for_each(|i| companion[i * order + i - n] = 1);
            let reversed: Vec<u64> = characteristic::over_field(f, companion, order, cx)?.into_iter().rev().collect();
            let shifted = ring.scaled(reversed, &lu.determinant());
            return if shift == 0 { Ok(Some(shifted)) } else { ring.taylor_shift(&shifted, &f.neg(&shift)).map(Some) };
        }
        Ok(None)
    }
}

impl Problem<Fp> for Pencil {
    fn outputs(&self) -> usize {
        self.size * self.degree + 1
    }

    fn work(&self) -> f64 {
        let order = (self.size * self.degree) as f64;
        order * order * (1.5 * order + 300.0)
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        complete_lanes(None, [self.outputs(), width], |i| self.determinant(f, &lane(&values, width, i), cx))
    }
}

impl Bounds for Pencil {
    fn degree(&self, _: &[f64]) -> f64 {
        0.0
    }

    fn orders(&self, outputs: usize) -> Vec<usize> {
        vec![self.size; outputs]
    }

    fn bits(&self, inputs: &[f64]) -> Vec<f64> {
        let norm = |entry: &[f64]| 2.0 * crate::poly::images::hadamard_bits(entry.iter().map(|bits| bits / 2.0));
        let norms: Vec<f64> = inputs.chunks(self.degree + 1).map(norm).collect();
        vec![MinorBounds { size: self.size, outputs: Outputs::Cramer }.bits(&norms)[0]; self.outputs()]
    }
}
