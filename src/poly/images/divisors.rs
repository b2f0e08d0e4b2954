//! Divisors of polynomials over Z or a number field from their images, for gcds and factors. A trial division proves them.

use super::splitting::{splitting, suitable_primes};
use crate::arith::Fp;
use crate::coeff::{Algebraic, Domain, Field, Finite, Homomorphism, Integers, NumberField, identified, identified_ref};
use crate::control::{Context, Result, Rng};
use crate::modular::{Driver, Fractions, Kernel, Numbers, Outcome, Prime, PrimeImage, Schedule};
use crate::poly::sparse::Builder;
use crate::poly::{Base, BaseKind, Sparse};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What an image takes at least, for each term of the operands.
const NANOS_A_TERM: f64 = 100.0;
/// A polynomial has fewer than 2^64 terms, so its norm is at most this much longer than its coefficients.
const NORM_BITS: f64 = 64.0;

/// How a divisor is found in a residue field.
pub(crate) trait DivisorImage<D: Domain>: Sync {
    /// Nothing if it lacks the degrees of the first image.
    fn image<F: Field>(&self, map: &Homomorphism<D, F>, rng: &mut Rng) -> Result<Option<Sparse<F>>>;
}

type Image<'a, D, F> = &'a (dyn Fn(&Homomorphism<D, F>, &mut Rng) -> Result<Option<Sparse<F>>> + Sync);
/// Whether a candidate is accepted.
type Check<'a, D> = &'a mut dyn FnMut(Sparse<D>) -> Result<bool>;

/// The place of each monomial in a row of residues. Those of the first image come first, and are nearly always all.
struct Terms<'a> {
    first: &'a Sparse<Fp>,
    /// Empty until an image has other monomials, which happens when a prime divides a coefficient.
    places: Mutex<FxHashMap<Vec<u64>, usize>>,
}

impl Terms<'_> {
    fn places(&self) -> MutexGuard<'_, FxHashMap<Vec<u64>, usize>> {
        self.places.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn residues<F: Field>(&self, image: Sparse<F>) -> Vec<F::Elem> {
        let layout = image.layout.wider(self.first.layout);
        if image.monomials_in(layout) == self.first.monomials_in(layout) {
            return image.coeffs;
        }
        let mut places = self.places();
        if places.is_empty() {
            places.extend((0..self.first.len()).map(|term| (self.first.exponents(term), term)));
        }
        let mut residues = vec![image.domain.zero(); places.len()];
        image.for_each_term(|exponents, coeff| match places.get(exponents) {
            Some(&place) => residues[place] = coeff.clone(),
            None => {
                places.insert(exponents.to_vec(), residues.len());
                residues.push(coeff.clone());
            }
        });
        residues
    }

    fn polynomial<D: Domain>(&self, d: &D, coeffs: Vec<D::Elem>) -> Sparse<D> {
        if coeffs.len() == self.first.len() {
            return self.first.with_coeffs(d, coeffs);
        }
        let mut builder = Builder::new(d, self.first.vars());
        for (exponents, &place) in self.places().iter() {
            builder.push(exponents, coeffs.get(place).cloned().unwrap_or_default());
        }
        builder.finish()
    }
}

/// A bound on the length of the coefficients of one divisor of a polynomial times those of another.
fn scaled_divisor_bits<D: Domain>(poly: &Sparse<D>) -> f64 {
    // No coefficient of a divisor exceeds the norm by more than 2^(sum of the degrees).
    let degrees: f64 = poly.degrees().iter().map(|&degree| degree as f64).sum();
    2.0 * (poly.max_bits() as f64 + NORM_BITS + degrees)
}

/// One attempt at lifting.
struct Lifting<'a> {
    terms: Terms<'a>,
    attempt: u32,
    max_bits: f64,
    nanos: f64,
    cx: &'a Context,
}

