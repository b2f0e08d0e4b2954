//! Exponents packed into words, the first variable highest, so that comparing words is the lexicographic order.
//!
//! A layout has one of two forms. The *full* form has a field for every variable. The *listed* form, for terms that
//! hold few of many variables, has a word for each variable that occurs: its rank, which is highest for the first
//! variable, above its exponent. Zeros fill up the list. Code that adds or masks whole words needs the full form, which
//! is the one that [`Layout::new`] gives.

use crate::control::{Context, Result};

/// A variable that occurs in a monomial, and its exponent.
pub(crate) type Factor = (usize, u64);

/// Exponents are below 2^63, so that the sum of two never wraps.
pub(crate) const MAX_EXPONENT: u64 = i64::MAX as u64;

/// With fewer variables a full monomial is short, and its kernels are faster.
pub(crate) const LISTED_FROM: usize = 256;
/// The bits of a listed word below the rank of its variable.
pub(crate) const LISTED_BITS: u32 = 40;
/// The largest exponent of the listed form. The sum of two still fits below the rank.
pub(crate) const LISTED_MAX: u64 = (1 << (LISTED_BITS - 1)) - 1;
/// Ranks stay below this, which leaves room in a word for a sign and for the rows of an order.
const LISTED_RANKS: usize = 1 << 22;
/// Factors are listed if that takes this many times fewer words: trades memory against the speed of word arithmetic.
const LISTED_SAVING: usize = 2;
/// Up to this length, a list grows by one word at a time.
const SHORT_LIST: usize = 4;
/// The narrowest field, with its guard bit.
const LEAST_BITS: u32 = 4;

/// In the full form, fields of equal width that do not straddle words. The top bit of each stays clear, to show
/// overflow and borrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    vars: u32,
    /// Those of a field; in the listed form, those that a field would need.
    bits: u32,
    /// Zero in the listed form.
    per_word: u32,
    words: u32,
}

/// Finds the exponent of one variable in the monomials of a layout.
#[derive(Clone, Copy)]
pub(crate) struct Locator {
    word: usize,
    shift: u32,
    mask: u64,
    /// That of the variable in the listed form; zero in the full form.
    rank: u64,
}

impl Locator {
    #[inline]
    pub(crate) fn exponent(self, monomial: &[u64]) -> u64 {
        match self.rank {
            0 => monomial[self.word] >> self.shift & self.mask,
            _ => self.find(monomial).map_or(0, |place| monomial[place] & self.mask),
        }
    }

    /// Divides the monomial by a power of the variable that divides it.
    #[inline]
    pub(crate) fn lower(self, monomial: &mut [u64], exponent: u64) {
        match self.rank {
            0 => monomial[self.word] -= exponent << self.shift,
            _ => self.lower_listed(monomial, exponent),
        }
    }

    fn find(self, monomial: &[u64]) -> Option<usize> {
        let place = monomial.iter().position(|word| word >> LISTED_BITS <= self.rank)?;
        (monomial[place] >> LISTED_BITS == self.rank).then_some(place)
    }

    fn lower_listed(self, monomial: &mut [u64], exponent: u64) {
        let Some(place) = self.find(monomial) else { return };
        monomial[place] -= exponent;
        if monomial[place] & self.mask == 0 {
            monomial[place] = 0;
            monomial[place..].rotate_left(1);
        }
    }
}

/// The bits of a field for exponents up to `max`.
#[inline]
fn field_bits(max: u64) -> u32 {
    (65 - max.leading_zeros()).max(LEAST_BITS)
}

impl Layout {
    /// The full form in the fewest words that hold exponents up to `max`, with fields as wide as those words allow.
    pub(crate) fn new(vars: usize, max: u64) -> Layout {
        debug_assert!(max <= MAX_EXPONENT);
        let vars = vars as u32;
        let words = vars.div_ceil(64 / field_bits(max)).max(1);
        let per_word = vars.div_ceil(words).max(1);
        Layout { vars, bits: 64 / per_word, per_word, words }
    }

    /// The better form for monomials of so many factors, with exponents up to `max`.
    #[inline]
    pub(crate) fn fitted(vars: usize, factors: usize, max: u64) -> Layout {
        let full = Layout::new(vars, max);
        if (LISTED_FROM..LISTED_RANKS).contains(&vars) && max <= LISTED_MAX && LISTED_SAVING * factors <= full.words() {
            return Layout { vars: full.vars, bits: field_bits(max), per_word: 0, words: factors.max(1) as u32 };
        }
        full
    }

