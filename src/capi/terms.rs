//! Polynomials in bulk, as flat arrays of exponents and limbs.

use super::call::{compute, run};
use super::handle::{Object, borrow, get};
use super::raw::{Out, array, buffer, fill, integers, natural, place, write_integer};
use super::state::ContextHandle;
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::poly::{Base, with_base};
use crate::{Poly, Ring};

/// The numbers of terms and of limbs.
fn size(poly: &Poly) -> (usize, usize) {
    let limbs = |coeff: &Int| coeff.magnitude().len();
    if !poly.ring().coefficients().generators().is_empty() {
        let [flat, _] = poly.flattened();
        return (flat.len(), flat.coeffs.iter().map(limbs).sum());
    }
    with_base!(poly.ring(), d => {
        let coeffs = &poly.value(d).num.coeffs;
        (coeffs.len(), coeffs.iter().filter_map(|c| d.representative(c)).map(|c| limbs(&c)).sum())
    })
}

/// Makes a polynomial with integer coefficients from `count` terms, in any order and with repeats.
///
/// `exponents` has a row for each term, with an entry for each variable, each parameter and each algebraic generator.
/// The magnitude of `sizes[i]` is the number of limbs of coefficient i, and its sign is the coefficient's. `limbs` holds those limbs,
/// term after term and lowest first, each the bits of an unsigned 64-bit number. For fractions, divide afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_from_terms(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    exponents: *const i64,
    sizes: *const i64,
    limbs: *const i64,
    count: i64,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let (ring, terms) = (get::<Ring>(ring, "ring")?, natural::<usize>(count, "count")?);
        // SAFETY: the caller's arrays have the lengths that the documentation gives.
        let (coeffs, exponents) = unsafe {
            (integers(sizes, limbs, terms)?, array(exponents, terms.saturating_mul(ring.names().len()), "exponents")?)
        };
        let exponents: Vec<u64> =
            exponents.iter().map(|&exponent| natural(exponent, "exponents")).collect::<Result<_>>()?;
        Ok(move |cx: &Context| ring.collect_terms(&exponents, &coeffs, cx))
    })
}

/// The numbers of terms and of limbs that `elim_poly_terms` writes.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_size(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    terms: Out<i64>,
    limbs: Out<i64>,
) -> i32 {
    run(context, |_| {
        let (poly, terms, limbs) = (borrow::<Poly>(poly, "poly")?, place(terms, "terms")?, place(limbs, "limbs")?);
        let (term_count, limb_count) = size(poly);
        terms.write(term_count as i64);
        limbs.write(limb_count as i64);
        Ok(())
    })
}

/// Writes the terms of a polynomial's numerator, largest first, as `elim_poly_from_terms` reads them. The arrays have
/// room for `term_capacity` terms and `limb_capacity` limbs. Residues lie in 0..p-1; `elim_poly_denominator` gives the
/// common denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_terms(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    exponents: *mut i64,
    sizes: *mut i64,
    limbs: *mut i64,
    term_capacity: i64,
    limb_capacity: i64,
) -> i32 {
    run(context, |_| {
        let poly = borrow::<Poly>(poly, "poly")?;
        let (terms, limb_count) = size(poly);
        let symbols = poly.ring().names().len();
        // SAFETY: the caller's arrays are distinct, and have the room that the capacities say.
        let (mut sizes, mut exponents, mut limbs) = unsafe {
            (
                buffer(sizes, term_capacity, terms, "sizes")?,
                buffer(exponents, term_capacity.saturating_mul(symbols as i64), terms * symbols, "exponents")?,
                buffer(limbs, limb_capacity, limb_count, "limbs")?,
            )
        };
        poly.for_each_term(|monomial, coeff| {
            fill(exponents.split_off_mut(..symbols).unwrap_or_default(), monomial.iter().map(|&e| e as i64));
            write_integer(&coeff, &mut sizes, &mut limbs);
        });
        Ok(())
    })
}
