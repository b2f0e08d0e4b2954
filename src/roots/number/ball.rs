//! Balls: a float and a bound on its distance from the number that it stands for.

use super::Rounding::{Down, Nearest, Up};
use super::{Dyadic, Float, Unary};
use crate::arith::Int;
use std::ops::{Add, Mul, Sub};

const RADIUS_BITS: i64 = 32;

/// Results have the greater precision of their operands.
#[derive(Clone)]
pub(crate) struct Ball {
    pub middle: Float,
    radius: Float,
}

fn sum_above(a: &Float, b: &Float) -> Float {
    a.plus(b, RADIUS_BITS, Up).0
}

fn size_above(a: &Float) -> Float {
    a.apply(Unary::Abs, RADIUS_BITS, Up)
}

impl Ball {
    /// Of radius 2^error.
    pub(crate) fn new(middle: Float, error: i64) -> Ball {
        Ball { middle, radius: Float::scaled(&Int::ONE, error, RADIUS_BITS) }
    }

    /// From a rounded result, and the radius that the exact one would have.
    fn rounded((middle, exact): (Float, bool), radius: Float) -> Ball {
        let unit = middle.top().filter(|_| !exact).map(|top| Float::scaled(&Int::ONE, top - middle.precision(), 2));
        Ball { radius: unit.map(|unit| sum_above(&radius, &unit)).unwrap_or(radius), middle }
    }

    pub(crate) fn integer(value: &Int, precision: i64) -> Ball {
        let middle = Float::scaled(value, 0, precision);
        Ball::rounded((middle, value.bits() as i64 <= precision), Float::zero(RADIUS_BITS))
    }

    /// The denominator is not zero.
    pub(crate) fn fraction(numerator: &Int, denominator: &Int, precision: i64) -> Ball {
        let [a, b] = [numerator, denominator].map(|value| Float::scaled(value, 0, value.bits() as i64));
        Ball::rounded(a.over(&b, precision, Nearest), Float::zero(RADIUS_BITS))
    }

    /// The same at another precision.
    pub(crate) fn shortened(self, precision: i64) -> Ball {
        Ball::rounded(self.middle.apply_exactly(Unary::Copy, precision, Nearest), self.radius)
    }

    pub(crate) fn precision(&self) -> i64 {
        self.middle.precision()
    }

    /// Whether it is exactly zero.
    pub(crate) fn is_zero(&self) -> bool {
        self.middle.top().is_none() && self.radius.top().is_none() && self.is_finite()
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.middle.is_finite() && self.radius.is_finite()
    }

    pub(crate) fn lower(&self) -> Float {
        self.middle.minus(&self.radius, self.precision(), Down).0
    }

    pub(crate) fn upper(&self) -> Float {
        self.middle.plus(&self.radius, self.precision(), Up).0
    }

    pub(crate) fn ends(&self) -> [Dyadic; 2] {
        [self.lower().to_dyadic(), self.upper().to_dyadic()]
    }

    pub(crate) fn contains_zero(&self) -> bool {
        !self.lower().is_positive() && !self.upper().is_negative()
    }

    /// The binary logarithm of the radius.
    pub(crate) fn error(&self) -> f64 {
        self.radius.log2()
    }

    pub(crate) fn negated(self) -> Ball {
        Ball { middle: self.middle.negated(), radius: self.radius }
    }

    pub(crate) fn between(low: &Float, high: &Float) -> Ball {
        let middle = (low + high).shifted(-1);
        let [left, right] = [(&middle, low), (high, &middle)].map(|(a, b)| a.minus(b, RADIUS_BITS, Up).0);
        Ball { radius: if left.compare(&right).is_gt() { left } else { right }, middle }
    }

    /// `None` if the ball holds zero.
    pub(crate) fn inverse(&self) -> Option<Ball> {
        let one = Float::integer(1);
        let precision = self.precision();
        (!self.contains_zero()).then(|| {
            Ball::between(&one.over(&self.upper(), precision, Down).0, &one.over(&self.lower(), precision, Up).0)
        })
    }

    /// The sine, the cosine, or a function that increases. It is not finite if the ball leaves the function's domain.
    pub(crate) fn apply(&self, function: Unary) -> Ball {
        let precision = self.precision();
        if matches!(function, Unary::Sin | Unary::Cos) {
            return Ball::rounded(self.middle.apply_exactly(function, precision, Nearest), self.radius.clone());
        }
        Ball::between(&self.lower().apply(function, precision, Down), &self.upper().apply(function, precision, Up))
    }
}

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: &Ball) -> Ball {
        let sum = self.middle.plus(&other.middle, self.precision().max(other.precision()), Nearest);
        Ball::rounded(sum, sum_above(&self.radius, &other.radius))
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: &Ball) -> Ball {
        self.add(&other.clone().negated())
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: &Ball) -> Ball {
        let product = self.middle.times(&other.middle, self.precision().max(other.precision()), Nearest);
        let first = sum_above(&size_above(&self.middle), &self.radius).times(&other.radius, RADIUS_BITS, Up).0;
        Ball::rounded(product, sum_above(&first, &size_above(&other.middle).times(&self.radius, RADIUS_BITS, Up).0))
    }
}
