//! Scripts in SMT-LIB 2. The whole script is read before any of it runs, so an error comes before any answer.

mod functions;
mod term;
mod tokens;

use crate::control::{Context, ErrorKind, Result, excerpt};
use crate::real::SmtScript;
use crate::real::script::{Command, Shown};
use crate::real::terms::Term;
use functions::{Sort, apply};
use std::time::Duration;
use term::{Function, Reader};
use tokens::Token;

const LOGICS: [&str; 7] = ["QF_NRA", "NRA", "QF_LRA", "LRA", "QF_RDL", "QF_UF", "ALL"];
/// Commands that a solver may decline without ending the script.
const DECLINED: [&str; 6] =
    ["get-proof", "get-unsat-core", "get-unsat-assumptions", "get-assignment", "get-assertions", "get-option"];

struct Script<'a, 'c> {
    reader: Reader<'a, 'c>,
    commands: Vec<Command>,
    assertions: Vec<Term>,
    /// The symbols in the order of their declarations, with what a model shows of each.
    declared: Vec<(&'a str, Option<Shown>)>,
    /// For each `push`: how many levels it has, and the numbers of assertions and symbols before it.
    levels: Vec<(u64, [usize; 2])>,
    time: Option<Duration>,
    prints_success: bool,
}

impl SmtScript {
    /// Reads a script. A logic, sort, function or command that it lacks is refused by name, with its line.
    pub fn parse(text: &str, cx: &Context) -> Result<SmtScript> {
        let mut script = Script {
            reader: Reader::new(text, cx),
            commands: Vec::new(),
            assertions: Vec::new(),
            declared: Vec::new(),
            levels: Vec::new(),
            time: None,
            prints_success: false,
        };
        while script.reader.tokens.peek()? != Token::End {
            cx.check()?;
            script.reader.tokens.expect(Token::Open)?;
            let name = script.reader.tokens.symbol()?;
            let printed = script.commands.len();
            script.command(name)?;
            if script.prints_success && script.commands.len() == printed {
                script.print("success");
            }
            if name == "exit" {
                break;
            }
        }
        Ok(SmtScript { terms: script.reader.terms, commands: script.commands })
    }
}

impl<'a> Script<'a, '_> {
    fn print(&mut self, line: &str) {
        self.commands.push(Command::Print(line.into()));
    }

    /// Reads the rest of a command, with its closing bracket.
    fn command(&mut self, name: &str) -> Result<()> {
        match name {
            "set-info" => return self.reader.tokens.skip_rest(),
            "set-option" => return self.option(),
            "set-logic" => {
                let logic = self.reader.tokens.symbol()?;
                if !LOGICS.contains(&logic) {
                    return self.reader.tokens.unsupported("logic", logic);
                }
            }
            "declare-fun" | "declare-const" => self.declare_constant(name == "declare-fun")?,
            "define-fun" | "define-const" => self.define_function(name == "define-fun")?,
            "define-sort" => {
                let alias = self.reader.tokens.symbol()?;
                [Token::Open, Token::Close].into_iter().try_for_each(|token| self.reader.tokens.expect(token))?;
                let sort = self.reader.sort()?;
                self.reader.sorts.insert(alias, sort);
            }
            "assert" => self.assertions.push(self.reader.term_of(Sort::Bool)?),
            "push" | "pop" => self.push_or_pop(name == "push")?,
            "reset" | "reset-assertions" => {
                self.levels.clear();
                self.keep([0, 0]);
            }
            "check-sat" | "check-sat-assuming" => self.check(name != "check-sat")?,
            "get-model" => {
                let constants: Vec<Shown> = self.declared.iter().filter_map(|symbol| symbol.1.clone()).collect();
                self.want(&constants, &[]);
                self.commands.push(Command::GetModel(constants));
            }
            "get-value" => self.get_value()?,
            "get-info" => match self.reader.tokens.symbol()? {
                ":name" => self.print("(:name \"eliminant\")"),
                ":version" => self.print(concat!("(:version \"", env!("CARGO_PKG_VERSION"), "\")")),
                _ => self.print("unsupported"),
            },
            "echo" => match self.reader.tokens.next()? {
                Token::Text(text) => self.print(text),
                _ => return self.reader.tokens.expected("a string"),
            },
            "exit" => {}
            _ if DECLINED.contains(&name) => {
                self.print("unsupported");
                return self.reader.tokens.skip_rest();
            }
            _ => return self.reader.tokens.unsupported("command", name),
        }
        for (name, body) in std::mem::take(&mut self.reader.named) {
            self.declare(name, Function { parameters: Vec::new(), body }, None)?;
        }
        self.reader.tokens.expect(Token::Close)
    }

