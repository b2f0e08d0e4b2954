//! Coefficients and rings as text.

use crate::control::{Error, Result, fail};
use crate::poly::{Coefficients, Ring};
use crate::{Context, Order};
use std::fmt;
use std::str::FromStr;

/// `Z`, `Q`, or a modulus such as `32003` or `2^255-19`. As a characteristic, `0` means Q.
impl FromStr for Coefficients {
    type Err = Error;

    fn from_str(text: &str) -> Result<Coefficients> {
        let modulus = || {
            let mut cx = Context::new();
            cx.set_memory_budget(Some(1 << 20));
            Ring::new(Coefficients::Integers, &[""; 0], Order::Lex).ok()?.parse(text, &cx).ok()?.as_integer()
        };
        Ok(match text.trim() {
            "Z" | "ZZ" => Coefficients::Integers,
            "Q" | "QQ" | "0" => Coefficients::Rationals,
            _ => match modulus() {
                Some(modulus) => Coefficients::Modular((&modulus).into()),
                None => fail!(BadArgument, "'{text}' names no coefficients: use Z, Q or a prime"),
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
