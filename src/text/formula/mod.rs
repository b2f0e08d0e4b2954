//! First-order formulas. Connectives wait on a stack of their own, so deep nesting cannot exhaust the host's.
//!
//! ```text
//! formula = { "not" | quantifier names ":" } operand { connective formula }
//! operand = sum relation sum { relation sum } | "true" | "false" | "(" formula ")"
//! ```

mod doubts;
mod expression;
mod words;
mod wrappers;

use super::grammar::Lines;
use super::lexer::{Kind, Lexer};
use super::postfix::compile;
use crate::control::{Context, ErrorKind, Result, fail};
use crate::poly::names::natural_order;
use crate::real::formula::{Mode, Signs};
use crate::real::terms::{Operation, Term};
use crate::real::{Optimization, RealFormula, RealValue};
use crate::sort;
use expression::Expressions;
pub(super) use words::relation;
use words::{Connective, Item, Word, items, seek};

/// What waits for its operands.
enum Pending {
    Not,
    Connective(Connective),
    Quantifier(Mode, Vec<usize>),
    /// With the word that it holds the arguments of, and the number of operands before it.
    Bracket(Option<Word>, usize),
}

struct Reader<'a, 'c> {
    lexer: Lexer<'a>,
    items: Vec<Item>,
    place: usize,
    end: usize,
    expressions: Expressions<'c>,
    pending: Vec<Pending>,
    operands: Vec<Term>,
    /// For each open bracket, whether its commas separate arguments.
    calls: Vec<bool>,
}

impl RealFormula {
    /// Reads a formula such as `forall x: exists y: x^2 + x*y + b > 0 and x + a*y^2 + b <= 0`, or its form in
    /// Mathematica, Redlog or QEPCAD B.
    pub fn parse(text: &str, cx: &Context) -> Result<RealFormula> {
        let mut reader = Reader::new(text, cx)?;
        let root = reader.formula()?;
        Ok(reader.finish(root))
    }
}

impl Optimization {
    /// Reads `OBJECTIVE, FORMULA`, or an objective alone.
    pub fn parse(text: &str, cx: &Context) -> Result<Optimization> {
        let mut reader = Reader::new(text, cx)?;
        let (objective, root) = reader.optimization()?;
        Ok(Optimization { graph: reader.finish(root), objective })
    }
}

impl RealValue {
    /// The exact value of an expression without variables, such as `sqrt(2) + root(x^3 - x - 1, 1)`. Its name is empty.
    pub fn parse(text: &str, digits: u64, cx: &Context) -> Result<RealValue> {
        let mut reader = Reader::new(text, cx)?;
        let value = reader.side(false)?;
        if reader.place < reader.end {
            return reader.expected("the end of the expression");
        }
        if let Some(&var) = reader.expressions.free.first() {
            fail!(BadArgument, "a number cannot have the variable '{}'", reader.expressions.terms.names[var]);
        }
        let (var, equation) = reader.equate(value)?;
        reader.expressions.free.push(var);
        match reader.finish(equation).points(digits, cx)?.points.concat().pop() {
            Some(value) => Ok(value),
            None => fail!(Undefined, "the expression divides by zero, or takes an even root of a negative number"),
        }
    }
}

impl<'a, 'c> Reader<'a, 'c> {
    fn new(text: &'a str, cx: &'c Context) -> Result<Self> {
        let lexer = Lexer::new(text)?;
        let items = items(lexer.clone(), cx)?;
        let range = wrappers::formula_in(&items, &lexer)?;
        let expressions = Expressions::new(cx);
        Ok(Reader {
            lexer,
            items,
            place: range.start,
            end: range.end,
            expressions,
            pending: Vec::new(),
            operands: Vec::new(),
            calls: Vec::new(),
        })
    }

    fn finish(self, root: Term) -> RealFormula {
        let Expressions { terms, mut free, .. } = self.expressions;
        sort::by(&mut free, |&a, &b| natural_order(&terms.names[a], &terms.names[b]));
        RealFormula { terms, root, free }
    }

    fn make(&mut self, operation: Operation, arguments: &[Term]) -> Result<Term> {
        self.expressions.terms.make(operation, arguments, self.expressions.cx)
    }

    /// A new variable, and the equation that gives it a value.
    fn equate(&mut self, value: Term) -> Result<(usize, Term)> {
        let var = self.expressions.terms.new_variable("");
        let variable = self.make(Operation::Variable(var), &[])?;
        Ok((var, self.make(Operation::Relation(Signs::ZERO), &[variable, value])?))
    }

