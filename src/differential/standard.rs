//! Differential standard bases up to an order, after Ollivier, and Zobnin and Trushin.
//!
//! Such a basis reduces without initials or separants, so it describes a differential ideal that need not be radical.
//! It is often infinite. We take the Gröbner basis of the prolongation to an order, and leave out each element whose
//! leading monomial is a multiple of that of a derivative of an earlier one.

use super::jets::Jet;
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::system::DifferentialSystem;
use crate::basis::Basis;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Order, Poly};

impl DifferentialSystem {
    fn leading_monomial(&self, poly: &JetPoly, order: &Order) -> Result<Vec<(Jet, u64)>> {
        let naming = Naming::over_field(std::slice::from_ref(poly), order.clone(), &self.jets)?;
        let factors = naming.jets.iter().copied().zip(naming.poly(poly).leading_exponents());
        Ok(factors.take(naming.ring.vars()).filter(|&(_, exponent)| exponent > 0).collect())
    }

    /// Members of the differential ideal of ordinary equations which, with their derivatives, reduce to zero every
    /// consequence of the equations and of their derivatives up to the order `bound`. Monomials are compared by `lex`,
    /// `deglex` or `degrevlex`, with higher derivatives as the greater variables.
    pub fn standard_basis(&self, order: &Order, bound: u64, cx: &Context) -> Result<Vec<Poly>> {
        self.check_ordinary("a differential standard basis")?;
        self.check_rational("a differential standard basis")?;
        let jets = &self.jets;
        if !matches!(order, Order::Lex | Order::DegLex | Order::DegRevLex) {
            fail!(Unsupported, "differential monomials are compared by lex, deglex or degrevlex");
        }
        if self.inequations.iter().any(|poly| !poly.is_below(Jet::DECLARED)) {
            fail!(BadArgument, "an ideal has no inequations, and no function in a denominator");
        }
        if let Some(constant) = jets.declared().find(|&function| jets.arguments(function).is_empty()) {
            fail!(Unsupported, "declare {0} without brackets, and add the equation {0}' = 0", jets.name(constant));
        }
        jets.raised(jets.unknowns[0], 0, bound)?;
        let bound = self.equations.iter().map(|equation| self.order_of(equation)).fold(bound, u64::max);
        let prolongation = self.prolongation(bound + 1, cx)?;
        let naming = Naming::over_field(&prolongation, order.clone(), jets)?;
        let groebner = Basis::new_by(&naming.ring, &naming.polys(&prolongation), AUTO, &cx.certifying())?;
        let weight = |monomial: &[(Jet, u64)]| {
            monomial.iter().map(|&(jet, exponent)| u128::from(exponent) * u128::from(jets.order(jet))).sum::<u128>()
        };
        let candidates: Vec<JetPoly> =
            groebner.groebner().iter().map(|poly| JetPoly::from_poly(poly, &naming.jets)).collect();
        let leads = candidates.iter().map(|poly| self.leading_monomial(poly, order)).collect::<Result<Vec<_>>>()?;
        // Each derivative adds 1 to the weight of a term, so beyond this many none can divide.
        let reach = leads.iter().map(|lead| weight(lead)).max().unwrap_or(0);
        let mut divisors: Vec<Vec<(Jet, u64)>> = Vec::new();
        let mut basis = Vec::new();
        for (poly, lead) in candidates.into_iter().zip(leads) {
            cx.check()?;
            let has =
                |&(jet, needed): &(Jet, u64)| lead.iter().any(|&(other, exponent)| other == jet && exponent >= needed);
            if divisors.iter().any(|divisor| divisor.iter().all(has)) {
                continue;
            }
            let mut derivative = poly.clone();
            for _ in 0..reach {
                derivative = derivative.total_derivative(0, jets, cx)?;
                if derivative.is_below(Jet::DECLARED) {
                    break;
                }
                divisors.push(self.leading_monomial(&derivative, order)?);
            }
            basis.push(poly.normalized());
        }
        Ok(Naming::over_field(&basis, order.clone(), jets)?.polys(&basis))
    }
}
