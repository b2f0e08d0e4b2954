//! A first pass over a text: the ring that it declares, its parts, their brackets and separators, and the names in it.

use super::dialect::{Declaration, Spelling, msolve, singular};
use super::given::Known;
use super::grammar::check_depth;
use super::lexer::{Kind, Lexer, TOKEN_WORK, Token};
use super::script::{self, Content, Script};
use super::source::Source;
use crate::control::{Context, ErrorKind, Result};
use crate::poly::{Coefficients, MAX_SYMBOLS};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// What a name takes in the table, and later in its ring.
const NAME_BYTES: usize = 256;

/// Names, and where each first occurs.
pub(super) type Names<'a> = FxHashMap<Cow<'a, str>, Token>;

/// A list or a matrix. A plain text is one part, and a script has one for each statement that holds polynomials.
pub(super) struct Part<'a> {
    /// At the first token after a label such as `F :=`, and ending with the part.
    pub body: Lexer<'a>,
    pub content: Content<'a>,
    /// Whether one pair of brackets encloses the body, as those of a list.
    pub enclosed: bool,
    /// Whether commas or semicolons separate the polynomials.
    pub separated: bool,
}

pub(super) struct Outline<'a> {
    /// At the first token of the whole text.
    pub start: Lexer<'a>,
    pub parts: Vec<Part<'a>>,
    pub declaration: Option<Declaration>,
    /// Those that are not labels or definitions, nor followed by a bracket as a function would be.
    pub names: Names<'a>,
    /// The parts that define a name which no other part uses.
    pub unused: Vec<usize>,
    pub labels: Labels<'a>,
    pub spelling: Spelling,
    /// The coefficients that the algebraic numbers of the text need.
    pub field: Option<&'a Coefficients>,
}

/// What only names the next polynomial.
#[derive(Clone, Copy, Default)]
pub(super) struct Labels<'a> {
    /// The `I` of a listing `I[1]=..`, where it cannot be a variable.
    pub listing: Option<&'a str>,
}

impl Labels<'_> {
    /// Passes over a label, and tells whether there was one: Maple's `f :=`, Singular's `_[1]=`, `poly f =` and
    /// `ideal I =`, and Mathematica's `Out[1]=`.
    pub(super) fn skip(self, lexer: &mut Lexer) -> Result<bool> {
        if lexer.token.kind != Kind::Name {
            return Ok(false);
        }
        let name = lexer.spelling(lexer.token);
        let mut ahead = lexer.clone();
        ahead.advance()?;
        let is_declared = matches!(name, "poly" | "ideal") && ahead.accept(Kind::Name)?;
        let is_numbered = name.ends_with(']')
            && name.split_once('[').is_some_and(|(stem, _)| matches!(stem, "_" | "Out") || Some(stem) == self.listing);
        let found = ahead.accept(Kind::Assign)? || ((is_declared || is_numbered) && ahead.accept(Kind::Equals)?);
        if found {
            *lexer = ahead;
        }
        Ok(found)
    }
}

impl<'a> Outline<'a> {
    pub(super) fn new(source: &'a Source, known: Known, cx: &Context) -> Result<Self> {
        let mut start = source.lexer()?;
        start.is_short =
            source.spelling == Spelling::MayBeShort || singular::listing(&start).is_some_and(|stem| stem == "_");
        let empty = || Outline {
            start: start.clone(),
            parts: Vec::new(),
            declaration: None,
            names: Names::default(),
            unused: Vec::new(),
            labels: Labels::default(),
            spelling: source.spelling,
            field: source.field.as_ref(),
        };
        if let Some((header, body)) = msolve::header(start.clone()) {
            let mut outline = empty();
            outline.add_part(body, Content::Items, cx)?;
            if outline.parts[0].separated || msolve::is_header(&start, &header, outline.names.keys())? {
                outline.parts[0].separated = true;
                outline.declaration = Some(header);
                return Ok(outline);
            }
        }
        let mut outline = empty();
        let Script { declaration, statements } = script::read(start.clone(), known, cx)?;
        if let Some(minpoly) = declaration.as_ref().and_then(|ring| ring.minpoly.as_ref()) {
            let cause = "minpoly is not read here: give the minimal polynomial with the coefficients";
            return Err(start.locate(minpoly.statement.start, ErrorKind::Unsupported, cause));
        }
        let declared = declaration.as_ref().and_then(|ring| ring.variables.as_deref());
        let known =
            declared.filter(|_| !known.is_complete).map_or(known, |names| Known { names, is_complete: true, ..known });
        for (body, content) in statements {
            outline.labels.listing = outline.labels.listing.or_else(|| singular::certain_listing(&body, known));
            outline.add_part(body, content, cx)?;
        }
        for (index, part) in outline.parts.iter().enumerate() {
            if let Content::Definition(name) = &part.content
                && !outline.names.contains_key(name)
            {
                outline.unused.push(index);
            }
        }
        for part in &outline.parts {
            if let Content::Definition(name) = &part.content {
                outline.names.remove(name);
            }
        }
        outline.declaration = declaration;
        Ok(outline)
    }

