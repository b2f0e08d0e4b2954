//! The grammar of expressions whose factors need not commute, and whose names may take arguments.
//!
//! Brackets are kept on a stack of their own, so deep nesting cannot exhaust the host's.

use crate::control::{Charge, Context, ErrorKind, Result, excerpt};
use crate::operator::sum;
use crate::poly::{Poly, Ring};
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::outline::{Outline, skip_label};
use crate::text::sum::PART_BYTES;

/// What the names and products of an expression mean.
pub(super) trait Notation {
    fn ring(&self) -> &Ring;
    /// The value of a name that has just been read, with its arguments. `None` stands for a call whose first argument
    /// is an expression.
    fn name(&self, token: Token, lexer: &mut Lexer, cx: &Context) -> Result<Option<Poly>>;
    /// The value of such a call, which is read from after that argument up to its closing bracket.
    fn call(&self, argument: Poly, _: &mut Lexer, _: &Context) -> Result<Poly> {
        Ok(argument)
    }
    /// `None` if there is no such product.
    fn product(&self, a: &Poly, b: &Poly, cx: &Context) -> Result<Option<Poly>>;
    /// Why a term has no value, if it has such a product or divides by more than a coefficient.
    fn refusal(&self) -> &'static str;
}

/// An open bracket, or the whole expression.
struct Frame {
    is_call: bool,
    terms: Vec<Poly>,
    /// The present term: where it starts, and the product of its factors so far.
    start: usize,
    product: Option<Poly>,
    negative: bool,
    dividing: bool,
    /// Whether those factors are all numbers.
    numeric: bool,
    /// What the evaluator held when it began.
    held_before: usize,
}

pub(super) struct Evaluator<'a> {
    pub lexer: Lexer<'a>,
    /// The text before Maple's `$` was made a `^` for the lexer.
    source: &'a str,
    notation: &'a dyn Notation,
    enclosed: bool,
    by_lines: bool,
    /// The bytes of the values that are still kept.
    held: usize,
    memory: Charge<'a>,
    cx: &'a Context,
}

/// Whether a bracket follows a name directly.
pub(super) fn is_called(name: Token, lexer: &Lexer) -> bool {
    matches!(lexer.token.kind, Kind::Open(_)) && lexer.token.start == name.end
}

impl<'a> Evaluator<'a> {
    pub fn new(text: &'a str, source: &'a str, notation: &'a dyn Notation, cx: &'a Context) -> Result<Self> {
        let Outline { body, header, enclosed, separated, .. } = Outline::new(text, cx)?;
        if header.is_some() {
            return body.error(body.token, "the lines before look like an msolve header, which has no place here");
        }
        Ok(Evaluator {
            lexer: body,
            source,
            notation,
            enclosed,
            by_lines: !separated,
            held: 0,
            memory: cx.charge(0.0)?,
            cx,
        })
    }

    fn frame(&self, is_call: bool) -> Frame {
        let start = self.lexer.token.start;
        Frame {
            is_call,
            terms: Vec::new(),
            start,
            product: None,
            negative: false,
            dividing: false,
            numeric: true,
            held_before: self.held,
        }
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held += bytes;
        self.memory.set(self.held)
    }

    /// Multiplies the present term by a value, with the power that follows it.
    fn factor(&mut self, frame: &mut Frame, mut base: Poly) -> Result<()> {
        if self.lexer.token.kind == Kind::Power && self.source.as_bytes()[self.lexer.token.start] == b'$' {
            return self.lexer.error(self.lexer.token, "'$' belongs among the variables of diff");
        }
        let ((exponent, negative), one) = (self.lexer.exponent()?, self.notation.ring().constant(1));
        let refuse = || {
            let term = self.source[frame.start..self.lexer.token.start].trim_end();
            let cause = format!("the term {} {}", excerpt(term), self.notation.refusal());
            self.lexer.locate(frame.start, ErrorKind::Parse, &cause)
        };
        let times = |a: &Poly, b: &Poly| self.notation.product(a, b, self.cx)?.ok_or_else(refuse);
        if negative != frame.dividing {
            if base.is_zero() {
                return Err(self.lexer.locate(frame.start, ErrorKind::Undefined, "division by zero"));
            }
            base = if base.is_constant() { one.div_exact(&base, self.cx)? } else { return Err(refuse()) };
        }
        let mut power = if exponent == 0 { one } else { base.clone() };
        for bit in (0..exponent.checked_ilog2().unwrap_or(0)).rev() {
            power = times(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = times(&power, &base)?;
            }
        }
        frame.product = Some(frame.product.as_ref().map_or(Ok(power.clone()), |product| times(product, &power))?);
        Ok(())
    }

