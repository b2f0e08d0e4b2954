//! Reading lists of differential and difference equations, as programs.
//!
//! Equations end at a comma, a semicolon or the end of a line. A derivative is `y'`, `y'(t)`, `diff(y(t), t)` or
//! `theta(y, 1)`. Any name directly before a round bracket is a function, so `y(0)` is a value and not a name with an
//! index.

use crate::control::{Charge, Context, Result, fail};
use crate::ode::{Equation, Expression, Notation, Step, Symbol};
use crate::text::grammar::{Juxtaposition, Lines, Operand};
use crate::text::lexer::{Kind, Lexer, Token, line_breaks};
use crate::text::number::Decimal;
use crate::text::postfix::{Operator, Program, compile};
use std::ops::Range;

/// The memory of the steps, for each byte of the text.
const BYTES_PER_CHARACTER: f64 = 256.0;
/// The highest order of a derivative. Systems are made first-order, in matrices that grow as its square.
const MAX_ORDER: usize = 1000;

struct Reader<'a> {
    steps: Vec<(Step, usize)>,
    /// The functions whose brackets are open.
    calls: Vec<Symbol>,
    /// The line of the text's byte `counted`.
    line: usize,
    counted: usize,
    /// Numbers such as 1e9999 are far longer than their text.
    memory: Charge<'a>,
    cx: &'a Context,
}

impl Reader<'_> {
    /// Moves on to the line of a token.
    fn reach(&mut self, token: Token, lexer: &Lexer) -> Result<()> {
        let passed = lexer.slice(self.counted..token.start.max(self.counted));
        self.line += line_breaks(passed);
        self.counted += passed.len();
        self.cx.check()
    }

    fn push(&mut self, step: Step) {
        self.steps.push((step, self.line));
    }

    /// Removes the last operand if it is written as a natural number.
    fn pop_natural(&mut self) -> Option<u64> {
        let (Step::Number([numerator, denominator]), _) = self.steps.last()? else { return None };
        let value = numerator.to_u64().filter(|_| denominator.is_one())?;
        self.steps.pop();
        Some(value)
    }

    /// Removes the last operand if it is one name.
    fn pop_name(&mut self) -> Option<String> {
        let (Step::Symbol(symbol), _) = self.steps.last()? else { return None };
        let name = symbol.is_plain().then(|| symbol.name.clone())?;
        self.steps.pop();
        Some(name)
    }

    fn power(&mut self) {
        let negation = self.steps.pop_if(|(step, _)| *step == Step::Negate);
        match self.pop_natural() {
            Some(exponent) => {
                self.push(Step::Raise(exponent));
                self.steps.extend(negation.map(|(_, line)| (Step::Invert, line)));
            }
            None => {
                self.steps.extend(negation);
                self.push(Step::Power);
            }
        }
    }

    /// The notation and the order of `diff(y, x, x)`, `diff(y, x, 2)` or `theta(y, 2)`. It leaves the `y`.
    fn pop_derivative(&mut self, is_euler: bool, mut count: usize) -> Option<(Notation, u64)> {
        let repeats = if count > 1 { self.pop_natural() } else { None };
        count -= usize::from(repeats.is_some());
        if is_euler {
            return (count == 1).then_some((Notation::Euler, repeats.unwrap_or(1)));
        }
        let variables: Vec<String> = (1..count).map(|_| self.pop_name()).collect::<Option<_>>()?;
        let variable = variables.first().filter(|first| variables.iter().all(|other| other == *first))?;
        Some((Notation::Diff(variable.clone()), repeats.unwrap_or(1).saturating_add(variables.len() as u64 - 1)))
    }

    /// Differentiates the symbol among the arguments. Nothing, if they have another form.
    fn differentiate(&mut self, is_euler: bool, count: usize) -> Option<usize> {
        let (notation, order) = self.pop_derivative(is_euler, count)?;
        let (Step::Symbol(symbol), _) = self.steps.last_mut()? else { return None };
        if symbol.order > 0 && symbol.notation != notation {
            return None;
        }
        symbol.order = symbol.order.saturating_add(usize::try_from(order).unwrap_or(usize::MAX));
        symbol.notation = notation;
        Some(symbol.order)
    }

    fn expression(&mut self, lexer: &mut Lexer) -> Result<Expression> {
        compile(lexer, self, Lines::Separate)?;
        Ok(Expression(std::mem::take(&mut self.steps)))
    }
}

