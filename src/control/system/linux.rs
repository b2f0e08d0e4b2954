//! Linux, where resource limits, control groups and the machine each bound the memory.

use super::cgroup::Hierarchies;
pub(crate) use super::unix::without_signals;
use once_cell::race::OnceBox;
use std::fs::read_to_string;

/// A clock that is cheap enough for every checkpoint.
#[inline]
pub(crate) fn milliseconds() -> u64 {
    super::unix::milliseconds(libc::CLOCK_MONOTONIC_COARSE)
}

/// Asks for huge pages under a large vector that is about to be filled; page faults would otherwise dominate.
pub(crate) fn prefer_huge_pages<T>(vector: &Vec<T>) {
    const HUGE: usize = 2 << 20;
    let start = vector.as_ptr().addr().next_multiple_of(HUGE);
    let end = (vector.as_ptr().addr() + vector.capacity() * size_of::<T>()) / HUGE * HUGE;
    if end > start {
        // SAFETY: the range lies inside the vector's allocation, and the advice does not change its contents.
        unsafe { libc::madvise(vector.as_ptr().with_addr(start).cast_mut().cast(), end - start, libc::MADV_HUGEPAGE) };
    }
}

/// The lowest address of this thread's stack, or 0 if it is not known.
pub(crate) fn stack_floor() -> usize {
    let mut attributes = std::mem::MaybeUninit::uninit();
    let mut floor = std::ptr::null_mut();
    let mut size = 0;
    // SAFETY: the attributes are read and destroyed only once they have been filled in.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
            libc::pthread_attr_getstack(attributes.as_ptr(), &mut floor, &mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
        }
    }
    floor.addr()
}

/// The linker sees to it: see `build.rs`.
pub(crate) fn stay_loaded() {}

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
pub(crate) fn address_room() -> usize {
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
pub(crate) fn headroom() -> usize {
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
