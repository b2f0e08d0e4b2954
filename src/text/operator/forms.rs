//! Linear forms in derivatives, such as `diff(u(x, y), x$2)`, or in shifts, such as `u(n + 1, j - 1)`.
//!
//! While it is read, a form is one polynomial in the operators, their inverses, and a last variable whose exponent is
//! 1 more than the number of the function. No two functions are ever multiplied, so those exponents do not mix.

use super::definitions;
use super::derivatives::{DERIVATIVES, abbreviation, read_variables, variable};
use super::evaluate::{Evaluator, Notation};
use super::slots::{self, natural};
use crate::basis::{Action, SparseRow};
use crate::control::{AUTO, Context, Result, fail};
use crate::operator::{
    Approximation, Grid, LinearForm, PdeSystem, Space, SystemKind, Unknowns, product, split_terms, sum,
};
use crate::poly::names::canonical;
use crate::poly::{Order, Poly, Ring};
use crate::text::given::Known;
use crate::text::grammar::Operand;
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::list::read_list;
use crate::text::names::split;
use crate::text::read::outlined;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

struct Forms<'a> {
    space: &'a Space,
    ring: Ring,
    functions: FxHashMap<&'a str, usize>,
}

impl<'a> Forms<'a> {
    fn new(space: &'a Space) -> Result<Self> {
        let over = &space.free.ring;
        // No name that can be read starts with a digit.
        let variables = over.variables().iter().cloned().chain((0..=space.vars()).map(|i| i.to_string())).collect();
        let ring =
            Ring::assemble(over.coefficients().clone(), variables, over.parameters().to_vec(), Order::default())?;
        Ok(Forms { space, ring, functions: space.functions.iter().map(String::as_str).zip(0..).collect() })
    }

    /// A function under these powers of the operators and then of their inverses.
    fn function(&self, function: usize, mut powers: Vec<u64>) -> Poly {
        powers.resize(2 * self.space.vars(), 0);
        powers.push(function as u64 + 1);
        self.ring.monomial(&powers)
    }

    /// Reads `(x, y)` or `(n + 1, j)`. Returns the variables as they are written, and the shifts forward and then
    /// backward.
    fn arguments(&self, name: Token, lexer: &mut Lexer) -> Result<(Vec<usize>, Vec<u64>)> {
        let n = self.space.vars();
        let variables = self.space.ring.variables();
        let mut given = Vec::new();
        let mut powers = vec![0; 2 * n];
        while given.is_empty() || lexer.token.kind == Kind::Comma {
            lexer.advance()?;
            let var = variable(&self.space.ring, lexer)?;
            if self.space.kind == SystemKind::Difference && matches!(lexer.token.kind, Kind::Plus | Kind::Minus) {
                let backward = lexer.advance()?.kind == Kind::Minus;
                powers[var + n * usize::from(backward)] = natural(lexer)?;
            }
            given.push(var);
        }
        if !matches!(lexer.token.kind, Kind::Close(_)) {
            return lexer.expected("a comma or the end of the arguments");
        }
        // Derivatives name their variables, so the order of the arguments matters only for shifts.
        let mut sorted = given.clone();
        if self.space.kind == SystemKind::Differential {
            sorted.sort_unstable();
        }
        if !sorted.into_iter().eq(0..n) {
            return lexer
                .error(name, &format!("{} must have the arguments {}", lexer.name(name), variables.join(", ")));
        }
        lexer.advance().map(|_| (given, powers))
    }

    /// Reads `D[1](u)(x, y)` or `Derivative[1, 0][u][x, y]`, if that is what this token starts.
    fn slot_derivative(&self, first: Token, lexer: &mut Lexer) -> Result<Option<Poly>> {
        let is_free = |name: &str| self.space.ring.place_of(name).is_none() && !self.functions.contains_key(name);
        if self.space.kind == SystemKind::Difference {
            return Ok(None);
        }
        let Some(derivative) = slots::read(first, lexer, is_free)? else { return Ok(None) };
        let name = lexer.name(derivative.function);
        let Some(&function) = self.functions.get(&*name) else {
            let functions = self.space.functions.join(", ");
            return lexer
                .error(derivative.function, &format!("unknown function {name}; the functions are {functions}"));
        };
        let has_arguments = matches!(lexer.token.kind, Kind::Open(b')' | b']')) && lexer.token.start == lexer.consumed;
        // A slot stands for the variable that is written in it.
        let variables = if has_arguments {
            self.arguments(derivative.function, lexer)?.0
        } else {
            (0..self.space.vars()).collect()
        };
        let count = variables.len();
        if derivative.slots.is_some_and(|slots| slots != count) {
            let cause =
                format!("{name} has {count} arguments: write D[1]({name}), or Derivative with an order for each");
            return lexer.error(derivative.operator, &cause);
        }
        let mut orders = vec![0u64; count];
        for (slot, order) in derivative.orders {
            let Some(&var) = (slot as usize).checked_sub(1).and_then(|slot| variables.get(slot)) else {
                return lexer.error(
                    derivative.operator,
                    &format!("{name} has no argument {slot}: they count from 1 to {count}"),
                );
            };
            orders[var] = orders[var].saturating_add(order);
            if u32::try_from(orders[var]).is_err() {
                return lexer.error(derivative.operator, "the order of a derivative must be below 2^32");
            }
        }
        Ok(Some(self.function(function, orders)))
    }

