//! McCallum's projection for cylindrical algebraic decomposition, and heuristics for its order of variables.
//!
//! The heuristics are those compared by del Río and England. `gmods` and `brown` project once for each variable;
//! `mods` and `sotd` search all orders, and give one up as soon as it costs more than the best.

use super::ranked::{bytes, degree};
use crate::control::{AUTO, Context, Error, Result, fail};
use crate::poly::order::total_degree;
use crate::poly::{Poly, Ring, with_base};
use rustc_hash::FxHashSet;
use std::str::FromStr;

/// The most variables for which all orders are searched.
const MAX_SEARCHED: usize = 8;

/// A rule for the order in which variables are projected. Ties go to the first variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProjectionHeuristic {
    /// At each step, the least sum of degrees in the variable.
    Gmods,
    /// Over all orders, the least product of twice those sums plus one.
    Mods,
    /// At each step, the least degree; then the least total degree of a term with the variable; then the fewest such.
    Brown,
    /// Over all orders, the least sum of the total degrees of all terms of all projections.
    Sotd,
}

impl FromStr for ProjectionHeuristic {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "gmods" => Self::Gmods,
            "mods" => Self::Mods,
            "brown" => Self::Brown,
            "sotd" => Self::Sotd,
            _ => fail!(BadArgument, "unknown heuristic '{name}'; choose from gmods, mods, brown, sotd"),
        })
    }
}

/// The distinct irreducible factors.
fn basis(polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    let nonzero = polys.iter().filter(|poly| !poly.is_zero());
    let (factored, mut seen) =
        (cx.map(1e3 * bytes(polys) as f64, nonzero, |poly| poly.factor(cx))?, FxHashSet::default());
    let factors = factored.into_iter().flat_map(|factorization| factorization.factors).map(|(factor, _)| factor);
    Ok(factors.filter(|factor| seen.insert(factor.clone())).collect())
}

fn project(irreducibles: &[Poly], var: usize, cx: &Context) -> Result<Vec<Poly>> {
    let (active, mut polys): (Vec<Poly>, Vec<Poly>) = irreducibles.iter().cloned().partition(|p| degree(p, var) > 0);
    for poly in &active {
        polys.extend(poly.coefficients(var, cx)?);
    }
    cx.afford(64.0 * (active.len() as f64).powi(2))?;
    let (pairs, memory) = ((0..active.len()).flat_map(|i| (0..=i).map(move |j| (i, j))), cx.charge(0.0)?);
    polys.extend(cx.map(1e3 * (active.len() * bytes(&active)) as f64, pairs, |(i, j)| {
        let poly = if i == j {
            active[i].discriminant_by(var, AUTO, cx)
        } else {
            active[i].resultant_by(&active[j], var, AUTO, cx)
        }?;
        memory.grow(bytes([&poly])).map(|()| poly)
    })?);
    basis(&polys, cx)
}

/// The total degrees of the terms that `wanted` selects by their exponents.
fn total_degrees(polys: &[Poly], wanted: impl Fn(&[u64]) -> bool) -> Vec<u128> {
    let mut degrees = Vec::new();
    for poly in polys {
        let total = |exponents: &[u64]| total_degree(&exponents[..poly.ring().vars()]);
        with_base!(poly.ring(), d => poly.value(d).num.for_each_term(|exponents, _| degrees.extend(wanted(exponents).then(|| total(exponents)))));
    }
    degrees
}

fn degree_sum(polys: &[Poly], var: usize) -> u128 {
    polys.iter().map(|poly| u128::from(degree(poly, var))).sum()
}

/// The search of all orders.
struct Search<'a> {
    is_mods: bool,
    vars: usize,
    best: (u128, Vec<usize>),
    cx: &'a Context,
}

impl Search<'_> {
    fn visit(&mut self, polys: &[Poly], order: &[usize], cost: u128) -> Result<()> {
        let own: u128 = if self.is_mods { 0 } else { total_degrees(polys, |_| true).into_iter().sum() };
        for var in (0..self.vars).filter(|var| !order.contains(var)) {
            let cost = if self.is_mods { cost.saturating_mul(2 * degree_sum(polys, var) + 1) } else { cost + own };
            let candidate = (cost, [order, &[var]].concat());
            if candidate >= self.best {
                continue;
            }
            if candidate.1.len() == self.vars {
                self.best = candidate;
            } else {
                self.visit(&project(polys, var, self.cx)?, &candidate.1, cost)?;
            }
        }
        Ok(())
    }
}

impl Ring {
    /// McCallum's projection along a variable: the distinct irreducible factors of the coefficients, discriminants and
    /// pairwise resultants of the irreducible factors of the polynomials.
    pub fn mccallum_projection(&self, polys: &[Poly], var: usize, cx: &Context) -> Result<Vec<Poly>> {
        self.check_variable(var)?;
        polys.iter().try_for_each(|poly| self.check_same(poly.ring()))?;
        project(&basis(polys, cx)?, var, cx)
    }

    /// The indices of all the variables, in the order in which a heuristic projects them.
    pub fn projection_order(&self, polys: &[Poly], heuristic: ProjectionHeuristic, cx: &Context) -> Result<Vec<usize>> {
        polys.iter().try_for_each(|poly| self.check_same(poly.ring()))?;
        let vars = self.vars();
        let mut polys = basis(polys, cx)?;
        if let ProjectionHeuristic::Mods | ProjectionHeuristic::Sotd = heuristic {
            if vars > MAX_SEARCHED {
                fail!(Limit, "mods and sotd try every order, so they take at most {MAX_SEARCHED} variables: use gmods");
            }
            let mut search =
                Search { is_mods: heuristic == ProjectionHeuristic::Mods, vars, best: (u128::MAX, vec![vars]), cx };
            search.visit(&polys, &[], 1)?;
            return Ok(if vars == 0 { Vec::new() } else { search.best.1 });
        }
        let (mut remaining, mut order): (Vec<usize>, _) = ((0..vars).collect(), Vec::new());
        while !remaining.is_empty() {
            let measures = cx.map(0.0, &remaining, |&var| {
                if heuristic == ProjectionHeuristic::Gmods {
                    return Ok((degree_sum(&polys, var), None, 0));
                }
                let terms = total_degrees(&polys, |exponents| exponents[var] > 0);
                let highest = polys.iter().map(|poly| degree(poly, var)).max().unwrap_or(0);
                Ok((u128::from(highest), terms.iter().max().copied(), terms.len()))
            })?;
            let var = remaining.remove((0..measures.len()).min_by_key(|&i| measures[i]).unwrap_or(0));
            order.push(var);
            if remaining.len() > 1 {
                polys = project(&polys, var, cx)?;
            }
        }
        Ok(order)
    }
}
