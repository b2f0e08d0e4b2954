//! Handles in the binary form.

use super::call::{compute, run};
use super::handle::{HANDLE_BYTES, Handle, IntoHandle, List, Object, Record, object};
use super::raw::{self, Out, array, buffer, fill, natural, place};
use super::state::ContextHandle;
use crate::arith::Int;
use crate::control::{Charge, Context, Result, fail};
use crate::{Basis, Chain, Matrix, Poly, Ring, Stored};
use std::ffi::c_char;

/// Items may be shared, so the tree can be far larger than the handles.
fn stored(handle: &Object, memory: &Charge, cx: &Context) -> Result<Stored> {
    cx.check()?;
    memory.grow(2 * size_of::<(String, Stored)>())?;
    if let Some(List(items)) = handle.downcast() {
        return items.iter().map(|item| stored(item, memory, cx)).collect::<Result<_>>().map(Stored::List);
    }
    if let Some(Record(parts)) = handle.downcast() {
        let part = |(name, part): &(_, Handle)| Ok((ToString::to_string(name), stored(part, memory, cx)?));
        return parts.iter().map(part).collect::<Result<_>>().map(Stored::Record);
    }
    if let Some(text) = handle.downcast::<String>() {
        return memory.grow(text.len()).map(|()| Stored::Text(text.clone()));
    }
    if let Some(integer) = handle.downcast::<Int>() {
        return memory.grow(integer.heap_bytes()).map(|()| Stored::Integer(integer.into()));
    }
    let shared = [
        handle.downcast::<Ring>().cloned().map(Stored::Ring),
        handle.downcast::<Poly>().cloned().map(Stored::Poly),
        handle.downcast::<Matrix>().cloned().map(Stored::Matrix),
        handle.downcast::<Basis>().cloned().map(Stored::Basis),
        handle.downcast::<Chain>().cloned().map(Stored::Chain),
        handle.downcast::<bool>().copied().map(Stored::Truth),
    ];
    shared.into_iter().flatten().next().map_or_else(|| fail!(Unsupported, "{} has no binary form", handle.name), Ok)
}

fn handle_of(value: Stored, memory: &Charge) -> Result<Handle> {
    memory.grow(2 * HANDLE_BYTES as usize)?;
    Ok(match value {
        Stored::Ring(ring) => ring.into_handle(),
        Stored::Poly(poly) => poly.into_handle(),
        Stored::Matrix(matrix) => matrix.into_handle(),
        Stored::Basis(basis) => basis.into_handle(),
        Stored::Chain(chain) => chain.into_handle(),
        Stored::Integer(integer) => integer.into_handle(),
        Stored::Text(text) => text.into_handle(),
        Stored::Truth(truth) => truth.into_handle(),
        Stored::List(items) => {
            items.into_iter().map(|item| handle_of(item, memory)).collect::<Result<Vec<_>>>()?.into_handle()
        }
        Stored::Record(parts) => {
            let part = |(name, part): (String, Stored)| Ok((name.into(), handle_of(part, memory)?));
            Record(parts.into_iter().map(part).collect::<Result<_>>()?).into_handle()
        }
    })
}

/// Writes a value to a file in the binary form, which every platform and every later release reads. It takes rings,
/// polynomials, matrices, bases, chains, integers, texts, truth values, and lists and records of those. Whatever
/// happens, the file is then either the former one or the whole new one. The result is its size in bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_save(
    context: Option<&ContextHandle>,
    value: Option<&Object>,
    path: *const c_char,
    size: Out<i64>,
) -> i32 {
    run(context, |state| {
        let cx = &state.for_call();
        let size = place(size, "size")?;
        // SAFETY: the caller passes a string.
        let path = unsafe { raw::path(path) }?;
        let written = stored(object(value, "value")?, &cx.charge(0.0)?, cx)?.save(path, cx)?;
        size.write(written as i64);
        Ok(())
    })
}

/// Reads a file in the binary form. `ELIM_PARSE_ERROR` if it is cut short, altered, or from a newer release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_load(
    context: Option<&ContextHandle>,
    path: *const c_char,
    value: Out<*mut Object>,
) -> i32 {
    compute(context, value, || {
        // SAFETY: the caller passes a string.
        let path = unsafe { raw::path(path) }?;
        Ok(move |cx: &Context| handle_of(Stored::load(&path, cx)?, &cx.charge(0.0)?))
    })
}

/// Writes what `elim_save` would to a buffer, and its size. A NULL buffer of capacity 0 asks for the size alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_to_bytes(
    context: Option<&ContextHandle>,
    handle: Option<&Object>,
    bytes: *mut u8,
    capacity: i64,
    size: Out<i64>,
) -> i32 {
    run(context, |state| {
        let cx = &state.for_call();
        let size = place(size, "size")?;
        let encoded = stored(object(handle, "handle")?, &cx.charge(0.0)?, cx)?.to_bytes(cx)?;
        if !bytes.is_null() || capacity != 0 {
            // SAFETY: the caller's buffer has that capacity.
            fill(unsafe { buffer(bytes, capacity, encoded.len(), "bytes") }?, encoded.iter().copied());
        }
        size.write(encoded.len() as i64);
        Ok(())
    })
}

/// Reads the binary form from `size` bytes, as `elim_load` does from a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_from_bytes(
    context: Option<&ContextHandle>,
    bytes: *const u8,
    size: i64,
    value: Out<*mut Object>,
) -> i32 {
    compute(context, value, || {
        // SAFETY: the caller passes that many bytes.
        let bytes = unsafe { array(bytes, natural(size, "size")?, "bytes") }?.to_vec();
        Ok(move |cx: &Context| handle_of(Stored::from_bytes(&bytes, cx)?, &cx.charge(0.0)?))
    })
}
