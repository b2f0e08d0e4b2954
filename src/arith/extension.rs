//! Extensions of a small prime field, which supply the evaluation points that it lacks.
//!
//! An element of F_p[t]/(m) is its coefficients packed into one word, each with a spare bit, so that addition is a few
//! word operations. The prime field is the elements below p, and embedding it changes no bits.

use super::{Domain, Field, Fp, Int};
use crate::control::{Context, Result, Rng};

/// Up to this characteristic, tabulating an operand's multiples beats multiplying digit by digit.
const TABLE_CHARACTERISTIC: u64 = 7;

#[derive(Clone, Debug)]
pub(crate) struct Gf {
    base: Fp,
    degree: usize,
    width: usize,
    /// A one in every digit.
    ones: u64,
    /// t^degree, and its multiples for a tabulated characteristic.
    overflow: [u64; 8],
}

impl Gf {
    /// The largest degree that fits a word, which gives at least 2^30 elements. It is 1 from p = 2^31 on.
    pub(crate) fn max_degree(base: &Fp) -> usize {
        64 / (base.bits(&0) + 1)
    }

    /// The quotient by the monic irreducible polynomial with these coefficients, lowest first.
    pub(crate) fn new(base: &Fp, modulus: &[u64]) -> Gf {
        let (degree, width) = (modulus.len() - 1, base.bits(&0) + 1);
        let mut field = Gf { base: *base, degree, width, ones: 0, overflow: [0; 8] };
        field.ones = field.pack(std::iter::repeat_n(1, degree));
        field.overflow = field.multiples(field.neg(&field.pack(modulus[..degree].iter().copied())));
        field
    }

    fn pack(&self, digits: impl Iterator<Item = u64>) -> u64 {
        digits.enumerate().fold(0, |packed, (i, digit)| packed | digit << (i * self.width))
    }

    #[inline]
    fn digit(&self, a: u64, i: usize) -> u64 {
        a >> (i * self.width) & ((1 << self.width) - 1)
    }

    /// The coordinates over the prime field.
    pub(crate) fn digits(&self, a: u64) -> impl Iterator<Item = u64> {
        (0..self.degree).map(move |i| self.digit(a, i))
    }

    /// Reduces digits below 2p.
    #[inline]
    fn settle(&self, a: u64) -> u64 {
        let p = self.base.modulus();
        let reached = (a + self.ones * ((1 << (self.width - 1)) - p)) >> (self.width - 1) & self.ones;
        a - reached * p
    }

    fn multiples(&self, a: u64) -> [u64; 8] {
        let mut table = [0; 8];
        for k in 1..self.base.modulus().min(8) as usize {
            table[k] = self.settle(table[k - 1] + a);
        }
        table
    }

    /// The element with these 2·degree - 1 coefficients in t, which it uses as scratch.
    fn fold(&self, digits: &mut [u64]) -> u64 {
        for top in (self.degree..digits.len()).rev() {
            for i in 0..self.degree {
                let term = self.base.times(digits[top], self.digit(self.overflow[1], i));
                digits[top - self.degree + i] = self.base.plus(digits[top - self.degree + i], term);
            }
        }
        self.pack(digits[..self.degree].iter().copied())
    }
}

impl Domain for Gf {
    type Elem = u64;
    type Sum = u64;
    const LIFTS: bool = false;

    fn characteristic(&self) -> Int {
        self.base.characteristic()
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    fn embed(&self, value: &Int) -> u64 {
        self.base.embed(value)
    }

    fn lift(&self, a: &u64) -> Int {
        self.base.lift(&self.digit(*a, 0))
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.settle(a + b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.settle(a + (self.ones * self.base.modulus() - b))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let top = self.degree - 1;
        if self.base.modulus() <= TABLE_CHARACTERISTIC {
            let (multiples, lower) = (self.multiples(*a), (1 << (top * self.width)) - 1);
            return (0..self.degree).rev().fold(0, |sum, i| {
                let shifted = self.settle(((sum & lower) << self.width) + multiples[self.digit(*b, i) as usize & 7]);
                self.settle(shifted + self.overflow[self.digit(sum, top) as usize & 7])
            });
        }
        let mut digits = [0; 24];
        for (k, digit) in digits[..=2 * top].iter_mut().enumerate() {
            let terms = (k.saturating_sub(top)..=k.min(top)).map(|i| self.digit(*a, i) * self.digit(*b, k - i));
            *digit = self.base.reduce(terms.sum::<u64>().into());
        }
        self.fold(&mut digits[..=2 * top])
    }

    fn divide(&self, a: &u64, b: &u64) -> Option<u64> {
        Some(self.mul(a, &self.inv(b)))
    }

    fn add_mul(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    fn take(&self, sum: &mut u64) -> u64 {
        std::mem::take(sum)
    }

    /// Kronecker substitution into the prime field.
    fn convolve(&self, operands: &[&[u64]], sums: &[&[(usize, usize)]], cx: &Context) -> Result<Vec<Vec<u64>>> {
        if operands.iter().all(|operand| operand.len() <= 16) {
            return super::convolution::classical(self, operands, sums, cx);
        }
        let stride = 2 * self.degree - 1;
        let spread = |operand: &&[u64]| -> Vec<u64> {
            let padded = operand.iter().flat_map(|&a| self.digits(a).chain(std::iter::repeat_n(0, self.degree - 1)));
            padded.take((operand.len() * stride).saturating_sub(self.degree - 1)).collect()
        };
        let spread: Vec<Vec<u64>> = operands.iter().map(spread).collect();
        let mut results = self.base.convolve(&spread.iter().map(Vec::as_slice).collect::<Vec<_>>(), sums, cx)?;
        Ok(results
            .iter_mut()
            .map(|result| result.chunks_mut(stride).map(|digits| self.fold(digits)).collect())
            .collect())
    }

    fn bits(&self, _: &u64) -> usize {
        self.degree * self.width
    }
}

impl Field for Gf {
    fn cost(&self) -> f64 {
        10.0 + 4.0 * self.degree as f64
    }

    fn inv(&self, a: &u64) -> u64 {
        self.pow(a, self.size_clamped() - 2)
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        self.nth(rng.below(self.size_clamped()))
    }

    fn size(&self) -> Int {
        self.base.modulus().pow(self.degree as u32).into()
    }

    fn nth(&self, index: u64) -> u64 {
        let p = self.base.modulus();
        self.pack(std::iter::successors(Some(index), |rest| Some(rest / p)).take(self.degree).map(|rest| rest % p))
    }
}
