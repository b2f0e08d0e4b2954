//! Z as a domain of coefficients.

use super::{Domain, Lift};
use crate::arith::{Fp, Int, IntSum, convolution};
use crate::control::{Context, Result};

/// The ring Z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integers;

impl Integers {
    /// The images of `values` modulo a word-size prime.
    pub(crate) fn reduce(values: &[Int], field: &Fp) -> Vec<u64> {
        values.iter().map(|value| field.embed(value)).collect()
    }
}

impl Lift<Int> for Integers {
    #[inline]
    fn lift(&self, a: &Int) -> Int {
        a.clone()
    }
}

impl Domain for Integers {
    type Elem = Int;
    type Sum = IntSum;

    fn characteristic(&self) -> Int {
        Int::ZERO
    }

    #[inline]
    fn embed(&self, value: &Int) -> Int {
        value.clone()
    }

    #[inline]
    fn embed_owned(&self, value: Int) -> Int {
        value
    }

    #[inline]
    fn add(&self, a: &Int, b: &Int) -> Int {
        a + b
    }

    #[inline]
    fn sub(&self, a: &Int, b: &Int) -> Int {
        a - b
    }

    #[inline]
    fn mul(&self, a: &Int, b: &Int) -> Int {
        a * b
    }

    fn divide(&self, a: &Int, b: &Int) -> Option<Int> {
        let (quotient, remainder) = a.div_rem(b);
        remainder.is_zero().then_some(quotient)
    }

    #[inline]
    fn add_mul(&self, sum: &mut IntSum, a: &Int, b: &Int) {
        sum.add_mul(a, b);
    }

    #[inline]
    fn take(&self, sum: &mut IntSum) -> Int {
        sum.take()
    }

    fn convolve(&self, operands: &[&[Int]], sums: &[&[(usize, usize)]], cx: &Context) -> Result<Vec<Vec<Int>>> {
        convolution::integers(operands, sums, cx)
    }

    #[inline]
    fn as_lift(&self) -> Option<&impl Lift<Int>> {
        Some(self)
    }

    fn is_field(&self) -> bool {
        false
    }

    fn content<'a>(&self, mut coeffs: impl Iterator<Item = &'a Int>) -> Int {
        let Some(leading) = coeffs.next() else { return Int::ZERO };
        let mut gcd = leading.abs();
        while let Some(next) = coeffs.next().filter(|_| !gcd.is_one()) {
            gcd = gcd.gcd(next);
        }
        if leading.is_negative() { -&gcd } else { gcd }
    }

    fn unit(&self, a: &Int) -> Int {
        Int::from(if a.is_negative() { -1i64 } else { 1 })
    }

    fn divide_all(&self, values: &mut [Int], divisor: &Int) -> bool {
        values.iter_mut().all(|value| self.divide(value, divisor).map(|quotient| *value = quotient).is_some())
    }

    fn divide_all_exact(&self, values: &mut [Int], divisor: &Int) {
        values.iter_mut().for_each(|value| *value = value.div_exact(divisor));
    }

    #[inline]
    fn bits(&self, a: &Int) -> usize {
        a.bits()
    }

    #[inline]
    fn heap_bytes(&self, a: &Int) -> usize {
        a.heap_bytes()
    }

    fn pow(&self, a: &Int, exponent: u64) -> Int {
        a.pow(exponent)
    }
}
