//! Operations on the factors that terms have, whose cost does not depend on the variables that they lack.

use super::{Builder, Factor, Layout, Sparse};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use rustc_hash::FxHashMap;

/// Changes the factors and the coefficient of a term.
type Edit<'a, D> = &'a mut dyn FnMut(&mut Vec<Factor>, &mut <D as Domain>::Elem);

impl<D: Domain> Sparse<D> {
    /// The sum of the edited terms, in `vars` variables. An edit may reorder the factors, and leave zeros.
    fn rewrite(self, vars: usize, edit: Edit<D>) -> Self {
        let mut builder = Builder::new(&self.domain, vars);
        let mut factors = Vec::new();
        for (monomial, mut coeff) in self.monomials.chunks_exact(self.layout.words()).zip(self.coeffs) {
            self.layout.list_factors(monomial, &mut factors);
            edit(&mut factors, &mut coeff);
            factors.retain(|&(_, exponent)| exponent > 0);
            builder.push_factors(&factors, coeff);
        }
        builder.finish()
    }

    /// Combines each exponent with that of a monomial, where the results are known to be exponents.
    pub(super) fn shift_listed(self, exponents: &[u64], apply: fn(u64, u64) -> u64) -> Self {
        let shift: Vec<Factor> = exponents.iter().copied().enumerate().filter(|&(_, e)| e > 0).collect();
        if shift.is_empty() {
            return self;
        }
        self.rewrite(exponents.len(), &mut |factors, _| {
            let own = factors.len();
            for &(var, exponent) in &shift {
                match factors[..own].binary_search_by_key(&var, |factor| factor.0) {
                    Ok(place) => factors[place].1 = apply(factors[place].1, exponent),
                    Err(_) => factors.push((var, exponent)),
                }
            }
        })
    }

    /// As [`select`](Self::select).
    pub(super) fn select_listed(&self, sources: &[usize]) -> Self {
        let mut targets = vec![None; self.vars()];
        sources.iter().enumerate().for_each(|(target, &source)| targets[source] = Some(target));
        self.clone().rewrite(sources.len(), &mut |factors, _| {
            for factor in factors {
                *factor = targets[factor.0].map_or((0, 0), |target| (target, factor.1));
            }
        })
    }

    /// As [`spread`](Self::spread).
    pub(super) fn spread_listed(self, targets: &[usize], vars: usize) -> Self {
        self.rewrite(vars, &mut |factors, _| {
            for factor in factors {
                *factor = targets.get(factor.0).map_or((0, 0), |&target| (target, factor.1));
            }
        })
    }

    /// As [`evaluate`](Self::evaluate).
    pub(super) fn evaluate_listed(&self, values: &[(usize, D::Elem)]) -> Self {
        let d = &self.domain;
        let mut point = vec![None; self.vars()];
        values.iter().for_each(|(var, value)| point[*var] = Some(value));
        self.clone().rewrite(self.vars(), &mut |factors, coeff| {
            for (var, exponent) in factors {
                if let Some(value) = point[*var] {
                    *coeff = d.mul(coeff, &d.pow(value, std::mem::take(exponent)));
                }
            }
        })
    }

    /// As [`assemble`](Self::assemble).
    pub(super) fn assemble_listed(&self, var: usize, coefficients: Vec<Self>) -> Self {
        let mut builder = Builder::new(&self.domain, self.vars());
        let mut factors = Vec::new();
        for (exponent, part) in coefficients.into_iter().enumerate().rev() {
            for (monomial, coeff) in part.monomials.chunks_exact(part.layout.words()).zip(part.coeffs) {
                part.layout.list_factors(monomial, &mut factors);
                match factors.iter_mut().find(|factor| factor.0 == var) {
                    Some(factor) => factor.1 += exponent as u64,
                    None => factors.extend((exponent > 0).then_some((var, exponent as u64))),
                }
                builder.push_factors(&factors, coeff);
            }
        }
        builder.finish()
    }

    /// As [`split_leading`](Self::split_leading).
    pub(super) fn split_leading_listed(&self, count: usize) -> Vec<(Vec<u64>, Self)> {
        let mut groups = Vec::new();
        let mut head = Vec::new();
        let mut factors = Vec::new();
        for (term, coeff) in self.coeffs.iter().enumerate() {
            self.layout.list_factors(self.monomial(term), &mut factors);
            let (leading, rest) = factors.split_at(factors.partition_point(|factor| factor.0 < count));
            if term == 0 || head != leading {
                leading.clone_into(&mut head);
                let mut exponents = vec![0; count];
                leading.iter().for_each(|&(var, exponent)| exponents[var] = exponent);
                groups.push((exponents, Builder::new(&self.domain, self.vars())));
            }
            let last = groups.len() - 1;
            groups[last].1.push_factors(rest, coeff.clone());
        }
        groups.into_iter().map(|(head, builder)| (head, builder.finish())).collect()
    }

    /// The non-zero coefficients as a polynomial in the variables that `outer` marks. They keep every variable.
    pub(crate) fn coefficients_listed(&self, outer: &[bool]) -> Vec<Self> {
        let mut places: FxHashMap<Vec<Factor>, usize> = FxHashMap::default();
        let mut parts = Vec::new();
        let mut factors = Vec::new();
        for (term, coeff) in self.coeffs.iter().enumerate() {
            self.layout.list_factors(self.monomial(term), &mut factors);
            let head = factors.iter().copied().filter(|factor| outer[factor.0]).collect();
            factors.retain(|factor| !outer[factor.0]);
            let place = *places.entry(head).or_insert(parts.len());
            if place == parts.len() {
                parts.push(Builder::new(&self.domain, self.vars()));
            }
            parts[place].push_factors(&factors, coeff.clone());
        }
        parts.into_iter().map(Builder::finish).collect()
    }

    /// The polynomial in just these variables, which include all that occur, in the full form.
    pub(crate) fn narrowed(&self, occurring: &[usize], cx: &Context) -> Result<Self> {
        let (_, max) = self.layout.measure(&self.monomials);
        let layout = Layout::new(occurring.len(), max);
        cx.afford(2.0 * self.bytes() as f64 + 8.0 * self.len() as f64 * layout.words() as f64)?;
        let mut narrow = self.select_listed(occurring);
        narrow.set_layout(layout);
        Ok(narrow)
    }

    /// The inverse of [`narrowed`](Self::narrowed), in the better form.
    pub(crate) fn widened(self, occurring: &[usize], vars: usize, cx: &Context) -> Result<Self> {
        let (factors, max) = self.layout.measure(&self.monomials);
        let words = Layout::fitted(vars, 0, 0).holding(factors, max).words();
        cx.afford(self.bytes() as f64 + 8.0 * self.len() as f64 * words as f64)?;
        Ok(self.spread_listed(occurring, vars))
    }
}
