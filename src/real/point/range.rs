//! Intervals whose ends are integers in a unit 2^-precision that the caller keeps.

use crate::arith::Int;
use crate::roots::number::{Dyadic, scaled};
use std::cmp::Ordering;

#[derive(Clone, Debug)]
pub(super) struct Range {
    pub low: Int,
    pub high: Int,
}

/// value·2^exponent, rounded up.
fn scaled_up(value: &Int, exponent: i64) -> Int {
    if exponent >= 0 { scaled(value, exponent) } else { -&scaled(&-value, exponent) }
}

impl Range {
    pub(super) const ZERO: Range = Range { low: Int::ZERO, high: Int::ZERO };

    pub(super) fn integer(value: &Int, precision: i64) -> Range {
        let low = scaled(value, precision);
        Range { high: low.clone(), low }
    }

    pub(super) fn between(low: &Dyadic, high: &Dyadic, precision: i64) -> Range {
        Range { low: low.in_units(-precision), high: scaled_up(&high.mantissa, high.exponent + precision) }
    }

    /// The sign of all its members, unless it holds zero.
    pub(super) fn sign(&self) -> Option<Ordering> {
        match self {
            _ if self.high.is_negative() => Some(Ordering::Less),
            _ if self.low > Int::ZERO => Some(Ordering::Greater),
            _ => None,
        }
    }

    pub(super) fn add(&self, other: &Range) -> Range {
        Range { low: &self.low + &other.low, high: &self.high + &other.high }
    }

    pub(super) fn times(&self, factor: &Int) -> Range {
        let [low, high] = [&self.low * factor, &self.high * factor];
        if factor.is_negative() { Range { low: high, high: low } } else { Range { low, high } }
    }

    /// Times 2^exponent.
    pub(super) fn shifted(&self, exponent: i64) -> Range {
        Range { low: scaled(&self.low, exponent), high: scaled_up(&self.high, exponent) }
    }

    pub(super) fn mul(&self, other: &Range, precision: i64) -> Range {
        let [first, second] = [self.times(&other.low), self.times(&other.high)];
        Range { low: first.low.min(second.low), high: first.high.max(second.high) }.shifted(-precision)
    }

    /// The value of the polynomial with these coefficients, lowest first.
    pub(super) fn horner(coefficients: &[Range], at: &Dyadic) -> Range {
        let step = |value: Range, coefficient| value.times(&at.mantissa).shifted(at.exponent).add(coefficient);
        coefficients.iter().rev().fold(Range::ZERO, step)
    }
}
