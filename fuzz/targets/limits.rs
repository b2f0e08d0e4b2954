//! The limits that every fuzzed call gets, and the check that it kept them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

pub const TIMEOUT: Duration = Duration::from_millis(30);
pub const BUDGET: usize = 4 << 20;
/// Beyond these a call has ignored its limits. The time is the processor's, so a busy machine raises no alarm.
const OVERTIME: Duration = Duration::from_millis(700);
const OVERDRAFT: usize = 16 * BUDGET;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// Counts what Rust allocates. GMP's share is left to libFuzzer's limit on the resident size.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place to write to.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Runs a call, and panics if it went far past the timeout or the budget.
pub fn watched<T>(name: &str, call: impl FnOnce() -> T) -> T {
    let (start, before) = (processor_time(), HELD.load(Relaxed));
    PEAK.store(before, Relaxed);
    let result = call();
    let (time, bytes) = (processor_time() - start, PEAK.load(Relaxed) - before);
    assert!(time < OVERTIME, "{name} took {time:?}");
    assert!(bytes < OVERDRAFT, "{name} took {bytes} bytes");
    result
}
