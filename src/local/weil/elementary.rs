//! Taylor coefficients of the elementary functions at a ball, from the differential equations that they satisfy.

use crate::arith::Int;
use crate::control::{Context, Result};
use crate::roots::number::{Ball, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elementary {
    Inverse,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
}

fn ratio(numerator: i64, denominator: usize, precision: i64) -> Ball {
    Ball::fraction(&Int::from(numerator), &Int::from(denominator as u64), precision)
}

pub(super) fn pi(precision: i64) -> Ball {
    &ratio(1, 1, precision).apply(Unary::Atan) * &ratio(4, 1, precision)
}

/// The series of base^(halves/2), by Miller's recurrence; `None` unless the base is away from zero, and positive
/// under a root.
fn power(base: &[Ball], halves: i64, count: usize, cx: &Context) -> Result<Option<Vec<Ball>>> {
    let precision = base[0].precision();
    let Some(inverse) = base[0].inverse().filter(|_| halves % 2 == 0 || base[0].lower().is_positive()) else {
        return Ok(None);
    };
    let first = if halves < 0 { inverse.clone() } else { base[0].clone() };
    let mut series = vec![if halves % 2 == 0 { first } else { first.apply(Unary::Sqrt) }];
    for k in 1..count {
        cx.check()?;
        let term =
            |j: usize| &(&base[j] * &series[k - j]) * &ratio(halves * j as i64 - 2 * (k - j) as i64, 2 * k, precision);
        series.push(&(1..base.len().min(k + 1)).fold(ratio(0, 1, precision), |sum, j| &sum + &term(j)) * &inverse);
    }
    Ok(Some(series))
}

impl Elementary {
    /// What goes wrong where the function is not smooth.
    pub(super) fn trouble(self) -> &'static str {
        match self {
            Elementary::Log => "a logarithm or a power has an argument that is not positive",
            Elementary::Sqrt => "a square root has an argument that is not positive",
            Elementary::Tan => "a tangent has a pole",
            Elementary::Asin | Elementary::Acos => {
                "an inverse sine or cosine has an argument that is not between -1 and 1"
            }
            _ => "a divisor is zero",
        }
    }

    /// The value at an end of the domain, where it has no derivative, if x is exactly that.
    pub(super) fn at_edge(self, x: &Ball) -> Option<Ball> {
        let is_unit = || (&(x * x) - &ratio(1, 1, x.precision())).is_zero();
        let right_angles = |count: &Ball| &(&pi(x.precision()) * &ratio(1, 2, x.precision())) * count;
        match self {
            Elementary::Sqrt if x.is_zero() => Some(x.clone()),
            Elementary::Asin if is_unit() => Some(right_angles(x)),
            Elementary::Acos if is_unit() => Some(right_angles(&(&ratio(1, 1, x.precision()) - x))),
            _ => None,
        }
    }

    /// The first `count` coefficients at x, and at least one; `None` unless it is surely smooth on the ball.
    pub(super) fn taylor(self, x: &Ball, count: usize, cx: &Context) -> Result<Option<Vec<Ball>>> {
        let precision = x.precision();
        let one = ratio(1, 1, precision);
        let twice = x + x;
        let square = x * x;
        // y'' = sign·y.
        let oscillator = |value: Ball, slope: Ball, sign: i64| {
            let mut series = vec![value, slope];
            for k in 2..count {
                cx.check()?;
                series.push(&series[k - 2] * &ratio(sign, k * (k - 1), precision));
            }
            Ok(Some(series))
        };
        // y' = 1 + sign·y².
        let riccati = |value: Option<Ball>, sign: i64| {
            let mut series: Vec<Ball> = value.into_iter().collect();
            for k in (1..count).take(if series.is_empty() { 0 } else { count }) {
                let mut sum = ratio(if k == 1 { sign } else { 0 }, 1, precision);
                for j in 0..k {
                    cx.check()?;
                    sum = &sum + &(&series[j] * &series[k - 1 - j]);
                }
                series.push(&sum * &ratio(sign, k, precision));
            }
            Ok((!series.is_empty()).then_some(series))
        };
        let integral = |value: Ball, slope: Option<Vec<Ball>>, sign: i64| {
            let terms = |slope: Vec<Ball>| slope.into_iter().zip(1..).map(|(c, k)| &c * &ratio(sign, k, precision));
            Ok(slope.map(|slope| std::iter::once(value).chain(terms(slope)).collect()))
        };
        let cosh = || (&one + &(&x.apply(Unary::Sinh) * &x.apply(Unary::Sinh))).apply(Unary::Sqrt);
        let arc = || power(&[&one - &square, twice.clone().negated(), one.clone().negated()], -1, count, cx);
        match self {
            Elementary::Inverse => power(&[x.clone(), one.clone()], -2, count, cx),
            Elementary::Sqrt => power(&[x.clone(), one.clone()], 1, count, cx),
            Elementary::Exp => oscillator(x.apply(Unary::Exp), x.apply(Unary::Exp), 1),
            Elementary::Sin => oscillator(x.apply(Unary::Sin), x.apply(Unary::Cos), -1),
            Elementary::Cos => oscillator(x.apply(Unary::Cos), x.apply(Unary::Sin).negated(), -1),
            Elementary::Sinh => oscillator(x.apply(Unary::Sinh), cosh(), 1),
            Elementary::Cosh => oscillator(cosh(), x.apply(Unary::Sinh), 1),
            Elementary::Tan => riccati(x.apply(Unary::Cos).inverse().map(|secant| &secant * &x.apply(Unary::Sin)), 1),
            Elementary::Tanh => riccati(cosh().inverse().map(|secant| &secant * &x.apply(Unary::Sinh)), -1),
            Elementary::Log if !x.lower().is_positive() => Ok(None),
            Elementary::Log => integral(x.apply(Unary::Log), power(&[x.clone(), one.clone()], -2, count, cx)?, 1),
            Elementary::Atan => {
                integral(x.apply(Unary::Atan), power(&[&one + &square, twice.clone(), one.clone()], -2, count, cx)?, 1)
            }
            Elementary::Asin => integral(x.apply(Unary::Asin), arc()?, 1),
            Elementary::Acos => {
                integral(&(&pi(precision) * &ratio(1, 2, precision)) - &x.apply(Unary::Asin), arc()?, -1)
            }
        }
    }
}
