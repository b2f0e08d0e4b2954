//! The sides of a relation, as terms.

use super::super::grammar::{Juxtaposition, Operand};
use super::super::lexer::{Kind, Lexer, Token};
use super::super::number::Decimal;
use super::super::postfix::{Operator, Program};
use crate::arith::Rational;
use crate::control::{Context, Error, ErrorKind, Result};
use crate::real::terms::{Operation, Term, Terms};
use rustc_hash::FxHashMap;
use std::ops::Range;

const FUNCTIONS: [&str; 6] = ["sqrt", "cbrt", "abs", "min", "max", "root"];
/// What people write that has no place in the theory of real closed fields.
const TRANSCENDENTAL: [&str; 12] =
    ["exp", "log", "ln", "sin", "cos", "tan", "arctan", "atan", "floor", "ceiling", "sinh", "cosh"];

/// Numbers of up to this many bits are computed as they are read.
const FOLDED_BITS: usize = 64;
/// Words of prose and logic that would otherwise be taken for factors.
const PROSE: [&str; 12] = ["xor", "nand", "nor", "if", "then", "else", "such", "that", "where", "with", "for", "in"];

pub(super) struct Expressions<'c> {
    pub terms: Terms,
    /// The variables that each name has stood for, of which the last counts.
    pub scopes: FxHashMap<String, Vec<usize>>,
    pub free: Vec<usize>,
    /// The position at which each of those first occurs.
    pub first_uses: Vec<usize>,
    stack: Vec<Term>,
    /// Inside `root(..)`, names stand for no variable of the formula.
    roots: Vec<FxHashMap<String, usize>>,
    /// The first error of an operator, with its position.
    error: Option<(usize, Error)>,
    pub cx: &'c Context,
}

impl<'c> Expressions<'c> {
    pub(super) fn new(cx: &'c Context) -> Self {
        let scopes = FxHashMap::default();
        Expressions {
            terms: Terms::default(),
            scopes,
            free: Vec::new(),
            first_uses: Vec::new(),
            stack: Vec::new(),
            roots: Vec::new(),
            error: None,
            cx,
        }
    }

    /// The expression that has just been compiled.
    pub(super) fn finish(&mut self, lexer: &Lexer) -> Result<Term> {
        match self.error.take() {
            Some((position, error)) => Err(lexer.locate(position, error.kind(), error.message())),
            None => Ok(self.pop()),
        }
    }

    fn pop(&mut self) -> Term {
        self.stack.pop().expect("each step has its operands")
    }

    fn variable(&mut self, name: &str, position: usize) -> usize {
        if let Some(own) = self.roots.last_mut() {
            return *own.entry(name.into()).or_insert_with(|| self.terms.new_variable(name));
        }
        let scope = self.scopes.entry(name.into()).or_default();
        if scope.is_empty() {
            scope.push(self.terms.new_variable(name));
            self.free.push(scope[0]);
            self.first_uses.push(position);
        }
        scope[scope.len() - 1]
    }

    fn power(&mut self, mut base: Term, exponent: Term) -> Result<Term> {
        let parts = self
            .terms
            .as_number(exponent)
            .and_then(|e| Some((e.num.abs().to_u64()?, e.den.to_u64()?, e.num.is_negative())));
        let Some((power, degree, is_negative)) = parts else {
            return Err(Error::new(ErrorKind::Unsupported, "an exponent must be a rational number of at most 64 bits"));
        };
        if degree > 1 {
            base = self.terms.make(Operation::Radical(degree), &[base], self.cx)?;
        }
        let power = self.terms.make(Operation::Power(power), &[base], self.cx)?;
        let one = self.terms.number(1, self.cx)?;
        if is_negative { self.terms.quotient(one, power, self.cx) } else { Ok(power) }
    }

