//! Contexts: making one, changing its settings, and asking it about a call.

use super::call::{advance, run};
use super::handle::{IntoHandle, Object, export};
use super::raw::{Out, natural, optional_text, place, write_optional, write_text};
use super::state::{ContextHandle, State};
use super::status::{ELIM_BAD_ARGUMENT, ELIM_OK, silence_panics, status_of};
use crate::control::{Context, Result, fail};
use std::ffi::c_char;
use std::time::Duration;

/// A time in seconds, where 0 means none.
fn duration(seconds: f64, what: &str) -> Result<Option<Duration>> {
    if seconds.is_nan() || seconds < 0.0 {
        fail!(BadArgument, "the {what} must not be negative, but is {seconds}");
    }
    Ok(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0))
}

/// Runs a call that may change what small calls have to honour.
fn constraining(context: Option<&ContextHandle>, body: impl Fn(&State) -> Result<()>) -> i32 {
    run(context, |state| body(state).map(|()| state.update_constraints()))
}

/// Makes a context with one thread a core, no timeout, and all the memory that the process may use.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_new(context: Out<*mut ContextHandle>) -> i32 {
    status_of(|| {
        silence_panics();
        place(context, "context")?.write(export(State::new().into_handle()).cast());
        Ok(())
    })
}

/// Frees a context, and ends its threads and a pending call. No other thread may be inside a call on it. Handles
/// outlive it. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_context_free(context: *mut ContextHandle) {
    // SAFETY: a context is a handle, and the caller owns it.
    unsafe { super::spares::elim_release(context.cast()) }
}

/// Sets the number of threads; 0 means one a core. They start with the first step large enough to use them.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_set_threads(context: Option<&ContextHandle>, threads: i64) -> i32 {
    run(context, |state| natural(threads, "threads").map(|threads| state.settings().context.set_threads(threads)))
}

/// Gives each later call this many seconds before it returns `ELIM_LIMIT`; 0 means no limit.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_set_timeout(context: Option<&ContextHandle>, seconds: f64) -> i32 {
    constraining(context, |state| duration(seconds, "timeout").map(|timeout| state.settings().timeout = timeout))
}

/// Makes each later call return `ELIM_PENDING` if it needs more than this many seconds; 0 means that calls run to their
/// end. Only functions whose output is a handle can be pending. The work goes on in another thread for as long as the
/// caller keeps polling, and waits otherwise. A context has one pending call, which the next long call abandons.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_set_slice(context: Option<&ContextHandle>, seconds: f64) -> i32 {
    run(context, |state| duration(seconds, "slice").map(|slice| state.settings().slice = slice))
}

/// Gives the pending call one more slice. The status and the result are those of that call, or `ELIM_PENDING` again.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_poll(context: Option<&ContextHandle>, result: Out<*mut Object>) -> i32 {
    advance(context, result, &|state| {
        let slice = state.settings().slice.unwrap_or(Duration::MAX);
        let outcome = state.slices().poll(slice);
        state.update_constraints();
        outcome
    })
}

/// Ends the pending call, if there is one, and frees what it holds.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_abandon(context: Option<&ContextHandle>) -> i32 {
    constraining(context, |state| {
        state.slices().abandon();
        Ok(())
    })
}

/// Limits the estimated working memory of calls; 0 leaves only the limits of the process and the machine.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_set_memory_budget(context: Option<&ContextHandle>, bytes: i64) -> i32 {
    constraining(context, |state| {
        natural(bytes, "bytes").map(|budget| state.settings().context.set_memory_budget((bytes > 0).then_some(budget)))
    })
}

/// Fixes the random choices of later calls; a negative seed makes them fresh again.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_set_seed(context: Option<&ContextHandle>, seed: i64) -> i32 {
    run(context, |state| {
        state.settings().context.set_seed(u64::try_from(seed).ok());
        Ok(())
    })
}

/// If `certify` is not 0, later calls prove results that random steps would otherwise leave only probable. That can
/// take far longer.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_set_certify(context: Option<&ContextHandle>, certify: i64) -> i32 {
    run(context, |state| {
        state.settings().context.set_certify(certify != 0);
        Ok(())
    })
}

/// Forces an algorithm by name on later calls; NULL, "" or "auto" restores the automatic choice. A call that has a
/// choice of algorithms, and none of this name, fails and lists its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_context_set_algorithm(context: Option<&ContextHandle>, name: *const c_char) -> i32 {
    constraining(context, |state| {
        // SAFETY: the caller passes NULL or a string.
        let name = unsafe { optional_text(name) };
        state.settings().context.set_algorithm(name.as_deref().filter(|name| !name.is_empty()));
        Ok(())
    })
}

/// Makes the running and all later computations return `ELIM_CANCELLED`, until `elim_context_resume`. It may be called
/// from any thread, and from a signal handler.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_cancel(context: Option<&ContextHandle>) -> i32 {
    ContextHandle::signals(context).map(Context::cancel).map_or(ELIM_BAD_ARGUMENT, |()| ELIM_OK)
}

/// Undoes `elim_context_cancel`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_resume(context: Option<&ContextHandle>) -> i32 {
    ContextHandle::signals(context).map(Context::resume).map_or(ELIM_BAD_ARGUMENT, |()| ELIM_OK)
}

/// The steps finished in the present stage of the running call, and their number or 0. Call it from another thread, or
/// between polls.
#[unsafe(no_mangle)]
pub extern "C" fn elim_context_progress(context: Option<&ContextHandle>, done: Out<i64>, total: Out<i64>) -> i32 {
    run(context, |state| {
        let (done, total, progress) = (place(done, "done")?, place(total, "total")?, state.signals.progress());
        done.write(progress.done as i64);
        total.write(progress.total as i64);
        Ok(())
    })
}

/// Writes the name of the present stage of the running call, which is meant for people.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_context_stage(
    context: Option<&ContextHandle>,
    buffer: *mut c_char,
    capacity: i64,
    size: Out<i64>,
) -> i32 {
    // SAFETY: the caller's buffer has that capacity.
    run(context, |state| unsafe { write_text(state.signals.progress().stage, buffer, capacity, size) })
}

/// Writes the cause of the last failure on this context. Unlike other text, it is cut to fit a short buffer, while
/// `size` is that of the whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_context_message(
    context: Option<&ContextHandle>,
    buffer: *mut c_char,
    capacity: i64,
    size: Out<i64>,
) -> i32 {
    status_of(|| {
        let message = ContextHandle::state(context)?.settings().message.clone();
        if !buffer.is_null() || capacity != 0 || size.is_none() {
            let room = natural::<usize>(capacity, "capacity")?.saturating_sub(1).min(message.len());
            let end = (0..=room).rfind(|&end| message.is_char_boundary(end)).unwrap_or(0);
            // SAFETY: the caller's buffer has that capacity.
            unsafe { write_text(&message[..end], buffer, capacity, None) }?;
        }
        write_optional(size, message.len() as i64 + 1);
        Ok(())
    })
}
