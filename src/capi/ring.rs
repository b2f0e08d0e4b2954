//! Rings, and reading text into them.

use super::call::{compute, produce, query};
use super::handle::{Object, borrow, get, record};
use super::raw::{Out, optional_text, text};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::text::names::split;
use crate::{Coefficients, Order, Reader, Ring};
use std::ffi::c_char;
use std::ptr::null;

/// The texts that describe a ring: its coefficients, parameters, variables and order.
#[derive(Clone)]
pub(super) struct Parts([Option<String>; 4]);

impl Parts {
    /// NULL and "" leave a part open.
    ///
    /// # Safety
    /// Each pointer is NULL or a string.
    pub(super) unsafe fn new(parts: [*const c_char; 4]) -> Parts {
        // SAFETY: the caller's promise.
        Parts(parts.map(|part| unsafe { optional_text(part) }.filter(|text| !text.is_empty())))
    }

    /// An extension takes factoring to build, so this runs under the limits of the call.
    pub(super) fn reader(&self, cx: &Context) -> Result<Reader> {
        let [coefficients, parameters, variables, order] = self.0.clone();
        Ok(Reader {
            order_is_given: order.is_some(),
            others_are_parameters: false,
            coefficients: coefficients.map(|text| Coefficients::parse(&text, cx)).transpose()?,
            variables,
            parameters: parameters.unwrap_or_default(),
            order: order.map_or(Ok(Order::default()), |text| text.parse())?,
        })
    }

    fn ring(&self, cx: &Context) -> Result<Ring> {
        let reader = self.reader(cx)?;
        let parameters = split(&reader.parameters)?;
        let variables = split(&reader.variables.unwrap_or_default())?;
        Ring::with_parameters(
            reader.coefficients.unwrap_or(Coefficients::Rationals),
            &parameters,
            &variables,
            reader.order,
        )
    }
}

/// Makes a ring. `coefficients` is "Z", "Q", a prime in decimal, "Z/12", "GF(2^8)", or a field with generators such as
/// "Q(a: a^2 + 1)(b: b^2 - a)" or "F_2(a: a^2 + a + 1)". `parameters` and `variables` are names between commas, the
/// largest variable first; with parameters, the coefficients are rational functions of them. `order` is "lex", "deglex",
/// "degrevlex", "weighted(1,2,3)", "block(degrevlex:2,lex:1)" or "matrix([[1,1],[0,-1]])". NULL or "" means Q, no
/// names, and degrevlex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_ring_new(
    context: Option<&ContextHandle>,
    coefficients: *const c_char,
    parameters: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    ring: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller passes NULL or strings.
    let parts = unsafe { Parts::new([coefficients, parameters, variables, order]) };
    // Only a field with generators is work that a context can stop. Other rings are made even under a cancelled one.
    match parts.0[0].as_deref().is_some_and(|text| text.contains(':') || text.contains("GF(") || text.contains("F_")) {
        true => compute(context, ring, || {
            let parts = parts.clone();
            Ok(move |cx: &Context| parts.ring(cx))
        }),
        false => produce(context, ring, || parts.ring(&Context::new())),
    }
}

/// Whether two rings were built alike, so that their polynomials mix.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ring_equal(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    equal: Out<i32>,
) -> i32 {
    query(context, equal, || Ok(i32::from(borrow::<Ring>(a, "a")? == borrow::<Ring>(b, "b")?)))
}

/// What a ring was made from, as a record of the texts `coefficients` and `order`, and the lists of texts `parameters`
/// and `variables`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ring_describe(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    description: Out<*mut Object>,
) -> i32 {
    produce(context, description, || {
        let ring = borrow::<Ring>(ring, "ring")?;
        Ok(record! {
            coefficients: ring.coefficients().to_string(),
            parameters: ring.parameters().to_vec(),
            variables: ring.variables().to_vec(),
            order: ring.order().to_string(),
        })
    })
}

/// The variables and then the parameters of a ring, as a list of polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ring_generators(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Out<*mut Object>,
) -> i32 {
    compute(context, generators, || {
        let ring = get::<Ring>(ring, "ring")?;
        Ok(move |cx: &Context| ring.generators_within(cx))
    })
}

