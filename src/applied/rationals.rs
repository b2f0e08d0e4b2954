//! Rational numbers as constant polynomials, and the few steps on them that the papers share.

use crate::arith::Int;
use crate::control::{Context, Result, excerpt, fail};
use crate::matrix::Matrix;
use crate::poly::{BaseKind, Coefficients, Order, POLY_BYTES, Poly, Ring};
use crate::roots::Interval;
pub(super) use crate::roots::fraction;
use crate::roots::number::{Ball, Unary};
use std::cmp::Ordering;

/// The polynomials over Q in these variables.
pub(super) fn ring_over_q(variables: &[impl AsRef<str>]) -> Result<Ring> {
    Ring::new(Coefficients::Rationals, variables, Order::DegRevLex)
}

/// Refuses a ring other than Z or Q with variables. `subject` is what needs them.
pub(super) fn check_rational(ring: &Ring, subject: &str) -> Result<()> {
    if !matches!(ring.base(), BaseKind::Integers(_)) || !ring.parameters().is_empty() {
        fail!(BadArgument, "{subject} needs rational coefficients, without a modulus, algebraic numbers or parameters");
    }
    Ok(())
}

/// The numerator and the positive denominator of a caller's number. `role` says what it is, for the message.
pub(super) fn ratio(value: &Poly, role: &str) -> Result<[Int; 2]> {
    match Interval::from_constant(value) {
        Ok(Interval { ends: [numerator, _], denominator }) => Ok([numerator, denominator]),
        Err(_) if value.is_constant() => fail!(BadArgument, "{role} must be rational, not a residue or algebraic"),
        Err(_) => fail!(BadArgument, "{role} must be a rational number, not {}", excerpt(&value.to_string())),
    }
}

/// A caller's numbers, as constants of a ring over Q.
pub(super) fn constants(ring: &Ring, values: &[Poly], role: &str, cx: &Context) -> Result<Vec<Poly>> {
    cx.map(0.0, values, |value| {
        let [numerator, denominator] = ratio(value, role)?;
        fraction(ring, &numerator, &denominator, cx)
    })
}

/// How a rational constant compares with zero.
pub(super) fn sign(constant: &Poly) -> Result<Ordering> {
    Ok(Interval::from_constant(constant)?.ends[0].cmp(&Int::ZERO))
}

pub(super) fn matrix_of(
    ring: &Ring,
    size: usize,
    entry: impl Fn(usize, usize) -> Result<Poly> + Sync,
    cx: &Context,
) -> Result<Matrix> {
    cx.afford(POLY_BYTES as f64 * (size as f64).powi(2))?;
    Matrix::new(ring, size, size, cx.map(0.0, 0..size * size, |index| entry(index / size, index % size))?)
}

/// Holds the square roots of an interval that has no negative number.
pub(super) fn square_root(square: &Interval, bits: i64) -> Interval {
    let [low, high] = square.ends.each_ref().map(|end| {
        // The root of a square is found exactly, so that a distance of 9 does not print as 9.000.
        let product = end * &square.denominator;
        let root = product.sqrt();
        match &root * &root == product {
            true => Interval::point(&root, &square.denominator),
            false => Interval::around(&Ball::fraction(end, &square.denominator, bits).apply(Unary::Sqrt)),
        }
    });
    span(&low, &high)
}

/// From the lower end of one interval to the upper end of another.
fn span(low: &Interval, high: &Interval) -> Interval {
    let denominator = low.denominator.lcm(&high.denominator);
    let end = |interval: &Interval, end: usize| &interval.ends[end] * &denominator.div_exact(&interval.denominator);
    Interval { ends: [end(low, 0), end(high, 1)], denominator }
}

/// Holds the smaller of the numbers in two intervals.
pub(super) fn least(a: &Interval, b: &Interval) -> Interval {
    let [low, high] = [0, 1].map(|end| if a.compare_end(end, b, end).is_le() { a } else { b });
    span(low, high)
}
