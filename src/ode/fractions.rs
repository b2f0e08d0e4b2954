//! Rational functions, as constants of a ring that has only parameters, and their arithmetic.

use crate::arith::Int;
use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::poly::{Coefficients, Order, POLY_BYTES, Poly, Ring};

/// The field of rational functions in these names.
pub(super) fn field_of(coefficients: &Coefficients, names: &[String]) -> Result<Ring> {
    ring_of(coefficients, names, &[])
}

/// The polynomials in some names over the rational functions in others, with Q in the place of Z.
pub(super) fn ring_of(coefficients: &Coefficients, parameters: &[String], variables: &[String]) -> Result<Ring> {
    let field = if *coefficients == Coefficients::Integers { Coefficients::Rationals } else { coefficients.clone() };
    Ring::with_parameters(field, parameters, variables, Order::DegRevLex)
}

/// The only variable of a caller's ring.
pub(super) fn the_variable(ring: &Ring) -> Result<&String> {
    ring.check_domain()?;
    match ring.variables() {
        [variable] => Ok(variable),
        all => fail!(BadArgument, "name one independent variable, and not {}", all.len()),
    }
}

pub(super) fn check_characteristic_zero(ring: &Ring) -> Result<()> {
    if !ring.has_characteristic_zero() {
        fail!(Unsupported, "this operation needs coefficients of characteristic zero");
    }
    Ok(())
}

/// A symbol or an algebraic generator.
pub(super) fn named(ring: &Ring, name: &str) -> Result<Poly> {
    match (ring.find(name), ring.find_generator(name)) {
        (Some(symbol), _) => Ok(ring.symbol(symbol)),
        (_, Some(generator)) => Ok(ring.algebraic_generator(generator)),
        _ => fail!(Parse, "{} cannot stand here", excerpt(name)),
    }
}

pub(super) fn product(a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    a.mul_by(b, AUTO, cx)
}

/// `sum + a·b`.
pub(super) fn add_product(sum: &mut Poly, a: &Poly, b: &Poly, cx: &Context) -> Result<()> {
    cx.check()?;
    if !a.is_zero() && !b.is_zero() {
        *sum = sum.add(&product(a, b, cx)?, cx)?;
    }
    Ok(())
}

/// By a constant, or by a polynomial that is known to divide.
pub(super) fn quotient(a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    a.div_exact_by(b, AUTO, cx)
}

/// Any power of a non-zero constant.
pub(super) fn integer_power(base: &Poly, exponent: i64, cx: &Context) -> Result<Poly> {
    let base = if exponent < 0 { base.reciprocal()? } else { base.clone() };
    base.pow(exponent.unsigned_abs(), cx)
}

pub(super) fn rational(ring: &Ring, [numerator, denominator]: &[Int; 2], cx: &Context) -> Result<Poly> {
    quotient(&ring.integer(numerator), &ring.integer(denominator), cx)
}

/// The value of an integer constant. One beyond a word would lead to more terms than any memory holds.
pub(super) fn as_word(value: &Poly) -> Result<Option<i64>> {
    match value.as_integer().map(|integer| integer.small()) {
        Some(None) => fail!(Limit, "an exponent or a shift of the solutions exceeds 2^62"),
        word => Ok(word.flatten()),
    }
}

/// The degree in the first variable; 0 for zero.
pub(super) fn degree(poly: &Poly) -> Result<u64> {
    Ok(poly.degree(0)?.unwrap_or(0))
}

/// The values times their least common denominator.
pub(super) fn cleared(values: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    let Some(first) = values.first() else { return Ok(Vec::new()) };
    let mut multiple = first.ring().constant(1);
    for value in values {
        cx.check()?;
        if !value.is_integral() {
            multiple = product(&multiple, &product(&multiple, value, cx)?.denominator(), cx)?;
        }
    }
    cx.map(0.0, values, |value| product(value, &multiple, cx))
}

pub(super) fn in_ring(values: &[Poly], ring: &Ring, cx: &Context) -> Result<Vec<Poly>> {
    cx.map(0.0, values, |value| value.to_ring(ring, cx))
}

pub(super) fn zeros(ring: &Ring, count: usize, cx: &Context) -> Result<Vec<Poly>> {
    cx.afford(count as f64 * POLY_BYTES as f64)?;
    Ok(vec![ring.constant(0); count])
}

pub(super) fn inverse(value: &Poly) -> Result<Poly> {
    if value.is_zero() {
        fail!(Undefined, "division by zero");
    }
    value.reciprocal()
}
