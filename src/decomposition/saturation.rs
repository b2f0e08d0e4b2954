//! Saturation by a list of factors, of which mostly few change anything.

use super::shadow::Shadow;
use super::steps::{Steps, fresh_name, is_unit};
use crate::basis::{Basis, Ideal};
use crate::control::{AUTO, Result};
use crate::poly::{Order, Poly, Ring, with_base};
use crate::sort;
use crate::triangular::ranked::symbols;

/// The variable that a polynomial is a multiple of by a constant.
fn as_variable(poly: &Poly) -> Option<usize> {
    (poly.term_count() == 1 && poly.total_degree() == Some(1)).then(|| symbols(poly)[0])
}

impl Steps<'_> {
    /// After Bayer: in a homogeneous basis by degrevlex, the last variable divides an element if it divides its leading
    /// term. A basis by degree homogenises to generators of the homogenised ideal.
    fn saturated_by_variable(&self, basis: &Basis, var: usize) -> Result<Basis> {
        let ring = basis.ring();
        let vars = ring.vars();
        let mut names = ring.variables().to_vec();
        let last = std::mem::replace(&mut names[var], fresh_name(ring, "h"));
        names.push(last);
        let larger = Ring::assemble(ring.coefficients().clone(), names, ring.parameters().to_vec(), Order::DegRevLex)?;
        let width = ring.symbols().len();
        let homogenized = |poly: &Poly| {
            let degree = poly.total_degree().unwrap_or(0) as u64;
            with_base!(ring, d => larger.wrap(poly.value(d).num.map_monomials(width + 1, |old, new| {
                new[..vars].copy_from_slice(&old[..vars]);
                new[vars + 1..].copy_from_slice(&old[vars..]);
                new[vars] = old[var];
                new[var] = degree - old[..vars].iter().sum::<u64>();
            })))
        };
        let homogeneous = self.basis(&larger, &Vec::from_iter(basis.groebner().iter().map(homogenized)))?;
        let valuation = |poly: &Poly| with_base!(larger, d => poly.value(d).num.exponents_of(vars).min().unwrap_or(0));
        if homogeneous.groebner().iter().all(|poly| valuation(poly) == 0) {
            return Ok(basis.clone());
        }
        let divided = |poly: &Poly| {
            let common = valuation(poly);
            with_base!(ring, d => ring.wrap(poly.value(d).num.map_monomials(width, |old, new| {
                new[..vars].copy_from_slice(&old[..vars]);
                new[vars..].copy_from_slice(&old[vars + 1..]);
                new[var] = old[vars] - common;
            })))
        };
        self.basis(ring, &Vec::from_iter(homogeneous.groebner().iter().map(divided)))
    }

    fn saturated_by(&self, basis: &Basis, factor: &Poly) -> Result<Basis> {
        let ring = basis.ring();
        // A polynomial in other variables than the ideal's is no zero divisor, and neither is one of its coefficients.
        let occurring = sort::distinct(basis.groebner().iter().flat_map(symbols).collect());
        if is_unit(basis) || !symbols(factor).iter().any(|symbol| *symbol < ring.vars() && occurring.contains(symbol)) {
            return Ok(basis.clone());
        }
        if let Some(var) = as_variable(factor) {
            return self.saturated_by_variable(basis, var);
        }
        let principal = Ideal::new(ring, std::slice::from_ref(factor))?;
        Ok(self.noted(Ideal::new(ring, basis.groebner())?.saturation_by(&principal, AUTO, self.cx)?))
    }

    /// The saturation by the product of some polynomials, in a ring by degrevlex, and those that have changed it.
    pub(crate) fn saturate(&self, mut basis: Basis, factors: &[Poly]) -> Result<(Basis, Vec<usize>)> {
        let mut places = Vec::from_iter(0..factors.len());
        sort::by_key(&mut places, |&place| (factors[place].total_degree(), factors[place].term_count()));
        let mut needed = Vec::new();
        for place in places {
            let next = self.saturated_by(&basis, &factors[place])?;
            if next.groebner() != basis.groebner() {
                needed.push(place);
            }
            basis = next;
        }
        Ok((basis, needed))
    }

    /// The same from generators, with only the factors that matter in the shadow.
    pub(super) fn saturation(
        &self,
        ring: &Ring,
        generators: &[Poly],
        factors: &[Poly],
        shadow: &Shadow,
    ) -> Result<Basis> {
        let mut factors = factors.to_vec();
        if !shadow.is_exact() && !factors.is_empty() {
            let (_, needed) = self.saturate(shadow.basis(generators, self)?, &shadow.of_all(&factors, self.cx)?)?;
            factors = needed.into_iter().map(|place| factors[place].clone()).collect();
        }
        Ok(self.saturate(self.basis(ring, generators)?, &factors)?.0)
    }
}
