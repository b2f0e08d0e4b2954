//! Factors of univariate polynomials over a number field, by Trager's method.
//!
//! After a shift of the variable the norm is square-free. Each of its factors over Z is then the norm of one factor,
//! which a gcd recovers.

use crate::arith::{Fp, Int};
use crate::coeff::{Algebraic, Domain, Field, Finite, Homomorphism, Integers, NumberField};
use crate::control::{Context, Result, fail};
use crate::modular::{Driver, Kernel, Outcome, Prime, Schedule};
use crate::poly::Sparse;
use crate::poly::dense::Dense;
use crate::poly::factor::integer;
use crate::poly::images::{splitting, suitable_primes};

/// Only finitely many shifts are bad, and their range doubles with each attempt.
const ATTEMPTS: u32 = 60;
/// What a norm modulo a prime takes for each of its coefficients.
const NANOS_A_COEFFICIENT: f64 = 30.0;

/// The product of the conjugates of a polynomial over a finite field.
fn finite_norm(field: &Finite, prime: &Fp, mut poly: Vec<Int>, cx: &Context) -> Result<Vec<u64>> {
    let ring = Dense::new(field, cx);
    // The Frobenius map is linear, so its values on the basis give it.
    let generator = field.frobenius(&field.with_word_digits(&[0, 1]), 1);
    let images = field.powers(&generator, field.degree());
    let mut norm = poly.clone();
    for _ in 1..field.degree() {
        poly = poly.iter().map(|c| field.dot(&field.digits(c), &images)).collect();
        norm = ring.mul(&norm, &poly)?;
    }
    Ok(norm.iter().map(|c| prime.embed(&field.digits(c)[0])).collect())
}

/// The norm of a polynomial with integer coordinates, unless the prime is unsuitable or lowers its degree.
fn norm_modulo(field: &NumberField, poly: &[Algebraic], prime: &Fp, cx: &Context) -> Result<Option<Vec<u64>>> {
    let Some(splitting) = splitting(field, prime, cx)? else { return Ok(None) };
    let ring = Dense::new(prime, cx);
    let mut parts = Vec::new();
    for ideal in &splitting.ideals {
        parts.push(match &ideal.extension {
            None => Homomorphism::to_prime_field(&splitting, ideal).images(poly).unwrap_or_default(),
            Some(residues) => {
                let image = Homomorphism::to_residue_field(&splitting, ideal, residues).images(poly);
                finite_norm(residues, prime, image.unwrap_or_default(), cx)?
            }
        });
    }
    let norm = ring.trimmed(ring.product(&parts.iter().map(Vec::as_slice).collect::<Vec<_>>())?);
    Ok((norm.len() == field.degree() * (poly.len() - 1) + 1).then_some(norm))
}

/// The primitive part of the norm, if one image shows it to be square-free.
fn square_free_norm(field: &NumberField, poly: &[Algebraic], attempt: u32, cx: &Context) -> Result<Option<Vec<Int>>> {
    let common = Algebraic::common_denominator(poly);
    let poly: Vec<Algebraic> = poly.iter().map(|c| Algebraic::new(c.numerators_over(&common), Int::ONE)).collect();
    let len = field.degree() * (poly.len() - 1) + 1;
    let nanos = NANOS_A_COEFFICIENT * len as f64;
    let mut probe = Driver::after_first_listed(attempt, cx).preferring(suitable_primes(field, nanos, cx));
    let prime = probe.prime()?.field;
    let Some(first) = norm_modulo(field, &poly, &prime, cx)? else { return Ok(None) };
    let ring = Dense::new(&prime, cx);
    if ring.gcd(first.clone(), ring.derivative(&first))?.len() > 1 {
        return Ok(None);
    }

    // No coefficient of a product exceeds the product of the sums of the magnitudes of the factors' coefficients.
    let basis = field.basis_bits();
    let sizes = poly.iter().flat_map(|c| c.numerators().iter().zip(&basis).map(|(x, bits)| x.log2() + bits));
    let bits = field.degree() as f64 * (sizes.fold(0.0, f64::max) + ((poly.len() * field.degree()) as f64).log2());
    let image = |prime: &Prime| {
        Ok(norm_modulo(field, &poly, &prime.field, cx)?.map_or(Outcome::Rejected, |norm| Outcome::Image(vec![norm])))
    };
    let kernel = Kernel::new(&image, Schedule::SideBySide { nanos }).rejecting_divisors(bits as usize);
    let driver = Driver::listed(cx.rng(), cx).preferring(suitable_primes(field, nanos, cx));
    let norm = driver.bounded(&kernel, len, bits)?.integers(cx)?;
    Ok(Some(Dense::new(&Integers, cx).normalized(norm)))
}

/// The factors of a square-free polynomial in `var` alone.
pub(super) fn factors(poly: &Sparse<NumberField>, var: usize, cx: &Context) -> Result<Vec<Sparse<NumberField>>> {
    let field = &poly.domain;
    let ring = Dense::new(field, cx);
    let dense = poly.to_dense(var, cx)?;
    let mut rng = cx.rng();
    for attempt in 0..ATTEMPTS {
        // The first shift is zero, and short ones keep the norm short.
        let term = |generator| field.mul(&generator, &field.embed(&(1 + rng.below(1 << (attempt - 1))).into()));
        let generators = field.integral_generators().into_iter().filter(|_| attempt > 0);
        let shift = generators.map(term).fold(field.zero(), |sum, term| field.add(&sum, &term));
        let shifted = if attempt == 0 { dense.clone() } else { ring.taylor_shift(&dense, &shift)? };
        let Some(norm) = square_free_norm(field, &shifted, attempt, cx)? else { continue };
        let mut norms = integer::factors(norm, cx)?;
        // The largest factor is what the others leave.
        crate::sort::by_key(&mut norms, Vec::len);
        norms.pop();
        if norms.is_empty() {
            return Ok(vec![poly.clone()]);
        }
        let mut rest = poly.undense(var, shifted);
        let mut found = Vec::new();
        for norm in norms {
            let norm = poly.undense(var, norm.iter().map(|c| field.embed(c)).collect());
            let factor;
            [factor, rest, _] = rest.gcd_cofactors(&norm, cx)?;
            found.push(factor);
        }
        found.push(rest);
        let back = |factor: Sparse<NumberField>| match attempt {
            0 => Ok(factor),
            _ => Ok(poly.undense(var, ring.taylor_shift(&factor.to_dense(var, cx)?, &field.neg(&shift))?)),
        };
        return found.into_iter().map(back).collect();
    }
    fail!(Internal, "no shift makes the norm square-free")
}
