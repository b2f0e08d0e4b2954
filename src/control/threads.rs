//! The threads that the crate starts, and the pool that a context keeps them in.

use super::system::{address_room, without_signals};
use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};

const STACK_BYTES: usize = 8 << 20;
/// The address space that a thread maps: its stack, and an arena of the C allocator.
const THREAD_BYTES: usize = STACK_BYTES + (64 << 20);
pub(crate) const THREAD_NAME: &str = "eliminant";

thread_local! {
    static IN_POOL: Cell<bool> = const { Cell::new(false) };
}

/// Whether the running thread belongs to a pool.
pub(super) fn is_worker() -> bool {
    IN_POOL.get()
}

/// Starts a thread on which the host's handlers of asynchronous signals never run.
pub(crate) fn spawn(body: impl FnOnce() + Send + 'static) -> std::io::Result<JoinHandle<()>> {
    without_signals(|| builder().spawn(body))
}

/// Runs a job on such a thread, which has a large stack, and waits for it. A panic goes on in the caller.
pub(crate) fn on_own_thread<T: Send>(job: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = without_signals(|| builder().spawn_scoped(scope, job))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn builder() -> Builder {
    Builder::new().name(THREAD_NAME.into()).stack_size(STACK_BYTES)
}

#[derive(Default)]
pub(super) struct Pool(Mutex<Option<Arc<Workers>>>);

impl Pool {
    /// The workers, started afresh if their number has changed or the process has forked.
    pub(super) fn workers(&self, count: usize) -> Arc<Workers> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*slot {
            Some(workers) if workers.count == count && workers.process == std::process::id() => workers.clone(),
            _ => slot.insert(Arc::new(Workers::start(count))).clone(),
        }
    }
}

pub(super) struct Workers {
    process: u32,
    count: usize,
    pub pool: Option<rayon::ThreadPool>,
    handles: Vec<JoinHandle<()>>,
}

impl Workers {
    /// Under a limit on the address space, the threads take at most a third of what is left. Where there is no room, or
    /// the system refuses threads, `pool` is empty and the work stays on the caller's.
    fn start(count: usize) -> Self {
        let threads = count.min(address_room() / (3 * THREAD_BYTES));
        let mut handles = Vec::new();
        let handler = |thread: rayon::ThreadBuilder| {
            handles.push(spawn(|| {
                IN_POOL.set(true);
                thread.run();
            })?);
            Ok(())
        };
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(handler);
        let pool = if threads > 1 { builder.build().ok() } else { None };
        Workers { process: std::process::id(), count, pool, handles }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        let pool = self.pool.take();
        let handles = std::mem::take(&mut self.handles);
        if self.process != std::process::id() {
            // In the child of a fork the threads do not exist, and their locks may be held for ever.
            std::mem::forget((pool, handles));
            return;
        }
        drop(pool);
        // Joining means that none of our code runs once the host has freed its contexts.
        for handle in handles.into_iter().filter(|handle| handle.thread().id() != std::thread::current().id()) {
            let _ = handle.join();
        }
    }
}
