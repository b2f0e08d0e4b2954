//! The memory budget.
//!
//! Neither GMP nor a growing vector survives a failed allocation, so steps declare their estimated size first. A
//! declaration is held against the caller's budget, and every so often against what the system has left.

use super::{Context, Result, fail};
use once_cell::race::OnceBool;
use std::fs::read_to_string;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Bytes declared between two looks at the system: trades a few file reads against [`RESERVE`].
const PROBE_INTERVAL: usize = 16 << 20;
/// Kept free for the host, for allocations too small to declare, and for reporting the error.
const RESERVE: usize = 96 << 20;

/// The allocator then keeps up to twice this much for reuse, as after any calculation of that size.
const WARMING_BLOCK: usize = 16 << 20;

pub(super) struct Ledger {
    held: AtomicUsize,
    since_probe: AtomicUsize,
}

impl Default for Ledger {
    fn default() -> Self {
        static WARMED: OnceBool = OnceBool::new();
        // Until it has seen a large block freed, glibc hands freed pages straight back, and faulting them in again can
        // double the time of a kernel. The block is never touched.
        WARMED.get_or_init(|| std::hint::black_box(&mut Vec::<u8>::new()).try_reserve(WARMING_BLOCK).is_ok());
        Ledger { held: AtomicUsize::new(0), since_probe: AtomicUsize::new(0) }
    }
}

/// Memory counted against the budget until this is dropped. Threads may share one.
#[must_use]
pub(crate) struct Charge<'a> {
    context: &'a Context,
    bytes: AtomicUsize,
}

impl Context {
    /// Declares memory that is about to be allocated. Estimates are floats, so that absurd sizes do not wrap.
    pub(crate) fn charge(&self, bytes: f64) -> Result<Charge<'_>> {
        let charge = Charge { context: self, bytes: AtomicUsize::new(0) };
        if bytes >= (isize::MAX / 1024) as f64 {
            fail!(Limit, "the result is too large: it needs about {} of memory", show(bytes));
        }
        charge.grow(bytes as usize)?;
        Ok(charge)
    }

    /// Fails unless this much memory could be declared now.
    pub(crate) fn afford(&self, bytes: f64) -> Result<()> {
        self.charge(bytes).map(drop)
    }
}

impl Charge<'_> {
    /// Declares more.
    pub(crate) fn grow(&self, bytes: usize) -> Result<()> {
        if bytes == 0 {
            return Ok(());
        }
        let ledger = &self.context.shared.ledger;
        let before = self.bytes.fetch_add(bytes, Relaxed);
        let held = ledger.held.fetch_add(bytes, Relaxed) + bytes;
        if let Some(budget) = self.context.budget.filter(|&budget| held > budget) {
            fail!(Limit, "the memory budget of {} is too small: {} are needed", show(budget as f64), show(held as f64));
        }
        if ledger.since_probe.fetch_add(bytes, Relaxed) + bytes >= PROBE_INTERVAL {
            ledger.since_probe.store(0, Relaxed);
            // What has grown so far may sit in a vector that is about to double.
            let (needed, left) = (bytes + before, headroom().saturating_sub(RESERVE));
            if needed > left {
                let (needed, left) = (show(needed as f64), show(left as f64));
                fail!(Limit, "the result is too large: it needs {needed} more memory, and {left} are left");
            }
        }
        Ok(())
    }

    /// Replaces the declaration by the present size of what it stands for.
    pub(crate) fn set(&mut self, bytes: usize) -> Result<()> {
        let before = *self.bytes.get_mut();
        if bytes > before {
            return self.grow(bytes - before);
        }
        self.context.shared.ledger.held.fetch_sub(before - bytes, Relaxed);
        *self.bytes.get_mut() = bytes;
        Ok(())
    }
}

impl Drop for Charge<'_> {
    fn drop(&mut self) {
        if let bytes @ 1.. = *self.bytes.get_mut() {
            self.context.shared.ledger.held.fetch_sub(bytes, Relaxed);
        }
    }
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

fn show(bytes: f64) -> String {
    match [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")].iter().find(|(size, _)| bytes >= *size) {
        _ if bytes >= 1e15 => format!("{:.0e} bytes", bytes.min(f64::MAX)),
        Some((size, unit)) => format!("{:.1} {unit}", bytes / size),
        None => format!("{bytes} bytes"),
    }
}

/// The bytes that this process may still allocate under its resource limits, its control group and the machine.
fn headroom() -> usize {
    // SAFETY: sysconf has no preconditions.
    let [page, pages] = [libc::_SC_PAGESIZE, libc::_SC_PHYS_PAGES].map(|name| unsafe { libc::sysconf(name) } as usize);
    let statm = read_to_string("/proc/self/statm").unwrap_or_default();
    let used = |field| statm.split(' ').nth(field).and_then(|n| n.parse::<usize>().ok()).unwrap_or(0) * page;
    let mut left = available().unwrap_or(pages.saturating_mul(page));
    for (resource, field) in [(libc::RLIMIT_AS, 0), (libc::RLIMIT_DATA, 5)] {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `limit` is a valid place to write to.
        unsafe { libc::getrlimit(resource, &mut limit) };
        left = left.min((limit.rlim_cur as usize).saturating_sub(used(field)));
    }
    left.min(group_limit().unwrap_or(usize::MAX).saturating_sub(used(1)))
}

fn available() -> Option<usize> {
    let text = read_to_string("/proc/meminfo").ok()?;
    let line = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? * 1024)
}

/// The tightest limit on the way from this process's control group to the root, in either version of the interface.
fn group_limit() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (controller, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controller {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group: &std::path::Path| read_to_string(format!("{root}{}/{file}", group.display())).ok();
        std::path::Path::new(path).ancestors().filter_map(|group| read(group)?.trim().parse::<usize>().ok()).min()
    });
    limits.min()
}
