//! The field that images are taken in, and the way back from several primes to Z.

use crate::arith::crt::Crt;
use crate::arith::{BigFp, Domain, Fp, Gf, Int, Integers, primes};
use crate::control::{Context, Result, Rng};
use crate::poly::dense::Dense;
use crate::poly::{BaseKind, Sparse};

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
pub(crate) fn combine_images(images: &[Sparse<Fp>], cx: &Context) -> Result<(Sparse<Integers>, Int)> {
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
