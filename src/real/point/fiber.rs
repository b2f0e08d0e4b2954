//! The real roots of a polynomial above a point.

use super::descartes::isolate;
use super::exact::{gcd_above, sign, tidy, trim};
use super::refine::enclose_coefficients;
use super::{Coordinate, Root, compare, specialize};
use crate::arith::{Int, Rational};
use crate::control::{Context, Result};
use crate::real::algebra::{Polynomial, degrees, factors, pseudo_divide};
use crate::roots::number::{Dyadic, scaled};
use crate::roots::real::{Isolated, RootLocation};
use std::sync::Arc;

/// The precision of the first try at isolating, and the last before multiple roots are looked for exactly.
const FIRST_BITS: i64 = 48;
const SUSPECT_BITS: i64 = 96;
/// The bits to which a root of a polynomial over Z is found at first.
const BRACKET_BITS: i64 = 6;

pub(crate) struct Fiber {
    /// Ascending.
    pub roots: Vec<Coordinate>,
    /// If the polynomial vanishes on the whole line: the derivative that Lazard's evaluation takes in its place.
    pub residue: Option<Polynomial>,
}

/// The distinct roots of a polynomial, which is not zero, in the variable that follows the point.
pub(crate) fn roots_above(base: &mut [Coordinate], poly: &Polynomial, cx: &Context) -> Result<Fiber> {
    let mut special = trim(base, &specialize(base, poly, cx)?, cx)?;
    let mut residue = None;
    if special.is_zero() {
        let derivative = lazard_residue(base, poly, cx)?;
        special = trim(base, &specialize(base, &derivative, cx)?, cx)?;
        residue = Some(derivative);
    }
    let mut roots: Vec<Coordinate> = Vec::new();
    for mut root in unsorted_roots(base, special, cx)? {
        let mut place = roots.len();
        while place > 0 && compare(base, &mut root, &mut roots[place - 1], cx)?.is_lt() {
            place -= 1;
        }
        roots.insert(place, root);
    }
    Ok(Fiber { roots, residue })
}

/// Differentiates by each variable in turn until the polynomial no longer vanishes identically at its coordinate.
fn lazard_residue(base: &mut [Coordinate], poly: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let mut residue = poly.clone();
    for var in 0..base.len() {
        while vanishes_identically(&mut base[..=var], &residue, cx)? {
            residue = residue.derivative(var);
        }
    }
    Ok(residue)
}

fn vanishes_identically(point: &mut [Coordinate], poly: &Polynomial, cx: &Context) -> Result<bool> {
    let mut pending = vec![poly.clone()];
    while let Some(part) = pending.pop() {
        match degrees(&part).pop().filter(|&(var, _)| var >= point.len()) {
            Some((var, _)) => pending.extend(part.coefficients(var).into_iter().map(|(_, coefficient)| coefficient)),
            None if sign(point, &part, cx)?.is_ne() => return Ok(false),
            None => {}
        }
    }
    Ok(true)
}

/// For a polynomial whose initial does not vanish.
fn unsorted_roots(base: &mut [Coordinate], mut poly: Polynomial, cx: &Context) -> Result<Vec<Coordinate>> {
    let var = base.len();
    let mut roots = Vec::new();
    if poly.degree(var) == 0 {
        return Ok(roots);
    }
    if degrees(&poly).len() > 1 {
        // Zero is a frequent root, and is worth knowing as a rational number.
        let mut coefficients = poly.dense_coefficients(var, cx)?;
        while sign(base, &coefficients[0], cx)?.is_eq() {
            coefficients.remove(0);
            roots = vec![Coordinate::ZERO];
        }
        if coefficients.len() == 1 {
            return Ok(roots);
        }
        poly = poly.assemble(var, coefficients);
    }
    if let Some(simple) = simple_roots(base, &poly, SUSPECT_BITS, cx)? {
        roots.extend(simple);
        return Ok(roots);
    }
    for part in square_free_parts(base, tidy(base, poly, cx)?, cx)? {
        roots.extend(simple_roots(base, &part, i64::MAX, cx)?.into_iter().flatten());
    }
    Ok(roots)
}

