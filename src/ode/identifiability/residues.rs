//! Polynomials modulo the prime of a trajectory.

use crate::arith::{Fp, Int};
use crate::coeff::Integers;
use crate::control::Result;
use crate::poly::sparse::Builder;
use crate::poly::{Coefficients, Order, Poly, Ring, Sparse};

/// A ring modulo the prime, in variables whose names do not matter.
pub(super) fn residue_ring(f: &Fp, variables: usize, order: Order) -> Result<Ring> {
    Ring::new(Coefficients::Modular(f.modulus().into()), &numbered("v", variables), order)
}

pub(super) fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{stem}{index}")).collect()
}

pub(super) fn residue(ring: &Ring, value: u64) -> Poly {
    ring.integer(&Int::from(value))
}

/// The value at a point that has a residue for each variable.
pub(super) fn value_at(f: &Fp, poly: &Sparse<Integers>, point: &[u64]) -> u64 {
    let mut sum = 0;
    poly.for_each_term(|exponents, coefficient| {
        let factors = point.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
        let term =
            factors.fold(f.embed(coefficient), |term, (&base, &exponent)| f.times(term, f.power(base, exponent)));
        sum = f.plus(sum, term);
    });
    sum
}

/// What becomes of a variable in an image.
#[derive(Clone, Copy)]
pub(super) enum Image {
    Residue(u64),
    Variable(usize),
}

/// The image of a polynomial in a [`residue_ring`].
pub(super) fn image_of(f: &Fp, poly: &Sparse<Integers>, images: &[Image], ring: &Ring) -> Poly {
    let mut builder = Builder::new(f, ring.vars());
    let mut monomial = vec![0; ring.vars()];
    poly.for_each_term(|exponents, coefficient| {
        let mut coefficient = f.embed(coefficient);
        for (image, &exponent) in images.iter().zip(exponents) {
            match *image {
                Image::Residue(_) if exponent == 0 => {}
                Image::Residue(value) => coefficient = f.times(coefficient, f.power(value, exponent)),
                Image::Variable(var) => monomial[var] = exponent,
            }
        }
        builder.push(&monomial, coefficient);
    });
    ring.wrap(builder.finish())
}
