//! Primes over the algebraic closure.
//!
//! Above its independent variables a prime is a field, and the minimal polynomial of a generator of its separable part is
//! a hypersurface with the same geometric components. One absolute factor of that cuts out one of them.

use super::fibration::Fibration;
use super::finite::{MAX_ELEMENTS, random_combination};
use super::shadow::Shadow;
use super::steps::{Steps, flattened};
use crate::basis::{Basis, Ideal};
use crate::control::{AUTO, Context, Result, Rng, fail};
use crate::poly::{Order, Poly, Ring};

/// A minimal prime, and one of the conjugate primes that it splits into over the algebraic closure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AbsolutePrime {
    /// Over the given coefficients.
    pub prime: Basis,
    /// Over the least field that defines it, which has one more generator unless the prime does not split.
    pub absolute: Basis,
    /// That of the further generator, whose roots give the conjugates.
    pub minimal_polynomial: Option<Poly>,
    /// The number of the conjugates.
    pub conjugates: u64,
}

/// The minimal primes of an ideal over the algebraic closure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AbsolutePrimes {
    /// By descending dimension.
    pub components: Vec<AbsolutePrime>,
    /// False if they rest on images modulo a prime, or on a basis that is only probable.
    pub proved: bool,
}

impl Steps<'_> {
    /// An element that generates the separable part of a finite field extension, and its minimal polynomial.
    fn separable_generator(&self, field: &Basis) -> Result<(Poly, Vec<Poly>)> {
        let ring = field.ring();
        let separable = self.separable_part(field)?;
        let variables = ring.generators_within(self.cx)?;
        let is_separable = separable.len() == field.monomials(self.cx)?.len();
        let mut rng = Rng::new(0);
        for attempt in 0..MAX_ELEMENTS {
            // Simple elements give short minimal polynomials.
            let element = match attempt.checked_sub(if is_separable { variables.len() as u64 } else { 0 }) {
                None => variables[variables.len() - 1 - attempt as usize].clone(),
                Some(spread @ 0..3) if is_separable => {
                    random_combination(ring, &variables, 1 + spread, &mut rng, self)?
                }
                Some(spread) => random_combination(ring, &separable, 1 + spread, &mut rng, self)?.numerator(),
            };
            let (minimal, _) = self.spectrum(field, &element)?.swap_remove(0);
            if minimal.len() - 1 == separable.len() {
                return Ok((element, minimal));
            }
        }
        fail!(Internal, "no element has generated a separable extension")
    }

    /// For a prime in the order degrevlex, with results in that of `own`.
    fn absolute_prime(&self, prime: &Basis, own: &Ring) -> Result<AbsolutePrime> {
        let cx = self.cx;
        let ring = prime.ring();
        let given = self.in_ring(prime, own)?;
        let whole = AbsolutePrime { prime: given.clone(), absolute: given, minimal_polynomial: None, conjugates: 1 };
        if prime.groebner().iter().all(|poly| poly.total_degree() == Some(1)) {
            return Ok(whole);
        }
        let fibration = Fibration::finite(prime, self)?;
        let (element, minimal) =
            self.separable_generator(&self.basis(&fibration.generic, &fibration.generators(self)?)?)?;

        // The hypersurface lies in a ring with all the names, so that the generator of a factor gets none of them.
        let line = fibration.generic.adjoin_variables(&[ring.fresh_name("t")])?;
        let unknown = line.symbol(line.vars() - 1);
        let step = |value: Poly, next: &Poly| value.mul_by(&unknown, AUTO, cx)?.add(&next.to_ring(&line, cx)?, cx);
        let equation = minimal.iter().rev().try_fold(line.constant(0), step)?.content(cx)?.1;
        let hypersurface = equation.to_ring(&flattened(&line, Order::DegRevLex)?, cx)?;
        let factor = hypersurface.absolute_factors(cx)?.factors.swap_remove(0);
        let Some(minimal_polynomial) = factor.minimal_polynomial else { return Ok(whole) };

        let larger = factor.polynomial.ring();
        let over = |ring: &Ring| ring.over(larger.coefficients());
        let extended = over(ring)?;
        let cut = factor.polynomial.substitute(&[(line.vars() - 1, element.to_ring(larger, cx)?)], cx)?;
        let part = self.basis(&extended, &[prime.groebner(), &[cut]].concat())?;
        // The cut also meets the conjugate components, but not above generic values.
        let free = prime.dimension(cx)?.independent_variables;
        let fibration = Fibration::new(&extended, part.groebner(), &free, &Order::DegRevLex, self)?;
        let absolute = self.in_ring(&fibration.contraction(&part, &Shadow::exact(&extended), self)?, &over(own)?)?;
        let conjugates = minimal_polynomial.total_degree().unwrap_or(1) as u64;
        Ok(AbsolutePrime { absolute, minimal_polynomial: Some(minimal_polynomial), conjugates, ..whole })
    }
}

impl Ideal {
    /// The minimal primes over the algebraic closure, one for each set of conjugates. The ring has no parameters.
    pub fn absolute_primes(&self, cx: &Context) -> Result<AbsolutePrimes> {
        if !self.ring().parameters().is_empty() {
            fail!(Unsupported, "absolute primes need coefficients without parameters: make those variables");
        }
        let steps = Steps::new(cx);
        let found = self.minimal_primes(cx)?;
        let (ring, _) = self.in_graded_ring(&steps)?;
        let split = |prime: &Basis| steps.absolute_prime(&steps.in_ring(prime, &ring)?, prime.ring());
        let components = found.components.iter().map(split).collect::<Result<_>>()?;
        Ok(AbsolutePrimes { components, proved: found.proved && steps.is_proved() })
    }
}
