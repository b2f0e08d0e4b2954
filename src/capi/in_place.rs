//! Arithmetic that replaces a handle by its result, so that a loop neither releases nor allocates.

use super::call::compute;
use super::declared::elim_poly_scale;
use super::handle::{Handle, Object, get};
use super::poly::{elim_poly_add, elim_poly_mul, elim_poly_sub};
use super::raw::Out;
use super::spares::{elim_release, give_up, release, small_call, written_from};
use super::state::ContextHandle;
use super::status::ELIM_OK;
use crate::Poly;
use crate::control::Context;

/// Runs a call whose output replaces the handle in `target`, which it is shown: by the direct route if that serves, and
/// else by the general function.
///
/// # Safety
/// `target` is NULL, or holds NULL or a handle that the caller owns.
#[inline(always)]
unsafe fn replacing(
    context: Option<&ContextHandle>,
    target: Out<*mut Object>,
    directly: impl FnOnce(&Context, Option<&Object>) -> Option<Handle>,
    in_general: impl FnOnce(Option<&Object>) -> i32,
) -> i32 {
    // SAFETY: the caller's promise.
    let former = target.map_or(std::ptr::null_mut(), |place| unsafe { place.get().assume_init() });
    // SAFETY: as above. Once there is a result, the former reference is no longer the caller's.
    unsafe {
        if small_call(context, target, |cx| directly(cx, former.as_ref()).inspect(|_| give_up(former))) {
            return ELIM_OK;
        }
        let status = in_general(former.as_ref());
        if status == ELIM_OK {
            elim_release(former);
        }
        status
    }
}

/// Replaces the handle in `target` by a + b. The place holds NULL or a handle that the caller owns, which may be an
/// operand. That is released on success, and its memory serves later results; otherwise it stays. Other references to it
/// keep their value. After `ELIM_PENDING` it stays too, and `elim_context_poll` gives a new handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_add_into(
    context: Option<&ContextHandle>,
    a: *const Object,
    b: *const Object,
    target: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller's promise. The operands are pointers, since the call may free one.
    unsafe {
        replacing(
            context,
            target,
            |cx, _| written_from(cx, [a.as_ref(), b.as_ref()], |result, a, b| result.sum(a, b, false)),
            |_| elim_poly_add(context, a.as_ref(), b.as_ref(), target),
        )
    }
}

/// Replaces the handle in `target` by a - b, as `elim_poly_add_into` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_sub_into(
    context: Option<&ContextHandle>,
    a: *const Object,
    b: *const Object,
    target: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller's promise.
    unsafe {
        replacing(
            context,
            target,
            |cx, _| written_from(cx, [a.as_ref(), b.as_ref()], |result, a, b| result.sum(a, b, true)),
            |_| elim_poly_sub(context, a.as_ref(), b.as_ref(), target),
        )
    }
}

/// Replaces the handle in `target` by a * b, as `elim_poly_add_into` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_mul_into(
    context: Option<&ContextHandle>,
    a: *const Object,
    b: *const Object,
    target: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller's promise.
    unsafe {
        replacing(
            context,
            target,
            |cx, _| written_from(cx, [a.as_ref(), b.as_ref()], |result, a, b| result.product(a, b)),
            |_| elim_poly_mul(context, a.as_ref(), b.as_ref(), target),
        )
    }
}

/// Replaces the handle in `target` by a polynomial times an integer, as `elim_poly_add_into` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_scale_into(
    context: Option<&ContextHandle>,
    poly: *const Object,
    factor: i64,
    target: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller's promise.
    unsafe {
        replacing(
            context,
            target,
            |cx, _| written_from(cx, [poly.as_ref(); 2], |result, poly, _| result.multiple(poly, factor)),
            |_| elim_poly_scale(context, poly.as_ref(), factor, target),
        )
    }
}

fn small_add_mul(cx: &Context, [sum, a, b]: [Option<&Object>; 3]) -> Option<Handle> {
    let product = written_from(cx, [a, b], |product, a, b| product.product(a, b))?;
    let total = written_from(cx, [sum, Some(&product)], |total, sum, product| total.sum(sum, product, false));
    release(product);
    total
}

fn add_mul(context: Option<&ContextHandle>, [sum, a, b]: [Option<&Object>; 3], target: Out<*mut Object>) -> i32 {
    if sum.is_none() {
        return elim_poly_mul(context, a, b, target);
    }
    compute(context, target, || {
        let [sum, a, b] = [get::<Poly>(sum, "target")?, get(a, "a")?, get(b, "b")?];
        Ok(move |cx: &Context| sum.add_mul(&a, &b, cx))
    })
}

/// Adds a * b to the polynomial in `target`, as `elim_poly_add_into` replaces it. NULL in that place counts as zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_add_mul_into(
    context: Option<&ContextHandle>,
    a: *const Object,
    b: *const Object,
    target: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller's promise.
    unsafe {
        replacing(
            context,
            target,
            |cx, sum| small_add_mul(cx, [sum, a.as_ref(), b.as_ref()]),
            |sum| add_mul(context, [sum, a.as_ref(), b.as_ref()], target),
        )
    }
}
