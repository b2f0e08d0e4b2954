//! Exact real computation: a number is a program, which is run on balls at a growing precision until they are narrow.
//!
//! Equality of such numbers cannot be decided, so the sign and the nearest integer are *soft*: near a jump, either
//! answer may come. From *Computer Science for Continuous Data*, by Brauße, Collins and Ziegler. The precision at least
//! doubles while nothing is known, so the last run dominates the cost.

pub(crate) mod balls;
pub(crate) mod enclose;
pub(crate) mod program;
mod separation;
mod series;

use crate::control::{Context, Error, ErrorKind, Result, fail};
use crate::roots::Interval;
use crate::roots::number::{Ball, Dyadic, bits_for};
use balls::{integer, magnitude};
use enclose::{Doubt, Edge, MAX_PRECISION, Plan};
use num_bigint::BigInt;
use program::Program;

/// The first run has so many bits more than the result needs.
pub(crate) const GUARD_BITS: i64 = 64;
/// A ball around zero is narrowed by so many further bits before it is given up: trades time against unproved zeros.
const PATIENCE_BITS: f64 = 4096.0;
/// A small operand can leave its cube after cancellation, as in x - sin(x), so its bits count so many times.
const SMALL_OPERAND_WEIGHT: f64 = 4.0;
/// The ends of an interval are integers over a power of two, whose length this limits.
const MAX_RESULT_EXPONENT: f64 = MAX_PRECISION as f64;

/// The values of real expressions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealDigits {
    /// Each is proved to hold its value. It is narrower than 10^-digits times its magnitude, unless it holds zero.
    pub values: Vec<Interval>,
    /// False if an interval holds zero, and the value is not proved to be zero.
    pub proved: bool,
}

/// The binary logarithm of the radius that a ball should have.
type Goal<'a> = &'a dyn Fn(&Ball) -> f64;

/// Runs a program without variables until each output meets its goal, or cannot be told from zero.
fn narrow(program: &Program, outputs: &[usize], bits: i64, goal: Goal, cx: &Context) -> Result<Vec<Ball>> {
    if let Some(name) = program.names.first() {
        fail!(BadArgument, "{name} has no value; define it first, as in {name} := 1/3");
    }
    let mut plan = Plan::new(program, outputs);
    let separations = separation::separations(&plan);
    let mut balls = vec![integer(0, 2); outputs.len()];
    let mut open = Vec::from_iter(0..outputs.len());
    let mut precision = bits + GUARD_BITS;
    let mut results = cx.charge(0.0)?;
    while !open.is_empty() {
        // A ball around zero with a radius below 2^hopeless is given up.
        let mut hopeless = 0.0f64;
        let mut inspect = |place: usize, ball: &mut Ball| {
            if !ball.contains_zero() {
                hopeless = hopeless.min(SMALL_OPERAND_WEIGHT * ball.middle.log2());
            } else if (magnitude(ball) as f64) < separations[place] {
                *ball = integer(0, precision);
            } else if separations[place] > -MAX_PRECISION as f64 {
                hopeless = hopeless.min(separations[place]);
            }
        };
        let values = plan.run(&[], precision, Edge::Refuse, &mut inspect, cx)?;
        let hopeless = hopeless - bits as f64 - PATIENCE_BITS;
        let is_last = precision == MAX_PRECISION;
        let mut missing = 0;
        results.set(outputs.len() * precision as usize / 8)?;
        for (index, value) in std::mem::take(&mut open).into_iter().zip(values) {
            let lacks = match value {
                Ok(ball) if ball.error() <= goal(&ball) || (ball.contains_zero() && ball.error() < hopeless) => {
                    balls[index] = ball;
                    continue;
                }
                Ok(_) if is_last => fail!(Limit, "expression {} needs more than {MAX_PRECISION} bits", index + 1),
                Ok(ball) if !ball.contains_zero() => {
                    ((ball.error() - goal(&ball)) as i64).saturating_add(GUARD_BITS).max(precision / 8)
                }
                Err(Doubt::Undecided { error, .. }) if error >= hopeless && !is_last => precision,
                Err(doubt) => return Err(refusal(doubt, &format!("expression {}", index + 1))),
                Ok(_) => precision,
            };
            missing = missing.max(lacks);
            open.push(index);
        }
        precision = precision.saturating_add(missing).min(MAX_PRECISION);
        plan = Plan::new(program, &Vec::from_iter(open.iter().map(|&index| outputs[index])));
    }
    Ok(balls)
}

