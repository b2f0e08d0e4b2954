//! The version and the statuses, and how errors and panics become a status.

use crate::control::{Error, ErrorKind, Result, THREAD_NAME};
use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, catch_unwind};
use std::sync::Once;

/// The version of this header, as 1000000 * major + 1000 * minor + patch.
pub const ELIM_VERSION: i32 = 1000;

/// Success.
pub const ELIM_OK: i32 = 0;
/// NULL, a handle of the wrong kind, operands of different rings, or a value out of range.
pub const ELIM_BAD_ARGUMENT: i32 = 1;
/// Text could not be read.
pub const ELIM_PARSE_ERROR: i32 = 2;
/// The result does not exist, as for a division by zero.
pub const ELIM_UNDEFINED: i32 = 3;
/// The operation, or the forced algorithm, does not cover this input.
pub const ELIM_UNSUPPORTED: i32 = 4;
/// The timeout, the memory budget or a size limit was reached.
pub const ELIM_LIMIT: i32 = 5;
/// The context was cancelled.
pub const ELIM_CANCELLED: i32 = 6;
/// A fault in the library.
pub const ELIM_INTERNAL_ERROR: i32 = 7;
/// Not a failure: the time slice is over, and `elim_context_poll` goes on with the call.
pub const ELIM_PENDING: i32 = 8;

const _: () = {
    const fn number(digits: &str) -> i32 {
        let Ok(number) = i32::from_str_radix(digits, 10) else { panic!() };
        number
    }
    let minor = number(env!("CARGO_PKG_VERSION_MAJOR")) * 1000 + number(env!("CARGO_PKG_VERSION_MINOR"));
    assert!(ELIM_VERSION == minor * 1000 + number(env!("CARGO_PKG_VERSION_PATCH")), "ELIM_VERSION is not the crate's");
};

/// The version of the library that is loaded, in the form of `ELIM_VERSION`. A later one serves an earlier header.
#[unsafe(no_mangle)]
pub extern "C" fn elim_version() -> i32 {
    ELIM_VERSION
}

thread_local! {
    /// Whether this thread of the host is inside a call.
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Keeps our own panics, which become a status, off the host's standard error, and leaves those of a Rust host alone.
pub(super) fn silence_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        // This is the first use of the library, from which on it has state that must outlive the host's interest.
        crate::control::stay_loaded();
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !INSIDE.get() && std::thread::current().name() != Some(THREAD_NAME) {
                print(info);
            }
        }));
    });
}

pub(super) fn status(error: &Error) -> i32 {
    match error.kind() {
        ErrorKind::BadArgument => ELIM_BAD_ARGUMENT,
        ErrorKind::Parse => ELIM_PARSE_ERROR,
        ErrorKind::Undefined => ELIM_UNDEFINED,
        ErrorKind::Unsupported => ELIM_UNSUPPORTED,
        ErrorKind::Limit => ELIM_LIMIT,
        ErrorKind::Cancelled => ELIM_CANCELLED,
        ErrorKind::Internal => ELIM_INTERNAL_ERROR,
    }
}

/// Turns a panic into an error.
#[inline]
pub(super) fn guarded<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = INSIDE.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(body));
    INSIDE.set(outer);
    outcome.unwrap_or_else(|panic| Err(internal_error(panic)))
}

/// The same where the cause is not wanted.
#[inline(always)]
pub(super) fn contained<T>(body: impl FnOnce() -> T) -> Option<T> {
    let outer = INSIDE.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(body)).ok();
    INSIDE.set(outer);
    outcome
}

#[cold]
fn internal_error(panic: Box<dyn Any + Send>) -> Error {
    let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Error::new(ErrorKind::Internal, format!("internal error: {}", cause.unwrap_or("unknown cause")))
}

/// Runs a call that leaves no message.
pub(super) fn status_of(body: impl FnOnce() -> Result<()>) -> i32 {
    guarded(body).map_or_else(|error| status(&error), |()| ELIM_OK)
}
