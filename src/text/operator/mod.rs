//! Operators, tables of derivations, linear systems and module orders as text.

mod algebra;
pub(super) mod derivatives;
mod evaluate;
mod forms;
mod print;
pub(super) mod slots;

use super::lexer::{Kind, Lexer};
use crate::basis::ModuleOrder;
use crate::control::{Error, ErrorKind, Result};
use std::str::FromStr;

impl FromStr for ModuleOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<ModuleOrder> {
        let plain = text.to_lowercase().replace(' ', "");
        let sizes = || {
            plain
                .strip_prefix("blocks(")?
                .strip_suffix(')')?
                .split(',')
                .map(|size| size.parse().ok())
                .collect::<Option<_>>()
        };
        match plain.as_str() {
            "top" | "orderly" => Ok(ModuleOrder::TermOverPosition),
            "pot" | "elimination" => Ok(ModuleOrder::PositionOverTerm),
            _ => sizes().map(ModuleOrder::Blocks).ok_or_else(|| {
                let cause = "is not an order of components: use top or orderly, pot or elimination, or blocks(1,2)";
                Error::new(ErrorKind::BadArgument, format!("'{text}' {cause}"))
            }),
        }
    }
}

/// The `left = right` entries of a list between commas, semicolons or lines, as the text of each side.
fn definitions(text: &str) -> Result<Vec<[&str; 2]>> {
    let (mut lexer, mut entries) = (Lexer::new(text)?, Vec::new());
    while lexer.token.kind != Kind::End {
        let (start, mut depth, mut equals) = (lexer.token, 0usize, None);
        let end = loop {
            let token = lexer.advance()?;
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth = depth.saturating_sub(1),
                Kind::Equals => equals = equals.or(Some(token)),
                Kind::End => break token.start,
                Kind::Comma | Kind::Semicolon if depth == 0 => break token.start,
                _ => {}
            }
            if depth == 0 && lexer.token.starts_line && token.kind.ends_operand() && lexer.token.kind == Kind::Name {
                break token.end;
            }
        };
        let Some(equals) = equals else { return lexer.error(start, "this entry has no '='") };
        entries.push([text[start.start..equals.start].trim(), &text[equals.end..end]]);
    }
    Ok(entries)
}
