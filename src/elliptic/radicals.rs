//! Square roots in GF(p) and GF(p²), and cube roots in GF(p²).
//!
//! An ℓ-th root is one power, corrected inside the subgroup of order ℓ^s as by Tonelli and Shanks. The logarithm there
//! is found by halves, in O(s log s) products, since the primes of cryptography often have an s in the hundreds. A
//! square root in GF(p²) is two in GF(p).

use super::field::{Element, QuadraticField};
use crate::arith::Int;
use crate::arith::residues::kronecker;
use crate::control::{Context, Result};
use std::cell::OnceCell;

/// The ℓ-th roots in a group of units of order ℓ^s·m, where the prime ℓ does not divide m.
pub(super) struct Radicals {
    pub field: QuadraticField,
    /// ℓ, which is 2 for the units of GF(p) and 3 for those of GF(p²).
    degree: Int,
    /// s.
    depth: u64,
    /// m.
    cofactor: Int,
    /// The e with ℓ·(e + 1) = 1 modulo m.
    exponent: Int,
    /// g^(ℓ^i) for i < s, where g has the order ℓ^s. Many roots need no correction, and so none of these.
    generators: OnceCell<Vec<Element>>,
}

impl Radicals {
    /// Square roots.
    pub(super) fn square(field: &QuadraticField) -> Radicals {
        Radicals::new(field, 2, &field.p - &Int::ONE)
    }

    /// Cube roots, for p > 3.
    pub(super) fn cube(field: &QuadraticField) -> Radicals {
        Radicals::new(field, 3, &(&field.p * &field.p) - &Int::ONE)
    }

    fn new(field: &QuadraticField, degree: u64, order: Int) -> Radicals {
        let degree = Int::from(degree);
        let mut cofactor = order;
        let mut depth = 0;
        while cofactor.modulo(&degree).is_zero() {
            cofactor = cofactor.div_exact(&degree);
            depth += 1;
        }
        let exponent = (&degree.inverse_mod(&cofactor).unwrap_or_default() - &Int::ONE).modulo(&cofactor);
        Radicals { field: field.clone(), degree, depth, cofactor, exponent, generators: OnceCell::new() }
    }

    fn generators(&self, cx: &Context) -> Result<&[Element]> {
        let field = &self.field;
        let mut shift = Int::ZERO;
        loop {
            if let Some(generators) = self.generators.get() {
                return Ok(generators);
            }
            // d is no square. Some k + √d is no cube, since their cubic characters do not all agree.
            let candidate = match self.degree.small() {
                Some(2) => Element::scalar(field.d.clone()),
                _ => field.element(&shift, &Int::ONE),
            };
            let mut powers = vec![field.pow(&candidate, &self.cofactor, cx)?];
            for _ in 1..self.depth {
                powers.push(field.pow(&powers[powers.len() - 1], &self.degree, cx)?);
            }
            if powers.last() != Some(&Element::ONE) {
                self.generators.get_or_init(|| powers);
            }
            shift = &shift + &Int::ONE;
        }
    }

    /// The logarithm of an element whose order divides ℓ^depth, to the generator of that order.
    fn logarithm(&self, element: &Element, depth: u64, cx: &Context) -> Result<Int> {
        let field = &self.field;
        if *element == Element::ONE {
            return Ok(Int::ZERO);
        }
        let generator = &self.generators(cx)?[(self.depth - depth) as usize];
        if depth == 1 {
            return Ok(Int::from(if element == generator { 1u64 } else { 2 }));
        }
        let low_digits = depth / 2;
        let high_digits = depth - low_digits;
        let low = self.logarithm(&field.pow(element, &self.degree.pow(high_digits), cx)?, low_digits, cx)?;
        let rest = field.mul(element, &field.inverse(&field.pow(generator, &low, cx)?));
        Ok(&low + &(&self.logarithm(&rest, high_digits, cx)? * &self.degree.pow(low_digits)))
    }

    /// An ℓ-th root of an element of the group, if it has one.
    pub(super) fn root(&self, a: &Element, cx: &Context) -> Result<Option<Element>> {
        let field = &self.field;
        let power = field.pow(a, &self.exponent, cx)?;
        let guess = field.mul(&power, a);
        // This is guess^ℓ/a, whose order is a power of ℓ.
        let error = field.mul(&field.pow(&guess, &(&self.degree - &Int::ONE), cx)?, &power);
        if error == Element::ONE {
            return Ok(Some(guess));
        }
        if field.pow(&error, &self.degree.pow(self.depth - 1), cx)? != Element::ONE {
            return Ok(None);
        }
        let logarithm = self.logarithm(&error, self.depth - 1, cx)?;
        let correction = field.pow(&self.generators(cx)?[0], &logarithm, cx)?;
        Ok(Some(field.mul(&guess, &field.inverse(&correction))))
    }

    /// A square root in GF(p) of any integer, if there is one. This and the next are for [`square`](Self::square).
    pub(super) fn scalar_sqrt(&self, a: &Int, cx: &Context) -> Result<Option<Int>> {
        Ok(match kronecker(a, &self.field.p) {
            0 => Some(Int::ZERO),
            1 => self.root(&Element::scalar(a.modulo(&self.field.p)), cx)?.map(|root| root.u),
            _ => None,
        })
    }

    /// A square root in GF(p²), if there is one.
    pub(super) fn sqrt(&self, a: &Element, cx: &Context) -> Result<Option<Element>> {
        let field = &self.field;
        if a.v.is_zero() {
            return Ok(match self.scalar_sqrt(&a.u, cx)? {
                Some(u) => Some(Element::scalar(u)),
                None => self
                    .scalar_sqrt(&(&a.u * &field.scalar_inverse(&field.d)), cx)?
                    .map(|v| Element { u: Int::ZERO, v }),
            });
        }
        // For a root r of the norm ±n, the trace t has t² = 2(u ± n) and t·r = a ± n. Just one sign gives a square.
        let Some(norm) = self.scalar_sqrt(&field.norm(a), cx)? else { return Ok(None) };
        for shifted in [&a.u + &norm, &a.u - &norm] {
            if let Some(trace) = self.scalar_sqrt(&(&shifted << 1), cx)? {
                return Ok(Some(field.scale(&Element { u: shifted, v: a.v.clone() }, &field.scalar_inverse(&trace))));
            }
        }
        Ok(None)
    }
}
