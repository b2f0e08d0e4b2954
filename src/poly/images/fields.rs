//! The field that images are taken in, and the way back from several primes to Z.

use crate::arith::crt::Crt;
use crate::arith::{BigFp, Domain, Fp, Gf, Int, Integers, primes};
use crate::control::{Context, Result, Rng};
use crate::poly::dense::Dense;
use crate::poly::{BaseKind, Sparse};

/// Coefficients this many bits shorter than the modulus are taken to be complete, and are put to the test.
const SETTLED_BITS: usize = 10;

pub(crate) enum ImageField {
    Word(Fp),
    Big(BigFp),
    Extension(Gf),
}

/// Evaluates `$body` with `$f` bound to a reference to the field.
macro_rules! with_field {
    ($field:expr, $f:ident => $body:expr) => {
        match $field {
            $crate::poly::images::ImageField::Word($f) => $body,
            $crate::poly::images::ImageField::Big($f) => $body,
            $crate::poly::images::ImageField::Extension($f) => $body,
        }
    };
}
pub(crate) use with_field;

impl ImageField {
    /// The image primes for one attempt over Z. Later attempts start far down the list, so no input of a size that
    /// fits in memory is unlucky for all.
    pub(crate) fn primes(attempt: u32) -> impl Iterator<Item = Fp> {
        primes::image_primes().skip((3usize.pow(attempt.min(9)) - 1) * 2 + attempt as usize)
    }

    /// A field with about `size` elements or more that the base maps into. Each attempt gets another prime, or after
    /// the first few a larger extension.
    pub(crate) fn choose(base: &BaseKind, size: f64, attempt: u32, rng: &mut Rng, cx: &Context) -> Result<ImageField> {
        Ok(match base {
            BaseKind::Integers(_) => ImageField::Word(Self::primes(attempt).next().unwrap_or(primes::cached()[0])),
            BaseKind::Big(field) => ImageField::Big(field.clone()),
            BaseKind::Word(field) => {
                let bits = (field.modulus() as f64).log2();
                let degree = if size.log2() <= bits && attempt < 3 {
                    1
                } else {
                    (((size.log2() + 3.0 * f64::from(attempt)) / bits) as usize + 1).max(2)
                };
                match degree.min(Gf::max_degree(field)) {
                    1 => ImageField::Word(*field),
                    degree => {
                        ImageField::Extension(Gf::new(field, &Dense::new(field, cx).random_irreducible(degree, rng)?))
                    }
                }
            }
        })
    }
}

/// The polynomial with the least integer coefficients that has these images modulo distinct image primes.
fn combine_images(images: &[Sparse<Fp>], cx: &Context) -> Result<(Sparse<Integers>, Int)> {
    let crt = Crt::new(&images.iter().map(|image| image.domain).collect::<Vec<_>>(), cx)?;
    let marks = |image: &Sparse<Fp>| image.with_coeffs(&Integers, std::iter::repeat_n(Int::ONE, image.len()));
    let mut union = marks(&images[0]);
    for image in &images[1..] {
        if image.monomials_in(image.layout.wider(union.layout)) != union.monomials_in(image.layout.wider(union.layout))
        {
            union = union.add(&marks(image));
        }
    }
    let aligned = cx.map(0.0, images, |image| {
        let (monomials, words, mut next) =
            (image.monomials_in(image.layout.wider(union.layout)), image.layout.wider(union.layout).words(), 0);
        let all = union.monomials_in(image.layout.wider(union.layout));
        let residue = |monomial: &[u64]| {
            let present = monomials.get(next * words..(next + 1) * words) == Some(monomial);
            next += usize::from(present);
            if present { image.coeffs[next - 1] } else { image.domain.zero() }
        };
        Ok(all.chunks(words).map(residue).collect::<Vec<u64>>())
    })?;
    Ok((union.with_coeffs(&Integers, crt.combine(union.len(), |i, j| aligned[i][j], cx)?), crt.modulus().clone()))
}

/// The image modulo one prime, unless that is unlucky.
type Image<'a> = &'a (dyn Fn(&Fp, &mut Rng) -> Result<Option<Sparse<Fp>>> + Sync);

/// Lifts scaled divisors of the operands to Z from `first`, their image modulo the first prime of an attempt, and more
/// images, until `check` proves them. `None` when the primes are unlucky, or have passed what a divisor can need.
pub(crate) fn lift_divisors<D: Domain, T>(
    operands: &[&Sparse<D>],
    first: Sparse<Fp>,
    attempt: u32,
    image: Image,
    check: impl Fn(Sparse<Integers>) -> Result<Option<T>>,
    cx: &Context,
) -> Result<Option<T>> {
    // No coefficient of a divisor exceeds the norm by more than 2^(sum of the degrees).
    let size = |poly: &&Sparse<D>| {
        2.0 * (poly.max_bits() as f64 + 64.0 + poly.degrees().iter().map(|&e| e as f64).sum::<f64>())
    };
    let (limit, terms) =
        (operands.iter().map(size).fold(0.0, f64::max), operands.iter().map(|poly| poly.len()).sum::<usize>());
    let (mut images, mut supply, mut rng, mut memory) =
        (vec![first], ImageField::primes(attempt).skip(1), cx.rng(), cx.charge(0.0)?);
    loop {
        let (candidate, modulus) = combine_images(&images, cx)?;
        if candidate.max_bits() + SETTLED_BITS < modulus.bits()
            && let Some(result) = check(candidate)?
        {
            return Ok(Some(result));
        }
        let (batch, known): (Vec<_>, _) =
            (supply.by_ref().take(images.len().div_ceil(3)).map(|f| (f, rng.word())).collect(), images.len());
        memory.set(2 * known * images[0].bytes())?;
        images.extend(
            cx.map(100.0 * (batch.len() * terms) as f64, batch, |(f, seed)| image(&f, &mut Rng::new(seed)))?
                .into_iter()
                .flatten(),
        );
        if images.len() == known || modulus.bits() as f64 > limit {
            return Ok(None);
        }
    }
}