/// The error for a doubt that stays.
pub(crate) fn refusal(doubt: Doubt, subject: &str) -> Error {
    match doubt {
        Doubt::Undefined(cause) => Error::new(ErrorKind::Undefined, format!("{subject} holds {cause}")),
        Doubt::Undecided { cause, .. } => {
            Error::new(ErrorKind::Limit, format!("no precision that was tried rules out that {subject} holds {cause}"))
        }
        Doubt::NegativeBase => Error::new(
            ErrorKind::Undefined,
            format!("{subject} holds a general power of a number that is not positive"),
        ),
        Doubt::Overflow => Error::new(ErrorKind::Limit, format!("{subject} holds a number that is too large")),
    }
}

/// The ends of a ball, unless they are too long to write out.
pub(crate) fn ends(ball: &Ball, cx: &Context) -> Result<[Dyadic; 2]> {
    let size = if ball.is_zero() { 0.0 } else { (magnitude(ball) as f64).abs() };
    if size > MAX_RESULT_EXPONENT {
        fail!(Limit, "a result near 2^{} is beyond the range of 2^±{MAX_PRECISION}", magnitude(ball));
    }
    cx.check()?;
    cx.afford(size + ball.precision() as f64)?;
    Ok(ball.ends())
}

pub(crate) fn interval(ball: &Ball, cx: &Context) -> Result<Interval> {
    let [low, high] = ends(ball, cx)?;
    Ok(Interval::between(&low, &high))
}

/// Balls of so many significant bits, or else around zero.
pub(crate) fn significant(program: &Program, outputs: &[usize], bits: i64, cx: &Context) -> Result<Vec<Ball>> {
    narrow(program, outputs, bits, &|ball| ball.middle.log2() - bits as f64, cx)
}

pub(crate) fn digits(program: &Program, outputs: &[usize], digits: u64, cx: &Context) -> Result<RealDigits> {
    let balls = significant(program, outputs, bits_for(digits)?, cx)?;
    let unproved = balls.iter().position(|ball| ball.contains_zero() && !ball.is_zero());
    if let Some(index) = unproved.filter(|_| cx.certifies()) {
        let size = magnitude(&balls[index]);
        fail!(Unsupported, "expression {} is below 2^{size}, but there is no proof that it is zero", index + 1);
    }
    let values = balls.iter().map(|ball| interval(ball, cx)).collect::<Result<_>>()?;
    Ok(RealDigits { values, proved: unproved.is_none() })
}

pub(crate) fn signs(program: &Program, outputs: &[usize], digits: u64, cx: &Context) -> Result<Vec<i64>> {
    let bits = bits_for(digits)?;
    let goal = |ball: &Ball| if ball.contains_zero() { -bits as f64 } else { f64::INFINITY };
    let sign = |ball: &Ball| i64::from(ball.lower().is_positive()) - i64::from(ball.upper().is_negative());
    Ok(narrow(program, outputs, bits, &goal, cx)?.iter().map(sign).collect())
}

pub(crate) fn integers(program: &Program, outputs: &[usize], cx: &Context) -> Result<Vec<BigInt>> {
    let nearest = |ball: &Ball| {
        if magnitude(ball) < -1 {
            return Ok(BigInt::ZERO);
        }
        let [_, high] = ends(ball, cx)?;
        Ok((&(&high + &Dyadic::power_of_two(-1)).in_units(0)).into())
    };
    narrow(program, outputs, GUARD_BITS, &|_| -GUARD_BITS as f64, cx)?.iter().map(nearest).collect()
}
