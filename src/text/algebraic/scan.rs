//! Where a text has algebraic numbers, and how each is written.

use crate::control::{Context, Result, excerpt};
use crate::text::lexer::{Kind, Lexer, TOKEN_WORK, Token};
use crate::text::script::Content;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::ops::Range;

pub(super) const IMAGINARY_UNIT: &str = "I";
/// What a name or a number takes here, and later with its value.
const ENTRY_BYTES: usize = 256;

/// The parts of a number, by their places in the text.
pub(super) enum Shape {
    ImaginaryUnit,
    /// A rational base to the power `exponent / index`, which is in lowest terms.
    Power {
        base: Range<usize>,
        exponent: i64,
        index: u64,
    },
    RootOf {
        polynomial: Range<usize>,
        options: Range<usize>,
    },
}

pub(super) struct Number {
    pub span: Range<usize>,
    pub shape: Shape,
}

#[derive(Default)]
pub(super) struct Found<'a> {
    /// In the order in which they end, so that each follows those inside it.
    pub numbers: Vec<Number>,
    /// The names that are no part of the notation of a number.
    pub names: FxHashSet<Cow<'a, str>>,
}

/// What stands directly before a bracket.
#[derive(Clone, Copy)]
enum Head {
    Nothing,
    /// A function that is not ours.
    Other,
    /// A root of this index.
    Radical(u64),
    /// `root(base, index)`.
    Root,
    RootOf,
}

impl Head {
    fn named(word: &str) -> Option<Head> {
        match word {
            "sqrt" | "Sqrt" => Some(Head::Radical(2)),
            "cbrt" => Some(Head::Radical(3)),
            "root" => Some(Head::Root),
            "RootOf" => Some(Head::RootOf),
            _ => None,
        }
    }
}

/// A bracket that is open.
struct Bracket {
    head: Head,
    /// Where its head starts.
    start: usize,
    inside: usize,
    first_comma: Option<usize>,
    /// How many names and numbers had been met when it opened.
    names_before: usize,
    numbers_before: usize,
}

struct Scanner<'a, 'f> {
    lexer: Lexer<'a>,
    found: &'f mut Found<'a>,
    open: Vec<Bracket>,
    names_met: usize,
}

pub(super) fn find<'a>(
    statements: &[(Lexer<'a>, Content<'a>)],
    is_declared: &dyn Fn(&str) -> bool,
    cx: &Context,
) -> Result<Found<'a>> {
    let mut found = Found::default();
    for (_, content) in statements {
        if let Content::Definition(name) = content {
            found.names.insert(name.clone());
        }
    }
    let mut pace = cx.pace();
    let mut memory = cx.charge(0.0)?;
    let mut charged = 0;
    for (body, _) in statements {
        let mut scanner = Scanner { lexer: body.clone(), found: &mut found, open: Vec::new(), names_met: 0 };
        while scanner.lexer.token.kind != Kind::End {
            pace.step(TOKEN_WORK)?;
            scanner.step(is_declared)?;
            let entries = scanner.found.numbers.len() + scanner.found.names.len() + scanner.open.len();
            if entries > charged {
                charged = 2 * entries;
                memory.set(ENTRY_BYTES * entries)?;
            }
        }
    }
    Ok(found)
}

