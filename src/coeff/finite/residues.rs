//! Residues modulo a number of any size, each the integer in `0..n`.

use super::representation::{FiniteSum, Representation};
use crate::arith::Int;
use crate::arith::convolution::{self, Sums};
use crate::control::{Context, Result};

/// Nanoseconds for a product and its reduction: a fixed part, and a part for each pair of limbs.
const FIXED_NANOS: f64 = 100.0;
const NANOS_A_LIMB_PAIR: f64 = 1.5;

pub(super) struct Residues(pub Int);

impl Representation for Residues {
    fn add(&self, a: &Int, b: &Int) -> Int {
        let sum = a + b;
        if sum < self.0 { sum } else { &sum - &self.0 }
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        let difference = a - b;
        if difference.is_negative() { &difference + &self.0 } else { difference }
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        (a * b).modulo(&self.0)
    }

    fn inverse(&self, a: &Int) -> Option<Int> {
        a.inverse_mod(&self.0)
    }

    fn digits(&self, a: &Int) -> Vec<Int> {
        vec![a.clone()]
    }

    fn with_digits(&self, digits: &[Int]) -> Int {
        digits.first().cloned().unwrap_or_default()
    }

    fn convolve(&self, operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>> {
        let mut results = convolution::integers(operands, sums, cx)?;
        let mut pace = cx.pace();
        for value in results.iter_mut().flatten() {
            pace.step(value.bits())?;
            *value = value.modulo(&self.0);
        }
        Ok(results)
    }

    fn cost(&self) -> f64 {
        FIXED_NANOS + NANOS_A_LIMB_PAIR * (self.0.magnitude().len() as f64).powi(2)
    }

    fn add_mul(&self, sum: &mut FiniteSum, a: &Int, b: &Int) {
        sum.integer.add_mul(a, b);
    }

    fn take(&self, sum: &mut FiniteSum) -> Int {
        sum.integer.take().modulo(&self.0)
    }
}
