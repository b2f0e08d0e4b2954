//! The coefficient traits that kernels are generic over, and the integers as their first model.
//!
//! A ring is an object apart from its elements. Fractions never appear here: a polynomial over Q or over a field of
//! rational functions is a numerator and a denominator over one of these domains.

use super::gmp::IntSum;
use super::{Fp, Int, convolution};
use crate::control::{Context, Result, Rng};
use std::fmt::Debug;
use std::hash::Hash;

/// An integral domain with gcds.
pub(crate) trait Domain: Clone + Debug + Send + Sync + 'static {
    /// Canonical, so that equal elements are equal values. The default is zero.
    type Elem: Clone + Debug + Default + Ord + Hash + Send + Sync + 'static;
    /// A sum of products whose reduction is put off. The default is zero.
    type Sum: Default + Send;
    /// Whether every element is the image of an integer, so that products may be formed in Z.
    const LIFTS: bool = true;

    fn characteristic(&self) -> Int;
    fn embed(&self, value: &Int) -> Self::Elem;
    /// The integer of least magnitude with this image, where [`LIFTS`](Self::LIFTS) holds.
    fn lift(&self, a: &Self::Elem) -> Int;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// The quotient, if the non-zero `b` divides `a`.
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem>;
    fn add_mul(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem);
    /// The value of the sum, which is left zero.
    fn take(&self, sum: &mut Self::Sum) -> Self::Elem;

    /// Sums of products of dense polynomials, lowest coefficient first: for each list in `sums`, the sum of
    /// `operands[i]·operands[j]` over its pairs. An operand that occurs several times is transformed once. Each
    /// result has the length of its longest product, so it may end in zeros.
    fn convolve(
        &self,
        operands: &[&[Self::Elem]],
        sums: &[&[(usize, usize)]],
        cx: &Context,
    ) -> Result<Vec<Vec<Self::Elem>>>;

    fn zero(&self) -> Self::Elem {
        Self::Elem::default()
    }

    #[inline]
    fn one(&self) -> Self::Elem {
        self.embed(&Int::ONE)
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    #[inline]
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    #[inline]
    fn embed_owned(&self, value: Int) -> Self::Elem {
        self.embed(&value)
    }

    /// The image of low + 2^128·high.
    #[inline]
    fn embed_wide(&self, low: u128, high: i64) -> Self::Elem {
        self.embed_owned(Int::from_wide(low, high))
    }

    fn is_field(&self) -> bool {
        true
    }

    /// The scalar by which a non-zero polynomial with these coefficients, the leading one first, is divided to
    /// normalise it: primitive with a positive leading coefficient over Z, monic over a field.
    fn content<'a>(&self, mut coeffs: impl Iterator<Item = &'a Self::Elem>) -> Self::Elem {
        coeffs.next().cloned().unwrap_or_default()
    }

    /// The unit by which a non-zero element is divided to normalise it: its sign over Z, itself in a field.
    fn unit(&self, a: &Self::Elem) -> Self::Elem {
        a.clone()
    }

    /// Divides each value by a non-zero scalar, and tells whether it divides them all.
    fn divide_all(&self, values: &mut [Self::Elem], divisor: &Self::Elem) -> bool {
        self.divide(&self.one(), divisor).map(|inverse| self.scale(values, &inverse)).is_some()
    }

    /// As [`divide_all`](Self::divide_all) for a scalar that is known to divide.
    fn divide_all_exact(&self, values: &mut [Self::Elem], divisor: &Self::Elem) {
        self.divide_all(values, divisor);
    }

    /// The length of `a` as an integer, which the cost and the memory of arithmetic follow.
    fn bits(&self, a: &Self::Elem) -> usize;

    /// The memory that `a` holds beyond its own word.
    #[inline]
    fn heap_bytes(&self, _a: &Self::Elem) -> usize {
        0
    }

    fn pow(&self, a: &Self::Elem, exponent: u64) -> Self::Elem {
        let mut power = if exponent == 0 { self.one() } else { a.clone() };
        for bit in (0..exponent.checked_ilog2().unwrap_or(0)).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// 1, a, .., a^(count-1).
    fn powers(&self, a: &Self::Elem, count: usize) -> Vec<Self::Elem> {
        std::iter::successors(Some(self.one()), |power| Some(self.mul(power, a))).take(count).collect()
    }

    /// `values *= factor`.
    fn scale(&self, values: &mut [Self::Elem], factor: &Self::Elem) {
        values.iter_mut().for_each(|value| *value = self.mul(value, factor));
    }

    /// `target -= factor·source`, over their common length.
    fn sub_scaled(&self, target: &mut [Self::Elem], source: &[Self::Elem], factor: &Self::Elem) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.sub(t, &self.mul(s, factor)));
    }

    /// `target -= (low + high·x)·source` as polynomials, as far as the non-empty target goes: one step of Euclid.
    fn sub_linear(&self, target: &mut [Self::Elem], source: &[Self::Elem], [low, high]: [&Self::Elem; 2]) {
        self.sub_scaled(target, source, low);
        self.sub_scaled(&mut target[1..], source, high);
    }

    /// The inner product over the common length.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let mut sum = Self::Sum::default();
        a.iter().zip(b).for_each(|(a, b)| self.add_mul(&mut sum, a, b));
        self.take(&mut sum)
    }

    /// The product of two dense polynomials; empty if either is.
    fn product(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Vec<Self::Elem>> {
        let second = usize::from(!std::ptr::eq(a, b));
        Ok(self.convolve(&[a, b][..=second], &[&[(0, second)]], cx)?.swap_remove(0))
    }
}

