//! Equations as they were written: programs for a stack, whose names have no meaning yet.
//!
//! Which names are unknown functions shows only when the whole text has been read, and differs from one operation to
//! the next. So each operation runs the programs with [`Semantics`] of its own, in time linear in the text.

use crate::arith::Int;
use crate::control::{Context, Error, ErrorKind, Result, excerpt, fail};
use crate::poly::Ring;
use crate::sort;

/// How a derivative was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `y''`, or no derivative at all.
    Primes,
    /// `diff(y, x, 2)`, with the variable.
    Diff(String),
    /// `theta(y, 2)`, for θ = x·d/dx.
    Euler,
}

/// A name, perhaps differentiated, and perhaps applied to the last values on the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub name: String,
    pub order: usize,
    pub notation: Notation,
    pub arguments: usize,
}

impl Symbol {
    pub fn is_plain(&self) -> bool {
        self.order == 0 && self.arguments == 0 && self.notation == Notation::Primes
    }

    /// The error for a function that the operation does not know.
    pub fn undeclared<T>(&self) -> Result<T> {
        let name = excerpt(&self.name);
        fail!(Parse, "{name} is an undeclared function, or one that is not rational; for a product, write {name}*(..)")
    }

    /// Fails if it is differentiated in another way than by `variable`.
    pub fn check_derivative_by(&self, variable: &str) -> Result<()> {
        match &self.notation {
            Notation::Diff(by) if by != variable => {
                fail!(Parse, "{} is differentiated by {}, but the variable is {variable}", self.name, excerpt(by))
            }
            Notation::Euler => fail!(Parse, "theta({}) can stand only in a linear equation", self.name),
            _ => Ok(()),
        }
    }
}

/// The name of a derivative, as it is printed.
pub(crate) fn primed(name: &str, order: usize) -> String {
    format!("{name}{}", "'".repeat(order))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// A numerator and a denominator.
    Number([Int; 2]),
    Symbol(Symbol),
    Negate,
    Add,
    Multiply,
    Invert,
    /// By a natural number.
    Raise(u64),
    /// By an exponent that is not written as an integer.
    Power,
}

/// What the steps of a program do.
pub(crate) trait Semantics {
    type Value;

    fn number(&mut self, fraction: &[Int; 2]) -> Result<Self::Value>;
    fn symbol(&mut self, symbol: &Symbol, arguments: Vec<Self::Value>) -> Result<Self::Value>;
    fn negate(&mut self, a: Self::Value) -> Result<Self::Value>;
    fn add(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn multiply(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value>;
    fn invert(&mut self, a: Self::Value) -> Result<Self::Value>;
    fn raise(&mut self, a: Self::Value, exponent: u64) -> Result<Self::Value>;

    fn power(&mut self, _base: Self::Value, _exponent: Self::Value) -> Result<Self::Value> {
        fail!(Parse, "the expression is not rational: an exponent must be an integer")
    }
}

/// Adds the line to an error.
pub(crate) fn on_line<T>(line: usize, result: Result<T>) -> Result<T> {
    result.map_err(|error| match error.kind() {
        ErrorKind::Cancelled => error,
        kind => Error::new(kind, format!("line {line}: {}", error.message())),
    })
}

/// The steps that leave one value on the stack, each with its line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expression(pub Vec<(Step, usize)>);

impl Expression {
    pub fn evaluate<S: Semantics>(&self, semantics: &mut S, cx: &Context) -> Result<S::Value> {
        let mut stack = Vec::new();
        for (step, line) in &self.0 {
            cx.check()?;
            let value = on_line(*line, apply(step, &mut stack, semantics))?;
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }

    /// With their lines.
    pub fn symbols(&self) -> impl Iterator<Item = (&Symbol, usize)> {
        self.0
            .iter()
            .filter_map(|(step, line)| if let Step::Symbol(symbol) = step { Some((symbol, *line)) } else { None })
    }

    /// If the whole is one symbol: that, and the program of its arguments.
    pub fn as_symbol(&self) -> Option<(&Symbol, Expression)> {
        let ((Step::Symbol(symbol), _), arguments) = self.0.split_last()? else { return None };
        Some((symbol, Expression(arguments.to_vec())))
    }

    /// If the whole is one name.
    pub fn as_name(&self) -> Option<&str> {
        if let [(Step::Symbol(symbol), _)] = &self.0[..] { symbol.is_plain().then_some(&symbol.name) } else { None }
    }
}

fn pop<V>(stack: &mut Vec<V>) -> V {
    stack.pop().expect("the grammar puts operands before their operator")
}

fn apply<S: Semantics>(step: &Step, stack: &mut Vec<S::Value>, semantics: &mut S) -> Result<S::Value> {
    match step {
        Step::Number(fraction) => semantics.number(fraction),
        Step::Symbol(symbol) => semantics.symbol(symbol, stack.split_off(stack.len() - symbol.arguments)),
        Step::Negate => semantics.negate(pop(stack)),
        Step::Invert => semantics.invert(pop(stack)),
        Step::Raise(exponent) => semantics.raise(pop(stack), *exponent),
        Step::Add | Step::Multiply | Step::Power => {
            let right = pop(stack);
            let left = pop(stack);
            match step {
                Step::Add => semantics.add(left, right),
                Step::Multiply => semantics.multiply(left, right),
                _ => semantics.power(left, right),
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub left: Expression,
    /// Nothing if there is no `=`.
    pub right: Option<Expression>,
    pub line: usize,
}

impl Equation {
    /// The left side minus the right.
    pub fn difference<S: Semantics>(&self, semantics: &mut S, cx: &Context) -> Result<S::Value> {
        let left = self.left.evaluate(semantics, cx)?;
        let Some(right) = &self.right else { return Ok(left) };
        let right = right.evaluate(semantics, cx)?;
        semantics.negate(right).and_then(|right| semantics.add(left, right))
    }

    pub fn symbols(&self) -> impl Iterator<Item = (&Symbol, usize)> {
        self.left.symbols().chain(self.right.iter().flat_map(Expression::symbols))
    }
}

/// The names that people give to an independent variable without saying so.
const USUAL_VARIABLES: [&str; 2] = ["t", "x"];

/// The parameters of the ring, and then the plain names of the equations that mean nothing else, alphabetically.
pub(crate) fn parameters_of(
    equations: &[Equation],
    ring: &Ring,
    is_unknown: &dyn Fn(&str) -> bool,
) -> Result<Vec<String>> {
    let symbols = equations.iter().flat_map(Equation::symbols).filter(|(symbol, _)| symbol.is_plain());
    let names = sort::distinct(symbols.map(|(symbol, _)| &symbol.name).collect());
    let is_mentioned = names.iter().any(|name| ring.variables().contains(name));
    let further: Vec<&String> =
        names.into_iter().filter(|name| !is_unknown(name) && ring.place_of(name).is_none()).collect();
    if !is_mentioned && let Some(name) = further.iter().find(|name| USUAL_VARIABLES.contains(&name.as_str())) {
        let variables = excerpt(&ring.variables().join(", ")).to_string();
        fail!(
            Parse,
            "the independent variable is {variables}, which does not occur: declare {name} as the variable or as a parameter"
        );
    }
    Ok(ring.parameters().iter().chain(further).cloned().collect())
}