impl Lifting<'_> {
    fn to_integers(&self, image: Image<Integers, Fp>, check: Check<Integers>) -> Result<Option<()>> {
        let terms = &self.terms;
        let residues = |prime: &Prime| {
            let image = image(&Homomorphism::modulo(prime.field), &mut prime.rng())?;
            Ok(image.map_or(Outcome::Stray, |image| Outcome::Image(vec![terms.residues(image)])))
        };
        let kernel = Kernel::new(&residues, Schedule::SideBySide { nanos: self.nanos });
        let known = PrimeImage { field: terms.first.domain, rows: vec![terms.first.coeffs.clone()] };
        let verify = |candidate: &[Fractions]| {
            Ok(check(terms.polynomial(&Integers, candidate[0].numerators.clone()))?.then_some(()))
        };
        Driver::after_first_listed(self.attempt, self.cx).verified(
            &kernel,
            known,
            Numbers::Integers,
            self.max_bits,
            verify,
        )
    }

    /// The first image is that at one prime ideal, so it gives only the terms.
    fn to_numbers(
        &self,
        field: &NumberField,
        in_words: Image<NumberField, Fp>,
        in_extension: Image<NumberField, Finite>,
        check: Check<NumberField>,
    ) -> Result<Option<()>> {
        let Lifting { terms, cx, .. } = self;
        let degree = field.degree();
        let coordinates = |prime: &Prime| {
            let Some(splitting) = splitting(field, &prime.field, cx)? else { return Ok(Outcome::Rejected) };
            let mut rng = prime.rng();
            let mut images = Vec::with_capacity(splitting.ideals.len());
            for ideal in &splitting.ideals {
                let digits = match &ideal.extension {
                    None => in_words(&Homomorphism::to_prime_field(&splitting, ideal), &mut rng)?
                        .map(|image| terms.residues(image)),
                    Some(residues) => {
                        in_extension(&Homomorphism::to_residue_field(&splitting, ideal, residues), &mut rng)?
                            .map(|image| residues.word_digits(&terms.residues(image)))
                    }
                };
                let Some(digits) = digits else { return Ok(Outcome::Stray) };
                images.push(digits);
            }
            Ok(Outcome::Image(vec![splitting.coordinates(&images.iter().map(Vec::as_slice).collect::<Vec<_>>())]))
        };
        let mut driver = Driver::listed_for(self.attempt, cx).preferring(suitable_primes(field, self.nanos, cx));
        let prime = driver.prime()?;
        let Outcome::Image(rows) = coordinates(&prime)? else { return Ok(None) };
        let kernel = Kernel::new(&coordinates, Schedule::SideBySide { nanos: self.nanos * degree as f64 });
        let verify = |candidate: &[Fractions]| {
            let Fractions { numerators, denominator } = &candidate[0];
            let coeffs = numerators.chunks(degree).map(|c| Algebraic::new(c.to_vec(), denominator.clone())).collect();
            Ok(check(terms.polynomial(field, coeffs))?.then_some(()))
        };
        // Numerators and denominators are norms, or nearly so, and the discriminant of the basis may divide both.
        let basis_bits: f64 = field.basis_bits().iter().sum();
        let max_bits = 2.0 * degree as f64 * (self.max_bits + 2.0 * basis_bits);
        driver.verified(&kernel, PrimeImage { field: prime.field, rows }, Numbers::CommonDenominator, max_bits, verify)
    }
}

/// Lifts scaled divisors of the operands from `first`, their image under the first reduction of an attempt, and more
/// images, until `check` proves them. `None` when the primes are unlucky, or have passed what a divisor can need.
pub(crate) fn lift_divisors<D: Base, T>(
    operands: &[&Sparse<D>],
    first: Sparse<Fp>,
    attempt: u32,
    kernel: &impl DivisorImage<D>,
    check: impl Fn(Sparse<D>) -> Result<Option<T>>,
    cx: &Context,
) -> Result<Option<T>> {
    let max_bits = operands.iter().map(|poly| scaled_divisor_bits(poly)).fold(0.0, f64::max);
    let nanos = NANOS_A_TERM * operands.iter().map(|poly| poly.len()).sum::<usize>() as f64;
    let lifting = Lifting { terms: Terms { first: &first, places: Mutex::default() }, attempt, max_bits, nanos, cx };
    let mut result = None;
    let mut accepts = |candidate: Sparse<D>| {
        result = check(candidate)?;
        Ok(result.is_some())
    };
    match operands[0].domain.kind() {
        BaseKind::Algebraic(field) => lifting.to_numbers(
            &field,
            &|map, rng| kernel.image::<Fp>(identified_ref(map), rng),
            &|map, rng| kernel.image::<Finite>(identified_ref(map), rng),
            &mut |candidate| accepts(identified(candidate)),
        )?,
        _ => lifting.to_integers(&|map, rng| kernel.image::<Fp>(identified_ref(map), rng), &mut |candidate| {
            accepts(identified(candidate))
        })?,
    };
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Int;
    use crate::modular::listed_primes;

    impl DivisorImage<Integers> for Sparse<Integers> {
        fn image<F: Field>(&self, map: &Homomorphism<Integers, F>, _: &mut Rng) -> Result<Option<Sparse<F>>> {
            Ok(self.mapped(map))
        }
    }

    #[test]
    fn terms_that_vanish_modulo_some_primes_are_found_in_one_attempt() {
        let primes: Vec<Fp> = listed_primes(0).take(3).collect();
        let [p, q, r] = [0, 1, 2].map(|i| Int::from(primes[i].modulus()));
        // The first term needs a wider layout than the first image has.
        let terms = [([1 << 40, 0], &p * &q), ([2, 1], Int::from(3i64).pow(200)), ([1, 1], r), ([0, 5], -&p)];
        let mut builder = Builder::new(&Integers, 2);
        terms.into_iter().for_each(|(exponents, coeff)| builder.push(&exponents, coeff));
        let poly = builder.finish();
        let first = Sparse::term(&primes[0], &[2, 1], primes[0].embed(&poly.coeffs[1])).add(&Sparse::term(
            &primes[0],
            &[1, 1],
            primes[0].embed(&poly.coeffs[2]),
        ));
        let check = |candidate| Ok((candidate == poly).then_some(()));
        assert_eq!(lift_divisors(&[&poly], first, 0, &poly, check, &Context::new()), Ok(Some(())));
    }
}
