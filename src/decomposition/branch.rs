//! One case in the search for minimal primes, and how it is simplified without a Gröbner basis.
//!
//! A product that vanishes gives a case for each factor, in which the earlier ones do not. An equation a·x + b gives two:
//! where a is not zero, x is replaced by -b/a, which changes no component but for its coordinates; elsewhere a = b = 0.

use super::steps::Steps;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Poly, with_base};
use crate::sort;
use crate::triangular::ranked::{degree, factors, initial, normalized, symbols};
use rustc_hash::FxHashMap;

/// An equation of degree 1 in a variable that no later equation holds.
#[derive(Clone)]
pub(super) struct Solved {
    pub var: usize,
    pub poly: Poly,
    /// The irreducible factors of its initial.
    pub divisors: Vec<Poly>,
}

/// The primes that hold the equations and no unit.
#[derive(Clone, Default)]
pub(super) struct Branch {
    /// Irreducible.
    pub equations: Vec<Poly>,
    /// Equations with several irreducible factors.
    pub products: Vec<Vec<Poly>>,
    pub solved: Vec<Solved>,
    /// Irreducible polynomials that the solved equations divide by, so they must not vanish.
    pub units: Vec<Poly>,
    /// Irreducible polynomials whose zeros another branch has, so they need not vanish.
    pub avoided: Vec<Poly>,
    /// Bounds on the heights of the minimal primes of the whole ideal in this branch. The upper one is Krull's: the
    /// number of equations.
    pub least_height: usize,
    pub greatest_height: usize,
}

/// An equation and a variable that it could be solved for.
pub(super) struct Pivot {
    pub poly: Poly,
    pub var: usize,
    /// Whether the initial is known not to vanish.
    pub is_unit: bool,
    /// An estimate of the terms that the substitution makes.
    pub cost: f64,
}

impl Solved {
    /// The polynomial with the variable replaced, times a power of the initial.
    pub fn applied(equation: &Poly, var: usize, poly: &Poly, cx: &Context) -> Result<Poly> {
        if degree(poly, var) == 0 { Ok(poly.clone()) } else { Ok(poly.pseudo_div_rem(equation, var, cx)?.1) }
    }
}

/// How often each exponent of a variable occurs in a polynomial, by ascending exponent.
type Exponents = Vec<(u64, usize)>;

fn exponents_in(poly: &Poly, var: usize) -> Exponents {
    let mut exponents: Vec<u64> = with_base!(poly.ring(), d => poly.value(d).num.exponents_of(var).collect());
    sort::by_word(&mut exponents, |&exponent| exponent);
    exponents.chunk_by(u64::eq).map(|equal| (equal[0], equal.len())).collect()
}

/// An estimate of the terms that replacing a variable makes of a polynomial, given those of the two sides of its value.
fn substitution_cost(exponents: &Exponents, [above, below]: [usize; 2]) -> f64 {
    // A power of a sum has as many terms as there are multisets of its own.
    let power = |terms: usize, exponent: u64| {
        let others = (terms as u64).saturating_sub(1);
        (1..=others.min(exponent)).map(|k| (others.max(exponent) as f64 + k as f64) / k as f64).product::<f64>()
    };
    let top = exponents.last().map_or(0, |&(top, _)| top);
    exponents.iter().filter(|_| top > 0).map(|&(e, count)| count as f64 * power(above, e) * power(below, top - e)).sum()
}

impl Branch {
    pub fn is_nonzero(&self, factor: &Poly) -> bool {
        self.units.contains(factor) || self.avoided.contains(factor)
    }

    pub fn nonzero(&self) -> Vec<Poly> {
        [&self.units[..], &self.avoided].concat()
    }

    /// Adds an equation by its factors. False if the branch has become empty.
    pub fn require_one_of(&mut self, mut factors: Vec<Poly>) -> bool {
        factors.retain(|factor| !self.is_nonzero(factor));
        if factors.iter().any(|factor| self.equations.contains(factor)) {
            return true;
        }
        sort::by_key(&mut factors, |factor| (factor.total_degree(), factor.term_count()));
        match factors.len() {
            0 => return false,
            1 => self.equations.append(&mut factors),
            _ if self.products.contains(&factors) => {}
            _ => self.products.push(factors),
        }
        true
    }

