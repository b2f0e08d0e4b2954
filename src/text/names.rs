//! Lists of names, and their natural order.

use crate::control::{Result, excerpt, fail};
use crate::poly::MAX_SYMBOLS;
use crate::poly::names::canonical;

/// The pieces of a text between the separators that are outside all brackets and quotes.
pub(super) fn pieces(text: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let mut is_quoted = false;
    text.split(move |c| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '"' => is_quoted = !is_quoted,
            _ => {}
        }
        depth == 0 && !is_quoted && is_separator(c)
    })
}

/// The names in a list separated by commas or spaces; a comma inside brackets belongs to its name.
///
/// Each is kept whole or refused. The lexer would not do: to it, `x#1` is x and a comment.
pub(crate) fn split(list: &str) -> Result<Vec<String>> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}');
    let list = list.trim_matches(is_blank);
    let mut names = Vec::new();
    if list.is_empty() {
        return Ok(names);
    }
    for item in pieces(list.strip_suffix(',').unwrap_or(list), |c| c == ',') {
        if item.chars().all(is_blank) {
            fail!(BadArgument, "'{}' is not a list of names such as x,y,z: a name is missing", excerpt(list));
        }
        for word in pieces(item, is_blank).filter(|word| !word.is_empty()) {
            if names.len() == MAX_SYMBOLS {
                fail!(Limit, "there are more than {MAX_SYMBOLS} names");
            }
            let Ok(name) = canonical(word) else {
                let word = excerpt(word);
                fail!(BadArgument, "'{}' is not a list of names such as x,y,z: '{word}' is no name", excerpt(list));
            };
            names.push(name);
        }
    }
    Ok(names)
}
