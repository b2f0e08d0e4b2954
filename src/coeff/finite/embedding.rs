//! Injective linear maps between finite fields of one characteristic.

use super::Finite;
use crate::arith::Int;
use crate::coeff::{Domain, Field, left_inverse};

/// It does not hold its source, which may keep it.
pub(crate) struct Embedding {
    pub target: Finite,
    /// Of the source's power basis.
    images: Vec<Int>,
    /// Those of the target's power basis under a left inverse.
    preimages: Vec<Int>,
}

/// The sum of the basis elements of a field, weighted by residues.
fn combination(field: &Finite, digits: Vec<Int>, basis: &[Int]) -> Int {
    let weights: Vec<Int> = digits.into_iter().map(|digit| field.with_digits(&[digit])).collect();
    field.dot(&weights, basis)
}

impl Embedding {
    /// The linear map with these images of the power basis, unless they are dependent.
    pub(crate) fn new(source: &Finite, target: Finite, images: Vec<Int>) -> Option<Embedding> {
        let prime_field = Finite::residues(source.characteristic());
        let inverse = left_inverse(&prime_field, images.iter().map(|image| target.digits(image)).collect())?;
        let preimages = inverse.iter().map(|digits| source.with_digits(digits)).collect();
        Some(Embedding { target, images, preimages })
    }

    pub(crate) fn image(&self, source: &Finite, a: &Int) -> Int {
        combination(&self.target, source.digits(a), &self.images)
    }

    /// Nothing for an element outside the image.
    pub(crate) fn preimage(&self, source: &Finite, b: &Int) -> Option<Int> {
        let a = combination(source, self.target.digits(b), &self.preimages);
        (source.degree() == self.target.degree() || self.image(source, &a) == *b).then_some(a)
    }
}
