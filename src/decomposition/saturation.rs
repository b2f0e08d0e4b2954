//! Saturation by a list of factors, of which mostly few change anything.

use super::shadow::Shadow;
use super::steps::{Steps, is_unit};
use crate::basis::Basis;
use crate::control::{Result, fail};
use crate::poly::{Order, Poly, Ring, with_base};
use crate::sort;
use crate::triangular::ranked::symbols;

const MAX_DEGREE: u128 = 1 << 31;

/// The variable that a polynomial is a multiple of by a constant.
fn as_variable(poly: &Poly) -> Option<usize> {
    (poly.term_count() == 1 && poly.total_degree() == Some(1)).then(|| symbols(poly)[0])
}

/// The degree of a polynomial, if it can be the weight of a variable.
fn degree_of(poly: &Poly) -> Result<u64> {
    match poly.total_degree().unwrap_or(0) {
        degree @ ..MAX_DEGREE => Ok(degree as u64),
        degree => fail!(Limit, "a saturation meets the degree {degree}; the limit is 2^31"),
    }
}

impl Steps<'_> {
    /// After Bayer: in a homogeneous basis by degrevlex, the last variable divides an element if it divides its leading
    /// term. So the factor becomes that variable: itself if it is one, and otherwise a new one of its degree that equals it.
    fn divided_members(&self, basis: &Basis, factor: &Poly) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let ring = basis.ring();
        let own = as_variable(factor);
        let others = Vec::from_iter((0..ring.vars()).filter(|&var| Some(var) != own));
        let homogenizer = others.len();
        let last = homogenizer + 1;
        let mut names = Vec::from_iter(others.iter().map(|&var| ring.variables()[var].clone()));
        names.extend([ring.fresh_name("h"), ring.fresh_name("u")]);
        let mut weights = vec![1; last];
        weights.push(degree_of(factor)?);
        let order = if own.is_some() { Order::DegRevLex } else { Order::Weighted(weights) };
        let larger = Ring::assemble(ring.coefficients().clone(), names, ring.parameters().to_vec(), order)?;
        let width = larger.symbols().len();
        let homogenized = |poly: &Poly| {
            let degree = degree_of(poly)?;
            Ok(with_base!(ring, d => larger.wrap(poly.value(d).num.map_monomials(width, |old, new| {
                others.iter().enumerate().for_each(|(place, &var)| new[place] = old[var]);
                new[homogenizer] = degree - old[..ring.vars()].iter().sum::<u64>();
                new[last] = own.map_or(0, |var| old[var]);
                new[last + 1..].copy_from_slice(&old[ring.vars()..]);
            }))))
        };
        // A basis by degree homogenises to generators of the homogenised ideal.
        let mut generators = cx.map(0.0, basis.groebner(), homogenized)?;
        if own.is_none() {
            generators.push(homogenized(factor)?.sub(&larger.symbol(last), cx)?);
        }
        let mut images = Vec::from_iter(others.iter().map(|&var| ring.symbol(var)));
        images.extend([ring.constant(1), own.map_or_else(|| factor.numerator(), |var| ring.symbol(var))]);
        images.extend((ring.vars()..ring.symbols().len()).map(|parameter| ring.symbol(parameter)));
        let mut members = Vec::new();
        for poly in self.basis(&larger, &generators)?.groebner() {
            let mut common = vec![0; width];
            common[last] = with_base!(larger, d => poly.value(d).num.exponents_of(last).min().unwrap_or(0));
            if common[last] > 0 {
                let divided = with_base!(larger, d => larger.wrap(poly.value(d).num.clone().shift_down(&common)));
                members.push(divided.map(ring, &images, cx)?);
            }
        }
        Ok(members)
    }

    fn saturated_by(&self, basis: &Basis, factor: &Poly) -> Result<Basis> {
        let ring = basis.ring();
        // A polynomial in other variables than the ideal's is no zero divisor, and neither is one of its coefficients.
        let occurring = sort::distinct(basis.groebner().iter().flat_map(symbols).collect());
        if is_unit(basis) || !symbols(factor).iter().any(|symbol| *symbol < ring.vars() && occurring.contains(symbol)) {
            return Ok(basis.clone());
        }
        let members = self.divided_members(basis, factor)?;
        if members.is_empty() { Ok(basis.clone()) } else { self.sum(basis, &members) }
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
