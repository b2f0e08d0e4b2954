//! What all handles share, and the plain kinds: lists, records, integers and texts.

use super::call::{compute, produce, query, run};
use super::handle::{Handle, List, Object, Record, borrow, object};
use super::raw::{self, Out, natural, write_text};
use super::state::ContextHandle;
use crate::BigInt;
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use std::ffi::c_char;

/// Lists are printed and freed by recursion, so the caller may nest them only this deep.
const MAX_NESTING: u8 = 32;

/// The kind of a handle, one of the `ELIM_KIND_` values.
#[unsafe(no_mangle)]
pub extern "C" fn elim_kind(context: Option<&ContextHandle>, handle: Option<&Object>, kind: Out<i32>) -> i32 {
    query(context, kind, || Ok(object(handle, "handle")?.kind))
}

/// Writes any handle as text. To ask the size of a large one without printing it twice, use `elim_to_text` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_print(
    context: Option<&ContextHandle>,
    handle: Option<&Object>,
    buffer: *mut c_char,
    capacity: i64,
    size: Out<i64>,
) -> i32 {
    run(context, |state| {
        let handle = object(handle, "handle")?;
        let text = match handle.downcast::<String>() {
            Some(text) => text,
            None => &handle.to_text(&state.for_call())?,
        };
        // SAFETY: the caller's buffer has that capacity.
        unsafe { write_text(text, buffer, capacity, size) }
    })
}

/// Prints any handle into a text handle.
#[unsafe(no_mangle)]
pub extern "C" fn elim_to_text(
    context: Option<&ContextHandle>,
    handle: Option<&Object>,
    text: Out<*mut Object>,
) -> i32 {
    compute(context, text, || {
        let handle = object(handle, "handle")?.share();
        Ok(move |cx: &Context| handle.to_text(cx))
    })
}

/// Makes a list of `count` handles, and takes its own references to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_list_new(
    context: Option<&ContextHandle>,
    items: *const *mut Object,
    count: i64,
    list: Out<*mut Object>,
) -> i32 {
    produce(context, list, || {
        // SAFETY: the caller passes that many pointers, each NULL or a handle, which is how an optional reference looks.
        let items: &[Option<&Object>] = unsafe { raw::array(items.cast(), natural(count, "count")?, "items") }?;
        let items: Vec<Handle> =
            items.iter().map(|&item| object(item, "an item").map(Object::share)).collect::<Result<_>>()?;
        if items.iter().any(|item| item.nesting >= MAX_NESTING) {
            fail!(Limit, "lists are nested more than {MAX_NESTING} deep");
        }
        Ok(items)
    })
}

/// The number of items of a list.
#[unsafe(no_mangle)]
pub extern "C" fn elim_list_length(context: Option<&ContextHandle>, list: Option<&Object>, length: Out<i64>) -> i32 {
    query(context, length, || Ok(borrow::<List>(list, "list")?.0.len() as i64))
}

/// One item of a list.
#[unsafe(no_mangle)]
pub extern "C" fn elim_list_get(
    context: Option<&ContextHandle>,
    list: Option<&Object>,
    index: i64,
    item: Out<*mut Object>,
) -> i32 {
    produce(context, item, || {
        let List(items) = borrow(list, "list")?;
        match items.get(natural::<usize>(index, "index")?) {
            Some(item) => Ok(item.clone()),
            None => fail!(BadArgument, "there is no item {index} in a list of {}", items.len()),
        }
    })
}

/// The part of a record with this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_record_get(
    context: Option<&ContextHandle>,
    record: Option<&Object>,
    name: *const c_char,
    part: Out<*mut Object>,
) -> i32 {
    produce(context, part, || {
        // SAFETY: the caller passes a string.
        let (Record(parts), name) = (borrow(record, "record")?, unsafe { raw::text(name, "name") }?);
        match parts.iter().find(|(known, _)| *known == name) {
            Some((_, part)) => Ok(part.clone()),
            None => fail!(
                BadArgument,
                "the record has no part '{name}', only {}",
                parts.iter().map(|p| &*p.0).collect::<Vec<_>>().join(", ")
            ),
        }
    })
}

/// The names of the parts of a record, as a list of texts.
#[unsafe(no_mangle)]
pub extern "C" fn elim_record_names(
    context: Option<&ContextHandle>,
    record: Option<&Object>,
    names: Out<*mut Object>,
) -> i32 {
    produce(context, names, || {
        Ok(borrow::<Record>(record, "record")?.0.iter().map(|(name, _)| name.to_string()).collect::<Vec<_>>())
    })
}

/// Makes a text handle, for a list of texts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_text_new(
    context: Option<&ContextHandle>,
    source: *const c_char,
    text: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller passes a string.
    produce(context, text, || unsafe { raw::text(source, "source") })
}

/// Makes an integer handle, for a list of integers.
#[unsafe(no_mangle)]
pub extern "C" fn elim_integer_new(context: Option<&ContextHandle>, value: i64, integer: Out<*mut Object>) -> i32 {
    produce(context, integer, || Ok(value))
}

/// The value of an integer or truth value; `ELIM_LIMIT` if it does not fit, and then `elim_integer_limbs` gives it.
#[unsafe(no_mangle)]
pub extern "C" fn elim_integer_value(
    context: Option<&ContextHandle>,
    integer: Option<&Object>,
    value: Out<i64>,
) -> i32 {
    query(context, value, || {
        if let Some(&truth) = object(integer, "integer")?.downcast::<bool>() {
            return Ok(truth.into());
        }
        match i64::try_from(BigInt::from(borrow::<Int>(integer, "integer")?)) {
            Ok(value) => Ok(value),
            Err(_) => fail!(Limit, "the integer does not fit in 64 bits"),
        }
    })
}

/// Writes the limbs of an integer and their signed number, as for a coefficient of `elim_poly_terms`. NULL limbs of
/// capacity 0 ask for the size alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_integer_limbs(
    context: Option<&ContextHandle>,
    integer: Option<&Object>,
    limbs: *mut i64,
    capacity: i64,
    size: Out<i64>,
) -> i32 {
    query(context, size, || {
        let integer = borrow::<Int>(integer, "integer")?;
        let magnitude = integer.magnitude();
        if !limbs.is_null() || capacity != 0 {
            // SAFETY: the caller's array has that capacity.
            let limbs = unsafe { raw::buffer(limbs, capacity, magnitude.len(), "limbs") }?;
            raw::fill(limbs, magnitude.iter().map(|&limb| limb as i64));
        }
        Ok(magnitude.len() as i64 * if integer.is_negative() { -1 } else { 1 })
    })
}
