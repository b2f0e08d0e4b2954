//! Exact signs at a point, and gcds of polynomials above it.

use super::refine::enclose;
use super::{Coordinate, specialize};
use crate::arith::{Int, Rational};
use crate::control::{Context, Result};
use crate::real::algebra::{
    Polynomial, constant, degrees, main_variable, primitive, pseudo_divide, subresultants, substitute,
};
use std::cmp::Ordering;
use std::sync::Arc;

/// The precision of the first enclosure, whose products fit two words.
const FIRST_BITS: i64 = 24;
/// A value that this precision cannot tell from zero is worth the gcd that decides it.
const SUSPECT_BITS: i64 = 96;

/// The sign of a polynomial in the variables of the point.
pub(crate) fn sign(point: &mut [Coordinate], poly: &Polynomial, cx: &Context) -> Result<Ordering> {
    let poly = specialize(point, poly, cx)?;
    if poly.is_constant() {
        return Ok(poly.leading().cmp(&Int::ZERO));
    }
    if let Some(sign) = enclose(point, &poly, FIRST_BITS, cx)?.sign() {
        return Ok(sign);
    }
    let reduced = reduce(point, poly.clone(), cx)?;
    if reduced.is_zero() {
        return Ok(Ordering::Equal);
    }
    let mut precision = SUSPECT_BITS;
    loop {
        if let Some(sign) = enclose(point, &poly, precision, cx)?.sign() {
            return Ok(sign);
        }
        if precision == SUSPECT_BITS && vanishes(point, &reduced, cx)? {
            return Ok(Ordering::Equal);
        }
        precision *= 2;
    }
}

/// The pseudo-remainder by the polynomials of the point: a multiple of the polynomial there, by a number that is not zero.
pub(super) fn reduce(point: &[Coordinate], mut poly: Polynomial, cx: &Context) -> Result<Polynomial> {
    for (var, coordinate) in point.iter().enumerate().rev() {
        if let Coordinate::Root(root) = coordinate
            && poly.degree(var) >= root.poly.degree(var)
        {
            poly = primitive(pseudo_divide(&poly, &root.poly, var, false, cx)?.remainder);
        }
    }
    Ok(poly)
}

/// Without the leading terms in the next variable whose coefficients vanish.
pub(super) fn trim(base: &mut [Coordinate], poly: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let var = base.len();
    let mut trimmed = poly.clone();
    while !trimmed.is_zero() && sign(base, &trimmed.initial(var), cx)?.is_eq() {
        let mut coefficients = trimmed.dense_coefficients(var, cx)?;
        coefficients.pop();
        trimmed = trimmed.assemble(var, coefficients);
    }
    Ok(trimmed)
}

/// A shorter polynomial with the same roots above the point. The initial does not vanish, so no factor of it does.
pub(super) fn tidy(base: &[Coordinate], poly: Polynomial, cx: &Context) -> Result<Polynomial> {
    let reduced = reduce(base, poly, cx)?;
    if reduced.initial(base.len()).is_constant() {
        return Ok(primitive(reduced));
    }
    reduced.div_exact(&reduced.content_in(base.len(), cx)?, cx)
}

/// The gcd above a point of two polynomials of positive degree whose initials do not vanish, unless they are coprime.
/// Subresultants then specialise, and the gcd is the first whose principal coefficient does not vanish.
pub(super) fn gcd_above(
    base: &mut [Coordinate],
    [larger, smaller]: [&Polynomial; 2],
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let var = base.len();
    for (subresultant, degree) in subresultants(larger, smaller, var, cx)?.into_iter().zip(0..) {
        if sign(base, &subresultant.coefficient(var, degree), cx)?.is_ne() {
            return (degree > 0).then(|| tidy(base, subresultant, cx)).transpose();
        }
    }
    tidy(base, smaller.clone(), cx).map(Some)
}

/// The sign above a point where the next variable is rational.
pub(super) fn sign_above(base: &mut [Coordinate], poly: &Polynomial, at: &Rational, cx: &Context) -> Result<Ordering> {
    let [num, den] = [&at.num, &at.den].map(|part| constant(poly.vars(), part.clone()));
    sign(base, &substitute(poly, base.len(), [&num, &den], cx)?, cx)
}

/// Whether a reduced polynomial, which is not zero, vanishes at the point.
fn vanishes(point: &mut [Coordinate], reduced: &Polynomial, cx: &Context) -> Result<bool> {
    let Some((var, _)) = main_variable(reduced) else { return Ok(false) };
    let (base, own) = point.split_at_mut(var);
    let Coordinate::Root(root) = &mut own[0] else { unreachable!("rational coordinates have been put in") };
    if root.is_minimal && degrees(reduced).len() == 1 {
        return Ok(false);
    }
    let trimmed = trim(base, reduced, cx)?;
    if trimmed.degree(var) == 0 {
        return Ok(trimmed.is_zero());
    }
    let Some(gcd) = gcd_above(base, [&root.poly, &trimmed], cx)? else { return Ok(false) };
    // A divisor of the defining polynomial has the root, which is simple, exactly if it changes its sign around it.
    let sign_below = sign_above(base, &gcd, &(&root.low).into(), cx)?;
    let has_root = sign_below != sign_above(base, &gcd, &(&root.high).into(), cx)?;
    if has_root {
        root.poly = Arc::new(gcd);
        root.is_minimal = false;
    }
    Ok(has_root)
}
