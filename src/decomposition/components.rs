//! The decompositions of an [`Ideal`], and the tests that rest on them.

use super::monomial;
use super::primary::PrimaryComponent;
use super::steps::{Steps, graded, is_unit};
use crate::basis::{Basis, Ideal};
use crate::control::{Context, Error, ErrorKind, Result};
use crate::poly::{Poly, Ring};
use crate::sort;

/// The parts of an ideal. The unit ideal has none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Components<T> {
    /// By descending dimension, and the embedded ones last.
    pub components: Vec<T>,
    /// False if they rest on images modulo a prime, or on a basis that is only probable.
    pub proved: bool,
    /// False if a limit has ended the search, so that there may be more.
    pub complete: bool,
}

/// Whether an ideal is prime, primary or radical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// The answer.
    pub holds: bool,
    /// False if it rests on images modulo a prime, or on a basis that is only probable.
    pub proved: bool,
}

/// A search that reports parts for as long as it is answered with true.
type Search<'a, T> = &'a dyn Fn(&Steps, &mut dyn FnMut(T) -> Result<bool>) -> Result<()>;
/// It is told of each part as soon as that is known, and an error of its own ends the search.
type Listener<'a, T> = &'a mut dyn FnMut(&T) -> Result<()>;

/// At most `most` parts. With `partial`, a limit ends the search without an error.
fn collect<T>(
    ideal: &Ideal,
    search: Search<T>,
    most: usize,
    partial: bool,
    listener: Listener<T>,
    cx: &Context,
) -> Result<Components<T>> {
    let run = |steps: &Steps, components: &mut Vec<T>, listener: Listener<T>| {
        search(steps, &mut |part| {
            listener(&part)?;
            components.push(part);
            Ok(components.len() < most)
        })
    };
    let exact = |steps: &Steps| {
        let mut components = Vec::new();
        run(steps, &mut components, &mut |_| Ok(()))?;
        Ok(Components { components, proved: steps.is_proved(), complete: true })
    };
    let is_cut_short = |error: &Error| partial && error.kind() == ErrorKind::Limit;
    match Steps::head_start(ideal.generators(), cx, &exact) {
        Ok(Some(found)) => return found.components.iter().try_for_each(listener).map(|()| found),
        Err(error) if !is_cut_short(&error) => return Err(error),
        _ => {}
    }
    let steps = Steps::new(cx);
    let mut components = Vec::new();
    match run(&steps, &mut components, listener) {
        Err(error) if !is_cut_short(&error) => Err(error),
        outcome => Ok(Components { components, proved: steps.is_proved(), complete: outcome.is_ok() }),
    }
}

impl<T> Components<T> {
    fn map<U>(self, convert: impl FnMut(T) -> U) -> Components<U> {
        let components = self.components.into_iter().map(convert).collect();
        Components { components, proved: self.proved, complete: self.complete }
    }
}

impl Ideal {
    /// The ring of the work, and the generators in it.
    pub(crate) fn in_graded_ring(&self, steps: &Steps) -> Result<(Ring, Vec<Poly>)> {
        let ring = graded(self.ring())?;
        let generators = steps.moved(self.generators(), &ring)?;
        Ok((ring, generators))
    }

    fn search_primes(&self, steps: &Steps, report: &mut dyn FnMut(Basis) -> Result<bool>) -> Result<()> {
        let (ring, generators) = self.in_graded_ring(steps)?;
        let own = self.ring().over_fractions()?;
        steps.find_primes(&ring, &generators, usize::MAX, &mut |prime| report(steps.in_ring(&prime, &own)?))
    }

    fn search_components(&self, steps: &Steps, report: &mut dyn FnMut(PrimaryComponent) -> Result<bool>) -> Result<()> {
        let (ring, generators) = self.in_graded_ring(steps)?;
        let own = self.ring().over_fractions()?;
        steps.find_components(&ring, &generators, &mut |component| {
            let prime = steps.in_ring(&component.prime, &own)?;
            let is_prime = component.primary.groebner() == component.prime.groebner();
            let primary = if is_prime { prime.clone() } else { steps.in_ring(&component.primary, &own)? };
            report(PrimaryComponent { primary, prime, ..component })
        })
    }

