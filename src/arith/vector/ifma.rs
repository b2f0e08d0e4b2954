//! The AVX-512 IFMA level: 52-bit Montgomery products, and Harvey's lazy butterflies.
//!
//! Settled values lie in `0..p`. Lazy ones lie in `0..4p` going forward and `0..2p` going back; 4p < 2^52.

use super::{LANES, Lanes, Simd};
use crate::arith::Fp;
use std::arch::x86_64::*;
use std::mem::transmute;

type V = __m512i;

#[derive(Clone, Copy)]
pub(in crate::arith) struct Ifma {
    p: V,
    twice: V,
    inverse: V,
    /// The multiplier for R.
    radix: (V, V),
    /// 2^48·R modulo p.
    excess: V,
}

/// Evaluates intrinsics inside a method of [`Ifma`].
macro_rules! avx512 {
    ($($body:tt)*) => {
        // SAFETY: an `Ifma` is built only by a function compiled for these instructions, so the processor has them.
        // Transmutes are between plain 64-byte values.
        unsafe { $($body)* }
    };
}

impl Ifma {
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(in crate::arith) fn new(field: &Fp) -> Ifma {
        let (p, inverse, [_, square, excess]) = (field.modulus(), field.montgomery.inverse, field.montgomery.powers);
        let splat = |value: u64| _mm512_set1_epi64(value as i64);
        let radix = (splat(square), splat(square.wrapping_mul(inverse)));
        Ifma { p: splat(p), twice: splat(2 * p), inverse: splat(inverse), radix, excess: splat(excess) }
    }

    /// Subtracts `bound` where that leaves no negative value.
    #[inline(always)]
    fn below(self, a: V, bound: V) -> V {
        avx512! { _mm512_min_epu64(a, _mm512_sub_epi64(a, bound)) }
    }

    /// A sum divided by R, at most p more than its high part.
    #[inline(always)]
    fn over_radix(self, (low, high): (V, V)) -> V {
        avx512! {
            let high = _mm512_add_epi64(_mm512_add_epi64(high, self.p), _mm512_srli_epi64::<52>(low));
            let q = _mm512_madd52lo_epu64(_mm512_setzero_si512(), low, self.inverse);
            _mm512_sub_epi64(high, _mm512_madd52hi_epu64(_mm512_setzero_si512(), q, self.p))
        }
    }

    /// a·w/R in `0..2p`, from the low 52 bits of a: the low halves of a·w and q·p cancel exactly.
    #[inline(always)]
    fn scale_lazy(self, a: V, (w, w_over_p): (V, V)) -> V {
        avx512! {
            let q = _mm512_madd52lo_epu64(_mm512_setzero_si512(), a, w_over_p);
            let high = _mm512_madd52hi_epu64(self.p, a, w);
            _mm512_sub_epi64(high, _mm512_madd52hi_epu64(_mm512_setzero_si512(), q, self.p))
        }
    }
}

