//! Constructible sets.

use super::call::{compute, produce, query};
use super::handle::{Object, borrow, get, get_list, kind, record};
use super::raw::{Out, naturals};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{Constructible, LocallyClosed, Ring};

/// A constructible set: the points, over an algebraic closure, that equations and inequations describe.
pub const ELIM_KIND_CONSTRUCTIBLE: i32 = 19;

kind!(Constructible, ELIM_KIND_CONSTRUCTIBLE, "a constructible set");

type Combination = fn(&Constructible, &Constructible, &Context) -> Result<Constructible>;

fn combine(
    context: Option<&ContextHandle>,
    [a, b]: [Option<&Object>; 2],
    set: Out<*mut Object>,
    combination: Combination,
) -> i32 {
    compute(context, set, || {
        let a = get(a, "a")?;
        let b = get(b, "b")?;
        Ok(move |cx: &Context| combination(&a, &b, cx))
    })
}

/// The set of the points at which all of `zero` vanish, but not all of `not_all_zero`. For a closed set, let that list
/// hold just 1.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_new(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    zero: Option<&Object>,
    not_all_zero: Option<&Object>,
    constructible: Out<*mut Object>,
) -> i32 {
    compute(context, constructible, || {
        let ring = get::<Ring>(ring, "ring")?;
        let zero = get_list(zero, "zero")?;
        let not_all_zero = get_list(not_all_zero, "not_all_zero")?;
        Ok(move |cx: &Context| Constructible::new(&ring, &zero, &not_all_zero, cx))
    })
}

/// The ring of the polynomials of a constructible set.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_ring(
    context: Option<&ContextHandle>,
    constructible: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<Constructible>(constructible, "constructible")?.ring().clone()))
}

/// Whether no step that led to a constructible set could have erred by chance.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_is_proved(
    context: Option<&ContextHandle>,
    constructible: Option<&Object>,
    proved: Out<i32>,
) -> i32 {
    query(context, proved, || Ok(borrow::<Constructible>(constructible, "constructible")?.is_proved().into()))
}

/// The points of either of two sets.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_union(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    combine(context, [a, b], result, Constructible::union)
}

/// The points of both of two sets.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_intersection(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    combine(context, [a, b], result, Constructible::intersection)
}

/// The points of the first set that the second lacks.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_difference(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    combine(context, [a, b], result, Constructible::difference)
}

/// The points that lie in a set for some values of `count` variables. Those stay in the ring, and are free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_constructible_projection(
    context: Option<&ContextHandle>,
    constructible: Option<&Object>,
    vars: *const i64,
    count: i64,
    result: Out<*mut Object>,
) -> i32 {
    compute(context, result, || {
        let set = get::<Constructible>(constructible, "constructible")?;
        // SAFETY: the caller passes that many indices.
        let vars = unsafe { naturals::<usize>(vars, count, "vars") }?;
        Ok(move |cx: &Context| set.projection(&vars, cx))
    })
}

/// The fewest disjoint pieces that make up a set, as a list of records of the lists `zero` and `not_all_zero`. Equal sets
/// have equal pieces, and the empty set has none.
#[unsafe(no_mangle)]
pub extern "C" fn elim_constructible_pieces(
    context: Option<&ContextHandle>,
    constructible: Option<&Object>,
    pieces: Out<*mut Object>,
) -> i32 {
    compute(context, pieces, || {
        let set = get::<Constructible>(constructible, "constructible")?;
        let describe = |LocallyClosed { zero, not_all_zero }| record! { zero: zero, not_all_zero: not_all_zero };
        Ok(move |cx: &Context| Ok(Vec::from_iter(set.pieces(cx)?.into_iter().map(describe))))
    })
}
