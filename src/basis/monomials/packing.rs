//! How exponents lie in words, so that monomials are divided and compared a word at a time.

use crate::poly::sparse::Layout;

/// A way to hold several exponents in a word. Each word of a divisor is at most that of its multiple, as a number.
pub(in crate::basis) trait Packing {
    /// A word of lcm(a, b)/b.
    fn excess(&self, a: u64, b: u64) -> u64;
    /// Whether no exponent in `a` is greater than in `b`.
    fn word_divides(&self, a: u64, b: u64) -> bool;
    /// All bits of the variable, if the word holds just one, to the first power; otherwise zero.
    fn lone_variable(&self, word: u64) -> u64;
    /// A bit for each variable that occurs: in fields, its guard.
    fn occupied(&self, word: u64) -> u64;

    /// A word of lcm(a, b).
    #[inline(always)]
    fn lcm(&self, a: u64, b: u64) -> u64 {
        b.wrapping_add(self.excess(a, b))
    }

    #[inline]
    fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).all(|(&a, &b)| self.word_divides(a, b))
    }
}

/// One bit for each variable, for square-free monomials.
pub(in crate::basis) struct BitSets;

impl Packing for BitSets {
    #[inline(always)]
    fn excess(&self, a: u64, b: u64) -> u64 {
        a & !b
    }

    #[inline(always)]
    fn word_divides(&self, a: u64, b: u64) -> bool {
        a & !b == 0
    }

    #[inline]
    fn lone_variable(&self, word: u64) -> u64 {
        if word.is_power_of_two() { word } else { 0 }
    }

    #[inline]
    fn occupied(&self, word: u64) -> u64 {
        word
    }
}

/// A field for each variable, as in a stored polynomial. The top bit of a field is its guard, and stays clear.
#[derive(Clone, Copy)]
pub(in crate::basis) struct Fields {
    pub layout: Layout,
    guards: u64,
    /// From a field's guard to its lowest bit.
    guard_shift: u32,
    /// The fields in a word, and 2^16 over the bits of one, rounded up.
    per_word: usize,
    reciprocal: u32,
}

impl Packing for Fields {
    #[inline(always)]
    fn excess(&self, a: u64, b: u64) -> u64 {
        // A guard survives the subtraction just where a >= b, and is then spread over its field as a mask.
        let difference = (a | self.guards) - b;
        let kept = difference & self.guards;
        difference & (kept - (kept >> self.guard_shift))
    }

    #[inline(always)]
    fn word_divides(&self, a: u64, b: u64) -> bool {
        ((b | self.guards) - a) & self.guards == self.guards
    }

    #[inline]
    fn lone_variable(&self, word: u64) -> u64 {
        let lowest_bits = self.guards >> self.guard_shift;
        if word.is_power_of_two() && word & lowest_bits != 0 { (word << self.guard_shift) - word } else { 0 }
    }

    #[inline]
    fn occupied(&self, word: u64) -> u64 {
        !(self.guards - word) & self.guards
    }
}

impl Fields {
    /// For exponents up to `max` at least.
    pub fn new(vars: usize, max: u64) -> Fields {
        let layout = Layout::new(vars, max);
        let guards = layout.guards();
        let guard_shift = layout.max().count_ones();
        let reciprocal = (1u32 << 16).div_ceil(guard_shift + 1);
        Fields { layout, guards, guard_shift, per_word: guards.count_ones() as usize, reciprocal }
    }

    #[inline]
    pub fn vars(&self) -> usize {
        self.layout.vars()
    }

    /// In one monomial.
    #[inline]
    pub fn words(&self) -> usize {
        self.layout.words()
    }

    /// One of several monomials that follow each other.
    #[inline]
    pub fn nth<'a>(&self, monomials: &'a [u64], i: usize) -> &'a [u64] {
        &monomials[i * self.words()..][..self.words()]
    }

    /// Visits the variables that occur, with their exponents, at a cost that follows their number.
    #[inline(always)]
    pub fn for_each_power(&self, m: &[u64], mut visit: impl FnMut(usize, u64)) {
        let max = self.layout.max();
        for (last, &word) in (self.per_word - 1..).step_by(self.per_word).zip(m) {
            let mut guards = self.occupied(word);
            while guards != 0 {
                let shift = guards.trailing_zeros() - self.guard_shift;
                visit(last - ((shift * self.reciprocal) >> 16) as usize, word >> shift & max);
                guards &= guards - 1;
            }
        }
    }

    /// Whether a sum of two monomials has outgrown its fields.
    #[inline]
    pub fn overflows(&self, m: &[u64]) -> bool {
        m.iter().any(|word| word & self.guards != 0)
    }

    pub fn unpack(&self, m: &[u64]) -> Vec<u64> {
        let mut exponents = vec![0; self.vars()];
        self.layout.unpack(m, &mut exponents);
        exponents
    }

    pub fn pack_all<'a>(&self, monomials: impl Iterator<Item = &'a [u64]>) -> Vec<u64> {
        let mut packed = Vec::new();
        monomials.for_each(|exponents| self.layout.pack(exponents, &mut packed));
        packed
    }

    /// The same monomials in wider fields.
    pub fn repack(&self, monomials: &[u64], wider: &Fields) -> Vec<u64> {
        let mut packed = Vec::new();
        monomials.chunks(self.words()).for_each(|m| wider.layout.pack(&self.unpack(m), &mut packed));
        packed
    }
}