/// The shape of `C ± A·B` on row-major blocks: C is `rows` × `columns`, and `strides` are those of C, A and B.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub rows: usize,
    pub inner: usize,
    pub columns: usize,
    pub strides: [usize; 3],
    pub subtract: bool,
}

impl Block {
    /// `C += A·B` on whole matrices.
    pub(crate) fn whole(rows: usize, inner: usize, columns: usize) -> Block {
        Block { rows, inner, columns, strides: [columns, inner, columns], subtract: false }
    }
}

/// A finite field. The slice operations are where word-size fields use their vector kernels.
///
/// The `lanes` operations act on several independent problems at once: their slices are rows with one value for each
/// problem, so an algorithm written with them runs one modular image a vector lane.
pub(crate) trait Field: Domain {
    /// Nanoseconds for a product inside a slice operation, for the cost models.
    fn cost(&self) -> f64;
    /// The inverse of a non-zero element.
    fn inv(&self, a: &Self::Elem) -> Self::Elem;
    fn random(&self, rng: &mut Rng) -> Self::Elem;

    /// The number of elements.
    fn size(&self) -> Int {
        self.characteristic()
    }

    /// An enumeration of the field from zero: distinct for indices below its size.
    fn nth(&self, index: u64) -> Self::Elem {
        self.embed(&index.into())
    }

    /// The number of elements, or `u64::MAX` if there are more.
    fn size_clamped(&self) -> u64 {
        self.size().to_u64().unwrap_or(u64::MAX)
    }

    fn random_unit(&self, rng: &mut Rng) -> Self::Elem {
        Some(self.random(rng)).filter(|a| !self.is_zero(a)).unwrap_or_else(|| self.one())
    }

    fn pow_big(&self, a: &Self::Elem, exponent: &Int) -> Self::Elem {
        exponent
            .magnitude()
            .iter()
            .rev()
            .fold(self.one(), |high, &limb| self.mul(&self.pow(&self.pow(&high, 1 << 32), 1 << 32), &self.pow(a, limb)))
    }

    /// `target *= source`, entry by entry.
    fn mul_each(&self, target: &mut [Self::Elem], source: &[Self::Elem]) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.mul(t, s));
    }

    /// Inverts every value for the price of one inversion and three products each. Zeros stay zero.
    fn invert_all(&self, values: &mut [Self::Elem]) {
        invert_serially(self, values);
    }

    /// Multiplies each row by the row `factors`.
    fn mul_lanes(&self, rows: &mut [Self::Elem], factors: &[Self::Elem]) {
        rows.chunks_mut(factors.len()).for_each(|row| self.mul_each(row, factors));
    }

    /// `target -= factors·source`, row by row over their common length.
    fn sub_mul_lanes(&self, target: &mut [Self::Elem], source: &[Self::Elem], factors: &[Self::Elem]) {
        for ((t, s), factor) in target.iter_mut().zip(source).zip(factors.iter().cycle()) {
            *t = self.sub(t, &self.mul(s, factor));
        }
    }

    /// Subtracts from the row `target` the sum of the products of corresponding rows of `a` and `b`.
    fn sub_dot_lanes(&self, target: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
        let (width, mut sum) = (target.len(), Self::Sum::default());
        for (lane, t) in target.iter_mut().enumerate() {
            a.iter().zip(b).skip(lane).step_by(width).for_each(|(a, b)| self.add_mul(&mut sum, a, b));
            *t = self.sub(t, &self.take(&mut sum));
        }
    }

    /// `c ± a·b` for matrices.
    fn mat_mul(&self, c: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem], block: Block) {
        mat_mul_serially(self, c, a, b, block);
    }

    /// `sums[k] = Σ values[t]·ratios[t]^k`; the values advance past the last k.
    fn power_sums(&self, values: &mut [Self::Elem], ratios: &[Self::Elem], sums: &mut [Self::Elem]) {
        for sum in sums {
            *sum = values.iter().fold(self.zero(), |sum, value| self.add(&sum, value));
            self.mul_each(values, ratios);
        }
    }
}

pub(super) fn invert_serially<F: Field>(f: &F, values: &mut [F::Elem]) {
    if let [value] = values {
        *value = if f.is_zero(value) { f.zero() } else { f.inv(value) };
        return;
    }
    let (mut prefixes, mut product) = (Vec::with_capacity(values.len()), f.one());
    for value in values.iter().filter(|value| !f.is_zero(value)) {
        let next = f.mul(&product, value);
        prefixes.push(std::mem::replace(&mut product, next));
    }
    let mut inverse = f.inv(&product);
    for (value, prefix) in values.iter_mut().rev().filter(|value| !f.is_zero(value)).zip(prefixes.iter().rev()) {
        (*value, inverse) = (f.mul(&inverse, prefix), f.mul(&inverse, value));
    }
}

pub(super) fn mat_mul_serially<F: Field>(f: &F, c: &mut [F::Elem], a: &[F::Elem], b: &[F::Elem], block: Block) {
    let ([c_stride, a_stride, b_stride], mut sum) = (block.strides, F::Sum::default());
    for i in 0..block.rows {
        for j in 0..block.columns {
            (0..block.inner).for_each(|k| f.add_mul(&mut sum, &a[i * a_stride + k], &b[k * b_stride + j]));
            let (entry, sum) = (&mut c[i * c_stride + j], f.take(&mut sum));
            *entry = if block.subtract { f.sub(entry, &sum) } else { f.add(entry, &sum) };
        }
    }
}

/// The ring Z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integers;

impl Integers {
    /// The images of `values` modulo a word-size prime.
    pub(crate) fn reduce(values: &[Int], field: &Fp) -> Vec<u64> {
        values.iter().map(|value| field.embed(value)).collect()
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
    fn lift(&self, a: &Int) -> Int {
        a.clone()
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
