//! Long sums of products of a vector and a scalar: those of the level, and cheaper ones for primes of half a word.

use super::{LANES, Lanes, Simd};
use crate::arith::Fp;

/// A way to add up products of a vector and a scalar.
///
/// Products are added to a total in runs: [`begin`](Self::begin), up to [`room`](Self::room) times
/// [`add`](Self::add), and [`end`](Self::end).
pub(super) trait Sums<S: Simd>: Copy {
    type Sum: Copy;
    type Scalar: Copy;
    /// The residues that are stored in a word.
    const PARTS: usize;
    /// The products that a total takes, in all its runs, before it needs `fold`; at least 8.
    const CAPACITY: usize;

    /// The most products of a run; at least 8.
    fn room(self) -> usize;
    /// The total of no products.
    fn empty(self) -> Self::Sum;
    fn scalar(self, residue: u64) -> Self::Scalar;
    /// Residues in the form that `add` takes.
    fn operand(self, residues: &Lanes) -> Lanes;
    /// The offset of a run with one more operand. That of an empty run is zero.
    fn offset(self, offset: Lanes, x: &Lanes) -> Lanes;
    fn begin(self, total: &Self::Sum, offset: &Lanes) -> Self::Sum;
    fn add(self, run: Self::Sum, x: &Lanes, scalar: Self::Scalar) -> Self::Sum;
    fn end(self, total: &Self::Sum, run: Self::Sum) -> Self::Sum;
    fn fold(self, total: Self::Sum) -> Self::Sum;
    fn reduce(self, total: Self::Sum) -> S::V;
}

/// The sums of the level.
#[derive(Clone, Copy)]
pub(super) struct Long<S>(pub S);

impl<S: Simd> Sums<S> for Long<S> {
    type Sum = S::Sum;
    type Scalar = S::V;
    const PARTS: usize = 1;
    const CAPACITY: usize = S::FOLD;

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
    fn offset(self, offset: Lanes, _: &Lanes) -> Lanes {
        offset
    }

    #[inline(always)]
    fn begin(self, total: &S::Sum, _: &Lanes) -> S::Sum {
        *total
    }

    #[inline(always)]
    fn add(self, run: S::Sum, x: &Lanes, scalar: S::V) -> S::Sum {
        self.0.mul_add(run, self.0.load_raw(x), scalar)
    }

    #[inline(always)]
    fn end(self, _: &S::Sum, run: S::Sum) -> S::Sum {
        run
    }

    #[inline(always)]
    fn fold(self, total: S::Sum) -> S::Sum {
        self.0.fold(total)
    }

    #[inline(always)]
    fn reduce(self, total: S::Sum) -> S::V {
        self.0.reduce(total)
    }
}

/// For primes below 2^31, whose products are plain ones of half words, and whose sums take one word.
///
/// An operand x lies between ±p/2, and a scalar c in `0..p`. The offset of a run has p·|x| for each negative x, which
/// makes that product |x|·(p - c). So each adds between 0 and p²/2, and a word holds eight.
///
/// A total is kept less 2^63, so that a signed comparison sees its carry. That is put back as 2^64 modulo p.
#[derive(Clone, Copy)]
pub(super) struct Short<S> {
    s: S,
    p: u64,
    /// 2^32 and 2^64 modulo the prime.
    half_radix: u64,
    radix: u64,
    room: usize,
}

pub(super) const HALF: u64 = u32::MAX as u64;
const SIGN: u64 = 1 << 63;

/// Whether residues fit in half a word, with room to add up their products.
#[inline(always)]
pub(crate) fn is_short(f: &Fp) -> bool {
    f.modulus() >> 31 == 0
}

impl<S> Short<S> {
    /// Nothing, if the prime is longer.
    #[inline(always)]
    pub(super) fn new(s: S, f: &Fp) -> Option<Self> {
        if !is_short(f) {
            return None;
        }
        let p = f.modulus();
        let half_radix = (1 << 32) % p;
        // After a carry, a total is less than the run that caused it, and must have room for the radix.
        let room = ((u64::MAX - p) / (p * (p / 2))).min(1 << 30) as usize;
        Some(Short { s, p, half_radix, radix: half_radix * half_radix % p, room })
    }
}

impl<S: Simd> Sums<S> for Short<S> {
    type Sum = Lanes;
    type Scalar = i32;
    const PARTS: usize = 2;
    const CAPACITY: usize = usize::MAX;

    #[inline(always)]
    fn room(self) -> usize {
        self.room
    }

    #[inline(always)]
    fn empty(self) -> Lanes {
        [SIGN; LANES]
    }

    #[inline(always)]
    fn scalar(self, residue: u64) -> i32 {
        residue as i32
    }

    #[inline(always)]
    fn operand(self, residues: &Lanes) -> Lanes {
        self.s.add_where_greater(*residues, residues, &[self.p / 2; LANES], self.p.wrapping_neg())
    }

    #[inline(always)]
    fn offset(self, offset: Lanes, x: &Lanes) -> Lanes {
        // The high half of a word is all ones just where it is negative.
        let mut negative = *x;
        for word in &mut negative {
            *word &= *word >> 32;
        }
        self.s.mul_add_halves(offset, &negative, -(self.p as i32))
    }

    #[inline(always)]
    fn begin(self, _: &Lanes, offset: &Lanes) -> Lanes {
        *offset
    }

    #[inline(always)]
    fn add(self, run: Lanes, x: &Lanes, scalar: i32) -> Lanes {
        self.s.mul_add_halves(run, x, scalar)
    }

    #[inline(always)]
    fn end(self, total: &Lanes, run: Lanes) -> Lanes {
        let sum = self.s.add_words(run, total);
        self.s.add_where_greater(sum, total, &sum, self.radix)
    }

    #[inline(always)]
    fn fold(self, total: Lanes) -> Lanes {
        total
    }

    #[inline(always)]
    fn reduce(self, total: Lanes) -> S::V {
        let s = self.s;
        let mut low = total;
        let mut high = total;
        for i in 0..LANES {
            low[i] &= HALF;
            high[i] = (high[i] ^ SIGN) >> 32;
        }
        let sum = s.mul_add(s.empty_sum(), s.load(&low), s.splat(1));
        s.reduce(s.mul_add(sum, s.load(&high), s.splat(self.half_radix)))
    }
}
