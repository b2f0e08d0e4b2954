//! Power series solutions of initial value problems: reading the problem, and making it explicit and of first order.

use super::equations::{Equation, Expression, Symbol, parameters_of, primed};
use super::evaluation::Evaluation;
use super::fractions::{field_of, in_ring, named, quotient, ring_of, the_variable};
use super::newton::{self, Problem};
use super::vectors::from_columns;
use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::poly::{POLY_BYTES, Poly, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

/// The Taylor polynomial of one unknown function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TaylorPolynomial {
    /// The name of the function.
    pub name: String,
    /// In the ring's variable, over its coefficients and the parameters of the equations.
    pub polynomial: Poly,
}

struct Unknown {
    name: String,
    /// That of its highest derivative.
    order: usize,
    /// Where that first occurs.
    line: usize,
}

/// Whether the left side is the value of a function at a point, as in `y'(0) = 1`.
fn is_initial_value(equation: &Equation, variable: &str) -> bool {
    let is_value = |(symbol, argument): (&Symbol, Expression)| {
        symbol.arguments == 1 && argument.symbols().all(|(inner, _)| inner.name != variable)
    };
    equation.right.is_some() && equation.left.as_symbol().is_some_and(is_value)
}

/// The functions that are differentiated, in the order in which they first are.
fn unknowns(equations: &[&Equation], variable: &str) -> Result<Vec<Unknown>> {
    let mut unknowns: Vec<Unknown> = Vec::new();
    let mut places = FxHashMap::default();
    for (symbol, line) in
        equations.iter().flat_map(|equation| equation.symbols()).filter(|(symbol, _)| symbol.order > 0)
    {
        if symbol.name == variable {
            fail!(Parse, "line {line}: {variable} is the independent variable, and cannot be differentiated");
        }
        let unknown = Unknown { name: symbol.name.clone(), order: symbol.order, line };
        match *places.entry(&symbol.name).or_insert(unknowns.len()) {
            new if new == unknowns.len() => unknowns.push(unknown),
            old if unknowns[old].order < symbol.order => unknowns[old] = unknown,
            _ => {}
        }
    }
    Ok(unknowns)
}

/// Fails unless there is one differential equation for each unknown.
fn check_count(equations: &[&Equation], unknowns: &[Unknown], variable: &str) -> Result<()> {
    let mut lines = FxHashMap::default();
    for equation in equations {
        let line = equation.line;
        if equation.symbols().all(|(symbol, _)| symbol.order == 0) {
            fail!(Parse, "line {line}: this is neither a differential equation nor an initial value such as y(0) = 1");
        }
        if let Some((symbol, _)) = equation.left.as_symbol().filter(|_| equations.len() != unknowns.len())
            && let Some(first) = lines.insert(&symbol.name, line)
        {
            fail!(Parse, "line {line}: {} has two equations; the first is on line {first}", excerpt(&symbol.name));
        }
    }
    let counts = format!("{} equations for {} functions", equations.len(), unknowns.len());
    match unknowns.iter().find(|unknown| !lines.contains_key(&unknown.name)) {
        _ if equations.is_empty() => fail!(Parse, "the input has no differential equation in {variable}"),
        _ if equations.len() == unknowns.len() => Ok(()),
        Some(Unknown { name, line, .. }) if equations.len() < unknowns.len() => {
            fail!(Parse, "line {line}: {} has no equation: there are {counts}", excerpt(name))
        }
        _ => fail!(Parse, "line {}: there are {counts}", equations[unknowns.len()].line),
    }
}

/// The equations, and the fields of their values.
struct Input<'a> {
    variable: &'a str,
    unknowns: Vec<Unknown>,
    /// The derivatives below the highest of each unknown in turn.
    states: Vec<String>,
    /// The rational functions in the parameters.
    constants: Ring,
    cx: &'a Context,
}