    /// The item so many places on; after the formula, the end of the text.
    fn ahead(&self, offset: usize) -> Item {
        self.items[if self.place + offset < self.end { self.place + offset } else { self.items.len() - 1 }]
    }

    fn next(&self) -> Item {
        self.ahead(0)
    }

    fn accept(&mut self, kind: Kind) -> bool {
        let is_there = self.next().token.kind == kind;
        self.place += usize::from(is_there);
        is_there
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let mut token = self.next().token;
        let found = match token.kind {
            Kind::End => {
                // The end itself lies beyond any last line break, on a line that nobody sees.
                token.start = self.items[..self.end].last().map_or(0, |last| last.token.end);
                "the text ends".into()
            }
            Kind::Other(char::REPLACEMENT_CHARACTER) => return self.lexer.stray(token),
            _ => format!("found '{}'", crate::control::excerpt(self.lexer.spelling(token))),
        };
        self.lexer.error(token, &format!("expected {what}, but {found}"))
    }

    /// A variable for the objective, and the formula that defines it and holds the constraints.
    fn optimization(&mut self) -> Result<(usize, Term)> {
        let is_list = self.next().opens() && self.next().is_logical && self.next().partner + 1 == self.end;
        self.place += usize::from(is_list);
        self.end -= usize::from(is_list);
        let value = self.side(true)?;
        let (objective, equation) = self.equate(value)?;
        let mut parts = vec![equation];
        if self.place < self.end {
            if !self.accept(Kind::Comma) && !self.accept(Kind::Semicolon) && !self.next().token.starts_line {
                return self.expected("a comma after the objective");
            }
            parts.push(self.formula()?);
        }
        Ok((objective, self.make(Operation::Junction(Mode::All), &parts)?))
    }

    fn formula(&mut self) -> Result<Term> {
        loop {
            self.expressions.cx.check()?;
            self.operand()?;
            if !self.connective()? {
                self.reduce(None)?;
                return Ok(self.operands.remove(0));
            }
        }
    }

    /// Reads prefixes and opening brackets, up to and with a relation or a constant.
    fn operand(&mut self) -> Result<()> {
        loop {
            let item = self.next();
            let is_call = self.ahead(1).opens() && self.ahead(1).token.start == item.token.end;
            match item.word {
                Some(Word::Not) => self.pending.push(Pending::Not),
                Some(Word::Quantifier(mode)) => {
                    self.place += 1;
                    self.quantifier(mode)?;
                    continue;
                }
                Some(word @ Word::Connective(_)) if is_call => {
                    self.open(Some(word));
                    self.place += 1;
                }
                Some(Word::Constant(truth)) => {
                    self.place += 1;
                    self.operands.push(self.expressions.terms.truth(truth, self.expressions.cx)?);
                    return Ok(());
                }
                Some(_) => return self.expected("a formula"),
                None if item.opens() && item.is_logical => self.open(None),
                None if self.prefix_quantifier()? => continue,
                None => return self.relations(),
            }
            self.place += 1;
        }
    }

    fn bind(&mut self) -> Result<usize> {
        if self.next().token.kind != Kind::Name {
            return self.expected("the name of a variable");
        }
        let name = self.lexer.name(self.next().token);
        if name == "in" {
            return self.lexer.error(
                self.next().token,
                "every variable is real: leave out 'in', and write conditions after the colon",
            );
        }
        let var = self.expressions.terms.new_variable(&name);
        self.expressions.scopes.entry(name.into()).or_default().push(var);
        self.place += 1;
        Ok(var)
    }

    /// QEPCAD B's `(E x)` and `(A x)`, where a bracket follows that cannot be a factor.
    fn prefix_quantifier(&mut self) -> Result<bool> {
        let has_shape = |reader: &Self, at: usize| {
            reader.ahead(at).partner == reader.place + at + 3
                && (1..3).all(|i| reader.ahead(at + i).token.kind == Kind::Name)
        };
        let after = (0..).step_by(4).find(|&at| !has_shape(self, at)).unwrap_or(0);
        if after == 0 || !self.ahead(after).is_logical {
            return Ok(false);
        }
        for _ in 0..after / 4 {
            let letter = self.ahead(1).token;
            let mode = match self.lexer.spelling(letter) {
                "E" => Mode::Any,
                "A" => Mode::All,
                other => {
                    return self
                        .lexer
                        .error(letter, &format!("the quantifier '{other}' is not supported; there are E and A"));
                }
            };
            self.place += 2;
            let var = self.bind()?;
            self.place += 1;
            self.pending.push(Pending::Quantifier(mode, vec![var]));
        }
        Ok(true)
    }

