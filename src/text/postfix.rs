//! Expressions as programs for a stack, for the languages that are evaluated later and more than once.

use super::grammar::{self, Exponent, Juxtaposition, Lines, Meaning, Operand, Reads, Role};
use super::lexer::{Kind, Lexer, Token};
use crate::control::Result;
use std::ops::Range;

/// The largest power of ten in a number of a real expression.
pub(super) const MAX_SCALE: u64 = 100_000;
/// A name of up to this many letters before a bracket is a factor, and a longer one a function.
pub(super) const MAX_FACTOR_LETTERS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// A program that grows at its end. Each span is the text of the expression that the step completes.
pub(super) trait Program {
    fn number(&mut self, token: Token, lexer: &Lexer) -> Result<()>;
    /// Takes a name that has just been read, or says that it starts a call.
    fn name(&mut self, token: Token, lexer: &mut Lexer) -> Result<Operand<()>>;
    fn call(&mut self, name: Token, count: usize, span: Range<usize>, lexer: &Lexer) -> Result<()>;
    fn operator(&mut self, operator: Operator, span: Range<usize>);
    fn juxtaposition(&self) -> Juxtaposition;
    /// See [`Meaning::check_depth`].
    fn check_depth(&self, token: Token, depth: usize, lexer: &Lexer) -> Result<()> {
        grammar::check_depth(lexer, token, depth)
    }
    /// Tells the whole text of the last expression, with any brackets around it.
    fn widen(&mut self, _span: Range<usize>) {}
}

/// Reads a sum, and appends the steps that leave its value on the stack.
pub(super) fn compile(lexer: &mut Lexer, program: &mut dyn Program, lines: Lines) -> Result<()> {
    grammar::sum(&mut Compiler { lexer, program }, lines).map(drop)
}

struct Compiler<'a, 'b> {
    lexer: &'b mut Lexer<'a>,
    program: &'b mut dyn Program,
}

/// The text of a sum.
struct Sum {
    /// Where its bracket starts, or else its first term.
    outer_start: usize,
    /// Where its first term starts, with its sign.
    start: usize,
    has_terms: bool,
}

impl Compiler<'_, '_> {
    fn emit(&mut self, operator: Operator, start: usize) {
        self.program.operator(operator, start..self.lexer.consumed);
    }
}

impl<'a> Reads<'a> for Compiler<'a, '_> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        self.lexer
    }
}

impl<'a> Meaning<'a> for Compiler<'a, '_> {
    /// The value is on the program's stack; this is where its text starts.
    type Value = usize;
    type Sum = Sum;

    const INTEGER_EXPONENTS: bool = false;

    fn operand(&mut self, token: Token, _: &Role) -> Result<Operand<usize>> {
        let operand = match token.kind {
            Kind::Open(_) => Operand::Bracket,
            Kind::Name => self.program.name(token, self.lexer)?,
            _ => Operand::Value(self.program.number(token, self.lexer)?),
        };
        Ok(match operand {
            Operand::Value(()) => Operand::Value(token.start),
            Operand::Call(name) => Operand::Call(name),
            Operand::Bracket => Operand::Bracket,
        })
    }

    fn open(&mut self, start: Token, _: Option<&Sum>) -> Result<Sum> {
        Ok(Sum { outer_start: start.start, start: self.lexer.token.start, has_terms: false })
    }

    fn factor(&mut self, _: &mut Sum, _: usize, _: Exponent, role: &Role) -> Result<()> {
        self.program.widen(role.start.start..self.lexer.consumed);
        if !role.is_first {
            self.emit(if role.divides { Operator::Divide } else { Operator::Multiply }, role.term_start.start);
        }
        Ok(())
    }

    fn end_term(&mut self, sum: &mut Sum, negative: bool) -> Result<()> {
        match (std::mem::replace(&mut sum.has_terms, true), negative) {
            (false, false) => {}
            (false, true) => self.emit(Operator::Negate, sum.start),
            (true, false) => self.emit(Operator::Add, sum.start),
            (true, true) => self.emit(Operator::Subtract, sum.start),
        }
        Ok(())
    }

    fn close(&mut self, sum: Sum) -> Result<usize> {
        Ok(sum.outer_start)
    }

    fn argument(&mut self, name: Token, count: usize, _: usize) -> Result<Option<usize>> {
        if self.lexer.token.kind == Kind::Comma {
            return Ok(None);
        }
        self.program.call(name, count, name.start..self.lexer.token.end, self.lexer)?;
        Ok(Some(name.start))
    }

    fn juxtaposition(&self) -> Juxtaposition {
        self.program.juxtaposition()
    }

    fn check_depth(&mut self, token: Token, depth: usize) -> Result<()> {
        self.program.check_depth(token, depth, self.lexer)
    }

    fn power(&mut self, base: usize, _: usize) -> Result<usize> {
        self.emit(Operator::Power, base);
        Ok(base)
    }
}
