//! Linear combinations of words over Q, as integer coefficients over one denominator.

use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::product::scalar_power;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Letters compare as these numbers do.
pub(crate) type Letter = u32;

/// What a term takes besides its letters and the limbs of its coefficient.
const TERM_BYTES: usize = 96;

/// Words compare by length, and then as in a dictionary. Their letters alone compare only as in a dictionary.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Word(pub Vec<Letter>);

impl Ord for Word {
    fn cmp(&self, other: &Word) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Word) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Combination {
    /// No coefficient is zero.
    pub(super) terms: BTreeMap<Word, Int>,
    /// Positive. It may share a factor with all coefficients until [`reduced`](Self::reduced).
    pub(super) denominator: Int,
}

pub(super) fn term_bytes(length: usize, coefficient: &Int) -> usize {
    TERM_BYTES + size_of::<Letter>() * length + coefficient.heap_bytes()
}

impl Combination {
    pub(crate) fn zero() -> Combination {
        Combination { terms: BTreeMap::new(), denominator: Int::ONE }
    }

    pub(crate) fn word(letters: &[Letter]) -> Combination {
        Combination { terms: BTreeMap::from([(Word(letters.to_vec()), Int::ONE)]), denominator: Int::ONE }
    }

    /// The denominator is positive.
    pub(crate) fn fraction(numerator: Int, denominator: Int) -> Combination {
        let mut number = Combination { terms: BTreeMap::new(), denominator };
        number.add_term(Vec::new(), numerator);
        number
    }

    /// The inverse, if it is a number other than zero.
    pub(crate) fn inverse(&self) -> Option<Combination> {
        let (_, numerator) = self.terms.last_key_value().filter(|(word, _)| word.0.is_empty())?;
        let signed = if numerator.is_negative() { -&self.denominator } else { self.denominator.clone() };
        Some(Combination::fraction(signed, numerator.abs()))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.terms.iter().map(|(word, coefficient)| term_bytes(word.0.len(), coefficient)).sum()
    }

    /// Adds to the numerator, and returns the memory of the term if it is new.
    pub(super) fn add_term(&mut self, letters: Vec<Letter>, coefficient: Int) -> usize {
        let bytes = term_bytes(letters.len(), &coefficient);
        match self.terms.entry(Word(letters)) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(place) => {
                place.insert(coefficient);
                return bytes;
            }
            Entry::Occupied(mut place) => {
                let sum = place.get() + &coefficient;
                _ = if sum.is_zero() { place.remove() } else { place.insert(sum) };
            }
        }
        0
    }

    /// Multiplies the numerator and the denominator by a positive number.
    pub(super) fn expand_by(&mut self, factor: &Int, cx: &Context) -> Result<()> {
        if factor.is_one() {
            return Ok(());
        }
        cx.afford(self.terms.len() as f64 * factor.bits() as f64 / 8.0)?;
        let mut pace = cx.pace();
        for coefficient in self.terms.values_mut().chain([&mut self.denominator]) {
            pace.step(coefficient.bits())?;
            *coefficient = &*coefficient * factor;
        }
        Ok(())
    }

    /// Adds a multiple of another.
    pub(crate) fn add_multiple(&mut self, multiple: &Int, other: &Combination, cx: &Context) -> Result<()> {
        self.expand_by(&other.denominator.div_exact(&self.denominator.gcd(&other.denominator)), cx)?;
        let factor = multiple * &self.denominator.div_exact(&other.denominator);
        cx.afford((other.bytes() + other.terms.len() * factor.heap_bytes()) as f64)?;
        let mut pace = cx.pace();
        for (word, coefficient) in &other.terms {
            pace.step(term_bytes(word.0.len(), coefficient))?;
            self.add_term(word.0.clone(), coefficient * &factor);
        }
        Ok(())
    }

    /// The product that puts words side by side.
    pub(crate) fn concatenate(&self, other: &Combination, cx: &Context) -> Result<Combination> {
        let bytes = self.bytes() as f64 * other.terms.len() as f64 + other.bytes() as f64 * self.terms.len() as f64;
        let _memory = cx.charge(bytes)?;
        let mut product = Combination { terms: BTreeMap::new(), denominator: &self.denominator * &other.denominator };
        let mut pace = cx.pace();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let coefficient = a * b;
                pace.step(term_bytes(left.0.len() + right.0.len(), &coefficient))?;
                product.add_term([&left.0[..], &right.0].concat(), coefficient);
            }
        }
        Ok(product)
    }

    /// The same, in place where both are one term, so that a long word is built in linear time.
    pub(crate) fn append(&mut self, other: &Combination, cx: &Context) -> Result<()> {
        if self.terms.len() == 1
            && other.terms.len() == 1
            && let Some((right, b)) = other.terms.first_key_value()
            && let Some((mut left, a)) = self.terms.pop_first()
        {
            cx.afford(term_bytes(left.0.len() + right.0.len(), &a) as f64 + b.heap_bytes() as f64)?;
            left.0.extend_from_slice(&right.0);
            self.terms.insert(left, &a * b);
            self.denominator = &self.denominator * &other.denominator;
        } else {
            *self = self.concatenate(other, cx)?;
        }
        Ok(())
    }

    /// A power for that product.
    pub(crate) fn pow(self, exponent: u64, cx: &Context) -> Result<Combination> {
        if exponent == 1 {
            return Ok(self);
        }
        // The powers of the last term and of the denominator are in the result, so absurd sizes show at once.
        if let Some((word, coefficient)) = self.terms.last_key_value() {
            cx.afford((size_of::<Letter>() * word.0.len()) as f64 * exponent as f64)?;
            scalar_power(&Integers, coefficient.max(&self.denominator).max(&-coefficient), exponent, cx)?;
        }
        // The n words of one length give n^exponent distinct words.
        let longest = self.terms.last_key_value().map_or(0, |(word, _)| word.0.len());
        let count = self.terms.keys().filter(|word| word.0.len() == longest).count();
        cx.afford(TERM_BYTES as f64 * (count as f64).powf(exponent as f64).min(u64::MAX as f64))?;
        let mut power = Combination::word(&[]);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.concatenate(&power, cx)?;
            if exponent >> bit & 1 == 1 {
                power = power.concatenate(&self, cx)?;
            }
        }
        Ok(power)
    }

    /// The image under a map of words.
    pub(super) fn mapped(&self, image: &dyn Fn(&[Letter]) -> Vec<Letter>, cx: &Context) -> Result<Combination> {
        let _memory = cx.charge(self.bytes() as f64)?;
        let mut result = Combination { terms: BTreeMap::new(), denominator: self.denominator.clone() };
        let mut pace = cx.pace();
        for (word, coefficient) in &self.terms {
            pace.step(result.add_term(image(&word.0), coefficient.clone()))?;
        }
        Ok(result)
    }

    /// In lowest terms.
    pub(super) fn reduced(mut self, cx: &Context) -> Result<Combination> {
        let mut common = self.denominator.clone();
        let mut pace = cx.pace();
        for coefficient in self.terms.values() {
            pace.step(common.bits())?;
            common = common.gcd(coefficient);
        }
        for coefficient in self.terms.values_mut().chain([&mut self.denominator]) {
            pace.step(coefficient.bits())?;
            *coefficient = coefficient.div_exact(&common);
        }
        Ok(self)
    }
}
