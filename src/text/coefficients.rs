//! Coefficients and rings as text.

use crate::control::{Error, ErrorKind, Result, excerpt, fail};
use crate::poly::{Coefficients, Ring};
use crate::{Context, Order};
use std::fmt;
use std::str::FromStr;

/// More than any modulus needs. It bounds the work, since there is no context to do that.
pub(super) const MAX_MODULUS_TEXT: usize = 4096;

/// `Z`, `Q`, or a modulus such as `32003` or `2^255-19`. As a characteristic, `0` means Q.
impl FromStr for Coefficients {
    type Err = Error;

    fn from_str(text: &str) -> Result<Coefficients> {
        let modulus = || {
            let mut cx = Context::new();
            cx.set_memory_budget(Some(1 << 20));
            Ring::new(Coefficients::Integers, &[""; 0], Order::Lex)?.parse(text, &cx).map(|value| value.as_integer())
        };
        if text.len() > MAX_MODULUS_TEXT {
            fail!(Limit, "the modulus is too long: the limit is {MAX_MODULUS_TEXT} characters");
        }
        Ok(match text.trim() {
            "Z" | "ZZ" => Coefficients::Integers,
            "Q" | "QQ" => Coefficients::Rationals,
            _ => match modulus() {
                Ok(Some(modulus)) if modulus.is_zero() => Coefficients::Rationals,
                Ok(Some(modulus)) => Coefficients::Modular((&modulus).into()),
                Err(error) if error.kind() == ErrorKind::Limit => {
                    fail!(Limit, "the modulus {} is too large", excerpt(text))
                }
                _ => fail!(BadArgument, "'{}' names no coefficients: use Z, Q or a prime", excerpt(text)),
            },
        })
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Coefficients::Integers => f.write_str("Z"),
            Coefficients::Rationals => f.write_str("Q"),
            Coefficients::Modular(p) => write!(f, "{p}"),
        }
    }
}

/// As in `Q(a)[x, y]` or `F_7[x]`.
impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = if let Coefficients::Modular(_) = self.coefficients() { "F_" } else { "" };
        write!(f, "{field}{}", self.coefficients())?;
        if !self.parameters().is_empty() {
            write!(f, "({})", self.parameters().join(", "))?;
        }
        write!(f, "[{}]", self.variables().join(", "))
    }
}
