//! The solutions for generic parameters, and the values at which they change.
//!
//! After Lazard and Rouillier: solutions escape to infinity, meet, reach an inequation, or belong to a component that lies
//! only above special values.

use super::system::System;
use crate::basis::Basis;
use crate::control::{Context, Result, fail};
use crate::decomposition::constructible::Space;
use crate::decomposition::fibration::{Fibration, distinct_factors};
use crate::decomposition::steps::Steps;
use crate::poly::{Order, Poly, Ring};

/// The values of the parameters outside which the solutions are a covering: their number is the same, and they move
/// smoothly and never meet. So the number of real ones is constant on each connected part of the rest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiscriminantVariety {
    /// The primes of its components, in a ring whose variables are the parameters.
    pub components: Vec<Basis>,
    /// False if they rest on images modulo a prime, or on a basis that is only probable.
    pub proved: bool,
}

/// The solutions of a system for all but special values of its parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenericSolution {
    /// That of the solutions; -1 if there are none.
    pub dimension: i64,
    /// The number of solutions over an algebraic closure, if the dimension is 0; otherwise 0.
    pub count: u64,
    /// The primes over the field of the parameters, by their bases in the order lex. In dimension 0 each is triangular.
    pub components: Vec<Basis>,
    /// The primes of the special values, in a ring whose variables are the parameters. Elsewhere the bases are defined and
    /// give all solutions, and in dimension 0 those are `count` different ones.
    pub exceptions: Vec<Basis>,
    /// False if this rests on images modulo a prime, or on a basis that is only probable.
    pub proved: bool,
}

/// The components of the solutions in the flat ring.
struct Analysis<'a> {
    system: &'a System,
    space: Space<'a>,
    /// The primes that lie above all values of the parameters, with the dimensions of their generic fibres.
    dominant: Vec<(Basis, Fibration, i64)>,
    /// Primes of the parameters.
    special: Vec<Basis>,
}

impl<'a> Analysis<'a> {
    fn new(system: &'a System, steps: &'a Steps<'a>) -> Result<Self> {
        let mut analysis =
            Analysis { system, space: Space::new(&system.base, steps)?, dominant: Vec::new(), special: Vec::new() };
        analysis.add_hypersurfaces(&system.denominators)?;
        for prime in steps.minimal_primes(&system.flat, &system.equations)? {
            if prime.normal_forms(&system.inequations, steps.cx)?.iter().any(Poly::is_zero) {
                continue;
            }
            let fibration = system.fibration(prime.groebner(), &Order::DegRevLex, steps)?;
            if fibration.base.is_empty() {
                let dimension = prime.dimension(steps.cx)?.dimension - system.base.vars() as i64;
                analysis.dominant.push((prime, fibration, dimension));
            } else {
                analysis.special.push(steps.basis(&system.base, &fibration.base)?);
            }
        }
        Ok(analysis)
    }

    fn dimension(&self) -> i64 {
        self.dominant.iter().map(|(_, _, dimension)| *dimension).max().unwrap_or(-1)
    }

    fn add_zeros(&mut self, polys: &[Poly]) -> Result<()> {
        let whole = self.space.whole()?;
        let primes = self.space.cut(&whole, polys)?;
        self.special.extend(primes);
        Ok(())
    }

    fn add_hypersurfaces(&mut self, polys: &[Poly]) -> Result<()> {
        let factors = distinct_factors(polys, &self.system.base, self.space.steps)?;
        factors.into_iter().try_for_each(|factor| self.add_zeros(&[factor]))
    }

    /// Adds the values above which some polynomials vanish together on a prime.
    fn add_projection(&mut self, prime: &Basis, polys: &[Poly]) -> Result<()> {
        let System { flat, base, .. } = self.system;
        let projection = self.space.steps.elimination(flat, &[prime.groebner(), polys].concat(), base)?;
        self.add_zeros(projection.groebner())
    }