    /// Reads `x, y:` after a quantifier, or `[{x, y},` and `(x,`.
    fn quantifier(&mut self, mode: Mode) -> Result<()> {
        let is_call = self.next().opens() && self.next().is_logical;
        self.place += usize::from(is_call);
        let is_list = self.next().opens();
        self.place += usize::from(is_list);
        let names = (0..).take_while(|&at| matches!(self.ahead(at).token.kind, Kind::Name | Kind::Comma)).count();
        let has_colon = self.ahead(names).token.kind == Kind::Colon;
        let mut variables = vec![self.bind()?];
        while (is_list || !is_call) && (self.accept(Kind::Comma) || (has_colon && self.next().token.kind == Kind::Name))
        {
            variables.push(self.bind()?);
        }
        if is_list {
            if !matches!(self.next().token.kind, Kind::Close(_)) {
                return self.expected("a comma or a closing bracket");
            }
            self.place += 1;
        }
        if !is_call {
            let is_ended = self.accept(Kind::Colon) || self.accept(Kind::Other('.'));
            // Otherwise the last name may as well start the formula.
            if !(is_ended
                || is_list
                || variables.len() == 1
                || self.next().is_logical
                || self.next().word.is_some_and(Word::is_prefix))
            {
                return self.expected("a colon after the variables");
            }
        } else if self.accept(Kind::Comma) {
            self.open(Some(Word::Quantifier(mode)));
        } else {
            return self.expected("a comma after the variables");
        }
        // In a call, the quantifier lies under its bracket and ends with it.
        self.pending.insert(self.pending.len() - usize::from(is_call), Pending::Quantifier(mode, variables));
        Ok(())
    }

    /// Reads an expression. A line ends it if it `may_end_line` and a relation or the end comes next.
    fn side(&mut self, may_end_line: bool) -> Result<Term> {
        let mut length = 0;
        let mut breaks = Vec::new();
        loop {
            let item = self.ahead(length);
            if item.word.is_some()
                || item.is_logical
                || item.token.kind.separates()
                || matches!(item.token.kind, Kind::End | Kind::Close(_))
            {
                break;
            }
            if length > 0 && item.token.starts_line && self.ahead(length - 1).token.kind.ends_operand() {
                breaks.push(length);
            }
            length = if item.opens() { item.partner - self.place } else { length } + 1;
        }
        if may_end_line && matches!(self.ahead(length).word, Some(Word::Relation(_))) {
            match breaks[..] {
                [] => {}
                [only] => length = only,
                _ => {
                    return self.lexer.error(
                        self.ahead(breaks[1]).token,
                        "it is not clear on which line the relation before ends: write a comma after it",
                    );
                }
            }
        }
        if length == 0 {
            return self.expected("an expression");
        }
        let mut lexer = self.lexer.clone();
        seek(&mut lexer, self.next().token.start)?;
        let mut lexer = lexer.until(self.ahead(length - 1).token.end);
        compile(&mut lexer, &mut self.expressions, Lines::Ignore)?;
        if lexer.token.kind != Kind::End {
            return lexer.expected("an operator or a relation");
        }
        self.place += length;
        self.expressions.finish(&lexer)
    }

    /// Reads a chain such as `0 < x <= 1`.
    fn relations(&mut self) -> Result<()> {
        let mut left = self.side(false)?;
        let mut atoms = Vec::new();
        while let Some(Word::Relation(signs)) = self.next().word {
            self.place += 1;
            let right = self.side(true)?;
            atoms.push(self.make(Operation::Relation(signs), &[left, right])?);
            left = right;
        }
        if atoms.is_empty() && self.items.iter().all(|item| item.word.is_none()) {
            let cause = "expected a relation such as '=' or '<'; to simplify an expression without one, use expand";
            return Err(self.lexer.locate(self.items[self.place - 1].token.end, ErrorKind::Parse, cause));
        }
        if atoms.is_empty() {
            return self.expected("a relation such as '=' or '<'");
        }
        let chain = self.make(Operation::Junction(Mode::All), &atoms)?;
        self.operands.push(chain);
        Ok(())
    }

