//! The frame of every call: no panic crosses, errors become a status and a message, and outputs are written last.
//!
//! What is generic in a closure is compiled again for each C function, so it only erases that closure's type.

use super::handle::{Handle, IntoHandle, Object, export};
use super::raw::{Out, place};
use super::slices::Job;
use super::state::{ContextHandle, State};
use super::status::{ELIM_BAD_ARGUMENT, ELIM_OK, ELIM_PENDING, guarded, status};
use crate::control::{Context, Result};
use std::any::TypeId;

fn frame(context: Option<&ContextHandle>, body: &dyn Fn(&State) -> Result<i32>) -> i32 {
    let Ok(state) = ContextHandle::state(context) else { return ELIM_BAD_ARGUMENT };
    guarded(|| body(state)).unwrap_or_else(|error| {
        state.remember(&error);
        status(&error)
    })
}

/// Runs a quick call that writes its own outputs.
pub(super) fn run(context: Option<&ContextHandle>, body: impl Fn(&State) -> Result<()>) -> i32 {
    run_erased(context, &body)
}

fn run_erased(context: Option<&ContextHandle>, body: &dyn Fn(&State) -> Result<()>) -> i32 {
    frame(context, &|state| body(state).map(|()| ELIM_OK))
}

/// Runs a quick call with one plain output.
pub(super) fn query<T>(context: Option<&ContextHandle>, out: Out<T>, body: impl Fn() -> Result<T>) -> i32 {
    query_erased(context, out, &body)
}

fn query_erased<T>(context: Option<&ContextHandle>, out: Out<T>, body: &dyn Fn() -> Result<T>) -> i32 {
    run_erased(context, &|_| {
        place(out, "the output")?.write(body()?);
        Ok(())
    })
}

/// Runs a quick call that returns a handle.
pub(super) fn produce<T: IntoHandle>(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    body: impl Fn() -> Result<T>,
) -> i32 {
    produce_erased(context, out, &body)
}

fn produce_erased<T: IntoHandle>(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    body: &dyn Fn() -> Result<T>,
) -> i32 {
    query_erased(context, out, &|| Ok(export(body()?.into_handle())))
}

/// Runs a call that may take long. `prepare` reads the arguments, and returns a job that owns all it needs. In time
/// slices the job is first tried briefly, and then started again on another thread.
pub(super) fn compute<T: IntoHandle + 'static, J: Fn(&Context) -> Result<T> + Send + 'static>(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    prepare: impl Fn() -> Result<J>,
) -> i32 {
    compute_erased(context, out, const { TypeId::of::<J>() }, &|| match prepare() {
        Ok(work) => Ok(Box::new(work)),
        Err(error) => Err(error),
    })
}

type Work<T> = Box<dyn Fn(&Context) -> Result<T> + Send>;

fn compute_erased<T: IntoHandle + 'static>(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    function: TypeId,
    prepare: &dyn Fn() -> Result<Work<T>>,
) -> i32 {
    advance(context, out, &|state| {
        let work = prepare()?;
        state.start(Job { function, run: Box::new(move |cx| work(cx).map(T::into_handle)) })
    })
}

/// Runs a step of a long call, which gives the result or leaves the call pending.
pub(super) fn advance(
    context: Option<&ContextHandle>,
    out: Out<*mut Object>,
    step: &dyn Fn(&State) -> Result<Option<Handle>>,
) -> i32 {
    frame(context, &|state| {
        let out = place(out, "the output")?;
        let Some(result) = step(state)? else { return Ok(ELIM_PENDING) };
        out.write(export(result));
        Ok(ELIM_OK)
    })
}
