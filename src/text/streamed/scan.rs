//! Passes over the tokens of a window, which may end in the middle of a number, a name or a comment.
//!
//! A sign between two operands is safe to cut at: no token before it depends on the text that is still to come.

use super::window::Window;
use crate::control::{Context, Result, excerpt, fail};
use crate::text::lexer::{Kind, Lexer, TOKEN_WORK, Token};
use rustc_hash::FxHashSet;

/// What a name takes besides its letters, here and in the ring.
const NAME_BYTES: usize = 256;

/// Visits each token that text follows, with the lexer behind it and whether it is a sign between two operands.
/// The visit returns whether to go on.
fn scan(window: &Window, cx: &Context, mut visit: impl FnMut(&Lexer, Token, bool) -> Result<bool>) -> Result<()> {
    // The lexer fails only at a comment that is still open. If it stays so, the reader of that piece reports it.
    let Ok(mut lexer) = Lexer::new(&window.text) else { return Ok(()) };
    let mut pace = cx.pace();
    let mut follows_operand = false;
    while let Ok(token) = lexer.advance() {
        pace.step(TOKEN_WORK)?;
        // A sign at the very end may turn out to belong to a number such as 1e-5.
        let is_complete = token.kind != Kind::End && (window.is_last || token.end < window.text.len());
        if !is_complete || !visit(&lexer, token, follows_operand && matches!(token.kind, Kind::Plus | Kind::Minus))? {
            break;
        }
        follows_operand = token.kind.ends_operand();
    }
    Ok(())
}

fn refuse<T>(window: &Window, offset: usize, cause: &str) -> Result<T> {
    fail!(Parse, "{}: {cause}", window.start.after(&window.text[..offset]))
}

/// The names in all of the input, as they first occur.
pub(super) fn names(window: &mut Window, cx: &Context) -> Result<Vec<String>> {
    let memory = cx.charge(0.0)?;
    let mut known = FxHashSet::<String>::default();
    let mut names = Vec::new();
    loop {
        let mut cut = 0;
        // The names before the cut, and the first name after it that stands before a bracket.
        let mut settled = names.len();
        let mut call = None;
        scan(window, cx, |lexer, token, is_cut| {
            if is_cut && call.is_none() {
                cut = token.start;
                settled = names.len();
            } else if token.kind == Kind::Name {
                call = call.or(lexer.is_call(token).then_some(token));
                let name = lexer.name(token);
                if !known.contains(&*name) {
                    memory.grow(NAME_BYTES + name.len())?;
                    known.insert(name.to_string());
                    names.push(name.into_owned());
                }
            }
            match call {
                Some(call) if is_cut || window.is_last => {
                    let name = excerpt(lexer.spelling(call));
                    refuse(
                        window,
                        call.start,
                        &format!("{name} may be a function: write '*', or declare the variables"),
                    )
                }
                _ => Ok(true),
            }
        })?;
        if window.is_last {
            return Ok(names);
        }
        // What follows the cut may be the start of a longer name, and is scanned again.
        names.drain(settled..).for_each(|name| _ = known.remove(&name));
        window.advance(cut);
        window.extend()?;
    }
}

/// How the text of a window goes on.
pub(super) enum Cut {
    /// Whole terms end at this offset.
    Terms(usize),
    /// The first term has a bracket that ends at this offset, and that holds a sum which goes on past the window.
    Open(usize),
    /// At this offset a bracket closes that was opened before the window.
    Close(usize),
    /// None of these.
    Nothing,
}

/// The window starts with a term, or else with the bracket that closes a sum which has been read.
pub(super) fn next_cut(window: &Window, is_resumed: bool, cx: &Context) -> Result<Cut> {
    let mut depth = usize::from(is_resumed);
    let mut cut = Cut::Nothing;
    // The end of the outermost open bracket, and whether a sign divides what follows it.
    let mut bracket = 0;
    let mut holds_sum = false;
    scan(window, cx, |_, token, is_cut| {
        match token.kind {
            Kind::Equals => return refuse(window, token.start, "a stream holds one polynomial, and no equation"),
            Kind::Open(_) => {
                if depth == 0 {
                    bracket = token.end;
                    holds_sum = false;
                }
                depth += 1;
            }
            Kind::Close(_) if depth == 0 => {
                cut = Cut::Close(token.start);
                return Ok(false);
            }
            Kind::Close(_) => depth -= 1,
            _ if is_cut && depth == 0 => cut = Cut::Terms(token.start),
            _ => holds_sum |= is_cut,
        }
        Ok(true)
    })?;
    Ok(match cut {
        Cut::Nothing if depth > 0 && holds_sum && !window.is_last => Cut::Open(bracket),
        cut => cut,
    })
}
