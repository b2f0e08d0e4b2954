//! Formal power series solutions at a regular point.
//!
//! With the point as the origin, an equation is Σ a·x^γ·D^δ u. Its derivative by D^β has the value
//! Σ a·β!/(β-γ)!·D^(β-γ+δ) u there, which gives one principal derivative from lower ones. So all arithmetic is on
//! values at the point, and no rational function is ever differentiated.

use super::product::{bytes, split_terms, sum};
use super::space::{LinearForm, SystemKind, cleared};
use super::system::PdeSystem;
use crate::arith::Int;
use crate::basis::ModuleMonomial;
use crate::control::{AUTO, Algorithm, Charge, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Poly, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

/// About what a small polynomial takes.
const VALUE_BYTES: usize = 320;

/// The Taylor polynomials of the solutions at a point, expanded in the variables.
///
/// The solution in which `derivatives[i]` has the value cᵢ at the point is `particular` + Σ cᵢ·(row i of `solutions`).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SeriesSolution {
    /// The parametric derivatives that the polynomials depend on, ascending.
    pub derivatives: Vec<LinearForm>,
    /// One row for each of those, and one column for each unknown function.
    pub solutions: Matrix,
    /// One for each unknown function; zeros unless the system has explicit terms.
    pub particular: Vec<Poly>,
}

/// An equation solved for its leader at the origin. A term is a derivative, the exponents γ, and a coefficient.
struct Rule {
    leader: ModuleMonomial,
    terms: Vec<(ModuleMonomial, Vec<u64>, Poly)>,
}

/// The values of derivatives at the origin, as combinations of those of parametric ones.
struct Values<'a> {
    ring: &'a Ring,
    rules: Vec<Rule>,
    known: FxHashMap<ModuleMonomial, Vec<(ModuleMonomial, Poly)>>,
    memory: Charge<'a>,
    cx: &'a Context,
}

/// β!/(β-γ)!, for γ ≤ β.
fn falling(beta: &[u64], gamma: &[u64]) -> Int {
    let factors = beta.iter().zip(gamma).flat_map(|(&b, &g)| b - g + 1..=b);
    factors.fold(Int::ONE, |product, factor| &product * &Int::from(factor))
}

impl Values<'_> {
    /// The lower derivatives that give a principal one, with their factors.
    fn expansion(&self, (function, orders): &ModuleMonomial) -> Option<Vec<(ModuleMonomial, Int, &Poly)>> {
        let divides = |a: &[u64], b: &[u64]| a.iter().zip(b).all(|(a, b)| a <= b);
        let rule = self.rules.iter().find(|rule| rule.leader.0 == *function && divides(&rule.leader.1, orders))?;
        let beta: Vec<u64> = orders.iter().zip(&rule.leader.1).map(|(a, b)| a - b).collect();
        let terms = rule.terms.iter().filter(|term| divides(&term.1, &beta)).map(|((j, delta), gamma, coeff)| {
            let orders = (0..beta.len()).map(|i| beta[i] - gamma[i] + delta[i]).collect();
            ((*j, orders), falling(&beta, gamma), coeff)
        });
        Some(terms.collect())
    }

    fn compute(&mut self, wanted: &ModuleMonomial) -> Result<()> {
        let mut stack = vec![wanted.clone()];
        let mut waiting = self.cx.charge(0.0)?;
        let cx = self.cx;
        while let Some(place) = stack.pop() {
            cx.report("Taylor coefficients", self.known.len(), 0)?;
            waiting.set(stack.len() * (64 + 8 * place.1.len()))?;
            if self.known.contains_key(&place) {
                continue;
            }
            let mut value = Vec::new();
            match self.expansion(&place) {
                None => value.push((place.clone(), self.ring.constant(1))),
                Some(terms) if terms.iter().any(|term| !self.known.contains_key(&term.0)) => {
                    stack.push(place);
                    stack.extend(terms.into_iter().map(|term| term.0));
                    continue;
                }
                Some(terms) => {
                    let mut parts: FxHashMap<&ModuleMonomial, Vec<Poly>> = FxHashMap::default();
                    for (lower, factor, coeff) in terms {
                        let factor = coeff.mul_by(&self.ring.integer(&factor), AUTO, cx)?;
                        for (parametric, value) in &self.known[&lower] {
                            parts.entry(parametric).or_default().push(value.mul_by(&factor, AUTO, cx)?);
                        }
                    }
                    for (parametric, parts) in parts {
                        value.push((parametric.clone(), sum(self.ring, &parts, cx)?));
                    }
                    value.retain(|(_, value)| !value.is_zero());
                }
            }
            self.memory.grow(VALUE_BYTES + value.iter().map(|(_, value)| bytes(value)).sum::<usize>())?;
            self.known.insert(place, value);
        }
        Ok(())
    }
}

/// Steps through the exponents of total degree up to a limit; false after the last.
fn next_exponents(exponents: &mut [u64], limit: u64) -> bool {
    for i in 0..exponents.len() {
        if exponents.iter().sum::<u64>() < limit {
            exponents[i] += 1;
            return true;
        }
        exponents[i] = 0;
    }
    false
}

