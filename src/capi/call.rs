//! The frame of every call: no panic crosses, errors become a status and a message, and outputs are written last.

use super::context::{ContextHandle, State};
use super::handle::{IntoHandle, Object, export};
use super::raw::{Out, place};
use crate::control::{Context, Error, ErrorKind, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};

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

fn status(error: &Error) -> i32 {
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

fn guarded<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::new(ErrorKind::Internal, format!("internal error: {}", cause.unwrap_or("unknown cause"))))
    })
}

/// Runs a call that leaves no message.
pub(super) fn status_of(body: impl FnOnce() -> Result<()>) -> i32 {
    guarded(body).map_or_else(|error| status(&error), |()| ELIM_OK)
}

/// Runs a quick call that writes its own outputs.
pub(super) fn run(context: Option<&ContextHandle>, body: impl FnOnce(&State) -> Result<()>) -> i32 {
    let Ok(state) = ContextHandle::state(context) else { return ELIM_BAD_ARGUMENT };
    status_of(|| guarded(|| body(state)).inspect_err(|error| state.remember(error)))
}

/// Runs a quick call with one plain output.
pub(super) fn query<T>(context: Option<&ContextHandle>, out: Out<T>, body: impl FnOnce() -> Result<T>) -> i32 {
    run(context, |_| {
        place(out, "the output")?.write(body()?);
        Ok(())
    })
}

/// Runs a quick call that returns a handle.
pub(super) fn produce<T: IntoHandle>(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    body: impl FnOnce() -> Result<T>,
) -> i32 {
    query(context, out, || body().map(|value| export(value.into_handle())))
}

/// Runs a call that may take long. `prepare` reads the arguments, and returns a job that owns all it needs.
pub(super) fn compute<T: IntoHandle, J: Fn(&Context) -> Result<T> + Send + 'static>(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    prepare: impl FnOnce() -> Result<J>,
) -> i32 {
    run(context, |state| {
        let (out, job, cx) = (place(out, "the output")?, prepare()?, state.for_call());
        cx.report("", 0, 0)?;
        out.write(export(job(&cx)?.into_handle()));
        Ok(())
    })
}
