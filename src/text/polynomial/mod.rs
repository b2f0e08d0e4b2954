//! Expressions as polynomials, evaluated as they are read.

mod factor;
mod sum;

use super::entries::{Definitions, Entries};
use super::grammar::{self, Exponent, Lines, Meaning, Operand, Reads, Role};
use super::held::{Held, PART_BYTES};
use super::lexer::{Kind, Lexer, Token};
use crate::control::{Context, ErrorKind, Pace, Result};
use crate::poly::{Base, Fraction, Poly, Ring};
use factor::Value;
use rustc_hash::FxHashMap;
use sum::Frame;

/// What an entry takes that shares its value, with its copies on the way.
const ENTRY_BYTES: usize = 64;
/// Integers with up to this many digits are shared among the entries that are equal to them.
const SHARED_DIGITS: usize = 3;
/// The work of reading one operand, in the units of [`Pace`].
const OPERAND_WORK: usize = 64;

pub(super) struct Parser<'a, 'b, D: Base> {
    lexer: Lexer<'a>,
    ring: &'b Ring,
    d: &'b D,
    cx: &'b Context,
    pace: Pace<'b>,
    /// The small integers that have been whole entries.
    integers: FxHashMap<i64, Poly>,
    definitions: Definitions,
    held: Held<'b>,
    /// Whether denominators may hold a monomial in the variables.
    is_laurent: bool,
    /// The numerators of what has divided, if they are asked for.
    divisors: Option<Vec<Poly>>,
}

impl<'a, 'b, D: Base> Parser<'a, 'b, D> {
    pub(super) fn new(lexer: Lexer<'a>, ring: &'b Ring, d: &'b D, cx: &'b Context) -> Result<Self> {
        let integers = FxHashMap::default();
        let definitions = Definitions::default();
        Ok(Parser {
            lexer,
            ring,
            d,
            cx,
            pace: cx.pace(),
            integers,
            definitions,
            held: Held::new(cx)?,
            is_laurent: false,
            divisors: None,
        })
    }

    fn side(&mut self, lines: Lines) -> Result<Fraction<D>> {
        let start = self.lexer.token;
        let sum = grammar::sum(self, lines)?;
        let value = self.fraction(sum);
        self.lexer.at(start, value)
    }

    /// Reads `sum`, or `sum = sum` as their difference.
    fn equation(&mut self, lines: Lines) -> Result<Fraction<D>> {
        let left = self.side(lines)?;
        let equals = self.lexer.token;
        if !self.lexer.accept(Kind::Equals)? {
            return Ok(left);
        }
        let _memory = self.cx.charge(left.bytes() as f64)?;
        let right = self.side(lines)?;
        self.lexer.at(equals, Fraction::sum(vec![left, right.neg()], self.cx))
    }

    /// An entry that is just a small integer. Equal ones share a value, which is far larger than they.
    fn small_entry(&mut self) -> Result<Option<Poly>> {
        if !matches!(self.lexer.token.kind, Kind::Number | Kind::Minus) {
            return Ok(None);
        }
        let mut ahead = self.lexer.clone();
        let sign = if ahead.accept(Kind::Minus)? { -1 } else { 1 };
        let number = ahead.advance()?;
        let ends = matches!(ahead.token.kind, Kind::Comma | Kind::Semicolon | Kind::Close(_));
        let digits = Some(ahead.spelling(number)).filter(|digits| ends && digits.len() <= SHARED_DIGITS);
        let Some(value) = digits.and_then(|digits| digits.parse::<i64>().ok()).map(|value| sign * value) else {
            return Ok(None);
        };
        self.lexer = ahead;
        self.pace.step(OPERAND_WORK)?;
        Ok(Some(self.integers.entry(value).or_insert_with(|| self.ring.integer(&value.into())).clone()))
    }
}

impl<'a, D: Base> Reads<'a> for Parser<'a, '_, D> {
    #[inline]
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }
}

impl<'a, D: Base> Entries<'a> for Parser<'a, '_, D> {
    fn ring(&self) -> &Ring {
        self.ring
    }

    fn context(&self) -> &Context {
        self.cx
    }

    fn definitions(&mut self) -> &mut Definitions {
        &mut self.definitions
    }

    fn invert_variables(&mut self) {
        self.is_laurent = true;
    }

    fn take_divisors(&mut self) -> Vec<Poly> {
        self.divisors.replace(Vec::new()).unwrap_or_default()
    }

    fn entry(&mut self, lines: Lines) -> Result<Poly> {
        if let Some(poly) = self.small_entry()? {
            return self.held.add(ENTRY_BYTES).map(|()| poly);
        }
        let start = self.lexer.token.start;
        let poly = self.ring.wrap(self.equation(lines)?);
        if !self.ring.has_field() && !self.is_laurent && !poly.is_integral() {
            return Err(self.lexer.locate(start, ErrorKind::Undefined, "a coefficient is not an integer"));
        }
        self.held.add(PART_BYTES + poly.bytes()).map(|()| poly)
    }
}

impl<'a, D: Base> Meaning<'a> for Parser<'a, '_, D> {
    type Value = Value<D>;
    type Sum = Frame<D>;

    const INTEGER_EXPONENTS: bool = true;

    #[inline]
    fn operand(&mut self, token: Token, role: &Role) -> Result<Operand<Value<D>>> {
        self.pace.step(OPERAND_WORK)?;
        match token.kind {
            Kind::Number => self.number(token).map(Operand::Value),
            Kind::Name => self.name(token, role).map(Operand::Value),
            _ => Ok(Operand::Bracket),
        }
    }

    fn open(&mut self, _: Token, outer: Option<&Frame<D>>) -> Result<Frame<D>> {
        let frame = self.frame();
        // The product before the bracket waits for it.
        self.held.add(outer.map_or(0, |outer| outer.term.bytes(self.d)))?;
        Ok(frame)
    }

    #[inline]
    fn factor(&mut self, frame: &mut Frame<D>, base: Value<D>, exponent: Exponent, role: &Role) -> Result<()> {
        match base {
            Value::Sum(inner) if role.is_first && exponent == Exponent::ONE && self.term_ends() => {
                self.dissolve(*inner, frame, role.negative)
            }
            _ => self.multiply(&mut frame.term, base, exponent, role),
        }
    }

    #[inline]
    fn end_term(&mut self, frame: &mut Frame<D>, negative: bool) -> Result<()> {
        self.store_term(frame, negative)
    }

    fn close(&mut self, frame: Frame<D>) -> Result<Value<D>> {
        Ok(Value::Sum(Box::new(frame)))
    }
}
