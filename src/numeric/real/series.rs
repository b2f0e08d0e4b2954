//! Elementary functions of a float, to millions of bits.
//!
//! MPFR's own cannot be cancelled, so they serve short numbers only. For long ones, the argument is cut into pieces of
//! doubling length, and the series of each is summed by binary splitting (Brent's bit-burst method). The logarithm and
//! the arctangent invert those by Newton's method. Each costs O(log² p) products of p bits.

use super::balls::{exact, integer, magnitude, within};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::roots::number::{Ball, Dyadic, Float, Unary, scaled};
use std::f64::consts::LOG2_E;

/// Up to this precision, a function of MPFR takes a few milliseconds.
const MPFR_BITS: i64 = 1 << 15;
/// The length of the first piece of an argument: trades the number of pieces against the size of its series.
const FIRST_PIECE_BITS: i64 = 16;
/// They absorb the rounding errors of all pieces.
const GUARD_BITS: i64 = 64;
/// Shorter parts of a series pass no checkpoint.
const TERMS_PER_CHECK: u64 = 4;
/// Each term of the Chudnovskys' series is at least so many bits below the last, after their weights.
const PI_BITS_PER_TERM: i64 = 47;

fn power_of_two(exponent: i64) -> Ball {
    exact(&Float::scaled(&Int::ONE, exponent, 2))
}

/// Of a ball that is far from zero.
fn inverse(ball: &Ball) -> Ball {
    ball.inverse().expect("the divisor is far from zero")
}

/// The sum over k ≥ 1 of weight(k)·r(1)···r(k), with r(k) = p(k)/(q(k)·2^shift).
struct Series<'a> {
    /// p, q and the weight.
    term: &'a dyn Fn(u64) -> [Int; 3],
    shift: i64,
}

impl Series<'_> {
    /// The products of p and of q from `start` to before `end`, and the numerator of that part of the sum.
    fn split(&self, start: u64, end: u64, cx: &Context) -> Result<[Int; 3]> {
        if end - start == 1 {
            let [p, q, weight] = (self.term)(start);
            let numerator = &p * &weight;
            return Ok([p, q, numerator]);
        }
        let product =
            |a: &Int, b: &Int| if end - start > TERMS_PER_CHECK { cx.check() } else { Ok(()) }.map(|()| a * b);
        let middle = start.midpoint(end);
        let [p, q, left] = self.split(start, middle, cx)?;
        let [later_p, later_q, right] = self.split(middle, end, cx)?;
        let left = scaled(&product(&left, &later_q)?, self.shift * (end - middle) as i64);
        let numerator = &left + &product(&p, &right)?;
        Ok([product(&p, &later_p)?, product(&q, &later_q)?, numerator])
    }

    /// Of so many terms, at least one.
    fn sum(&self, terms: u64, precision: i64, cx: &Context) -> Result<Ball> {
        let [_, denominator, numerator] = self.split(1, terms + 1, cx)?;
        cx.check()?;
        Ok(&Ball::fraction(&numerator, &denominator, precision) * &power_of_two(-self.shift * terms as i64))
    }
}

pub(super) fn pi(precision: i64, cx: &Context) -> Result<Ball> {
    const CONSTANT: u64 = 13_591_409;
    const SLOPE: u64 = 545_140_134;
    /// 640320³/24.
    const CUBE: u64 = 10_939_058_860_032_000;
    let term = |k: u64| {
        let p = -&(&Int::from((6 * k - 5) * (2 * k - 1)) * &Int::from(6 * k - 1));
        [p, &Int::from(k * k * k) * &Int::from(CUBE), Int::from(CONSTANT + SLOPE * k)]
    };
    // The terms alternate and shrink, so the first that is left out bounds the rest.
    let terms = (precision + GUARD_BITS) / PI_BITS_PER_TERM + 1;
    let sum = Series { term: &term, shift: 0 }.sum(terms as u64, precision, cx)?;
    let sum = &(&sum + &Ball::integer(&Int::from(CONSTANT), precision)) + &within(-precision);
    cx.check()?;
    let reciprocal = inverse(&sum);
    cx.check()?;
    Ok(&(&integer(10_005, precision).apply(Unary::Sqrt) * &integer(426_880, precision)) * &reciprocal)
}

/// Numbers whose sum is within 2^-precision of x/2^halvings, which is below 1. Each is as long as its leading zeros.
fn pieces(x: &Float, halvings: i64, precision: i64) -> Vec<Dyadic> {
    let mut rest = x.to_dyadic().shifted(-halvings).floor(-precision);
    let mut pieces = Vec::new();
    let mut bits = FIRST_PIECE_BITS;
    while !rest.mantissa.is_zero() {
        let piece = if rest.is_negative() { -&(-&rest).floor(-bits) } else { rest.floor(-bits) };
        rest = &rest - &piece;
        pieces.extend(Some(piece).filter(|piece| !piece.mantissa.is_zero()));
        bits *= 2;
    }
    pieces
}

