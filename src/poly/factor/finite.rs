//! Factors and roots of univariate polynomials over a finite field.
//!
//! Distinct degrees are separated by Kaltofen and Shoup's baby steps and giant steps, and equal degrees by Cantor and
//! Zassenhaus's random splitting. Luck affects only the time.

use crate::arith::Int;
use crate::coeff::Field;
use crate::control::{Result, Rng, fail};
use crate::poly::dense::{Coeffs, Dense, Modulus};

/// Degrees, each with the product of the factors that have it.
type ByDegree<F> = Vec<(usize, Coeffs<F>)>;

/// Each try splits with probability about one half, so this many never all fail.
const SPLITTING_TRIES: usize = 400;

impl<F: Field> Dense<'_, F> {
    fn x(self) -> Coeffs<F> {
        vec![self.domain.zero(), self.domain.one()]
    }

    /// x^q for a field of q elements.
    fn frobenius(self, modulus: &Modulus<F>) -> Result<Coeffs<F>> {
        modulus.pow(&modulus.reduce(self.x())?, &self.domain.size())
    }

    /// The distinct roots of a non-zero polynomial, in no particular order.
    pub(crate) fn roots(self, poly: &[F::Elem], rng: &mut Rng) -> Result<Vec<F::Elem>> {
        let mut split = self.normalized(poly.to_vec());
        if poly.len() > 2 {
            let frobenius = self.frobenius(&Modulus::new(self, split.clone())?)?;
            split = self.gcd(split, self.sub(frobenius, &self.x()))?;
        }
        Ok(self.equal_degree(split, 1, &[], rng)?.iter().map(|factor| self.domain.neg(&factor[0])).collect())
    }

    /// Ben-Or's test, which rejects most reducible polynomials early.
    pub(crate) fn is_irreducible(self, monic: Coeffs<F>) -> Result<bool> {
        let modulus = Modulus::new(self, monic)?;
        let mut power = self.x();
        for _ in 0..modulus.degree() / 2 {
            power = modulus.pow(&power, &self.domain.size())?;
            if self.gcd(modulus.poly.clone(), self.sub(power.clone(), &self.x()))?.len() > 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A monic irreducible polynomial. About one in `degree` is.
    pub(crate) fn random_irreducible(self, degree: usize, rng: &mut Rng) -> Result<Coeffs<F>> {
        for _ in 0..SPLITTING_TRIES * degree {
            let poly: Coeffs<F> = (0..degree).map(|_| self.domain.random(rng)).chain([self.domain.one()]).collect();
            if self.is_irreducible(poly.clone())? {
                return Ok(poly);
            }
        }
        fail!(Internal, "found no irreducible polynomial of degree {degree}")
    }

    /// The monic irreducible factors of a monic square-free polynomial.
    pub(crate) fn irreducible_factors(self, poly: Coeffs<F>, rng: &mut Rng) -> Result<Vec<Coeffs<F>>> {
        let (parts, frobenius) = self.distinct_degree(poly)?;
        let factors = parts.into_iter().map(|(degree, part)| self.equal_degree(part, degree, &frobenius, rng));
        Ok(factors.collect::<Result<Vec<_>>>()?.concat())
    }

    /// For a monic square-free polynomial: the product of its factors of each degree that occurs, and x^q modulo it.
    pub(crate) fn distinct_degree(self, poly: Coeffs<F>) -> Result<(ByDegree<F>, Coeffs<F>)> {
        let (n, size) = (poly.len() - 1, self.domain.size());
        if n <= 1 {
            return Ok((Vec::from_iter((n == 1).then_some((1, poly))), Vec::new()));
        }
        let (mut modulus, steps) = (Modulus::new(self, poly)?, (n / 2).isqrt() + 1);
        let _memory = self.cx.charge(24.0 * (n * steps) as f64)?;
        let (frobenius, mut babies) = (self.frobenius(&modulus)?, vec![self.x()]);
        // For a small field a power is cheaper than a composition.
        let composer =
            (size.bits() > 2 + steps.isqrt() * 2).then(|| modulus.composer(&frobenius, steps)).transpose()?;
        let mut giant = frobenius.clone();
        while babies.len() < steps {
            self.cx.report("powers of the Frobenius map", babies.len(), steps)?;
            let next =
                composer.as_ref().map_or_else(|| modulus.pow(&giant, &size), |inner| modulus.compose(&giant, inner))?;
            babies.push(std::mem::replace(&mut giant, next));
        }
        let (mut rest, mut stride, mut composer, mut parts) = (modulus.poly.clone(), giant.clone(), None, Vec::new());
        for reach in (steps..).step_by(steps) {
            self.cx.report("factoring", n + 1 - rest.len(), n)?;
            let difference = |baby: &Coeffs<F>| self.sub(giant.clone(), baby);
            let interval = babies[1..]
                .iter()
                .try_fold(difference(&babies[0]), |product, baby| modulus.mul(&product, &difference(baby)))?;
            let mut found = self.gcd(rest.clone(), interval)?;
            rest = self.quotient(&rest, &found)?;
            for (degree, baby) in (reach + 1 - steps..).zip(babies.iter().rev()) {
                if found.len() <= 2 * degree {
                    parts.extend((found.len() > 1).then(|| (found.len() - 1, found)));
                    break;
                }
                let part = self.gcd(found.clone(), self.rem(difference(baby), &found)?)?;
                found = self.quotient(&found, &part)?;
                parts.extend((part.len() > 1).then_some((degree, part)));
            }
            if rest.len() <= 2 * (reach + 1) {
                break;
            }
            if 4 * rest.len() < 3 * modulus.poly.len() {
                (modulus, composer) = (Modulus::new(self, rest.clone())?, None);
                for residue in babies.iter_mut().chain([&mut giant, &mut stride]) {
                    *residue = self.rem(std::mem::take(residue), &rest)?;
                }
            }
            let inner =
                composer.take().map_or_else(|| modulus.composer(&stride, (rest.len() / 2 - reach) / steps + 1), Ok)?;
            (giant, composer) = (modulus.compose(&giant, &inner)?, Some(inner));
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok((parts, frobenius))
    }

    /// Splits a monic product of distinct irreducibles of one degree; `frobenius` is x^q modulo a multiple of it.
    pub(crate) fn equal_degree(
        self,
        poly: Coeffs<F>,
        degree: usize,
        frobenius: &[F::Elem],
        rng: &mut Rng,
    ) -> Result<Vec<Coeffs<F>>> {
        let (f, size, mut pending, mut factors) = (self.domain, self.domain.size(), vec![poly], Vec::new());
        'pending: while let Some(poly) = pending.pop() {
            if poly.len() <= degree + 1 {
                factors.extend((poly.len() > 1).then_some(poly));
                continue;
            }
            let modulus = Modulus::new(self, poly)?;
            let frobenius = self.rem(frobenius.to_vec(), &modulus.poly)?;
            let composer = (degree > 1 && size.bits() > 8).then(|| modulus.composer(&frobenius, degree)).transpose()?;
            for _ in 0..SPLITTING_TRIES {
                // The trace of a random residue is a random element of the field modulo each factor.
                let mut conjugate =
                    self.trimmed((0..if degree == 1 { 2 } else { modulus.degree() }).map(|_| f.random(rng)).collect());
                let mut trace = conjugate.clone();
                for _ in 1..degree {
                    conjugate = composer
                        .as_ref()
                        .map_or_else(|| modulus.pow(&conjugate, &size), |x| modulus.compose(&conjugate, x))?;
                    trace = self.add(trace, &conjugate);
                }
                let witness = if f.characteristic() == Int::from(2u64) {
                    (2..size.bits()).try_fold(trace.clone(), |sum, _| {
                        modulus.mul(&sum, &sum).map(|square| self.add(square, &trace))
                    })?
                } else {
                    self.sub(modulus.pow(&trace, &(&size >> 1))?, &[f.one()])
                };
                let part = self.gcd(modulus.poly.clone(), witness)?;
                if part.len() > 1 && part.len() < modulus.poly.len() {
                    pending.extend([self.quotient(&modulus.poly, &part)?, part]);
                    continue 'pending;
                }
            }
            fail!(Internal, "a product of factors of degree {degree} did not split");
        }
        Ok(factors)
    }
}
