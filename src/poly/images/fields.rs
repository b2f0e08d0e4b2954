//! The field that images are taken in, with the map into it.

use super::splitting::prime_of_degree_one;
use crate::arith::{Fp, Int};
use crate::coeff::{Domain, Embedding, Field, Finite, Homomorphism, identified};
use crate::control::{Context, Result, Rng, fail};
use crate::modular;
use crate::poly::dense::Dense;
use crate::poly::{Base, BaseKind};
use std::sync::Arc;

/// The attempts in a field that seems large enough, before it is extended all the same.
const ATTEMPTS_IN_THE_BASE: u32 = 3;
/// Each attempt asks for an extension that is larger by so many bits.
const BITS_AN_ATTEMPT: f64 = 3.0;
/// A field of this many bits is never extended: its points are lucky, or no others would be.
const AMPLE_BITS: f64 = 31.0;

pub(crate) enum ImageField<D: Domain> {
    Word(Homomorphism<D, Fp>),
    Finite(Homomorphism<D, Finite>),
}

/// Evaluates `$body` with `$map` bound to a reference to the homomorphism.
macro_rules! with_field {
    ($field:expr, $map:ident => $body:expr) => {
        match $field {
            $crate::poly::images::ImageField::Word($map) => $body,
            $crate::poly::images::ImageField::Finite($map) => $body,
        }
    };
}
pub(crate) use with_field;

/// The degree of the extension of a field of so many bits that an attempt asks for.
fn extension_degree(bits: f64, size: f64, attempt: u32) -> usize {
    if bits >= AMPLE_BITS || (size.log2() <= bits && attempt < ATTEMPTS_IN_THE_BASE) {
        return 1;
    }
    let wanted = (size.log2() + BITS_AN_ATTEMPT * f64::from(attempt)).min(2.0 * AMPLE_BITS);
    ((wanted / bits) as usize + 1).max(2)
}

/// For a domain of characteristic zero, the map to a prime field that an attempt starts with.
pub(crate) fn first_reduction<D: Base>(d: &D, attempt: u32, cx: &Context) -> Result<Homomorphism<D, Fp>> {
    Ok(match d.kind() {
        BaseKind::Algebraic(field) => identified(prime_of_degree_one(&field, attempt, cx)?),
        _ => identified(Homomorphism::modulo(modular::first_listed_prime(attempt))),
    })
}

impl<D: Base> ImageField<D> {
    /// A field with about `size` elements or more that the domain maps into. Each attempt gets another prime, or after
    /// the first few a larger extension.
    pub(crate) fn choose(d: &D, size: f64, attempt: u32, rng: &mut Rng, cx: &Context) -> Result<Self> {
        Ok(match d.kind() {
            BaseKind::Word(field) => identified(over_word(&field, size, attempt, rng, cx)?),
            BaseKind::Finite(field) => identified(over_finite(&field, size, attempt, cx)?),
            BaseKind::Integers(_) | BaseKind::Algebraic(_) => ImageField::Word(first_reduction(d, attempt, cx)?),
        })
    }
}

fn over_word(field: &Fp, size: f64, attempt: u32, rng: &mut Rng, cx: &Context) -> Result<ImageField<Fp>> {
    let degree = extension_degree((field.modulus() as f64).log2(), size, attempt);
    Ok(match degree.min(Finite::word_degree(field)) {
        0 | 1 => ImageField::Word(Homomorphism::identity(field)),
        degree => {
            let modulus = Dense::new(field, cx).random_irreducible(degree, rng)?;
            ImageField::Finite(Homomorphism::into_extension(Finite::extension(field, &modulus, false)))
        }
    })
}

fn over_finite(field: &Finite, size: f64, attempt: u32, cx: &Context) -> Result<ImageField<Finite>> {
    if field.has_zero_divisors() {
        fail!(Unsupported, "this needs a field of coefficients, and Z/{} is none", field.characteristic());
    }
    Ok(ImageField::Finite(match extension_degree(field.size().log2(), size, attempt) {
        1 => Homomorphism::identity(field),
        degree => Homomorphism::along(field, embedding(field, degree, cx)?),
    }))
}

/// The monic irreducible polynomial of a degree from 2 on whose largest coefficient is least, and of those the first.
pub(crate) fn first_irreducible(prime: &Int, degree: usize, cx: &Context) -> Result<Vec<Int>> {
    fn search<F: Field>(f: &F, degree: usize, cx: &Context) -> Result<Vec<Int>> {
        for height in 1..f.size_clamped() {
            // The lower coefficients count up as the digits of a number.
            let mut digits = vec![0; degree];
            while let Some(place) = digits.iter().position(|&digit| digit < height) {
                cx.check()?;
                digits[..place].fill(0);
                digits[place] += 1;
                let coeffs = || digits.iter().chain(&[1]).map(|&digit| Int::from(digit));
                let is_new = digits[0] != 0 && digits.contains(&height);
                if is_new && Dense::new(f, cx).is_irreducible(coeffs().map(|c| f.embed(&c)).collect())? {
                    return Ok(coeffs().collect());
                }
            }
        }
        fail!(Internal, "found no irreducible polynomial of degree {degree}")
    }
    match prime.to_u64().filter(|p| p >> 63 == 0) {
        Some(p) => search(&Fp::new(p), degree, cx),
        None => search(&Finite::residues(prime.clone()), degree, cx),
    }
}

/// The embedding of a finite field in its extension of this degree. It is the same for equal fields.
pub(crate) fn embedding(field: &Finite, degree: usize, cx: &Context) -> Result<Arc<Embedding>> {
    let prime = field.characteristic();
    let total = degree * field.degree();
    field.extended(total, &mut || {
        let target = Finite::extension_of(&prime, &first_irreducible(&prime, total, cx)?);
        // The generator goes to a root of its own polynomial.
        let modulus: Vec<Int> = field.modulus().iter().map(|c| target.embed(c)).collect();
        let root = Dense::new(&target, cx).roots(&modulus, &mut Rng::new(0))?.into_iter().min();
        let powers = target.powers(&root.unwrap_or_default(), field.degree());
        Embedding::new(field, target, powers).map_or_else(|| fail!(Internal, "a finite field has no embedding"), Ok)
    })
}
