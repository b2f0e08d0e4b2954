//! Strings, arrays and numbers as C passes them.

use crate::arith::Int;
use crate::control::{Result, fail};
use std::borrow::Cow;
use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::path::PathBuf;

/// Where a function writes one output. It is a cell, since the caller may name one place twice, or a place in an input.
pub type Out<'a, T> = Option<&'a Cell<MaybeUninit<T>>>;

/// An output that is not NULL.
pub(super) struct Place<'a, T>(&'a Cell<MaybeUninit<T>>);

impl<T> Place<'_, T> {
    pub(super) fn write(self, value: T) {
        self.0.set(MaybeUninit::new(value));
    }
}

/// The place for the output called `what`.
pub(super) fn place<'a, T>(out: Out<'a, T>, what: &str) -> Result<Place<'a, T>> {
    match out {
        Some(place) => Ok(Place(place)),
        None => fail!(BadArgument, "'{what}' is NULL"),
    }
}

/// Writes an output that may be NULL.
pub(super) fn write_optional<T>(out: Out<T>, value: T) {
    if let Some(place) = out {
        Place(place).write(value);
    }
}

/// An index, count or exponent.
pub(super) fn natural<T: TryFrom<i64>>(value: i64, what: &str) -> Result<T> {
    match T::try_from(value) {
        Ok(natural) if value >= 0 => Ok(natural),
        _ => fail!(BadArgument, "'{what}' must not be negative, but is {value}"),
    }
}

/// A copy of a string, in which bytes that are not UTF-8 become U+FFFD.
///
/// # Safety
/// The pointer is NULL or a terminated string.
pub(super) unsafe fn text(pointer: *const c_char, what: &str) -> Result<String> {
    // SAFETY: the caller's promise.
    unsafe { borrowed_text(pointer, what) }.map(Cow::into_owned)
}

/// The bytes of a string.
///
/// # Safety
/// The pointer is NULL or a terminated string, which stays unchanged while it is borrowed.
unsafe fn terminated<'a>(pointer: *const c_char, what: &str) -> Result<&'a CStr> {
    if pointer.is_null() {
        fail!(BadArgument, "'{what}' is NULL");
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { CStr::from_ptr(pointer) })
}

/// As [`text`], without a copy.
///
/// # Safety
/// As for [`terminated`].
pub(super) unsafe fn borrowed_text<'a>(pointer: *const c_char, what: &str) -> Result<Cow<'a, str>> {
    // SAFETY: the caller's promise.
    unsafe { terminated(pointer, what) }.map(CStr::to_string_lossy)
}

/// The name of a file, which need not be UTF-8.
///
/// # Safety
/// The pointer is NULL or a terminated string.
pub(super) unsafe fn path(pointer: *const c_char) -> Result<PathBuf> {
    // SAFETY: the caller's promise.
    let bytes = unsafe { terminated(pointer, "path") }?.to_bytes();
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into());
    // The paths of Windows are not bytes, so they cross as other text does.
    #[cfg(windows)]
    str::from_utf8(bytes).map(PathBuf::from).or_else(|_| fail!(BadArgument, "the path is not UTF-8"))
}

/// As [`text`], for an argument that may be NULL.
///
/// # Safety
/// The pointer is NULL or a terminated string.
pub(super) unsafe fn optional_text(pointer: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned())
}

fn check_array<T>(pointer: *const T, len: usize, what: &str) -> Result<()> {
    if pointer.is_null() {
        fail!(BadArgument, "'{what}' is NULL");
    }
    if !pointer.is_aligned() || len > isize::MAX as usize / size_of::<T>() {
        fail!(BadArgument, "'{what}' is not an array of {len} items");
    }
    Ok(())
}

/// An array of `len` items, which may be NULL if it is empty.
///
/// # Safety
/// The pointer is NULL or points to that many items, which stay unchanged while they are borrowed.
pub(super) unsafe fn array<'a, T>(pointer: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    // SAFETY: the caller's promise.
    check_array(pointer, len, what).map(|()| unsafe { std::slice::from_raw_parts(pointer, len) })
}

/// A copy of an array of `count` indices, counts or weights.
///
/// # Safety
/// As for [`array`].
pub(super) unsafe fn naturals<T: TryFrom<i64>>(values: *const i64, count: i64, what: &str) -> Result<Vec<T>> {
    // SAFETY: the caller's promise.
    unsafe { array(values, natural(count, "count")?, what) }?.iter().map(|&value| natural(value, what)).collect()
}

/// `count` integers, from their signed numbers of limbs and all those limbs.
///
/// # Safety
/// As for [`array`], with as many limbs as the sizes say.
pub(super) unsafe fn integers(sizes: *const i64, limbs: *const i64, count: usize) -> Result<Vec<Int>> {
    // SAFETY: the caller's promise.
    let sizes = unsafe { array(sizes, count, "sizes") }?;
    let total = sizes.iter().fold(0usize, |total, size| total.saturating_add(size.unsigned_abs() as usize));
    // SAFETY: the caller's promise.
    let mut limbs: &[u64] = unsafe { array(limbs.cast(), total, "limbs") }?;
    let integer =
        |size: &i64| Int::from_limbs(*size < 0, limbs.split_off(..size.unsigned_abs() as usize).unwrap_or_default());
    Ok(sizes.iter().map(integer).collect())
}

/// Writes one more of the [`integers`], and moves both buffers past it.
pub(super) fn write_integer(value: &Int, sizes: &mut &mut [MaybeUninit<i64>], limbs: &mut &mut [MaybeUninit<i64>]) {
    let magnitude = value.magnitude();
    let size = magnitude.len() as i64;
    fill(sizes.split_off_mut(..1).unwrap_or_default(), [if value.is_negative() { -size } else { size }]);
    fill(limbs.split_off_mut(..magnitude.len()).unwrap_or_default(), magnitude.iter().map(|&limb| limb as i64));
}

/// The first `needed` items of a buffer that holds `capacity`.
///
/// # Safety
/// The pointer is NULL or points to room for `capacity` items that nothing else uses meanwhile.
pub(super) unsafe fn buffer<'a, T>(
    pointer: *mut T,
    capacity: i64,
    needed: usize,
    what: &str,
) -> Result<&'a mut [MaybeUninit<T>]> {
    if natural::<usize>(capacity, "capacity")? < needed {
        fail!(BadArgument, "'{what}' has room for {capacity} items, but {needed} are needed");
    }
    if needed == 0 {
        return Ok(&mut []);
    }
    // SAFETY: the caller's promise.
    check_array(pointer, needed, what).map(|()| unsafe { std::slice::from_raw_parts_mut(pointer.cast(), needed) })
}

pub(super) fn fill<T>(buffer: &mut [MaybeUninit<T>], items: impl IntoIterator<Item = T>) {
    buffer.iter_mut().zip(items).for_each(|(place, item)| _ = place.write(item));
}

/// Writes a terminated string and its size; with no buffer, the size alone.
///
/// # Safety
/// As for [`buffer`].
pub(super) unsafe fn write_text(text: &str, pointer: *mut c_char, capacity: i64, size: Out<i64>) -> Result<()> {
    if !pointer.is_null() || capacity != 0 || size.is_none() {
        // SAFETY: the caller's promise.
        fill(
            unsafe { buffer(pointer, capacity, text.len() + 1, "buffer") }?,
            text.bytes().chain([0]).map(|b| b as c_char),
        );
    }
    write_optional(size, text.len() as i64 + 1);
    Ok(())
}
