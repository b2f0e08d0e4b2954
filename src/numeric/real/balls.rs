//! Short ways to make and to measure the balls that programs run on.

use crate::arith::Int;
use crate::roots::number::{Ball, Float};

/// The ball of just this float.
pub(crate) fn exact(value: &Float) -> Ball {
    Ball::between(value, value)
}

/// The numbers of a magnitude up to 2^error.
pub(crate) fn within(error: i64) -> Ball {
    Ball::new(Float::zero(2), error)
}

/// A bound for the binary logarithm of each number in a ball.
pub(crate) fn magnitude(ball: &Ball) -> i64 {
    ball.middle.log2().max(ball.error()).max(-f64::from(i32::MAX)).ceil() as i64 + 2
}

pub(crate) fn integer(value: i64, precision: i64) -> Ball {
    Ball::integer(&Int::from(value), precision)
}
