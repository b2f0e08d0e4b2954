//! Primary components, from the primes.
//!
//! That of a minimal prime is what is left above its independent variables once the other primes are divided out. If
//! those components meet in more than the ideal I, the difference M is a module whose associated primes are the embedded
//! ones. Hilbert series give its dimension and degree, quotients its largest primes, and I plus high powers of such a
//! prime a component: high enough once the components together take the whole degree off M.

use super::fibration::Fibration;
use super::monomial;
use super::shadow::Shadow;
use super::steps::{Steps, is_unit};
use crate::arith::Int;
use crate::basis::Basis;
use crate::control::{AUTO, Result, fail};
use crate::poly::{Poly, Ring};

/// A primary ideal and its radical.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrimaryComponent {
    /// For an embedded prime, one of many that would do.
    pub primary: Basis,
    /// An associated prime of the whole ideal.
    pub prime: Basis,
    /// Whether that holds another associated prime.
    pub embedded: bool,
}

/// The dimension of a module, and its degree there.
#[derive(Clone, PartialEq)]
struct Size {
    dimension: i64,
    degree: Int,
}

impl Steps<'_> {
    /// The degree of the quotient in this dimension: zero if its own is lower.
    fn degree_in(&self, basis: &Basis, dimension: i64) -> Result<Int> {
        let hilbert = basis.hilbert(self.cx)?;
        Ok(if hilbert.dimension == dimension { Int::from(&hilbert.degree) } else { Int::ZERO })
    }

    /// That of `larger` modulo `smaller`, which it holds; none if they are equal.
    fn excess(&self, larger: &Basis, smaller: &Basis) -> Result<Option<Size>> {
        let cx = self.cx;
        let mut numerator = smaller.hilbert(cx)?.numerator.sub(&larger.hilbert(cx)?.numerator, cx)?;
        if numerator.is_zero() {
            return Ok(None);
        }
        let line = numerator.ring().clone();
        let pole = line.constant(1).sub(&line.symbol(0), cx)?;
        let mut dimension = smaller.ring().vars() as i64;
        while let Some(quotient) = numerator.try_div_by(&pole, AUTO, cx)? {
            numerator = quotient;
            dimension -= 1;
        }
        let degree = numerator.evaluate_words(&[1], cx)?.as_integer().expect("a Hilbert numerator is integral");
        Ok(Some(Size { dimension, degree }))
    }

    /// Whether the degrees of these primes add up to that of the ideal, so that those of its dimension are components.
    pub(super) fn is_reduced_at_the_top(&self, ideal: &Basis, primes: &[Basis]) -> Result<bool> {
        let dimension = ideal.dimension(self.cx)?.dimension;
        let total =
            primes.iter().try_fold(Int::ZERO, |total, prime| Ok(&total + &self.degree_in(prime, dimension)?))?;
        Ok(total == self.degree_in(ideal, dimension)?)
    }

    /// Whether all associated primes are known to have one dimension: by Macaulay's theorem, or since that is 0.
    pub(super) fn is_unmixed(&self, ideal: &Basis, generators: &[Poly]) -> Result<bool> {
        let height = self.height(ideal)?;
        Ok(height >= generators.len().min(ideal.groebner().len()).min(ideal.ring().vars()))
    }

    /// Whether the ideal equals a minimal prime at a random point of that in the shadow. By Nakayama's lemma it does if
    /// the squares of the generators of the prime make no difference there.
    fn seems_reduced_at(&self, generators: &[Poly], prime: &Basis, shadow: &Shadow) -> Result<bool> {
        let cx = self.cx;
        if shadow.is_exact() {
            return Ok(false);
        }
        let mut rng = cx.rng();
        let free = prime.dimension(cx)?.independent_variables;
        let values = Vec::from_iter(free.iter().map(|&var| (var, shadow.ring.constant(rng.word()))));
        let slice = |polys: &[Poly]| -> Result<Vec<Poly>> {
            polys.iter().map(|poly| shadow.of(poly, cx)?.substitute(&values, cx)).collect()
        };
        let points = self.basis(&shadow.ring, &slice(prime.groebner())?)?;
        let squares = points.groebner().iter().map(|poly| poly.pow(2, cx)).collect::<Result<Vec<_>>>()?;
        self.note_proof(false);
        Ok(self.basis(&shadow.ring, &[slice(generators)?, squares].concat())?.groebner() == points.groebner())
    }

    fn isolated_component(&self, ideal: &Basis, primes: &[Basis], place: usize, shadow: &Shadow) -> Result<Basis> {
        let cx = self.cx;
        let ring = ideal.ring();
        let prime = &primes[place];
        let height = self.height(prime)?;
        // Smaller components do not lie above generic values of the independent variables anyway.
        let mut separators: Vec<Poly> = Vec::new();
        for (_, other) in primes.iter().enumerate().filter(|&(at, _)| at != place) {
            if self.height(other)? > height || other.normal_forms(&separators, cx)?.iter().any(Poly::is_zero) {
                continue;
            }
            let outside = prime.normal_forms(other.groebner(), cx)?.iter().position(|form| !form.is_zero());
            separators.push(other.groebner()[outside.expect("minimal primes do not hold each other")].clone());
        }
        let rest = self.saturation(ring, ideal.groebner(), &separators, shadow)?;
        if rest.groebner() == prime.groebner() {
            return Ok(rest);
        }
        self.part_above(&rest, prime, ring, shadow)
    }

    /// The part of an ideal that lies above generic values of the independent variables of a prime.
    fn part_above(&self, ideal: &Basis, prime: &Basis, ring: &Ring, shadow: &Shadow) -> Result<Basis> {
        let free = prime.dimension(self.cx)?.independent_variables;
        if free.is_empty()
            || self.height(ideal)? == ideal.groebner().len() && self.height(ideal)? == self.height(prime)?
        {
            return Ok(ideal.clone());
        }
        Fibration::new(ring, ideal.groebner(), &free, ring.order(), self)?.contraction(ideal, shadow, self)
    }

    /// The primes of the greatest dimension of `larger` modulo `ideal`. Its generators, added one by one, cut that module
    /// into cyclic ones.
    fn largest_primes(&self, larger: &Basis, ideal: &Basis, size: &Size) -> Result<Vec<Basis>> {
        let ring = ideal.ring();
        let mut primes: Vec<Basis> = Vec::new();
        let mut current = ideal.clone();
        let mut missing = size.degree.clone();
        for generator in larger.groebner() {
            if missing.is_zero() {
                break;
            }
            let next = self.sum(&current, std::slice::from_ref(generator))?;
            if let Some(part) = self.excess(&next, &current)?.filter(|part| part.dimension == size.dimension) {
                missing = &missing - &part.degree;
                let annihilator = self.quotient(&current, generator)?;
                self.find_primes(ring, annihilator.groebner(), ring.vars() - size.dimension as usize, &mut |prime| {
                    if primes.iter().all(|known| known.groebner() != prime.groebner()) {
                        primes.push(prime);
                    }
                    Ok(true)
                })?;
            }
            current = next;
        }
        Ok(primes)
    }

    /// Components for the largest primes of `larger` modulo `ideal`.
    fn embedded_components(
        &self,
        larger: &Basis,
        ideal: &Basis,
        size: &Size,
        primes: &[Basis],
        shadow: &Shadow,
    ) -> Result<Vec<Basis>> {
        let cx = self.cx;
        // Each component, with the degree that it takes off the module.
        let mut best = Vec::from_iter(primes.iter().map(|prime| (prime.clone(), Int::ZERO)));
        let mut exponent = 2;
        loop {
            for (place, prime) in primes.iter().enumerate() {
                let powers = prime.groebner().iter().map(|poly| poly.pow(exponent, cx)).collect::<Result<Vec<_>>>()?;
                let component = self.part_above(&self.sum(ideal, &powers)?, prime, ideal.ring(), shadow)?;
                let common = self.degree_in(&self.sum(&component, larger.groebner())?, size.dimension)?;
                let taken = &self.degree_in(&component, size.dimension)? - &common;
                if taken > best[place].1 {
                    best[place] = (component, taken);
                }
                if best.iter().fold(Int::ZERO, |total, (_, taken)| &total + taken) == size.degree {
                    return Ok(best.into_iter().map(|(component, _)| component).collect());
                }
            }
            exponent += exponent.div_ceil(2);
        }
    }

    /// Whether some ideals that hold another meet in just that, as far as the shadow tells.
    fn seem_to_meet_in(&self, ideal: &Basis, parts: &[Basis], shadow: &Shadow) -> Result<bool> {
        if shadow.is_exact() {
            return Ok(false);
        }
        let images = parts.iter().map(|part| shadow.basis(part.groebner(), self)).collect::<Result<Vec<_>>>()?;
        Ok(self.intersection(&shadow.ring, &images)?.groebner() == shadow.basis(ideal.groebner(), self)?.groebner())
    }

    /// Reports an irredundant decomposition, the isolated components first, for as long as `report` gives true. The ring
    /// is over a field, with the order degrevlex.
    pub(super) fn find_components(
        &self,
        ring: &Ring,
        generators: &[Poly],
        report: &mut dyn FnMut(PrimaryComponent) -> Result<bool>,
    ) -> Result<()> {
        let cx = self.cx;
        let ideal = &self.basis(ring, generators)?;
        if is_unit(ideal) {
            return Ok(());
        }
        if let Some(exponents) = monomial::exponents_of(ideal.groebner(), cx)? {
            return self.report_monomial_components(ring, &exponents, report);
        }
        let shadow = &Shadow::new(ring, self)?;
        let primes = self.minimal_primes(ring, generators)?;
        let is_reduced = self.is_reduced_at_the_top(ideal, &primes)?;
        let height = self.height(ideal)?;
        let mut parts = Vec::new();
        for (place, prime) in primes.iter().enumerate() {
            cx.report("isolated components", place, primes.len())?;
            let is_prime =
                is_reduced && self.height(prime)? == height || self.seems_reduced_at(generators, prime, shadow)?;
            let primary =
                if is_prime { prime.clone() } else { self.isolated_component(ideal, &primes, place, shadow)? };
            parts.push(primary.clone());
            if !report(PrimaryComponent { primary, prime: prime.clone(), embedded: false })? {
                return Ok(());
            }
        }
        // A certificate includes the intersection, even where a theorem makes it needless.
        if !cx.certifies() && (self.is_unmixed(ideal, generators)? || self.seem_to_meet_in(ideal, &parts, shadow)?) {
            return Ok(());
        }
        let mut larger = self.intersection(ring, &parts)?;
        while let Some(size) = self.excess(&larger, ideal)? {
            cx.report("embedded components", 0, 0)?;
            let primes = self.largest_primes(&larger, ideal, &size)?;
            let mut parts = self.embedded_components(&larger, ideal, &size, &primes, shadow)?;
            for (primary, prime) in parts.iter().zip(primes) {
                if !report(PrimaryComponent { primary: primary.clone(), prime, embedded: true })? {
                    return Ok(());
                }
            }
            // Nothing is smaller than points.
            if size.dimension == 0 && !cx.certifies() {
                return Ok(());
            }
            parts.push(larger);
            larger = self.intersection(ring, &parts)?;
        }
        if larger.groebner() != ideal.groebner() {
            fail!(Internal, "the primary components do not meet in the ideal");
        }
        Ok(())
    }

    fn report_monomial_components(
        &self,
        ring: &Ring,
        exponents: &[Vec<u64>],
        report: &mut dyn FnMut(PrimaryComponent) -> Result<bool>,
    ) -> Result<()> {
        let mut isolated: Vec<PrimaryComponent> = Vec::new();
        let mut embedded = Vec::new();
        for [primary, prime] in self.monomial_components(ring, exponents)? {
            self.cx.check()?;
            let is_below =
                |other: &PrimaryComponent| other.prime.groebner().iter().all(|x| prime.groebner().contains(x));
            let is_embedded = isolated.iter().any(is_below);
            if is_embedded { &mut embedded } else { &mut isolated }.push(PrimaryComponent {
                primary,
                prime,
                embedded: is_embedded,
            });
        }
        for component in isolated.into_iter().chain(embedded) {
            if !report(component)? {
                break;
            }
        }
        Ok(())
    }
}