    /// Whether the text has no list, not even an empty one, and no ring.
    pub(super) fn is_empty(&self) -> bool {
        let end = self.start.token.start + self.start.rest().len();
        self.declaration.is_none() && matches!(&self.parts[..], [part] if part.body.token.start == end)
    }

    /// The same, where no line break ends a polynomial.
    pub(super) fn over_lines(mut self) -> Self {
        self.parts.iter_mut().for_each(|part| part.separated = true);
        self
    }

    fn add_part(&mut self, mut body: Lexer<'a>, content: Content<'a>, cx: &Context) -> Result<()> {
        self.labels.skip(&mut body)?;
        let mut lexer = body.clone();
        let mut open = Vec::<Token>::new();
        let mut enclosed = matches!(lexer.token.kind, Kind::Open(_));
        let mut separated_outside = false;
        let mut separated_inside = false;
        // Whether the part ends like a statement.
        let mut terminated = false;
        // Whether some line cannot be the rest of the one before.
        let mut broken = false;
        let mut may_be_label = false;
        let mut pace = cx.pace();
        let mut memory = cx.charge(0.0)?;
        while lexer.token.kind != Kind::End {
            pace.step(TOKEN_WORK)?;
            if self.names.len() == self.names.capacity() {
                memory.set(NAME_BYTES * self.names.len())?;
            }
            if std::mem::take(&mut may_be_label) && self.labels.skip(&mut lexer)? {
                continue;
            }
            let token = lexer.advance()?;
            let next = lexer.token;
            may_be_label = next.starts_line || token.kind.separates() || matches!(token.kind, Kind::Open(b']' | b'}'));
            match token.kind {
                Kind::Name if lexer.is_call(token) => {}
                Kind::Name if self.names.len() > MAX_SYMBOLS => {
                    let cause = format!("there are more than {MAX_SYMBOLS} names");
                    return Err(lexer.locate(token.start, ErrorKind::Limit, &cause));
                }
                Kind::Name => _ = self.names.entry(lexer.name(token)).or_insert(token),
                Kind::Open(_) => {
                    open.push(token);
                    check_depth(&lexer, token, open.len())?;
                }
                Kind::Close(close) => {
                    if open.pop().map(|token| token.kind) != Some(Kind::Open(close)) {
                        let cause = format!("this '{}' matches no opening bracket", char::from(close));
                        return if close == b'>' { lexer.stray(token) } else { lexer.error(token, &cause) };
                    }
                    let is_last = next.kind == Kind::End
                        || (matches!(next.kind, Kind::Semicolon | Kind::Colon) && lexer.second()? == Kind::End);
                    enclosed &= is_last || !open.is_empty();
                }
                Kind::Semicolon | Kind::Colon if next.kind == Kind::End => terminated = true,
                kind if kind.separates() => {
                    separated_outside |= open.is_empty();
                    separated_inside |= open.len() == 1;
                }
                // These have a place in derivatives and between columns.
                Kind::Other('$' | '@' | '|') => {}
                Kind::Other(_) => return lexer.stray(token),
                _ => {}
            }
            if next.kind == Kind::Open(b'>') && token.kind.ends_operand() && !next.starts_line {
                return lexer.stray(next);
            }
            broken |= next.starts_line
                && open.len() <= usize::from(enclosed)
                && token.kind.ends_operand()
                && next.kind.starts_operand();
        }
        if let Some(&token) = open.last() {
            return lexer.error(token, &format!("this '{}' is never closed", lexer.spelling(token)));
        }
        // Round brackets without a comma are those of one polynomial, whose lines they hold together.
        enclosed &= body.token.kind != Kind::Open(b')') || separated_inside;
        let separated = if enclosed { separated_inside } else { separated_outside } || (terminated && !broken);
        self.parts.push(Part { body, content, enclosed, separated });
        Ok(())
    }
}
