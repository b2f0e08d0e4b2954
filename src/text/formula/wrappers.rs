//! What other systems write around a formula.

use super::super::lexer::{Kind, Lexer};
use super::words::Item;
use crate::control::Result;
use std::ops::Range;

/// The calls whose first argument is the formula.
const WRAPPERS: [&str; 7] = ["Resolve", "Reduce", "Simplify", "FullSimplify", "rlqe", "rlcad", "rlsimpl"];
/// Mathematica's other domains.
const DOMAINS: [&str; 7] =
    ["Integers", "Rationals", "Complexes", "Algebraics", "PositiveReals", "NonNegativeReals", "PositiveIntegers"];
/// The statements of Reduce that only set it up.
const SETTINGS: [&str; 5] = ["load_package", "rlset", "on", "off", "end"];

/// The items of the formula itself.
pub(super) fn formula_in(items: &[Item], lexer: &Lexer) -> Result<Range<usize>> {
    let kind = |place: usize| items[place].token.kind;
    let is_one_of = |place: usize, words: &[&str]| words.contains(&lexer.spelling(items[place].token));
    // The first item from a place on, outside brackets, that is wanted.
    let find = |range: Range<usize>, is_wanted: &dyn Fn(usize) -> bool| {
        let mut place = range.start;
        while place < range.end && !is_wanted(place) {
            place = if items[place].opens() { items[place].partner } else { place } + 1;
        }
        place
    };
    let ends_statement = |place: usize| matches!(kind(place), Kind::Semicolon | Kind::Other('$'));
    let mut range = 0..items.len() - 1;
    while !range.is_empty()
        && is_one_of(range.start, &SETTINGS)
        && matches!(kind(range.start + 1), Kind::Name | Kind::Open(_))
    {
        let end = find(range.clone(), &ends_statement);
        let is_real = |place: usize| {
            ["r", "reals", "ofsf", "(", ")"].contains(&&*lexer.spelling(items[place].token).to_lowercase())
        };
        if is_one_of(range.start, &["rlset"]) && !(range.start + 1..end).all(is_real) {
            return lexer.error(items[range.start].token, "of Redlog's domains, only the real numbers are supported");
        }
        range.start = (end + 1).min(range.end);
    }
    if range.len() > 2 && kind(range.start + 1) == Kind::Assign {
        let name = lexer.spelling(items[range.start].token);
        let end = find(range.clone(), &ends_statement);
        let is_plain = |place: usize| {
            [&WRAPPERS[..], &SETTINGS, &[name, "(", ")", ";", "$"]].iter().any(|words| is_one_of(place, words))
        };
        if let Some(place) = (end..range.end).find(|&place| !is_plain(place)) {
            return lexer.error(items[place].token, "only one formula is read, so a later statement may only name it");
        }
        range = range.start + 2..end;
    }
    // QEPCAD B: a description in brackets, the variables, the number of free ones, and the formula up to a full stop.
    if kind(range.start) == Kind::Open(b']') && kind(items[range.start].partner + 1) == Kind::Open(b')') {
        let count = items[items[range.start].partner + 1].partner + 1;
        if kind(count) == Kind::Number {
            range.start = count + 1;
        }
    }
    range.end =
        find(range.clone(), &|place| kind(place) == Kind::Other('.') && kind(place.max(1) - 1) == Kind::Close(b']'));
    while !range.is_empty() && ends_statement(range.end - 1) {
        range.end -= 1;
    }
    while range.len() > 1 && is_one_of(range.start, &WRAPPERS) {
        range.start += 1;
        if items[range.start].opens() && items[range.start].partner + 1 == range.end {
            let inside = range.start + 1..range.end - 1;
            range = inside.start..find(inside.clone(), &|place| kind(place) == Kind::Comma);
            let is_foreign = |&place: &usize| items[place].word.is_some() || is_one_of(place, &DOMAINS);
            if let Some(place) = (range.end..inside.end).find(is_foreign) {
                return lexer.error(items[place].token, "only variables and the domain Reals may follow the formula");
            }
        }
    }
    Ok(range)
}