impl PdeSystem {
    /// The equations of the basis around the point, in a ring of the operators and then the variables.
    fn rules(
        &self,
        ring: &Ring,
        translation: &[(usize, Poly)],
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Vec<Rule>> {
        let basis = &self.solvable(algorithm, cx)?.basis;
        let n = self.space.vars();
        let mut rules = Vec::new();
        for (row, leader) in basis.rows.iter().zip(&basis.leads) {
            let mut terms = Vec::new();
            for (j, entry) in cleared(row, cx)? {
                let moved = split_terms(&entry.to_ring(ring, cx)?.substitute(translation, cx)?, 2 * n, cx)?;
                terms.extend(moved.into_iter().map(|(e, coeff)| ((j, e[..n].to_vec()), e[n..].to_vec(), coeff)));
            }
            let Some(first) = terms.iter().position(|term| term.0 == *leader && term.1.iter().all(|&e| e == 0)) else {
                let initial = &self.space.form(cleared(row, cx)?).ranked(cx)?[0].1;
                fail!(Undefined, "the point is singular: the denominator {initial} of the Janet basis vanishes there");
            };
            let initial = terms.swap_remove(first).2.neg();
            terms
                .iter_mut()
                .try_for_each(|term| term.2.div_exact_by(&initial, AUTO, cx).map(|coeff| term.2 = coeff))?;
            rules.push(Rule { leader: leader.clone(), terms });
        }
        Ok(rules)
    }

    /// The solutions of a differential system at a point, up to the total degree `order`.
    ///
    /// The point has a coordinate for each variable, a constant of [`ring`](Self::ring); an empty one is the origin.
    /// No denominator of the Janet basis may vanish there.
    pub fn series_solutions(&self, point: &[Poly], order: u64, cx: &Context) -> Result<SeriesSolution> {
        let space = &self.space;
        let n = self.space.vars();
        if space.kind != SystemKind::Differential || space.unknowns < space.one() {
            fail!(Unsupported, "a power series needs a differential system without sources");
        }
        if *space.ring.coefficients() != Coefficients::Rationals {
            fail!(Unsupported, "a power series needs characteristic 0");
        }
        self.check_point(point, "point")?;
        let count: f64 = (1..=n).map(|i| (order as f64 + i as f64) / i as f64).product();
        cx.afford(count * space.unknowns as f64 * 2.0 * VALUE_BYTES as f64)?;
        let ring = &space.ring_in([space.free.ring.variables(), space.ring.variables()].concat())?;
        let variables = ring.generators_within(cx)?;
        let mut there = Vec::new();
        let mut back = Vec::new();
        for (var, coordinate) in (n..).zip(point).filter(|(_, coordinate)| !coordinate.is_zero()) {
            there.push((var, variables[var].add(&coordinate.to_ring(ring, cx)?, cx)?));
            back.push((var, variables[var].sub(&coordinate.to_ring(ring, cx)?, cx)?));
        }
        let rules = self.rules(ring, &there, cx.algorithm(), cx)?;
        let mut values = Values { ring, rules, known: FxHashMap::default(), memory: cx.charge(0.0)?, cx };
        let one: ModuleMonomial = (space.one(), vec![0; n]);
        let mut terms: FxHashMap<ModuleMonomial, Vec<Vec<Poly>>> = FxHashMap::default();
        terms.insert(one, vec![Vec::new(); space.unknowns]);
        for function in 0..space.unknowns {
            let mut place = (function, vec![0; n]);
            loop {
                values.compute(&place)?;
                let exponents = if values.known[&place].is_empty() { &[][..] } else { &place.1[..] };
                let factorial = ring.integer(&falling(exponents, exponents));
                let power = ring.monomial(&[&vec![0; n], exponents].concat()).div_exact_by(&factorial, AUTO, cx)?;
                for (parametric, value) in &values.known[&place] {
                    values.memory.grow(VALUE_BYTES)?;
                    let solution = terms.entry(parametric.clone()).or_insert_with(|| vec![Vec::new(); space.unknowns]);
                    solution[function].push(value.mul_by(&power, AUTO, cx)?);
                }
                if !next_exponents(&mut place.1, order) {
                    break;
                }
            }
        }
        let mut terms: Vec<_> = terms.into_iter().collect();
        sort::by(&mut terms, |a, b| space.free.compare(&a.0, &b.0));
        let polynomial = |terms: &Vec<Poly>| sum(ring, terms, cx)?.substitute(&back, cx)?.to_ring(&space.ring, cx);
        let mut particular = terms.iter().flat_map(|term| &term.1).map(polynomial).collect::<Result<Vec<_>>>()?;
        let solutions =
            Matrix::new(&space.ring, terms.len() - 1, space.unknowns, particular.split_off(space.unknowns))?;
        Ok(SeriesSolution {
            derivatives: terms[1..].iter().map(|term| space.derivative(&term.0)).collect(),
            solutions,
            particular,
        })
    }

    /// No coordinates, or a constant for each variable.
    pub(super) fn check_point(&self, point: &[Poly], what: &str) -> Result<()> {
        if !point.is_empty() && point.len() != self.space.vars() {
            fail!(BadArgument, "the {what} has {} coordinates for {} variables", point.len(), self.space.vars());
        }
        for coordinate in point {
            self.ring().check_same(&coordinate.ring().over_fractions()?)?;
            if !coordinate.is_constant() {
                fail!(BadArgument, "the coordinate {coordinate} of the {what} holds a variable");
            }
        }
        Ok(())
    }
}
