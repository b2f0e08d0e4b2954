//! Complex numbers as pairs of real balls.

use super::Ball;
use crate::arith::Int;
use std::ops::{Add, Mul, Sub};

/// Holds the numbers whose parts lie in these balls.
#[derive(Clone)]
pub(crate) struct ComplexBall {
    pub re: Ball,
    pub im: Ball,
}

impl ComplexBall {
    pub(crate) fn integer(value: i64, precision: i64) -> ComplexBall {
        ComplexBall { re: Ball::integer(&value.into(), precision), im: Ball::integer(&Int::ZERO, precision) }
    }

    /// The same at another precision.
    pub(crate) fn shortened(self, precision: i64) -> ComplexBall {
        ComplexBall { re: self.re.shortened(precision), im: self.im.shortened(precision) }
    }

    pub(crate) fn scaled(&self, factor: &Ball) -> ComplexBall {
        ComplexBall { re: &self.re * factor, im: &self.im * factor }
    }

    /// The square of the modulus.
    pub(crate) fn norm(&self) -> Ball {
        &(&self.re * &self.re) + &(&self.im * &self.im)
    }

    /// `None` unless it is seen not to hold zero.
    pub(crate) fn inverse(&self) -> Option<ComplexBall> {
        let ComplexBall { re, im } = self.scaled(&self.norm().inverse()?);
        Some(ComplexBall { re, im: im.negated() })
    }
}

impl From<[Ball; 2]> for ComplexBall {
    fn from([re, im]: [Ball; 2]) -> ComplexBall {
        ComplexBall { re, im }
    }
}

impl Add for &ComplexBall {
    type Output = ComplexBall;

    fn add(self, other: &ComplexBall) -> ComplexBall {
        ComplexBall { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Sub for &ComplexBall {
    type Output = ComplexBall;

    fn sub(self, other: &ComplexBall) -> ComplexBall {
        ComplexBall { re: &self.re - &other.re, im: &self.im - &other.im }
    }
}

impl Mul for &ComplexBall {
    type Output = ComplexBall;

    fn mul(self, other: &ComplexBall) -> ComplexBall {
        let re = &(&self.re * &other.re) - &(&self.im * &other.im);
        ComplexBall { re, im: &(&self.re * &other.im) + &(&self.im * &other.re) }
    }
}
