//! Small results without the allocator: each thread keeps a few released polynomials, and writes the next into one.

use super::handle::{Handle, IntoHandle, Object, export, peek};
use super::raw::Out;
use super::state::ContextHandle;
use super::status::contained;
use crate::control::Context;
use crate::poly::{SMALL_BYTES, Target};
use crate::{Poly, Ring};
use std::cell::Cell;
use std::mem::MaybeUninit;

/// Enough for the temporaries of an expression.
const KEPT: usize = 8;

struct Spares {
    count: Cell<usize>,
    handles: [Cell<Option<Handle>>; KEPT],
}

thread_local! {
    static SPARES: Spares = const { Spares { count: Cell::new(0), handles: [const { Cell::new(None) }; KEPT] } };
}

/// Drops a reference. The last one of a small polynomial leaves it for a later result.
#[inline(always)]
pub(super) fn release(mut handle: Handle) {
    if !Object::own_poly(&mut handle).is_some_and(|poly| poly.retire()) {
        return;
    }
    // A thread that is ending has no spares any more.
    _ = SPARES.try_with(|spares| {
        if let Some(slot) = spares.handles.get(spares.count.get()) {
            slot.set(Some(handle));
            spares.count.set(spares.count.get() + 1);
        }
    });
}

/// The handle that an operation writes by the direct route, if it takes that.
#[inline(always)]
pub(super) fn written(cx: &Context, ring: &Ring, operation: impl FnOnce(Target) -> Option<()>) -> Option<Handle> {
    let take = |spares: &Spares| {
        spares.count.set(spares.count.get().checked_sub(1)?);
        spares.handles.get(spares.count.get())?.take()
    };
    let mut handle = SPARES.try_with(take).ok().flatten().unwrap_or_else(|| ring.blank().into_handle());
    if Object::own_poly(&mut handle)?.as_target(SMALL_BYTES, cx).and_then(operation).is_none() {
        release(handle);
        return None;
    }
    Some(handle)
}

/// The same for an operation on two handles, if they are polynomials.
#[inline(always)]
pub(super) fn written_from(
    cx: &Context,
    [a, b]: [Option<&Object>; 2],
    operation: impl FnOnce(Target, &Poly, &Poly) -> Option<()>,
) -> Option<Handle> {
    let [a, b] = [peek::<Poly>(a)?, peek(b)?];
    written(cx, a.ring(), |target| operation(target, a, b))
}

/// Runs a small call on two polynomials, as [`small_call`] does.
#[inline(always)]
pub(super) fn small_binary(
    context: Option<&ContextHandle>,
    operands: [Option<&Object>; 2],
    out: Out<*mut Object>,
    operation: impl FnOnce(Target, &Poly, &Poly) -> Option<()>,
) -> bool {
    small_call(context, out, |cx| written_from(cx, operands, operation))
}

/// Runs a small call, unless the context has settings that it would have to honour. False leaves the call, and any
/// message about its arguments, to the general frame.
#[inline(always)]
pub(super) fn small_call(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    result: impl FnOnce(&Context) -> Option<Handle>,
) -> bool {
    let Some((cx, out)) = ContextHandle::unconstrained(context).zip(out) else { return false };
    contained(|| result(cx)).flatten().map(|handle| out.set(MaybeUninit::new(export(handle)))).is_some()
}

/// # Safety
/// The handle is NULL, or a reference that the caller owns.
#[inline(always)]
pub(super) unsafe fn give_up(handle: *const Object) {
    // SAFETY: a handle that is not NULL is alive.
    if unsafe { handle.as_ref() }.is_some_and(Object::is_marked) {
        // SAFETY: the caller owns the reference that `export` made.
        release(unsafe { Handle::from_raw(handle) });
    }
}

/// Gives up one reference to a handle, from any thread. The last one frees it. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_release(handle: *const Object) {
    // SAFETY: the caller's promise.
    contained(|| unsafe { give_up(handle) });
}