impl Scanner<'_, '_> {
    fn step(&mut self, is_declared: &dyn Fn(&str) -> bool) -> Result<()> {
        let token = self.lexer.advance()?;
        match token.kind {
            Kind::Name => self.name(token, is_declared),
            Kind::Other(sign @ ('√' | '∛')) => self.radical_sign(token, if sign == '√' { 2 } else { 3 }),
            Kind::Number => self.power(token.start..token.end, self.found.numbers.len()),
            Kind::Open(_) => {
                self.push(Head::Nothing, token.start, token);
                Ok(())
            }
            Kind::Close(_) => self.close(token),
            Kind::Comma => {
                if let Some(bracket) = self.open.last_mut() {
                    bracket.first_comma.get_or_insert(token.start);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn push(&mut self, head: Head, start: usize, bracket: Token) {
        self.open.push(Bracket {
            head,
            start,
            inside: bracket.end,
            first_comma: None,
            names_before: self.names_met,
            numbers_before: self.found.numbers.len(),
        });
    }

    fn name(&mut self, token: Token, is_declared: &dyn Fn(&str) -> bool) -> Result<()> {
        let name = self.lexer.name(token);
        let word = self.lexer.stem(token);
        let has_bracket = word.len() < name.len() || self.lexer.is_call(token);
        let head = Head::named(word).filter(|_| has_bracket && !is_declared(word) && !is_declared(&name));
        if head.is_some() {
            // To the lexer, sqrt(2) is one name with an index.
            self.lexer.shorten(token, word.len())?;
        } else if name == IMAGINARY_UNIT && !is_declared(&name) && !self.found.names.contains(&name) {
            let is_typed = ["ideal ", "poly "].iter().any(|kind| self.lexer.slice(0..token.start).ends_with(kind));
            if is_typed || self.lexer.token.kind == Kind::Assign {
                self.found.names.insert(name);
            } else {
                self.found.numbers.push(Number { span: token.start..token.end, shape: Shape::ImaginaryUnit });
            }
            return Ok(());
        } else {
            self.found.names.insert(name);
            self.names_met += 1;
        }
        if head.is_some() || self.lexer.is_call(token) {
            let bracket = self.lexer.advance()?;
            self.push(head.unwrap_or(Head::Other), token.start, bracket);
        }
        Ok(())
    }

    fn radical_sign(&mut self, sign: Token, index: u64) -> Result<()> {
        if let Kind::Open(_) = self.lexer.token.kind {
            let bracket = self.lexer.advance()?;
            self.push(Head::Radical(index), sign.start, bracket);
        } else if self.lexer.token.kind == Kind::Number {
            let number = self.lexer.advance()?;
            let shape = Shape::Power { base: number.start..number.end, exponent: 1, index };
            self.found.numbers.push(Number { span: sign.start..number.end, shape });
        }
        Ok(())
    }

    fn close(&mut self, close: Token) -> Result<()> {
        let Some(bracket) = self.open.pop() else { return Ok(()) };
        let span = bracket.start..close.end;
        let first = bracket.inside..bracket.first_comma.unwrap_or(close.start);
        let rest = bracket.first_comma.map_or(close.start, |comma| comma + 1)..close.start;
        let is_constant = self.names_met == bracket.names_before;
        let index = match bracket.head {
            Head::RootOf => {
                // Its names are bound, so it is a constant to what holds it.
                self.names_met = bracket.names_before;
                self.found.numbers.push(Number { span, shape: Shape::RootOf { polynomial: first, options: rest } });
                return Ok(());
            }
            Head::Nothing if is_constant && rest.is_empty() => return self.power(span, bracket.numbers_before),
            Head::Radical(index) if is_constant && rest.is_empty() => Some(index),
            Head::Root if is_constant => self.lexer.slice(rest).trim().parse().ok().filter(|&index| index > 0),
            _ => None,
        };
        let Some(index) = index else { return Ok(()) };
        self.add_radical(
            Number { span, shape: Shape::Power { base: first, exponent: 1, index } },
            bracket.numbers_before,
        )
    }

    /// Reads a fractional exponent after a constant, if one follows.
    fn power(&mut self, base: Range<usize>, numbers_before: usize) -> Result<()> {
        if self.lexer.token.kind != Kind::Power {
            return Ok(());
        }
        let mut ahead = self.lexer.clone();
        let Some((exponent, index)) = fraction(&mut ahead) else { return Ok(()) };
        let span = base.start..ahead.consumed;
        self.lexer = ahead;
        self.add_radical(Number { span, shape: Shape::Power { base, exponent, index } }, numbers_before)
    }

    fn add_radical(&mut self, number: Number, numbers_before: usize) -> Result<()> {
        if self.found.numbers.len() == numbers_before {
            self.found.numbers.push(number);
            return Ok(());
        }
        let spelling = excerpt(self.lexer.slice(number.span.clone()));
        let cause = format!("{spelling} is a nested radical: write it as a RootOf, or give its minimal polynomial");
        self.lexer.error(Token { start: number.span.start, ..self.lexer.token }, &cause)
    }
}

/// Reads `^(-2/3)`, if no further power follows, and returns the fraction in lowest terms.
fn fraction(lexer: &mut Lexer) -> Option<(i64, u64)> {
    let natural = |lexer: &mut Lexer| lexer.advance().ok().and_then(|token| lexer.spelling(token).parse::<u32>().ok());
    lexer.advance().ok()?;
    let Kind::Open(close) = lexer.advance().ok()?.kind else { return None };
    let sign = if lexer.accept(Kind::Minus).ok()? { -1 } else { 1 };
    let numerator = natural(lexer)?;
    lexer.accept(Kind::Divide).ok()?.then_some(())?;
    let denominator = natural(lexer).filter(|&denominator| denominator > 0)?;
    let is_whole =
        lexer.accept(Kind::Close(close)).ok()? && !matches!(lexer.token.kind, Kind::Power | Kind::Superscript);
    let common = crate::arith::Int::from(u64::from(numerator)).gcd(&u64::from(denominator).into()).to_u64()?;
    is_whole.then(|| (sign * (u64::from(numerator) / common) as i64, u64::from(denominator) / common))
}