fn check_order(order: usize, token: Token, lexer: &Lexer) -> Result<()> {
    if order > MAX_ORDER {
        return lexer.error(token, &format!("the order of a derivative can be at most {MAX_ORDER}"));
    }
    Ok(())
}

impl Program for Reader<'_> {
    fn number(&mut self, token: Token, lexer: &Lexer) -> Result<()> {
        self.reach(token, lexer)?;
        let fraction = lexer.at(token, Decimal::new(&lexer.digits(token)).value(self.cx))?;
        self.memory.grow(fraction[0].heap_bytes() + fraction[1].heap_bytes())?;
        self.push(Step::Number(fraction));
        Ok(())
    }

    fn name(&mut self, mut token: Token, lexer: &mut Lexer) -> Result<Operand<()>> {
        self.reach(token, lexer)?;
        if let Some(length) = lexer.spelling(token).find('(') {
            token = lexer.shorten(token, length)?;
        }
        let spelling = lexer.name(token);
        let name = spelling.trim_end_matches(['\'', '′']);
        let mut order = spelling[name.len()..].chars().count();
        // To the lexer, the prime of `x[1]'` is not a part of the name.
        while matches!(lexer.token.kind, Kind::Other('\'' | '′' | '’')) && order <= MAX_ORDER {
            lexer.advance()?;
            order += 1;
        }
        check_order(order, token, lexer)?;
        let symbol = Symbol { name: name.into(), order, notation: Notation::Primes, arguments: 0 };
        if lexer.token.kind == Kind::Open(b')') && lexer.token.start == lexer.consumed {
            self.calls.push(symbol);
            return Ok(Operand::Call(token));
        }
        self.push(Step::Symbol(symbol));
        Ok(Operand::Value(()))
    }

    fn call(&mut self, name: Token, count: usize, _: Range<usize>, lexer: &Lexer) -> Result<()> {
        let symbol = self.calls.pop().expect("each call was opened by its name");
        let (is_euler, usage) = match &symbol.name[..] {
            "diff" | "Derivative" => (false, "write a derivative as diff(y, x) or diff(y, x, 2), by one variable"),
            // Angles are often called theta, and theta(t) or theta(0) is then a value.
            "theta" | "θ" if symbol.order == 0 && count == 2 => (true, "write a power of x*d/dx as theta(y, 2)"),
            _ => {
                self.push(Step::Symbol(Symbol { arguments: count, ..symbol }));
                return Ok(());
            }
        };
        match self.differentiate(is_euler, count) {
            Some(order) => check_order(order, name, lexer),
            None => lexer.error(name, usage),
        }
    }

    fn operator(&mut self, operator: Operator, _: Range<usize>) {
        let steps = match operator {
            Operator::Negate => &[Step::Negate][..],
            Operator::Add => &[Step::Add],
            Operator::Subtract => &[Step::Negate, Step::Add],
            Operator::Multiply => &[Step::Multiply],
            Operator::Divide => &[Step::Invert, Step::Multiply],
            Operator::Power => return self.power(),
        };
        steps.iter().for_each(|step| self.push(step.clone()));
    }

    fn juxtaposition(&self) -> Juxtaposition {
        Juxtaposition::NotAfterDivisor
    }
}

/// Reads at least one equation, and hands them to an operation while their memory is declared.
pub(super) fn with_equations<T>(
    text: &str,
    cx: &Context,
    operation: impl FnOnce(&[Equation]) -> Result<T>,
) -> Result<T> {
    let memory = cx.charge(BYTES_PER_CHARACTER * text.len() as f64)?;
    let mut reader = Reader { steps: Vec::new(), calls: Vec::new(), line: 1, counted: 0, memory, cx };
    operation(&read(&mut reader, &mut Lexer::new(text)?.trimmed())?)
}

fn read(reader: &mut Reader, lexer: &mut Lexer) -> Result<Vec<Equation>> {
    let mut equations = Vec::new();
    while lexer.token.kind != Kind::End {
        reader.reach(lexer.token, lexer)?;
        let line = reader.line;
        let left = reader.expression(lexer)?;
        let right = lexer.accept(Kind::Equals)?.then(|| reader.expression(lexer)).transpose()?;
        equations.push(Equation { left, right, line });
        let is_separated = lexer.accept(Kind::Comma)? || lexer.accept(Kind::Semicolon)? || lexer.token.starts_line;
        if !is_separated && lexer.token.kind != Kind::End {
            return lexer.expected("an operator, a comma or the end of the line");
        }
    }
    if equations.is_empty() {
        fail!(Parse, "the input has no equation");
    }
    Ok(equations)
}
