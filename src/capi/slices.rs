//! Time slices: a long call runs on a thread of its own, while the host polls for its result.
//!
//! The thread may work only while the host keeps asking. Once it stops, the work waits at its next checkpoint, and loses
//! nothing if the host comes back.

use super::handle::Handle;
use super::stack;
use super::status::guarded;
use crate::control::{Context, Result, fail, spawn};
use std::any::TypeId;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// A call first gets this long on the caller's thread: trades the work that is done twice against starting a thread.
const TRIAL: Duration = Duration::from_micros(250);
/// How long the work goes on after a slice, so that it need not wait for a host that does something between polls.
const GRACE: Duration = Duration::from_millis(250);
/// How long dropping a call waits for it to stop. Only a step without checkpoints takes longer, and is left to end
/// alone.
const PATIENCE: Duration = Duration::from_millis(100);

type Work = dyn Fn(&Context) -> Result<Handle> + Send;

pub(super) struct Job {
    /// Tells the C functions apart.
    pub function: TypeId,
    pub run: Box<Work>,
}

/// The call that a context has pending, and those that were dropped and may not have ended.
#[derive(Default)]
pub(super) struct Slices {
    pending: Option<Call>,
    dropped: Vec<Call>,
    /// The functions whose last call was long. Their next is likely to be, so it gets no trial.
    slow: Vec<TypeId>,
}

struct Call {
    function: TypeId,
    lease: Arc<Lease>,
    thread: Option<JoinHandle<()>>,
    process: u32,
}

/// What the host and the threads of one call share.
struct Lease {
    start: Instant,
    /// Microseconds after `start` until which the work may go on. It changes only under the lock.
    until: AtomicU64,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    revoked: bool,
    was_quick: bool,
    outcome: Option<Result<Handle>>,
}

impl Lease {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_valid(&self) -> bool {
        self.start.elapsed() < Duration::from_micros(self.until.load(Relaxed))
    }

    /// The checkpoint of the work.
    fn pass(&self) -> Result<()> {
        if self.is_valid() {
            return Ok(());
        }
        let state = self.changed.wait_while(self.state(), |state| !state.revoked && !self.is_valid());
        if state.unwrap_or_else(PoisonError::into_inner).revoked {
            fail!(Cancelled, "cancelled");
        }
        Ok(())
    }

    /// Lets the work go on, or with `revoke` tells it to end, and waits at most `time` for its outcome.
    fn wait(&self, time: Duration, revoke: bool) -> Option<Result<Handle>> {
        let mut state = self.state();
        let until = self.start.elapsed().saturating_add(time).saturating_add(GRACE).as_micros();
        self.until.store(if revoke { 0 } else { until.try_into().unwrap_or(u64::MAX) }, Relaxed);
        state.revoked = revoke;
        self.changed.notify_all();
        let waited = self.changed.wait_timeout_while(state, time, |state| state.outcome.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.outcome.take()
    }
}

impl Call {
    fn start(job: Job, mut cx: Context) -> Result<Call> {
        let (until, state, changed) = Default::default();
        let lease = Arc::new(Lease { start: Instant::now(), until, state, changed });
        let (gate, worker) = (lease.clone(), lease.clone());
        cx.set_gate(move || gate.pass());
        let Job { function, run } = job;
        let thread = spawn(move || {
            let start = Instant::now();
            let outcome = Some(guarded(|| run(&cx)));
            let mut state = worker.state();
            (state.outcome, state.was_quick) = (outcome, start.elapsed() < TRIAL);
            worker.changed.notify_all();
        });
        match thread {
            Ok(thread) => Ok(Call { function, lease, thread: Some(thread), process: std::process::id() }),
            Err(error) => fail!(Limit, "this call needs a thread, which the system refuses: {error}"),
        }
    }

    /// In the child of a fork the thread does not exist, and its locks may be held for ever.
    fn is_ours(&self) -> bool {
        self.process == std::process::id()
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        let thread = self.thread.take();
        if self.is_ours() {
            self.lease.wait(Duration::ZERO, true);
            thread.map(JoinHandle::join);
        } else {
            std::mem::forget(thread);
        }
    }
}

impl Slices {
    /// Starts a call. The result is `None` if it needs more than one slice.
    pub(super) fn start(&mut self, job: Job, cx: Context, slice: Duration) -> Result<Option<Handle>> {
        if !stack::is_short() && !self.slow.contains(&job.function) {
            let (mut trial, end) = (cx.clone(), Instant::now() + TRIAL);
            trial.set_gate(move || if Instant::now() < end { Ok(()) } else { fail!(Cancelled, "the trial is over") });
            match (job.run)(&trial) {
                Err(_) if Instant::now() >= end => self.slow.push(job.function),
                outcome => return outcome.map(Some),
            }
        }
        self.pending = Some(Call::start(job, cx)?);
        self.poll(slice)
    }

    /// Gives the pending call one more slice.
    pub(super) fn poll(&mut self, slice: Duration) -> Result<Option<Handle>> {
        let Some(call) = self.pending.as_ref().filter(|call| call.is_ours()) else {
            fail!(BadArgument, "no call is pending on this context");
        };
        let Some(outcome) = call.lease.wait(slice, false) else { return Ok(None) };
        if call.lease.state().was_quick {
            self.slow.retain(|&function| function != call.function);
        }
        self.pending = None;
        outcome.map(Some)
    }

    pub(super) fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Ends the pending call, and tells whether there was one.
    pub(super) fn abandon(&mut self) -> bool {
        let was_pending = self.is_pending();
        self.dropped.retain(|call| call.thread.as_ref().is_some_and(|thread| !thread.is_finished()));
        self.dropped
            .extend(self.pending.take().filter(|call| call.is_ours() && call.lease.wait(PATIENCE, true).is_none()));
        was_pending
    }
}