    /// The function and the orders in `u`, `u_xy`, and with one variable, `u''`.
    fn abbreviation(&self, name: &str) -> Option<(usize, Vec<u64>)> {
        if self.functions.contains_key(name) || self.space.kind == SystemKind::Difference {
            return Some((*self.functions.get(name)?, vec![0; self.space.vars()]));
        }
        let (stem, orders) = abbreviation(name, self.space.ring.variables())?;
        Some((*self.functions.get(stem)?, orders))
    }

    /// The product by a power of the operator, without the terms in which that is left acting on 1.
    fn differentiated(&self, form: &Poly, var: usize, times: u64, cx: &Context) -> Result<Poly> {
        let last = 2 * self.space.vars();
        let ore = [(var, Action::Derivation(vec![(last + 1 + var, self.ring.constant(1))]))];
        let product = product(&ore, &self.ring.symbol(var).pow(times, cx)?, form, cx)?;
        let explicit = product.coefficient(last, 0, cx)?;
        product.sub(&explicit, cx)?.add(&explicit.coefficient(var, 0, cx)?, cx)
    }

    /// The row of a form. An equation with backward shifts is shifted forward until it has none.
    fn row(&self, form: &Poly, is_equation: bool, cx: &Context) -> Result<SparseRow> {
        let (space, n, terms) = (self.space, self.space.vars(), split_terms(form, self.ring.vars(), cx)?);
        let (ring, lags) =
            (&space.free.ring, (n..2 * n).map(|i| terms.iter().map(|term| term.0[i]).max().unwrap_or(0)));
        let (lags, mut entries): (Vec<u64>, BTreeMap<usize, Vec<Poly>>) = (lags.collect(), BTreeMap::new());
        let (flat, mut shift) = (space.ring_in(ring.parameters().to_vec())?, Vec::new());
        for (var, &lag) in lags.iter().enumerate().filter(|(_, lag)| **lag > 0) {
            if !is_equation {
                fail!(
                    Unsupported,
                    "a backward shift in {} has no normal form: shift the whole form",
                    space.ring.variables()[var]
                );
            }
            shift.push((var, flat.symbol(var).add(&flat.constant(lag), cx)?));
        }
        let shifted = |part: Poly| part.to_ring(&flat, cx)?.substitute(&shift, cx)?.to_ring(ring, cx);
        for (powers, coeff) in terms {
            let coeff = match shift.is_empty() {
                true => coeff.to_ring(ring, cx)?,
                false => shifted(coeff.numerator())?.div_exact_by(&shifted(coeff.denominator())?, AUTO, cx)?,
            };
            let orders: Vec<u64> = (0..n).map(|i| powers[i] + lags[i] - powers[n + i]).collect();
            match (powers[2 * n] as usize).checked_sub(1) {
                Some(function) => {
                    entries.entry(function).or_default().push(coeff.mul_by(&ring.monomial(&orders), AUTO, cx)?)
                }
                None => entries.entry(space.one()).or_default().push(coeff),
            }
        }
        entries.into_iter().map(|(j, terms)| Ok((j, sum(ring, &terms, cx)?))).collect()
    }

    fn read(&self, text: &str, are_equations: bool, cx: &Context) -> Result<Vec<SparseRow>> {
        let names = [self.space.ring.symbols(), &self.space.functions].concat();
        // Derivatives such as u_xy are names too.
        let known = Known { names: &names, is_complete: false, ..Known::ring(&self.space.ring) };
        let forms = outlined(text, known, cx, |outline| read_list(&mut Evaluator::new(&outline, self, cx)?, &outline))?;
        forms.iter().map(|form| self.row(form, are_equations, cx)).collect()
    }
}

