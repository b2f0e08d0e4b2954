//! The memory that calls have declared, and what the system has left.
//!
//! Neither GMP nor a growing vector survives a failed allocation, so steps declare their estimated size first. A
//! declaration is held against the caller's budget, and every so often against what the system has left. Estimates can
//! be low, so the checkpoints also watch the system, and stop a call that is about to use up what is left.

use super::system::{headroom, milliseconds};
use super::{Result, fail};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// Bytes declared between two looks at the system: trades a few file reads against [`RESERVE`].
const PROBE_INTERVAL: usize = 16 << 20;
/// Kept free for the host, for allocations too small to declare, and for reporting the error.
const RESERVE: usize = 96 << 20;
/// Milliseconds between two looks from the checkpoints, which take about 0.1 each.
const WATCH_INTERVAL: u64 = 25;
/// A call is stopped if less than this is left, and less than at the look before by [`WATCH_FALL`].
const WATCH_FLOOR: usize = 64 << 20;
const WATCH_FALL: usize = 1 << 18;

#[derive(Default)]
pub(super) struct Ledger {
    held: AtomicUsize,
    since_probe: AtomicUsize,
    /// When a checkpoint next looks at the system, and what was left the last time; both 0 at first.
    next_watch: AtomicU64,
    left: AtomicUsize,
}

impl Ledger {
    /// Counts `bytes` more for a step that has declared `earlier` so far. They are counted even if this fails.
    pub(super) fn declare(&self, bytes: usize, earlier: usize, budget: Option<usize>) -> Result<()> {
        let held = self.held.fetch_add(bytes, Relaxed) + bytes;
        if let Some(budget) = budget.filter(|&budget| held > budget) {
            fail!(Limit, "the memory budget of {} is too small: {} are needed", show(budget as f64), show(held as f64));
        }
        if self.since_probe.fetch_add(bytes, Relaxed) + bytes >= PROBE_INTERVAL {
            self.since_probe.store(0, Relaxed);
            // What has grown so far may sit in a vector that is about to double.
            let needed = bytes + earlier;
            let left = headroom().saturating_sub(RESERVE);
            if needed > left {
                let needed = show(needed as f64);
                let left = show(left as f64);
                fail!(Limit, "the result is too large: it needs {needed} more memory, and {left} are left");
            }
        }
        Ok(())
    }

    pub(super) fn release(&self, bytes: usize) {
        self.held.fetch_sub(bytes, Relaxed);
    }

    /// Fails if the memory of the process is running out.
    #[inline]
    pub(super) fn watch(&self) -> Result<()> {
        let now = milliseconds();
        if now < self.next_watch.load(Relaxed) { Ok(()) } else { self.look(now) }
    }

    #[cold]
    fn look(&self, now: u64) -> Result<()> {
        // The first checkpoint only starts the clock, so that short work never reads a file.
        if !(1..=now).contains(&self.next_watch.swap(now + WATCH_INTERVAL, Relaxed)) {
            return Ok(());
        }
        let left = headroom();
        if self.left.swap(left, Relaxed) > left.saturating_add(WATCH_FALL) && left < WATCH_FLOOR {
            fail!(Limit, "the memory is running out: {} are left", show(left as f64));
        }
        Ok(())
    }
}

pub(super) fn show(bytes: f64) -> String {
    match [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")].iter().find(|(size, _)| bytes >= *size) {
        _ if bytes >= 1e15 => format!("{:.0e} bytes", bytes.min(f64::MAX)),
        Some((size, unit)) => format!("{:.1} {unit}", bytes / size),
        None => format!("{bytes} bytes"),
    }
}
