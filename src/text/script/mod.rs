//! Scripts for other systems: a ring line, definitions, and lists inside `ideal(..)` or `matrix(..)`.
//!
//! A text is a script only if it has a statement that no plain list could have. Any other text is left as one piece,
//! in which `f = ..` is an equation.

mod words;

pub(super) use words::has_rows;

use super::dialect::{Declaration, Minpoly, macaulay2, maple, sage, singular};
use super::given::Known;
use super::lexer::{Kind, Lexer, TOKEN_WORK, Token};
use crate::control::{Context, Pace, Result};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use words::{IDEALS, Label, constructor, is_idle, read_label, starts_like_ring};

const PROMPTS: [&str; 3] = ["sage: ", "julia> ", "> "];
/// What a statement takes, here and in the outline.
const STATEMENT_BYTES: usize = 512;

/// What the words around a statement say that it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Content<'a> {
    /// Nothing is said.
    Items,
    /// The generators of an ideal, or a list in brackets, that is a statement of its own.
    List,
    /// One polynomial, which later parts may use by this name.
    Definition(Cow<'a, str>),
    /// One matrix, perhaps with its numbers of rows and columns.
    Matrix(Option<[usize; 2]>),
}

pub(super) struct Script<'a> {
    pub declaration: Option<Declaration>,
    pub statements: Vec<(Lexer<'a>, Content<'a>)>,
}

/// A statement without `ideal(..)` or the like around it.
struct Plain<'a> {
    label: Option<Label<'a>>,
    whole: Lexer<'a>,
    value: Lexer<'a>,
    /// Whether it is one expression, and no list or equation.
    is_single: bool,
}

enum Statement<'a> {
    Settled(Lexer<'a>, Content<'a>),
    /// A settled one that has a name.
    Named(Cow<'a, str>, Lexer<'a>, Content<'a>),
    Plain(Plain<'a>),
}

/// What a statement without brackets around it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// The generators of an ideal.
    Ideal,
    /// Polynomials on any number of lines.
    Lines,
    /// One value, as in `f = x + y`.
    Line,
}

struct Splitter<'a, 'c> {
    lexer: Lexer<'a>,
    pace: Pace<'c>,
    declaration: Option<Declaration>,
    /// The names of the ring, and of the ideals and lists so far.
    containers: FxHashSet<Cow<'a, str>>,
    /// The names that occur inside an ideal, a list or a matrix.
    used: FxHashSet<Cow<'a, str>>,
    /// The names that calls such as `std(j)` are applied to.
    asked_for: FxHashSet<Cow<'a, str>>,
    is_script: bool,
}

pub(super) fn read<'a>(start: Lexer<'a>, known: Known, cx: &Context) -> Result<Script<'a>> {
    let whole = || Script { declaration: None, statements: vec![(start.clone(), Content::Items)] };
    // Most texts, and all long ones, have none of these, and are spared a pass.
    if !["=", "deal", "atrix", "Mat", "QQ", "ZZ", "GF", "with("].iter().any(|sign| start.rest().contains(sign)) {
        return Ok(whole());
    }
    let mut splitter = Splitter {
        lexer: start.clone(),
        pace: cx.pace(),
        declaration: None,
        containers: FxHashSet::default(),
        used: FxHashSet::default(),
        asked_for: FxHashSet::default(),
        is_script: false,
    };
    let mut statements = Vec::new();
    let memory = cx.charge(0.0)?;
    while splitter.lexer.token.kind != Kind::End {
        memory.grow(STATEMENT_BYTES)?;
        statements.extend(splitter.statement()?);
    }
    if !splitter.is_script {
        return Ok(whole());
    }
    // A script that defines several ideals and works on some of them is about those.
    let is_asked_for = |statement: &Statement| {
        if let Statement::Named(name, ..) = statement { Some(splitter.asked_for.contains(name)) } else { None }
    };
    if statements.iter().any(|statement| is_asked_for(statement) == Some(true)) {
        statements.retain(|statement| is_asked_for(statement) != Some(false));
    }
    let statements = statements.into_iter().map(|statement| splitter.settle(statement, known)).collect();
    Ok(Script { declaration: splitter.declaration, statements })
}