impl Input<'_> {
    /// The common point of the initial values, and the value of each state.
    fn initial_values(&self, conditions: &[&Equation]) -> Result<(Poly, Vec<Poly>)> {
        let lookup = |symbol: &Symbol, _: &[Poly]| match self.constants.place_of(&symbol.name) {
            Some(_) if symbol.is_plain() => named(&self.constants, &symbol.name),
            None if symbol.is_plain() => fail!(Parse, "an initial value cannot depend on {}", excerpt(&symbol.name)),
            _ => symbol.undeclared(),
        };
        let mut evaluation = Evaluation { field: &self.constants, lookup: &lookup, cx: self.cx };
        let mut point = None;
        let mut values = vec![None; self.states.len()];
        for Equation { left, right, line } in conditions.iter().copied() {
            let (Some((symbol, argument)), Some(right)) = (left.as_symbol(), right) else { continue };
            let name = primed(&symbol.name, symbol.order);
            let Some(state) = self.states.iter().position(|state| *state == name) else {
                fail!(
                    Parse,
                    "line {line}: {} takes no initial value, since no equation has a higher derivative",
                    excerpt(&name)
                );
            };
            let at = argument.evaluate(&mut evaluation, self.cx)?;
            if *point.get_or_insert_with(|| at.clone()) != at {
                fail!(Parse, "line {line}: all initial values must be given at one point");
            }
            if values[state].replace(right.evaluate(&mut evaluation, self.cx)?).is_some() {
                fail!(Parse, "line {line}: {} has two initial values", excerpt(&name));
            }
        }
        let owners = self.unknowns.iter().flat_map(|unknown| std::iter::repeat_n(unknown.line, unknown.order));
        let given = |((value, state), line): ((Option<Poly>, &String), usize)| match value {
            Some(value) => Ok(value),
            None => fail!(Parse, "line {line}: {0} has no initial value; add one such as {0}(0) = 1", excerpt(state)),
        };
        let values = values.into_iter().zip(&self.states).zip(owners).map(given).collect::<Result<_>>()?;
        Ok((point.unwrap_or_else(|| self.constants.constant(0)), values))
    }

    /// The highest derivative of each unknown, as a rational function in a field that has the states.
    fn solved(&self, equations: &[&Equation], field: &Ring) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let highest: Vec<String> = self.unknowns.iter().map(|unknown| primed(&unknown.name, unknown.order)).collect();
        let whole = field_of(field.coefficients(), &[field.parameters(), &highest].concat())?;
        let linear = ring_of(field.coefficients(), field.parameters(), &highest)?;
        let time = named(&whole, self.variable)?;
        let lookup = |symbol: &Symbol, arguments: &[Poly]| {
            symbol.check_derivative_by(self.variable)?;
            match arguments {
                [] => {}
                _ if self.unknowns.iter().all(|unknown| unknown.name != symbol.name) => return symbol.undeclared(),
                [argument] if *argument == time => {}
                _ => fail!(
                    Parse,
                    "in an equation, {} can only be a function of {}",
                    excerpt(&symbol.name),
                    self.variable
                ),
            }
            named(&whole, &primed(&symbol.name, symbol.order))
        };
        let mut columns = vec![Vec::new(); highest.len() + 1];
        cx.afford(columns.len() as f64 * equations.len() as f64 * POLY_BYTES as f64)?;
        for equation in equations {
            let difference = equation.difference(&mut Evaluation { field: &whole, lookup: &lookup, cx }, cx)?;
            let mut rest = difference.numerator().to_ring(&linear, cx)?;
            if rest.total_degree() > Some(1) {
                fail!(Unsupported, "line {}: the equation must be linear in the highest derivatives", equation.line);
            }
            for (var, column) in columns[..highest.len()].iter_mut().enumerate() {
                column.push(rest.coefficient(var, 1, cx)?.to_ring(field, cx)?);
                rest = rest.coefficient(var, 0, cx)?;
            }
            columns[highest.len()].push(rest.neg().to_ring(field, cx)?);
        }
        let echelon = from_columns(field, &columns, cx)?.echelon_by(AUTO, cx)?;
        if let Some(free) = (0..highest.len()).find(|&column| echelon.pivots.get(column) != Some(&column)) {
            let line = self.unknowns[free].line;
            fail!(Unsupported, "line {line}: the equations cannot be solved for {}", excerpt(&highest[free]));
        }
        cx.map(0.0, 0..highest.len(), |row| {
            quotient(echelon.matrix.entry(row, highest.len())?, &echelon.denominator, cx)
        })
    }
}

pub(crate) fn taylor_polynomials(
    ring: &Ring,
    all: &[Equation],
    terms: usize,
    cx: &Context,
) -> Result<Vec<TaylorPolynomial>> {
    let variable = the_variable(ring)?;
    let (conditions, equations): (Vec<_>, Vec<_>) =
        all.iter().partition(|equation| is_initial_value(equation, variable));
    let unknowns = unknowns(&equations, variable)?;
    check_count(&equations, &unknowns, variable)?;
    let count: f64 = unknowns.iter().map(|unknown| unknown.order as f64).sum();
    cx.afford(count * count * POLY_BYTES as f64)?;
    let names = sort::distinct(unknowns.iter().map(|unknown| &unknown.name[..]).collect());
    let parameters = parameters_of(all, ring, &|name| names.binary_search(&name).is_ok())?;
    let states =
        unknowns.iter().flat_map(|unknown| (0..unknown.order).map(|order| primed(&unknown.name, order))).collect();
    let input = Input { variable, unknowns, states, constants: field_of(ring.coefficients(), &parameters)?, cx };

    let coordinates = [ring.variables(), &input.states].concat();
    let field = field_of(ring.coefficients(), &[&coordinates[..], &parameters].concat())?;
    let highest = input.solved(&equations, &field)?;
    let (point, initial) = input.initial_values(&conditions)?;
    let space = ring_of(ring.coefficients(), &parameters, &coordinates)?;
    let line =
        Ring::with_parameters(space.coefficients().clone(), &parameters, ring.variables(), ring.order().clone())?;
    let start = in_ring(&[std::slice::from_ref(&point), &initial].concat(), &space, cx)?;
    let mut rates = Vec::new();
    let mut firsts = Vec::new();
    for (unknown, highest) in input.unknowns.iter().zip(highest) {
        firsts.push(rates.len());
        // Each lower derivative has the next state as its rate. The variable of the space comes before the states.
        (1..unknown.order).for_each(|_| rates.push(field.symbol(rates.len() + 2)));
        if highest.denominator().to_ring(&space, cx)?.evaluate(&start, cx)?.is_zero() {
            let name = excerpt(&primed(&unknown.name, unknown.order));
            fail!(
                Undefined,
                "line {}: {name} has a pole at the initial values, so the point is singular",
                unknown.line
            );
        }
        rates.push(highest);
    }

    let point = point.to_ring(&line, cx)?;
    let problem = Problem { space: &space, rates: &rates, point: &point, initial: in_ring(&initial, &line, cx)? };
    let series = newton::solve(problem, terms, cx)?;
    cx.map(0.0, input.unknowns.iter().zip(firsts), |(unknown, first)| {
        let polynomial =
            if point.is_zero() { series[first].clone() } else { series[first].taylor_shift(0, &point.neg(), cx)? };
        Ok(TaylorPolynomial { name: unknown.name.clone(), polynomial })
    })
}
