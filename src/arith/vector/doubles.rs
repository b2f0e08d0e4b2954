//! The level of AVX2 and of NEON: residues as signed integers in doubles, multiplied exactly with fused multiply-add.
//!
//! Settled values have magnitude at most p, lazy ones at most 2.2p, and multipliers and the results of `settle` at most
//! (p + 1)/2. With p < 2^50, scaling a value of magnitude kp for k < 4 estimates a quotient below 2^51 that is off by
//! less than 1/2 + k/10, so every product comes out settled.

use super::registers::{self as r, Register, parts};
use super::{LANES, Lanes, Simd};
use crate::arith::Fp;
use std::mem::transmute;

type V = [Register; r::PARTS];

/// Adding and subtracting this rounds a double of magnitude below 2^51 to an integer.
const ROUND: f64 = (3u64 << 51) as f64;
/// A natural number below 2^52, plus this, has itself as mantissa.
const MANTISSA: f64 = (1u64 << 52) as f64;
/// A sum of magnitude below 2^101, plus this, is rounded to a multiple of 2^50.
const COARSE: f64 = (3u128 << 101) as f64;

#[derive(Clone, Copy)]
pub(in crate::arith) struct Doubles {
    p: Register,
    inverse: Register,
}

/// Evaluates intrinsics inside a method of [`Doubles`].
macro_rules! instructions {
    ($($body:tt)*) => {
        // SAFETY: a `Doubles` is built only by a function compiled for these instructions, so the processor has them.
        // Transmutes are between plain 64-byte values.
        unsafe { $($body)* }
    };
}

/// Evaluates an expression for each register of a vector.
macro_rules! each {
    ($i:ident => $body:expr) => {
        instructions! { parts!($i => $body) }
    };
}

impl Doubles {
    #[inline]
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
    pub(in crate::arith) fn new(field: &Fp) -> Doubles {
        let p = field.modulus() as f64;
        instructions! { Doubles { p: r::splat(p), inverse: r::splat(1.0 / p) } }
    }

    /// The integer nearest to a·b.
    #[inline(always)]
    fn nearest(self, a: Register, b: Register) -> Register {
        instructions! { r::sub(r::mul_add(a, b, r::splat(ROUND)), r::splat(ROUND)) }
    }

    /// a·b - q·p, where `high` is the rounded a·b.
    #[inline(always)]
    fn remainder(self, a: Register, b: Register, high: Register, q: Register) -> Register {
        instructions! { r::add(r::sub_product(q, self.p, high), r::mul_sub(a, b, high)) }
    }

    /// (x + y, x - y), unreduced.
    #[inline(always)]
    fn both(self, x: V, y: V) -> (V, V) {
        (each!(i => r::add(x[i], y[i])), each!(i => r::sub(x[i], y[i])))
    }

    /// Up to four products with one reduction. `high` sums them coarsely, and `low` what each rounding lost, exactly.
    #[inline(always)]
    fn four_products(self, a: &[V], b: &[V]) -> V {
        let coarse = [instructions! { r::splat(COARSE) }; r::PARTS];
        let (mut high, mut low) = (coarse, coarse);
        for k in 0..a.len() {
            let next = each!(i => r::mul_add(a[k][i], b[k][i], high[i]));
            let lost = each!(i => r::mul_add(a[k][i], b[k][i], r::sub(high[i], next[i])));
            (high, low) = (next, if k == 0 { lost } else { self.both(low, lost).0 });
        }
        let high = self.both(high, coarse).1;
        let q = each!(i => self.nearest(r::add(high[i], low[i]), self.inverse));
        each!(i => r::add(r::sub_product(q[i], self.p, high[i]), low[i]))
    }
}

