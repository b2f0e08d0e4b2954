//! Gcds of polynomials whose terms hold few of many variables.
//!
//! Interpolation pays for every variable in every term. But here some variable x occurs in few terms, so the contents
//! in x are gcds of short polynomials. One image bounds the degree of the gcd in x, and a short remainder sequence
//! usually reaches that bound.

use crate::control::{Context, Result};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::product::listed::{occurring, prefers_full};
use crate::poly::{Base, Sparse};

/// The most steps of the remainder sequence. Each further one would multiply two long coefficients.
const STEPS: u64 = 2;
/// Images take integers below this: trades unlucky points against long values.
const POINT_BOUND: u64 = 1 << 16;
/// Points that are tried for an image that keeps a degree.
const POINTS: usize = 4;
/// Beyond this total degree, the values of the terms and the dense lists of coefficients are too long.
const MAX_DEGREE: u128 = 1 << 12;

/// Up to this many variables, the operands are moved to a ring of just those before anything else is asked.
const FEW_VARIABLES: usize = 32;

/// The variables of listed operands, if they are few. It takes no time for the others of the ring.
pub(super) fn few_variables<D: Base>(operands: [&Sparse<D>; 2]) -> Option<Vec<usize>> {
    operands.iter().all(|poly| poly.layout.is_listed()).then_some(())?;
    let mut found = Vec::new();
    for poly in operands {
        poly.layout.for_each_factor_of_all(&poly.monomials, &mut |var, _| {
            if let (Err(place), ..=FEW_VARIABLES) = (found.binary_search(&var), found.len()) {
                found.insert(place, var);
            }
        });
    }
    (found.len() <= FEW_VARIABLES).then_some(found)
}

/// A gcd of operands without a scalar or monomial factor, which have these degrees. Nothing, if it takes interpolation.
pub(super) fn gcd<D: Base>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    degrees: &[Vec<u64>; 2],
    cx: &Context,
) -> Result<Option<Sparse<D>>> {
    let occurring = occurring([&degrees[0], &degrees[1]]);
    if prefers_full(occurring.len(), 0, None) {
        let gcd = a.narrowed(&occurring, cx)?.gcd(&b.narrowed(&occurring, cx)?, cx)?;
        return gcd.widened(&occurring, a.vars(), cx).map(Some);
    }
    // The gcd is free of a variable that only one operand has.
    let mut outer: Vec<bool> = degrees[0].iter().zip(&degrees[1]).map(|(&a, &b)| (a > 0) != (b > 0)).collect();
    if !outer.contains(&true) {
        let is_low = |poly: &Sparse<D>| poly.layout.total_degree(&poly.monomials, poly.vars()) <= Some(MAX_DEGREE);
        if !is_low(a) || !is_low(b) {
            return Ok(None);
        }
        let main = main_variable([a, b], degrees, &occurring);
        match degree_bound([a, b], main, &occurring, cx)? {
            0 => outer[main] = true,
            bound => return by_remainders([a, b], main, bound, cx),
        }
    }
    cx.afford((a.len() + b.len()) as f64 * 2.0 * size_of::<Sparse<D>>() as f64)?;
    let mut coefficients = a.coefficients_listed(&outer);
    coefficients.extend(b.coefficients_listed(&outer));
    Sparse::gcd_of(coefficients, cx).map(Some)
}

/// Of the variables of least degree, the one that the fewest terms hold.
fn main_variable<D: Base>(operands: [&Sparse<D>; 2], degrees: &[Vec<u64>; 2], occurring: &[usize]) -> usize {
    let mut terms = vec![0usize; degrees[0].len()];
    for poly in operands {
        poly.layout.for_each_factor_of_all(&poly.monomials, &mut |var, _| terms[var] += 1);
    }
    occurring.iter().copied().min_by_key(|&var| (degrees[0][var].min(degrees[1][var]), terms[var])).unwrap_or(0)
}

/// A bound on the degree of the gcd in `main`. An image gives one if it keeps the degree of an operand, and so that of
/// the gcd.
fn degree_bound<D: Base>(operands: [&Sparse<D>; 2], main: usize, occurring: &[usize], cx: &Context) -> Result<u64> {
    let d = &operands[0].domain;
    let degrees = operands.map(|poly| poly.degree(main));
    let least = degrees[0].min(degrees[1]);
    let mut rng = cx.rng();
    for _ in 0..POINTS {
        let others = occurring.iter().filter(|&&var| var != main);
        let point: Vec<_> = others.map(|&var| (var, d.embed(&rng.below(POINT_BOUND).into()))).collect();
        let [a, b] = operands.map(|poly| poly.evaluate(&point).select(&[main]));
        if a.degree(0) == degrees[0] || b.degree(0) == degrees[1] {
            return Ok(a.gcd(&b, cx)?.degree(0).min(least));
        }
    }
    Ok(least)
}

/// The gcd, whose degree in `main` is at most `bound`, if a few pseudo-remainders lead to it.
fn by_remainders<D: Base>(
    operands: [&Sparse<D>; 2],
    main: usize,
    bound: u64,
    cx: &Context,
) -> Result<Option<Sparse<D>>> {
    let [mut high, mut low] = operands;
    if high.degree(main) < low.degree(main) {
        std::mem::swap(&mut high, &mut low);
    }
    if low.degree(main) > bound + STEPS {
        return Ok(None);
    }
    let high_content = high.content_in(main, cx)?;
    let low_content = low.content_in(main, cx)?;
    let content = high_content.gcd(&low_content, cx)?;
    let mut high = high.div_exact(&high_content, cx)?;
    let mut low = low.div_exact(&low_content, cx)?;
    // The two stay primitive, and keep their gcd.
    for _ in 0..=STEPS {
        let degree = low.degree(main);
        if degree <= bound && high.divide(&low, cx)?.is_some() {
            return low.mul(&content, cx).map(Some);
        }
        // The bound is positive, so this divisor has been tried; and being primitive of degree 1, it is irreducible.
        if degree == 1 {
            return Ok(Some(content));
        }
        let lists = [high.dense_coefficients(main, cx)?, low.dense_coefficients(main, cx)?];
        let [_, remainder] = Polynomials(&low, cx).pseudo_divide(&lists[0], &lists[1], false)?;
        match remainder.len() {
            0 => return low.mul(&content, cx).map(Some),
            1 => return Ok(Some(content)),
            _ => {}
        }
        let remainder = low.assemble(main, remainder);
        let part = remainder.div_exact(&remainder.content_in(main, cx)?, cx)?;
        high = std::mem::replace(&mut low, part);
    }
    Ok(None)
}
