//! What each of the other systems writes around and beside its polynomials, and the ring that a text declares.

pub(super) mod latex;
pub(super) mod macaulay2;
pub(super) mod maple;
pub(super) mod msolve;
pub(super) mod numbering;
pub(super) mod pretty;
pub(super) mod sage;
pub(super) mod singular;

use super::lexer::Comments;
use super::names::pieces;
use crate::control::{Result, excerpt, fail};
use crate::poly::names::canonical;
use crate::poly::{Coefficients, Order};
use std::ops::Range;

/// Ranges expand to no more names than this, so that a short ring line takes little memory.
const MAX_EXPANDED_NAMES: usize = 20_000;
/// What a translation takes for each byte of the text, with its copies on the way.
const TRANSLATION_BYTES: f64 = 12.0;
/// The work of looking at the ends of a line, in the units of a pace.
const LINE_WORK: usize = 32;

/// What the notation of a text tells about its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Nothing: `xy` may be one name or two.
    Open,
    /// Each is whole, as `\eta` is.
    Whole,
    /// Products may be written as `x2y`.
    MayBeShort,
}

/// What a ring line or a header says.
#[derive(Clone, Debug)]
pub(super) struct Declaration {
    /// What the script calls the ring.
    pub name: Option<String>,
    /// `None` for a bare characteristic 0, which leaves the choice between Z and Q open.
    pub coefficients: Option<Coefficients>,
    pub variables: Option<Vec<String>>,
    pub parameters: Vec<String>,
    pub order: Option<Order>,
    pub comments: Comments,
    /// Whether the parameter of a finite field is its generator, as in Singular's `(2^8, a)`.
    pub names_generator: bool,
    pub minpoly: Option<Minpoly>,
}

/// Where Singular's `minpoly = ..;` stands.
#[derive(Clone, Debug)]
pub(super) struct Minpoly {
    pub statement: Range<usize>,
    pub value: Range<usize>,
}

impl Declaration {
    pub(super) fn over(coefficients: Coefficients) -> Declaration {
        Declaration {
            name: None,
            coefficients: Some(coefficients),
            variables: None,
            parameters: Vec::new(),
            order: None,
            comments: Comments::Common,
            names_generator: false,
            minpoly: None,
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.variables.iter().flatten().chain(&self.parameters).any(|symbol| symbol == name)
    }

    /// Whether a later declaration says nothing else.
    pub(super) fn agrees_with(&self, later: &Declaration) -> bool {
        let same_symbols = self.variables == later.variables && self.parameters == later.parameters;
        self.coefficients == later.coefficients
            && (later.variables.is_none() || same_symbols)
            && (later.order.is_none() || self.order == later.order)
    }
}

/// The items of a list between commas.
fn items(text: &str) -> Vec<&str> {
    pieces(text, |c| c == ',').map(str::trim).filter(|item| !item.is_empty()).collect()
}

/// What stands between one pair of brackets or quotes around a whole text, or else the text.
fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    let is_one_piece = |inner: &&str| {
        let mut depth = 0i64;
        inner.chars().all(|c| {
            depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
            depth >= 0
        })
    };
    let inside = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close).filter(is_one_piece);
    [['(', ')'], ['[', ']'], ['{', '}'], ['"', '"'], ['\'', '\'']].into_iter().find_map(inside).map_or(text, str::trim)
}

/// The arguments of `function(..)`, if that is the whole text.
fn arguments<'a>(text: &'a str, function: &str) -> Option<&'a str> {
    let rest = text.trim().strip_prefix(function)?.trim_start();
    let inner = unwrapped(rest);
    (rest.starts_with('(') && inner.len() < rest.len()).then_some(inner)
}

/// Z/n, which is a field if n is a prime.
fn residues(modulus: &str) -> Result<Coefficients> {
    match characteristic(modulus)? {
        Coefficients::Modular(n) => Ok(Coefficients::Residues(n).checked()?.0),
        rationals => Ok(rationals),
    }
}

/// Q for `0`, or the prime field for a number such as `32003` or `2^31 - 1`. The size of another finite field stays in
/// the place of the prime, until that field can be built under the limits of a context.
fn characteristic(text: &str) -> Result<Coefficients> {
    if text.contains(char::is_alphabetic) {
        fail!(
            Unsupported,
            "the coefficients '{}' are not supported: use the rationals or a prime field",
            excerpt(text)
        );
    }
    text.parse()
}

/// The names in a list with ranges such as `x(1..3)`, `x_1..x_4` and `a..d`.
fn names_with_ranges(list: &str) -> Result<Vec<String>> {
    let mut names = Vec::new();
    // Each is expanded at its first range, and may hold further ones.
    let mut waiting: Vec<String> = items(list).into_iter().rev().map(|item| unwrapped(item).into()).collect();
    while let Some(item) = waiting.pop() {
        let Some((before, after)) = item.split_once("..") else {
            names.push(canonical(&item)?);
            continue;
        };
        let Some(members) =
            range(before.trim(), after.trim(), MAX_EXPANDED_NAMES.saturating_sub(names.len() + waiting.len()))
        else {
            fail!(Parse, "'{}' is not a short range of names such as x(1..3), x_1..x_3 or a..c", excerpt(&item));
        };
        waiting.extend(members.into_iter().rev());
    }
    Ok(names)
}

/// The members of the range with this text on either side of its dots, unless they are more than `most`.
fn range(before: &str, after: &str, most: usize) -> Option<Vec<String>> {
    /// No name in a range is longer; with that, its members take bounded memory.
    const MAX_NAME_BYTES: usize = 40;
    if let ([first], [last]) = (before.as_bytes(), after.as_bytes())
        && first.is_ascii_alphabetic()
    {
        return Some((*first..=*last).map(|letter| char::from(letter).into()).collect()).filter(|_| first <= last);
    }
    let stem = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let first: usize = before[stem.len()..].parse().ok()?;
    // The stem is repeated in x_1..x_3, but not in x(1..3).
    let after = after.strip_prefix(stem).unwrap_or(after);
    let suffix = after.trim_start_matches(|c: char| c.is_ascii_digit());
    let last: usize = after[..after.len() - suffix.len()].parse().ok()?;
    if first.abs_diff(last) >= most || stem.len() + suffix.len() > MAX_NAME_BYTES {
        return None;
    }
    let indices: Vec<usize> = if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() };
    Some(indices.into_iter().map(|index| format!("{stem}{index}{suffix}")).collect())
}
