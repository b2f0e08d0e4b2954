//! A polynomial seen by its variables: coefficients in some of them, renaming, evaluation, and the dense form.

use super::{Builder, LISTED_FROM, Layout, Sparse};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::sort;
use rustc_hash::FxHashMap;

/// Powers of one value: tabulated up to a bound, computed beyond it.
pub(crate) struct PowerTable<'a, D: Domain> {
    domain: &'a D,
    base: D::Elem,
    table: Vec<D::Elem>,
}

impl<'a, D: Domain> PowerTable<'a, D> {
    /// For about `uses` exponents up to `degree`.
    pub(crate) fn new(domain: &'a D, base: &D::Elem, degree: u64, uses: usize) -> Self {
        let count = if degree / 8 <= uses as u64 { degree as usize + 1 } else { 2 };
        PowerTable { domain, base: base.clone(), table: domain.powers(base, count) }
    }

    #[inline]
    pub(crate) fn get(&self, exponent: u64) -> D::Elem {
        self.table.get(exponent as usize).cloned().unwrap_or_else(|| self.domain.pow(&self.base, exponent))
    }
}

impl<D: Domain> Sparse<D> {
    /// The non-zero coefficients of the powers of `var`, by descending exponent. They keep every variable.
    pub(crate) fn coefficients(&self, var: usize) -> Vec<(u64, Self)> {
        let locator = self.layout.locate(var);
        let mut parts = FxHashMap::default();
        for (i, exponent) in self.exponents_of(var).enumerate() {
            let part = parts.entry(exponent).or_insert_with(|| Sparse::with_capacity(&self.domain, self.layout, 0));
            part.push_lowered(self.monomial(i), self.coeffs[i].clone(), locator, exponent);
        }
        let mut parts: Vec<_> = parts.into_iter().collect();
        sort::by_word(&mut parts, |&(exponent, _)| !exponent);
        parts
    }

    /// The coefficient of one power of `var`.
    pub(crate) fn coefficient(&self, var: usize, exponent: u64) -> Self {
        let locator = self.layout.locate(var);
        let mut part = Sparse::with_capacity(&self.domain, self.layout, 0);
        for (i, _) in self.exponents_of(var).enumerate().filter(|&(_, e)| e == exponent) {
            part.push_lowered(self.monomial(i), self.coeffs[i].clone(), locator, exponent);
        }
        part
    }

    /// The leading coefficient as a polynomial in `var`.
    pub(crate) fn initial(&self, var: usize) -> Self {
        self.coefficient(var, self.degree(var))
    }

    /// Every coefficient of the powers of `var`, lowest first; none for zero.
    pub(crate) fn dense_coefficients(&self, var: usize, cx: &Context) -> Result<Vec<Self>> {
        let len = if self.is_zero() { 0 } else { self.degree(var) + 1 };
        cx.afford(len as f64 * size_of::<Self>() as f64 + self.bytes() as f64)?;
        let mut dense = vec![self.zero_like(); len as usize];
        self.coefficients(var).into_iter().for_each(|(exponent, part)| dense[exponent as usize] = part);
        Ok(dense)
    }

    /// The inverse of [`dense_coefficients`](Self::dense_coefficients), for a polynomial like `self`.
    pub(crate) fn assemble(&self, var: usize, coefficients: Vec<Self>) -> Self {
        if coefficients.iter().any(|part| !part.is_zero() && part.layout.is_listed()) {
            return self.assemble_listed(var, coefficients);
        }
        let max = coefficients.len() as u64;
        let layout = coefficients.iter().fold(Layout::new(self.vars(), max), |layout, c| layout.wider(c.layout));
        let mut builder = Builder::with_capacity(&self.domain, layout, coefficients.iter().map(Self::len).sum());
        let (word, shift) = layout.position(var);
        for (exponent, part) in coefficients.into_iter().enumerate().rev() {
            let mut monomials = part.monomials_in(layout).into_owned();
            for (monomial, coeff) in monomials.chunks_exact_mut(layout.words()).zip(part.coeffs) {
                monomial[word] += (exponent as u64) << shift;
                builder.push_packed(monomial, coeff);
            }
        }
        builder.finish()
    }

    /// Groups the terms by the exponents of the first `count` variables, descending. Each group keeps every variable,
    /// with those set to zero.
    pub(crate) fn split_leading(&self, count: usize) -> Vec<(Vec<u64>, Self)> {
        if self.layout.is_listed() {
            return self.split_leading_listed(count);
        }
        let (mut groups, mut rest): (Vec<(Vec<u64>, Builder<D>)>, _) = (Vec::new(), vec![0; self.vars()]);
        self.for_each_term(|exponents, coeff| {
            if groups.last().is_none_or(|(head, _)| head[..] != exponents[..count]) {
                groups.push((exponents[..count].to_vec(), Builder::new(&self.domain, self.vars())));
            }
            rest[count..].copy_from_slice(&exponents[count..]);
            let last = groups.len() - 1;
            groups[last].1.push(&rest, coeff.clone());
        });
        groups.into_iter().map(|(head, builder)| (head, builder.finish())).collect()
    }