/// Reads polynomials, an msolve file, or a script with a ring line, into the ring that the text suggests. The other strings are those of
/// `elim_ring_new`; NULL or "" means Z or Q as the coefficients need, and the names that occur. The result is a record
/// of the `ring` and the list `polynomials`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_parse_system(
    context: Option<&ContextHandle>,
    source: *const c_char,
    coefficients: *const c_char,
    parameters: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    system: Out<*mut Object>,
) -> i32 {
    compute(context, system, || {
        // SAFETY: the caller passes NULL or strings.
        let (source, parts) =
            unsafe { (text(source, "source")?, Parts::new([coefficients, parameters, variables, order])) };
        Ok(move |cx: &Context| {
            parts.reader(cx)?.polys(&source, cx).map(|(ring, polys)| record! { ring: ring, polynomials: polys })
        })
    })
}

/// Reads a list of matrices, one after another, into the ring that the text suggests. The other strings are those of
/// `elim_parse_system`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_parse_matrices(
    context: Option<&ContextHandle>,
    source: *const c_char,
    coefficients: *const c_char,
    parameters: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    matrices: Out<*mut Object>,
) -> i32 {
    compute(context, matrices, || {
        // SAFETY: the caller passes NULL or strings.
        let (source, parts) =
            unsafe { (text(source, "source")?, Parts::new([coefficients, parameters, variables, order])) };
        Ok(move |cx: &Context| parts.reader(cx)?.matrices(&source, cx))
    })
}

/// Reads rational functions, with the other strings of `elim_parse_system`. The result is a record of the `ring` that
/// polynomials would have, the list `values` in its field of fractions, and the list `conditions`: the polynomials of the
/// ring that must not vanish for the text to have a meaning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_parse_fractions(
    context: Option<&ContextHandle>,
    source: *const c_char,
    coefficients: *const c_char,
    parameters: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    fractions: Out<*mut Object>,
) -> i32 {
    compute(context, fractions, || {
        // SAFETY: the caller passes NULL or strings.
        let (source, parts) =
            unsafe { (text(source, "source")?, Parts::new([coefficients, parameters, variables, order])) };
        Ok(move |cx: &Context| {
            let read = parts.reader(cx)?.fractions(&source, cx)?;
            Ok(record! { ring: read.ring, values: read.values, conditions: read.conditions })
        })
    })
}

/// Where a text can be read but may have been meant otherwise, such as Pi as a variable or 0,5 as two numbers: a list
/// of texts to show to the person who gave it. `parameters` and `variables` are those that it is read with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_parse_warnings(
    context: Option<&ContextHandle>,
    source: *const c_char,
    parameters: *const c_char,
    variables: *const c_char,
    warnings: Out<*mut Object>,
) -> i32 {
    compute(context, warnings, || {
        // SAFETY: the caller passes a string.
        let source = unsafe { text(source, "source") }?;
        // SAFETY: the caller passes NULL or strings.
        let parts = unsafe { Parts::new([null(), parameters, variables, null()]) };
        Ok(move |cx: &Context| parts.reader(cx)?.warnings(&source, cx))
    })
}

/// Reads one polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_parse(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    source: *const c_char,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        // SAFETY: the caller passes a string.
        let (ring, source) = (get::<Ring>(ring, "ring")?, unsafe { text(source, "source") }?);
        Ok(move |cx: &Context| ring.parse(&source, cx))
    })
}

/// Reads a list of polynomials, separated by commas or semicolons, or by lines where there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_parse_list(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    source: *const c_char,
    polys: Out<*mut Object>,
) -> i32 {
    compute(context, polys, || {
        // SAFETY: the caller passes a string.
        let (ring, source) = (get::<Ring>(ring, "ring")?, unsafe { text(source, "source") }?);
        Ok(move |cx: &Context| ring.parse_list(&source, cx))
    })
}

/// Reads a matrix such as "[[a, b], [c, d]]", or the text of a Matrix Market file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_parse(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    source: *const c_char,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        // SAFETY: the caller passes a string.
        let (ring, source) = (get::<Ring>(ring, "ring")?, unsafe { text(source, "source") }?);
        Ok(move |cx: &Context| ring.parse_matrix(&source, cx))
    })
}