    fn end_term(&mut self, frame: &mut Frame) -> Result<()> {
        let term = frame.product.take().map(|product| if frame.negative { product.neg() } else { product });
        self.hold(term.as_ref().map_or(0, |term| PART_BYTES + term.bytes()))?;
        frame.terms.extend(term);
        (frame.start, frame.negative, frame.numeric) = (self.lexer.token.start, false, true);
        Ok(())
    }

    fn close(&mut self, mut frame: Frame) -> Result<Poly> {
        self.end_term(&mut frame)?;
        let sum = sum(self.notation.ring(), &frame.terms, self.cx)?;
        self.held = frame.held_before;
        Ok(sum)
    }

    /// Reads `expression` or `expression = expression`.
    pub fn expression(&mut self, by_lines: bool) -> Result<Poly> {
        let value = self.evaluate(by_lines)?;
        self.hold(PART_BYTES + value.bytes()).map(|()| value)
    }

    fn evaluate(&mut self, by_lines: bool) -> Result<Poly> {
        let (mut frame, mut outer, mut right_side) = (self.frame(false), Vec::new(), false);
        loop {
            while let Kind::Plus | Kind::Minus = self.lexer.token.kind {
                frame.negative ^= self.lexer.advance()?.kind == Kind::Minus;
            }
            if !self.lexer.token.kind.starts_operand() {
                return self.lexer.expected("a number, a name or an opening bracket");
            }
            self.cx.check()?;
            let token = self.lexer.advance()?;
            frame.numeric &= token.kind == Kind::Number;
            frame.start = if frame.product.is_none() { token.start } else { frame.start };
            let value = match token.kind {
                Kind::Number => Some(self.notation.ring().parse(self.lexer.spelling(token), self.cx)?),
                Kind::Name => self.notation.name(token, &mut self.lexer, self.cx)?,
                _ => None,
            };
            let Some(value) = value else {
                let waiting = frame.product.as_ref().map_or(0, Poly::bytes);
                outer.push(std::mem::replace(&mut frame, self.frame(token.kind == Kind::Name)));
                self.hold(waiting)?;
                continue;
            };
            self.factor(&mut frame, value)?;
            while matches!(self.lexer.token.kind, Kind::Close(_))
                || (frame.is_call && self.lexer.token.kind == Kind::Comma)
            {
                let Some(enclosing) = outer.pop() else { break };
                let (is_call, value) = (frame.is_call, self.close(std::mem::replace(&mut frame, enclosing))?);
                let value = if is_call { self.notation.call(value, &mut self.lexer, self.cx)? } else { value };
                self.lexer.advance()?;
                self.factor(&mut frame, value)?;
            }
            let (next, hides_divisor) = (self.lexer.token, frame.dividing && !frame.numeric);
            let new_line = next.starts_line && outer.is_empty();
            frame.dividing = next.kind == Kind::Divide;
            match next.kind {
                Kind::Times | Kind::Divide => _ = self.lexer.advance()?,
                Kind::Equals if outer.is_empty() && !right_side => {
                    self.lexer.advance()?;
                    self.end_term(&mut frame)?;
                    (right_side, frame.negative) = (true, true);
                }
                _ if new_line && by_lines => return self.close(frame),
                Kind::Plus | Kind::Minus => {
                    self.end_term(&mut frame)?;
                    frame.negative = right_side && outer.is_empty();
                }
                Kind::Number | Kind::Name | Kind::Open(_) if new_line || hides_divisor => {
                    return self
                        .lexer
                        .error(next, "it is not clear what this factor belongs to: write '*' or ',' before it");
                }
                Kind::Name | Kind::Open(_) => {}
                Kind::Number => return self.lexer.expected("an operator"),
                _ if outer.is_empty() => return self.close(frame),
                _ => return self.lexer.expected("an operator or a closing bracket"),
            }
        }
    }

    /// All expressions, between commas or semicolons, or on lines of their own where there are none.
    pub fn list(mut self) -> Result<Vec<Poly>> {
        let mut values = Vec::new();
        if self.enclosed {
            self.lexer.advance()?;
        }
        while !matches!(self.lexer.token.kind, Kind::End | Kind::Close(_)) {
            skip_label(&mut self.lexer)?;
            values.push(self.expression(self.by_lines)?);
            match self.lexer.token.kind {
                Kind::Comma | Kind::Semicolon | Kind::Colon => _ = self.lexer.advance()?,
                Kind::End | Kind::Close(_) => {}
                _ if self.by_lines && self.lexer.token.starts_line => {}
                _ => return self.lexer.expected("an operator or a comma"),
            }
        }
        Ok(values)
    }
}
