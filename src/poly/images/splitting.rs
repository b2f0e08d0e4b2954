//! How primes split in a number field, and which primes a modular algorithm should take.
//!
//! Modulo a prime that splits completely, a field of degree d is d copies of the prime field, and the vector kernels
//! apply. One prime in |G| does, for the Galois group G. Where that is too rare to wait for, any prime with an ideal of
//! degree 1 serves, and its other ideals give extensions of the prime field.

use crate::arith::{Fp, Int};
use crate::coeff::{Algebraic, Domain, Field, Finite, Homomorphism, Integers, NumberField, Splitting, left_inverse};
use crate::control::{Context, Result, Rng, fail};
use crate::modular::listed_primes;
use crate::poly::dense::Dense;
use std::sync::Arc;

/// Nanoseconds to find a prime and reject it: a fixed part, and a part for each unit of the degree squared.
const TEST_NANOS: f64 = 1.2e4;
const TEST_NANOS_A_SQUARE: f64 = 120.0;
/// A product in an extension takes about so many times as long, for each of its digits, as one in the prime field.
const EXTENSION_SLOWDOWN: f64 = 60.0;
/// Factoring a polynomial, as a prime that does not split requires, takes as long as so many tests.
const TESTS_A_FACTORISATION: f64 = 12.0;
/// Random elements that are tried as a generator of the field modulo a prime; nearly every one is.
const GENERATOR_TRIES: u64 = 4;

/// The values of the basis under the homomorphisms to the prime field; or none, if they are not `all` there.
pub(crate) fn points(field: &NumberField, f: &Fp, all: bool, cx: &Context) -> Result<Vec<Vec<u64>>> {
    let ring = Dense::new(f, cx);
    let mut points = vec![vec![1]];
    for polynomial in field.integral_polynomials() {
        let degree = polynomial.len() - 1;
        let residues: Vec<Vec<u64>> = polynomial.iter().map(|c| Integers::reduce(c.numerators(), f)).collect();
        let mut extended = Vec::new();
        // The polynomial is often the same at every point, as in Q(√2, √3).
        let mut latest = (Vec::new(), Vec::new());
        for point in &points {
            let image: Vec<u64> = residues.iter().map(|coordinates| f.dot(coordinates, point)).collect();
            if image != latest.0 {
                if all && degree > 1 && !has_all_roots(f, &image) {
                    return Ok(Vec::new());
                }
                latest = (image.clone(), ring.roots(&image, &mut Rng::new(0))?);
            }
            for root in &latest.1 {
                let powers = f.powers(root, degree);
                extended.push(powers.iter().flat_map(|&power| point.iter().map(move |&x| f.times(x, power))).collect());
            }
        }
        points = extended;
    }
    Ok(points)
}

/// Whether a monic polynomial divides x^p - x. Only products are formed modulo it, so it need not be irreducible.
fn has_all_roots(f: &Fp, polynomial: &[u64]) -> bool {
    let quotient = Finite::extension(f, polynomial, false);
    let x = quotient.with_word_digits(&[0, 1]);
    quotient.pow(&x, f.modulus()) == x
}

fn complete_splitting(field: &NumberField, f: &Fp, cx: &Context) -> Result<Option<Arc<Splitting>>> {
    field.remembered(f, true, &mut || {
        let points = points(field, f, true, cx)?;
        let is_complete = points.len() == field.degree();
        Ok(is_complete.then(|| Splitting::new(*f, vec![None; points.len()], points)).flatten().map(Arc::new))
    })
}

