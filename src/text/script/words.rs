//! The first words of a statement, which tell what kind it is.

use crate::control::Result;
use crate::text::dialect::Declaration;
use crate::text::lexer::{Kind, Lexer};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

pub(super) const IDEALS: [&str; 4] = ["ideal", "Ideal", "PolynomialIdeal", "monomialIdeal"];
const MATRICES: [&str; 4] = ["matrix", "Matrix", "Mat", "ImmutableMatrix"];
/// Calls that leave an ideal as it is.
const IDLE_CALLS: &str =
    "std groebner slimgb stdfglm gb groebnerBasis groebner_basis GroebnerBasis gens print det determinant Determinant";
const IDLE_WORDS: [&str; 3] = ["quit", "exit", "restart"];

/// The name that a statement gives to its value.
pub(super) struct Label<'a> {
    pub name: Cow<'a, str>,
    /// The type before it, as in Singular's `ideal i =`.
    pub declared_as: Option<&'a str>,
    /// Whether it is just `name =`, which may also be the left side of an equation.
    pub is_bare: bool,
}

impl Label<'_> {
    /// Whether it is one of Singular's settings that change no result.
    pub(super) fn is_setting(&self, ring: &Declaration) -> bool {
        matches!(&*self.name, "short" | "timer" | "rtimer" | "printlevel" | "echo") && !ring.has(&self.name)
    }
}

pub(super) fn read_label<'a>(lexer: &mut Lexer<'a>) -> Result<Option<Label<'a>>> {
    let mut ahead = lexer.clone();
    let first = ahead.advance()?;
    let is_type = matches!(lexer.spelling(first), "poly" | "ideal" | "matrix" | "number" | "int" | "def");
    let declared_as =
        (is_type && ahead.token.kind == Kind::Name && !ahead.token.starts_line).then(|| lexer.spelling(first));
    let name = if declared_as.is_some() { ahead.advance()? } else { first };
    let is_equals = ahead.is_at("=");
    // The lines of a listing, `I[1]=`, belong together.
    let is_listing = declared_as.is_none() && is_equals && lexer.spelling(name).ends_with(']');
    if name.kind != Kind::Name || is_listing || !(is_equals || ahead.token.kind == Kind::Assign) {
        return Ok(None);
    }
    ahead.advance()?;
    *lexer = ahead;
    Ok(Some(Label { name: lexer.name(name), declared_as, is_bare: is_equals && declared_as.is_none() }))
}

/// If `ideal`, `R.ideal` or `matrix` is next with something to apply to, that word, and the lexer after it.
pub(super) fn constructor<'a>(lexer: &Lexer<'a>) -> Result<Option<(&'a str, Lexer<'a>)>> {
    let mut ahead = lexer.clone();
    if ahead.token.kind == Kind::Name && ahead.second()? == Kind::Other('.') {
        ahead.advance()?;
        ahead.advance()?;
    }
    let word = ahead.stem(ahead.token);
    if ahead.token.kind != Kind::Name || !(IDEALS.contains(&word) || MATRICES.contains(&word)) {
        return Ok(None);
    }
    // Here the lexer may have taken ideal(2) for a name with an index.
    if ahead.spelling(ahead.token).ends_with(']') {
        return Ok(None);
    }
    ahead.shorten(ahead.token, word.len())?;
    let applies = match ahead.token.kind {
        Kind::Open(_) => !ahead.token.starts_line,
        // Macaulay2 prints `ideal x`.
        Kind::Name => word == "ideal" && !ahead.token.starts_line && ahead.second()? != Kind::Equals,
        _ => false,
    };
    Ok(applies.then_some((word, ahead)))
}

/// Whether the statement that is next changes nothing: `LIB ".."`, `std(i)`, `gens gb I`, `I.groebner_basis()`.
pub(super) fn is_idle(lexer: &Lexer, ring: Option<&Declaration>, containers: &FxHashSet<Cow<str>>) -> Result<bool> {
    let word = lexer.spelling(lexer.token);
    let mut ahead = lexer.clone();
    ahead.advance()?;
    let ends = |lexer: &Lexer| {
        matches!(lexer.token.kind, Kind::End | Kind::Semicolon | Kind::Colon) || lexer.token.starts_line
    };
    if matches!(word, "LIB" | "needsPackage" | "loadPackage") {
        return Ok(ahead.token.kind == Kind::Other('"'));
    }
    if matches!(word, "option" | "with") {
        return Ok(ahead.token.kind == Kind::Open(b')'));
    }
    if IDLE_WORDS.contains(&word) {
        return Ok(ends(&ahead));
    }
    // Singular's `ideal i;` declares a name for later.
    if let Some(ring) = ring
        && matches!(word, "ideal" | "poly")
        && ahead.token.kind == Kind::Name
    {
        return Ok(ahead.second()? == Kind::Semicolon && !ring.has(&ahead.name(ahead.token)));
    }
    // Otherwise it has just idle calls around the name of a list.
    let mut ahead = lexer.clone();
    let mut names_container = false;
    loop {
        let token = ahead.advance()?;
        match token.kind {
            Kind::Name if IDLE_CALLS.split(' ').any(|call| call == ahead.spelling(token)) => {}
            Kind::Name if !names_container && containers.contains(&*ahead.name(token)) => names_container = true,
            Kind::Open(b')') if token.start > lexer.token.start => {}
            Kind::Close(b')') | Kind::Other('.') => {}
            _ => return Ok(false),
        }
        if ends(&ahead) {
            return Ok(names_container);
        }
    }
}

/// Whether two brackets open that could be those of a matrix and its first row.
pub(in crate::text) fn has_rows(lexer: &Lexer) -> Result<bool> {
    let is_open = |kind: Kind| matches!(kind, Kind::Open(b']' | b'}' | b'>'));
    Ok(is_open(lexer.token.kind) && is_open(lexer.second()?))
}

/// Whether one of the first few tokens is a word that every ring line has there.
pub(super) fn starts_like_ring(lexer: &Lexer) -> Result<bool> {
    const WORDS: [&str; 11] =
        ["ring", "QQ", "ZZ", "RR", "CC", "GF", "FiniteField", "frac", "PolynomialRing", "polynomial_ring", "use"];
    /// Enough for `R = (ZZ/7)[x]`.
    const TOKENS: usize = 4;
    /// Trades the length of a list of generators against looking ahead on every line of a plain list.
    const MAX_GENERATORS_BYTES: usize = 400;
    let mut ahead = lexer.clone();
    // Oscar names the generators first, as in `R, (x, y) = polynomial_ring(..)`.
    if lexer.second()? == Kind::Comma {
        let line = lexer.rest().bytes().take(MAX_GENERATORS_BYTES).take_while(|&byte| byte != b'\n' && byte != b';');
        let equals = line.take_while(|&byte| byte != b'=').count();
        let right = lexer.rest().get(equals..).and_then(|rest| rest.strip_prefix('='));
        if right.is_some_and(|right| right.trim_start().starts_with("polynomial_ring(")) {
            return Ok(true);
        }
    }
    for _ in 0..TOKENS {
        // The angle bracket is that of `R.<x, y>`.
        if WORDS.contains(&ahead.stem(ahead.token))
            || (ahead.token.kind == Kind::Open(b'>') && lexer.token.kind == Kind::Name)
        {
            return Ok(true);
        }
        ahead.advance()?;
    }
    Ok(false)
}
