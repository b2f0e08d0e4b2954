//! macOS, which enforces no limit on a process, and compresses or swaps out the memory of others to make room.

pub(crate) use super::unix::without_signals;

/// A clock that is cheap enough for every checkpoint.
#[inline]
pub(crate) fn milliseconds() -> u64 {
    super::unix::milliseconds(libc::CLOCK_MONOTONIC)
}

/// There are no huge pages to ask for.
pub(crate) fn prefer_huge_pages<T>(_: &[T]) {}

/// The lowest address of this thread's stack.
pub(crate) fn stack_floor() -> usize {
    // SAFETY: the calling thread exists.
    unsafe {
        let thread = libc::pthread_self();
        libc::pthread_get_stackaddr_np(thread).addr().saturating_sub(libc::pthread_get_stacksize_np(thread))
    }
}

/// The loader never unloads a library that has thread-local variables.
pub(crate) fn stay_loaded() {}

pub(crate) fn address_room() -> usize {
    usize::MAX
}

/// The machine's memory, less what the process holds, compressed pages included.
pub(crate) fn headroom() -> usize {
    // SAFETY: all zeros is a valid record, and it has the size that this flavour of the call writes.
    unsafe {
        let pages = libc::sysconf(libc::_SC_PHYS_PAGES) as usize;
        let machine = pages.saturating_mul(libc::sysconf(libc::_SC_PAGESIZE) as usize);
        let mut usage: libc::rusage_info_v2 = std::mem::zeroed();
        libc::proc_pid_rusage(libc::getpid(), libc::RUSAGE_INFO_V2, (&raw mut usage).cast());
        machine.saturating_sub(usage.ri_phys_footprint as usize)
    }
}
