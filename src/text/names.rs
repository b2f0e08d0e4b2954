//! Lists of names, and their natural order.

use super::lexer::{Kind, Lexer};
use crate::control::{Result, excerpt, fail};
use crate::poly::MAX_SYMBOLS;
use std::cmp::Ordering;

/// The names in a list separated by commas or spaces; a comma inside brackets belongs to its name.
pub(crate) fn split(list: &str) -> Result<Vec<String>> {
    let (mut lexer, mut names) = (Lexer::new(list)?, Vec::new());
    while lexer.token.kind != Kind::End {
        if lexer.token.kind != Kind::Name {
            fail!(BadArgument, "'{}' is not a list of names such as x,y,z", excerpt(list));
        }
        if names.len() == MAX_SYMBOLS {
            fail!(Limit, "there are more than {MAX_SYMBOLS} names");
        }
        names.push(lexer.name(lexer.token).into());
        lexer.advance()?;
        lexer.accept(Kind::Comma)?;
    }
    Ok(names)
}

/// Compares runs of digits by their value, so that x2 comes before x10.
pub(super) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let value = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            if run[0].is_ascii_digit() { (value.len(), value) } else { (usize::MAX, run) }
        })
    }
    let plain = |name: &str| {
        name.chars()
            .map(|c| if ('₀'..='₉').contains(&c) { (b'0' + (c as u32 - '₀' as u32) as u8).into() } else { c })
            .collect::<String>()
    };
    let compare = |a: &str, b: &str| runs(a).cmp(runs(b));
    if a.is_ascii() && b.is_ascii() { compare(a, b) } else { compare(&plain(a), &plain(b)) }.then_with(|| a.cmp(b))
}