impl Notation for Forms<'_> {
    fn ring(&self) -> &Ring {
        &self.ring
    }

    fn bracket(&self, token: Token, lexer: &mut Lexer) -> Result<Operand<Poly>> {
        Ok(self.slot_derivative(token, lexer)?.map_or(Operand::Bracket, Operand::Value))
    }

    fn name(&self, token: Token, lexer: &mut Lexer, _: &Context) -> Result<Operand<Poly>> {
        if let Some(derivative) = self.slot_derivative(token, lexer)? {
            return Ok(Operand::Value(derivative));
        }
        let name = lexer.name(token);
        let called = lexer.is_call(token);
        let space = self.space;
        if let Some(index) = self.ring.find_generator(&name).filter(|_| !called) {
            return Ok(Operand::Value(self.ring.algebraic_generator(index)));
        }
        match (space.ring.find(&name), self.abbreviation(&name)) {
            (Some(symbol), _) if !called => Ok(Operand::Value(self.ring.symbol(self.ring.vars() + symbol))),
            (Some(_), _) => {
                lexer.error(token, &format!("{name} is not a function: if this is a product, write {name}*(..)"))
            }
            (_, Some((function, orders))) => {
                let shifts = if called { Some(self.arguments(token, lexer)?.1) } else { None };
                let powers = shifts.filter(|_| space.kind == SystemKind::Difference).unwrap_or(orders);
                Ok(Operand::Value(self.function(function, powers)))
            }
            _ if space.kind == SystemKind::Differential
                && DERIVATIVES.contains(&&*name)
                && matches!(lexer.token.kind, Kind::Open(_)) =>
            {
                Ok(Operand::Call(token))
            }
            _ => {
                let (what, functions) =
                    (if called { "function" } else { "function or parameter" }, space.functions.join(", "));
                lexer.error(
                    token,
                    &format!(
                        "unknown {what} {name}; the functions are {functions}, and {}",
                        space.ring.describe_variables()
                    ),
                )
            }
        }
    }

    fn call(&self, mut form: Poly, lexer: &mut Lexer, cx: &Context) -> Result<Poly> {
        read_variables(&self.space.ring, lexer, &mut |var, times| {
            form = self.differentiated(&form, var, times, cx)?;
            Ok(())
        })?;
        Ok(form)
    }

    fn product(&self, a: &Poly, b: &Poly, cx: &Context) -> Result<Option<Poly>> {
        (a.is_constant() || b.is_constant()).then(|| a.mul_by(b, AUTO, cx)).transpose()
    }

    fn refusal(&self) -> &'static str {
        "is not linear in the functions"
    }
}

impl Unknowns {
    /// Functions with these names between commas, under an orderly ranking and without sources.
    pub fn named(functions: &str) -> Result<Unknowns> {
        Ok(Unknowns { functions: split(functions)?, ..Unknowns::default() })
    }

    /// The same with these sources, between commas.
    pub fn with_sources(self, sources: &str) -> Result<Unknowns> {
        Ok(Unknowns { sources: split(sources)?, ..self })
    }
}

impl Grid {
    /// The grid with these names between commas, and the default center.
    pub fn named(coordinates: &str, steps: &str) -> Result<Grid> {
        Ok(Grid { coordinates: split(coordinates)?, steps: split(steps)?, center: Vec::new() })
    }
}

impl PdeSystem {
    fn read(kind: SystemKind, ring: &Ring, unknowns: &Unknowns, text: &str, cx: &Context) -> Result<PdeSystem> {
        let names = |names: &[String]| names.iter().map(|name| canonical(name)).collect::<Result<_>>();
        let unknowns =
            Unknowns { functions: names(&unknowns.functions)?, sources: names(&unknowns.sources)?, ..unknowns.clone() };
        let space = Space::new(kind, ring, &unknowns, cx)?;
        let rows = Forms::new(&space)?.read(text, true, cx)?;
        Ok(PdeSystem::of(space, rows))
    }

    /// Reads differential equations in the variables of a ring, whose order ranks the derivatives.
    ///
    /// A derivative is `diff(u, x, y)`, `diff(u(x, y), x$2)` or `u_xy`, and `diff` takes any linear expression.
    pub fn differential(ring: &Ring, unknowns: &Unknowns, text: &str, cx: &Context) -> Result<PdeSystem> {
        PdeSystem::read(SystemKind::Differential, ring, unknowns, text, cx)
    }

    /// Reads difference equations such as `u(n + 1, j) = n*u(n, j - 1)`, whose indices are the variables of a ring.
    ///
    /// An equation with backward shifts is shifted forward until it has none.
    pub fn difference(ring: &Ring, unknowns: &Unknowns, text: &str, cx: &Context) -> Result<PdeSystem> {
        PdeSystem::read(SystemKind::Difference, ring, unknowns, text, cx)
    }

    /// Reads a list of forms in the functions of this system.
    pub fn parse_forms(&self, text: &str, cx: &Context) -> Result<Vec<LinearForm>> {
        Ok(Forms::new(&self.space)?.read(text, false, cx)?.into_iter().map(|row| self.space.form(row)).collect())
    }
}

impl Approximation {
    /// The [`parabolic`](Self::parabolic) form with definitions such as `f = u^2/2`, which may be empty.
    pub fn parabolic_with(&self, text: &str, cx: &Context) -> Result<Approximation> {
        let values = definitions(text)?.into_iter().map(|[name, value]| Ok((name, self.ring().parse(value, cx)?)));
        self.parabolic(&values.collect::<Result<Vec<_>>>()?, cx)
    }
}
