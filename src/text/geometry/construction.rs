//! The statements of a construction: one a line, or between semicolons.

use crate::control::{Context, ErrorKind, Result, fail};
use crate::geometry::Construction;
use crate::geometry::construction::{Action, Operation, Statement, Step};
use crate::text::decode::with_line_feeds;
use crate::text::formula::relation;
use crate::text::grammar::{Juxtaposition, Lines, Operand, check_depth};
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::number::Decimal;
use crate::text::postfix::{Operator, Program, compile};
use std::ops::Range;

/// Each step keeps its text for the conditions in words, so deep nesting would make them unreadable.
const MAX_DEPTH: usize = 24;
/// What the steps take for each byte of text, at most.
const BYTES_PER_CHARACTER: f64 = 100.0;

/// The steps of one statement.
struct Code<'a> {
    steps: Vec<Step>,
    cx: &'a Context,
}

impl Code<'_> {
    fn emit(&mut self, operation: Operation, span: Range<usize>) {
        self.steps.push(Step { operation, span });
    }
}

impl Program for Code<'_> {
    fn number(&mut self, token: Token, lexer: &Lexer) -> Result<()> {
        self.cx.check()?;
        let [numerator, denominator] = Decimal::new(&lexer.digits(token)).value(self.cx).or_else(|error| {
            if error.kind() == ErrorKind::Cancelled {
                Err(error)
            } else {
                lexer.error(token, "this number is out of range")
            }
        })?;
        self.emit(Operation::Number(numerator, denominator), token.start..token.end);
        Ok(())
    }

    fn name(&mut self, token: Token, lexer: &mut Lexer) -> Result<Operand<()>> {
        self.cx.check()?;
        if let Some(length) = lexer.spelling(token).find('(') {
            return lexer.shorten(token, length).map(Operand::Call);
        }
        // No statement starts with a bracket, so one on the next line belongs to this name too.
        if lexer.token.kind == Kind::Open(b')') {
            return Ok(Operand::Call(token));
        }
        self.emit(Operation::Name(lexer.name(token).into()), token.start..token.end);
        Ok(Operand::Value(()))
    }

    fn call(&mut self, name: Token, count: usize, span: Range<usize>, lexer: &Lexer) -> Result<()> {
        self.emit(Operation::Call(lexer.name(name).into(), count), span);
        Ok(())
    }

    fn operator(&mut self, operator: Operator, span: Range<usize>) {
        let (sign, count) = match operator {
            Operator::Negate => ("-", 1),
            Operator::Add => ("+", 2),
            Operator::Subtract => ("-", 2),
            Operator::Multiply => ("*", 2),
            Operator::Divide => ("/", 2),
            Operator::Power => ("^", 2),
        };
        self.emit(Operation::Call(sign.into(), count), span);
    }

    /// Two names in a row are more likely a forgotten comma than a product.
    fn juxtaposition(&self) -> Juxtaposition {
        Juxtaposition::Nowhere
    }

    fn check_depth(&self, token: Token, depth: usize, lexer: &Lexer) -> Result<()> {
        if depth > MAX_DEPTH && token.kind != Kind::Power {
            return lexer
                .error(token, &format!("brackets are nested more than {MAX_DEPTH} deep: name some of the parts"));
        }
        check_depth(lexer, token, depth)
    }

    fn widen(&mut self, span: Range<usize>) {
        if let Some(step) = self.steps.last_mut() {
            step.span = span;
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    code: Code<'a>,
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<Token> {
        self.code.cx.check()?;
        self.lexer.advance()
    }

    /// Consumes a token of this kind, unless it starts the next statement.
    fn accept(&mut self, kind: Kind) -> Result<bool> {
        let found = self.lexer.token.kind == kind && !self.lexer.token.starts_line;
        if found { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expression(&mut self) -> Result<()> {
        let first = self.lexer.token;
        compile(&mut self.lexer, &mut self.code, Lines::Separate).or_else(|error| {
            // The grammar stops at the comma of (1, 2).
            let is_pair = first.kind == Kind::Open(b')') && self.lexer.token.kind == Kind::Comma;
            if is_pair { self.lexer.error(first, "write a point as point(x, y)") } else { Err(error) }
        })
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
                self.expression()?;
            }
            Action::Assume | Action::Prove | Action::Discover => {
                let start = self.lexer.token.start;
                self.expression()?;
                if let Some(signs) = relation(&mut self.lexer)? {
                    self.expression()?;
                    self.code.emit(Operation::Call(signs.symbol().into(), 2), start..self.lexer.consumed);
                    let next = self.lexer.token;
                    if relation(&mut self.lexer)?.is_some() {
                        return self.lexer.error(next, "a claim has one relation: write a statement for each");
                    }
                }
            }
        }
        let next = self.lexer.token;
        if !self.accept(Kind::Semicolon)? && !next.starts_line && next.kind != Kind::End {
            return self.lexer.expected("an operator or the end of the line");
        }
        Ok(Statement { line, action, names, code: std::mem::take(&mut self.code.steps) })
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
        let _memory = cx.charge(BYTES_PER_CHARACTER * text.len() as f64)?;
        let text = &*with_line_feeds(text);
        let mut parser = Parser { lexer: Lexer::new(text)?, code: Code { steps: Vec::new(), cx } };
        let mut statements = Vec::<Statement>::new();
        let mut line = 1;
        let mut counted = 0;
        while parser.lexer.token.kind != Kind::End {
            if statements.last().is_some_and(|last| last.action.is_question()) {
                return parser.lexer.error(parser.lexer.token, "nothing may follow the question");
            }
            let passed = &text[std::mem::replace(&mut counted, parser.lexer.token.start)..counted];
            line += passed.matches('\n').count();
            statements.push(parser.statement(line)?);
        }
        if !statements.last().is_some_and(|last| last.action.is_question()) {
            fail!(Parse, "line {line}: the construction must end with a question: prove, locus or discover");
        }
        Ok(Construction { source: text.into(), statements })
    }
}
