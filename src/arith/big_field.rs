//! Residues modulo a number of any size: prime fields from 2^63 on, and the prime powers of Hensel lifting.

use super::gmp::IntSum;
use super::{Domain, Field, Int, convolution};
use crate::control::{Context, Result, Rng};
use std::sync::Arc;

/// Modulo a prime power only the ring operations, and the inversion of units, have their meaning.
#[derive(Clone, Debug)]
pub(crate) struct BigFp(Arc<Int>);

impl BigFp {
    pub(crate) fn new(modulus: Int) -> BigFp {
        BigFp(Arc::new(modulus))
    }
}

impl Domain for BigFp {
    type Elem = Int;
    type Sum = IntSum;

    fn characteristic(&self) -> Int {
        (*self.0).clone()
    }

    fn one(&self) -> Int {
        Int::ONE
    }

    fn embed(&self, value: &Int) -> Int {
        value.modulo(&self.0)
    }

    fn lift(&self, a: &Int) -> Int {
        let negative = a - &self.0;
        if negative.cmp_abs(a).is_lt() { negative } else { a.clone() }
    }

    fn add(&self, a: &Int, b: &Int) -> Int {
        let sum = a + b;
        if sum < *self.0 { sum } else { &sum - &self.0 }
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        let difference = a - b;
        if difference.is_negative() { &difference + &self.0 } else { difference }
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        (a * b).modulo(&self.0)
    }

    fn divide(&self, a: &Int, b: &Int) -> Option<Int> {
        b.inverse_mod(&self.0).map(|inverse| self.mul(a, &inverse))
    }

    fn add_mul(&self, sum: &mut IntSum, a: &Int, b: &Int) {
        sum.add_mul(a, b);
    }

    fn take(&self, sum: &mut IntSum) -> Int {
        sum.take().modulo(&self.0)
    }

    fn convolve(&self, operands: &[&[Int]], sums: &[&[(usize, usize)]], cx: &Context) -> Result<Vec<Vec<Int>>> {
        let mut results = convolution::integers(operands, sums, cx)?;
        let mut pace = cx.pace();
        for value in results.iter_mut().flatten() {
            pace.step(value.bits())?;
            *value = self.embed(value);
        }
        Ok(results)
    }

    fn bits(&self, _: &Int) -> usize {
        self.0.bits()
    }

    fn heap_bytes(&self, a: &Int) -> usize {
        a.heap_bytes()
    }
}

impl Field for BigFp {
    fn cost(&self) -> f64 {
        100.0 + 1.5 * (self.0.magnitude().len() as f64).powi(2)
    }

    fn inv(&self, a: &Int) -> Int {
        a.inverse_mod(&self.0).unwrap_or_default()
    }

    fn random(&self, rng: &mut Rng) -> Int {
        let limbs: Vec<u64> = (0..=self.0.magnitude().len()).map(|_| rng.word()).collect();
        self.embed(&Int::from_limbs(false, &limbs))
    }
}
