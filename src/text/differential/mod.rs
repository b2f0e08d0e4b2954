//! Nonlinear differential systems: declarations of functions, and lists of equations and inequations.

mod expression;

use super::decode::with_line_feeds;
use super::grammar::{self, Lines};
use super::held::Held;
use super::lexer::{Kind, Lexer};
use super::operator::derivatives::variable;
use crate::basis::ModuleOrder;
use crate::control::{Context, Error, ErrorKind, Result, fail};
use crate::differential::{ComponentSeries, DifferentialSystem, Elementary, Function, JetPoly, Jets, Quotient};
use crate::poly::Ring;
use expression::Expressions;

/// Reads `u, f(x), c()`. A function without brackets depends on all the variables.
fn functions(text: &str, ring: &Ring, cx: &Context) -> Result<Vec<Function>> {
    let mut lexer = Lexer::new(text)?;
    let mut found = Vec::new();
    let memory = cx.charge(0.0)?;
    while lexer.token.kind != Kind::End {
        cx.check()?;
        memory.grow(size_of::<Function>() + size_of::<usize>() * ring.vars())?;
        let name = lexer.name(lexer.token).into_owned();
        lexer.expect(Kind::Name, "the name of a function")?;
        let mut arguments: Vec<usize> = (0..ring.vars()).collect();
        if lexer.accept(Kind::Open(b')'))? {
            arguments.clear();
            while !lexer.accept(Kind::Close(b')'))? {
                let token = lexer.token;
                let var = variable(ring, &mut lexer)?;
                if arguments.contains(&var) {
                    return lexer.error(token, "this argument is repeated");
                }
                arguments.push(var);
                lexer.accept(Kind::Comma)?;
            }
        }
        found.push(Function { name, arguments });
        lexer.accept(Kind::Comma)?;
    }
    Ok(found)
}

/// The numerators of the two kinds of conditions in a text.
#[derive(Default)]
struct Conditions {
    zero: Vec<JetPoly>,
    nonzero: Vec<JetPoly>,
}

impl Expressions<'_, '_> {
    /// Reads `=`, `<>`, `!=` or `≠` if one follows, and tells whether it is the first.
    fn relation(&mut self) -> Result<Option<bool>> {
        let rest = self.lexer.rest();
        let tokens = match self.lexer.token.kind {
            Kind::Equals => return self.lexer.advance().map(|_| Some(true)),
            Kind::Other('≠') => 1,
            _ if rest.starts_with("<>") || rest.starts_with("!=") => 2,
            Kind::Open(b'>') | Kind::Close(b'>') | Kind::Other('≤' | '≥') => {
                return self.lexer.error(
                    self.lexer.token,
                    "the relations are '=' and '<>': solutions are complex, and have no order",
                );
            }
            _ => return Ok(None),
        };
        for _ in 0..tokens {
            self.lexer.advance()?;
        }
        Ok(Some(false))
    }

    /// Reads an expression, or a relation between two.
    fn condition(&mut self, lines: Lines, found: &mut Conditions) -> Result<()> {
        let mut value = grammar::sum(self, lines)?;
        let relation = self.relation()?;
        if relation.is_some() {
            value = Quotient::sum(vec![value, grammar::sum(self, lines)?.neg()], self.cx)?;
        }
        self.held.add(value.num.bytes())?;
        if relation == Some(false) { &mut found.nonzero } else { &mut found.zero }.push(value.num);
        Ok(())
    }

    /// Reads a list in brackets, and any `= 0` or `!= 0` that applies to all of it, as results are printed.
    fn list(&mut self, close: u8, found: &mut Conditions) -> Result<()> {
        let start = found.zero.len();
        self.lexer.advance()?;
        while !self.lexer.accept(Kind::Close(close))? {
            self.condition(Lines::Continue, found)?;
            if self.lexer.token.kind != Kind::Close(close) {
                self.lexer.expect(Kind::Comma, "an operator, a comma or the end of the list")?;
            }
        }
        if let Some(is_equation) = self.relation()? {
            if !self.lexer.is_at("0") {
                return self.lexer.expected("0 after a list");
            }
            self.lexer.advance()?;
            if !is_equation {
                found.nonzero.extend(found.zero.drain(start..));
            }
        }
        Ok(())
    }

    fn conditions(&mut self, lines: Lines) -> Result<Conditions> {
        let mut found = Conditions::default();
        while self.lexer.token.kind != Kind::End {
            self.cx.check()?;
            match self.lexer.token.kind {
                Kind::Open(close @ (b']' | b'}')) => self.list(close, &mut found)?,
                _ => self.condition(lines, &mut found)?,
            }
            match self.lexer.token.kind {
                kind if kind.separates() => _ = self.lexer.advance()?,
                kind if kind == Kind::End || (lines == Lines::Separate && self.lexer.token.starts_line) => {}
                _ => return self.lexer.expected("an operator or a comma"),
            }
        }
        Ok(found)
    }
}

