//! The grammar of constructions: one statement a line, or between semicolons.

use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::geometry::Construction;
use crate::geometry::construction::{Action, Operation, Statement, Step};
use crate::poly::{Coefficients, Order, Ring};
use crate::text::lexer::{Kind, Lexer, Token};

/// The reader recurses for each bracket, on the host's stack.
const MAX_DEPTH: usize = 24;
/// The operators from the loosest to the tightest, apart from powers.
const OPERATORS: [&[(Kind, &str)]; 2] =
    [&[(Kind::Plus, "+"), (Kind::Minus, "-")], &[(Kind::Times, "*"), (Kind::Divide, "/")]];

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// Of the last token that was consumed.
    end: usize,
    depth: usize,
    code: Vec<Step>,
    numbers: Ring,
    cx: &'a Context,
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<Token> {
        self.cx.check()?;
        self.lexer.advance().inspect(|token| self.end = token.end)
    }

    /// Consumes a token of this kind, unless it starts the next statement.
    fn accept(&mut self, kind: Kind) -> Result<bool> {
        let found = self.lexer.token.kind == kind && (self.depth > 0 || !self.lexer.token.starts_line);
        if found { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn emit(&mut self, operation: Operation, start: usize) {
        self.code.push(Step { operation, span: start..self.end });
    }

    fn number(&mut self, digits: &str, token: Token) -> Result<()> {
        let value = self.numbers.parse(digits, self.cx).or_else(|error| match error.kind() {
            crate::ErrorKind::Cancelled => Err(error),
            _ => self.lexer.error(token, "this number is out of range"),
        })?;
        let [num, den] = [value.numerator(), value.denominator()].map(|part| part.as_integer().unwrap_or(Int::ONE));
        self.emit(Operation::Number(num, den), token.start);
        Ok(())
    }

    /// The expressions up to a closing bracket, and their number.
    fn arguments(&mut self, open: Token) -> Result<usize> {
        if self.depth == MAX_DEPTH {
            return self
                .lexer
                .error(open, &format!("brackets are nested more than {MAX_DEPTH} deep: name some of the parts"));
        }
        self.depth += 1;
        let mut count = 0;
        while count == 0 || self.accept(Kind::Comma)? {
            self.binary(0)?;
            count += 1;
        }
        if !self.accept(Kind::Close(b')'))? {
            return self.lexer.expected("an operator, a comma or ')'");
        }
        self.depth -= 1;
        Ok(count)
    }

    fn operand(&mut self) -> Result<()> {
        if !matches!(self.lexer.token.kind, Kind::Number | Kind::Name | Kind::Open(b')')) {
            return self.lexer.expected("a name, a number or '('");
        }
        let token = self.advance()?;
        let name = self.lexer.name(token).into_owned();
        match token.kind {
            Kind::Number => self.number(&name, token)?,
            Kind::Name if self.accept(Kind::Open(b')'))? => {
                let count = self.arguments(token)?;
                self.emit(Operation::Call(name, count), token.start);
            }
            // To the lexer, point(0, 1) is one name with indices.
            Kind::Name => match name.strip_suffix(')').and_then(|call| call.split_once('(')) {
                Some((function, numbers)) => {
                    numbers.split(',').try_for_each(|digits| self.number(digits, token))?;
                    self.emit(Operation::Call(function.into(), numbers.split(',').count()), token.start);
                }
                None => self.emit(Operation::Name(name), token.start),
            },
            _ if self.arguments(token)? > 1 => return self.lexer.error(token, "write a point as point(x, y)"),
            _ => self.code.last_mut().into_iter().for_each(|step| step.span = token.start..self.end),
        }
        Ok(())
    }

    fn power(&mut self) -> Result<()> {
        let (start, mut is_negative) = (self.lexer.token.start, false);
        while let Kind::Plus | Kind::Minus = self.lexer.token.kind {
            is_negative ^= self.advance()?.kind == Kind::Minus;
        }
        let base = self.lexer.token.start;
        self.operand()?;
        let exponent = self.lexer.token;
        if self.accept(Kind::Superscript)? {
            self.number(&String::from_utf8_lossy(&self.lexer.superscript_digits(exponent)), exponent)?;
            self.emit(Operation::Call("^".into(), 2), base);
        } else if self.accept(Kind::Power)? {
            self.operand()?;
            self.emit(Operation::Call("^".into(), 2), base);
        }
        if is_negative {
            self.emit(Operation::Call("-".into(), 1), start);
        }
        Ok(())
    }

    fn binary(&mut self, level: usize) -> Result<()> {
        let Some(operators) = OPERATORS.get(level) else { return self.power() };
        let start = self.lexer.token.start;
        self.binary(level + 1)?;
        while let Some((kind, name)) = operators.iter().find(|(kind, _)| *kind == self.lexer.token.kind)
            && self.accept(*kind)?
        {
            self.binary(level + 1)?;
            self.emit(Operation::Call((*name).into(), 2), start);
        }
        Ok(())
    }

    /// The names up to the end of the line, with or without commas.
    fn names(&mut self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        while names.is_empty()
            || self.accept(Kind::Comma)?
            || (self.lexer.token.kind == Kind::Name && !self.lexer.token.starts_line)
        {
            let token = self.lexer.token;
            if token.kind != Kind::Name
                || (names.is_empty() && token.starts_line)
                || self.lexer.spelling(token).contains('(')
            {
                return self.lexer.expected("a name");
            }
            names.push(self.lexer.name(token).into());
            self.advance()?;
        }
        Ok(names)
    }

    fn statement(&mut self, line: usize) -> Result<Statement> {
        const STATEMENTS: &str =
            "a definition such as M = midpoint(A, B), or point, number, assume, prove, locus or discover";
        let first = self.lexer.token;
        let action = match self.lexer.spelling(first) {
            _ if first.kind != Kind::Name => return self.lexer.expected(STATEMENTS),
            _ if matches!(self.lexer.second()?, Kind::Equals | Kind::Assign) => Action::Define,
            "point" | "points" => Action::Points,
            "number" | "numbers" => Action::Numbers,
            "assume" => Action::Assume,
            "prove" => Action::Prove,
            "discover" => Action::Discover,
            "locus" => Action::Locus,
            _ => return self.lexer.expected(STATEMENTS),
        };
        self.advance()?;
        let mut names = Vec::new();
        match action {
            Action::Points | Action::Numbers => names = self.names()?,
            Action::Locus => {
                names = self.names()?;
                if names.len() > 1 && (names.remove(1) != "by" || names.len() == 1) {
                    return self.lexer.error(first, "write 'locus P', or 'locus P by Q' with what moves");
                }
            }
            Action::Define => {
                names.push(self.lexer.name(first).into());
                self.advance()?;
                self.binary(0)?;
            }
            Action::Assume | Action::Prove | Action::Discover => {
                let start = self.lexer.token.start;
                self.binary(0)?;
                if self.accept(Kind::Equals)? {
                    self.binary(0)?;
                    self.emit(Operation::Call("=".into(), 2), start);
                }
            }
        }
        let next = self.lexer.token;
        if !self.accept(Kind::Semicolon)? && !next.starts_line && next.kind != Kind::End {
            return self.lexer.expected("an operator or the end of the line");
        }
        Ok(Statement { line, action, names, code: std::mem::take(&mut self.code) })
    }
}

impl Construction {
    /// Reads a construction, which ends with its question: `prove`, `locus` or `discover`.
    ///
    /// ```
    /// use eliminant::{Construction, Context, Finding, Verdict};
    ///
    /// let (cx, text) = (Context::new(), "point A B C; prove concurrent(bisector(A, B), bisector(B, C), bisector(C, A))");
    /// let answer = Construction::parse(text, &cx)?.answer(&cx)?;
    /// assert!(matches!(answer.finding, Finding::Proof(proof) if proof.verdict == Verdict::Proved));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn parse(text: &str, cx: &Context) -> Result<Construction> {
        let (numbers, cx) =
            (Ring::assemble(Coefficients::Rationals, vec!["x".into()], Vec::new(), Order::Lex)?, &cx.unforced());
        let _memory = cx.charge(100.0 * text.len() as f64)?;
        let mut parser = Parser { lexer: Lexer::new(text)?, end: 0, depth: 0, code: Vec::new(), numbers, cx };
        let (mut statements, mut line, mut counted) = (Vec::<Statement>::new(), 1, 0);
        while parser.lexer.token.kind != Kind::End {
            if statements.last().is_some_and(|last| last.action.is_question()) {
                return parser.lexer.error(parser.lexer.token, "nothing may follow the question");
            }
            let passed = &text[std::mem::replace(&mut counted, parser.lexer.token.start)..counted];
            line += passed.matches(['\n', '\r']).count() - passed.matches("\r\n").count();
            statements.push(parser.statement(line)?);
        }
        if !statements.last().is_some_and(|last| last.action.is_question()) {
            fail!(Parse, "line {line}: the construction must end with a question: prove, locus or discover");
        }
        Ok(Construction { source: text.into(), statements })
    }
}
