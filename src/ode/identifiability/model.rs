//! A rational model x' = f(x, θ, u), y = g(x, θ, u), and the checks that equations are one.

use super::circuit::{Builder, Circuit};
use crate::control::{Context, Result, excerpt, fail};
use crate::ode::equations::{Equation, Expression, Notation, Step, Symbol, on_line};
use crate::ode::evaluation::Evaluation;
use crate::ode::fractions::{field_of, named};
use crate::poly::{Coefficients, Poly, Ring};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

pub(crate) struct Model {
    /// The rational functions in the states, the parameters and the inputs, in that order.
    pub(super) field: Ring,
    pub(super) parameters: Range<usize>,
    pub(super) output_names: Vec<String>,
    /// The derivative of each state.
    pub(super) rates: Vec<Poly>,
    pub(super) outputs: Vec<Poly>,
    /// The rates and then the outputs as they were written, which is cheaper to evaluate than their expansions.
    pub(super) circuit: Circuit,
}

/// An equation of a state or an output.
struct Definition<'a> {
    name: String,
    is_state: bool,
    right: &'a Expression,
}

/// The name of time, which is known only if something is written as a function of it.
#[derive(Default)]
struct Time(Option<String>);

impl Time {
    fn note(&mut self, name: &str) -> Result<()> {
        let known = self.0.get_or_insert_with(|| name.into());
        if known != name {
            fail!(Parse, "time is called both {} and {}", excerpt(known), excerpt(name));
        }
        Ok(())
    }

    /// Removes the argument of each function of time, and refuses every other function.
    fn strip(&mut self, expression: &Expression, is_function: &dyn Fn(&str) -> bool) -> Result<Expression> {
        let mut stripped = Expression::default();
        for (step, line) in &expression.0 {
            let mut step = step.clone();
            if let Step::Symbol(symbol) = &mut step {
                let argument = if symbol.arguments > 0 { stripped.0.pop() } else { None };
                let argument = Expression(Vec::from_iter(argument));
                on_line(*line, self.check_function(symbol, argument.as_name(), is_function))?;
                symbol.arguments = 0;
            }
            stripped.0.push((step, *line));
        }
        Ok(stripped)
    }

    fn check_function(
        &mut self,
        symbol: &Symbol,
        argument: Option<&str>,
        is_function: &dyn Fn(&str) -> bool,
    ) -> Result<()> {
        let name = excerpt(&symbol.name);
        let is_of_time = argument.is_some_and(|argument| argument == self.0.as_deref().unwrap_or("t"));
        if !is_function(&symbol.name) {
            if symbol.order > 0 {
                fail!(Parse, "the state {name} has no equation");
            } else if is_of_time {
                fail!(Parse, "{name} is an undeclared function: neither an input nor a state with an equation");
            } else if symbol.arguments > 0 {
                return symbol.undeclared();
            }
        }
        match (symbol.arguments, argument) {
            (0, _) => {}
            (1, Some(time)) if !is_function(time) => self.note(time)?,
            _ => fail!(
                Parse,
                "{name} can only be a function of time, as in {name}(t): a model has no initial values or delays"
            ),
        }
        match &symbol.notation {
            Notation::Diff(time) => self.note(time),
            _ => symbol.check_derivative_by(""),
        }
    }
}

fn definition(equation: &Equation) -> Result<Definition<'_>> {
    let (Some((symbol, _)), Some(right)) = (equation.left.as_symbol(), &equation.right) else {
        fail!(Parse, "expected the equation of a state, such as x' = -a*x, or of an output, such as y = x");
    };
    if symbol.order > 1 {
        let name = excerpt(&symbol.name);
        fail!(Parse, "the equation of {name} has order {}: make {name}' a state of its own", symbol.order);
    }
    Ok(Definition { name: symbol.name.clone(), is_state: symbol.order == 1, right })
}

/// The definitions with the states first, and the line of each name.
fn definitions<'a>(
    equations: &'a [Equation],
    inputs: &FxHashSet<&str>,
) -> Result<(Vec<Definition<'a>>, FxHashMap<String, usize>)> {
    let mut lines = FxHashMap::default();
    let mut definitions = Vec::new();
    for equation in equations {
        let line = equation.line;
        let definition = on_line(line, definition(equation))?;
        let name = excerpt(&definition.name);
        if inputs.contains(&definition.name[..]) {
            fail!(Parse, "line {line}: {name} is an input, and cannot have an equation");
        }
        if let Some(first) = lines.insert(definition.name.clone(), line) {
            let role = if definition.is_state { "state" } else { "output" };
            fail!(Parse, "line {line}: the {role} {name} has two equations; the first is on line {first}");
        }
        definitions.push(definition);
    }
    sort::by_word(&mut definitions, |definition| u64::from(!definition.is_state));
    Ok((definitions, lines))
}

impl Model {
    pub(crate) fn new(equations: &[Equation], inputs: &[String], cx: &Context) -> Result<Model> {
        let input_set: FxHashSet<&str> = inputs.iter().map(String::as_str).collect();
        let (definitions, lines) = definitions(equations, &input_set)?;
        let is_function = |name: &str| lines.contains_key(name) || input_set.contains(name);
        let mut time = Time::default();
        equations.iter().try_for_each(|equation| time.strip(&equation.left, &is_function).map(drop))?;
        let mut rights = Vec::new();
        for definition in &definitions {
            cx.check()?;
            rights.push(time.strip(definition.right, &is_function)?);
        }

        let states = definitions.iter().filter(|definition| definition.is_state).count();
        let mut names: Vec<String> = definitions.into_iter().map(|definition| definition.name).collect();
        let output_names = names.split_off(states);
        if output_names.is_empty() {
            fail!(Parse, "the model has no output: add an equation such as y = {}", excerpt(&names[0]));
        }
        let symbols = rights.iter().flat_map(Expression::symbols).map(|(symbol, _)| &symbol.name);
        let parameters = symbols.filter(|name| !is_function(name) && time.0.as_ref() != Some(name));
        names.extend(sort::distinct(parameters.collect()).into_iter().cloned());
        let parameters = states..names.len();
        names.extend_from_slice(inputs);
        let field = field_of(&Coefficients::Rationals, &names)?;

        let lookup = |symbol: &Symbol, _: &[Poly]| {
            let name = excerpt(&symbol.name);
            match field.find(&symbol.name) {
                _ if symbol.order > 0 => fail!(Parse, "a right side cannot hold a derivative, such as {name}'"),
                Some(_) => named(&field, &symbol.name),
                None if is_function(&symbol.name) => {
                    fail!(Parse, "{name} is an output, and cannot stand on a right side; a state needs {name}' = ..")
                }
                None => {
                    fail!(Parse, "a right side cannot hold the time {name}: add a state s' = 1, and an output for it")
                }
            }
        };
        let mut evaluation = Evaluation { field: &field, lookup: &lookup, cx };
        let mut rates = rights.iter().map(|right| right.evaluate(&mut evaluation, cx)).collect::<Result<Vec<_>>>()?;
        let outputs = rates.split_off(states);
        let circuit = Builder::compile(&rights, &field, parameters.clone(), cx)?;
        Ok(Model { field, parameters, output_names, rates, outputs, circuit })
    }

    pub(super) fn names(&self) -> &[String] {
        self.field.symbols()
    }

    pub(super) fn states(&self) -> usize {
        self.rates.len()
    }

    /// The number of states and parameters.
    pub(super) fn unknowns(&self) -> usize {
        self.parameters.end
    }

    pub(super) fn inputs(&self) -> Range<usize> {
        self.unknowns()..self.names().len()
    }
}
