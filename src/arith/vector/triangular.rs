//! Forward substitution in a sparse triangular system, for several right-hand sides at once.
//!
//! Each unknown gathers its products in registers and is reduced once, so a product costs one load and no store.

use super::{LANES, Lanes, Level, Simd, kernel};
use crate::arith::{BigFp, Field, Fp};
use std::ops::Range;

/// The most right-hand sides of one pass: their sums fill eight registers.
pub(crate) const MAX_WIDTH: usize = 4 * LANES;

/// Step i replaces the unknown `targets[i]` by minus the sum of itself and its runs of products.
#[derive(Default)]
pub(crate) struct Substitution {
    pub targets: Vec<u32>,
    /// The runs of step i are `starts[i]..starts[i + 1]`.
    pub starts: Vec<usize>,
    /// An offset and a first unknown u. The run multiplies u, u + 1, .. by the coefficients at offset + pick.
    pub runs: Vec<[u32; 2]>,
    /// One for each unknown. Those that end a run are marked with [`Substitution::LAST`].
    pub picks: Vec<u32>,
}

impl Substitution {
    pub(crate) const LAST: u32 = 1 << 31;

    fn runs(&self, step: usize) -> &[[u32; 2]] {
        &self.runs[self.starts[step]..self.starts[step + 1]]
    }
}

pub(crate) trait Substitute: Field {
    /// `values` has `width` entries for each unknown: a multiple of eight, up to [`MAX_WIDTH`].
    fn substitute(
        &self,
        system: &Substitution,
        steps: Range<usize>,
        coeffs: &[Self::Elem],
        values: &mut [Self::Elem],
        width: usize,
    ) {
        let mut sums: Vec<Self::Sum> = (0..width).map(|_| Self::Sum::default()).collect();
        for step in steps {
            for &[offset, first] in system.runs(step) {
                for (unknown, &pick) in system.picks.iter().enumerate().skip(first as usize) {
                    let coeff = &coeffs[(offset + (pick & !Substitution::LAST)) as usize];
                    sums.iter_mut().zip(&values[unknown * width..]).for_each(|(sum, x)| self.add_mul(sum, coeff, x));
                    if pick >= Substitution::LAST {
                        break;
                    }
                }
            }
            for (sum, x) in sums.iter_mut().zip(&mut values[system.targets[step] as usize * width..]) {
                *x = self.neg(&self.add(x, &self.take(sum)));
            }
        }
    }
}

impl Substitute for BigFp {}

impl Substitute for Fp {
    fn substitute(&self, system: &Substitution, steps: Range<usize>, coeffs: &[u64], values: &mut [u64], width: usize) {
        substitute(self, system, steps, coeffs, values.as_chunks_mut().0, width / LANES);
    }
}

kernel! {
    fn substitute<s: S>(
        f: &Fp,
        system: &Substitution,
        steps: Range<usize>,
        coeffs: &[u64],
        values: &mut [Lanes],
        vectors: usize,
    ) {
        let (p, values) = (f.modulus(), (values, vectors));
        if p >> 26 == 0 || p >> 31 == 0 && f.level != Level::Ifma {
            let fold = (1 << 32) % p;
            let room = (u64::MAX - ((fold + 1) << 32)) / (p * p);
            by_width(Short { s, fold, room: room.min(1 << 30) as usize }, s, system, steps, coeffs, values);
        } else {
            by_width(Long(s), s, system, steps, coeffs, values);
        }
    }
}

/// A way to add up products of a vector and a scalar.
trait Sums<S: Simd>: Copy {
    type Sum: Copy;
    type Scalar: Copy;

    /// The products that a sum takes before it needs `fold`.
    fn room(self) -> usize;
    fn empty(self) -> Self::Sum;
    fn scalar(self, residue: u64) -> Self::Scalar;
    fn add(self, sum: Self::Sum, x: &Lanes, scalar: Self::Scalar) -> Self::Sum;
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> S::V;
}

/// The sums of the level.
#[derive(Clone, Copy)]
struct Long<S>(S);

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
    fn add(self, sum: S::Sum, x: &Lanes, scalar: S::V) -> S::Sum {
        self.0.mul_add(sum, self.0.load(x), scalar)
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

/// For primes below 2^31, whose products are plain ones of half words. The compiler finds their instructions.
#[derive(Clone, Copy)]
struct Short<S> {
    s: S,
    /// 2^32 modulo the prime.
    fold: u64,
    room: usize,
}

const HALF: u64 = u32::MAX as u64;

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
    fn add(self, sum: Lanes, x: &Lanes, scalar: u64) -> Lanes {
        let mut sum = sum;
        for i in 0..LANES {
            sum[i] += (x[i] & HALF) * (scalar & HALF);
        }
        sum
    }

    #[inline(always)]
    fn fold(self, mut sum: Lanes) -> Lanes {
        let mut high = sum;
        for i in 0..LANES {
            (sum[i], high[i]) = (sum[i] & HALF, high[i] >> 32);
        }
        self.add(sum, &high, self.fold)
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

#[inline(always)]
fn by_width<S: Simd>(
    sums: impl Sums<S>,
    s: S,
    system: &Substitution,
    steps: Range<usize>,
    coeffs: &[u64],
    (values, vectors): (&mut [Lanes], usize),
) {
    match vectors {
        1 => pass::<S, 1>(sums, s, system, steps, coeffs, values.as_chunks_mut().0),
        2 => pass::<S, 2>(sums, s, system, steps, coeffs, values.as_chunks_mut().0),
        3 => pass::<S, 3>(sums, s, system, steps, coeffs, values.as_chunks_mut().0),
        _ => pass::<S, 4>(sums, s, system, steps, coeffs, values.as_chunks_mut().0),
    }
}

#[inline(always)]
fn pass<S: Simd, const N: usize>(
    way: impl Sums<S>,
    s: S,
    system: &Substitution,
    steps: Range<usize>,
    coeffs: &[u64],
    values: &mut [[Lanes; N]],
) {
    let picks = &system.picks[..system.picks.len().min(values.len())];
    for step in steps {
        let (mut sums, mut room) = ([way.empty(); N], way.room());
        for &[offset, first] in system.runs(step) {
            let mut unknown = first as usize;
            loop {
                let (pick, x) = (picks[unknown], &values[unknown]);
                let coeff = way.scalar(coeffs[offset.wrapping_add(pick & !Substitution::LAST) as usize]);
                for n in 0..N {
                    sums[n] = way.add(sums[n], &x[n], coeff);
                }
                (unknown, room) = (unknown + 1, room - 1);
                if room == 0 {
                    room = way.room();
                    for sum in &mut sums {
                        *sum = way.fold(*sum);
                    }
                }
                if pick >= Substitution::LAST {
                    break;
                }
            }
        }
        let target = &mut values[system.targets[step] as usize];
        for n in 0..N {
            target[n] = s.store(s.sub(s.splat(0), s.add(s.load(&target[n]), way.reduce(sums[n]))));
        }
    }
}
