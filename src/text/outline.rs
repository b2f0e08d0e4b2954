//! A first pass over a text: its brackets, its separators, the names in it, and an msolve header.

use super::lexer::{Kind, Lexer, Token};
use crate::arith::Int;
use crate::control::{Context, ErrorKind, Result};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// Horner forms nest once for each degree, so the limit is generous; the reader keeps its own stack.
const MAX_DEPTH: usize = 10_000;

/// The first two lines of an msolve file.
pub(super) struct Header {
    pub variables: Vec<String>,
    pub characteristic: Int,
}

pub(super) struct Outline<'a> {
    /// At the first token after the header and after a label such as `F :=`.
    pub body: Lexer<'a>,
    pub header: Option<Header>,
    /// Those that are not labels, nor followed by a bracket as a function would be.
    pub names: FxHashSet<Cow<'a, str>>,
    /// Whether one pair of square or curly brackets encloses the body.
    pub enclosed: bool,
    /// Whether commas or semicolons separate the polynomials.
    pub separated: bool,
}

/// Whether a name is only the label of what follows: Maple's `f :=`, or Singular's `_[1]=`.
pub(super) fn is_label(name: &str, next: Kind) -> bool {
    next == Kind::Assign || (next == Kind::Equals && name.starts_with("_["))
}

pub(super) fn skip_label(lexer: &mut Lexer) -> Result<()> {
    if lexer.token.kind == Kind::Name && is_label(lexer.spelling(lexer.token), lexer.second()?) {
        lexer.advance()?;
        lexer.advance()?;
    }
    Ok(())
}

/// A line of names, then a line with one natural number, then more.
fn read_header<'a>(mut lexer: Lexer<'a>) -> Option<(Header, Lexer<'a>)> {
    let mut variables = Vec::new();
    while variables.is_empty() || lexer.accept(Kind::Comma).ok()? {
        let name = lexer
            .advance()
            .ok()
            .filter(|name| name.kind == Kind::Name && (variables.is_empty() || !name.starts_line))?;
        variables.push(lexer.name(name).into());
    }
    let number = lexer.advance().ok().filter(|number| number.kind == Kind::Number && number.starts_line)?;
    let digits = lexer.spelling(number).as_bytes();
    let fits = digits.iter().all(u8::is_ascii_digit) && lexer.token.starts_line && lexer.token.kind != Kind::End;
    fits.then(|| (Header { variables, characteristic: Int::from_decimal(digits) }, lexer))
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a str, cx: &Context) -> Result<Self> {
        let start = Lexer::new(text, 0)?;
        let Some((header, body)) = read_header(start.clone()) else { return Outline::of_body(start, cx) };
        let outline = Outline::of_body(body, cx)?;
        // One name, a number and more, without commas, may as well be polynomials on lines of their own.
        if let [name] = &header.variables[..]
            && !outline.separated
        {
            let p = &header.characteristic;
            if outline.names.iter().any(|other| other != name) || !(p.is_zero() || (p.bits() <= 64 && p.is_prime())) {
                return Outline::of_body(start, cx);
            }
            let cause = "the first two lines may be polynomials or an msolve header: separate polynomials by commas, \
                         or end the msolve file with a comma";
            return start.error(start.token, cause);
        }
        Ok(Outline { header: Some(header), ..outline })
    }

    fn of_body(mut body: Lexer<'a>, cx: &Context) -> Result<Self> {
        skip_label(&mut body)?;
        let (mut lexer, mut open, mut names, mut pace) =
            (body.clone(), Vec::<Token>::new(), FxHashSet::default(), cx.pace());
        let mut enclosed = matches!(lexer.token.kind, Kind::Open(b']' | b'}'));
        // Whether there is a separator outside all brackets, and inside one pair.
        let mut separated = [false; 2];
        while lexer.token.kind != Kind::End {
            pace.step(16)?;
            let token = lexer.advance()?;
            let next = lexer.token;
            match token.kind {
                Kind::Name if is_label(lexer.spelling(token), next.kind) => {}
                Kind::Name if next.start == token.end && matches!(next.kind, Kind::Open(_)) => {}
                Kind::Name => _ = names.insert(lexer.name(token)),
                Kind::Open(_) if open.len() == MAX_DEPTH => {
                    return Err(lexer.locate(
                        token.start,
                        ErrorKind::Limit,
                        &format!("brackets are nested more than {MAX_DEPTH} deep"),
                    ));
                }
                Kind::Open(_) => open.push(token),
                Kind::Close(close) => {
                    if open.pop().map(|token| token.kind) != Some(Kind::Open(close)) {
                        return lexer.error(token, &format!("this '{}' matches no opening bracket", close as char));
                    }
                    let last = next.kind == Kind::End
                        || (matches!(next.kind, Kind::Semicolon | Kind::Colon) && lexer.second()? == Kind::End);
                    enclosed &= last || !open.is_empty();
                }
                Kind::Semicolon | Kind::Colon if next.kind == Kind::End => {}
                Kind::Comma | Kind::Semicolon | Kind::Colon if open.len() < 2 => separated[open.len()] = true,
                _ => {}
            }
        }
        if let Some(&token) = open.last() {
            return lexer.error(token, &format!("this '{}' is never closed", lexer.spelling(token)));
        }
        Ok(Outline { body, header: None, names, enclosed, separated: separated[usize::from(enclosed)] })
    }
}
