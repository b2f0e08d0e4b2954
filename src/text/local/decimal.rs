//! Enclosures as decimals that a person can read.

use crate::arith::Int;
use crate::roots::{ComplexBox, Interval};

/// Beyond any precision that is computed; it keeps the padding of exact values small.
const MAX_DIGITS: u64 = 1_000_000;

/// The first `count` digits of a positive fraction, to nearest; the power of ten of the first; and whether that is exact.
fn significant(numerator: &Int, denominator: &Int, count: usize) -> (String, i64, bool) {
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

impl Interval {
    /// The middle, rounded to this many significant digits, and at least one.
    ///
    /// Only an exact value that needs fewer digits is shown with fewer. An interval that holds zero gives `0`. Very
    /// large and very small numbers have an exponent, as in `1.50e-12`.
    pub fn to_decimal(&self, digits: u64) -> String {
        if self.contains_zero() {
            return "0".into();
        }
        let (sum, count) = (&self.ends[0] + &self.ends[1], digits.clamp(1, MAX_DIGITS) as usize);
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
    /// The middle, as `1.50 - 2.25*i`, with this many significant digits in each part, or as many as the box
    /// determines. A part that may be zero is left out, unless both may.
    pub fn to_decimal(&self, digits: u64) -> String {
        let part = |part: &Interval| {
            let ([low, high], ten) = (&part.ends, std::f64::consts::LOG10_2);
            let known = (((low + high).log2() - (high - low).log2()) * ten - 1.0).min(digits as f64);
            part.to_decimal(known as u64)
        };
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
