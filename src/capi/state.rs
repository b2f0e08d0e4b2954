//! What a context holds: the settings of calls, the pending call, and the message of the last failure.

use super::handle::{ELIM_KIND_CONTEXT, Handle, Object, borrow, kind};
use super::slices::{Job, Slices};
use super::stack;
use crate::control::{Context, Error, Result};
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
}

pub(super) struct Settings {
    pub context: Context,
    pub timeout: Option<Duration>,
    pub slice: Option<Duration>,
    pub message: String,
}

kind!(State, ELIM_KIND_CONTEXT, "a context");

impl ContextHandle {
    pub(super) fn state(context: Option<&ContextHandle>) -> Result<&State> {
        borrow(context.map(|context| &context.0), "context")
    }

    /// Neither allocates nor locks.
    pub(super) fn signals(context: Option<&ContextHandle>) -> Option<&Context> {
        context.filter(|context| context.0.is_marked())?.0.downcast::<State>().map(|state| &state.signals)
    }
}

impl State {
    pub(super) fn new() -> State {
        let signals = Context::new();
        let settings = Settings { context: signals.clone(), timeout: None, slice: None, message: String::new() };
        State { signals, settings: Mutex::new(settings), slices: Mutex::default() }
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
        let (cx, slice) = (self.for_call(), self.settings().slice);
        self.slices().abandon();
        cx.report("", 0, 0)?;
        match slice {
            Some(slice) => self.slices().start(job, cx, slice),
            None if stack::is_short() => Slices::default().start(job, cx, Duration::MAX),
            None => (job.run)(&cx).map(Some),
        }
    }

    pub(super) fn remember(&self, error: &Error) {
        self.settings().message = error.message().replace('\0', "\\0");
    }
}
