//! What Maple and Sage write inside `Matrix(..)` besides the entries.

use crate::control::{Pace, Result, excerpt};
use crate::text::lexer::{Kind, Lexer, TOKEN_WORK};

/// The options that `lprint` shows of every ordinary matrix. Any other, such as a symmetric shape, changes the entries.
const IDLE_OPTIONS: [&str; 7] = [
    "datatype=anything",
    "storage=rectangular",
    "storage=sparse",
    "order=Fortran_order",
    "order=C_order",
    "shape=[]",
    "sparse=True",
];

/// Reads the `2, 3,` before the entries, or the `2,` of a square matrix.
pub(in crate::text) fn matrix_size(lexer: &mut Lexer) -> Result<Option<[usize; 2]>> {
    let mut size = Vec::new();
    while size.len() < 2
        && let Ok(number) = lexer.spelling(lexer.token).parse::<usize>()
    {
        size.push(number);
        lexer.advance()?;
        lexer.expect(Kind::Comma, "a comma and the entries")?;
    }
    Ok(size.first().zip(size.last()).map(|(&rows, &columns)| [rows, columns]))
}

/// The entries alone, without the options after them.
pub(in crate::text) fn without_matrix_options<'a>(body: Lexer<'a>, pace: &mut Pace) -> Result<Lexer<'a>> {
    if !matches!(body.token.kind, Kind::Open(_)) {
        return Ok(body);
    }
    let mut lexer = body.clone();
    let mut depth = 0usize;
    while lexer.token.kind != Kind::End && (depth > 0 || lexer.token.start == body.token.start) {
        pace.step(TOKEN_WORK)?;
        depth = lexer.advance()?.kind.depth_after(depth);
    }
    let entries = body.until(lexer.consumed);
    if lexer.token.kind == Kind::End {
        return Ok(entries);
    }
    lexer.expect(Kind::Comma, "the end of the matrix")?;
    let is_idle = |option: &str| IDLE_OPTIONS.contains(&option.split_whitespace().collect::<String>().as_str());
    match super::items(lexer.rest()).into_iter().find(|option| !is_idle(option)) {
        Some(option) => {
            let option = excerpt(option);
            lexer
                .error(lexer.token, &format!("the option {option} of a matrix is not supported: write out every entry"))
        }
        None => Ok(entries),
    }
}