    /// The largest minors of the derivatives by the variables, modulo a prime; none if all vanish on it.
    fn critical_equations(&self, equations: &[Poly], prime: &Basis) -> Result<Vec<Poly>> {
        let cx = self.space.steps.cx;
        let vars = Vec::from_iter(0..self.system.ring.vars());
        let minors = self.system.flat.derivatives(equations, &vars, cx)?.minors(vars.len(), cx)?;
        Ok(prime.normal_forms(&minors, cx)?.into_iter().filter(|minor| !minor.is_zero()).collect())
    }

    /// For finite fibres.
    fn add_discriminant(&mut self) -> Result<()> {
        let system = self.system;
        let dominant = self.dominant.clone();
        for (place, (prime, fibration, _)) in dominant.iter().enumerate() {
            // A variable stays bounded where some element that starts with a power of it keeps that term.
            for var in 0..system.ring.vars() {
                let is_power = |leading: &[u64]| leading.iter().sum::<u64>() == leading[var];
                let powers = fibration.elements.iter().filter(|element| is_power(&element.leading));
                self.add_zeros(&Vec::from_iter(powers.map(|element| element.initial.clone())))?;
            }
            for inequation in &system.inequations {
                self.add_projection(prime, std::slice::from_ref(inequation))?;
            }
            let mut critical = self.critical_equations(&system.equations, prime)?;
            // If the equations vanish to a higher order, they tell neither where it is critical nor where it meets others.
            if critical.is_empty() {
                critical = self.critical_equations(prime.groebner(), prime)?;
                for (_, (other, _, _)) in dominant.iter().enumerate().filter(|&(at, _)| at != place) {
                    self.add_projection(prime, other.groebner())?;
                }
            }
            if critical.is_empty() {
                fail!(Unsupported, "the solutions are inseparable over the parameters, so every value is critical");
            }
            self.add_projection(prime, &critical)?;
        }
        Ok(())
    }
}

impl Ring {
    /// The discriminant variety of equations and inequations that have finitely many solutions for generic parameters.
    ///
    /// If they have none, it is the closure of the values that have any.
    pub fn discriminant_variety(
        &self,
        equations: &[Poly],
        inequations: &[Poly],
        cx: &Context,
    ) -> Result<DiscriminantVariety> {
        Steps::run(equations, cx, &|steps| {
            let system = System::new(self, equations, inequations, steps)?;
            let mut analysis = Analysis::new(&system, steps)?;
            if let dimension @ 1.. = analysis.dimension() {
                fail!(
                    Undefined,
                    "there is no discriminant variety: for generic parameters the solutions have dimension {dimension}"
                );
            }
            analysis.add_discriminant()?;
            Ok(DiscriminantVariety { components: analysis.space.largest(analysis.special)?, proved: steps.is_proved() })
        })
    }

    /// The solutions of equations for generic parameters, and the values for which they may be others.
    pub fn generic_solution(&self, equations: &[Poly], cx: &Context) -> Result<GenericSolution> {
        Steps::run(equations, cx, &|steps| {
            let system = System::new(self, equations, &[], steps)?;
            let mut analysis = Analysis::new(&system, steps)?;
            let dimension = analysis.dimension();
            let lex = system.ring.ordered(Order::Lex)?;
            let mut components = Vec::new();
            let mut count = 0;
            for (_, fibration, _) in analysis.dominant.clone() {
                let basis = steps.basis(&lex, &fibration.generators(steps)?)?;
                analysis.add_hypersurfaces(&Vec::from_iter(basis.groebner().iter().map(Poly::denominator)))?;
                analysis.add_hypersurfaces(&fibration.initials(&system.base, steps)?)?;
                if dimension == 0 {
                    count += u64::try_from(basis.hilbert(steps.cx)?.degree).unwrap_or(0);
                }
                components.push(basis);
            }
            if dimension == 0 {
                analysis.add_discriminant()?;
            }
            let exceptions = analysis.space.largest(analysis.special)?;
            Ok(GenericSolution { dimension, count, components, exceptions, proved: steps.is_proved() })
        })
    }
}
