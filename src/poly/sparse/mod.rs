//! Sparse polynomials over a domain: the type that the kernels compute with.
//!
//! Terms are always in descending lexicographic order. Products, quotients, gcds and resultants do not depend on a
//! monomial order, so they are written for this one alone; a ring's own order matters only at the surface.

mod builder;
mod layout;
mod linear;
mod listed;
mod structure;

pub(crate) use builder::Builder;
pub(crate) use layout::{Factor, LISTED_BITS, LISTED_FROM, LISTED_MAX, Layout, MAX_EXPONENT};
pub(crate) use linear::{add_exponents, exponent_too_large, mul_exponents};
pub(crate) use structure::PowerTable;

use crate::coeff::Domain;
use layout::Locator;
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// No coefficient is zero, and no monomial occurs twice.
#[derive(Clone, Debug)]
pub(crate) struct Sparse<D: Domain> {
    pub domain: D,
    pub layout: Layout,
    pub monomials: Vec<u64>,
    pub coeffs: Vec<D::Elem>,
}

impl<D: Domain> Sparse<D> {
    pub(crate) fn zero(domain: &D, vars: usize) -> Self {
        Self::with_capacity(domain, Layout::fitted(vars, 0, 0), 0)
    }

    pub(crate) fn with_capacity(domain: &D, layout: Layout, terms: usize) -> Self {
        let (monomials, coeffs) = (Vec::with_capacity(terms * layout.words()), Vec::with_capacity(terms));
        Sparse { domain: domain.clone(), layout, monomials, coeffs }
    }

    pub(crate) fn constant(domain: &D, vars: usize, value: D::Elem) -> Self {
        let mut poly = Self::zero(domain, vars);
        if !domain.is_zero(&value) {
            (poly.monomials, poly.coeffs) = (vec![0; poly.layout.words()], vec![value]);
        }
        poly
    }

    pub(crate) fn term(domain: &D, exponents: &[u64], coeff: D::Elem) -> Self {
        let mut builder = Builder::new(domain, exponents.len());
        builder.push(exponents, coeff);
        builder.finish()
    }

    /// A power of one variable.
    pub(crate) fn power_of(domain: &D, vars: usize, var: usize, exponent: u64) -> Self {
        let mut builder = Builder::new(domain, vars);
        builder.push_factors(&[(var, exponent)], domain.one());
        builder.finish()
    }

    pub(crate) fn zero_like(&self) -> Self {
        Self::zero(&self.domain, self.vars())
    }

    pub(crate) fn constant_like(&self, value: D::Elem) -> Self {
        Self::constant(&self.domain, self.vars(), value)
    }

    pub(crate) fn one_like(&self) -> Self {
        self.constant_like(self.domain.one())
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.coeffs.len()
    }