/// Coprime square-free polynomials with the same roots: that of the multiple roots, and that of the simple ones.
fn square_free_parts(base: &mut [Coordinate], poly: Polynomial, cx: &Context) -> Result<Vec<Polynomial>> {
    let var = base.len();
    if poly.degree(var) == 1 {
        return Ok(vec![poly]);
    }
    let Some(repeated) = gcd_above(base, [&poly, &poly.derivative(var)], cx)? else { return Ok(vec![poly]) };
    let distinct = tidy(base, pseudo_divide(&poly, &repeated, var, true, cx)?.quotient, cx)?;
    let multiple = match repeated.degree(var) {
        1 => Some(repeated),
        degree if degree <= distinct.degree(var) => gcd_above(base, [&distinct, &repeated], cx)?,
        _ => None,
    };
    let Some(multiple) = multiple.filter(|part| part.degree(var) < distinct.degree(var)) else {
        return Ok(vec![distinct]);
    };
    Ok(vec![tidy(base, pseudo_divide(&distinct, &multiple, var, true, cx)?.quotient, cx)?, multiple])
}

/// The roots, unless a precision of `most_bits` cannot tell them apart.
fn simple_roots(
    base: &mut [Coordinate],
    poly: &Polynomial,
    most_bits: i64,
    cx: &Context,
) -> Result<Option<Vec<Coordinate>>> {
    if degrees(poly).len() == 1 {
        return rational_base_roots(poly, base.len(), cx).map(Some);
    }
    let mut precision = FIRST_BITS;
    while precision <= most_bits {
        if let Some(intervals) = isolate(&enclose_coefficients(base, poly, precision, cx)?, precision, cx)? {
            let poly = Arc::new(poly.clone());
            let root = |[low, high]: [Dyadic; 2]| Root { poly: poly.clone(), low, high, is_minimal: false };
            return Ok(Some(intervals.into_iter().map(root).map(Coordinate::Root).collect()));
        }
        precision *= 2;
    }
    Ok(None)
}

/// The roots of a polynomial in one variable, each with its minimal polynomial.
fn rational_base_roots(poly: &Polynomial, var: usize, cx: &Context) -> Result<Vec<Coordinate>> {
    let mut roots = Vec::new();
    for (factor, _) in factors(poly, cx)? {
        let coefficients = factor.to_dense(var, cx)?;
        let intervals = match &coefficients[..] {
            [b, a] => {
                roots.push(Coordinate::Rational(Rational::new(-b, a.clone())));
                continue;
            }
            [c, b, a] => quadratic_intervals([a, b, c]),
            _ => {
                let places = Isolated::new(coefficients, BRACKET_BITS, false, None, cx)?.places;
                let interval = |place| match place {
                    RootLocation::Bracketed(_, bracket) => [bracket.low, bracket.high],
                    RootLocation::Rational(_) => unreachable!("the factor is irreducible"),
                };
                places.into_iter().map(interval).collect()
            }
        };
        let poly = Arc::new(factor);
        let root = |[low, high]: [Dyadic; 2]| Root { poly: poly.clone(), low, high, is_minimal: true };
        roots.extend(intervals.into_iter().map(root).map(Coordinate::Root));
    }
    Ok(roots)
}

/// Intervals for the roots of an irreducible ax² + bx + c with a > 0, from the integer square root.
fn quadratic_intervals([a, b, c]: [&Int; 3]) -> Vec<[Dyadic; 2]> {
    /// Enough that most signs at the roots need no refinement.
    const EXTRA_BITS: i64 = 28;
    let discriminant = &(b * b) - &scaled(&(a * c), 2);
    if discriminant.is_negative() {
        return Vec::new();
    }
    // The roots are at least 1/a apart.
    let bits = EXTRA_BITS.max(a.bits() as i64 - discriminant.bits() as i64 / 2 + 6);
    let radical = scaled(&discriminant, 2 * bits).sqrt();
    let interval = |radical_below: Int| {
        let low = (&radical_below - &scaled(b, bits)).div_floor(&scaled(a, 1));
        [Dyadic::new(low.clone(), -bits), Dyadic::new(&low + &Int::ONE, -bits)]
    };
    vec![interval(&-&radical - &Int::ONE), interval(radical)]
}