impl Simd for Doubles {
    type V = V;
    /// w, and w/p.
    type M = (V, V);
    type Sum = V;
    const FOLD: usize = 8;

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> V {
        let bits = self.load_raw(lanes);
        each!(i => r::sub(r::or(bits[i], r::splat(MANTISSA)), r::splat(MANTISSA)))
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> V {
        [instructions! { r::splat(residue as i64 as f64) }; r::PARTS]
    }

    #[inline(always)]
    fn store(self, a: V) -> Lanes {
        // Settled values reach p only by loading, which gives at most p - 1.
        self.store_raw(each!(i => {
            let residue = r::add(a[i], r::if_negative(a[i], self.p));
            r::xor(r::add(residue, r::splat(MANTISSA)), r::splat(MANTISSA))
        }))
    }

    #[inline(always)]
    fn load_raw(self, lanes: &Lanes) -> V {
        instructions! { transmute::<Lanes, V>(*lanes) }
    }

    #[inline(always)]
    fn store_raw(self, a: V) -> Lanes {
        instructions! { transmute::<V, Lanes>(a) }
    }

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        self.settle(each!(i => r::add(a[i], b[i])))
    }

    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        self.settle(each!(i => r::sub(a[i], b[i])))
    }

    #[inline(always)]
    fn multiplier(self, a: V) -> (V, V) {
        let w = self.settle(a);
        (w, each!(i => r::mul(w[i], self.inverse)))
    }

    #[inline(always)]
    fn scale(self, a: V, (w, w_over_p): (V, V)) -> V {
        each!(i => self.remainder(a[i], w[i], r::mul(a[i], w[i]), self.nearest(a[i], w_over_p[i])))
    }

    #[inline(always)]
    fn mul(self, a: V, b: V) -> V {
        each!(i => {
            let high = r::mul(a[i], b[i]);
            self.remainder(a[i], b[i], high, self.nearest(high, self.inverse))
        })
    }

    #[inline(always)]
    fn store_multiplier(self, factor: (V, V)) -> [Lanes; 2] {
        [self.store_raw(factor.0), self.store_raw(factor.1)]
    }

    #[inline(always)]
    fn broadcast(self, parts: [u64; 2]) -> (V, V) {
        instructions! { ([r::splat(f64::from_bits(parts[0])); r::PARTS], [r::splat(f64::from_bits(parts[1])); r::PARTS]) }
    }

    #[inline(always)]
    fn empty_sum(self) -> V {
        self.splat(0)
    }

    /// Each product is below 0.76p, so a folded sum and eight more stay below 2^53.
    #[inline(always)]
    fn mul_add(self, sum: V, a: V, b: V) -> V {
        let product = self.mul(a, b);
        each!(i => r::add(sum[i], product[i]))
    }

    #[inline(always)]
    fn fold(self, sum: V) -> V {
        self.settle(sum)
    }

    #[inline(always)]
    fn reduce(self, sum: V) -> V {
        self.settle(sum)
    }

    #[inline(always)]
    fn short_sum(self, a: &[V], b: &[V]) -> V {
        if a.len() <= 4 {
            return self.four_products(a, b);
        }
        self.add(self.four_products(&a[..4], &b[..4]), self.four_products(&a[4..], &b[4..]))
    }

    #[inline(always)]
    fn add_scaled<const N: usize>(self, mut target: V, terms: [V; N], factors: &[(V, V); N]) -> V {
        for (term, &factor) in terms.into_iter().zip(factors) {
            target = self.both(target, self.scale(term, factor)).0;
        }
        self.settle(target)
    }

    #[inline(always)]
    fn mul_add_halves(self, sum: Lanes, x: &Lanes, scalar: i32) -> Lanes {
        let (sum, x) = (self.load_raw(&sum), self.load_raw(x));
        self.store_raw(each!(i => r::mul_add_halves(sum[i], x[i], scalar)))
    }

    #[inline(always)]
    fn add_words(self, a: Lanes, b: &Lanes) -> Lanes {
        let (a, b) = (self.load_raw(&a), self.load_raw(b));
        self.store_raw(each!(i => r::add_words(a[i], b[i])))
    }

    #[inline(always)]
    fn add_where_greater(self, sum: Lanes, a: &Lanes, b: &Lanes, word: u64) -> Lanes {
        let (sum, a, b) = (self.load_raw(&sum), self.load_raw(a), self.load_raw(b));
        self.store_raw(each!(i => r::add_words(sum[i], r::if_greater(a[i], b[i], word))))
    }

    #[inline(always)]
    fn settle(self, a: V) -> V {
        each!(i => r::sub_product(self.nearest(a[i], self.inverse), self.p, a[i]))
    }

    #[inline(always)]
    fn forward(self, x: V, y: V, w: (V, V)) -> (V, V) {
        self.both(self.settle(x), self.scale(y, w))
    }

    /// One reduction is enough: from 2.2p, the sums reach 0.5p + 0.72p and 2.92p, and then 1.22p + 0.8p.
    #[inline(always)]
    fn forward_twice(self, [a, b, c, d]: [V; 4], [w, left, right]: [(V, V); 3]) -> [V; 4] {
        let ((a, c), (b, d)) = (self.forward(a, c, w), self.both(b, self.scale(d, w)));
        let ((a, b), (c, d)) = (self.both(a, self.scale(b, left)), self.both(c, self.scale(d, right)));
        [a, b, c, d]
    }

    #[inline(always)]
    fn inverse(self, x: V, y: V, w: (V, V)) -> (V, V) {
        let (sum, difference) = self.both(x, y);
        (self.settle(sum), self.scale(difference, w))
    }

    /// Inverse butterflies take and give settled values, so the first sums need no reduction.
    #[inline(always)]
    fn inverse_twice(self, [a, b, c, d]: [V; 4], [w, left, right]: [(V, V); 3]) -> [V; 4] {
        let ((a, b), (c, d)) = (self.both(a, b), self.both(c, d));
        let ((a, c), (b, d)) = (self.inverse(a, c, w), self.inverse(self.scale(b, left), self.scale(d, right), w));
        [a, b, c, d]
    }

    #[inline(always)]
    fn transpose(self, rows: [V; LANES]) -> [V; LANES] {
        instructions! { r::transpose(rows) }
    }
}
