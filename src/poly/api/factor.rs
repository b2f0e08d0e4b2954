//! Factorisation and square-free decomposition.

use super::Poly;
use crate::control::{Context, Result, fail};
use crate::poly::factor::Powers;
use crate::poly::{Base, Sparse, with_base};
use crate::sort;
use std::cmp::Reverse;

/// A polynomial as a constant times powers of factors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// Free of the variables.
    pub constant: Poly,
    /// Each is primitive as for [`Poly::content`], with its multiplicity. Their order depends on them alone: by total
    /// degree, then by multiplicity, length and terms.
    pub factors: Vec<(Poly, u64)>,
}

impl Poly {
    /// The irreducible factors.
    pub fn factor(&self, cx: &Context) -> Result<Factorization> {
        with_base!(self.ring, d => self.decompose(d, Sparse::factors, cx))
    }

    /// For each multiplicity that occurs, the product of the irreducible factors that have it.
    pub fn square_free(&self, cx: &Context) -> Result<Factorization> {
        with_base!(self.ring, d => self.decompose(d, Sparse::square_free, cx))
    }

    fn decompose<D: Base>(
        &self,
        d: &D,
        split: fn(&Sparse<D>, &Context) -> Result<Powers<D>>,
        cx: &Context,
    ) -> Result<Factorization> {
        self.ring.check_domain()?;
        if self.is_zero() {
            fail!(Undefined, "zero has no factorisation");
        }
        let ring = &self.ring;
        let (constant, primitive) = self.content(cx)?;
        // A monic polynomial over a number field has longer coefficients than the given one.
        let whole = if d.is_field() && ring.parameters().is_empty() { self } else { &primitive };
        let normal = |(factor, multiplicity): (Sparse<D>, u64)| {
            let unit = d.unit(&factor.coeffs[ring.rows().leading_term(&factor)]);
            (ring.wrap(factor.unscale(&unit)), multiplicity)
        };
        let mut factors: Vec<(Poly, u64)> = split(&whole.value(d).num, cx)?.into_iter().map(normal).collect();
        sort::by_cached_key(&mut factors, |(factor, multiplicity)| {
            let mut terms = Vec::new();
            factor.for_each_term(|exponents, coeff| {
                // The powers that occur compare as all the exponents would.
                let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
                let powers: Vec<_> = powers.map(|(var, &exponent)| (Reverse(var), exponent)).collect();
                terms.push((Reverse(powers), coeff));
            });
            (factor.total_degree(), *multiplicity, terms.len(), terms)
        });
        Ok(Factorization { constant, factors })
    }
}
