//! Differential polynomials as ordinary ones, in a ring whose variables are named after the derivatives.

use super::jets::{Jet, Jets};
use super::polynomial::{JetPoly, occurring};
use super::quotient::Quotient;
use crate::control::{Context, Result};
use crate::poly::{Coefficients, Order, Poly, Ring};
use rustc_hash::FxHashMap;

pub(crate) struct Naming {
    pub ring: Ring,
    /// What the symbols of the ring stand for.
    pub jets: Vec<Jet>,
    places: FxHashMap<Jet, usize>,
}

impl Naming {
    /// A ring over Q with these variables and parameters.
    pub(crate) fn new(
        variables: &[Jet],
        parameters: &[Jet],
        order: Order,
        name: impl Fn(Jet) -> String,
    ) -> Result<Naming> {
        let names = |jets: &[Jet]| jets.iter().map(|&jet| name(jet)).collect();
        let ring = Ring::assemble(Coefficients::Rationals, names(variables), names(parameters), order)?;
        let jets = [variables, parameters].concat();
        Ok(Naming { ring, places: jets.iter().copied().zip(0..).collect(), jets })
    }

    /// The ring of results: its variables are the derivatives in some polynomials, the highest first, and then the
    /// independent variables. Its lexicographic order prints each polynomial by descending powers of its leader.
    pub(crate) fn of<'a>(polys: impl IntoIterator<Item = &'a JetPoly>, jets: &Jets) -> Result<Naming> {
        let mut variables = occurring(polys);
        variables.retain(|&jet| jet >= Jet::ELEMENTARY);
        variables.extend(jets.variables());
        Naming::new(&variables, &jets.parameters(), Order::Lex, |jet| jets.name(jet))
    }

    /// A ring whose variables are the derivatives of declared functions in some polynomials, the highest first. All
    /// else is a parameter.
    pub(crate) fn over_field(polys: &[JetPoly], order: Order, jets: &Jets) -> Result<Naming> {
        let (variables, parameters): (Vec<Jet>, Vec<Jet>) =
            occurring(polys).into_iter().partition(|&jet| jet >= Jet::DECLARED);
        Naming::new(&variables, &parameters, order, |jet| jets.name(jet))
    }

    pub(crate) fn poly(&self, poly: &JetPoly) -> Poly {
        poly.to_poly(&self.ring, |jet| self.places[&jet])
    }

    pub(crate) fn polys(&self, polys: &[JetPoly]) -> Vec<Poly> {
        polys.iter().map(|poly| self.poly(poly)).collect()
    }

    /// For a denominator in the parameters of the ring.
    pub(crate) fn fraction(&self, value: &Quotient, cx: &Context) -> Result<Poly> {
        value.to_poly(&self.ring, |jet| self.places[&jet], cx)
    }
}
