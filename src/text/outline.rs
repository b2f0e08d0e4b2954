//! A first pass over a text: its brackets, its separators, the names in it, and an msolve header.

use super::coefficients::MAX_MODULUS_TEXT;
use super::lexer::{Kind, Lexer, Token};
use crate::arith::Int;
use crate::control::{Context, Error, ErrorKind, Result};
use crate::poly::MAX_SYMBOLS;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Horner forms nest once for each degree, so the limit is generous; the reader keeps its own stack.
pub(super) const MAX_DEPTH: usize = 10_000;
/// What a name takes in the table, and later in its ring.
const NAME_BYTES: usize = 256;

/// The first two lines of an msolve file.
pub(super) struct Header {
    pub variables: Vec<String>,
    pub characteristic: Int,
}

pub(super) struct Outline<'a> {
    /// At the first token after the header and after a label such as `F :=`.
    pub body: Lexer<'a>,
    pub header: Option<Header>,
    /// Those that are not labels, nor followed by a bracket as a function would be, and where each first occurs.
    pub names: FxHashMap<Cow<'a, str>, Token>,
    /// Whether one pair of square or curly brackets encloses the body.
    pub enclosed: bool,
    /// Whether commas or semicolons separate the polynomials.
    pub separated: bool,
}

/// Passes over what only names the next polynomial, and tells whether there was any: Maple's `f :=`, Singular's `_[1]=`,
/// `poly f =` and `ideal I =`, and Mathematica's `Out[1]=`.
pub(super) fn skip_label(lexer: &mut Lexer) -> Result<bool> {
    if lexer.token.kind != Kind::Name {
        return Ok(false);
    }
    let (mut ahead, name) = (lexer.clone(), lexer.spelling(lexer.token));
    ahead.advance()?;
    let declared = matches!(name, "poly" | "ideal") && ahead.accept(Kind::Name)?;
    let numbered = name.starts_with("_[") || name.starts_with("Out[");
    let found = ahead.accept(Kind::Assign)? || ((declared || numbered) && ahead.accept(Kind::Equals)?);
    if found {
        *lexer = ahead;
    }
    Ok(found)
}

pub(super) fn too_deep(lexer: &Lexer, bracket: Token) -> Error {
    lexer.locate(bracket.start, ErrorKind::Limit, &format!("brackets are nested more than {MAX_DEPTH} deep"))
}

/// A line of names, then a line with one natural number, then more.
fn read_header<'a>(mut lexer: Lexer<'a>) -> Option<(Header, Lexer<'a>)> {
    let mut variables = Vec::new();
    while variables.is_empty() || (variables.len() <= MAX_SYMBOLS && lexer.accept(Kind::Comma).ok()?) {
        let name = lexer
            .advance()
            .ok()
            .filter(|name| name.kind == Kind::Name && (variables.is_empty() || !name.starts_line))?;
        variables.push(lexer.name(name).into());
    }
    let number = lexer.advance().ok().filter(|number| number.kind == Kind::Number && number.starts_line)?;
    let digits = lexer.spelling(number).as_bytes();
    let fits = digits.len() <= MAX_MODULUS_TEXT
        && digits.iter().all(u8::is_ascii_digit)
        && lexer.token.starts_line
        && lexer.token.kind != Kind::End;
    fits.then(|| (Header { variables, characteristic: Int::from_decimal(digits) }, lexer))
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a str, cx: &Context) -> Result<Self> {
        let start = Lexer::new(text)?;
        let Some((header, body)) = read_header(start.clone()) else { return Outline::of_body(start, cx) };
        let outline = Outline::of_body(body, cx)?;
        // One name, a number and more, without commas, may as well be polynomials on lines of their own.
        if let [name] = &header.variables[..]
            && !outline.separated
        {
            let p = &header.characteristic;
            if outline.names.keys().any(|other| other != name) || !(p.is_zero() || (p.bits() <= 64 && p.is_prime())) {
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
            (body.clone(), Vec::<Token>::new(), FxHashMap::default(), cx.pace());
        let mut enclosed = matches!(lexer.token.kind, Kind::Open(b']' | b'}'));
        // Whether there is a separator outside all brackets, and inside one pair.
        let mut separated = [false; 2];
        // Whether the text ends like a statement, and whether some line cannot be the rest of the one before.
        let (mut terminated, mut broken, mut may_be_label) = (false, false, false);
        let mut memory = cx.charge(0.0)?;
        while lexer.token.kind != Kind::End {
            pace.step(16)?;
            if names.len() == names.capacity() {
                memory.set(NAME_BYTES * names.len())?;
            }
            if std::mem::take(&mut may_be_label) && skip_label(&mut lexer)? {
                continue;
            }
            let token = lexer.advance()?;
            let next = lexer.token;
            may_be_label = next.starts_line
                || matches!(token.kind, Kind::Comma | Kind::Semicolon | Kind::Colon | Kind::Open(b']' | b'}'));
            match token.kind {
                Kind::Name if next.start == token.end && matches!(next.kind, Kind::Open(_)) => {}
                Kind::Name if names.len() > MAX_SYMBOLS => {
                    return Err(lexer.locate(
                        token.start,
                        ErrorKind::Limit,
                        &format!("there are more than {MAX_SYMBOLS} names"),
                    ));
                }
                Kind::Name => _ = names.entry(lexer.name(token)).or_insert(token),
                Kind::Open(_) if open.len() == MAX_DEPTH => return Err(too_deep(&lexer, token)),
                Kind::Open(_) => open.push(token),
                Kind::Close(close) => {
                    if open.pop().map(|token| token.kind) != Some(Kind::Open(close)) {
                        return lexer.error(token, &format!("this '{}' matches no opening bracket", close as char));
                    }
                    let last = next.kind == Kind::End
                        || (matches!(next.kind, Kind::Semicolon | Kind::Colon) && lexer.second()? == Kind::End);
                    enclosed &= last || !open.is_empty();
                }
                Kind::Semicolon | Kind::Colon if next.kind == Kind::End => terminated = true,
                Kind::Comma | Kind::Semicolon | Kind::Colon if open.len() < 2 => separated[open.len()] = true,
                _ => {}
            }
            broken |= next.starts_line
                && open.len() <= usize::from(enclosed)
                && token.kind.ends_operand()
                && next.kind.starts_operand();
        }
        if let Some(&token) = open.last() {
            return lexer.error(token, &format!("this '{}' is never closed", lexer.spelling(token)));
        }
        let separated = separated[usize::from(enclosed)] || (terminated && !broken);
        Ok(Outline { body, header: None, names, enclosed, separated })
    }
}
