//! The terms of a script, and the symbols in scope. Open lists are kept on a stack of their own.

use super::super::number::Decimal;
use super::functions::{FUNCTIONS, Sort, Sorted, apply};
use super::tokens::{Token, Tokens};
use crate::arith::Rational;
use crate::control::{Context, ErrorKind, Result, excerpt};
use crate::real::formula::{Mode, Signs};
use crate::real::terms::{Operation, Term, Terms};
use rustc_hash::FxHashMap;

/// A constant is a function without parameters.
#[derive(Clone)]
pub(super) struct Function {
    pub parameters: Vec<Sorted>,
    pub body: Sorted,
}

/// A variable, and the term that it stands for.
type Declared = (usize, Sorted);

/// A list that waits for a term.
enum Open<'a> {
    Application {
        name: &'a str,
        position: usize,
        arguments: Vec<Sorted>,
    },
    /// The bindings so far, and the name of the next.
    Binding(Vec<(&'a str, Sorted)>, &'a str),
    /// The body of a `let` or a quantifier, with the names that end with it.
    Body(Vec<&'a str>, Option<(Mode, Vec<usize>)>),
    Annotated,
}

pub(super) struct Reader<'a, 'c> {
    pub tokens: Tokens<'a>,
    pub terms: Terms,
    /// The meanings that each symbol has had, of which the last counts.
    pub symbols: FxHashMap<&'a str, Vec<Function>>,
    pub sorts: FxHashMap<&'a str, Sort>,
    /// The names that annotations have given, which the script has still to declare.
    pub named: Vec<(&'a str, Sorted)>,
    instances: FxHashMap<(Term, Vec<Sorted>), Term>,
    pub cx: &'c Context,
}

impl<'a, 'c> Reader<'a, 'c> {
    pub(super) fn new(text: &'a str, cx: &'c Context) -> Self {
        Reader {
            tokens: Tokens::new(text),
            terms: Terms::default(),
            symbols: FxHashMap::default(),
            sorts: [("Real", Sort::Real), ("Bool", Sort::Bool)].into_iter().collect(),
            named: Vec::new(),
            instances: FxHashMap::default(),
            cx,
        }
    }

    pub(super) fn sort(&mut self) -> Result<Sort> {
        let mut token = self.tokens.next()?;
        while let Token::Open | Token::Symbol("_") = token {
            token = self.tokens.next()?;
        }
        let Token::Symbol(name) = token else { return self.tokens.expected("a sort") };
        self.sorts.get(name).map_or_else(|| self.tokens.unsupported("sort", name), |&sort| Ok(sort))
    }

    /// A new variable, and the term that it stands for. That of a truth value is positive where it is true.
    pub(super) fn variable(&mut self, name: &str, sort: Sort) -> Result<Declared> {
        let var = self.terms.new_variable(name);
        let mut term = self.terms.make(Operation::Variable(var), &[], self.cx)?;
        if sort == Sort::Bool {
            let zero = self.terms.number(0, self.cx)?;
            term = self.terms.make(Operation::Relation(Signs::POSITIVE), &[term, zero], self.cx)?;
        }
        Ok((var, (term, sort)))
    }

    fn bind(&mut self, name: &'a str, body: Sorted) {
        self.symbols.entry(name).or_default().push(Function { parameters: Vec::new(), body });
    }

    pub(super) fn unbind(&mut self, name: &str) {
        self.symbols.get_mut(name).and_then(Vec::pop);
    }

    /// Reads `((x Real) ..)`, and brings the names into scope.
    pub(super) fn parameters(&mut self) -> Result<(Vec<&'a str>, Vec<Declared>)> {
        let mut names = Vec::new();
        let mut parameters = Vec::new();
        self.tokens.expect(Token::Open)?;
        while !self.tokens.closes()? {
            self.tokens.expect(Token::Open)?;
            let name = self.tokens.symbol()?;
            let sort = self.sort()?;
            self.tokens.expect(Token::Close)?;
            let (var, term) = self.variable(name, sort)?;
            self.bind(name, term);
            names.push(name);
            parameters.push((var, term));
        }
        Ok((names, parameters))
    }

    pub(super) fn term_of(&mut self, sort: Sort) -> Result<Term> {
        match self.term()? {
            (term, own) if own == sort => Ok(term),
            _ => self.tokens.error_at(
                self.tokens.start,
                ErrorKind::Parse,
                &format!("this term must have the sort {sort:?}"),
            ),
        }
    }

    pub(super) fn term(&mut self) -> Result<Sorted> {
        let mut open = Vec::new();
        let mut pace = self.cx.pace();
        loop {
            pace.step(size_of::<Open>())?;
            let mut value = match self.tokens.next()? {
                Token::Open => {
                    open.push(self.open()?);
                    continue;
                }
                Token::Close => match open.pop() {
                    Some(Open::Application { name, position, arguments }) => self.call(name, &arguments, position)?,
                    _ => return self.tokens.expected("a term"),
                },
                Token::Symbol(name) => self.call(name, &[], self.tokens.start)?,
                Token::Number(spelling) => {
                    let [num, den] = Decimal::new(spelling.trim_start_matches('-')).value(self.cx)?;
                    let num = if spelling.starts_with('-') { -&num } else { num };
                    (self.terms.number(Rational { num, den }, self.cx)?, Sort::Real)
                }
                _ => return self.tokens.expected("a term"),
            };
            loop {
                match open.pop() {
                    None => return Ok(value),
                    Some(Open::Application { name, position, mut arguments }) => {
                        arguments.push(value);
                        break open.push(Open::Application { name, position, arguments });
                    }
                    Some(Open::Binding(mut bindings, name)) => {
                        bindings.push((name, value));
                        self.tokens.expect(Token::Close)?;
                        break open.push(self.binding(bindings)?);
                    }
                    Some(Open::Body(names, quantifier)) => {
                        names.into_iter().for_each(|name| self.unbind(name));
                        if let Some((mode, variables)) = quantifier {
                            if value.1 != Sort::Bool {
                                return self.tokens.error_at(
                                    self.tokens.start,
                                    ErrorKind::Parse,
                                    "a quantifier needs a formula",
                                );
                            }
                            value.0 = self.terms.make(Operation::Quantified(mode, variables), &[value.0], self.cx)?;
                        }
                        self.tokens.expect(Token::Close)?;
                    }
                    Some(Open::Annotated) => {
                        if self.tokens.peek()? == Token::Symbol(":named") {
                            self.tokens.next()?;
                            self.named.push((self.tokens.symbol()?, value));
                        }
                        self.tokens.skip_rest()?;
                    }
                }
            }
        }
    }

    /// Reads the head of a list.
    fn open(&mut self) -> Result<Open<'a>> {
        Ok(match self.tokens.next()? {
            Token::Symbol("let") => {
                self.tokens.expect(Token::Open)?;
                self.binding(Vec::new())?
            }
            Token::Symbol(word @ ("exists" | "forall")) => {
                let (names, parameters) = self.parameters()?;
                let variables = parameters.into_iter().map(|parameter| parameter.0).collect();
                Open::Body(names, Some((if word == "exists" { Mode::Any } else { Mode::All }, variables)))
            }
            Token::Symbol("!" | "as") => Open::Annotated,
            Token::Symbol("_") | Token::Open => {
                let name = self.tokens.symbol()?;
                let name = if name == "_" { self.tokens.symbol()? } else { name };
                return self.tokens.unsupported("function", name);
            }
            Token::Symbol(name)
                if FUNCTIONS.contains(&name) || self.symbols.get(name).is_some_and(|all| !all.is_empty()) =>
            {
                Open::Application { name, position: self.tokens.start, arguments: Vec::new() }
            }
            Token::Symbol(name) => return self.tokens.unsupported("function", name),
            _ => return self.tokens.expected("a function"),
        })
    }

    /// Reads on in the bindings of a `let`, which all take effect together.
    fn binding(&mut self, bindings: Vec<(&'a str, Sorted)>) -> Result<Open<'a>> {
        if !self.tokens.closes()? {
            self.tokens.expect(Token::Open)?;
            return Ok(Open::Binding(bindings, self.tokens.symbol()?));
        }
        bindings.iter().for_each(|&(name, value)| self.bind(name, value));
        Ok(Open::Body(bindings.into_iter().map(|binding| binding.0).collect(), None))
    }

    fn call(&mut self, name: &str, arguments: &[Sorted], position: usize) -> Result<Sorted> {
        let cx = self.cx;
        let Some(Function { parameters, body }) = self.symbols.get(name).and_then(|all| all.last()).cloned() else {
            return match name {
                "true" | "false" => Ok((self.terms.truth(name == "true", cx)?, Sort::Bool)),
                _ if FUNCTIONS.contains(&name) => {
                    apply(&mut self.terms, name, arguments, cx).or_else(|error| match error.kind() {
                        ErrorKind::Cancelled => Err(error),
                        kind => self.tokens.error_at(position, kind, error.message()),
                    })
                }
                _ => self.tokens.error_at(position, ErrorKind::Parse, &format!("'{}' is not declared", excerpt(name))),
            };
        };
        if !parameters.iter().map(|parameter| parameter.1).eq(arguments.iter().map(|argument| argument.1)) {
            let sorts: Vec<String> = parameters.iter().map(|parameter| format!("{:?}", parameter.1)).collect();
            return self.tokens.error_at(
                position,
                ErrorKind::Parse,
                &format!("'{}' takes ({})", excerpt(name), sorts.join(" ")),
            );
        }
        if arguments.is_empty() {
            return Ok(body);
        }
        let key = (body.0, arguments.to_vec());
        if let Some(&known) = self.instances.get(&key) {
            return Ok((known, body.1));
        }
        let values: Vec<_> =
            parameters.iter().zip(arguments).map(|(parameter, argument)| (parameter.0, argument.0)).collect();
        let instance = self.terms.instance(body.0, &values, cx)?;
        self.instances.insert(key, instance);
        Ok((instance, body.1))
    }
}
