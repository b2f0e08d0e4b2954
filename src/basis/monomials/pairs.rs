//! Gebauer and Möller's criteria, which tell from leading monomials the pairs that a completion may leave out.
//!
//! A new element is paired with its [`partners`] alone. A pair that has waited is dropped when its turn comes, if an
//! element that came after both of its own [`splits`] it. The syzygies of the pairs that remain, and of the coprime
//! ones, generate all syzygies of the leading monomials. In a free module, each component is treated by itself.

use super::packing::Packing;
use crate::control::{Context, Result};
use crate::sort;

/// The candidates that a new element with the leading monomial `lead` must be paired with, in no useful order.
///
/// Each candidate is a label with a leading monomial. One is left out if its lcm with `lead` is a proper multiple of
/// that of another (criterion M), or equals that of an earlier one (criterion F). With `skip_coprime` so is one that
/// shares no variable with `lead` (Buchberger's product criterion); then no candidate may divide another.
pub(in crate::basis) fn partners<'a>(
    packing: &impl Packing,
    lead: &[u64],
    candidates: impl Iterator<Item = (usize, &'a [u64])>,
    skip_coprime: bool,
    cx: &Context,
) -> Result<Vec<usize>> {
    // The lcms divide each other just as their quotients by `lead` do, and those are sparser.
    let mut labels = Vec::new();
    let mut quotients = Vec::new();
    let mut quotient = vec![0; lead.len()];
    // Most quotients are multiples of the few that are variables, so they are dropped in passing.
    let mut lone_variables = vec![0; lead.len()];
    let mut are_lone = Vec::new();
    for (label, candidate) in candidates {
        let mut ruled_out = 0;
        let mut shared = 0;
        for ((word, lone), (&a, &b)) in quotient.iter_mut().zip(&lone_variables).zip(candidate.iter().zip(lead)) {
            *word = packing.excess(a, b);
            ruled_out |= *word & lone;
            shared |= *word ^ a;
        }
        // A coprime candidate is its own quotient and divides no other candidate, so it could rule out none.
        if ruled_out != 0 || (skip_coprime && shared == 0) {
            continue;
        }
        labels.push(label);
        quotients.extend_from_slice(&quotient);
        let place = first_occupied(&quotient);
        let is_alone = quotient[place + 1..].iter().all(|&word| word == 0);
        let variable = if is_alone { packing.lone_variable(quotient[place]) } else { 0 };
        lone_variables[place] |= variable;
        are_lone.push(variable != 0);
    }
    // A variable also rules out its multiples that came before it.
    let mut count = 0;
    for place in 0..labels.len() {
        let own = place * lead.len()..(place + 1) * lead.len();
        let quotient = &quotients[own.clone()];
        let is_multiple = quotient.iter().zip(&lone_variables).fold(0, |any, (word, lone)| any | word & lone) != 0;
        if !is_multiple || are_lone[place] {
            quotients.copy_within(own, count * lead.len());
            labels[count] = labels[place];
            count += 1;
        }
    }
    quotients.truncate(count * lead.len());
    let mut kept = minimal_places(packing, &quotients, lead.len(), cx)?;
    kept.iter_mut().for_each(|place| *place = labels[*place]);
    Ok(kept)
}

/// The place of the first word that is not zero; 0 if all are.
#[inline]
fn first_occupied(monomial: &[u64]) -> usize {
    monomial.iter().position(|&word| word != 0).unwrap_or(0)
}

/// The places of the minimal ones among monomials of so many words; the first of those that are equal.
fn minimal_places(packing: &impl Packing, monomials: &[u64], words: usize, cx: &Context) -> Result<Vec<usize>> {
    let monomial = |place: usize| &monomials[place * words..][..words];
    // A divisor is lexicographically smaller than its multiples, so in that order it is met before them.
    let ascending = match words {
        1 => sort::places_by_word(monomials.iter().copied()),
        _ => sort::places_by(monomials.len() / words, &mut |a, b| monomial(a).cmp(monomial(b))),
    };
    // With each place goes a summary of its variables, which mostly decides alone.
    let mut minimal = Vec::new();
    let mut summaries: Vec<u64> = Vec::new();
    let mut pace = cx.pace();
    for place in ascending {
        pace.step(words + minimal.len())?;
        let own = monomial(place);
        let summary = (0..).zip(own).fold(0, |all, (i, &word)| all | packing.occupied(word).rotate_left(i));
        let divides = |(other, &place): (&u64, &usize)| other & !summary == 0 && packing.divides(monomial(place), own);
        // In this order, the latest have the most in common with it.
        if !summaries.iter().zip(&minimal).rev().any(divides) {
            minimal.push(place);
            summaries.push(summary);
        }
    }
    Ok(minimal)
}

/// Whether `third` splits a pair of monomials with this lcm into two pairs with smaller lcms (criterion B).
#[inline]
pub(in crate::basis) fn splits(packing: &impl Packing, third: &[u64], pair: [&[u64]; 2], lcm: &[u64]) -> bool {
    let falls_short = |end: &[u64]| end.iter().zip(third).zip(lcm).any(|((&a, &b), &word)| packing.lcm(a, b) != word);
    packing.divides(third, lcm) && falls_short(pair[0]) && falls_short(pair[1])
}
