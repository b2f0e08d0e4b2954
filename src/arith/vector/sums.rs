//! Long sums of products of a vector and a scalar: those of the level, and cheaper ones for primes of half a word.

use super::{LANES, Lanes, Level, Simd};
use crate::arith::Fp;

/// A way to add up products of a vector and a scalar.
pub(super) trait Sums<S: Simd>: Copy {
    type Sum: Copy;
    type Scalar: Copy;

    /// The products that a sum takes before it needs `fold`.
    fn room(self) -> usize;
    fn empty(self) -> Self::Sum;
    fn scalar(self, residue: u64) -> Self::Scalar;
    /// Residues in the form that `add` takes.
    fn operand(self, residues: &Lanes) -> Lanes;
    fn add(self, sum: Self::Sum, x: &Lanes, scalar: Self::Scalar) -> Self::Sum;
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> S::V;
}

/// The sums of the level.
#[derive(Clone, Copy)]
pub(super) struct Long<S>(pub S);

impl<S: Simd> Sums<S> for Long<S> {
    type Sum = S::Sum;
    type Scalar = S::V;

    #[inline(always)]
    fn room(self) -> usize {
        S::FOLD
    }

    #[inline(always)]
    fn empty(self) -> S::Sum {
        self.0.empty_sum()
    }

    #[inline(always)]
    fn scalar(self, residue: u64) -> S::V {
        self.0.splat(residue)
    }

    #[inline(always)]
    fn operand(self, residues: &Lanes) -> Lanes {
        self.0.store_raw(self.0.load(residues))
    }

    #[inline(always)]
    fn add(self, sum: S::Sum, x: &Lanes, scalar: S::V) -> S::Sum {
        self.0.mul_add(sum, self.0.load_raw(x), scalar)
    }

    #[inline(always)]
    fn fold(self, sum: S::Sum) -> S::Sum {
        self.0.fold(sum)
    }

    #[inline(always)]
    fn reduce(self, sum: S::Sum) -> S::V {
        self.0.reduce(sum)
    }
}

/// For primes below 2^31, whose products are plain ones of half words.
#[derive(Clone, Copy)]
pub(super) struct Short<S> {
    s: S,
    /// 2^32 modulo the prime.
    fold: u64,
    room: usize,
}

pub(super) const HALF: u64 = u32::MAX as u64;

/// With less room, the folds cost more than the second half of a 52-bit product.
const LEAST_ROOM: usize = 8;

/// Whether residues fit in half a word, with room to add up their products.
#[inline(always)]
pub(super) fn is_short(f: &Fp) -> bool {
    f.modulus() >> 31 == 0
}

impl<S> Short<S> {
    /// Nothing, where the sums of the level are as good.
    #[inline(always)]
    pub(super) fn new(s: S, f: &Fp) -> Option<Self> {
        if !is_short(f) {
            return None;
        }
        let (p, fold) = (f.modulus(), (1 << 32) % f.modulus());
        let room = ((u64::MAX - ((fold + 1) << 32)) / (p * p)).min(1 << 30) as usize;
        (room >= LEAST_ROOM || f.level != Level::Ifma).then_some(Short { s, fold, room })
    }
}

impl<S: Simd> Sums<S> for Short<S> {
    type Sum = Lanes;
    type Scalar = u64;

    #[inline(always)]
    fn room(self) -> usize {
        self.room
    }

    #[inline(always)]
    fn empty(self) -> Lanes {
        [0; LANES]
    }

    #[inline(always)]
    fn scalar(self, residue: u64) -> u64 {
        residue
    }

    #[inline(always)]
    fn operand(self, residues: &Lanes) -> Lanes {
        *residues
    }

    #[inline(always)]
    fn add(self, sum: Lanes, x: &Lanes, scalar: u64) -> Lanes {
        self.s.mul_add_halves(sum, x, scalar as u32)
    }

    #[inline(always)]
    fn fold(self, mut sum: Lanes) -> Lanes {
        let mut high = sum;
        for i in 0..LANES {
            (sum[i], high[i]) = (sum[i] & HALF, high[i] >> 32);
        }
        // Read anew, so that the compiler sees that it is short, and takes one product and not two.
        self.add(sum, &high, std::hint::black_box(self.fold))
    }

    #[inline(always)]
    fn reduce(self, mut sum: Lanes) -> S::V {
        let (s, mut high) = (self.s, sum);
        for i in 0..LANES {
            (sum[i], high[i]) = (sum[i] & HALF, high[i] >> 32);
        }
        s.reduce(s.mul_add(s.mul_add(s.empty_sum(), s.load(&sum), s.splat(1)), s.load(&high), s.splat(self.fold)))
    }
}