/// By the factors of the minimal polynomial of an element that generates the field modulo the prime.
fn splitting_by(field: &NumberField, f: &Fp, generator: &Algebraic, cx: &Context) -> Result<Option<Splitting>> {
    let degree = field.degree();
    let ring = Dense::new(f, cx);
    let mut powers = vec![vec![1]];
    while powers.len() <= degree {
        cx.check()?;
        let last = Algebraic::new(powers[powers.len() - 1].iter().map(|&c| Int::from(c)).collect(), Int::ONE);
        powers.push(Integers::reduce(field.mul(&last, generator).numerators(), f));
    }
    powers.iter_mut().for_each(|power| power.resize(degree, 0));
    let top = powers.split_off(degree).concat();
    // Each element of the basis, as a polynomial in the generator.
    let Some(basis) = left_inverse(f, powers) else { return Ok(None) };
    let mut minimal = vec![0; degree];
    basis.iter().zip(&top).for_each(|(polynomial, coordinate)| f.sub_scaled(&mut minimal, polynomial, coordinate));
    minimal.push(1);
    if ring.gcd(minimal.clone(), ring.derivative(&minimal))?.len() > 1 {
        return Ok(None);
    }
    let mut factors = ring.irreducible_factors(minimal, &mut Rng::new(0))?;
    crate::sort::by_key(&mut factors, Vec::len);
    let mut forms = Vec::with_capacity(degree);
    for factor in &factors {
        let residues = cx.map(0.0, &basis, |polynomial| ring.rem(ring.stripped(polynomial).to_vec(), factor))?;
        let form = |digit: usize| residues.iter().map(|residue| residue.get(digit).copied().unwrap_or(0)).collect();
        forms.extend((0..factor.len() - 1).map(form));
    }
    let fields = factors.iter().map(|factor| (factor.len() > 2).then(|| Finite::extension(f, factor, false)));
    Ok(Splitting::new(*f, fields.collect(), forms))
}

/// Nothing, unless the first ideal has degree 1, and the prime does not divide the discriminant of the basis.
pub(crate) fn splitting(field: &NumberField, f: &Fp, cx: &Context) -> Result<Option<Arc<Splitting>>> {
    if let Some(complete) = complete_splitting(field, f, cx)? {
        return Ok(Some(complete));
    }
    field.remembered(f, false, &mut || {
        if points(field, f, false, cx)?.is_empty() {
            return Ok(None);
        }
        let _memory = cx.charge(64.0 * field.degree().pow(2) as f64)?;
        let mut rng = Rng::new(0);
        for _ in 0..GENERATOR_TRIES {
            let term = |generator| field.mul(&generator, &field.embed(&f.random_unit(&mut rng).into()));
            let generator = field.integral_generators().into_iter().map(term).reduce(|a, b| field.add(&a, &b));
            if let Some(found) = splitting_by(field, f, &generator.unwrap_or_default(), cx)? {
                return Ok(Some(Arc::new(found)));
            }
        }
        Ok(None)
    })
}

/// The reduction at an ideal of degree 1, above the first prime of an attempt that has one.
pub(crate) fn prime_of_degree_one(
    field: &NumberField,
    attempt: u32,
    cx: &Context,
) -> Result<Homomorphism<NumberField, Fp>> {
    // A prime in about `degree` has one, so each attempt passes over those of the attempts before.
    let mut passed = 0;
    for prime in listed_primes(0) {
        cx.check()?;
        if let Some(splitting) = splitting(field, &prime, cx)? {
            if passed == attempt {
                return Ok(Homomorphism::to_prime_field(&splitting, &splitting.ideals[0]));
            }
            passed += 1;
        }
    }
    fail!(Limit, "the supply of primes ran out")
}

/// Accepts the primes that have a [`splitting`], for an algorithm that takes `nanos` in a prime field. It waits for
/// complete ones until one wait has cost more than extensions would.
pub(crate) fn suitable_primes<'a>(
    field: &'a NumberField,
    nanos: f64,
    cx: &'a Context,
) -> impl FnMut(&Fp) -> Result<bool> + 'a {
    let degree = field.degree() as f64;
    let test = TEST_NANOS + TEST_NANOS_A_SQUARE * degree * degree;
    let patience = (TESTS_A_FACTORISATION + EXTENSION_SLOWDOWN * degree * nanos / test) as usize;
    let mut waited = 0;
    move |prime| {
        if waited > patience {
            return Ok(splitting(field, prime, cx)?.is_some());
        }
        let is_complete = complete_splitting(field, prime, cx)?.is_some();
        waited = if is_complete { 0 } else { waited + 1 };
        Ok(is_complete)
    }
}
