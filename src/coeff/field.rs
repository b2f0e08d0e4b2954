//! Finite fields, and the slice operations that their algorithms are written in.

use super::Domain;
use crate::arith::vector::euclid::NormalSteps;
use crate::arith::{Block, Int};
use crate::control::{Context, Result, Rng, fail};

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

    /// The coordinates over the prime field, each in `0..p`, as many as the degree.
    fn digits(&self, a: &Self::Elem) -> Vec<Int>;

    /// The memory of a typical element.
    fn element_bytes(&self) -> usize {
        8 + self.heap_bytes(&self.neg(&self.one()))
    }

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

    /// Takes up to `limit` Euclidean steps in place, on rows of polynomials whose degrees differ by one, if the field
    /// has a kernel for that. It stops early where the degree falls by more, and then leaves leading zeros. A lane in
    /// which that happens sooner is no longer `regular`. The limit is from 1 to the lower degree.
    fn normal_steps(
        &self,
        _pair: &mut [Vec<Self::Elem>; 2],
        _regular: &mut [bool],
        _limit: usize,
    ) -> Option<NormalSteps<Self::Elem>> {
        None
    }

    /// `c ± a·b` for matrices.
    fn mat_mul(&self, c: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem], block: Block) {
        mat_mul_serially(self, c, a, b, block);
    }

    /// So many roots of unity for [`interpolate_at_roots`](Self::interpolate_at_roots), if the field has a transform.
    fn transform_points(&self, _count: usize) -> Option<Vec<Self::Elem>> {
        None
    }

    /// Turns values at `scale` times the first `count` of those roots into coefficients, in an array indexed by
    /// (anything, `0..count`, `0..inner`).
    fn interpolate_at_roots(
        &self,
        _values: &mut [Self::Elem],
        [_count, _inner]: [usize; 2],
        _scale: &Self::Elem,
        _: &Context,
    ) -> Result<()> {
        fail!(Internal, "the field has no transform")
    }

    /// `sums[k] = Σ values[t]·ratios[t]^k`; the values advance past the last k.
    fn power_sums(&self, values: &mut [Self::Elem], ratios: &[Self::Elem], sums: &mut [Self::Elem]) {
        for sum in sums {
            *sum = values.iter().fold(self.zero(), |sum, value| self.add(&sum, value));
            self.mul_each(values, ratios);
        }
    }
}

fn invert_serially<F: Field>(f: &F, values: &mut [F::Elem]) {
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
