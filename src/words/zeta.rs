//! The constant terms of multiple harmonic sums, as polynomials in Euler's constant and convergent zeta values.
//!
//! The constant term of a product of sums is the product of theirs. So it is enough to write a word in the Lyndon basis
//! of the stuffle algebra: y1 is the only Lyndon word that diverges, and its sum has the constant term γ.

use super::combination::{Combination, Letter};
use super::double_shuffle::{Y1, ZetaTable, simplest_first, zeta_name};
use super::lyndon;
use super::product::{WordProduct, total_weight};
use crate::control::{Context, Result};
use crate::poly::{Coefficients, Order, Poly, Ring};
use rustc_hash::FxHashMap;

/// Other systems take `gamma` for a function.
const EULER: &str = "euler";

fn ring_of(names: impl Iterator<Item = String>) -> Result<Ring> {
    Ring::new(Coefficients::Rationals, &names.collect::<Vec<_>>(), Order::Lex)
}

/// The constants of some sums, in a ring whose first variable is the `logarithm`, if there is one.
pub(super) fn constants(
    sums: Vec<Combination>,
    logarithm: Option<&str>,
    reduce: bool,
    cx: &Context,
) -> Result<(Ring, Vec<Poly>)> {
    let rewritten = sums.into_iter().map(|sum| lyndon::rewrite(sum, WordProduct::Stuffle, cx));
    let rewritten = rewritten.collect::<Result<Vec<_>>>()?;
    let mut words = lyndon::occurring(rewritten.iter().flatten());
    simplest_first(&mut words);
    let name = |word: &&[Letter]| if *word == [Y1] { EULER.into() } else { zeta_name(word) };
    let mut names: Vec<String> = logarithm.map(String::from).into_iter().chain(words.iter().map(name)).collect();
    let first_word = names.len() - words.len();
    let table = reduce.then(|| ZetaTable::new(words.last().map_or(0, |word| total_weight(word)), cx)).transpose()?;
    let generators = table.as_ref().map_or(&[][..], ZetaTable::generators);
    names.extend(generators.iter().filter(|name| !names.contains(name)).cloned().collect::<Vec<_>>());
    let ring = ring_of(names.iter().cloned())?;
    let variables: FxHashMap<&[Letter], usize> = words.iter().copied().zip(first_word..).collect();
    let values = rewritten.iter().map(|terms| lyndon::polynomial(&ring, terms, &|word| variables[word], cx));
    let values = values.collect::<Result<Vec<_>>>()?;
    let Some(table) = &table else { return Ok((ring, values)) };

    let convergent = words.iter().filter(|word| **word != [Y1]);
    let images = convergent.map(|word| Ok((variables[word], table.value(word).to_ring(&ring, cx)?)));
    let images = images.collect::<Result<Vec<_>>>()?;
    let kept = names.iter().filter(|name| Some(name.as_str()) == logarithm || *name == EULER);
    let reduced = ring_of(kept.chain(generators).cloned())?;
    let values = values.iter().map(|value| value.substitute(&images, cx)?.to_ring(&reduced, cx));
    let values = values.collect::<Result<_>>()?;
    Ok((reduced, values))
}