impl Simd for Ifma {
    type V = V;
    /// wR mod p, and that times 1/p modulo R.
    type M = (V, V);
    /// The sums of the low and of the high halves.
    type Sum = (V, V);
    /// Half of what a word holds, so that two sums can be added.
    const FOLD: usize = 2040;

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> V {
        avx512! { transmute::<Lanes, V>(*lanes) }
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> V {
        avx512! { _mm512_set1_epi64(residue as i64) }
    }

    #[inline(always)]
    fn store(self, a: V) -> Lanes {
        avx512! { transmute::<V, Lanes>(a) }
    }

    #[inline(always)]
    fn load_raw(self, lanes: &Lanes) -> V {
        self.load(lanes)
    }

    #[inline(always)]
    fn store_raw(self, a: V) -> Lanes {
        self.store(a)
    }

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        self.below(avx512! { _mm512_add_epi64(a, b) }, self.p)
    }

    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        avx512! {
            let difference = _mm512_sub_epi64(a, b);
            _mm512_min_epu64(difference, _mm512_add_epi64(difference, self.p))
        }
    }

    #[inline(always)]
    fn multiplier(self, a: V) -> (V, V) {
        let w = self.scale(a, self.radix);
        (w, avx512! { _mm512_madd52lo_epu64(_mm512_setzero_si512(), w, self.inverse) })
    }

    #[inline(always)]
    fn scale(self, a: V, factor: (V, V)) -> V {
        self.below(self.scale_lazy(a, factor), self.p)
    }

    /// One Montgomery reduction serves all the products. With the target, the high part stays below 3p.
    #[inline(always)]
    fn add_scaled<const N: usize>(self, target: V, terms: [V; N], factors: &[(V, V); N]) -> V {
        avx512! {
            let (mut low, mut high) = (_mm512_setzero_si512(), _mm512_add_epi64(target, self.p));
            for (term, &(w, w_over_p)) in terms.into_iter().zip(factors) {
                low = _mm512_madd52lo_epu64(low, term, if N == 1 { w_over_p } else { w });
                high = _mm512_madd52hi_epu64(high, term, w);
            }
            if N > 1 {
                high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low));
                low = _mm512_madd52lo_epu64(_mm512_setzero_si512(), low, self.inverse);
            }
            self.settle(_mm512_sub_epi64(high, _mm512_madd52hi_epu64(_mm512_setzero_si512(), low, self.p)))
        }
    }

    #[inline(always)]
    fn store_multiplier(self, factor: (V, V)) -> [Lanes; 2] {
        [self.store(factor.0), self.store(factor.1)]
    }

    #[inline(always)]
    fn broadcast(self, parts: [u64; 2]) -> (V, V) {
        (self.splat(parts[0]), self.splat(parts[1]))
    }

    #[inline(always)]
    fn empty_sum(self) -> (V, V) {
        (self.splat(0), self.splat(0))
    }

    #[inline(always)]
    fn mul_add(self, (low, high): (V, V), a: V, b: V) -> (V, V) {
        avx512! { (_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)) }
    }

    #[inline(always)]
    fn fold(self, sum: (V, V)) -> (V, V) {
        (self.reduce(sum), self.splat(0))
    }

    #[inline(always)]
    fn reduce(self, (low, high): (V, V)) -> V {
        // With its top bits folded back in as one more product, the quotient by R is below R.
        let (top, rest) =
            avx512! { (_mm512_srli_epi64::<48>(high), _mm512_and_si512(high, self.splat((1 << 48) - 1))) };
        self.scale(self.over_radix(self.mul_add((low, rest), top, self.excess)), self.radix)
    }

    #[inline(always)]
    fn reduce_both(self, [a, b]: [(V, V); 2]) -> V {
        self.reduce(avx512! { (_mm512_add_epi64(a.0, b.0), _mm512_add_epi64(a.1, b.1)) })
    }

    #[inline(always)]
    fn reduce_short(self, sum: (V, V)) -> V {
        // The sum is below 8p² < 2pR, so its high part is below 2p.
        self.below(self.over_radix(sum), self.twice)
    }

    fn short_divisor(field: &Fp) -> u64 {
        field.montgomery.powers[0]
    }

    #[inline(always)]
    fn mul_add_halves(self, sum: Lanes, x: &Lanes, scalar: i32) -> Lanes {
        self.store(
            avx512! { _mm512_add_epi64(self.load(&sum), _mm512_mul_epi32(self.load(x), _mm512_set1_epi32(scalar))) },
        )
    }

    #[inline(always)]
    fn add_words(self, a: Lanes, b: &Lanes) -> Lanes {
        self.store(avx512! { _mm512_add_epi64(self.load(&a), self.load(b)) })
    }

    #[inline(always)]
    fn add_where_greater(self, sum: Lanes, a: &Lanes, b: &Lanes, word: u64) -> Lanes {
        let sum = self.load(&sum);
        let is_greater = avx512! { _mm512_cmpgt_epi64_mask(self.load(a), self.load(b)) };
        self.store(avx512! { _mm512_mask_add_epi64(sum, is_greater, sum, self.splat(word)) })
    }

    #[inline(always)]
    fn settle(self, a: V) -> V {
        self.below(self.below(a, self.twice), self.p)
    }

    #[inline(always)]
    fn forward(self, x: V, y: V, w: (V, V)) -> (V, V) {
        let (x, t) = (self.below(x, self.twice), self.scale_lazy(y, w));
        avx512! { (_mm512_add_epi64(x, t), _mm512_sub_epi64(_mm512_add_epi64(x, self.twice), t)) }
    }

    #[inline(always)]
    fn inverse(self, x: V, y: V, w: (V, V)) -> (V, V) {
        let (sum, difference) =
            avx512! { (_mm512_add_epi64(x, y), _mm512_sub_epi64(_mm512_add_epi64(x, self.twice), y)) };
        (self.below(sum, self.twice), self.scale_lazy(difference, w))
    }

    #[inline(always)]
    fn transpose(self, mut rows: [V; LANES]) -> [V; LANES] {
        avx512! {
            for i in [0, 2, 4, 6] {
                let (a, b) = (rows[i], rows[i + 1]);
                (rows[i], rows[i + 1]) = (_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b));
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                let (a, b) = (rows[i], rows[j]);
                (rows[i], rows[j]) = (_mm512_shuffle_i64x2::<0x88>(a, b), _mm512_shuffle_i64x2::<0xdd>(a, b));
            }
        }
        rows
    }
}
