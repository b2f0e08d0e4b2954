//! Mayer brackets of scalar equations, after Kruglikov and Lychagin.
//!
//! For F of order k and G of order l, [F, G] = Σ ∂F/∂u_α·D^α G - Σ ∂G/∂u_β·D^β F, over |α| = k and |β| = l. The terms
//! of order k + l cancel. If the symbols form a complete intersection, the system is formally integrable just where all
//! brackets vanish on its prolongation to the order k + l - 1. One radical membership decides that for each pair.

use super::jets::Jet;
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::system::DifferentialSystem;
use crate::basis::Ideal;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Order, Poly};

/// The Mayer bracket of two equations, which count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MayerBracket {
    /// The left operand.
    pub first: usize,
    /// The right operand, which is later than the left.
    pub second: usize,
    /// Of the numerators of the equations.
    pub bracket: Poly,
    /// Whether it is zero wherever the inequations, the equations and their derivatives up to its own formal order
    /// hold.
    pub vanishes: bool,
}

impl DifferentialSystem {
    pub(super) fn order_of(&self, poly: &JetPoly) -> u64 {
        poly.jets().iter().map(|&jet| self.jets.order(jet)).max().unwrap_or(0)
    }

    /// The principal part of the linearisation of one polynomial, applied to another.
    fn principal_part(&self, poly: &JetPoly, operand: &JetPoly, cx: &Context) -> Result<JetPoly> {
        let jets = &self.jets;
        let order = self.order_of(poly);
        let image = |jet: Jet| match jet >= Jet::UNKNOWN && jets.order(jet) == order {
            true => operand.prolonged(&jets.orders(jet), jets, cx),
            false => Ok(JetPoly::zero()),
        };
        poly.derive(image, cx)
    }

    /// The equations with their derivatives, as far as those have an order below a bound.
    pub(super) fn prolongation(&self, bound: u64, cx: &Context) -> Result<Vec<JetPoly>> {
        let mut found = Vec::new();
        let memory = cx.charge(0.0)?;
        // Each comes with its formal order and its last variable, and is differentiated only by that and later ones.
        let mut stack: Vec<_> = self.equations.iter().map(|poly| (poly.clone(), self.order_of(poly), 0)).collect();
        while let Some((poly, order, last)) = stack.pop() {
            cx.check()?;
            if order < bound && !poly.is_zero() {
                for var in (last..self.jets.vars()).filter(|_| order + 1 < bound) {
                    stack.push((poly.total_derivative(var, &self.jets, cx)?, order + 1, var));
                }
                memory.grow(poly.bytes())?;
                found.push(poly);
            }
        }
        Ok(found)
    }

    fn mayer_bracket(&self, first: usize, second: usize, cx: &Context) -> Result<MayerBracket> {
        let [f, g] = [&self.equations[first], &self.equations[second]];
        let bracket = self.principal_part(f, g, cx)?.sub(&self.principal_part(g, f, cx)?);
        let mut polys = self.prolongation(self.order_of(f) + self.order_of(g), cx)?;
        polys.push(self.inequations.iter().try_fold(bracket.clone(), |product, factor| product.mul(factor, cx))?);
        let naming = Naming::over_field(&polys, Order::DegRevLex, &self.jets)?;
        let mut generators = naming.polys(&polys);
        let product = generators.pop().expect("it was pushed last");
        let ideal = Ideal::new(&naming.ring, &generators)?;
        // A power of the product lies in the ideal just if nothing is left where it is not zero.
        let rest = ideal.saturation_by(&Ideal::new(&naming.ring, &[product])?, AUTO, &cx.certifying())?;
        let vanishes = rest.groebner().iter().any(Poly::is_constant);
        Ok(MayerBracket { first, second, bracket: Naming::of([&bracket], &self.jets)?.poly(&bracket), vanishes })
    }

    /// The brackets of all pairs of equations in one unknown. That their symbols form a complete intersection, as the
    /// criterion of integrability asks, is not checked.
    pub fn mayer_brackets(&self, cx: &Context) -> Result<Vec<MayerBracket>> {
        self.check_rational("a Mayer bracket")?;
        let jets = &self.jets;
        if jets.declared().count() > 1 || jets.arguments(jets.unknowns[0]).len() < jets.vars() {
            fail!(Unsupported, "Mayer brackets need a single function, of all the variables");
        }
        let count = self.equations.len();
        let pairs = (0..count).flat_map(|first| (first + 1..count).map(move |second| (first, second)));
        let memory = cx.charge(0.0)?;
        let bracket = |(first, second)| {
            let found = self.mayer_bracket(first, second, cx)?;
            memory.grow(size_of::<MayerBracket>() + found.bracket.bytes()).map(|()| found)
        };
        pairs.map(bracket).collect()
    }
}
