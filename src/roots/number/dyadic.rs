//! Fractions over a power of two, with exact sums and products.

use crate::arith::{Int, Rational};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// mantissa·2^exponent, with an odd mantissa; zero has the exponent 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dyadic {
    pub mantissa: Int,
    pub exponent: i64,
}

/// value·2^exponent, rounded down.
#[inline]
pub(crate) fn scaled(value: &Int, exponent: i64) -> Int {
    match value.small() {
        Some(small) if exponent <= 0 => Int::from(small >> exponent.unsigned_abs().min(63)),
        Some(small) if exponent < 64 => Int::from(i128::from(small) << exponent),
        _ if exponent >= 0 => value << exponent as usize,
        _ => value >> exponent.unsigned_abs() as usize,
    }
}

impl Dyadic {
    pub(crate) fn new(mantissa: Int, exponent: i64) -> Dyadic {
        let limbs = mantissa.magnitude();
        let Some(skipped) = limbs.iter().position(|&limb| limb != 0) else { return Dyadic::default() };
        match 64 * skipped as i64 + i64::from(limbs[skipped].trailing_zeros()) {
            0 => Dyadic { mantissa, exponent },
            twos => Dyadic { mantissa: scaled(&mantissa, -twos), exponent: exponent + twos },
        }
    }

    pub(crate) fn power_of_two(exponent: i64) -> Dyadic {
        Dyadic { mantissa: Int::ONE, exponent }
    }

    /// A finite float times 2^exponent, to 60 bits.
    pub(crate) fn from_f64(value: f64, exponent: i64) -> Dyadic {
        if value.abs() < 1e-280 {
            return Dyadic::default();
        }
        let unit = value.abs().log2() as i32 - 59;
        Dyadic::new(Int::from((value * 2f64.powi(-unit)) as i64), exponent + i64::from(unit))
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.mantissa.is_negative()
    }

    /// The least e with a magnitude below 2^e; 0 for zero.
    pub(crate) fn top(&self) -> i64 {
        self.mantissa.bits() as i64 + self.exponent
    }

    /// Of the magnitude; minus infinity for zero.
    pub(crate) fn log2(&self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    /// Times 2^exponent.
    pub(crate) fn shifted(&self, exponent: i64) -> Dyadic {
        Dyadic::new(self.mantissa.clone(), self.exponent + exponent)
    }

    /// How many times 2^unit it holds, rounded down.
    pub(crate) fn in_units(&self, unit: i64) -> Int {
        scaled(&self.mantissa, self.exponent - unit)
    }

    /// Rounded down to a multiple of 2^unit.
    pub(crate) fn floor(&self, unit: i64) -> Dyadic {
        if self.exponent >= unit { self.clone() } else { Dyadic::new(self.in_units(unit), unit) }
    }

    /// A little larger or smaller, by a factor that is no simple fraction. Roots often lie very near to simple
    /// fractions, where a sign would need many bits.
    pub(crate) fn askew(&self, larger: bool) -> Dyadic {
        self * &Dyadic::new(Int::from(if larger { 16_433u64 } else { 16_301 }), -14)
    }

    pub(crate) fn middle(&self, other: &Dyadic) -> Dyadic {
        (self + other).shifted(-1)
    }

    fn combine(&self, other: &Dyadic, operation: impl Fn(&Int, &Int) -> Int) -> Dyadic {
        let unit = self.exponent.min(other.exponent);
        Dyadic::new(operation(&self.in_units(unit), &other.in_units(unit)), unit)
    }
}

impl From<Int> for Dyadic {
    fn from(value: Int) -> Dyadic {
        Dyadic::new(value, 0)
    }
}

impl From<&Dyadic> for Rational {
    fn from(value: &Dyadic) -> Rational {
        Rational {
            num: scaled(&value.mantissa, value.exponent.max(0)),
            den: scaled(&Int::ONE, (-value.exponent).max(0)),
        }
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;

    fn add(self, other: &Dyadic) -> Dyadic {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;

    fn sub(self, other: &Dyadic) -> Dyadic {
        self.combine(other, |a, b| a - b)
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: &Dyadic) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;

    fn neg(self) -> Dyadic {
        Dyadic { mantissa: -&self.mantissa, exponent: self.exponent }
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Dyadic) -> Ordering {
        let unit = self.exponent.min(other.exponent);
        self.in_units(unit).cmp(&other.in_units(unit))
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Dyadic) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
