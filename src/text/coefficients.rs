//! Coefficients and rings as text.

use super::digits::MAX_MODULUS_TEXT;
use super::list::only;
use crate::arith::Int;
use crate::control::{Error, ErrorKind, Result, excerpt, fail};
use crate::poly::{Coefficients, Ring};
use crate::{Context, Order, Reader};
use std::fmt;
use std::str::FromStr;

/// The ways to write a finite field, as a prefix and a suffix around its size.
const FIELD_SPELLINGS: [(&str, &str); 2] = [("GF(", ")"), ("F_", "")];

/// The value of a text such as `2^255-19`; nothing if it is no integer.
fn modulus(text: &str) -> Result<Option<Int>> {
    if text.len() > MAX_MODULUS_TEXT {
        fail!(Limit, "the modulus is too long: the limit is {MAX_MODULUS_TEXT} characters");
    }
    let mut cx = Context::new();
    cx.set_memory_budget(Some(1 << 20));
    match Ring::new(Coefficients::Integers, &[""; 0], Order::Lex)?.parse(text, &cx) {
        Ok(value) => Ok(value.as_integer()),
        Err(error) if error.kind() == ErrorKind::Limit => fail!(Limit, "the modulus {} is too large", excerpt(text)),
        Err(_) => Ok(None),
    }
}

/// Coefficients without any `(a: ..)`.
fn ground(text: &str, cx: &Context) -> Result<Coefficients> {
    let between = |(prefix, suffix): &(&str, &str)| text.strip_prefix(prefix)?.strip_suffix(suffix);
    let size = FIELD_SPELLINGS.iter().find_map(between);
    let divisor = text.strip_prefix("Z/").or_else(|| text.strip_prefix("ZZ/"));
    let number = match text {
        "Z" | "ZZ" => return Ok(Coefficients::Integers),
        "Q" | "QQ" => return Ok(Coefficients::Rationals),
        _ => modulus(size.or(divisor).unwrap_or(text))?,
    };
    let Some(number) = number else {
        fail!(BadArgument, "'{}' names no coefficients: use Z, Q or a prime, or GF(q) or Z/n", excerpt(text));
    };
    Ok(match (size, divisor) {
        (Some(_), _) => Coefficients::of_size(&number, cx)?,
        (_, Some(_)) => Coefficients::Residues((&number).into()).checked()?.0,
        _ if number.is_zero() => Coefficients::Rationals,
        _ => Coefficients::Modular((&number).into()),
    })
}

impl Coefficients {
    /// Reads `Z`, `Q`, a prime such as `32003` or `2^255-19`, `Z/12` or `GF(2^8)`. As a characteristic, `0` means Q.
    ///
    /// Each further generator follows in brackets, as in `Q(a: a^2 + 1)(b: b^2 - a)`. `FromStr` does the same without
    /// the limits of a context.
    pub fn parse(text: &str, cx: &Context) -> Result<Coefficients> {
        // A definition starts at the last opening bracket before its colon that the name itself does not close.
        let start = |colon: usize| {
            let mut depth = 0;
            text[..colon].rfind(|c| {
                depth += i32::from(c == ')') - i32::from(c == '(');
                depth < 0
            })
        };
        let mut starts: Vec<usize> = text.match_indices(':').filter_map(|(colon, _)| start(colon)).collect();
        starts.push(text.len());
        starts.dedup();
        let mut coefficients = ground(text[..starts[0]].trim(), cx)?;
        for span in starts.windows(2) {
            let bracket = text.get(span[0] + 1..span[1]).and_then(|bracket| bracket.trim_end().strip_suffix(')'));
            let Some(definition) = bracket else {
                fail!(Parse, "'{}' names no coefficients: write each generator as in Q(a: a^2 + 1)", excerpt(text));
            };
            coefficients = coefficients.extended(definition, cx)?;
        }
        Ok(coefficients)
    }

    /// These coefficients with one more generator, given by a name and its minimal polynomial as in `a: a^2 + 1`. The
    /// polynomial may hold the earlier generators. If just one name is new in it, that name and the colon may be left out.
    pub fn extended(&self, definition: &str, cx: &Context) -> Result<Coefficients> {
        let field = Ring::new(self.clone(), &[""; 0], Order::Lex)?.over_fractions()?.coefficients().clone();
        let minimal = match definition.split_once(':') {
            Some((name, polynomial)) => Ring::new(field, &[name.trim()], Order::Lex)?.parse(polynomial, cx)?,
            None => {
                only(Reader { coefficients: Some(field), ..Reader::default() }.polys(definition, cx)?.1, "polynomial")?
            }
        };
        Coefficients::adjoin(&minimal, cx)
    }
}

impl FromStr for Coefficients {
    type Err = Error;

    fn from_str(text: &str) -> Result<Coefficients> {
        Coefficients::parse(text, &Context::new())
    }
}

/// The text that [`Coefficients::parse`] reads back.
impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Coefficients::Integers => f.write_str("Z"),
            Coefficients::Rationals => f.write_str("Q"),
            Coefficients::Modular(p) => write!(f, "{p}"),
            Coefficients::Residues(n) => write!(f, "Z/{n}"),
            Coefficients::Extension(_) => {
                let field = if self.characteristic().is_some() { "F_" } else { "" };
                write!(f, "{field}{}", self.ground())?;
                self.generators().iter().try_for_each(|generator| write!(f, "({}: {})", generator.name, generator.text))
            }
        }
    }
}

/// As in `Q(a)[x, y]`, `F_7[x]` or `Q(i: i^2 + 1)[x]`.
impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.coefficients() {
            Coefficients::Modular(p) => write!(f, "F_{p}")?,
            Coefficients::Residues(n) => write!(f, "(Z/{n})")?,
            coefficients => write!(f, "{coefficients}")?,
        }
        if !self.parameters().is_empty() {
            write!(f, "({})", self.parameters().join(", "))?;
        }
        write!(f, "[{}]", self.variables().join(", "))
    }
}
