//! The memory that calls have declared, and what the system has left.
//!
//! Neither GMP nor a growing vector survives a failed allocation, so steps declare their estimated size first. A
//! declaration is held against the caller's budget, and every so often against what the system has left. Estimates can
//! be low, so the checkpoints also watch the system, and stop a call that is about to use up what is left.

use super::cgroup::Hierarchies;
use super::{Result, fail};
use once_cell::race::OnceBox;
use std::fs::read_to_string;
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

/// A clock that is cheap enough for every checkpoint.
#[inline]
fn milliseconds() -> u64 {
    #[cfg(target_os = "linux")]
    const CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC_COARSE;
    #[cfg(not(target_os = "linux"))]
    const CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC;
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place to write to.
    unsafe { libc::clock_gettime(CLOCK, &mut time) };
    time.tv_sec as u64 * 1000 + time.tv_nsec as u64 / 1_000_000
}

/// Asks for huge pages under a large vector that is about to be filled; page faults would otherwise dominate.
pub(crate) fn prefer_huge_pages<T>(vector: &Vec<T>) {
    const HUGE: usize = 2 << 20;
    let start = vector.as_ptr().addr().next_multiple_of(HUGE);
    let end = (vector.as_ptr().addr() + vector.capacity() * size_of::<T>()) / HUGE * HUGE;
    if cfg!(target_os = "linux") && end > start {
        /// MADV_HUGEPAGE, which other systems do not define.
        const ADVICE: i32 = 14;
        // SAFETY: the range lies inside the vector's allocation, and the advice does not change its contents.
        unsafe { libc::madvise(vector.as_ptr().with_addr(start).cast_mut().cast(), end - start, ADVICE) };
    }
}

pub(super) fn show(bytes: f64) -> String {
    match [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")].iter().find(|(size, _)| bytes >= *size) {
        _ if bytes >= 1e15 => format!("{:.0e} bytes", bytes.min(f64::MAX)),
        Some((size, unit)) => format!("{:.1} {unit}", bytes / size),
        None => format!("{bytes} bytes"),
    }
}

fn system_size(name: libc::c_int) -> usize {
    // SAFETY: sysconf has no preconditions.
    unsafe { libc::sysconf(name) as usize }
}

/// The bytes of the process: all that is mapped, what is resident, and its data.
fn usage() -> [usize; 3] {
    let statm = read_to_string("/proc/self/statm").unwrap_or_default();
    let pages = |field| statm.split(' ').nth(field).and_then(|n| n.parse::<usize>().ok()).unwrap_or(0);
    [0, 1, 5].map(|field| pages(field) * system_size(libc::_SC_PAGESIZE))
}

/// The bytes that this process may still map under its resource limits, which count even pages that are never touched.
pub(super) fn address_room() -> usize {
    let [all, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `limit` is a valid place to write to.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    });
    if all.min(data) == libc::RLIM_INFINITY {
        return usize::MAX;
    }
    let [mapped, _, written] = usage();
    (all as usize).saturating_sub(mapped).min((data as usize).saturating_sub(written))
}

/// The bytes that this process may still allocate under its resource limits, its control group and the machine.
fn headroom() -> usize {
    let machine = || system_size(libc::_SC_PHYS_PAGES).saturating_mul(system_size(libc::_SC_PAGESIZE));
    group_room(available().unwrap_or_else(machine).min(address_room()))
}

fn available() -> Option<usize> {
    let text = read_to_string("/proc/meminfo").ok()?;
    let line = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? * 1024)
}

/// The bytes left in the control groups of this process, and at most `bound`.
fn group_room(bound: usize) -> usize {
    // Paths need not be UTF-8, and one such mount must not hide the others.
    let text = |path| std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    // The list of mounts can be long, so it is read once. The process may be moved to another group at any time.
    static MOUNTED: OnceBox<Hierarchies> = OnceBox::new();
    let mounted = MOUNTED.get_or_try_init(|| text("/proc/self/mountinfo").map(|list| Hierarchies::new(&list).into()));
    let (Ok(mounted), Ok(membership)) = (mounted, text("/proc/self/cgroup")) else { return bound };
    mounted.room(&membership, bound, || usage()[1])
}
