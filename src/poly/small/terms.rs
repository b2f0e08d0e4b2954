//! Sums and products of polynomials whose monomials are one word each, in one layout.

use crate::coeff::Domain;
use crate::poly::Sparse;
use std::mem::MaybeUninit;

/// Up to this many products of terms, sorting them all is cheaper than preparing any method.
pub(crate) const SHORT_PRODUCT: usize = 128;

/// Fills `out`, which is zero, with the sum or the difference.
#[inline]
pub(crate) fn sum_of_terms<D: Domain>([a, b]: [&Sparse<D>; 2], subtract: bool, out: &mut Sparse<D>) {
    let d = &a.domain;
    let room = a.len() + b.len();
    out.monomials.reserve(room);
    out.coeffs.reserve(room);
    let monomials = &mut out.monomials.spare_capacity_mut()[..room];
    let coeffs = &mut out.coeffs.spare_capacity_mut()[..room];
    let mut len = 0;
    let mut append = |monomial: u64, coeff: D::Elem| {
        monomials[len].write(monomial);
        coeffs[len].write(coeff);
        len += 1;
    };
    let signed = |coeff: &D::Elem| if subtract { d.neg(coeff) } else { coeff.clone() };
    let left = &a.monomials[..a.len()];
    let right = &b.monomials[..b.len()];
    let mut i = 0;
    let mut j = 0;
    while i < left.len() && j < right.len() {
        if left[i] > right[j] {
            append(left[i], a.coeffs[i].clone());
            i += 1;
        } else if left[i] < right[j] {
            append(right[j], signed(&b.coeffs[j]));
            j += 1;
        } else {
            let coeff = if subtract { d.sub(&a.coeffs[i], &b.coeffs[j]) } else { d.add(&a.coeffs[i], &b.coeffs[j]) };
            if !d.is_zero(&coeff) {
                append(left[i], coeff);
            }
            i += 1;
            j += 1;
        }
    }
    (i..left.len()).for_each(|i| append(left[i], a.coeffs[i].clone()));
    (j..right.len()).for_each(|j| append(right[j], signed(&b.coeffs[j])));
    debug_assert!(out.is_zero());
    // SAFETY: both vectors were empty, and their first `len` places have been written.
    unsafe {
        out.monomials.set_len(len);
        out.coeffs.set_len(len);
    }
}

/// Fills `out`, which is zero, with a [short](SHORT_PRODUCT) product, unless an exponent outgrows the layout.
pub(crate) fn product_of_terms<D: Domain>([a, b]: [&Sparse<D>; 2], out: &mut Sparse<D>) -> Option<()> {
    let d = &a.domain;
    // The monomial of each product, and the places of its two terms.
    let mut storage = [const { MaybeUninit::<(u64, [u16; 2])>::uninit() }; SHORT_PRODUCT];
    let storage = &mut storage[..a.len() * b.len()];
    let mut slots = storage.iter_mut();
    let mut seen = 0;
    for (x, i) in a.monomials.iter().zip(0..) {
        for ((y, j), slot) in b.monomials.iter().zip(0..).zip(&mut slots) {
            seen |= x + y;
            slot.write((x + y, [i, j]));
        }
    }
    if seen & a.layout.guards() != 0 {
        return None;
    }
    // SAFETY: there is one monomial for each term, so the loops have written every slot.
    let products = unsafe { storage.assume_init_mut() };
    sort_descending(products);
    out.monomials.reserve(products.len());
    out.coeffs.reserve(products.len());
    let factors = |&(_, [i, j]): &(u64, [u16; 2])| (&a.coeffs[usize::from(i)], &b.coeffs[usize::from(j)]);
    for run in products.chunk_by(|x, y| x.0 == y.0) {
        let coeff = if let [only] = run {
            let (a, b) = factors(only);
            d.mul(a, b)
        } else {
            let mut sum = D::Sum::default();
            run.iter().map(factors).for_each(|(a, b)| d.add_mul(&mut sum, a, b));
            d.take(&mut sum)
        };
        if !d.is_zero(&coeff) {
            out.monomials.push(run[0].0);
            out.coeffs.push(coeff);
        }
    }
    Some(())
}

/// Not generic, so that the sort is compiled once.
fn sort_descending(products: &mut [(u64, [u16; 2])]) {
    products.sort_unstable_by_key(|&(monomial, _)| !monomial);
}