    fn apply(&mut self, operator: Operator, left: Term, right: Term) -> Result<Term> {
        let cx = self.cx;
        // An exponent may be a small calculation.
        if let [Some(a), Some(b)] =
            [left, right].map(|term| self.terms.as_number(term).filter(|n| n.bits() <= FOLDED_BITS))
        {
            match operator {
                Operator::Add => return self.terms.number(a + b, cx),
                Operator::Subtract => return self.terms.number(a - b, cx),
                Operator::Multiply => return self.terms.number(a * b, cx),
                Operator::Power
                    if let Some(exponent) = b.num.to_u64().filter(|&e| b.den.is_one() && e <= FOLDED_BITS as u64) =>
                {
                    return self.terms.number(Rational { num: a.num.pow(exponent), den: a.den.pow(exponent) }, cx);
                }
                _ => {}
            }
        }
        match operator {
            Operator::Negate => self.terms.negative(right, cx),
            Operator::Add => self.terms.make(Operation::Sum, &[left, right], cx),
            Operator::Subtract => {
                let negative = self.terms.negative(right, cx)?;
                self.terms.make(Operation::Sum, &[left, negative], cx)
            }
            Operator::Multiply => self.terms.make(Operation::Product, &[left, right], cx),
            Operator::Divide if self.terms.as_number(right).is_some_and(Rational::is_zero) => {
                Err(Error::new(ErrorKind::Undefined, "division by zero"))
            }
            Operator::Divide => self.terms.quotient(left, right, cx),
            Operator::Power => self.power(left, right),
        }
    }
}

impl Program for Expressions<'_> {
    fn number(&mut self, token: Token, lexer: &Lexer) -> Result<()> {
        let [num, den] = Decimal::new(&lexer.digits(token)).value(self.cx)?;
        self.stack.push(self.terms.number(Rational { num, den }, self.cx)?);
        Ok(())
    }

    fn name(&mut self, mut token: Token, lexer: &mut Lexer) -> Result<Operand<()>> {
        let spelling = lexer.spelling(token);
        let stem = lexer.stem(token);
        let function = stem.to_lowercase();
        let is_called = stem.len() < spelling.len() || matches!(lexer.token.kind, Kind::Open(_));
        if is_called && FUNCTIONS.contains(&&*function) {
            token = if stem.len() < spelling.len() { lexer.shorten(token, stem.len())? } else { token };
            self.roots.extend((function == "root").then(FxHashMap::default));
            return Ok(Operand::Call(token));
        }
        if (is_called && TRANSCENDENTAL.contains(&&*function)) || (lexer.is_call(token) && stem.len() > 1) {
            let cause = format!("the function '{stem}' is not supported; there are {}", FUNCTIONS.join(", "));
            return Err(lexer.locate(token.start, ErrorKind::Parse, &cause));
        }
        if PROSE.contains(&&*function) {
            return lexer.error(
                token,
                &format!("'{stem}' is not a word of formulas, which have not, and, or, implies and iff"),
            );
        }
        let is_function = FUNCTIONS.contains(&&*function) || TRANSCENDENTAL.contains(&&*function);
        if is_function && lexer.token.kind.starts_operand() {
            return lexer.error(token, &format!("write brackets around the argument of '{stem}'"));
        }
        let var = self.variable(&lexer.name(token), token.start);
        self.stack.push(self.terms.make(Operation::Variable(var), &[], self.cx)?);
        Ok(Operand::Value(()))
    }

    fn call(&mut self, name: Token, count: usize, _: Range<usize>, lexer: &Lexer) -> Result<()> {
        let mut arguments = self.stack.split_off(self.stack.len() - count);
        let function = lexer.spelling(name).to_lowercase();
        let operation = match (&*function, count) {
            ("sqrt", 1) => Operation::Radical(2),
            ("cbrt", 1) => Operation::Radical(3),
            ("abs", 1) => Operation::Absolute,
            ("min" | "max", _) => Operation::Extreme { is_largest: function == "max" },
            ("root", _) => {
                self.roots.pop();
                let place = arguments
                    .pop()
                    .and_then(|last| self.terms.as_number(last))
                    .filter(|k| k.den.is_one() && count == 2);
                match place.and_then(|k| k.num.to_u64()?.checked_sub(1)) {
                    Some(place) => Operation::Root(place as usize),
                    None => return lexer.error(name, "root takes a polynomial and the number of a real root, from 1"),
                }
            }
            _ => return lexer.error(name, &format!("{function} takes one argument")),
        };
        self.stack.push(self.terms.make(operation, &arguments, self.cx)?);
        Ok(())
    }

    fn operator(&mut self, operator: Operator, span: Range<usize>) {
        let right = self.pop();
        let left = if operator == Operator::Negate { right } else { self.pop() };
        let value = self.apply(operator, left, right).unwrap_or_else(|error| {
            self.error.get_or_insert((span.start, error));
            left
        });
        self.stack.push(value);
    }

    fn juxtaposition(&self) -> Juxtaposition {
        Juxtaposition::AlsoAfterFraction
    }
}