    /// The primes of the irreducible components of the zeros, over the field of the coefficients.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Ideal, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "y", "z"], Order::DegRevLex)?;
    /// let primes = Ideal::new(&ring, &ring.parse_list("x*z, y*z^2", &cx)?)?.minimal_primes(&cx)?.components;
    /// assert_eq!(primes[0].groebner(), ring.parse_list("z", &cx)?);
    /// assert_eq!(primes[1].groebner(), ring.parse_list("y, x", &cx)?);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn minimal_primes(&self, cx: &Context) -> Result<Components<Basis>> {
        self.minimal_primes_with(false, &mut |_| Ok(()), cx)
    }

    /// The same, and `listener` gets each as soon as it is known. With `partial`, a timeout or a memory limit is no error:
    /// the result then has those that were found.
    pub fn minimal_primes_with(
        &self,
        partial: bool,
        listener: &mut dyn FnMut(&Basis) -> Result<()>,
        cx: &Context,
    ) -> Result<Components<Basis>> {
        collect(self, &|steps, report| self.search_primes(steps, report), usize::MAX, partial, listener, cx)
    }

    /// Primary ideals with different primes, of which the ideal is the intersection, and none of which can be left out.
    ///
    /// If the context certifies, that intersection is computed and compared too.
    pub fn primary_decomposition(&self, cx: &Context) -> Result<Components<PrimaryComponent>> {
        self.primary_decomposition_with(false, &mut |_| Ok(()), cx)
    }

    /// The same, with the further arguments of [`minimal_primes_with`](Self::minimal_primes_with).
    pub fn primary_decomposition_with(
        &self,
        partial: bool,
        listener: &mut dyn FnMut(&PrimaryComponent) -> Result<()>,
        cx: &Context,
    ) -> Result<Components<PrimaryComponent>> {
        collect(self, &|steps, report| self.search_components(steps, report), usize::MAX, partial, listener, cx)
    }

    /// The primes of the [`primary_decomposition`](Self::primary_decomposition), with the argument `partial` of
    /// [`minimal_primes_with`](Self::minimal_primes_with).
    pub fn associated_primes(&self, partial: bool, cx: &Context) -> Result<Components<Basis>> {
        Ok(self.primary_decomposition_with(partial, &mut |_| Ok(()), cx)?.map(|component| component.prime))
    }

    /// The intersections of the primary components of each dimension, from the greatest down.
    pub fn equidimensional_parts(&self, cx: &Context) -> Result<Components<Basis>> {
        Steps::run(self.generators(), cx, &|steps| {
            let (ring, generators) = self.in_graded_ring(steps)?;
            let own = self.ring().over_fractions()?;
            let parts = steps.equidimensional_parts(&ring, &generators)?;
            let components = parts.iter().map(|part| steps.in_ring(part, &own)).collect::<Result<_>>()?;
            Ok(Components { components, proved: steps.is_proved(), complete: true })
        })
    }

    fn radical_in_steps(&self, steps: &Steps) -> Result<Basis> {
        let (ring, generators) = self.in_graded_ring(steps)?;
        steps.in_ring(&steps.radical(&ring, &generators)?, &self.ring().over_fractions()?)
    }

    /// The basis of the polynomials of which some power lies in the ideal.
    pub fn radical(&self, cx: &Context) -> Result<Basis> {
        let ideal = self.clone();
        Steps::basis_by(self.generators(), cx, move |steps| ideal.radical_in_steps(steps))
    }

    /// Whether the ideal is the only one of its first two parts.
    fn is_its_only_part(&self, search: Search<Basis>, cx: &Context) -> Result<Property> {
        let found = collect(self, search, 2, false, &mut |_| Ok(()), cx)?;
        let [part] = &found.components[..] else { return Ok(Property { holds: false, proved: found.proved }) };
        let steps = Steps::new(cx);
        let holds = steps.basis(part.ring(), self.generators())?.groebner() == part.groebner();
        Ok(Property { holds, proved: found.proved && steps.is_proved() })
    }

    /// Whether it is prime. The unit ideal is not.
    pub fn is_prime(&self, cx: &Context) -> Result<Property> {
        self.is_its_only_part(&|steps, report| self.search_primes(steps, report), cx)
    }

    /// Whether it is primary. The unit ideal is not.
    pub fn is_primary(&self, cx: &Context) -> Result<Property> {
        self.is_its_only_part(&|steps, report| self.search_components(steps, &mut |part| report(part.primary)), cx)
    }

    /// Whether it is its own radical, as the unit ideal is.
    pub fn is_radical(&self, cx: &Context) -> Result<Property> {
        self.is_its_only_part(&|steps, report| report(self.radical_in_steps(steps)?).map(drop), cx)
    }
}

impl Steps<'_> {
    /// In a ring over a field with the order degrevlex.
    fn radical(&self, ring: &Ring, generators: &[Poly]) -> Result<Basis> {
        if let Some(exponents) = monomial::exponents_of(generators, self.cx)? {
            let square_free = |monomial: Vec<u64>| ring.monomial(&Vec::from_iter(monomial.iter().map(|&e| e.min(1))));
            return self.basis(ring, &Vec::from_iter(exponents.into_iter().map(square_free)));
        }
        let primes = self.minimal_primes(ring, generators)?;
        if primes.len() > 1 {
            let ideal = self.basis(ring, generators)?;
            if self.is_unmixed(&ideal, generators)? && self.is_reduced_at_the_top(&ideal, &primes)? {
                return Ok(ideal);
            }
        }
        self.intersection(ring, &primes)
    }

    /// In a ring over a field with the order degrevlex.
    pub(crate) fn equidimensional_parts(&self, ring: &Ring, generators: &[Poly]) -> Result<Vec<Basis>> {
        let ideal = self.basis(ring, generators)?;
        if !is_unit(&ideal) && self.is_unmixed(&ideal, generators)? {
            return Ok(vec![ideal]);
        }
        let mut components = Vec::new();
        self.find_components(ring, generators, &mut |component| {
            components.push((self.height(&component.prime)?, component.primary));
            Ok(true)
        })?;
        sort::by_key(&mut components, |(height, _)| *height);
        let part = |group: &[(usize, Basis)]| match group.len() == components.len() {
            true => Ok(ideal.clone()),
            false => self.intersection(ring, &Vec::from_iter(group.iter().map(|(_, primary)| primary.clone()))),
        };
        components.chunk_by(|a, b| a.0 == b.0).map(part).collect()
    }
}
