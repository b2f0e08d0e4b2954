//! Finite algebras over rational functions in a small characteristic p.
//!
//! There a field may have no primitive element, as for x^p = a and y^p = b, and irreducible minimal polynomials do not
//! rule out nilpotents, as for x^p = y^p = a. But for a power q of p that is at least the dimension, the q-th powers span
//! a separable algebra with the same maximal ideals. And a radical is found by taking preimages under Frobenius's map.

use super::finite::{MAX_ELEMENTS, random_combination};
use super::steps::{Steps, flattened};
use crate::arith::Int;
use crate::basis::Basis;
use crate::control::{AUTO, Result, Rng, fail};
use crate::matrix::Matrix;
use crate::poly::{Order, Poly, Ring};

impl Steps<'_> {
    fn dimension_of_algebra(&self, basis: &Basis) -> Result<u64> {
        Ok(u64::try_from(basis.hilbert(self.cx)?.degree).unwrap_or(u64::MAX))
    }

    fn small_characteristic(&self, basis: &Basis) -> Result<Option<u64>> {
        let prime = basis.ring().coefficients().characteristic().and_then(|prime| u64::try_from(prime).ok());
        let dimension = self.dimension_of_algebra(basis)?;
        Ok(prime.filter(|&prime| prime <= dimension))
    }

    /// An inseparable extension has a degree that p divides, and finite fields have none.
    pub(super) fn may_be_inseparable(&self, basis: &Basis) -> Result<bool> {
        Ok(!basis.ring().parameters().is_empty() && self.small_characteristic(basis)?.is_some())
    }

    /// A basis of the largest separable subalgebra of a finite quotient.
    pub(super) fn separable_part(&self, basis: &Basis) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let ring = basis.ring();
        let monomials = basis.monomials(cx)?;
        let Some(prime) = self.small_characteristic(basis)? else { return Ok(monomials) };
        let mut span = monomials.clone();
        // Each step takes p-th powers, and the dimension falls until the span is separable.
        loop {
            let powers = span.iter().map(|element| element.pow(prime, cx)).collect::<Result<Vec<_>>>()?;
            let powers = basis.normal_forms(&self.numerators(&powers, ring)?, cx)?;
            let entries = powers.iter().map(|power| coordinates(power, &monomials)).collect::<Vec<_>>().concat();
            let (rows, _) = Matrix::new(ring, powers.len(), monomials.len(), entries)?.rank_profile_by(AUTO, cx)?;
            if rows.len() == span.len() {
                return Ok(span);
            }
            span = rows.into_iter().map(|row| powers[row].clone()).collect();
        }
    }

    pub(super) fn inseparable_maximal_ideals(&self, basis: Basis) -> Result<Vec<Basis>> {
        let ring = basis.ring();
        let separable = self.separable_part(&basis)?;
        let mut rng = Rng::new(0);
        for spread in 1..=MAX_ELEMENTS {
            let element = random_combination(ring, &separable, spread, &mut rng, self)?;
            let spectrum = self.spectrum(&basis, &element)?;
            if spectrum.len() > 1 {
                let mut found = Vec::new();
                for (factor, _) in spectrum {
                    found.extend(self.maximal_ideals(self.sum(&basis, &[self.value_at(&basis, &factor, &element)?])?)?);
                }
                return Ok(found);
            }
            // If the element generates the separable part, that is a field, and the algebra is local.
            let (factor, power) = &spectrum[0];
            if factor.len() - 1 == separable.len() {
                return Ok(vec![if *power == 1 { basis } else { self.radical_by_frobenius(&basis)? }]);
            }
        }
        fail!(Internal, "no element of a finite algebra has split it or generated its separable part")
    }

    /// After Matsumoto. The parameters become variables, so that the coefficients are those of a finite field.
    fn radical_by_frobenius(&self, basis: &Basis) -> Result<Basis> {
        let cx = self.cx;
        let prime = self.small_characteristic(basis)?.expect("the characteristic is small");
        let flat = flattened(basis.ring(), Order::DegRevLex)?;
        let mut doubled = flat.clone();
        for _ in 0..flat.vars() {
            doubled = doubled.adjoin_variables(&[doubled.fresh_name("y")])?;
        }
        let count = flat.vars();
        let powers = doubled.variables()[count..].to_vec();
        let powers = Ring::assemble(flat.coefficients().clone(), powers, Vec::new(), Order::DegRevLex)?;
        let relation = |var: usize| doubled.symbol(var).pow(prime, cx)?.sub(&doubled.symbol(count + var), cx);
        let relations = (0..count).map(relation).collect::<Result<Vec<_>>>()?;

        let mut current = basis.clone();
        loop {
            // g(x^p) is the p-th power of the polynomial whose coefficients are the p-th roots of those of g.
            let generators = [self.numerators(current.groebner(), &doubled)?, relations.clone()].concat();
            let preimage = self.elimination(&doubled, &generators, &powers)?;
            let roots = preimage.groebner().iter().map(|poly| self.with_roots_of_coefficients(poly, &flat, prime));
            let next = self.basis(basis.ring(), &roots.collect::<Result<Vec<_>>>()?)?;
            // The preimage commutes with inverting the parameters, so it is enough that nothing changes over their field.
            if next.groebner() == current.groebner() {
                return Ok(current);
            }
            current = next;
        }
    }

    /// The same terms in a ring with as many variables. In GF(p^k), k - 1 further p-th powers undo one.
    fn with_roots_of_coefficients(&self, poly: &Poly, ring: &Ring, prime: u64) -> Result<Poly> {
        let mut terms = Vec::new();
        for (exponents, coefficient) in poly.clone().relabeled(ring).terms_in_variables() {
            let root = (1..ring.coefficients().degree()).try_fold(coefficient, |value, _| value.pow(prime, self.cx))?;
            terms.push(root.mul_by(&ring.monomial(&exponents), AUTO, self.cx)?);
        }
        ring.sum(&terms, self.cx)
    }
}

/// The coefficients of some monomials in the numerator of a polynomial.
fn coordinates(poly: &Poly, monomials: &[Poly]) -> Vec<Poly> {
    let ring = poly.ring();
    let groups = Vec::from_iter(poly.terms_in_variables().into_iter().map(|(head, c)| (ring.monomial(&head), c)));
    let coefficient = |monomial: &Poly| groups.iter().find(|(own, _)| own == monomial).map(|(_, c)| c.clone());
    monomials.iter().map(|monomial| coefficient(monomial).unwrap_or_else(|| ring.integer(&Int::ZERO))).collect()
}
