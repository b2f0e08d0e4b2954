//! Polynomial first integrals of an ordinary system, by undetermined coefficients, as Irtegov and Titorenko find those
//! of a rigid body. The derivative of an ansatz is reduced once, and one nullspace gives all integrals up to a degree.

use super::ansatz::{combination, monomials, solve};
use super::jets::Jet;
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::system::DifferentialSystem;
use crate::control::{Context, Result, fail};
use crate::poly::Poly;

impl DifferentialSystem {
    /// A basis, without the constants, of the polynomials up to a degree that are constant along each solution of the
    /// most general component. They are polynomials in the derivatives below the leaders, free of the independent
    /// variable.
    pub fn first_integrals(&self, degree: u64, cx: &Context) -> Result<Vec<Poly>> {
        self.check_ordinary("a search for first integrals")?;
        let jets = &self.jets;
        let chain = self.general_case(cx)?.chain;
        let mut state = Vec::new();
        for &unknown in &jets.unknowns {
            let Some(element) = chain.elements.iter().find(|element| element.leader.symbol() == unknown.symbol())
            else {
                fail!(BadArgument, "no equation determines {}", jets.name(unknown));
            };
            for order in 0..jets.order(element.leader) + u64::from(element.degree > 1) {
                state.push(jets.raised(unknown, 0, order)?);
            }
        }
        let mut candidates = monomials(&state, degree, cx)?;
        // Only reduced monomials are independent on the solutions.
        let is_reduced = |monomial: &JetPoly| chain.elements.iter().all(|e| monomial.degree_in(e.leader) < e.degree);
        candidates.retain(|monomial| monomial.leader().is_some() && is_reduced(monomial));
        let rate = combination(candidates.iter().enumerate(), cx)?.total_derivative(0, jets, cx)?;
        let mut integrals = Vec::new();
        for solution in solve(&[chain.remainder(&rate, jets, cx)?], candidates.len(), jets, cx)? {
            let terms = solution.iter().map(|(number, value)| value.mul(&candidates[*number], cx));
            integrals.push(JetPoly::sum(&terms.collect::<Result<Vec<_>>>()?, cx)?.primitive(Jet::DECLARED, cx)?);
        }
        Ok(Naming::of(&integrals, jets)?.polys(&integrals))
    }
}
