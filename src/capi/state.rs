//! What a context holds: the settings of calls, the pending call, and the message of the last failure.

use super::handle::{ELIM_KIND_CONTEXT, Handle, Object, SoleKind, borrow, kind};
use super::slices::{Job, Slices};
use super::stack;
use crate::control::{Context, Error, Result};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// cbindgen:no-export
#[repr(transparent)]
pub struct ContextHandle(Object);

pub(super) struct State {
    /// Shares the cancel flag and the progress with the settings' context, and needs no lock.
    pub signals: Context,
    settings: Mutex<Settings>,
    slices: Mutex<Slices>,
    /// Whether a setting, or a pending call, concerns even the smallest call.
    is_constrained: AtomicBool,
}

pub(super) struct Settings {
    pub context: Context,
    pub timeout: Option<Duration>,
    pub slice: Option<Duration>,
    pub message: String,
}

kind!(State, ELIM_KIND_CONTEXT, "a context");

// SAFETY: only the line above uses this code.
unsafe impl SoleKind for State {}

/// A small call stays far below a timeout and a budget of these sizes.
const AMPLE_TIME: Duration = Duration::from_millis(10);
const AMPLE_BYTES: usize = 4 << 20;

impl ContextHandle {
    pub(super) fn state(context: Option<&ContextHandle>) -> Result<&State> {
        borrow(context.map(|context| &context.0), "context")
    }

    /// Neither allocates nor locks.
    pub(super) fn signals(context: Option<&ContextHandle>) -> Option<&Context> {
        context?.0.value_of::<State>().map(|state| &state.signals)
    }

    /// A context for a small call, if none of the caller's settings could make a difference to that.
    #[inline]
    pub(super) fn unconstrained(context: Option<&ContextHandle>) -> Option<&Context> {
        let state = context?.0.value_of::<State>()?;
        (!state.is_constrained.load(Relaxed) && !state.signals.is_cancelled()).then_some(&state.signals)
    }
}

impl State {
    pub(super) fn new() -> State {
        let mut signals = Context::new();
        let settings = Settings { context: signals.clone(), timeout: None, slice: None, message: String::new() };
        signals.set_threads(1);
        State { signals, settings: Mutex::new(settings), slices: Mutex::default(), is_constrained: false.into() }
    }

    /// Follows a change of the settings or of the pending call.
    pub(super) fn update_constraints(&self) {
        let is_pending = self.slices().is_pending();
        let settings = self.settings();
        let is_constrained = is_pending
            || settings.context.forces_algorithm()
            || settings.context.memory_budget().is_some_and(|budget| budget < AMPLE_BYTES)
            || settings.timeout.is_some_and(|timeout| timeout < AMPLE_TIME);
        self.is_constrained.store(is_constrained, Relaxed);
    }

    pub(super) fn settings(&self) -> MutexGuard<'_, Settings> {
        self.settings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The settings as they are now, with the deadline of a call that starts now.
    pub(super) fn for_call(&self) -> Context {
        let settings = self.settings();
        let mut context = settings.context.clone();
        context.set_deadline(settings.timeout.and_then(|timeout| Instant::now().checked_add(timeout)));
        context
    }

    pub(super) fn slices(&self) -> MutexGuard<'_, Slices> {
        self.slices.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts a long call, which is pending if this gives no result.
    pub(super) fn start(&self, job: Job) -> Result<Option<Handle>> {
        let cx = self.for_call();
        let slice = self.settings().slice;
        let was_pending = self.slices().abandon();
        let outcome = cx.report("", 0, 0).and_then(|()| match slice {
            Some(slice) => self.slices().start(job, cx, slice),
            None if stack::is_short() => Slices::default().start(job, cx, Duration::MAX),
            None => (job.run)(&cx).map(Some),
        });
        if was_pending || matches!(outcome, Ok(None)) {
            self.update_constraints();
        }
        outcome
    }

    pub(super) fn remember(&self, error: &Error) {
        self.settings().message = error.message().replace('\0', "\\0");
    }
}
