//! The shuffle and the stuffle product.
//!
//! Both satisfy ua·vb = (u·vb)a + (ua·v)b, and the stuffle adds (u·v)c, where the weight of c is that of a and b
//! together. The products of all pairs of prefixes fill a table, row by row. Equal words merge in each entry, so the
//! cost follows the distinct words, and not the number of interleavings.

use super::combination::{Combination, Letter, term_bytes};
use crate::control::{Context, Result};

/// A commutative product of words, with the order of the letters that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordProduct {
    /// The sum of all interleavings, which multiplies iterated integrals. Letters ascend by name, with x2 before x10.
    Shuffle,
    /// Interleavings in which two letters may also merge, which multiplies nested sums. The letters are y1 > y2 > ..,
    /// and their weights add up. Any one stem may stand for y.
    Stuffle,
}

/// The weight of a word stays below this, so that that of a product still fits a letter.
pub(super) const MAX_WEIGHT: u64 = 1 << 31;

/// The letter of a weight in the stuffle algebra, where heavier letters are smaller.
pub(super) const fn letter_of(weight: u32) -> Letter {
    Letter::MAX - weight
}

pub(super) const fn weight_of(letter: Letter) -> u32 {
    Letter::MAX - letter
}

pub(super) fn total_weight(letters: &[Letter]) -> u64 {
    letters.iter().map(|&letter| u64::from(weight_of(letter))).sum()
}

impl WordProduct {
    pub(super) fn of_words(self, u: &[Letter], v: &[Letter], cx: &Context) -> Result<Combination> {
        let (u, v) = if u.len() < v.len() { (v, u) } else { (u, v) };
        if v.is_empty() {
            return Ok(Combination::word(u));
        }
        let mut memory = cx.charge(size_of::<Letter>() as f64 * (v.len() as f64).powi(2))?;
        let mut pace = cx.pace();
        let mut above: Vec<Combination> = (0..=v.len()).map(|j| Combination::word(&v[..j])).collect();
        for (i, &a) in u.iter().enumerate() {
            memory.set(above.iter().map(Combination::bytes).sum())?;
            let mut row = vec![Combination::word(&u[..=i])];
            for (j, &b) in v.iter().enumerate() {
                let merged =
                    (self == WordProduct::Stuffle).then(|| (&above[j], letter_of(weight_of(a) + weight_of(b))));
                let mut entry = Combination::zero();
                for (prefixes, last) in [(&above[j + 1], a), (&row[j], b)].into_iter().chain(merged) {
                    memory.grow(prefixes.bytes())?;
                    for (word, count) in &prefixes.terms {
                        pace.step(term_bytes(word.0.len(), count))?;
                        entry.add_term([&word.0[..], &[last]].concat(), count.clone());
                    }
                }
                row.push(entry);
            }
            above = row;
        }
        Ok(above.swap_remove(v.len()))
    }

    pub(super) fn of(self, left: &Combination, right: &Combination, cx: &Context) -> Result<Combination> {
        let memory = cx.charge(0.0)?;
        let mut pace = cx.pace();
        let mut product = Combination::zero();
        product.denominator = &left.denominator * &right.denominator;
        for (u, a) in &left.terms {
            for (v, b) in &right.terms {
                let factor = a * b;
                let mut added = 0;
                for (word, count) in self.of_words(&u.0, &v.0, cx)?.terms {
                    pace.step(term_bytes(word.0.len(), &factor))?;
                    added += product.add_term(word.0, &count * &factor);
                }
                memory.grow(added)?;
            }
        }
        Ok(product)
    }
}
