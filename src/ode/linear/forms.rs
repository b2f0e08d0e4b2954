//! Equations as linear forms in the unknown functions, their derivatives and their shifts.

use crate::arith::Int;
use crate::control::{Context, Result, excerpt, fail};
use crate::ode::equations::{Equation, Notation, Semantics, Symbol, parameters_of};
use crate::ode::fractions::{check_characteristic_zero, field_of, inverse, named, product, rational};
use crate::poly::{Poly, Ring};
use crate::sort;

/// The name of a term that is not known, as in `O(x^5)`.
const TAIL: &str = "O";
/// Names that are refused as unknowns, since they are meant as coefficients.
const ELEMENTARY: [&str; 14] =
    ["exp", "log", "ln", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "abs"];

/// An occurrence of an unknown function.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Occurrence {
    pub unknown: usize,
    pub order: usize,
    pub notation: Notation,
    /// One for each variable.
    pub arguments: Vec<Poly>,
}

/// A sum of occurrences with coefficients, and a term without one.
pub(super) struct Form {
    pub terms: Vec<(Occurrence, Poly)>,
    pub constant: Poly,
}

/// Linear equations, each as a form that vanishes.
pub(super) struct LinearEquations {
    /// The rational functions in the variables, the parameters and the tails, in that order.
    pub field: Ring,
    pub variables: Vec<String>,
    /// With the tails.
    pub parameters: Vec<String>,
    /// A parameter for the first coefficient of each `O(..)`.
    pub tails: Vec<String>,
    /// In alphabetical order.
    pub unknowns: Vec<String>,
    /// With their lines.
    pub forms: Vec<(Form, usize)>,
}

struct Forms<'a> {
    field: &'a Ring,
    variables: usize,
    unknowns: &'a [String],
    /// Those that are still to come.
    tails: std::slice::Iter<'a, String>,
    cx: &'a Context,
}

impl Form {
    fn of(constant: Poly) -> Form {
        Form { terms: Vec::new(), constant }
    }

    fn into_coefficient(self) -> Result<Poly> {
        if !self.terms.is_empty() {
            fail!(Parse, "the equation is not linear in the unknown functions");
        }
        Ok(self.constant)
    }
}

impl Forms<'_> {
    fn tail(&mut self, arguments: &[Poly]) -> Result<Form> {
        let Some(tail) = self.tails.next() else {
            fail!(Unsupported, "a truncated coefficient, with O(..), is allowed only for formal solutions");
        };
        let variable = &self.field.symbols()[0];
        let is_power = |power: &Poly| {
            power.flattened().iter().all(|part| part.len() == 1 && part.occurring().iter().all(|&var| var == 0))
        };
        match arguments {
            [power] if is_power(power) => Ok(Form::of(product(&named(self.field, tail)?, power, self.cx)?)),
            _ => fail!(Parse, "O takes a power of the variable, as in O({variable}^5)"),
        }
    }
}

impl Semantics for Forms<'_> {
    type Value = Form;

    fn number(&mut self, fraction: &[Int; 2]) -> Result<Form> {
        rational(self.field, fraction, self.cx).map(Form::of)
    }

    fn symbol(&mut self, symbol: &Symbol, arguments: Vec<Form>) -> Result<Form> {
        let mut arguments = arguments.into_iter().map(Form::into_coefficient).collect::<Result<Vec<_>>>()?;
        let Ok(unknown) = self.unknowns.binary_search(&symbol.name) else {
            return match &symbol.name[..] {
                name if symbol.is_plain() => named(self.field, name).map(Form::of),
                TAIL if symbol.order == 0 => self.tail(&arguments),
                _ => symbol.undeclared(),
            };
        };
        if arguments.is_empty() {
            arguments.extend((0..self.variables).map(|var| self.field.symbol(var)));
        } else if arguments.len() != self.variables {
            let variables = self.field.symbols()[..self.variables].join(", ");
            fail!(Parse, "{} takes an argument for each variable, which are {variables}", excerpt(&symbol.name));
        }
        let occurrence = Occurrence { unknown, order: symbol.order, notation: symbol.notation.clone(), arguments };
        Ok(Form { terms: vec![(occurrence, self.field.constant(1))], constant: self.field.constant(0) })
    }

    fn negate(&mut self, a: Form) -> Result<Form> {
        self.multiply(Form::of(self.field.constant(-1)), a)
    }

    fn add(&mut self, mut a: Form, b: Form) -> Result<Form> {
        a.terms.extend(b.terms);
        Ok(Form { terms: a.terms, constant: a.constant.add(&b.constant, self.cx)? })
    }

    fn multiply(&mut self, a: Form, b: Form) -> Result<Form> {
        let (factor, mut form) = if a.terms.is_empty() { (a.constant, b) } else { (b.into_coefficient()?, a) };
        for coefficient in form.terms.iter_mut().map(|(_, coefficient)| coefficient).chain([&mut form.constant]) {
            self.cx.check()?;
            *coefficient = product(coefficient, &factor, self.cx)?;
        }
        Ok(form)
    }

    fn invert(&mut self, a: Form) -> Result<Form> {
        inverse(&a.into_coefficient()?).map(Form::of)
    }

    fn raise(&mut self, a: Form, exponent: u64) -> Result<Form> {
        if exponent == 1 { Ok(a) } else { a.into_coefficient()?.pow(exponent, self.cx).map(Form::of) }
    }
}

impl LinearEquations {
    /// The unknowns are the names that are differentiated or have arguments.
    pub fn new(ring: &Ring, equations: &[Equation], allows_tails: bool, cx: &Context) -> Result<LinearEquations> {
        check_characteristic_zero(ring)?;
        let variables = ring.variables().to_vec();
        if variables.is_empty() {
            fail!(BadArgument, "name an independent variable");
        }
        let functions = || {
            equations.iter().flat_map(Equation::symbols).map(|(symbol, _)| symbol).filter(|symbol| !symbol.is_plain())
        };
        let is_reserved = |name: &str| name == TAIL || ELEMENTARY.contains(&name) || ring.place_of(name).is_some();
        let unknowns =
            sort::distinct(functions().map(|symbol| symbol.name.clone()).filter(|name| !is_reserved(name)).collect());
        let tails = functions().filter(|symbol| allows_tails && symbol.name == TAIL).count();
        let tails: Vec<String> = (1..=tails).map(|index| format!("{TAIL}[{index}]")).collect();
        let is_unknown = |name: &str| unknowns.binary_search_by(|unknown| unknown[..].cmp(name)).is_ok();
        let parameters = [&parameters_of(equations, ring, &is_unknown)?[..], &tails].concat();
        let field = field_of(ring.coefficients(), &[&variables[..], &parameters].concat())?;
        let mut semantics =
            Forms { field: &field, variables: variables.len(), unknowns: &unknowns, tails: tails.iter(), cx };
        let form = |equation: &Equation| Ok((equation.difference(&mut semantics, cx)?, equation.line));
        let forms = equations.iter().map(form).collect::<Result<_>>()?;
        if unknowns.is_empty() {
            fail!(Parse, "the equations have no unknown function, such as y' or y({})", variables.join(", "));
        }
        Ok(LinearEquations { field, variables, parameters, tails, unknowns, forms })
    }
}
