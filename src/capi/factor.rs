//! Gcds and factors.

use super::call::compute;
use super::context::ContextHandle;
use super::handle::{Object, Record, get, record};
use super::raw::{Out, natural};
use crate::control::Context;
use crate::{Factorization, Poly};

/// The gcd: with a positive leading coefficient over Z, monic over a field, and zero for two zeros. Algorithms: dense,
/// zippel, ben-or-tiwari, remainders.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_gcd(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    gcd: Out<*mut Object>,
) -> i32 {
    compute(context, gcd, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.gcd(&b, cx))
    })
}

/// A record of the `gcd`, and the list `cofactors` of a and b divided by it.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_gcd_cofactors(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.gcd_cofactors(&b, cx).map(|(gcd, a, b)| record! { gcd: gcd, cofactors: vec![a, b] }))
    })
}

/// The least common multiple, normalised as the gcd is.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_lcm(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    lcm: Out<*mut Object>,
) -> i32 {
    compute(context, lcm, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.lcm(&b, cx))
    })
}

/// A record of `gcd`, `u` and `v` with u a + v b = gcd, as polynomials in one variable. The gcd is monic for constant
/// coefficients in a field; otherwise it carries the factor that clears the denominators of u and v.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_extended_gcd(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    var: i64,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let (a, b, var) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| a.extended_gcd(&b, var, cx).map(|(gcd, u, v)| record! { gcd: gcd, u: u, v: v }))
    })
}

/// The irreducible factors: a record of the `constant` and the lists `factors` and `multiplicities`. `ELIM_UNDEFINED`
/// for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_factor(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    factorization: Out<*mut Object>,
) -> i32 {
    compute(context, factorization, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |cx: &Context| poly.factor(cx).map(describe))
    })
}

/// The square-free decomposition, in the form of `elim_poly_factor`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_square_free(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    factorization: Out<*mut Object>,
) -> i32 {
    compute(context, factorization, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |cx: &Context| poly.square_free(cx).map(describe))
    })
}

fn describe(factorization: Factorization) -> Record {
    let (factors, multiplicities): (Vec<Poly>, Vec<u64>) = factorization.factors.into_iter().unzip();
    record! { constant: factorization.constant, factors: factors, multiplicities: multiplicities }
}