    /// Reads closing brackets, and then what joins the next operand. False at the end.
    fn connective(&mut self) -> Result<bool> {
        while let Kind::Close(_) = self.next().token.kind {
            self.close()?;
        }
        let item = self.next();
        let connective = match (item.word, item.token.kind) {
            (Some(Word::Connective(connective)), _) => connective,
            (_, Kind::End) => return Ok(false),
            (_, Kind::Comma | Kind::Semicolon) => Connective::Comma,
            _ if item.token.starts_line => {
                self.place -= 1;
                Connective::Comma
            }
            _ => return self.expected("a connective such as 'and'"),
        };
        self.place += 1;
        if connective == Connective::Comma && self.calls.last() == Some(&true) {
            return self.reduce(None).map(|()| true);
        }
        if connective == Connective::Comma && self.place == self.end {
            return Ok(false);
        }
        self.reduce(Some(connective))?;
        // People write `forall x: x > 0, x < 1 implies ..` for two premises, where the grammar sees two claims.
        let is_arrow = matches!(connective, Connective::Implies | Connective::Follows | Connective::Iff);
        let is_listed = |pending: &Pending| matches!(pending, Pending::Connective(Connective::Comma));
        if is_arrow
            && self.pending.last().is_some_and(is_listed)
            && matches!(self.pending.iter().rfind(|pending| !is_listed(pending)), Some(Pending::Quantifier(..)))
        {
            return self.lexer.error(
                item.token,
                "this may join the whole list before it or only its last item: write 'and', or brackets",
            );
        }
        self.pending.push(Pending::Connective(connective));
        Ok(true)
    }

    fn join(&mut self, connective: Connective, parts: &[Term]) -> Result<Term> {
        let cx = self.expressions.cx;
        match (connective, parts) {
            (Connective::And | Connective::Comma, _) => self.make(Operation::Junction(Mode::All), parts),
            (Connective::Or, _) => self.make(Operation::Junction(Mode::Any), parts),
            (Connective::Iff, [_, _]) => self.make(Operation::Equivalence, parts),
            (Connective::Implies, &[premise, conclusion]) | (Connective::Follows, &[conclusion, premise]) => {
                self.expressions.terms.implication(premise, conclusion, cx)
            }
            _ => self.lexer.error(self.next().token, "this connective takes two formulas"),
        }
    }

    /// Applies what binds tighter than a connective, or all inside the innermost bracket.
    fn reduce(&mut self, before: Option<Connective>) -> Result<()> {
        let is_due = |pending: &mut Pending| match pending {
            Pending::Not => true,
            // A run of one connective waits, to become one junction or to group to the right.
            Pending::Connective(own) => {
                before.is_none_or(|next| *own > next || (*own == next && next == Connective::Follows))
            }
            Pending::Quantifier(..) => before.is_none(),
            Pending::Bracket(..) => false,
        };
        while let Some(pending) = self.pending.pop_if(is_due) {
            self.apply(pending)?;
        }
        Ok(())
    }

    fn apply(&mut self, pending: Pending) -> Result<()> {
        let mut count = 1;
        if let Pending::Connective(own) = pending {
            let is_run = |next: &mut Pending| matches!(next, Pending::Connective(other) if *other == own);
            count = 2;
            while matches!(own, Connective::And | Connective::Or | Connective::Comma)
                && self.pending.pop_if(is_run).is_some()
            {
                count += 1;
            }
        }
        let parts = self.operands.split_off(self.operands.len() - count);
        let term = match pending {
            Pending::Connective(connective) => self.join(connective, &parts)?,
            Pending::Quantifier(mode, variables) => {
                for &var in &variables {
                    self.expressions.scopes.get_mut(&self.expressions.terms.names[var]).and_then(Vec::pop);
                }
                self.make(Operation::Quantified(mode, variables), &parts)?
            }
            _ => self.make(Operation::Not, &parts)?,
        };
        self.operands.push(term);
        Ok(())
    }

    fn open(&mut self, word: Option<Word>) {
        self.pending.push(Pending::Bracket(word, self.operands.len()));
        self.calls.push(word.is_some());
    }

    fn close(&mut self) -> Result<()> {
        self.calls.pop();
        self.reduce(None)?;
        let Some(Pending::Bracket(word, first)) = self.pending.pop() else {
            return self.expected("a connective such as 'and'");
        };
        let parts = self.operands.split_off(first);
        let term = match (word, &parts[..]) {
            (Some(Word::Connective(connective)), _) => self.join(connective, &parts)?,
            (_, &[only]) => only,
            // The first of two formulas is a condition on the variables.
            (Some(Word::Quantifier(Mode::All)), _) => self.join(Connective::Implies, &parts)?,
            _ => self.join(Connective::And, &parts)?,
        };
        self.operands.push(term);
        self.place += 1;
        match self.pending.pop_if(|_| matches!(word, Some(Word::Quantifier(_)))) {
            Some(quantifier) => self.apply(quantifier),
            None => Ok(()),
        }
    }
}
