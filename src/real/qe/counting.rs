//! Whether an equation has a real root with given signs of other polynomials, by Sturm–Habicht sequences.
//!
//! The Tarski query of q, the sum of its signs at the roots of p, is the Cauchy index of p'q/p. The signs of the
//! principal signed subresultant coefficients give it. Queries of the products of powers up to 2 of the other
//! polynomials combine to the number of roots that meet the conditions. The result lists the signs of those
//! coefficients that make the number positive, so it is exponential in their number, and serves few conditions.

use crate::control::{Context, Result};
use crate::real::algebra::{Polynomial, signed_remainder, subresultants};
use crate::real::formula::{Formula, Signs, Store};
use std::cmp::Ordering;

/// The most coefficients with unknown signs whose cases are listed.
const MOST_UNKNOWN_SIGNS: usize = 9;

/// The principal coefficients of one query from the highest index down, and its weight in twice the count.
struct Query {
    coefficients: Vec<Polynomial>,
    weight: i64,
}

/// Permanences minus variations, in the general form of Basu, Pollack and Roy. The first sign is not zero.
fn cauchy_index(signs: &[Ordering]) -> i64 {
    let nonzero: Vec<(usize, i64)> = signs.iter().map(|&sign| sign as i64).enumerate().filter(|s| s.1 != 0).collect();
    let term = |pair: &[(usize, i64)]| match (pair[1].0 - pair[0].0) % 4 {
        1 => pair[0].1 * pair[1].1,
        3 => -pair[0].1 * pair[1].1,
        _ => 0,
    };
    nonzero.windows(2).map(term).sum()
}

/// The principal coefficients for the Tarski query of `other`.
fn coefficients(equation: &Polynomial, other: &Polynomial, var: usize, cx: &Context) -> Result<Vec<Polynomial>> {
    let degree = equation.degree(var);
    let initial = equation.initial(var);
    let rest = signed_remainder(&equation.derivative(var).mul(other, cx)?, equation, var, cx)?;
    let lower = rest.degree(var);
    let chain = if lower > 0 { subresultants(equation, &rest, var, cx)? } else { Vec::new() };
    let mut found = vec![initial.clone()];
    for index in (0..degree).rev() {
        // With `rest` taken to have the degree below the equation's, each missing degree adds a row of the equation.
        let coefficient = match index.cmp(&lower) {
            Ordering::Greater => rest.zero_like(),
            Ordering::Equal => rest.initial(var).pow(degree - lower, cx)?,
            Ordering::Less => chain[index as usize].coefficient(var, index),
        };
        let coefficient = if (degree - 1 - lower) % 2 == 1 { coefficient.mul(&initial, cx)? } else { coefficient };
        let gap = degree - index;
        found.push(if (gap * (gap - 1) / 2) % 2 == 1 { coefficient.neg() } else { coefficient });
    }
    Ok(found)
}

/// A formula for the existence of such a root, where the initial of the equation does not vanish. `None` if there are
/// too many cases.
pub(super) fn has_root(
    store: &mut Store,
    equation: &Polynomial,
    conditions: &[(Polynomial, Signs)],
    var: usize,
    cx: &Context,
) -> Result<Option<Formula>> {
    // Twice the indicator of a set of signs s is a combination of 1, s and s².
    let mut products = vec![(equation.one_like(), 1)];
    for (poly, signs) in conditions {
        let [below, zero, above] =
            [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE].map(|sign| i64::from(signs.meets(sign)));
        let weights = [2 * zero, above - below, above + below - 2 * zero];
        let mut longer = Vec::new();
        for (exponent, own) in (0..).zip(weights).filter(|&(_, own)| own != 0) {
            for (product, weight) in &products {
                longer.push((product.mul(&poly.pow(exponent, cx)?, cx)?, weight * own));
            }
        }
        products = longer;
    }
    if equation.degree(var).saturating_mul(products.len() as u64) > 2 * MOST_UNKNOWN_SIGNS as u64 {
        return Ok(None);
    }
    let mut queries = Vec::new();
    for (product, weight) in products {
        queries.push(Query { coefficients: coefficients(equation, &product, var, cx)?, weight });
    }
    let mut unknown: Vec<Polynomial> = Vec::new();
    for coefficient in queries.iter().flat_map(|query| &query.coefficients).filter(|poly| !poly.is_constant()) {
        let normal = coefficient.clone().normalized();
        if !unknown.contains(&normal) {
            unknown.push(normal);
        }
    }
    if unknown.len() > MOST_UNKNOWN_SIGNS {
        return Ok(None);
    }
    let place = |poly: &Polynomial| unknown.iter().position(|other| *other == poly.clone().normalized());
    let places: Vec<Vec<_>> = queries.iter().map(|query| query.coefficients.iter().map(place).collect()).collect();
    let is_positive = |signs: &[Ordering]| {
        let weighted = |(query, places): (&Query, &Vec<Option<usize>>)| {
            let sign = |(poly, place): (&Polynomial, &Option<usize>)| {
                let own = poly.leading().cmp(&crate::arith::Int::ZERO);
                (own as i8 * place.map_or(1, |place| signs[place] as i8)).cmp(&0)
            };
            query.weight * cauchy_index(&query.coefficients.iter().zip(places).map(sign).collect::<Vec<_>>())
        };
        queries.iter().zip(&places).map(weighted).sum::<i64>() > 0
    };
    decision_tree(store, &unknown, &mut Vec::new(), &is_positive, cx).map(Some)
}

/// The formula for a property of the signs of polynomials, of which the first have been chosen.
fn decision_tree(
    store: &mut Store,
    polys: &[Polynomial],
    chosen: &mut Vec<Ordering>,
    holds: &dyn Fn(&[Ordering]) -> bool,
    cx: &Context,
) -> Result<Formula> {
    let Some(poly) = polys.get(chosen.len()) else { return Ok(Formula::constant(holds(chosen))) };
    store.check(cx)?;
    let mut branches: Vec<(Signs, Formula)> = Vec::new();
    for sign in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
        chosen.push(sign);
        let rest = decision_tree(store, polys, chosen, holds, cx)?;
        chosen.pop();
        match branches.iter_mut().find(|branch| branch.1 == rest) {
            Some(branch) => branch.0 = branch.0 | Signs::of(sign),
            None => branches.push((Signs::of(sign), rest)),
        }
    }
    let mut cases = Vec::new();
    for (signs, rest) in branches {
        let condition = store.condition(poly.clone(), signs, cx)?;
        cases.push(store.and([condition, rest]));
    }
    Ok(store.or(cases))
}