    fn option(&mut self) -> Result<()> {
        match (self.reader.tokens.symbol()?, self.reader.tokens.peek()?) {
            (":print-success", value) => self.prints_success = value == Token::Symbol("true"),
            (":timeout" | ":tlimit-per", Token::Number(milliseconds)) => {
                self.time = milliseconds.parse().ok().filter(|&time| time > 0).map(Duration::from_millis);
            }
            _ => {}
        }
        self.reader.tokens.skip_rest()
    }

    fn declare(&mut self, name: &'a str, function: Function, shown: Option<Shown>) -> Result<()> {
        let meanings = self.reader.symbols.entry(name).or_default();
        if !meanings.is_empty() {
            let cause = format!("'{}' is already declared", excerpt(name));
            return self.reader.tokens.error_at(self.reader.tokens.start, ErrorKind::Parse, &cause);
        }
        meanings.push(function);
        self.declared.push((name, shown));
        Ok(())
    }

    fn declare_constant(&mut self, has_arguments: bool) -> Result<()> {
        let name = self.reader.tokens.symbol()?;
        let text = self.reader.tokens.since(self.reader.tokens.start).into();
        if has_arguments {
            self.reader.tokens.expect(Token::Open)?;
            if !self.reader.tokens.closes()? {
                return self.reader.tokens.unsupported("uninterpreted function", name);
            }
        }
        let sort = self.reader.sort()?;
        let (var, body) = self.reader.variable(name, sort)?;
        self.declare(
            name,
            Function { parameters: Vec::new(), body },
            Some(Shown { text, var, is_boolean: sort == Sort::Bool }),
        )
    }

    fn define_function(&mut self, has_parameters: bool) -> Result<()> {
        let name = self.reader.tokens.symbol()?;
        let (names, parameters) = if has_parameters { self.reader.parameters()? } else { Default::default() };
        let sort = self.reader.sort()?;
        let body = (self.reader.term_of(sort)?, sort);
        names.into_iter().for_each(|name| self.reader.unbind(name));
        let parameters = parameters.into_iter().map(|parameter| parameter.1).collect();
        self.declare(name, Function { parameters, body }, None)
    }

    fn keep(&mut self, [assertions, symbols]: [usize; 2]) {
        self.assertions.truncate(assertions);
        self.declared.drain(symbols..).for_each(|symbol| self.reader.unbind(symbol.0));
    }

    fn push_or_pop(&mut self, is_push: bool) -> Result<()> {
        let mut count = 1;
        if let Token::Number(digits) = self.reader.tokens.peek()? {
            self.reader.tokens.next()?;
            count = digits.parse().or_else(|_| self.reader.tokens.expected("a number of levels"))?;
        }
        if is_push {
            self.levels.push((count, [self.assertions.len(), self.declared.len()]));
            return Ok(());
        }
        while count > 0 {
            let Some((own, before)) = self.levels.pop() else {
                return self.reader.tokens.error_at(
                    self.reader.tokens.start,
                    ErrorKind::Parse,
                    "this pops more levels than were pushed",
                );
            };
            self.keep(before);
            self.levels.extend((own > count).then(|| (own - count, before)));
            count = count.saturating_sub(own);
        }
        Ok(())
    }

    fn check(&mut self, has_assumptions: bool) -> Result<()> {
        self.reader.cx.afford((size_of::<Term>() * self.assertions.len()) as f64 * self.commands.len() as f64)?;
        let mut assertions = self.assertions.clone();
        if has_assumptions {
            self.reader.tokens.expect(Token::Open)?;
            while !self.reader.tokens.closes()? {
                assertions.push(self.reader.term_of(Sort::Bool)?);
            }
        }
        self.commands.push(Command::Check { assertions, wanted: Vec::new(), time: self.time });
        Ok(())
    }

    /// Makes the last check find these values, of variables that have these definitions.
    fn want(&mut self, shown: &[Shown], definitions: &[Term]) {
        let last = self.commands.iter_mut().rfind(|command| matches!(command, Command::Check { .. }));
        if let Some(Command::Check { assertions, wanted, .. }) = last {
            assertions.extend(definitions);
            wanted.extend(shown.iter().map(|shown| shown.var));
        }
    }

    fn get_value(&mut self) -> Result<()> {
        let mut asked = Vec::new();
        let mut definitions = Vec::new();
        self.reader.tokens.expect(Token::Open)?;
        while !self.reader.tokens.closes()? {
            let start = self.reader.tokens.end;
            let term = self.reader.term()?;
            let text = self.reader.tokens.since(start).split_whitespace().collect::<Vec<_>>().join(" ");
            let (var, value) = self.reader.variable("value", term.1)?;
            definitions.push(apply(&mut self.reader.terms, "=", &[value, term], self.reader.cx)?.0);
            asked.push(Shown { text, var, is_boolean: term.1 == Sort::Bool });
        }
        self.want(&asked, &definitions);
        self.commands.push(Command::GetValue(asked));
        Ok(())
    }
}
