//! Forward substitution in a sparse triangular system, for several right-hand sides at once.
//!
//! Each unknown gathers its products in registers and is reduced once, so a product costs one load and no store. Those
//! loads bound the speed, so residues of half a word are stored two to a word. Where rows share their columns,
//! [`strips`](super::strips) is faster.

use super::sums::{HALF, is_short};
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
        match (is_short(f), vectors) {
            (false, 1) => pass::<S, 1, 1>(s, task, values),
            (false, 2) => pass::<S, 2, 1>(s, task, values),
            (false, 3) => pass::<S, 3, 1>(s, task, values),
            (false, _) => pass::<S, 4, 1>(s, task, values),
            (true, 1) => pass::<S, 1, 2>(s, task, values),
            (true, _) => pass::<S, 2, 2>(s, task, values),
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
pub(crate) fn coefficient(words: &[u64], place: usize, parts: usize) -> u64 {
    if parts == 1 { words[place] } else { halves(words)[place ^ SWAP].into() }
}

/// The same, unchecked.
///
/// # Safety
///
/// The words must hold more than `place` residues.
#[inline(always)]
pub(super) unsafe fn coefficient_unchecked(words: &[u64], place: usize, parts: usize) -> u64 {
    // SAFETY: the caller's promise. A swap stays within its word.
    unsafe {
        if parts == 1 { *words.get_unchecked(place) } else { (*halves(words).get_unchecked(place ^ SWAP)).into() }
    }
}

/// Vector number `i` of the residues among words that hold so many each.
#[inline(always)]
pub(super) fn vector(words: &[u64], i: usize, parts: usize) -> Lanes {
    if parts == 1 {
        return words.as_chunks().0[i];
    }
    let halves: &[u32; LANES] = &halves(words).as_chunks().0[i];
    let mut residues = [0; LANES];
    for lane in 0..LANES {
        residues[lane] = halves[lane ^ SWAP].into();
    }
    residues
}

/// Replaces that vector.
#[inline(always)]
pub(super) fn set_vector(words: &mut [u64], i: usize, parts: usize, residues: Lanes) {
    if parts == 1 {
        return words.as_chunks_mut().0[i] = residues;
    }
    // SAFETY: as in `halves`, and any two half words are a valid word.
    let halves: &mut [u32] = unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), 2 * words.len()) };
    let halves: &mut [u32; LANES] = &mut halves.as_chunks_mut().0[i];
    for lane in 0..LANES {
        halves[lane ^ SWAP] = residues[lane] as u32;
    }
}

/// Part number `part` of each word, out of so many.
#[inline(always)]
fn unpacked(mut words: Lanes, part: usize, parts: usize) -> Lanes {
    for word in &mut words {
        *word = if parts == 1 { *word } else { *word >> (32 * part) & HALF };
    }
    words
}

/// For unknowns of N vectors, with `PARTS` residues to a word.
#[inline(always)]
fn pass<S: Simd, const N: usize, const PARTS: usize>(
    s: S,
    (system, steps, coeffs): (&Substitution, Range<usize>, &[u64]),
    values: &mut [Lanes],
) {
    let values = values.as_chunks_mut::<N>().0;
    let picks = &system.picks[..system.picks.len().min(values.len())];
    for step in steps {
        let (mut sums, mut room) = ([[s.empty_sum(); PARTS]; N], S::FOLD);
        for &[offset, first] in system.runs(step) {
            let mut unknown = first as usize;
            loop {
                let (pick, x) = (picks[unknown], &values[unknown]);
                let place = offset.wrapping_add(pick & !Substitution::LAST) as usize;
                let coeff = s.splat(coefficient(coeffs, place, PARTS));
                for n in 0..N {
                    for (part, sum) in sums[n].iter_mut().enumerate() {
                        *sum = s.mul_add(*sum, s.load(&unpacked(x[n], part, PARTS)), coeff);
                    }
                }
                (unknown, room) = (unknown + 1, room - 1);
                if room == 0 {
                    room = S::FOLD;
                    for sum in sums.as_flattened_mut() {
                        *sum = s.fold(*sum);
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
                let own = s.load(&unpacked(*target, part, PARTS));
                let result = s.store(s.sub(s.splat(0), s.add(own, s.reduce(sum))));
                for i in 0..LANES {
                    words[i] |= result[i] << (32 * part);
                }
            }
            *target = words;
        }
    }
}
