//! Triangular sets, and orders of variables for them.

use super::call::compute;
use super::handle::{Object, get, get_list, record};
use super::raw::{Out, natural, text};
use super::state::ContextHandle;
use crate::control::Context;
use crate::{Poly, Ring, TriangularDecomposition, TriangularSystem, VariableGraph};
use std::ffi::c_char;

/// Decomposes the points where the equations vanish and the inequations do not into triangular systems. The kind is
/// generic, complete, chordal or thomas. The record has `components`; `order`, the variables' indices from the largest
/// down; and `proved`. A component has `equations`, `inequations`, `main_variables`, `dimension` and `square_free`.
/// Algorithms: incremental, ducos, basis, primes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_triangular_decomposition(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    equations: Option<&Object>,
    inequations: Option<&Object>,
    kind: *const c_char,
    decomposition: Out<*mut Object>,
) -> i32 {
    compute(context, decomposition, || {
        let (ring, equations) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(equations, "equations")?);
        // SAFETY: the caller passes a string.
        let (inequations, kind) =
            (get_list::<Poly>(inequations, "inequations")?, unsafe { text(kind, "kind") }?.parse()?);
        Ok(move |cx: &Context| {
            let TriangularDecomposition { components, order, proved } =
                ring.triangular_decomposition(&equations, &inequations, kind, cx)?;
            let component = |system: TriangularSystem| {
                record! {
                    equations: system.equations,
                    inequations: system.inequations,
                    main_variables: system.main_variables,
                    dimension: system.dimension,
                    square_free: system.square_free,
                }
            };
            Ok(
                record! { components: components.into_iter().map(component).collect::<Vec<_>>(), order: order, proved: proved },
            )
        })
    })
}

/// A Ritt-Wu characteristic set of a list of polynomials, the least main variable first; 1 if a constant turns up.
#[unsafe(no_mangle)]
pub extern "C" fn elim_characteristic_set(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    set: Out<*mut Object>,
) -> i32 {
    compute(context, set, || {
        let (ring, polys) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(polys, "polys")?);
        Ok(move |cx: &Context| ring.characteristic_set(&polys, cx))
    })
}

/// The pseudo-remainder by a list of polynomials with distinct main variables.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_pseudo_remainder(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    divisors: Option<&Object>,
    remainder: Out<*mut Object>,
) -> i32 {
    compute(context, remainder, || {
        let (poly, divisors) = (get::<Poly>(poly, "poly")?, get_list::<Poly>(divisors, "divisors")?);
        Ok(move |cx: &Context| poly.pseudo_remainder(&divisors, cx))
    })
}

/// The graph of the variables that occur together, with a chordal completion. The record has `edges` and `fill`, lists
/// of pairs of indices, and `order`, a perfect elimination order.
#[unsafe(no_mangle)]
pub extern "C" fn elim_variable_graph(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    graph: Out<*mut Object>,
) -> i32 {
    compute(context, graph, || {
        let (ring, polys) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(polys, "polys")?);
        Ok(move |cx: &Context| {
            let VariableGraph { edges, fill, order } = ring.variable_graph(&polys, cx)?;
            cx.afford(512.0 * (edges.len() + fill.len()) as f64)?;
            let [edges, fill] =
                [edges, fill].map(|pairs| pairs.into_iter().map(|(a, b)| vec![a, b]).collect::<Vec<_>>());
            Ok(record! { edges: edges, fill: fill, order: order })
        })
    })
}

/// McCallum's projection along a variable, as a list of irreducible polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn elim_mccallum_projection(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    var: i64,
    projection: Out<*mut Object>,
) -> i32 {
    compute(context, projection, || {
        let (ring, polys, var) =
            (get::<Ring>(ring, "ring")?, get_list::<Poly>(polys, "polys")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| ring.mccallum_projection(&polys, var, cx))
    })
}

/// The indices of the variables in the order in which a heuristic projects them: gmods, mods, brown or sotd.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_projection_order(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    heuristic: *const c_char,
    order: Out<*mut Object>,
) -> i32 {
    compute(context, order, || {
        let (ring, polys) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(polys, "polys")?);
        // SAFETY: the caller passes a string.
        let heuristic = unsafe { text(heuristic, "heuristic") }?.parse()?;
        Ok(move |cx: &Context| ring.projection_order(&polys, heuristic, cx))
    })
}