    /// This layout, or a wider one if a monomial of so many factors, with exponents up to `max`, does not fit.
    #[inline]
    pub(crate) fn holding(self, factors: usize, max: u64) -> Layout {
        if !self.is_listed() {
            return if max <= self.max() { self } else { Layout::new(self.vars(), max) };
        }
        let length = match factors {
            _ if factors <= self.words() && max <= self.max() => return self,
            _ if factors <= self.words().max(SHORT_LIST) => factors.max(self.words()),
            // Every change rewrites the terms so far, so the steps grow.
            _ => factors.next_power_of_two(),
        };
        Layout::fitted(self.vars(), length, max.max(self.max()))
    }

    #[inline]
    pub(crate) fn is_listed(self) -> bool {
        self.per_word == 0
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

    /// A layout that holds the monomials of both. It is listed only if both are.
    #[inline]
    pub(crate) fn wider(self, other: Layout) -> Layout {
        match (self.is_listed(), other.is_listed()) {
            (false, false) if self.bits >= other.bits => self,
            (false, false) => other,
            (false, true) => self.holding(other.words(), other.max()),
            (true, false) => other.holding(self.words(), self.max()),
            (true, true) => Layout { bits: self.bits.max(other.bits), words: self.words.max(other.words), ..self },
        }
    }

    /// The most factors, and the greatest exponent, among packed monomials.
    pub(crate) fn measure(self, monomials: &[u64]) -> (usize, u64) {
        let mut most_factors = 0;
        let mut max = 0;
        for monomial in monomials.chunks_exact(self.words()) {
            let mut factors = 0;
            self.for_each_factor(monomial, |_, exponent| {
                factors += 1;
                max = max.max(exponent);
            });
            most_factors = most_factors.max(factors);
        }
        (most_factors, max)
    }

    /// The greatest sum of the exponents of the first `vars` variables, if there are monomials.
    pub(crate) fn total_degree(self, monomials: &[u64], vars: usize) -> Option<u128> {
        let degree = |monomial| {
            let mut sum = 0;
            self.for_each_factor(monomial, |var, exponent| sum += if var < vars { u128::from(exponent) } else { 0 });
            sum
        };
        monomials.chunks_exact(self.words()).map(degree).max()
    }

    /// The better form for these monomials.
    pub(crate) fn refitted(self, monomials: &[u64]) -> Layout {
        let (factors, max) = self.measure(monomials);
        Layout::fitted(self.vars(), factors, max)
    }

    /// Whether a monomial has the same words in both layouts.
    #[inline]
    pub(crate) fn packs_as(self, other: Layout) -> bool {
        self == other || (self.is_listed() && other.is_listed() && self.words == other.words)
    }

    /// The monomials in another layout that holds them.
    pub(crate) fn repack(self, monomials: &[u64], target: Layout) -> Vec<u64> {
        let mut packed = Vec::with_capacity(monomials.len() / self.words() * target.words());
        if self.is_listed() || target.is_listed() {
            let mut factors = Vec::new();
            for monomial in monomials.chunks_exact(self.words()) {
                self.list_factors(monomial, &mut factors);
                target.pack_factors(&factors, &mut packed);
            }
            return packed;
        }
        let mut exponents = vec![0; self.vars()];
        for monomial in monomials.chunks_exact(self.words()) {
            self.unpack(monomial, &mut exponents);
            target.pack(&exponents, &mut packed);
        }
        packed
    }

    /// The top bit of every field of a word, in the full form.
    #[inline]
    pub(crate) fn guards(self) -> u64 {
        debug_assert!(!self.is_listed());
        (0..self.per_word).fold(0, |guards, i| guards | 1 << (i * self.bits + self.bits - 1))
    }

    /// The word and the shift of a variable, in the full form.
    #[inline]
    pub(crate) fn position(self, var: usize) -> (usize, u32) {
        let var = var as u32;
        ((var / self.per_word) as usize, (self.per_word - 1 - var % self.per_word) * self.bits)
    }

    #[inline]
    pub(crate) fn locate(self, var: usize) -> Locator {
        if self.is_listed() {
            return Locator { word: 0, shift: 0, mask: LISTED_MAX, rank: (self.vars() - var) as u64 };
        }
        let (word, shift) = self.position(var);
        Locator { word, shift, mask: self.max(), rank: 0 }
    }

    /// Appends the monomial with these factors, which come in any order and repeat no variable.
    #[inline]
    pub(crate) fn pack_factors(self, factors: &[Factor], packed: &mut Vec<u64>) {
        if self.is_listed() {
            return self.pack_listed(&mut factors.iter().copied(), packed);
        }
        let start = packed.len();
        packed.resize(start + self.words(), 0);
        for &(var, exponent) in factors {
            let (word, shift) = self.position(var);
            packed[start + word] |= exponent << shift;
        }
    }

    fn pack_listed(self, factors: &mut dyn Iterator<Item = Factor>, packed: &mut Vec<u64>) {
        let start = packed.len();
        for (var, exponent) in factors.filter(|&(_, exponent)| exponent > 0) {
            packed.push(((self.vars() - var) as u64) << LISTED_BITS | exponent);
        }
        let list = &mut packed[start..];
        debug_assert!(list.len() <= self.words());
        if !list.is_sorted_by(|a, b| a > b) {
            list.sort_unstable();
            list.reverse();
        }
        packed.resize(start + self.words(), 0);
    }

    #[inline]
    pub(crate) fn pack(self, exponents: &[u64], packed: &mut Vec<u64>) {
        if self.is_listed() {
            return self.pack_listed(&mut exponents.iter().copied().enumerate(), packed);
        }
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
        if self.is_listed() {
            return self.unpack_listed(packed, exponents);
        }
        let (mut word, mut shift) = (0, self.per_word * self.bits);
        for exponent in exponents {
            if shift == 0 {
                (word, shift) = (word + 1, self.per_word * self.bits);
            }
            shift -= self.bits;
            *exponent = packed[word] >> shift & self.max();
        }
    }

    /// As in the full form, a short `exponents` gets those of the first variables.
    fn unpack_listed(self, packed: &[u64], exponents: &mut [u64]) {
        exponents.fill(0);
        self.for_each_factor(&packed[..self.words()], |var, exponent| {
            if let Some(place) = exponents.get_mut(var) {
                *place = exponent;
            }
        });
    }

    /// Replaces the contents of `factors` by those of a monomial, in order.
    pub(crate) fn list_factors(self, packed: &[u64], factors: &mut Vec<Factor>) {
        factors.clear();
        self.for_each_factor(packed, |var, exponent| factors.push((var, exponent)));
    }

    /// Visits the factors of one monomial after another.
    pub(crate) fn for_each_factor_of_all(self, monomials: &[u64], visit: &mut dyn FnMut(usize, u64)) {
        monomials.chunks_exact(self.words()).for_each(|monomial| self.for_each_factor(monomial, &mut *visit));
    }

    /// Calls `visit(variable, exponent)` for the variables that occur, in order. Words of zeros cost one comparison.
    #[inline]
    pub(crate) fn for_each_factor(self, packed: &[u64], mut visit: impl FnMut(usize, u64)) {
        for (i, &word) in packed.iter().enumerate().filter(|(_, word)| **word != 0) {
            if self.is_listed() {
                visit(self.vars() - (word >> LISTED_BITS) as usize, word & LISTED_MAX);
            }
            for field in 0..self.per_word {
                if let exponent @ 1.. = word >> ((self.per_word - 1 - field) * self.bits) & self.max() {
                    visit(i * self.per_word as usize + field as usize, exponent);
                }
            }
        }
    }

    /// The least and the greatest exponent of each variable among packed monomials; zeros if there are none.
    pub(crate) fn extremes(self, monomials: &[u64]) -> [Vec<u64>; 2] {
        if self.is_listed() {
            return self.listed_extremes(monomials);
        }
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

    fn listed_extremes(self, monomials: &[u64]) -> [Vec<u64>; 2] {
        let mut high = vec![0; self.vars()];
        self.for_each_factor(monomials, |var, exponent| high[var] = exponent.max(high[var]));
        // A variable that divides every monomial divides the last.
        let mut low = vec![0; self.vars()];
        let last = &monomials[monomials.len().saturating_sub(self.words())..];
        self.for_each_factor(last, |var, _| {
            let locator = self.locate(var);
            let mut exponents = monomials.chunks_exact(self.words()).map(|monomial| locator.exponent(monomial));
            low[var] = exponents.try_fold(u64::MAX, |least, e| (e > 0).then(|| least.min(e))).unwrap_or(0);
        });
        [low, high]
    }

    /// As [`extremes`](Self::extremes), on several threads where that pays.
    pub(crate) fn shared_extremes(self, monomials: &[u64], cx: &Context) -> Result<[Vec<u64>; 2]> {
        let (work, mut corners) = (3.0 * monomials.len() as f64, Vec::new());
        if self.is_listed() || cx.threads_for(work) == 1 {
            return Ok(self.extremes(monomials));
        }
        let parts = cx.map(work, monomials.chunks(self.words() << 15), |part| Ok(self.extremes(part)))?;
        parts.iter().flatten().for_each(|corner| self.pack(corner, &mut corners));
        Ok(self.extremes(&corners))
    }
}
