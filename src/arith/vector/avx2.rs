//! The AVX2 level: residues as signed integers in doubles, multiplied exactly with fused multiply-add.
//!
//! Settled values have magnitude at most p, lazy ones at most 2.2p, and multipliers and the results of `settle` at most
//! (p + 1)/2. With p < 2^50, scaling a value of magnitude kp for k < 4 estimates a quotient below 2^51 that is off by
//! less than 1/2 + k/10, so every product comes out settled.

use super::{LANES, Lanes, Simd};
use crate::arith::Fp;
use std::arch::x86_64::*;
use std::mem::transmute;

type V = [__m256d; 2];

/// Adding and subtracting this rounds a double of magnitude below 2^51 to an integer.
const ROUND: f64 = (3u64 << 51) as f64;
/// A natural number below 2^52, plus this, has itself as mantissa.
const MANTISSA: f64 = (1u64 << 52) as f64;
/// A sum of magnitude below 2^101, plus this, is rounded to a multiple of 2^50.
const COARSE: f64 = (3u128 << 101) as f64;

#[derive(Clone, Copy)]
pub(in crate::arith) struct Avx2 {
    p: __m256d,
    inverse: __m256d,
}

/// Evaluates intrinsics inside a method of [`Avx2`].
macro_rules! avx2 {
    ($($body:tt)*) => {
        // SAFETY: an `Avx2` is built only by a function compiled for these instructions, so the processor has them.
        // Transmutes are between plain 64-byte values.
        unsafe { $($body)* }
    };
}

/// Evaluates an expression for both halves of a vector.
macro_rules! halves {
    ($i:ident => $body:expr) => {
        avx2! { [{ let $i = 0; $body }, { let $i = 1; $body }] }
    };
}

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(in crate::arith) fn new(field: &Fp) -> Avx2 {
        let p = field.modulus() as f64;
        Avx2 { p: _mm256_set1_pd(p), inverse: _mm256_set1_pd(1.0 / p) }
    }

    /// The integer nearest to a·b.
    #[inline(always)]
    fn nearest(self, a: __m256d, b: __m256d) -> __m256d {
        avx2! { _mm256_sub_pd(_mm256_fmadd_pd(a, b, _mm256_set1_pd(ROUND)), _mm256_set1_pd(ROUND)) }
    }

    /// a·b - q·p, where `high` is the rounded a·b.
    #[inline(always)]
    fn remainder(self, a: __m256d, b: __m256d, high: __m256d, q: __m256d) -> __m256d {
        avx2! { _mm256_add_pd(_mm256_fnmadd_pd(q, self.p, high), _mm256_fmsub_pd(a, b, high)) }
    }

    /// (x + y, x - y), unreduced.
    #[inline(always)]
    fn both(self, x: V, y: V) -> (V, V) {
        (halves!(i => _mm256_add_pd(x[i], y[i])), halves!(i => _mm256_sub_pd(x[i], y[i])))
    }

    /// Up to four products with one reduction. `high` sums them coarsely, and `low` what each rounding lost, exactly.
    #[inline(always)]
    fn four_products(self, a: &[V], b: &[V]) -> V {
        let coarse = [avx2! { _mm256_set1_pd(COARSE) }; 2];
        let (mut high, mut low) = (coarse, coarse);
        for k in 0..a.len() {
            let next = halves!(i => _mm256_fmadd_pd(a[k][i], b[k][i], high[i]));
            let lost = halves!(i => _mm256_fmadd_pd(a[k][i], b[k][i], _mm256_sub_pd(high[i], next[i])));
            (high, low) = (next, if k == 0 { lost } else { self.both(low, lost).0 });
        }
        let high = self.both(high, coarse).1;
        let q = halves!(i => self.nearest(_mm256_add_pd(high[i], low[i]), self.inverse));
        halves!(i => _mm256_add_pd(_mm256_fnmadd_pd(q[i], self.p, high[i]), low[i]))
    }
}