    #[inline]
    pub(crate) fn vars(&self) -> usize {
        self.layout.vars()
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// Zero is constant too.
    pub(crate) fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&word| word == 0)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.is_constant() && self.coeffs.first().is_some_and(|c| self.domain.is_one(c))
    }

    /// The coefficient of the lexicographically first term; zero for zero.
    pub(crate) fn leading(&self) -> D::Elem {
        self.coeffs.first().cloned().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.layout.words()..][..self.layout.words()]
    }

    /// Appends a non-zero term below the present ones, packed in this layout.
    #[inline]
    pub(crate) fn push(&mut self, monomial: &[u64], coeff: D::Elem) {
        match monomial {
            &[word] => self.monomials.push(word),
            words => self.monomials.extend_from_slice(words),
        }
        self.coeffs.push(coeff);
    }

    /// Appends a term of this layout, divided by a power of a variable. The quotient is below the present terms.
    #[inline(always)]
    fn push_lowered(&mut self, monomial: &[u64], coeff: D::Elem, locator: Locator, exponent: u64) {
        let start = self.monomials.len();
        self.push(monomial, coeff);
        locator.lower(&mut self.monomials[start..], exponent);
    }

    pub(crate) fn exponents(&self, term: usize) -> Vec<u64> {
        let mut exponents = vec![0; self.vars()];
        self.layout.unpack(self.monomial(term), &mut exponents);
        exponents
    }

    /// The exponent of one variable in every term.
    pub(crate) fn exponents_of(&self, var: usize) -> impl ExactSizeIterator<Item = u64> + Clone + '_ {
        let locator = self.layout.locate(var);
        self.monomials.chunks_exact(self.layout.words()).map(move |monomial| locator.exponent(monomial))
    }

    /// Calls `visit(exponents, coefficient)` for every term in order.
    #[inline]
    pub(crate) fn for_each_term<'a>(&'a self, mut visit: impl FnMut(&[u64], &'a D::Elem)) {
        let mut exponents = vec![0; self.vars()];
        for (monomial, coeff) in self.monomials.chunks_exact(self.layout.words()).zip(&self.coeffs) {
            self.layout.unpack(monomial, &mut exponents);
            visit(&exponents, coeff);
        }
    }

    /// The exponents and the coefficient of every term, in order.
    pub(crate) fn term_list(&self) -> Vec<(Vec<u64>, D::Elem)> {
        self.coeffs.iter().enumerate().map(|(i, coeff)| (self.exponents(i), coeff.clone())).collect()
    }

    /// The least and the greatest exponent of each variable; zeros for zero.
    pub(crate) fn extremes(&self) -> [Vec<u64>; 2] {
        match self.monomials[..] {
            [greatest, .., least] if self.vars() == 1 => [vec![least], vec![greatest]],
            _ => self.layout.extremes(&self.monomials),
        }
    }

    pub(crate) fn degrees(&self) -> Vec<u64> {
        let [_, degrees] = self.extremes();
        degrees
    }

    /// Zero for zero.
    pub(crate) fn degree(&self, var: usize) -> u64 {
        self.exponents_of(var).take(if var == 0 { 1 } else { usize::MAX }).max().unwrap_or(0)
    }

    pub(crate) fn max_bits(&self) -> usize {
        self.coeffs.iter().map(|c| self.domain.bits(c)).max().unwrap_or(0)
    }

    pub(crate) fn bytes(&self) -> usize {
        8 * (self.monomials.len() + self.len()) + self.coeffs.iter().map(|c| self.domain.heap_bytes(c)).sum::<usize>()
    }

    /// The memory that it would take in another layout.
    pub(crate) fn bytes_in(&self, layout: Layout) -> usize {
        self.bytes() + 8 * self.len() * layout.words() - 8 * self.monomials.len()
    }

    /// The monomials in another layout that holds them.
    pub(crate) fn monomials_in(&self, layout: Layout) -> Cow<'_, [u64]> {
        if layout.packs_as(self.layout) {
            return Cow::Borrowed(&self.monomials);
        }
        Cow::Owned(self.layout.repack(&self.monomials, layout))
    }

    /// Moves to another layout that holds the monomials.
    #[inline]
    pub(crate) fn set_layout(&mut self, layout: Layout) {
        if !layout.packs_as(self.layout) {
            self.monomials = self.layout.repack(&self.monomials, layout);
        }
        self.layout = layout;
    }

    /// A layout that holds the monomials of both. A full operand is measured, lest it make a long listed one full.
    #[inline]
    pub(crate) fn common_layout(&self, other: &Self) -> Layout {
        match (self.layout.is_listed(), other.layout.is_listed()) {
            (true, false) => self.layout.wider(other.layout.refitted(&other.monomials)),
            (false, true) => other.layout.wider(self.layout.refitted(&self.monomials)),
            _ => self.layout.wider(other.layout),
        }
    }
}

impl<D: Domain> PartialEq for Sparse<D> {
    fn eq(&self, other: &Self) -> bool {
        self.coeffs == other.coeffs && {
            let layout = self.common_layout(other);
            self.monomials_in(layout) == other.monomials_in(layout)
        }
    }
}

impl<D: Domain> Eq for Sparse<D> {}

impl<D: Domain> Hash for Sparse<D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.vars() < LISTED_FROM {
            return self.for_each_term(|exponents, coeff| (exponents, coeff).hash(state));
        }
        self.layout.for_each_factor_of_all(&self.monomials, &mut |var, exponent| (var, exponent).hash(state));
        self.coeffs.hash(state);
    }
}
