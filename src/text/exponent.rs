//! Exponents: small integer expressions, which are evaluated in Z whatever the ring.

use super::lexer::{Kind, Lexer};
use crate::arith::Int;
use crate::control::{Error, ErrorKind, Result};
use crate::poly::sparse::{exponent_too_large, mul_exponents};

/// Exponents are evaluated by recursion, to this depth.
const MAX_EXPONENT_DEPTH: usize = 32;

/// A number in an exponent. One that is far too long is not worth converting.
#[inline]
fn short_integer(digits: &[u8]) -> Result<Int> {
    if digits.len() > 1000 { exponent_too_large() } else { Ok(Int::from_decimal(digits)) }
}

impl Lexer<'_> {
    /// The magnitude of the power that follows, 1 if none does, and whether it is negative.
    #[inline]
    pub(super) fn exponent(&mut self) -> Result<(u64, bool)> {
        let value = match self.token.kind {
            Kind::Superscript => self.advance().and_then(|token| short_integer(&self.superscript_digits(token)))?,
            Kind::Power => self.advance().and_then(|_| self.integer_factor(0))?,
            _ => return Ok((1, false)),
        };
        Ok((mul_exponents(value.abs().to_u64().unwrap_or(u64::MAX), 1)?, value.is_negative()))
    }

    /// A signed power in an exponent. `^` groups from the right.
    fn integer_factor(&mut self, depth: usize) -> Result<Int> {
        let token = self.token;
        let whole = token.kind == Kind::Number && self.spelling(token).bytes().all(|byte| byte.is_ascii_digit());
        if !whole && !matches!(token.kind, Kind::Plus | Kind::Minus | Kind::Open(_)) {
            return self.expected("an integer as the exponent");
        }
        if depth == MAX_EXPONENT_DEPTH {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("an exponent is nested more than {MAX_EXPONENT_DEPTH} deep"),
            ));
        }
        self.advance()?;
        let base = match token.kind {
            Kind::Plus => return self.integer_factor(depth + 1),
            Kind::Minus => return self.integer_factor(depth + 1).map(|value| -&value),
            Kind::Open(close) => {
                let (mut sum, mut product) = (Int::ZERO, self.integer_factor(depth + 1)?);
                while !self.accept(Kind::Close(close))? {
                    if self.accept(Kind::Times)? {
                        product = &product * &self.integer_factor(depth + 1)?;
                        if product.bits() > 64 {
                            return exponent_too_large();
                        }
                    } else if matches!(self.token.kind, Kind::Plus | Kind::Minus) {
                        (sum, product) = (&sum + &product, self.integer_factor(depth + 1)?);
                    } else {
                        return self.expected("an integer as the exponent");
                    }
                }
                &sum + &product
            }
            _ => short_integer(self.spelling(token).as_bytes())?,
        };
        if !self.accept(Kind::Power)? {
            return Ok(base);
        }
        let Some(exponent) = self.integer_factor(depth + 1)?.to_u64() else {
            return self.error(token, "the exponent is negative or too large");
        };
        if base.log2() * exponent as f64 > 64.0 {
            return exponent_too_large();
        }
        Ok(base.pow(exponent))
    }
}
