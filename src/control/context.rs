//! The settings of a call, and the checkpoint that enforces them.

use super::algorithm::{AUTO, Algorithm};
use super::memory::Ledger;
use super::threads::Pool;
use super::{Result, Rng, fail};
use std::hash::{BuildHasher, RandomState};
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// Threads, cancellation, deadline, memory budget, progress and seed for the calls that it is passed to.
///
/// A clone has its own settings, but shares the cancel flag, the progress, the memory in use and the threads.
#[derive(Clone, Default)]
pub struct Context {
    pub(super) threads: usize,
    pub(super) budget: Option<usize>,
    deadline: Option<Instant>,
    seed: Option<u64>,
    certify: bool,
    algorithm: Option<Arc<str>>,
    gate: Option<Arc<dyn Fn() -> Result<()> + Send + Sync + RefUnwindSafe>>,
    pub(super) shared: Arc<Shared>,
}

#[derive(Default)]
pub(super) struct Shared {
    cancelled: AtomicBool,
    progress: Mutex<Progress>,
    pub(super) ledger: Ledger,
    pub(super) pool: Pool,
}

/// How far the running call has come. The stages are meant for people, and may change between releases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being counted; empty before any long work.
    pub stage: &'static str,
    /// The steps finished in this stage.
    pub done: u64,
    /// The steps of this stage, or 0 when that is not known.
    pub total: u64,
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (f.debug_struct("Context").field("threads", &self.threads).field("memory_budget", &self.budget))
            .field("deadline", &self.deadline)
            .field("seed", &self.seed)
            .field("certify", &self.certify)
            .field("algorithm", &self.algorithm)
            .finish_non_exhaustive()
    }
}

impl Context {
    /// A context with one thread a core, no deadline, and all the memory that the process may use.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of threads; 0 means one a core. They start with the first step large enough to use them.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = threads;
    }

    /// Makes calls fail with [`ErrorKind::Limit`](super::ErrorKind::Limit) once the deadline has passed.
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
    }

    /// Limits the estimated working memory of the running calls, in bytes. Operands do not count.
    pub fn set_memory_budget(&mut self, bytes: Option<usize>) {
        self.budget = bytes;
    }

    /// Fixes the random choices, which are otherwise fresh for every call.
    pub fn set_seed(&mut self, seed: Option<u64>) {
        self.seed = seed;
    }

    /// Makes calls prove results that random steps would otherwise leave only probable. That can take far longer.
    ///
    /// A basis that was found without it can be proved afterwards, by [`Basis::certify`](crate::Basis::certify).
    pub fn set_certify(&mut self, certify: bool) {
        self.certify = certify;
    }

    /// The same context, for steps that must be proved.
    pub(crate) fn certifying(&self) -> Context {
        let mut sure = self.clone();
        sure.set_certify(true);
        sure
    }

    pub(crate) fn certifies(&self) -> bool {
        self.certify
    }

    /// Forces an algorithm by name on the operations called with this context, but not on their inner steps.
    ///
    /// An operation that has a choice of algorithms, and none of this name, fails and lists its own.
    pub fn set_algorithm(&mut self, name: Option<&str>) {
        self.algorithm = name.filter(|&name| name != "auto").map(Arc::from);
    }

    /// Stops running and later calls, until [`resume`](Self::resume). It is safe in a signal handler.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed)
    }

    pub(crate) fn forces_algorithm(&self) -> bool {
        self.algorithm.is_some()
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub(crate) fn memory_budget(&self) -> Option<usize> {
        self.budget
    }

    /// Undoes [`cancel`](Self::cancel).
    pub fn resume(&self) {
        self.shared.cancelled.store(false, Relaxed);
    }

    /// The progress of the running call, for another thread to show.
    pub fn progress(&self) -> Progress {
        *self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes every checkpoint pass through `gate`, which may hold the work there or end it.
    pub(crate) fn set_gate(&mut self, gate: impl Fn() -> Result<()> + Send + Sync + RefUnwindSafe + 'static) {
        self.gate = Some(Arc::new(gate));
    }

    /// The checkpoint. It reads the clock, so tight loops go through a [`Pace`].
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) {
            fail!(Cancelled, "cancelled");
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            fail!(Limit, "the time limit was reached");
        }
        self.shared.ledger.watch()?;
        self.gate.as_ref().map_or(Ok(()), |gate| gate())
    }

    /// A checkpoint that also publishes progress.
    pub(crate) fn report(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        if let Ok(mut progress) = self.shared.progress.try_lock() {
            *progress = Progress { stage, done: done as u64, total: total as u64 };
        }
        self.check()
    }

    /// A checkpoint for loops whose steps are too short to check one by one.
    pub(crate) fn pace(&self) -> Pace<'_> {
        Pace { context: self, work: 0 }
    }

    /// For a result that has no proof: fails if one is asked for. The `subject` completes the message.
    pub(crate) fn refuse_to_certify(&self, subject: &str) -> Result<()> {
        if self.certifies() {
            fail!(Unsupported, "{subject} cannot be certified");
        }
        Ok(())
    }

    /// A generator for one computation.
    pub(crate) fn rng(&self) -> Rng {
        Rng::new(self.seed.unwrap_or_else(|| RandomState::new().hash_one((Instant::now(), std::process::id()))))
    }

    /// A generator whose values show in a result, but that no proof relies on. It changes only with a given seed.
    pub(crate) fn repeatable_rng(&self) -> Rng {
        Rng::new(self.seed.unwrap_or(0))
    }

    /// The caller's choice. Only a public entry point asks, and then it is listed in `clippy.toml`.
    pub(crate) fn algorithm(&self) -> Algorithm<'_> {
        self.algorithm.as_deref().map_or(AUTO, Algorithm::named)
    }
}

/// Counts work, and reaches a checkpoint after every so much of it.
pub(crate) struct Pace<'a> {
    context: &'a Context,
    work: usize,
}

impl Pace<'_> {
    /// Word operations between checkpoints: trades clock reads against the delay of a cancel.
    const INTERVAL: usize = 1 << 14;

    #[inline]
    pub(crate) fn step(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work < Self::INTERVAL {
            return Ok(());
        }
        self.work = 0;
        self.context.check()
    }
}
