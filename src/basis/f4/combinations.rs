//! Which random combinations of the sources to reduce next, and when to stop.
//!
//! Sources with small leading monomials meet few reducers, and mostly span the greater part of the rank. So the first
//! combinations are of a window of the smallest, which grows whenever it is spanned. Only combinations of all sources
//! count towards the end, so the windows change the cost and never the chance of an error.

use crate::arith::vector::LANES;

/// A matrix loses a row with a chance below 2^-this.
const CONFIDENCE_BITS: f64 = 64.0;
/// The first window has one in this many sources, if there are at least so many. Unit tests take windows early.
const FIRST_WINDOW: usize = 8;
const MIN_WINDOWED: usize = if cfg!(test) { 2 * FIRST_WINDOW } else { 256 };
/// A window that meets more than this share of the matrix saves too little for the pass that finds it spanned.
const MAX_REACH: f64 = 0.6;

pub(super) struct Combinations {
    sources: usize,
    /// The next combinations are of so many sources, from the smallest.
    pub window: usize,
    is_rank_known: bool,
    /// Whether the sources are few, or the last window brought little.
    is_meagre: bool,
    /// The rank so far, and when the window last grew.
    found: usize,
    spanned: usize,
    /// The dependent combinations of the window since the last independent one, and those that end the search.
    barren: usize,
    enough: usize,
}

impl Combinations {
    /// Windows pay only where the reducers that are not met cost nothing.
    pub fn new(sources: usize, has_windows: bool, is_rank_known: bool, field_size: u64) -> Combinations {
        let window = if has_windows && sources >= MIN_WINDOWED { sources / FIRST_WINDOW } else { sources };
        let enough = (CONFIDENCE_BITS / (field_size as f64).log2()).ceil() as usize + 1;
        Combinations {
            sources,
            window,
            is_rank_known,
            is_meagre: sources < 4 * LANES,
            found: 0,
            spanned: 0,
            barren: 0,
            enough,
        }
    }

    /// The lanes of the next round, if any, for so many threads. A pass takes up to `pass`, and a round up to `most`.
    /// The rank can still grow by `lacking`.
    pub fn lanes(&self, threads: usize, pass: usize, most: usize, lacking: usize) -> Option<usize> {
        if self.barren >= self.enough {
            return None;
        }
        // A round may waste a part of the rank that its window has brought, or a small part of all.
        let expected = (self.found - self.spanned).max(self.found / 8);
        let lanes = match expected / 2 {
            // One dependent combination all but shows that the rank is reached.
            _ if self.barren > 0 => return Some((self.enough - self.barren).next_multiple_of(LANES).min(self.window)),
            _ if self.is_rank_known && self.window == self.sources => most,
            _ if self.is_meagre && self.found == self.spanned => LANES,
            lanes if lanes < pass / 2 => threads.max(2) * LANES,
            lanes if lanes < threads * pass => pass.max(threads * 2 * LANES),
            lanes => lanes / (threads * pass) * threads * pass,
        };
        Some(lanes.min(most).min(self.window).min(lacking))
    }

    /// Takes note of which combinations of a round were independent, and of the share of the matrix that they met.
    pub fn record(&mut self, independent: &[bool], reach: f64) {
        for &is_independent in independent {
            self.found += usize::from(is_independent);
            self.barren = if is_independent { 0 } else { self.barren + 1 };
        }
        if self.window == self.sources {
            return;
        }
        if reach > MAX_REACH && self.barren == 0 {
            self.window = self.sources;
        } else if self.barren > 0 || self.found >= self.window {
            self.is_meagre = self.found - self.spanned < LANES;
            // The largest sources cost the most, so the steps towards them get smaller, down to the first window.
            let is_last =
                self.is_meagre || reach > MAX_REACH || self.sources - self.window <= self.sources / FIRST_WINDOW;
            let next = (2 * self.window).min((self.window + self.sources).div_ceil(2));
            self.window = if is_last { self.sources } else { next };
            self.spanned = self.found;
        }
        self.barren = 0;
    }
}
