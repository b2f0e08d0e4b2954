//! Real numbers: exact dyadic fractions, MPFR's floats, and balls that bound their own error.

mod ball;
mod complex;
mod dyadic;
mod float;

pub(crate) use ball::Ball;
pub(crate) use complex::ComplexBall;
pub(crate) use dyadic::{Dyadic, scaled};
pub(crate) use float::{Float, Frozen, Rounding, Unary};

use crate::control::{Result, fail};

/// One product of longer numbers would keep a cancel waiting.
pub(super) const MAX_DIGITS: u64 = 1_000_000;
/// They make it rare that the middle of an enclosure rounds otherwise than the number in it.
const SPARE_BITS: i64 = 20;

/// The relative precision that is worked to for these significant digits.
pub(crate) fn bits_for(digits: u64) -> Result<i64> {
    match digits {
        0 => fail!(BadArgument, "the number of digits must be at least 1"),
        1..=MAX_DIGITS => Ok((digits as f64 * std::f64::consts::LOG2_10) as i64 + SPARE_BITS),
        _ => fail!(Limit, "{digits} digits are too many; the limit is {MAX_DIGITS}"),
    }
}
