//! Gcds and factors.

use super::call::compute;
use super::context::ContextHandle;
use super::handle::{Object, get, record};
use super::raw::Out;
use crate::Poly;
use crate::control::Context;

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
