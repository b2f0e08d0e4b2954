//! Exponents packed into words, the first variable highest, so that comparing words is the lexicographic order.

use crate::control::{Context, Result};

/// Exponents are below 2^63, so that the sum of two never wraps.
pub(crate) const MAX_EXPONENT: u64 = i64::MAX as u64;

/// Fields of equal width that do not straddle words. The top bit of each stays clear, to show overflow and borrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    vars: u32,
    bits: u32,
    per_word: u32,
    words: u32,
}

impl Layout {
    /// The fewest words that hold exponents up to `max`, with fields as wide as those words allow.
    pub(crate) fn new(vars: usize, max: u64) -> Layout {
        debug_assert!(max <= MAX_EXPONENT);
        let vars = vars as u32;
        let words = vars.div_ceil(64 / (65 - max.leading_zeros()).max(4)).max(1);
        let per_word = vars.div_ceil(words).max(1);
        Layout { vars, bits: 64 / per_word, per_word, words }
    }

    #[inline]
    pub(crate) fn vars(self) -> usize {
        self.vars as usize
    }

    #[inline]
    pub(crate) fn words(self) -> usize {
        self.words as usize
    }

    /// The largest exponent that fits, which is also the mask of a field.
    #[inline]
    pub(crate) fn max(self) -> u64 {
        (1 << (self.bits - 1)) - 1
    }

    pub(crate) fn wider(self, other: Layout) -> Layout {
        if self.bits >= other.bits { self } else { other }
    }

    /// The top bit of every field of a word.
    #[inline]
    pub(crate) fn guards(self) -> u64 {
        (0..self.per_word).fold(0, |guards, i| guards | 1 << (i * self.bits + self.bits - 1))
    }

    /// The word and the shift of a variable.
    #[inline]
    pub(crate) fn position(self, var: usize) -> (usize, u32) {
        let var = var as u32;
        ((var / self.per_word) as usize, (self.per_word - 1 - var % self.per_word) * self.bits)
    }

    #[inline]
    pub(crate) fn pack(self, exponents: &[u64], packed: &mut Vec<u64>) {
        if exponents.is_empty() {
            return packed.push(0);
        }
        let (mut word, mut shift) = (0, self.per_word * self.bits);
        for &exponent in exponents {
            if shift == 0 {
                packed.push(std::mem::take(&mut word));
                shift = self.per_word * self.bits;
            }
            shift -= self.bits;
            word |= exponent << shift;
        }
        packed.push(word);
    }

    #[inline]
    pub(crate) fn unpack(self, packed: &[u64], exponents: &mut [u64]) {
        let (mut word, mut shift) = (0, self.per_word * self.bits);
        for exponent in exponents {
            if shift == 0 {
                (word, shift) = (word + 1, self.per_word * self.bits);
            }
            shift -= self.bits;
            *exponent = packed[word] >> shift & self.max();
        }
    }

    /// Calls `visit(variable, exponent)` for the variables that occur, in order. Words of zeros cost one comparison.
    #[inline]
    pub(crate) fn for_each_factor(self, packed: &[u64], mut visit: impl FnMut(usize, u64)) {
        for (i, &word) in packed.iter().enumerate().filter(|(_, word)| **word != 0) {
            for field in 0..self.per_word {
                if let exponent @ 1.. = word >> ((self.per_word - 1 - field) * self.bits) & self.max() {
                    visit(i * self.per_word as usize + field as usize, exponent);
                }
            }
        }
    }

    /// The least and the greatest exponent of each variable among packed monomials; zeros if there are none.
    pub(crate) fn extremes(self, monomials: &[u64]) -> [Vec<u64>; 2] {
        let (words, guards) = (self.words(), self.guards());
        let mut packed = vec![0; 2 * words];
        for word in 0..words.min(monomials.len()) {
            let (mut low, mut high) = (monomials[word], monomials[word]);
            for &x in monomials[word..].iter().step_by(words) {
                // All ones in the fields where a >= b.
                let at_least = |a: u64, b: u64| {
                    let kept = ((a | guards) - b) & guards;
                    kept - (kept >> (self.bits - 1))
                };
                low ^= (low ^ x) & at_least(low, x);
                high ^= (high ^ x) & at_least(x, high);
            }
            (packed[word], packed[words + word]) = (low, high);
        }
        [0, words].map(|start| {
            let mut exponents = vec![0; self.vars()];
            self.unpack(&packed[start..], &mut exponents);
            exponents
        })
    }

    /// As [`extremes`](Self::extremes), on several threads where that pays.
    pub(crate) fn shared_extremes(self, monomials: &[u64], cx: &Context) -> Result<[Vec<u64>; 2]> {
        let (work, mut corners) = (3.0 * monomials.len() as f64, Vec::new());
        if cx.threads_for(work) == 1 {
            return Ok(self.extremes(monomials));
        }
        let parts = cx.map(work, monomials.chunks(self.words() << 15), |part| Ok(self.extremes(part)))?;
        parts.iter().flatten().for_each(|corner| self.pack(corner, &mut corners));
        Ok(self.extremes(&corners))
    }
}
