//! Monomial ideals, as lists of sparse monomials.

use crate::control::{Context, Result};
use rustc_hash::FxHashMap;

/// The variables of a monomial, ascending, with their positive exponents.
pub(in crate::basis) type Powers = Vec<(usize, u64)>;

/// An estimate for a monomial without its powers.
const MONOMIAL_BYTES: usize = 40;

pub(in crate::basis) fn powers(exponents: impl Iterator<Item = u64>) -> Powers {
    exponents.enumerate().filter(|&(_, exponent)| exponent > 0).collect()
}

pub(in crate::basis) fn exponents(powers: &Powers, vars: usize) -> Vec<u64> {
    let mut exponents = vec![0; vars];
    powers.iter().for_each(|&(var, exponent)| exponents[var] = exponent);
    exponents
}

pub(in crate::basis) fn exponent(monomial: &Powers, var: usize) -> u64 {
    monomial.binary_search_by_key(&var, |power| power.0).map_or(0, |place| monomial[place].1)
}

pub(in crate::basis) fn degree(monomial: &Powers) -> u128 {
    monomial.iter().map(|power| u128::from(power.1)).sum()
}

pub(in crate::basis) fn bytes(ideal: &[Powers]) -> usize {
    ideal.iter().map(|monomial| MONOMIAL_BYTES + size_of_val(&monomial[..])).sum()
}

pub(in crate::basis) fn divides(a: &Powers, b: &Powers) -> bool {
    a.len() <= b.len() && a.iter().all(|&(var, e)| e <= exponent(b, var))
}

/// A word for each monomial, whose bits are among those of its multiples. Few variables get several bits each.
fn signatures(monomials: &[Powers]) -> Vec<u64> {
    let (vars, top) = monomials.iter().flatten().fold((1, 1), |(vars, top), &(var, e)| (vars.max(var + 1), top.max(e)));
    let width = (64 / vars).max(1);
    let stride = top.div_ceil(2 * width as u64);
    let bits = |&(var, e): &(usize, u64)| u64::MAX >> (64 - e.div_ceil(stride).min(width as u64)) << (var * width % 64);
    monomials.iter().map(|monomial| monomial.iter().map(bits).fold(0, |all, bits| all | bits)).collect()
}

/// The places of the minimal generators among some monomials; the first of those that are equal.
pub(in crate::basis) fn minimal_places(monomials: &[Powers], cx: &Context) -> Result<Vec<usize>> {
    // A proper divisor has a lower degree, so it is met before its multiples.
    let mut places: Vec<(u128, usize)> = monomials.iter().map(degree).zip(0..).collect();
    places.sort_unstable();
    let mut kept = Vec::<(u64, usize)>::new();
    let signatures = signatures(monomials);
    let mut pace = cx.pace();
    for (_, i) in places {
        pace.step(1 + kept.len())?;
        if !kept.iter().any(|&(other, j)| other & !signatures[i] == 0 && divides(&monomials[j], &monomials[i])) {
            kept.push((signatures[i], i));
        }
    }
    Ok(kept.into_iter().map(|(_, i)| i).collect())
}

pub(in crate::basis) fn minimalize(mut monomials: Vec<Powers>, cx: &Context) -> Result<Vec<Powers>> {
    Ok(minimal_places(&monomials, cx)?.into_iter().map(|i| std::mem::take(&mut monomials[i])).collect())
}

/// The representative of a class, in a forest of disjoint sets.
pub(in crate::basis) fn root(parents: &mut [usize], mut i: usize) -> usize {
    while parents[i] != i {
        // Each step shortens the path for the next search.
        let parent = parents[i];
        parents[i] = parents[parent];
        i = parent;
    }
    i
}

/// The generators in groups that share no variable.
pub(in crate::basis) fn independent_parts(ideal: Vec<Powers>) -> Vec<Vec<Powers>> {
    let mut parents: Vec<usize> = (0..ideal.len()).collect();
    let mut owners = FxHashMap::default();
    for (i, monomial) in ideal.iter().enumerate() {
        for &(var, _) in monomial {
            let owner = root(&mut parents, *owners.entry(var).or_insert(i));
            let own = root(&mut parents, i);
            parents[own] = owner;
        }
    }
    let mut parts = vec![Vec::new(); ideal.len()];
    ideal.into_iter().enumerate().for_each(|(i, monomial)| parts[root(&mut parents, i)].push(monomial));
    parts.retain(|part| !part.is_empty());
    parts
}
