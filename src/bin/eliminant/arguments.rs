//! Arguments that several commands take, each with one meaning.

use crate::failure::{in_option, refuse};
use crate::session::Session;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use eliminant::{BigInt, Coefficients, Context, Error, Order, Poly, Reader, Result, Ring};
use std::convert::Infallible;
use std::path::PathBuf;
use std::str::FromStr;

#[derive(Args)]
pub struct Input {
    /// The input; standard input if absent or -
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct InVariable {
    /// The variable; it may be left out if there is only one
    #[arg(long)]
    pub var: Option<String>,
    #[command(flatten)]
    pub input: Input,
}

impl InVariable {
    /// The polynomials, and the index of the variable.
    pub fn read(&self, session: &Session) -> Result<(Vec<Poly>, usize)> {
        self.locate(session.polys(&self.input)?, session).map(|(_, polys, var)| (polys, var))
    }

    /// As [`read`](Self::read), with the coefficients of [`Session::polys_over_field`].
    pub fn read_over_field(&self, session: &Session) -> Result<(Vec<Poly>, usize)> {
        self.locate(session.polys_over_field(&self.input)?, session).map(|(_, polys, var)| (polys, var))
    }

    /// A ring that has the variable, the polynomials in it, and the index of the variable.
    pub fn locate(&self, (ring, polys): (Ring, Vec<Poly>), session: &Session) -> Result<(Ring, Vec<Poly>, usize)> {
        match (&self.var, ring.variables()) {
            // Constants have every variable, and a name that was mistyped cannot mislead.
            (Some(name), []) if session.options.vars.is_none() => {
                let (ring, polys) = with_variables(&ring, std::slice::from_ref(name), &polys, &session.context)?;
                Ok((ring, polys, 0))
            }
            (Some(name), _) => in_option("--var", ring.index_of(name)).map(|var| (ring, polys, var)),
            (None, [_]) => Ok((ring, polys, 0)),
            (None, []) => refuse("name the variable with --var"),
            (None, names) => refuse(format!("name the variable with --var, as in --var {}", names[0])),
        }
    }
}

/// The ring with further variables after its own, and the polynomials in it.
pub fn with_variables(ring: &Ring, more: &[String], polys: &[Poly], cx: &Context) -> Result<(Ring, Vec<Poly>)> {
    let (coefficients, names) = (ring.coefficients().clone(), [ring.variables(), more].concat());
    let ring = Ring::with_parameters(coefficients, ring.parameters(), &names, ring.order().clone())?;
    let polys = polys.iter().map(|poly| poly.to_ring(&ring, cx)).collect::<Result<_>>()?;
    Ok((ring, polys))
}

#[derive(Args)]
pub struct Last {
    /// Take the last N, and not only the last one
    #[arg(long, value_name = "N", default_value_t = 1, hide_default_value = true)]
    pub last: usize,
    /// Take these polynomials as the last ones, and all of the input as the others
    #[arg(long, value_name = "POLYNOMIALS", conflicts_with = "last", allow_hyphen_values = true)]
    pub of: Option<String>,
    #[command(flatten)]
    pub input: Input,
}

impl Last {
    /// The ring, the polynomials before the last ones, and those.
    pub fn read(&self, session: &Session) -> Result<(Ring, Vec<Poly>, Vec<Poly>)> {
        let (ring, polys) = session.polys(&self.input)?;
        let (first, last) = self.split(&ring, polys, &session.context)?;
        Ok((ring, first, last))
    }

    /// The polynomials before the last ones, and those.
    pub fn split(&self, ring: &Ring, mut polys: Vec<Poly>, cx: &Context) -> Result<(Vec<Poly>, Vec<Poly>)> {
        if let Some(text) = &self.of {
            return Ok((polys, in_option("--of", ring.parse_list(text, cx))?));
        }
        let last = polys.split_off(before_last(polys.len(), self.last)?);
        Ok((polys, last))
    }
}

/// How many of the items of the input come before the last ones.
pub fn before_last(count: usize, last: usize) -> Result<usize> {
    match count.checked_sub(last) {
        Some(first) => Ok(first),
        None => refuse(format!("cannot take the last {last}, as the input has {count}")),
    }
}

#[derive(Args)]
pub struct Digits {
    /// The significant digits of each decimal
    #[arg(long, value_name = "N", default_value_t = 15)]
    pub digits: u64,
}

#[derive(Args)]
pub struct Precision {
    /// Print the terms of degree below this
    #[arg(long, value_name = "K", default_value_t = 6)]
    pub precision: usize,
}

/// How a symbol changes the depth of brackets.
fn nesting(symbol: char) -> i64 {
    i64::from("([{".contains(symbol)) - i64::from(")]}".contains(symbol))
}

/// The pieces of a text between the commas that are outside brackets.
pub fn items(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let separates = |symbol: char| {
        depth += nesting(symbol);
        symbol == ',' && depth == 0
    };
    text.split(separates).map(str::trim).collect()
}

/// The value of an option that takes a list, without any brackets around it all.
pub fn list(text: &str) -> std::result::Result<String, Infallible> {
    let (text, mut depth) = (text.trim(), 0);
    let first_closed = text.find(|symbol: char| {
        depth += nesting(symbol);
        depth == 0
    });
    let enclosed = text.starts_with(['(', '[', '{']) && first_closed == Some(text.len() - 1);
    Ok(if enclosed { &text[1..text.len() - 1] } else { text }.into())
}

/// Under this name clap takes a list of numbers for one value.
pub type Naturals<T> = Vec<T>;

pub fn naturals<T: FromStr>(text: &str) -> std::result::Result<Naturals<T>, &'static str> {
    let Ok(text) = list(text);
    text.split(',').map(|item| item.trim().parse().map_err(|_| "expected natural numbers between commas")).collect()
}

/// An integer, which may be written as an expression such as `10^30`.
pub fn integer(text: &str, cx: &Context) -> Result<BigInt> {
    let constant = Ring::new(Coefficients::Integers, &[""; 0], Order::Lex)?.parse(text, cx)?;
    Ok(constant.terms()?.pop().map(|term| term.numerator).unwrap_or_default())
}

/// The value of an argument that is an integer of one word, which may be written as an expression such as `-4*10^3`.
pub fn word<T: TryFrom<BigInt>>(text: &str) -> Result<T> {
    /// The limits of the options are not known yet, and no such expression needs more.
    const BUDGET: usize = 1 << 20;
    let mut cx = Context::new();
    cx.set_threads(1);
    cx.set_memory_budget(Some(BUDGET));
    T::try_from(integer(text, &cx)?).or_else(|_| refuse("the number is out of range"))
}

/// The value of an option that takes one of these names.
pub fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

/// The names in a list such as `x,y[1,2]`.
pub fn names(list: &str, cx: &Context) -> Result<Vec<String>> {
    let mut reader = Reader::default();
    reader.variables = Some(list.into());
    Ok(reader.polys("", cx)?.0.variables().to_vec())
}

/// The indices of the variables that an option lists.
pub fn indices(option: &str, list: &str, ring: &Ring, cx: &Context) -> Result<Vec<usize>> {
    in_option(option, names(list, cx).and_then(|names| names.iter().map(|name| ring.index_of(name)).collect()))
}

/// The polynomials that an option lists; none if it is absent.
pub fn values(option: &str, list: Option<&str>, ring: &Ring, cx: &Context) -> Result<Vec<Poly>> {
    in_option(option, ring.parse_list(list.unwrap_or(""), cx))
}
