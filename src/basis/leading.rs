//! Monomial ideals, as lists of sparse monomials.

use crate::control::{Context, Result};
use rustc_hash::FxHashMap;

/// Splits within splits, each of which takes two frames of the stack.
pub(super) const MAX_DEPTH: usize = 500;

/// The variables of a monomial, ascending, with their positive exponents.
pub(super) type Powers = Vec<(usize, u64)>;

pub(super) fn powers(exponents: impl Iterator<Item = u64>) -> Powers {
    exponents.enumerate().filter(|&(_, exponent)| exponent > 0).collect()
}

pub(super) fn exponent(monomial: &Powers, var: usize) -> u64 {
    monomial.binary_search_by_key(&var, |power| power.0).map_or(0, |place| monomial[place].1)
}

pub(super) fn degree(monomial: &Powers) -> u128 {
    monomial.iter().map(|power| u128::from(power.1)).sum()
}

pub(super) fn bytes(ideal: &[Powers]) -> usize {
    ideal.iter().map(|monomial| 40 + 16 * monomial.len()).sum()
}

/// The places of the minimal generators among some monomials; the first of those that are equal.
pub(super) fn minimal_places(monomials: &[Powers], cx: &Context) -> Result<Vec<usize>> {
    let mut places: Vec<(u128, usize)> = monomials.iter().map(degree).zip(0..).collect();
    places.sort_unstable();
    let (mut kept, mut pace) = (Vec::<(u64, usize)>::new(), cx.pace());
    for (_, i) in places {
        pace.step(1 + kept.len())?;
        let support = monomials[i].iter().fold(0, |support, power| support | 1 << (power.0 % 64));
        let divides = |j: usize| monomials[j].iter().all(|&(var, e)| e <= exponent(&monomials[i], var));
        if !kept.iter().any(|&(other, j)| other & !support == 0 && divides(j)) {
            kept.push((support, i));
        }
    }
    Ok(kept.into_iter().map(|(_, i)| i).collect())
}

pub(super) fn minimalize(mut monomials: Vec<Powers>, cx: &Context) -> Result<Vec<Powers>> {
    Ok(minimal_places(&monomials, cx)?.into_iter().map(|i| std::mem::take(&mut monomials[i])).collect())
}

/// The generators in groups that share no variable.
pub(super) fn independent_parts(ideal: Vec<Powers>) -> Vec<Vec<Powers>> {
    fn root(parents: &mut [usize], mut i: usize) -> usize {
        while parents[i] != i {
            (parents[i], i) = (parents[parents[i]], parents[i]);
        }
        i
    }
    let (mut parents, mut owners): (Vec<usize>, _) = ((0..ideal.len()).collect(), FxHashMap::default());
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
