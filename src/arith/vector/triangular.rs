//! Forward substitution in a sparse triangular system, for several right-hand sides at once.
//!
//! Each unknown gathers its products in registers and is reduced once, so a product costs one load and no store. Those
//! loads bound the speed, so residues of half a word are stored two to a word.

use super::sums::{HALF, Long, Short, Sums, is_short};
use super::{LANES, Lanes, Simd, kernel};
use crate::arith::Fp;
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

    /// Calls `visit(coefficient, unknown)` with the places of the factors of each product of a step.
    #[inline]
    pub(crate) fn for_each_product(&self, step: usize, mut visit: impl FnMut(usize, usize)) {
        for &[offset, first] in self.runs(step) {
            for (unknown, &pick) in self.picks.iter().enumerate().skip(first as usize) {
                visit(offset.wrapping_add(pick & !Substitution::LAST) as usize, unknown);
                if pick >= Substitution::LAST {
                    break;
                }
            }
        }
    }

    fn runs(&self, step: usize) -> &[[u32; 2]] {
        &self.runs[self.starts[step]..self.starts[step + 1]]
    }
}

impl Fp {
    pub(crate) fn width(&self, lanes: usize) -> usize {
        lanes.div_ceil(1 + usize::from(is_short(self))).next_multiple_of(LANES)
    }

    #[inline]
    pub(crate) fn lane(&self, entries: &[u64], lane: usize) -> u64 {
        if is_short(self) { entries[lane / 2] >> (lane % 2 * 32) & HALF } else { entries[lane] }
    }

    #[inline]
    pub(crate) fn set_lane(&self, entries: &mut [u64], lane: usize, value: u64) {
        let (place, shift, mask) = if is_short(self) { (lane / 2, lane % 2 * 32, HALF) } else { (lane, 0, u64::MAX) };
        entries[place] = entries[place] & !(mask << shift) | value << shift;
    }

    pub(crate) fn substitute(
        &self,
        system: &Substitution,
        steps: Range<usize>,
        coeffs: &[u64],
        values: &mut [u64],
        width: usize,
    ) {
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
        let task = (system, steps, coeffs);
        if !is_short(f) {
            return match vectors {
                1 => pass::<S, 1, 1>(Long(s), s, task, values),
                2 => pass::<S, 2, 1>(Long(s), s, task, values),
                3 => pass::<S, 3, 1>(Long(s), s, task, values),
                _ => pass::<S, 4, 1>(Long(s), s, task, values),
            };
        }
        match (Short::new(s, f), vectors) {
            (None, 1) => pass::<S, 1, 2>(Long(s), s, task, values),
            (None, _) => pass::<S, 2, 2>(Long(s), s, task, values),
            (Some(short), 1) => pass::<S, 1, 2>(short, s, task, values),
            (Some(short), _) => pass::<S, 2, 2>(short, s, task, values),
        }
    }
}

/// Where the low half of a word comes second in memory.
const SWAP: usize = cfg!(target_endian = "big") as usize;

#[inline(always)]
fn halves(words: &[u64]) -> &[u32] {
    // SAFETY: each word is two valid half words, aligned at least as they need, and the borrow passes to the result.
    unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), 2 * words.len()) }
}

/// A residue among words that hold so many each.
#[inline(always)]
pub(super) fn coefficient(words: &[u64], place: usize, parts: usize) -> u64 {
    if parts == 1 { words[place] } else { halves(words)[place ^ SWAP].into() }
}

/// Part number `part` of each word, out of `PARTS`.
#[inline(always)]
pub(super) fn unpacked<const PARTS: usize>(mut words: Lanes, part: usize) -> Lanes {
    for word in &mut words {
        *word = if PARTS == 1 { *word } else { *word >> (32 * part) & HALF };
    }
    words
}

/// For unknowns of N vectors, with `PARTS` residues to a word.
#[inline(always)]
fn pass<S: Simd, const N: usize, const PARTS: usize>(
    way: impl Sums<S>,
    s: S,
    (system, steps, coeffs): (&Substitution, Range<usize>, &[u64]),
    values: &mut [Lanes],
) {
    let values = values.as_chunks_mut::<N>().0;
    let picks = &system.picks[..system.picks.len().min(values.len())];
    for step in steps {
        let (mut sums, mut room) = ([[way.empty(); PARTS]; N], way.room());
        for &[offset, first] in system.runs(step) {
            let mut unknown = first as usize;
            loop {
                let (pick, x) = (picks[unknown], &values[unknown]);
                let place = offset.wrapping_add(pick & !Substitution::LAST) as usize;
                let coeff = way.scalar(coefficient(coeffs, place, PARTS));
                for n in 0..N {
                    for (part, sum) in sums[n].iter_mut().enumerate() {
                        *sum = way.add(*sum, &way.operand(&unpacked::<PARTS>(x[n], part)), coeff);
                    }
                }
                (unknown, room) = (unknown + 1, room - 1);
                if room == 0 {
                    room = way.room();
                    for sum in sums.as_flattened_mut() {
                        *sum = way.fold(*sum);
                    }
                }
                if pick >= Substitution::LAST {
                    break;
                }
            }
        }
        for (target, sums) in values[system.targets[step] as usize].iter_mut().zip(sums) {
            let mut words = [0; LANES];
            for (part, sum) in sums.into_iter().enumerate() {
                let own = s.load(&unpacked::<PARTS>(*target, part));
                let result = s.store(s.sub(s.splat(0), s.add(own, way.reduce(sum))));
                for i in 0..LANES {
                    words[i] |= result[i] << (32 * part);
                }
            }
            *target = words;
        }
    }
}