/// A degree n from which on the terms of exp(x) add up to less than 2^-precision, for |x| < 1. It uses n! ≥ (n/e)^n.
fn degree_for(x: &Dyadic, precision: i64) -> u64 {
    let is_enough = |n: f64| n * (n.log2() - LOG2_E - x.top() as f64) > (precision + 2) as f64;
    let mut degree = 2;
    while !is_enough(degree as f64) {
        degree += 1 + degree / 64;
    }
    degree
}

/// x is below 2^30.
pub(super) fn exp(x: &Float, precision: i64, cx: &Context) -> Result<Ball> {
    if precision <= MPFR_BITS || x.top().is_none() {
        return Ok(exact(x).shortened(precision).apply(Unary::Exp));
    }
    let halvings = x.top().unwrap_or(0).max(0);
    let working = precision + GUARD_BITS + halvings;
    let one = integer(1, working);
    let mut power = &one + &within(1 - working);
    for piece in pieces(x, halvings, working) {
        let term = |k: u64| [piece.mantissa.clone(), Int::from(k), Int::ONE];
        let sum = Series { term: &term, shift: -piece.exponent }.sum(degree_for(&piece, working), working, cx)?;
        power = &power * &(&(&one + &sum) + &within(-working));
    }
    for _ in 0..halvings {
        cx.check()?;
        power = &power * &power;
    }
    Ok(power.shortened(precision))
}

/// The cosine and the sine.
fn rotation(x: &Float, precision: i64, cx: &Context) -> Result<[Ball; 2]> {
    /// From an argument of so many bits on, π costs less than doubling the angle.
    const REDUCED_BITS: i64 = 16;
    let top = x.top().unwrap_or(0).max(0);
    let mut angle = exact(x).shortened(precision + GUARD_BITS + top);
    if top > REDUCED_BITS {
        let turn = &pi(angle.precision(), cx)? * &power_of_two(1);
        let turns = (&angle.middle / &turn.middle).to_dyadic().in_units(0);
        angle = &angle - &(&turn * &Ball::integer(&turns, turn.precision()));
    }
    let halvings = angle.middle.top().unwrap_or(0).max(0);
    let working = precision + GUARD_BITS + 2 * halvings;
    let one = integer(1, working);
    let mut point = [&one + &within(-working), within(-working)];
    for piece in pieces(&angle.middle, halvings, working) {
        let square = -&(&piece.mantissa * &piece.mantissa);
        let term = |k: u64| [square.clone(), Int::from(2 * k * (2 * k + 1)), Int::ONE];
        let sum =
            Series { term: &term, shift: -2 * piece.exponent }.sum(degree_for(&piece, working) / 2, working, cx)?;
        let sine = &(&(&one + &sum) * &exact(&Float::exact(&piece))) + &within(-working);
        cx.check()?;
        let cosine = (&one - &(&sine * &sine)).apply(Unary::Sqrt);
        point = turned(&point, &[cosine, sine], cx)?;
    }
    for _ in 0..halvings {
        point = turned(&point, &point, cx)?;
    }
    let offset = &angle - &exact(&angle.middle);
    Ok(point.map(|part| (&part + &offset).shortened(precision)))
}

/// A product of complex numbers, with checkpoints.
fn turned([a, b]: &[Ball; 2], [c, d]: &[Ball; 2], cx: &Context) -> Result<[Ball; 2]> {
    cx.check()?;
    let real = &(a * c) - &(b * d);
    cx.check()?;
    Ok([real, &(a * d) + &(b * c)])
}

/// The sine or the cosine.
pub(super) fn circular(function: Unary, x: &Float, precision: i64, cx: &Context) -> Result<Ball> {
    if precision <= MPFR_BITS || x.top().is_none() {
        return Ok(exact(x).shortened(precision).apply(function));
    }
    let [cosine, sine] = rotation(x, precision, cx)?;
    Ok(if function == Unary::Sin { sine } else { cosine })
}

/// The logarithm of a positive number, or the arctangent.
pub(super) fn inverted(function: Unary, x: &Float, precision: i64, cx: &Context) -> Result<Ball> {
    let argument = exact(x).shortened(precision);
    if precision <= MPFR_BITS {
        return Ok(argument.apply(function));
    }
    let rough = inverted(function, x, precision / 2 + GUARD_BITS, cx)?;
    // The function of this small number is what the rough value lacks, and differs from it by less than its square.
    let rest = if function == Unary::Log {
        &(&argument * &exp(&rough.middle.clone().negated(), precision, cx)?) - &integer(1, precision)
    } else {
        let [cosine, sine] = rotation(&rough.middle, precision, cx)?;
        let [real, imaginary] = turned(&[integer(1, precision), argument], &[cosine, sine.negated()], cx)?;
        cx.check()?;
        &imaginary * &inverse(&real)
    };
    let sum = &exact(&rough.middle) + &rest;
    Ok(if rest.is_zero() { sum } else { &sum + &within(2 * magnitude(&rest)) })
}
