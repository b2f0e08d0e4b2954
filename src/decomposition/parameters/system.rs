//! The rings of a system with parameters.

use crate::control::Result;
use crate::decomposition::fibration::{Fibration, distinct_factors};
use crate::decomposition::steps::{Steps, flattened};
use crate::poly::{Order, Poly, Ring};

/// Cases that do not overlap, and that cover all values of the parameters at which the input is defined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cases<T> {
    /// The generic one first.
    pub cases: Vec<T>,
    /// False if they rest on a basis that is only probable.
    pub proved: bool,
}

pub(super) struct System {
    /// The given one, over a field.
    pub ring: Ring,
    /// With the parameters as the last variables.
    pub flat: Ring,
    /// With the parameters as the only variables.
    pub base: Ring,
    /// The numerators, in the flat ring.
    pub equations: Vec<Poly>,
    pub inequations: Vec<Poly>,
    /// The irreducible factors of the denominators, in the base.
    pub denominators: Vec<Poly>,
}

impl System {
    pub fn new(given: &Ring, equations: &[Poly], inequations: &[Poly], steps: &Steps) -> Result<System> {
        let all = || equations.iter().chain(inequations);
        all().try_for_each(|poly| given.check_same(poly.ring()))?;
        let ring = given.over_fractions()?;
        let flat = flattened(&ring, Order::DegRevLex)?;
        let base =
            Ring::assemble(ring.coefficients().clone(), ring.parameters().to_vec(), Vec::new(), Order::DegRevLex)?;
        Ok(System {
            equations: steps.numerators(equations, &flat)?,
            inequations: steps.numerators(inequations, &flat)?,
            denominators: distinct_factors(&Vec::from_iter(all().map(Poly::denominator)), &base, steps)?,
            ring,
            flat,
            base,
        })
    }

    /// That of polynomials of the flat ring over the parameters.
    pub fn fibration(&self, generators: &[Poly], order: &Order, steps: &Steps) -> Result<Fibration> {
        Fibration::new(&self.flat, generators, &Vec::from_iter(self.ring.vars()..self.flat.vars()), order, steps)
    }
}