    /// Rewrites each monomial into `vars` variables by `map(old, new)`; `new` starts as zeros and is kept between calls.
    pub(crate) fn map_monomials(&self, vars: usize, mut map: impl FnMut(&[u64], &mut [u64])) -> Self {
        let (mut builder, mut new) =
            (Builder::with_capacity(&self.domain, Layout::fitted(vars, 0, 0), self.len()), vec![0; vars]);
        self.for_each_term(|old, coeff| {
            map(old, &mut new);
            builder.push(&new, coeff.clone());
        });
        builder.finish()
    }

    /// The polynomial whose variable i is the present variable `sources[i]`. No source repeats, and variables left out
    /// are set to one.
    pub(crate) fn select(&self, sources: &[usize]) -> Self {
        if sources.iter().copied().eq(0..self.vars()) {
            return self.clone();
        }
        if self.layout.is_listed() {
            return self.select_listed(sources);
        }
        self.map_monomials(sources.len(), |old, new| new.iter_mut().zip(sources).for_each(|(e, &v)| *e = old[v]))
    }

    /// The inverse of [`select`](Self::select), into `vars` variables.
    pub(crate) fn spread(self, targets: &[usize], vars: usize) -> Self {
        if targets.iter().copied().eq(0..vars) {
            return self;
        }
        if vars >= LISTED_FROM {
            return self.spread_listed(targets, vars);
        }
        self.map_monomials(vars, |old, new| old.iter().zip(targets).for_each(|(&e, &v)| new[v] = e))
    }

    /// Replaces each listed variable by its value. Over Z the caller has checked that the powers fit in memory.
    pub(crate) fn evaluate(&self, values: &[(usize, D::Elem)]) -> Self {
        if self.layout.is_listed() {
            return self.evaluate_listed(values);
        }
        let (d, degrees) = (&self.domain, self.degrees());
        let (mut coeffs, mut monomials) = (self.coeffs.clone(), self.monomials.clone());
        for (var, value) in values.iter().filter(|(var, _)| degrees[*var] > 0) {
            let (powers, (word, shift)) =
                (PowerTable::new(d, value, degrees[*var], self.len()), self.layout.position(*var));
            for (i, exponent) in self.exponents_of(*var).enumerate().filter(|&(_, exponent)| exponent > 0) {
                coeffs[i] = d.mul(&coeffs[i], &powers.get(exponent));
                monomials[i * self.layout.words() + word] -= exponent << shift;
            }
        }
        let mut builder = Builder::with_capacity(d, self.layout, self.len());
        monomials.chunks_exact(self.layout.words()).zip(coeffs).for_each(|(m, coeff)| builder.push_packed(m, coeff));
        builder.finish()
    }

    /// The coefficients, lowest first, of a polynomial in `var` alone; none for zero.
    pub(crate) fn to_dense(&self, var: usize, cx: &Context) -> Result<Vec<D::Elem>> {
        let len = self.exponents_of(var).next().map_or(0, |degree| degree + 1);
        cx.afford(8.0 * len as f64)?;
        let mut dense = vec![self.domain.zero(); len as usize];
        self.exponents_of(var).zip(&self.coeffs).for_each(|(exponent, c)| dense[exponent as usize] = c.clone());
        Ok(dense)
    }

    /// The inverse of [`to_dense`](Self::to_dense), for a polynomial like `self`.
    pub(crate) fn undense(&self, var: usize, dense: Vec<D::Elem>) -> Self {
        if self.vars() >= LISTED_FROM {
            return Sparse::zero(&self.domain, 1).undense(0, dense).spread_listed(&[var], self.vars());
        }
        let layout = Layout::new(self.vars(), dense.len() as u64);
        let (mut poly, (word, shift)) =
            (Sparse::with_capacity(&self.domain, layout, dense.len()), layout.position(var));
        let mut monomial = vec![0; layout.words()];
        for (exponent, coeff) in dense.into_iter().enumerate().rev().filter(|(_, c)| !self.domain.is_zero(c)) {
            monomial[word] = (exponent as u64) << shift;
            poly.push(&monomial, coeff);
        }
        poly
    }

    /// The variables that occur.
    pub(crate) fn occurring(&self) -> Vec<usize> {
        self.degrees().iter().enumerate().filter(|(_, degree)| **degree > 0).map(|(var, _)| var).collect()
    }
}
