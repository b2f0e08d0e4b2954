//! Resultants and subresultant chains.

use super::call::{compute, produce, query};
use super::handle::{Object, get, kind, record};
use super::raw::{Out, natural, naturals};
use super::state::ContextHandle;
use crate::control::Context;
use crate::{Chain, Poly};

/// A lazy subresultant chain.
pub const ELIM_KIND_CHAIN: i32 = 10;

kind!(Chain, ELIM_KIND_CHAIN, "a subresultant chain");

/// The Sturm-Habicht sequence, as a list from index 0 up to the polynomial itself.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_sturm_habicht(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    sequence: Out<*mut Object>,
) -> i32 {
    compute(context, sequence, || {
        let (poly, var) = (get::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| poly.sturm_habicht(var, cx))
    })
}

/// The Sylvester matrix, the rows of a first, over descending powers.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_sylvester_matrix(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    var: i64,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let (a, b, var) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| a.sylvester_matrix(&b, var, cx))
    })
}

/// The matrix of the coefficients of x^i y^j in (a(x) b(y) - a(y) b(x))/(x - y).
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_bezout_matrix(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    var: i64,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let (a, b, var) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| a.bezout_matrix(&b, var, cx))
    })
}

/// The hybrid Bezout matrix, whose determinant is the resultant, for deg a >= deg b.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_hybrid_bezout_matrix(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    var: i64,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let (a, b, var) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| a.hybrid_bezout_matrix(&b, var, cx))
    })
}

/// Makes the chain of the subresultants S_k(a, b) for k below both degrees. It computes only what is asked for, keeps
/// its work, and may be asked from several threads.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chain_new(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    var: i64,
    chain: Out<*mut Object>,
) -> i32 {
    compute(context, chain, || {
        let (a, b, var) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| a.subresultants(&b, var, cx))
    })
}

/// The number of indices: the smaller degree.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chain_length(context: Option<&ContextHandle>, chain: Option<&Object>, length: Out<i64>) -> i32 {
    query(context, length, || {
        let chain = get::<Chain>(chain, "chain")?;
        Ok(chain.len() as i64)
    })
}

/// What a chain was made from: a record of `a`, `b` and the index of the `variable`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chain_definition(
    context: Option<&ContextHandle>,
    chain: Option<&Object>,
    definition: Out<*mut Object>,
) -> i32 {
    produce(context, definition, || {
        let chain = get::<Chain>(chain, "chain")?;
        let ([a, b], var) = chain.definition();
        Ok(record!(a: a.clone(), b: b.clone(), variable: var))
    })
}

/// One subresultant.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chain_get(
    context: Option<&ContextHandle>,
    chain: Option<&Object>,
    index: i64,
    subresultant: Out<*mut Object>,
) -> i32 {
    compute(context, subresultant, || {
        let (chain, index) = (get::<Chain>(chain, "chain")?, natural::<usize>(index, "index")?);
        Ok(move |cx: &Context| chain.get(index, cx))
    })
}

/// The list S_0, S_1, and so on.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chain_all(
    context: Option<&ContextHandle>,
    chain: Option<&Object>,
    subresultants: Out<*mut Object>,
) -> i32 {
    compute(context, subresultants, || {
        let chain = get::<Chain>(chain, "chain")?;
        Ok(move |cx: &Context| chain.all(cx))
    })
}

/// A record of the `u` and `v` with u a + v b = S_k.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chain_cofactors(
    context: Option<&ContextHandle>,
    chain: Option<&Object>,
    index: i64,
    cofactors: Out<*mut Object>,
) -> i32 {
    compute(context, cofactors, || {
        let (chain, index) = (get::<Chain>(chain, "chain")?, natural::<usize>(index, "index")?);
        Ok(move |cx: &Context| chain.cofactors(index, cx).map(|(u, v)| record! { u: u, v: v }))
    })
}

/// The list of the subresultants with `count` indices. Asking for several at once shares their work.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_chain_select(
    context: Option<&ContextHandle>,
    chain: Option<&Object>,
    indices: *const i64,
    count: i64,
    subresultants: Out<*mut Object>,
) -> i32 {
    compute(context, subresultants, || {
        // SAFETY: the caller passes that many indices.
        let (chain, indices) = (get::<Chain>(chain, "chain")?, unsafe { naturals(indices, count, "indices") }?);
        Ok(move |cx: &Context| chain.select(&indices, cx))
    })
}

/// For each of `count` indices k, the coefficient of the k-th power of the variable in S_k, as a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_chain_principal_coefficients(
    context: Option<&ContextHandle>,
    chain: Option<&Object>,
    indices: *const i64,
    count: i64,
    coefficients: Out<*mut Object>,
) -> i32 {
    compute(context, coefficients, || {
        // SAFETY: the caller passes that many indices.
        let (chain, indices) = (get::<Chain>(chain, "chain")?, unsafe { naturals(indices, count, "indices") }?);
        Ok(move |cx: &Context| chain.principal_coefficients(&indices, cx))
    })
}
