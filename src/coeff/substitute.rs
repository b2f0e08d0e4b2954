//! The finite fields that F4 works over.

use super::Field;
use crate::arith::Fp;
use crate::arith::vector::LANES;
use crate::arith::vector::triangular::Substitution;
use std::ops::Range;

/// Forward substitution for several right-hand sides, each a lane.
pub(crate) trait Substitute: Field {
    /// The entries that hold so many residues, or lanes, in whole vectors.
    fn width(&self, lanes: usize) -> usize {
        lanes.next_multiple_of(LANES)
    }

    fn lane(&self, entries: &[Self::Elem], lane: usize) -> Self::Elem {
        entries[lane].clone()
    }

    fn set_lane(&self, entries: &mut [Self::Elem], lane: usize, value: Self::Elem) {
        entries[lane] = value;
    }

    /// `values` has `width` entries for each unknown, for up to `MAX_WIDTH` lanes. The coefficients are the lanes of `coeffs`.
    fn substitute(
        &self,
        system: &Substitution,
        steps: Range<usize>,
        coeffs: &[Self::Elem],
        values: &mut [Self::Elem],
        width: usize,
    );

    /// The field and the entries as words, if they are such.
    fn in_words<'a>(&self, _: &'a [Self::Elem]) -> Option<(&Fp, &'a [u64])> {
        None
    }
}

impl Substitute for Fp {
    fn in_words<'a>(&self, entries: &'a [u64]) -> Option<(&Fp, &'a [u64])> {
        Some((self, entries))
    }

    #[inline(always)]
    fn width(&self, lanes: usize) -> usize {
        Fp::width(self, lanes)
    }

    #[inline(always)]
    fn lane(&self, entries: &[u64], lane: usize) -> u64 {
        Fp::lane(self, entries, lane)
    }

    #[inline(always)]
    fn set_lane(&self, entries: &mut [u64], lane: usize, value: u64) {
        Fp::set_lane(self, entries, lane, value)
    }

    #[inline(always)]
    fn substitute(&self, system: &Substitution, steps: Range<usize>, coeffs: &[u64], values: &mut [u64], width: usize) {
        Fp::substitute(self, system, steps, coeffs, values, width)
    }
}