impl Simd for Avx2 {
    type V = V;
    /// w, and w/p.
    type M = (V, V);
    type Sum = V;
    const FOLD: usize = 8;

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> V {
        let bits = self.load_raw(lanes);
        halves!(i => _mm256_sub_pd(_mm256_or_pd(bits[i], _mm256_set1_pd(MANTISSA)), _mm256_set1_pd(MANTISSA)))
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> V {
        [avx2! { _mm256_set1_pd(residue as i64 as f64) }; 2]
    }

    #[inline(always)]
    fn store(self, a: V) -> Lanes {
        // Settled values reach p only by loading, which gives at most p - 1.
        self.store_raw(halves!(i => {
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(a[i], _mm256_setzero_pd());
            let residue = _mm256_add_pd(a[i], _mm256_and_pd(negative, self.p));
            _mm256_xor_pd(_mm256_add_pd(residue, _mm256_set1_pd(MANTISSA)), _mm256_set1_pd(MANTISSA))
        }))
    }

    #[inline(always)]
    fn load_raw(self, lanes: &Lanes) -> V {
        avx2! { transmute::<Lanes, V>(*lanes) }
    }

    #[inline(always)]
    fn store_raw(self, a: V) -> Lanes {
        avx2! { transmute::<V, Lanes>(a) }
    }

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        self.settle(halves!(i => _mm256_add_pd(a[i], b[i])))
    }

    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        self.settle(halves!(i => _mm256_sub_pd(a[i], b[i])))
    }

    #[inline(always)]
    fn multiplier(self, a: V) -> (V, V) {
        let w = self.settle(a);
        (w, halves!(i => _mm256_mul_pd(w[i], self.inverse)))
    }

    #[inline(always)]
    fn scale(self, a: V, (w, w_over_p): (V, V)) -> V {
        halves!(i => self.remainder(a[i], w[i], _mm256_mul_pd(a[i], w[i]), self.nearest(a[i], w_over_p[i])))
    }

    #[inline(always)]
    fn mul(self, a: V, b: V) -> V {
        halves!(i => {
            let high = _mm256_mul_pd(a[i], b[i]);
            self.remainder(a[i], b[i], high, self.nearest(high, self.inverse))
        })
    }

    #[inline(always)]
    fn store_multiplier(self, factor: (V, V)) -> [Lanes; 2] {
        [self.store_raw(factor.0), self.store_raw(factor.1)]
    }

    #[inline(always)]
    fn broadcast(self, parts: [u64; 2]) -> (V, V) {
        avx2! { ([_mm256_set1_pd(f64::from_bits(parts[0])); 2], [_mm256_set1_pd(f64::from_bits(parts[1])); 2]) }
    }

    #[inline(always)]
    fn empty_sum(self) -> V {
        self.splat(0)
    }

    /// Each product is below 0.76p, so a folded sum and eight more stay below 2^53.
    #[inline(always)]
    fn mul_add(self, sum: V, a: V, b: V) -> V {
        let product = self.mul(a, b);
        halves!(i => _mm256_add_pd(sum[i], product[i]))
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
    fn mul_add_halves(self, sum: Lanes, x: &Lanes, scalar: u32) -> Lanes {
        let (sum, x) = (self.load_raw(&sum), self.load_raw(x));
        self.store_raw(halves!(i => {
            let product = _mm256_mul_epu32(_mm256_castpd_si256(x[i]), _mm256_set1_epi32(scalar as i32));
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(sum[i]), product))
        }))
    }

    #[inline(always)]
    fn settle(self, a: V) -> V {
        halves!(i => _mm256_fnmadd_pd(self.nearest(a[i], self.inverse), self.p, a[i]))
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
        let mut columns = rows;
        for (row, half) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let [a, b, c, d] =
                [rows[4 * row][half], rows[4 * row + 1][half], rows[4 * row + 2][half], rows[4 * row + 3][half]];
            avx2! {
                let (even, odd) = ([_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)], [_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)]);
                columns[4 * half][row] = _mm256_permute2f128_pd::<0x20>(even[0], even[1]);
                columns[4 * half + 1][row] = _mm256_permute2f128_pd::<0x20>(odd[0], odd[1]);
                columns[4 * half + 2][row] = _mm256_permute2f128_pd::<0x31>(even[0], even[1]);
                columns[4 * half + 3][row] = _mm256_permute2f128_pd::<0x31>(odd[0], odd[1]);
            }
        }
        columns
    }
}
