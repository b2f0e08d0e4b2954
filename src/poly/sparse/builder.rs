//! Collects terms in any order, with repeats and zeros, into a polynomial.

use super::{Factor, Layout, Sparse};
use crate::coeff::Domain;

/// Exponents must not exceed [`MAX_EXPONENT`](super::MAX_EXPONENT); the layout widens to hold them.
pub(crate) struct Builder<D: Domain>(Sparse<D>);

impl<D: Domain> Builder<D> {
    pub(crate) fn new(domain: &D, vars: usize) -> Self {
        Builder(Sparse::zero(domain, vars))
    }

    pub(crate) fn with_capacity(domain: &D, layout: Layout, terms: usize) -> Self {
        Builder(Sparse::with_capacity(domain, layout, terms))
    }

    pub(crate) fn layout(&self) -> Layout {
        self.0.layout
    }

    /// The coefficients so far, as they were pushed.
    pub(crate) fn coeffs_mut(&mut self) -> &mut [D::Elem] {
        &mut self.0.coeffs
    }

    #[inline]
    pub(crate) fn push(&mut self, exponents: &[u64], coeff: D::Elem) {
        let factors = if self.layout().is_listed() { exponents.iter().filter(|&&e| e > 0).count() } else { 0 };
        self.widen(factors, exponents.iter().fold(0, |bits, exponent| bits | exponent));
        self.0.layout.pack(exponents, &mut self.0.monomials);
        self.0.coeffs.push(coeff);
    }

    /// A term given by its (variable, exponent) pairs, in which no variable repeats.
    #[inline]
    pub(crate) fn push_factors(&mut self, factors: &[Factor], coeff: D::Elem) {
        self.widen(factors.len(), factors.iter().fold(0, |bits, (_, exponent)| bits | exponent));
        self.0.layout.pack_factors(factors, &mut self.0.monomials);
        self.0.coeffs.push(coeff);
    }

    #[inline]
    fn widen(&mut self, factors: usize, max: u64) {
        if max > self.layout().max() || self.layout().is_listed() {
            self.0.set_layout(self.layout().holding(factors, max));
        }
    }

    /// A term packed in the layout that the builder started with, which it must still have.
    #[inline]
    pub(crate) fn push_packed(&mut self, monomial: &[u64], coeff: D::Elem) {
        self.0.push(monomial, coeff);
    }

    pub(crate) fn finish(self) -> Sparse<D> {
        let mut raw = self.0;
        let sorted = raw.monomials.chunks_exact(raw.layout.words()).is_sorted_by(|a, b| a > b);
        if sorted && !raw.coeffs.contains(&raw.domain.zero()) {
            return raw;
        }
        let order = descending(&raw.monomials, raw.layout.words());
        let mut coeffs = std::mem::take(&mut raw.coeffs);
        let mut poly = Sparse::with_capacity(&raw.domain, raw.layout, coeffs.len());
        for run in
            order.chunk_by(|a, b| a.0 == b.0 && (raw.layout.words() == 1 || raw.monomial(a.1) == raw.monomial(b.1)))
        {
            let first = std::mem::take(&mut coeffs[run[0].1]);
            let sum = run[1..].iter().fold(first, |sum, &(_, i)| raw.domain.add(&sum, &coeffs[i]));
            if !raw.domain.is_zero(&sum) {
                poly.push(raw.monomial(run[0].1), sum);
            }
        }
        poly
    }
}

/// The first word and the place of each monomial, from the greatest down. That word nearly always decides.
fn descending(monomials: &[u64], words: usize) -> Vec<(u64, usize)> {
    let monomial = |place: usize| &monomials[place * words..][..words];
    let mut order: Vec<(u64, usize)> = monomials.chunks_exact(words).map(|monomial| monomial[0]).zip(0..).collect();
    match words {
        1 => order.sort_unstable_by_key(|&(word, _)| !word),
        _ => order.sort_unstable_by(|a, b| b.0.cmp(&a.0).then_with(|| monomial(b.1).cmp(monomial(a.1)))),
    }
    order
}
