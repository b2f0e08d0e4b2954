//! Enclosures as decimals that a person can read.

use super::interval::{ComplexBox, Interval};
use super::number::MAX_DIGITS;
use crate::arith::Int;

/// Fewer digits are tried first if they are fewer by this factor, so that a try in vain costs little.
const SHORT_TRY: usize = 8;

/// The first `count` digits of a positive fraction, to nearest; the power of ten of the first; and whether that is exact.
fn significant(numerator: &Int, denominator: &Int, count: usize) -> (String, i64, bool) {
    // An expansion that ends, such as that of a float, does so within this many digits. The rest needs no arithmetic.
    let longest = numerator.bits() + denominator.bits();
    if count > SHORT_TRY * longest
        && let (digits, exponent, true) = significant(numerator, denominator, longest)
    {
        let zeros = "0".repeat(count - digits.len());
        return (digits + &zeros, exponent, true);
    }
    let mut exponent = ((numerator.log2() - denominator.log2()) * std::f64::consts::LOG10_2 - 1e-6).floor() as i64;
    loop {
        let shift = count as i64 - 1 - exponent;
        let power = Int::from(10u64).pow(shift.unsigned_abs());
        let (a, b) = if shift < 0 {
            (numerator.clone(), denominator * &power)
        } else {
            (numerator * &power, denominator.clone())
        };
        let (quotient, remainder) = a.div_rem(&b);
        let digits = if &remainder + &remainder >= b { &quotient + &Int::ONE } else { quotient }.to_string();
        if digits.len() <= count {
            return (digits, exponent, remainder.is_zero());
        }
        exponent += 1;
    }
}

/// The number that a decimal stands for, however many zeros it ends in.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Shown {
    is_negative: bool,
    digits: String,
    exponent: i64,
}

impl Interval {
    /// What [`to_decimal`](Self::to_decimal) shows.
    pub(super) fn shown(&self, digits: u64) -> Shown {
        if self.contains_zero() {
            return Shown::default();
        }
        let sum = &self.ends[0] + &self.ends[1];
        let count = digits.clamp(1, MAX_DIGITS) as usize;
        let (digits, exponent, _) = significant(&sum.abs(), &(&self.denominator << 1), count);
        Shown { is_negative: sum.is_negative(), digits: digits.trim_end_matches('0').into(), exponent }
    }

    /// How many of so many digits the interval determines.
    fn known_digits(&self, digits: u64) -> u64 {
        let [low, high] = &self.ends;
        (((low + high).log2() - (high - low).log2()) * std::f64::consts::LOG10_2 - 1.0).min(digits as f64) as u64
    }

    /// The middle, rounded to this many significant digits, and at least one.
    ///
    /// Only an exact value that needs fewer digits is shown with fewer. An interval that holds zero gives `0`. Very
    /// large and very small numbers have an exponent, as in `1.50e-12`.
    pub fn to_decimal(&self, digits: u64) -> String {
        if self.contains_zero() {
            return "0".into();
        }
        let sum = &self.ends[0] + &self.ends[1];
        let count = digits.clamp(1, MAX_DIGITS) as usize;
        let (digits, exponent, exact) = significant(&sum.abs(), &(&self.denominator << 1), count);
        let digits = if exact && self.is_exact() { digits.trim_end_matches('0') } else { &digits };
        let pointed = |at: usize| match digits.split_at_checked(at) {
            Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
            _ => format!("{digits}{}", "0".repeat(at - digits.len())),
        };
        let text = match exponent {
            -5..0 => format!("0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
            0.. if exponent < count as i64 => pointed(exponent as usize + 1),
            _ => format!("{}e{exponent}", pointed(1)),
        };
        if sum.is_negative() { format!("-{text}") } else { text }
    }
}

impl ComplexBox {
    /// What [`to_decimal`](Self::to_decimal) shows of each part.
    pub(super) fn shown(&self, digits: u64) -> [Shown; 2] {
        [&self.re, &self.im].map(|part| part.shown(part.known_digits(digits)))
    }

    /// The middle, as `1.50 - 2.25*i`, with this many significant digits in each part, or as many as the box
    /// determines. A part that may be zero is left out, unless both may.
    pub fn to_decimal(&self, digits: u64) -> String {
        let part = |part: &Interval| part.to_decimal(part.known_digits(digits));
        match (self.re.contains_zero(), self.im.contains_zero()) {
            (_, true) => part(&self.re),
            (true, false) => format!("{}*i", part(&self.im)),
            (false, false) if self.im.ends[0].is_negative() => {
                format!("{} - {}*i", part(&self.re), part(&self.im.negated()))
            }
            (false, false) => format!("{} + {}*i", part(&self.re), part(&self.im)),
        }
    }
}