    /// As [`require_one_of`](Self::require_one_of), for polynomials.
    pub fn require(&mut self, polys: &[Poly], cx: &Context) -> Result<bool> {
        for poly in polys.iter().filter(|poly| !poly.is_zero()) {
            if !self.require_one_of(factors(poly, cx)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Brings the products and the bounds up to date. False if the branch can hold no minimal prime.
    pub fn settle(&mut self) -> bool {
        loop {
            let known = self.equations.len();
            if !std::mem::take(&mut self.products).into_iter().all(|factors| self.require_one_of(factors)) {
                return false;
            }
            if self.equations.len() == known {
                break;
            }
        }
        let count = self.equations.len() + self.products.len();
        // Two different irreducible polynomials have no common factor.
        let least = self.equations.len().min(2).max(count.min(1));
        self.least_height = self.least_height.max(self.solved.len() + least);
        self.greatest_height = self.greatest_height.min(self.solved.len() + count);
        self.least_height <= self.greatest_height && !self.equations.iter().any(|equation| self.is_nonzero(equation))
    }

    /// A branch for each of some irreducible polynomials that may vanish, in which the earlier ones do not.
    pub fn cases(&self, factors: &[Poly]) -> Vec<Branch> {
        let mut rest = self.clone();
        let mut cases = Vec::new();
        for factor in factors.iter().filter(|factor| !self.is_nonzero(factor)) {
            let mut case = rest.clone();
            case.require_one_of(vec![factor.clone()]);
            cases.push(case);
            rest.avoided.push(factor.clone());
        }
        cases
    }

    /// The cheapest way to solve one of some members of the ideal for a variable.
    pub fn pivot(&self, candidates: &[Poly], steps: &Steps) -> Result<Option<Pivot>> {
        let others = Vec::from_iter(self.equations.iter().chain(self.products.iter().flatten()).chain(&self.units));
        let mut exponents = FxHashMap::<usize, Vec<Exponents>>::default();
        let mut best: Option<(f64, Pivot)> = None;
        for poly in candidates {
            steps.cx.check()?;
            for var in symbols(poly).into_iter().filter(|&var| var < poly.ring().vars() && degree(poly, var) == 1) {
                let leading = initial(poly, var);
                let sides = [poly.term_count() - leading.term_count(), leading.term_count()];
                let exponents = exponents
                    .entry(var)
                    .or_insert_with(|| others.iter().map(|other| exponents_in(other, var)).collect());
                let affected = others.iter().zip(&*exponents).filter(|(other, _)| **other != poly);
                let cost: f64 = affected.map(|(_, exponents)| substitution_cost(exponents, sides)).sum();
                if best.as_ref().is_some_and(|(least, _)| cost >= *least) {
                    continue;
                }
                let is_unit = self.is_product_of_nonzero(&leading, steps.cx)?;
                // A case that has to be split off costs more the more it is unlike a variable being zero.
                let splitting = if is_unit { 0.0 } else { leading.term_count() as f64 };
                let degrees = leading.total_degree().unwrap_or(0) as f64;
                let rank = (1.0 + cost + splitting) * (1.0 + degrees + splitting);
                if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                    best = Some((rank, Pivot { poly: poly.clone(), var, is_unit, cost }));
                }
            }
        }
        Ok(best.map(|(_, pivot)| pivot))
    }

    fn is_product_of_nonzero(&self, poly: &Poly, cx: &Context) -> Result<bool> {
        let mut rest = poly.clone();
        for factor in self.units.iter().chain(&self.avoided) {
            while rest.total_degree() >= factor.total_degree()
                && let Some(quotient) = rest.try_div_by(factor, AUTO, cx)?
            {
                rest = quotient;
            }
        }
        Ok(rest.is_constant())
    }

    /// The branches in which the initial of a pivot vanishes, and last the one in which it is solved.
    pub fn solve(&self, pivot: &Pivot, cx: &Context) -> Result<Vec<Branch>> {
        let Pivot { poly, var, .. } = pivot;
        let leading = initial(poly, *var);
        let divisors = if leading.is_constant() { Vec::new() } else { factors(&leading, cx)? };
        let mut branches = Vec::new();
        for mut case in self.cases(&divisors) {
            case.equations.retain(|equation| equation != poly);
            if case.require(&[poly.coefficient(*var, 0, cx)?], cx)? {
                branches.push(case);
            }
        }

        let applied = |other: &Poly| Solved::applied(poly, *var, other, cx);
        let mut main = Branch { equations: Vec::new(), products: Vec::new(), units: Vec::new(), ..self.clone() };
        // Nothing depends on what is only avoided, so it is forgotten where it would grow.
        let is_monomial = poly.term_count() <= 2;
        let (changed, kept) = std::mem::take(&mut main.avoided).into_iter().partition(|other| degree(other, *var) > 0);
        main.avoided = kept;
        let changed: Vec<Poly> = changed;
        let avoided = changed.iter().filter(|other| is_monomial || other.total_degree() == Some(1));
        let nonzero =
            self.units.iter().chain(&divisors).map(|unit| (unit, true)).chain(avoided.map(|other| (other, false)));
        for (other, is_unit) in nonzero {
            let value = applied(other)?;
            if value.is_zero() {
                return Ok(branches);
            }
            let parts = if degree(other, *var) == 0 { vec![normalized(other)] } else { factors(&value, cx)? };
            let list = if is_unit { &mut main.units } else { &mut main.avoided };
            list.extend(Vec::from_iter(parts.into_iter().filter(|part| !list.contains(part))));
        }
        main.avoided.retain(|other| !main.units.contains(other));

        let equations = self.equations.iter().filter(|equation| *equation != poly).map(std::slice::from_ref);
        for product in equations.chain(self.products.iter().map(Vec::as_slice)) {
            let values = product.iter().map(applied).collect::<Result<Vec<_>>>()?;
            if values.iter().any(Poly::is_zero) {
                continue;
            }
            let mut parts = Vec::new();
            for (before, value) in product.iter().zip(values) {
                let own = if degree(before, *var) == 0 { vec![value] } else { factors(&value, cx)? };
                parts.extend(Vec::from_iter(own.into_iter().filter(|part| !parts.contains(part))));
            }
            if !main.require_one_of(parts) {
                return Ok(branches);
            }
        }
        main.solved.push(Solved { var: *var, poly: poly.clone(), divisors });
        branches.push(main);
        Ok(branches)
    }
}
