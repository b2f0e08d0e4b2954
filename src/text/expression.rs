//! The grammar of one polynomial, evaluated as it is read.
//!
//! Brackets are kept on a stack of their own, so deep nesting cannot exhaust the host's.

use super::lexer::{Kind, Lexer, Token};
use crate::control::{Charge, Context, ErrorKind, Pace, Result};
use crate::poly::{Base, Fraction, Poly, Ring};
use rustc_hash::FxHashMap;

/// Trades updates of the shared ledger against how far a budget may be passed.
const UNDECLARED_BYTES: usize = 1 << 14;

/// What ends a polynomial besides a separator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    /// A line break after a complete polynomial, outside its brackets.
    Separate,
    /// Nothing; but a product without `*` across lines is refused, as it may be a forgotten comma.
    Continue,
}

pub(super) struct Parser<'a, 'b, D: Base> {
    pub lexer: Lexer<'a>,
    pub ring: &'b Ring,
    pub d: &'b D,
    pub cx: &'b Context,
    pub pace: Pace<'b>,
    /// The small integers that have been whole entries.
    pub integers: FxHashMap<i64, Poly>,
    memory: Charge<'b>,
    /// The bytes of what has been read and is still kept, and how many of them `memory` knows.
    pub held: usize,
    declared: usize,
}

impl<'a, 'b, D: Base> Parser<'a, 'b, D> {
    pub(super) fn new(lexer: Lexer<'a>, ring: &'b Ring, d: &'b D, cx: &'b Context) -> Result<Self> {
        Ok(Parser {
            lexer,
            ring,
            d,
            cx,
            pace: cx.pace(),
            integers: FxHashMap::default(),
            memory: cx.charge(0.0)?,
            held: 0,
            declared: 0,
        })
    }

    /// Counts memory that is kept against the budget, in batches.
    pub(super) fn declare(&mut self, bytes: usize) -> Result<()> {
        self.held += bytes;
        if self.held.abs_diff(self.declared) > UNDECLARED_BYTES {
            self.declared = self.held;
            self.memory.set(self.held)?;
        }
        Ok(())
    }

    /// Adds the position of a token to an error of the arithmetic.
    pub(super) fn at<T>(&self, token: Token, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error.kind() {
            ErrorKind::Parse | ErrorKind::Cancelled => error,
            kind => self.lexer.locate(token.start, kind, error.message()),
        })
    }

    /// Reads `expression` or `expression = expression`.
    pub(super) fn polynomial(&mut self, lines: Lines) -> Result<Fraction<D>> {
        let (mut frame, mut outer, mut right_side) = (self.frame(self.lexer.token), Vec::new(), false);
        loop {
            while let Kind::Plus | Kind::Minus = self.lexer.token.kind {
                frame.term.negative ^= self.lexer.advance()?.kind == Kind::Minus;
            }
            if !self.lexer.token.kind.starts_operand() {
                return self.lexer.expected("a number, a name or an opening bracket");
            }
            self.pace.step(64)?;
            let token = self.lexer.advance()?;
            let numeric = token.kind == Kind::Number && frame.term.powers.is_empty() && frame.term.bracketed.is_none();
            let mut hides_divisor = frame.term.dividing && !numeric;
            let factor = match token.kind {
                Kind::Number => self.number(token, &mut frame.term),
                Kind::Name => self.name(token, &mut frame.term),
                _ => {
                    let waiting = frame.term.bytes(self.d);
                    outer.push(std::mem::replace(&mut frame, self.frame(token)));
                    let declared = self.declare(waiting);
                    self.at(token, declared)?;
                    continue;
                }
            };
            self.at(token, factor)?;
            while let (Kind::Close(_), Some(_)) = (self.lexer.token.kind, outer.last()) {
                self.lexer.advance()?;
                let inner = std::mem::replace(&mut frame, outer.swap_remove(outer.len() - 1));
                hides_divisor = frame.term.dividing;
                if frame.term.is_sign(self.d)
                    && matches!(self.lexer.token.kind, Kind::Plus | Kind::Minus | Kind::Close(_))
                {
                    self.dissolve(inner, &mut frame)?;
                    continue;
                }
                let (start, value) = (inner.start, self.close(inner)?);
                let factor =
                    self.lexer.exponent().and_then(|exponent| self.bracketed(value, exponent, &mut frame.term));
                self.at(start, factor)?;
            }
            let next = self.lexer.token;
            let new_line = next.starts_line && outer.is_empty();
            frame.term.dividing = next.kind == Kind::Divide;
            match next.kind {
                Kind::Times | Kind::Divide => _ = self.lexer.advance()?,
                Kind::Equals if outer.is_empty() && !right_side => {
                    self.lexer.advance()?;
                    self.end_term(&mut frame)?;
                    (right_side, frame.term.negative) = (true, true);
                }
                _ if new_line && lines == Lines::Separate => return self.close(frame),
                Kind::Plus | Kind::Minus => {
                    self.end_term(&mut frame)?;
                    frame.term.negative = right_side && outer.is_empty();
                }
                Kind::Number | Kind::Name | Kind::Open(_) if new_line => {
                    return self.lexer.error(
                        next,
                        "this line may start a polynomial or continue a product: end the line before with ',' or '*'",
                    );
                }
                Kind::Name | Kind::Open(_) if hides_divisor => {
                    return self.lexer.error(
                        next,
                        "this factor may multiply or divide: write '*' before it, or bracket the divisor",
                    );
                }
                Kind::Name | Kind::Open(_) => {}
                Kind::Number => return self.lexer.expected("an operator"),
                _ if outer.is_empty() => return self.close(frame),
                _ => return self.lexer.expected("an operator or a closing bracket"),
            }
        }
    }
}