impl<'a> Splitter<'a, '_> {
    fn advance(&mut self) -> Result<Token> {
        self.pace.step(TOKEN_WORK)?;
        self.lexer.advance()
    }

    /// Reads one statement, and returns it if it holds polynomials.
    fn statement(&mut self) -> Result<Option<Statement<'a>>> {
        self.skip_prompts()?;
        let whole = self.lexer.clone();
        if self.lexer.token.kind == Kind::End || self.ring_line()? {
            return Ok(None);
        }
        let label = read_label(&mut self.lexer)?;
        if self.declaration.is_some() && label.as_ref().is_some_and(|label| label.name == "minpoly") {
            return self.minpoly(whole.token).map(|()| None);
        }
        if self.declaration.as_ref().zip(label.as_ref()).is_some_and(|(ring, label)| label.is_setting(ring)) {
            return self.pass_statement(Extent::Line).map(|_| None);
        }
        if self.skip_idle()? {
            self.containers.extend(label.map(|label| label.name));
            return Ok(None);
        }
        let statement = match self.container()? {
            Some(statement) => statement,
            None => {
                let value = self.lexer.clone();
                let declared_as = label.as_ref().and_then(|label| label.declared_as);
                let extent = match &label {
                    _ if declared_as == Some("ideal") => Extent::Ideal,
                    Some(label) if label.is_bare && self.declaration.is_some() => Extent::Line,
                    _ => Extent::Lines,
                };
                let is_single = self.pass_statement(extent)?;
                let value = value.until(self.lexer.consumed);
                match (declared_as, &label) {
                    (Some("matrix"), Some(label)) => {
                        self.is_script = true;
                        Statement::Settled(value, Content::Matrix(singular::matrix_size(&label.name)))
                    }
                    (Some("ideal"), _) => Statement::Settled(value, Content::List),
                    _ => {
                        let whole = whole.until(self.lexer.consumed);
                        return Ok(Some(Statement::Plain(Plain { label, whole, value, is_single })));
                    }
                }
            }
        };
        // A list that stands alone, with no label or with one that a plain text may have, makes no script.
        let is_alone = whole.consumed == 0 && self.lexer.token.kind == Kind::End;
        let is_list = matches!(&statement, Statement::Settled(body, _) if matches!(body.token.kind, Kind::Open(_)))
            && label.as_ref().is_none_or(|label| label.declared_as.is_none());
        self.is_script |= is_list && (!is_alone || label.as_ref().is_some_and(|label| label.is_bare));
        Ok(Some(match (label, statement) {
            (Some(label), Statement::Settled(body, content)) => {
                self.containers.insert(label.name.clone());
                Statement::Named(label.name, body, content)
            }
            (_, statement) => statement,
        }))
    }

    /// Passes over the prompts of Sage, Julia and Singular, and comments of Macaulay2 above its ring line.
    fn skip_prompts(&mut self) -> Result<()> {
        loop {
            self.pace.step(TOKEN_WORK)?;
            let rest = self.lexer.rest();
            let length = match PROMPTS.iter().find(|prompt| rest.starts_with(**prompt)) {
                Some(prompt) => prompt.len(),
                None if rest.starts_with("-- ") && !self.is_script => rest.find('\n').unwrap_or(rest.len()),
                None => return Ok(()),
            };
            self.lexer.shorten(self.lexer.token, length)?;
        }
    }

    /// Reads the declaration of a ring, if one is next.
    fn ring_line(&mut self) -> Result<bool> {
        if !starts_like_ring(&self.lexer)? {
            return Ok(false);
        }
        let start = self.lexer.token;
        let mut ahead = self.lexer.clone();
        let mut depth = 0usize;
        loop {
            self.pace.step(TOKEN_WORK)?;
            let token = ahead.advance()?;
            depth = token.kind.depth_after(depth);
            let continues = depth > 0 || matches!(token.kind, Kind::Comma | Kind::Equals | Kind::Assign);
            let next = ahead.token;
            let ends = next.kind == Kind::Semicolon || next.starts_line || ahead.rest().starts_with("--");
            if next.kind == Kind::End || (ends && !continues) {
                break;
            }
        }
        let line = ahead.slice(start.start..ahead.consumed);
        let dialects = [singular::ring_line, sage::ring_line, macaulay2::ring_line];
        let Some(declared) = dialects.iter().find_map(|read| read(line)) else { return Ok(false) };
        let declared = declared.map_err(|error| ahead.locate(start.start, error.kind(), error.message()))?;
        // What follows is read again, now that it is known which system's comments it has.
        self.lexer.comments = declared.comments;
        self.lexer.shorten(start, line.len())?;
        self.lexer.accept(Kind::Semicolon)?;
        self.containers.extend(declared.name.clone().map(Cow::Owned));
        self.declare(declared, start).map(|()| true)
    }

    /// Passes over the value of `minpoly`, and notes where the statement stands.
    fn minpoly(&mut self, start: Token) -> Result<()> {
        let value_start = self.lexer.token.start;
        self.pass_statement(Extent::Line)?;
        let end = self.lexer.consumed.max(value_start);
        let minpoly = Minpoly { statement: start.start..end, value: value_start..end };
        match self.declaration.as_mut().and_then(|ring| ring.minpoly.replace(minpoly)) {
            Some(_) => self.lexer.error(start, "this is a second minpoly: a ring has only one"),
            None => Ok(()),
        }
    }

    fn declare(&mut self, declared: Declaration, start: Token) -> Result<()> {
        self.is_script = true;
        match &self.declaration {
            Some(first) if !first.agrees_with(&declared) => {
                self.lexer.error(start, "this is a second ring: give one ring and its polynomials at a time")
            }
            Some(_) => Ok(()),
            None => {
                self.declaration = Some(declared);
                Ok(())
            }
        }
    }

    fn is_idle(&self) -> Result<bool> {
        is_idle(&self.lexer, self.declaration.as_ref(), &self.containers)
    }

    fn skip_idle(&mut self) -> Result<bool> {
        if self.lexer.token.kind != Kind::Name || !self.is_idle()? {
            return Ok(false);
        }
        loop {
            let token = self.advance()?;
            let next = self.lexer.token;
            if token.kind == Kind::Name {
                self.asked_for.insert(self.lexer.name(token));
            }
            if matches!(token.kind, Kind::Semicolon | Kind::Colon) || next.starts_line || next.kind == Kind::End {
                return Ok(true);
            }
        }
    }

    /// Passes over a pair of brackets, and notes the names in it. Returns the closing one, and whether they hold a
    /// list.
    fn pass_brackets(&mut self) -> Result<Option<(Token, bool)>> {
        let mut depth = 0usize;
        let mut is_list = false;
        // A matrix with one row has no comma outside it, and no operator either.
        let mut has_only_rows = has_rows(&self.lexer)?;
        loop {
            let token = self.advance()?;
            depth = token.kind.depth_after(depth);
            has_only_rows &= depth != 1 || matches!(token.kind, Kind::Open(_) | Kind::Close(_) | Kind::Other('|'));
            match token.kind {
                Kind::End => return Ok(None),
                Kind::Close(_) if depth == 0 => return Ok(Some((token, is_list || has_only_rows))),
                Kind::Name => _ = self.used.insert(self.lexer.name(token)),
                Kind::Comma => is_list |= depth == 1,
                _ => {}
            }
        }
    }

    /// Reads `ideal(..)`, `matrix(..)`, or a list in square or curly brackets that is a whole statement.
    fn container(&mut self) -> Result<Option<Statement<'a>>> {
        let start = self.lexer.clone();
        let called = constructor(&start)?;
        let statement = match called {
            Some((word, after)) => {
                self.lexer = after;
                self.is_script = true;
                self.construction(word)?
            }
            None if matches!(start.token.kind, Kind::Open(b']' | b'}' | b'>')) => {
                let is_list = self.pass_brackets()?.is_some_and(|(_, is_list)| is_list);
                let next = self.lexer.token;
                let ends = next.kind == Kind::End || next.kind.separates() || next.starts_line;
                // Matrices need nothing between them.
                let matrix_follows = has_rows(&start)? && self.starts_statement(false)?;
                if !is_list || !(ends || matrix_follows) {
                    self.lexer = start;
                    return Ok(None);
                }
                Statement::Settled(start.until(self.lexer.consumed), Content::List)
            }
            None => return Ok(None),
        };
        if self.lexer.token.kind.separates() {
            self.advance()?;
        }
        Ok(Some(statement))
    }

    /// Reads what follows the word `ideal` or `matrix`.
    fn construction(&mut self, word: &str) -> Result<Statement<'a>> {
        let open = self.lexer.token;
        let mut body = self.lexer.clone();
        if open.kind == Kind::Name {
            self.pass_statement(Extent::Ideal)?;
            return Ok(Statement::Settled(body.until(self.lexer.consumed), Content::List));
        }
        let Some((close, _)) = self.pass_brackets()? else {
            return self.lexer.error(open, &format!("this '{}' is never closed", self.lexer.spelling(open)));
        };
        if !matches!((open.kind, close.kind), (Kind::Open(wanted), Kind::Close(found)) if wanted == found) {
            return self
                .lexer
                .error(close, &format!("this '{}' matches no opening bracket", self.lexer.spelling(close)));
        }
        if let Kind::Open(b')' | b'>') = open.kind {
            body.advance()?;
            body = body.until(close.start);
            self.skip_ring_argument(&mut body)?;
        } else {
            body = body.until(close.end);
        }
        let next = self.lexer.token;
        if self.lexer.is_at("of") {
            let line = self.lexer.rest().lines().next().unwrap_or("");
            let declared = sage::printed_ring(line).or_else(|error| self.lexer.error(next, error.message()))?;
            self.lexer.shorten(next, line.len())?;
            self.declare(declared, next)?;
        } else if !(next.starts_line
            || next.kind.separates()
            || matches!(next.kind, Kind::End | Kind::Name | Kind::Open(b']')))
        {
            return self.lexer.expected(&format!("the end of the statement after {word}(..)"));
        }
        if IDEALS.contains(&word) {
            return Ok(Statement::Settled(body, Content::List));
        }
        let size = maple::matrix_size(&mut body)?;
        Ok(Statement::Settled(maple::without_matrix_options(body, &mut self.pace)?, Content::Matrix(size)))
    }

    /// Passes over the `R` of `ideal(R, [..])` and `ideal<R | ..>`, and reads the `QQ` of `matrix(QQ, ..)`.
    fn skip_ring_argument(&mut self, body: &mut Lexer<'a>) -> Result<()> {
        let first = body.token;
        let mut ahead = body.clone();
        ahead.advance()?;
        if first.kind != Kind::Name || !matches!(ahead.token.kind, Kind::Comma | Kind::Other('|')) {
            return Ok(());
        }
        let name = body.name(first);
        let is_ring = self.declaration.as_ref().is_some_and(|ring| ring.name.as_deref() == Some(&name));
        ahead.advance()?;
        if let Some(coefficients) = sage::coefficients(&name).filter(|_| !is_ring) {
            let coefficients = coefficients.or_else(|error| body.error(first, error.message()))?;
            self.declare(Declaration::over(coefficients), first)?;
        } else if !is_ring && name != "SR" {
            return Ok(());
        }
        *body = ahead;
        Ok(())
    }

    /// Whether a statement of a script starts here, and no further polynomial of a plain list.
    fn starts_statement(&self, in_list: bool) -> Result<bool> {
        let lexer = &self.lexer;
        if PROMPTS.iter().any(|prompt| lexer.rest().starts_with(prompt)) {
            return Ok(true);
        }
        if lexer.token.kind != Kind::Name {
            return Ok(!in_list && matches!(lexer.token.kind, Kind::Open(b']' | b'}' | b'>')));
        }
        if constructor(lexer)?.is_some() {
            return Ok(true);
        }
        Ok(!in_list && (read_label(&mut lexer.clone())?.is_some() || starts_like_ring(lexer)? || self.is_idle()?))
    }

    /// Passes over a statement with its `;` or `:`. Tells whether it is one expression.
    fn pass_statement(&mut self, extent: Extent) -> Result<bool> {
        let mut depth = 0usize;
        let mut is_single = true;
        loop {
            let token = self.advance()?;
            let next = self.lexer.token;
            depth = token.kind.depth_after(depth);
            if extent == Extent::Ideal && token.kind == Kind::Name {
                self.used.insert(self.lexer.name(token));
            }
            if next.kind == Kind::End || (depth == 0 && matches!(token.kind, Kind::Semicolon | Kind::Colon)) {
                return Ok(is_single);
            }
            if depth > 0 {
                continue;
            }
            let after_comma = token.kind == Kind::Comma;
            let after_line = next.starts_line && token.kind.ends_operand();
            is_single &= !matches!(token.kind, Kind::Comma | Kind::Equals | Kind::And);
            if (after_comma || after_line) && self.starts_statement(after_comma)? {
                return Ok(is_single);
            }
            let breaks = after_line && next.kind.starts_operand();
            if breaks && extent == Extent::Line {
                return Ok(is_single);
            }
            is_single &= !breaks;
        }
    }

    /// Decides whether `f = ..` defines f or is an equation, now that the whole script is known.
    fn settle(&self, statement: Statement<'a>, known: Known) -> (Lexer<'a>, Content<'a>) {
        let plain = match statement {
            Statement::Settled(body, content) | Statement::Named(_, body, content) => return (body, content),
            Statement::Plain(plain) => plain,
        };
        let Some(label) = plain.label else { return (plain.whole, Content::Items) };
        let ring = self.declaration.as_ref().filter(|ring| ring.variables.is_some());
        let is_symbol = known.has(&label.name) || ring.is_some_and(|ring| ring.has(&label.name));
        let names_value = ring.is_some() || self.used.contains(&label.name);
        match (label.is_bare && (is_symbol || !names_value), plain.is_single && !is_symbol) {
            (true, _) => (plain.whole, Content::Items),
            (false, true) => (plain.value, Content::Definition(label.name)),
            (false, false) => (plain.value, Content::Items),
        }
    }
}