/// Whether a comma outside all brackets ends a line, so that a condition may run over several lines.
fn has_separators(mut lexer: Lexer, cx: &Context) -> Result<bool> {
    let mut depth = 0usize;
    loop {
        cx.check()?;
        match lexer.advance()?.kind {
            Kind::Open(b'>') | Kind::Close(b'>') => {}
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            kind if kind.separates() && depth == 0 && lexer.token.starts_line && lexer.token.kind != Kind::End => {
                return Ok(true);
            }
            Kind::End => return Ok(false),
            _ => {}
        }
    }
}

/// Tells in which argument a text could not be read.
fn within<T>(what: &str, result: Result<T>) -> Result<T> {
    result.map_err(|error| match error.kind() {
        ErrorKind::Parse => Error::new(ErrorKind::Parse, format!("in {what}, {}", error.message())),
        _ => error,
    })
}

impl DifferentialSystem {
    fn read(&mut self, text: &str, cx: &Context) -> Result<Conditions> {
        let text = with_line_feeds(text);
        let lexer = Lexer::new(&text)?.trimmed();
        let lines = if has_separators(lexer.clone(), cx)? { Lines::Continue } else { Lines::Separate };
        Expressions { lexer, system: self, held: Held::new(cx)?, cx }.conditions(lines)
    }

    /// Reads a system in the variables of a ring over Z or Q, whose order ranks the derivatives of one function.
    ///
    /// `functions` lists the unknowns, the highest first, as in `u, f(x), c()`; one without brackets depends on all the
    /// variables. `arbitrary` lists functions that rank below them all. Derivatives are spelt as for
    /// [`PdeSystem::differential`](crate::PdeSystem::differential). An inequation has `<>` or `!=`, and each divisor
    /// makes one too. Coefficients may hold `exp`, `log`, `sin`, `cos`, `tan`, `sqrt` and other powers.
    pub fn parse(
        ring: &Ring,
        functions: &str,
        arbitrary: &str,
        ranking: &ModuleOrder,
        text: &str,
        cx: &Context,
    ) -> Result<DifferentialSystem> {
        let unknowns = within("the functions", self::functions(functions, ring, cx))?;
        let arbitrary = within("the arbitrary functions", self::functions(arbitrary, ring, cx))?;
        let jets = Jets::new(ring, &unknowns, &arbitrary, ranking)?;
        let mut elementary = Elementary::default();
        loop {
            let mut system =
                DifferentialSystem { jets: jets.clone(), elementary, equations: Vec::new(), inequations: Vec::new() };
            match system.read(text, cx) {
                // As when exp(x/2) follows exp(x).
                Err(_) if system.elementary.is_outdated => elementary = system.elementary.restarted(),
                Err(error) => return Err(error),
                Ok(Conditions { zero, nonzero }) if zero.is_empty() && nonzero.is_empty() => {
                    fail!(Parse, "the input is empty")
                }
                Ok(Conditions { zero, nonzero }) => {
                    system.equations = zero;
                    system.inequations.extend(nonzero);
                    return Ok(system);
                }
            }
        }
    }

    /// The same system, which also knows the elementary functions in a further list of equations; and that list.
    fn with_list(&self, what: &str, text: &str, cx: &Context) -> Result<(DifferentialSystem, Vec<JetPoly>)> {
        let mut system = self.clone();
        let Conditions { zero, nonzero } = within(what, system.read(text, cx))?;
        if !nonzero.is_empty() {
            fail!(BadArgument, "{what} cannot hold an inequation");
        }
        system.inequations.truncate(self.inequations.len());
        Ok((system, zero))
    }

    /// For each expression or equation of a list, whether it vanishes on every solution: whether its numerator lies in
    /// the radical differential ideal of the equations, saturated by the inequations.
    pub fn radical_contains(&self, expressions: &str, cx: &Context) -> Result<Vec<bool>> {
        let (system, polys) = self.with_list("the expressions", expressions, cx)?;
        system.vanishing(&polys, cx)
    }

    /// The power series solutions of each regular chain, with the terms of a total degree below the precision.
    ///
    /// `initial` gives values at the point, as in `t = 1, y = 0, y' = 2`; a variable without one is 0. A chain is left
    /// out if they contradict it, or make one of its initials or separants vanish.
    pub fn series(&self, initial: &str, precision: u64, cx: &Context) -> Result<Vec<ComponentSeries>> {
        let (system, values) = self.with_list("the initial values", initial, cx)?;
        system.series_from(&values, precision, cx)
    }
}
