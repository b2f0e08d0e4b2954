//! The minimal polynomial of a coordinate, by resultants with the polynomials of the coordinates before it.

use super::Coordinate;
use super::exact::{gcd_above, reduce, sign, tidy, trim};
use crate::control::{Context, Result, fail};
use crate::real::algebra::{Polynomial, degrees, factors, pseudo_divide, resultant};

/// The irreducible polynomial over Z, in the last variable, that has the last coordinate as a root. That is not rational.
pub(crate) fn minimal_polynomial(point: &mut [Coordinate], cx: &Context) -> Result<Polynomial> {
    let last = point.len() - 1;
    let Coordinate::Root(root) = &point[last] else { unreachable!("a rational number needs no polynomial") };
    let mut poly = Polynomial::clone(&root.poly);
    if root.is_minimal {
        return Ok(poly);
    }
    loop {
        poly = vanishing_factor(point, &poly, cx)?;
        let occurring = degrees(&poly);
        let [.., (var, _), _] = occurring[..] else { return Ok(poly) };
        let defining = apart_from(&mut point[..=var], &poly.initial(last), cx)?;
        poly = resultant(&poly, &defining, var, cx)?;
    }
}

/// An irreducible factor that vanishes at the point. The initial does not vanish there.
fn vanishing_factor(point: &mut [Coordinate], poly: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let mut candidates = factors(poly, cx)?;
    candidates.retain(|(factor, _)| factor.degree(point.len() - 1) > 0);
    crate::sort::by_key(&mut candidates, |(factor, _)| std::cmp::Reverse(factor.len()));
    while let Some((factor, _)) = candidates.pop() {
        if candidates.is_empty() || sign(point, &factor, cx)?.is_eq() {
            return Ok(factor);
        }
    }
    fail!(Internal, "a coordinate has lost its polynomial")
}

/// The polynomial of the last coordinate without the roots at which `initial` vanishes: they would make a resultant vanish.
fn apart_from(point: &mut [Coordinate], initial: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let var = point.len() - 1;
    let reduced = reduce(point, initial.clone(), cx)?;
    let (base, own) = point.split_at_mut(var);
    let Coordinate::Root(root) = &own[0] else { unreachable!("rational coordinates have been put in") };
    let mut defining = Polynomial::clone(&root.poly);
    let trimmed = trim(base, &reduced, cx)?;
    while trimmed.degree(var) > 0 {
        let pair =
            if defining.degree(var) >= trimmed.degree(var) { [&defining, &trimmed] } else { [&trimmed, &defining] };
        let Some(common) = gcd_above(base, pair, cx)? else { break };
        defining = tidy(base, pseudo_divide(&defining, &common, var, true, cx)?.quotient, cx)?;
    }
    Ok(defining)
}
