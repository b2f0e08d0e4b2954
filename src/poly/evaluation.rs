//! The value of a sparse polynomial at a point of numbers.
//!
//! The terms are halved by the exponent of the first variable in which they differ. That takes one product for each
//! term, as Horner's rule does, but over Z the products are balanced, so the cost is quasi-linear in the value.

use super::Sparse;
use crate::coeff::Domain;
use crate::control::{Context, Pace, Result};
use std::ops::Range;

/// The recursion goes one level down for each variable.
pub(crate) const MAX_VARS: usize = 32;
/// The work of one term besides its long products, in the units of [`Pace`].
const TERM_WORK: usize = 16;

struct Evaluation<'a, D: Domain> {
    poly: &'a Sparse<D>,
    point: &'a [D::Elem],
    pace: Pace<'a>,
}

impl<D: Domain> Evaluation<'_, D> {
    fn raised(&self, value: D::Elem, var: usize, exponent: u64) -> D::Elem {
        let d = &self.poly.domain;
        match exponent {
            0 => value,
            1 => d.mul(&value, &self.point[var]),
            _ => d.mul(&value, &d.pow(&self.point[var], exponent)),
        }
    }

    /// The value of some terms that agree in the variables before `var`, without those and `var`^`below`.
    fn value(&mut self, terms: Range<usize>, var: usize, below: u64) -> Result<D::Elem> {
        let poly = self.poly;
        if var == self.point.len() {
            return Ok(poly.coeffs[terms.start].clone());
        }
        let locator = poly.layout.locate(var);
        let exponent = |term: usize| locator.exponent(poly.monomial(term));
        let lowest = exponent(terms.end - 1);
        let value = if exponent(terms.start) == lowest {
            self.value(terms, var + 1, 0)?
        } else {
            // The upper half ends at the first term whose exponent is at most the middle one, but is not empty.
            let limit = exponent(terms.start.midpoint(terms.end)).min(exponent(terms.start) - 1);
            let mut middle = terms.clone();
            while middle.len() > 1 {
                let probe = middle.start.midpoint(middle.end);
                *if exponent(probe) > limit { &mut middle.start } else { &mut middle.end } = probe;
            }
            let upper = self.value(terms.start..middle.end, var, lowest)?;
            let lower = self.value(middle.end..terms.end, var, lowest)?;
            self.pace.step(TERM_WORK + poly.domain.heap_bytes(&upper))?;
            poly.domain.add(&upper, &lower)
        };
        Ok(self.raised(value, var, lowest - below))
    }
}

impl<D: Domain> Sparse<D> {
    /// A bound on the bits of the value at a point of at most [`MAX_VARS`] coordinates.
    pub(crate) fn value_bits(&self, point: &[D::Elem]) -> f64 {
        let d = &self.domain;
        if !d.grows() {
            return 0.0;
        }
        // A field of the union of all monomials is less than twice the degree.
        let words = self.layout.words();
        let union = &mut [0; MAX_VARS][..words];
        self.monomials.chunks_exact(words).for_each(|next| union.iter_mut().zip(next).for_each(|(all, x)| *all |= x));
        let mut bits = self.max_bits() as f64 + 64.0;
        let growth = |var: usize| Some(d.bits(&point[var])).filter(|&bits| bits > 1).unwrap_or(0) as f64;
        self.layout.for_each_factor(union, |var, exponent| bits += exponent as f64 * growth(var));
        bits
    }

    /// The value at a point of at most [`MAX_VARS`] coordinates. The caller has checked that it fits in memory.
    pub(crate) fn value_at(&self, point: &[D::Elem], cx: &Context) -> Result<D::Elem> {
        if self.is_zero() {
            return Ok(self.domain.zero());
        }
        Evaluation { poly: self, point, pace: cx.pace() }.value(0..self.len(), 0, 0)
    }
}
