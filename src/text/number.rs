//! The exact value of a number as it is spelled: `12`, `0.1` or `1.5e-3`.

use super::digits;
use super::lexer::{Lexer, Token};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::Ring;
use crate::poly::product::scalar_power;

pub(super) struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    /// The power of ten with its letter, or nothing.
    suffix: &'a str,
}

impl<'a> Decimal<'a> {
    pub(super) fn new(spelling: &'a str) -> Self {
        let (mantissa, suffix) = spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        Decimal { whole, fraction, suffix }
    }

    /// A number that has no second reading in this ring.
    pub(super) fn in_ring(lexer: &Lexer<'a>, token: Token, ring: &Ring) -> Result<Self> {
        let spelling = lexer.spelling(token);
        let decimal = Decimal::new(spelling);
        if decimal.possible_names().any(|name| ring.find(name).is_some()) {
            let cause = format!("{spelling} may be one number or hold a variable: write '*' or a power of 10");
            return lexer.error(token, &cause);
        }
        Ok(decimal)
    }

    /// The names that would give it a second reading, as `e` does to `2e+1`.
    pub(super) fn possible_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        [self.suffix, self.suffix.get(..1).unwrap_or("")].into_iter().filter(|name| !name.is_empty())
    }

    /// The power of ten that is written; the largest one if it does not fit a word.
    pub(super) fn scale(&self) -> i64 {
        self.suffix.get(1..).map_or(0, |scale| scale.parse().unwrap_or(i64::MAX))
    }

    /// The numerator and the denominator, in lowest terms.
    pub(super) fn value(&self, cx: &Context) -> Result<[Int; 2]> {
        let scale = i128::from(self.scale()) - self.fraction.len() as i128;
        let power = scalar_power(&Integers, &10u64.into(), scale.unsigned_abs() as u64, cx)?;
        let digits = digits::read([self.whole, self.fraction].concat().as_bytes(), cx)?;
        if scale >= 0 {
            return Ok([&digits * &power, Int::ONE]);
        }
        let common = digits.gcd(&power);
        Ok([digits, power].map(|part| part.div_exact(&common)))
    }
}
