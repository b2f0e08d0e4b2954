//! The spellings of derivatives that name their variables, which linear and nonlinear systems share.

use super::slots::natural;
use crate::control::Result;
use crate::poly::Ring;
use crate::text::lexer::{Kind, Lexer};

/// As Maple, SymPy and Mathematica spell it.
pub(in crate::text) const DERIVATIVES: [&str; 4] = ["diff", "Diff", "Derivative", "D"];

pub(in crate::text) fn variable(ring: &Ring, lexer: &mut Lexer) -> Result<usize> {
    match ring.index_of(&lexer.name(lexer.token)) {
        _ if lexer.token.kind != Kind::Name => lexer.expected("an independent variable"),
        Ok(var) => lexer.advance().map(|_| var),
        Err(error) => lexer.error(lexer.token, error.message()),
    }
}

/// The name of the function and the orders in `u_xy`, and with one variable, in `u''`.
pub(in crate::text) fn abbreviation<'a>(name: &'a str, variables: &[String]) -> Option<(&'a str, Vec<u64>)> {
    let stem = name.trim_end_matches(['\'', '′']);
    if stem != name && variables.len() == 1 {
        return Some((stem, vec![name[stem.len()..].chars().count() as u64]));
    }
    let mut orders = vec![0; variables.len()];
    let (stem, mut index) = name.rsplit_once('_').filter(|(_, index)| !index.is_empty())?;
    while !index.is_empty() {
        let fitting = variables.iter().enumerate().filter(|(_, name)| index.starts_with(name.as_str()));
        let (var, name) = fitting.max_by_key(|(_, name)| name.len())?;
        orders[var] += 1;
        index = &index[name.len()..];
    }
    Some((stem, orders))
}

/// Reads the rest of `diff(..` up to its closing bracket, and tells of each variable and its order. The variables come
/// as `x, y`, `x$2`, `x, 2`, `(x, 2)` or `[x, y]`.
pub(in crate::text) fn read_variables(
    ring: &Ring,
    lexer: &mut Lexer,
    differentiate: &mut dyn FnMut(usize, u64) -> Result<()>,
) -> Result<()> {
    let mut depth = 0;
    lexer.expect(Kind::Comma, "a comma and the variables to differentiate by")?;
    loop {
        while let Kind::Open(_) = lexer.token.kind {
            depth += lexer.advance().map(|_| 1)?;
        }
        let var = variable(ring, lexer)?;
        let counted = matches!(lexer.token.kind, Kind::Power | Kind::Other('$'))
            || (lexer.token.kind == Kind::Comma && lexer.second()? == Kind::Number);
        let times = if counted { lexer.advance().and_then(|_| natural(lexer))? } else { 1 };
        differentiate(var, times)?;
        while let Kind::Close(_) = lexer.token.kind {
            if depth == 0 {
                return Ok(());
            }
            depth -= lexer.advance().map(|_| 1)?;
        }
        lexer.expect(Kind::Comma, "a comma or a closing bracket")?;
    }
}
