//! Lyndon words, which are smaller than all their proper suffixes, and the bases that they give.
//!
//! Every word is one descending concatenation of Lyndon words. The shuffle or the stuffle product of those factors is a
//! multiple of the word plus smaller words (Radford, Hoffman). So subtracting such products from the top writes any
//! polynomial in the Lyndon words, at the cost of one product for each term of the result.

use super::combination::{Combination, Letter, Word, term_bytes};
use super::product::WordProduct;
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::poly::{Poly, Ring, Term};
use crate::sort;

/// Duval's factorisation, in linear time.
pub(super) fn factors(word: &[Letter]) -> Vec<&[Letter]> {
    let mut found = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        // The first `end` letters are a power of a Lyndon word of the length `period`, and a prefix of it.
        let mut period = 1;
        let mut end = 1;
        while end < rest.len() && rest[end] >= rest[end - period] {
            if rest[end] > rest[end - period] {
                period = end + 1;
            }
            end += 1;
        }
        let (power, tail) = rest.split_at(end - end % period);
        found.extend(power.chunks(period));
        rest = tail;
    }
    found
}

/// The Lyndon words up to a weight, as in a dictionary. The alphabet lists ascending letters with their positive
/// weights.
///
/// It visits the prefixes of powers of Lyndon words depth first, as Fredricksen, Kessler and Maiorana do.
pub(super) fn words_up_to(alphabet: &[(Letter, u64)], limit: u64, cx: &Context) -> Result<Vec<Vec<Letter>>> {
    /// A letter of the present prefix, with the period and the weight of the prefix that it ends.
    struct Step {
        place: usize,
        period: usize,
        weight: u64,
    }
    // The powers of a single letter lead to no further Lyndon word.
    let limit = if let [(_, weight)] = alphabet { limit.min(*weight) } else { limit };
    // Two letters that each fit k times give 2^k words of the length k, of which about one in k is a Lyndon word.
    if let Some(weight) = sort::places_by_word(alphabet.iter().map(|letter| letter.1)).get(1).map(|&i| alphabet[i].1) {
        cx.afford(((limit / weight).min(u64::BITS.into()) as f64).exp2())?;
    }
    let memory = cx.charge(0.0)?;
    let mut pace = cx.pace();
    let mut found = Vec::new();
    let mut path: Vec<Step> = Vec::new();
    let mut first_untried = 0;
    loop {
        pace.step(1 + alphabet.len())?;
        let (period, weight) = path.last().map_or((0, 0), |step| (step.period, step.weight));
        let repeated = path.get(path.len() - period).map(|step| step.place);
        let mut places = first_untried.max(repeated.unwrap_or(0))..alphabet.len();
        let Some(place) = places.find(|&place| alphabet[place].1 <= limit - weight) else {
            let Some(last) = path.pop() else { return Ok(found) };
            first_untried = last.place + 1;
            continue;
        };
        let is_lyndon = Some(place) != repeated;
        if path.len() == path.capacity() {
            memory.grow(path.len() * size_of::<Step>())?;
        }
        path.push(Step {
            place,
            period: if is_lyndon { path.len() + 1 } else { period },
            weight: weight + alphabet[place].1,
        });
        first_untried = 0;
        if is_lyndon {
            pace.step(path.len())?;
            memory.grow(term_bytes(path.len(), &Int::ONE))?;
            found.push(path.iter().map(|step| alphabet[step.place].0).collect());
        }
    }
}

/// A rational multiple of the product of the Lyndon factors of a word.
pub(super) struct LyndonTerm {
    word: Word,
    numerator: Int,
    denominator: Int,
}

pub(super) fn rewrite(mut rest: Combination, product: WordProduct, cx: &Context) -> Result<Vec<LyndonTerm>> {
    let memory = cx.charge(rest.bytes() as f64)?;
    let mut found = Vec::new();
    while let Some((word, coefficient)) = rest.terms.last_key_value().map(|(word, c)| (word.clone(), c.clone())) {
        cx.check()?;
        let mut expanded = Combination::word(&[]);
        for factor in factors(&word.0) {
            expanded = product.of(&expanded, &Combination::word(factor), cx)?;
        }
        let Some((_, multiplicity)) = expanded.terms.last_key_value().filter(|(top, _)| **top == word) else {
            fail!(Internal, "a word does not lead the product of its Lyndon factors")
        };
        let common = coefficient.gcd(multiplicity);
        let numerator = coefficient.div_exact(&common);
        rest.expand_by(&multiplicity.div_exact(&common), cx)?;
        let mut pace = cx.pace();
        let mut added = 0;
        for (lower, count) in expanded.terms {
            pace.step(term_bytes(lower.0.len(), &numerator))?;
            added += rest.add_term(lower.0, -&(&count * &numerator));
        }
        memory.grow(added)?;
        found.push(LyndonTerm { word, numerator, denominator: rest.denominator.clone() });
    }
    Ok(found)
}

/// The Lyndon words that some terms hold, as in a dictionary.
pub(super) fn occurring<'a>(terms: impl Iterator<Item = &'a LyndonTerm>) -> Vec<&'a [Letter]> {
    sort::distinct(terms.flat_map(|term| factors(&term.word.0)).collect())
}

/// The terms as a polynomial over Q, where `variable` finds that of each Lyndon word.
pub(super) fn polynomial(
    ring: &Ring,
    terms: &[LyndonTerm],
    variable: &dyn Fn(&[Letter]) -> usize,
    cx: &Context,
) -> Result<Poly> {
    let _memory = cx.charge(size_of::<u64>() as f64 * terms.len() as f64 * ring.vars() as f64)?;
    let mut converted = Vec::with_capacity(terms.len());
    for term in terms {
        cx.check()?;
        let mut exponents = vec![0; ring.vars()];
        factors(&term.word.0).into_iter().for_each(|factor| exponents[variable(factor)] += 1);
        converted.push(Term {
            exponents,
            numerator: (&term.numerator).into(),
            denominator: (&term.denominator).into(),
        });
    }
    Poly::from_terms(ring, &converted, cx)
}
