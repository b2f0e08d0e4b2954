//! The scalar level: any processor, and any prime below 2^63. Products by a prepared factor follow Shoup.

use super::{LANES, Lanes, Simd};
use crate::arith::Fp;
use std::array::from_fn;

#[derive(Clone, Copy)]
pub(in crate::arith) struct Portable<'a>(pub &'a Fp);

impl Simd for Portable<'_> {
    type V = Lanes;
    /// w, and floor(w·2^64/p).
    type M = [Lanes; 2];
    type Sum = [crate::arith::WideSum; LANES];
    const FOLD: usize = 1 << 30;

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Lanes {
        *lanes
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> Lanes {
        [residue; LANES]
    }

    #[inline(always)]
    fn store(self, a: Lanes) -> Lanes {
        a
    }

    #[inline(always)]
    fn load_raw(self, lanes: &Lanes) -> Lanes {
        *lanes
    }

    #[inline(always)]
    fn store_raw(self, a: Lanes) -> Lanes {
        a
    }

    #[inline(always)]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| self.0.plus(a[i], b[i]))
    }

    #[inline(always)]
    fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| self.0.minus(a[i], b[i]))
    }

    #[inline(always)]
    fn multiplier(self, a: Lanes) -> [Lanes; 2] {
        [a, from_fn(|i| self.0.div_rem(u128::from(a[i]) << 64).0)]
    }

    #[inline(always)]
    fn constant(self, residue: u64) -> [Lanes; 2] {
        self.broadcast([residue, self.0.div_rem(u128::from(residue) << 64).0])
    }

    #[inline(always)]
    fn scale(self, a: Lanes, [w, scaled]: [Lanes; 2]) -> Lanes {
        let (p, mut result) = (self.0.modulus(), a);
        for i in 0..LANES {
            let q = ((u128::from(a[i]) * u128::from(scaled[i])) >> 64) as u64;
            let r = a[i].wrapping_mul(w[i]).wrapping_sub(q.wrapping_mul(p));
            result[i] = r.min(r.wrapping_sub(p));
        }
        result
    }

    #[inline(always)]
    fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| self.0.times(a[i], b[i]))
    }

    #[inline(always)]
    fn store_multiplier(self, factor: [Lanes; 2]) -> [Lanes; 2] {
        factor
    }

    #[inline(always)]
    fn broadcast(self, parts: [u64; 2]) -> [Lanes; 2] {
        [[parts[0]; LANES], [parts[1]; LANES]]
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        Default::default()
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, a: Lanes, b: Lanes) -> Self::Sum {
        for i in 0..LANES {
            self.0.add_mul(&mut sum[i], &a[i], &b[i]);
        }
        sum
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn reduce(self, mut sum: Self::Sum) -> Lanes {
        from_fn(|i| self.0.take(&mut sum[i]))
    }

    #[inline(always)]
    fn mul_add_halves(self, sum: Lanes, x: &Lanes, scalar: i32) -> Lanes {
        from_fn(|i| sum[i].wrapping_add_signed(i64::from(x[i] as i32) * i64::from(scalar)))
    }

    #[inline(always)]
    fn add_words(self, a: Lanes, b: &Lanes) -> Lanes {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn add_where_greater(self, sum: Lanes, a: &Lanes, b: &Lanes, word: u64) -> Lanes {
        from_fn(|i| sum[i].wrapping_add(word * u64::from(a[i].cast_signed() > b[i].cast_signed())))
    }

    #[inline(always)]
    fn settle(self, a: Lanes) -> Lanes {
        a
    }

    #[inline(always)]
    fn forward(self, x: Lanes, y: Lanes, w: [Lanes; 2]) -> (Lanes, Lanes) {
        let t = self.scale(y, w);
        (self.add(x, t), self.sub(x, t))
    }

    #[inline(always)]
    fn inverse(self, x: Lanes, y: Lanes, w: [Lanes; 2]) -> (Lanes, Lanes) {
        (self.add(x, y), self.scale(self.sub(x, y), w))
    }

    #[inline(always)]
    fn transpose(self, rows: [Lanes; LANES]) -> [Lanes; LANES] {
        from_fn(|i| from_fn(|j| rows[j][i]))
    }
}
