//! The form in which every real number is returned.

use super::number::{Ball, Dyadic, Float, scaled};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result, fail};
use crate::poly::{BaseKind, Coefficients, Poly, Ring, Sparse};
use std::cmp::Ordering;

/// An exponent of this size overflows or underflows whatever the fraction.
const BEYOND_F64: i64 = 4000;

/// A closed interval with rational ends, which is proved to hold the number that it stands for.
#[derive(Clone, Debug)]
pub struct Interval {
    /// The numerators of the ends.
    pub(crate) ends: [Int; 2],
    /// Positive.
    pub(crate) denominator: Int,
}

/// A box in the complex plane.
#[derive(Clone, Debug)]
pub struct ComplexBox {
    /// Holds the real part.
    pub re: Interval,
    /// Holds the imaginary part.
    pub im: Interval,
}

impl Interval {
    /// The denominator is not zero.
    pub(crate) fn point(numerator: &Int, denominator: &Int) -> Interval {
        let numerator = if denominator.is_negative() { -numerator } else { numerator.clone() };
        Interval { ends: [numerator.clone(), numerator], denominator: denominator.abs() }
    }

    pub(crate) fn zero() -> Interval {
        Interval::point(&Int::ZERO, &Int::ONE)
    }

    pub(crate) fn between(low: &Dyadic, high: &Dyadic) -> Interval {
        let unit = low.exponent.min(high.exponent).min(0);
        Interval { ends: [low.in_units(unit), high.in_units(unit)], denominator: scaled(&Int::ONE, -unit) }
    }

    pub(crate) fn around(ball: &Ball) -> Interval {
        let [low, high] = ball.ends();
        Interval::between(&low, &high)
    }

    /// The interval that holds just this rational constant.
    pub fn from_constant(constant: &Poly) -> Result<Interval> {
        let parts = [constant.numerator(), constant.denominator()].map(|part| part.as_integer());
        match (constant.ring().base(), parts) {
            (BaseKind::Integers(_), [Some(numerator), Some(denominator)]) => {
                Ok(Interval::point(&numerator, &denominator))
            }
            _ => fail!(BadArgument, "expected a rational number, but got a polynomial or a residue"),
        }
    }

    /// The lower and the upper end, as constants of `ring`, or of the same ring over Q if it is over Z or a
    /// number field.
    pub fn ends(&self, ring: &Ring, cx: &Context) -> Result<[Poly; 2]> {
        let ring = match ring.base() {
            BaseKind::Integers(_) => ring.over_fractions()?,
            BaseKind::Algebraic(_) => {
                let variables = ring.variables().to_vec();
                Ring::assemble(Coefficients::Rationals, variables, ring.parameters().to_vec(), ring.order().clone())?
            }
            _ => fail!(BadArgument, "the ends of an interval are rational numbers, not residues"),
        };
        let [low, high] = self.ends.each_ref().map(|end| fraction(&ring, end, &self.denominator, cx));
        Ok([low?, high?])
    }

    /// Whether the ends are equal.
    pub fn is_exact(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    /// Whether zero lies between the ends.
    pub fn contains_zero(&self) -> bool {
        self.ends[0] <= Int::ZERO && Int::ZERO <= self.ends[1]
    }

    /// The middle, to the precision of a float; infinite or zero beyond its range.
    pub fn to_f64(&self) -> f64 {
        let (fraction, exponent) = self.middle(64).split();
        let half = (exponent.clamp(-BEYOND_F64, BEYOND_F64) / 2) as i32;
        fraction * 2f64.powi(half) * 2f64.powi(exponent.clamp(-BEYOND_F64, BEYOND_F64) as i32 - half)
    }

    pub(crate) fn middle(&self, precision: i64) -> Float {
        &Float::scaled(&(&self.ends[0] + &self.ends[1]), -1, precision)
            / &Float::scaled(&self.denominator, 0, precision)
    }

    /// Compares one end, 0 for the lower and 1 for the upper, with one of another interval.
    pub(crate) fn compare_end(&self, end: usize, other: &Interval, other_end: usize) -> Ordering {
        (&self.ends[end] * &other.denominator).cmp(&(&other.ends[other_end] * &self.denominator))
    }

    /// Whether it lies wholly below the other.
    pub(crate) fn precedes(&self, other: &Interval) -> bool {
        self.compare_end(1, other, 0).is_lt()
    }

    pub(crate) fn meets(&self, other: &Interval) -> bool {
        !self.precedes(other) && !other.precedes(self)
    }

    pub(crate) fn negated(&self) -> Interval {
        Interval { ends: [-&self.ends[1], -&self.ends[0]], denominator: self.denominator.clone() }
    }
}

/// A constant of a ring over Q.
pub(crate) fn fraction(ring: &Ring, numerator: &Int, denominator: &Int, cx: &Context) -> Result<Poly> {
    let constant = |value: &Int| Sparse::constant(&Integers, ring.symbols().len(), value.clone());
    ring.quotient(constant(numerator), constant(denominator), cx)
}
