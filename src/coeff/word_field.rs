//! Prime fields below 2^63 as a domain. The arithmetic is that of [`Fp`] and its vector kernels.

use super::field::mat_mul_serially;
use super::{Domain, Field, Lift};
use crate::arith::vector::euclid::{self, NormalSteps};
use crate::arith::vector::{floats, matrices, slices};
use crate::arith::{Block, Fp, Int, Level, WideSum, convolution, ntt};
use crate::control::{Context, Result, Rng};

impl Lift<u64> for Fp {
    #[inline]
    fn lift(&self, a: &u64) -> Int {
        (*a as i64 - if *a > self.modulus() / 2 { self.modulus() as i64 } else { 0 }).into()
    }
}

impl Domain for Fp {
    type Elem = u64;
    type Sum = WideSum;

    fn characteristic(&self) -> Int {
        self.modulus().into()
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.plus(*a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.minus(*a, *b)
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.times(*a, *b)
    }

    fn divide(&self, a: &u64, b: &u64) -> Option<u64> {
        Some(self.times(*a, self.inv(b)))
    }

    #[inline]
    fn as_lift(&self) -> Option<&impl Lift<u64>> {
        Some(self)
    }

    #[inline(always)]
    fn embed(&self, value: &Int) -> u64 {
        Fp::embed(self, value)
    }

    #[inline(always)]
    fn embed_wide(&self, low: u128, high: i64) -> u64 {
        Fp::embed_wide(self, low, high)
    }

    #[inline(always)]
    fn add_mul(&self, sum: &mut WideSum, a: &u64, b: &u64) {
        Fp::add_mul(self, sum, a, b)
    }

    #[inline(always)]
    fn take(&self, sum: &mut WideSum) -> u64 {
        Fp::take(self, sum)
    }

    #[inline(always)]
    fn scale(&self, values: &mut [u64], factor: &u64) {
        Fp::scale(self, values, factor)
    }

    #[inline(always)]
    fn sub_scaled(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        Fp::sub_scaled(self, target, source, factor)
    }

    #[inline(always)]
    fn sub_linear(&self, target: &mut [u64], source: &[u64], factors: [&u64; 2]) {
        Fp::sub_linear(self, target, source, factors)
    }

    #[inline(always)]
    fn powers(&self, a: &u64, count: usize) -> Vec<u64> {
        Fp::powers(self, a, count)
    }

    fn convolve(&self, operands: &[&[u64]], sums: &[&[(usize, usize)]], cx: &Context) -> Result<Vec<Vec<u64>>> {
        convolution::residues(self, operands, sums, cx)
    }

    #[inline]
    fn bits(&self, _: &u64) -> usize {
        self.modulus_bits()
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        slices::dot(self, a, b)
    }
}

impl Field for Fp {
    #[inline(always)]
    fn cost(&self) -> f64 {
        Fp::cost(self)
    }

    #[inline(always)]
    fn inv(&self, a: &u64) -> u64 {
        Fp::inv(self, a)
    }

    #[inline(always)]
    fn mul_each(&self, target: &mut [u64], source: &[u64]) {
        Fp::mul_each(self, target, source)
    }

    #[inline(always)]
    fn invert_all(&self, values: &mut [u64]) {
        Fp::invert_all(self, values)
    }

    #[inline(always)]
    fn mul_lanes(&self, rows: &mut [u64], factors: &[u64]) {
        Fp::mul_lanes(self, rows, factors)
    }

    fn digits(&self, a: &u64) -> Vec<Int> {
        vec![(*a).into()]
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.below(self.modulus())
    }

    fn size_clamped(&self) -> u64 {
        self.modulus()
    }

    fn sub_mul_lanes(&self, target: &mut [u64], source: &[u64], factors: &[u64]) {
        match factors {
            [factor] => self.sub_scaled(target, source, factor),
            _ => slices::sub_mul_lanes(self, target, source, factors),
        }
    }

    fn sub_dot_lanes(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        match target {
            [value] => *value = self.minus(*value, self.dot(a, b)),
            _ => slices::sub_dot_lanes(self, target, a, b),
        }
    }

    fn normal_steps(&self, pair: &mut [Vec<u64>; 2], regular: &mut [bool], limit: usize) -> Option<NormalSteps<u64>> {
        (self.level != Level::Portable).then(|| euclid::normal_steps(self, pair, regular, limit)).flatten()
    }

    fn mat_mul(&self, c: &mut [u64], a: &[u64], b: &[u64], block: Block) {
        if block.columns < 3 {
            mat_mul_serially(self, c, a, b, block);
        } else if floats::is_faster(self, block) {
            floats::mat_mul(self, c, [a, b], block);
        } else {
            matrices::mat_mul(self, c, a, b, block);
        }
    }

    fn transform_points(&self, count: usize) -> Option<Vec<u64>> {
        ntt::points(self, count)
    }

    fn interpolate_at_roots(&self, values: &mut [u64], shape: [usize; 2], scale: &u64, cx: &Context) -> Result<()> {
        ntt::interpolate(self, values, shape, *scale, cx)
    }

    fn power_sums(&self, values: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        slices::power_sums(self, values, ratios, sums);
    }
}
