//! What the command asks of the operating system, in ways that work from a signal handler or beside a stuck thread.

use std::time::Duration;

const STANDARD_ERROR: libc::c_int = 2;

/// Whether standard error is a terminal that takes escape sequences.
pub fn has_terminal() -> bool {
    // SAFETY: isatty has no preconditions.
    cfg!(unix) && unsafe { libc::isatty(STANDARD_ERROR) } == 1
}

/// Writes to standard error without the lock of `io::stderr`, which a waiting thread may hold.
pub fn write_error(mut bytes: &[u8]) {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are those of a slice.
        let written = unsafe { libc::write(STANDARD_ERROR, bytes.as_ptr().cast(), bytes.len() as _) };
        if written <= 0 {
            return;
        }
        bytes = &bytes[written as usize..];
    }
}

/// Ends the process at once, whatever its other threads are doing.
pub fn exit_now(status: i32) -> ! {
    // SAFETY: ending the process has no preconditions.
    unsafe { libc::_exit(status) }
}

/// Makes a write beyond the limit on the size of files fail, where by default it would kill the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal has no preconditions.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Whether standard error takes more before this much time has passed.
#[cfg(unix)]
pub fn has_room(patience: Duration) -> bool {
    let mut wanted = libc::pollfd { fd: STANDARD_ERROR, events: libc::POLLOUT, revents: 0 };
    // SAFETY: `wanted` is one valid entry.
    unsafe { libc::poll(&mut wanted, 1, patience.as_millis() as libc::c_int) == 1 }
}

/// Windows cannot tell whether a pipe is full, so a write may wait for its reader.
#[cfg(windows)]
pub fn has_room(_: Duration) -> bool {
    true
}

/// The bytes in use that no file backs, where the system tells.
#[cfg(target_os = "linux")]
pub fn resident() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? * 1024)
}

#[cfg(target_os = "macos")]
pub fn resident() -> Option<usize> {
    // SAFETY: all zeros is a valid record, and it has the size that this flavour of the call writes.
    unsafe {
        let mut usage: libc::rusage_info_v2 = std::mem::zeroed();
        let status = libc::proc_pid_rusage(libc::getpid(), libc::RUSAGE_INFO_V2, (&raw mut usage).cast());
        (status == 0).then_some(usage.ri_phys_footprint as usize)
    }
}

#[cfg(windows)]
pub fn resident() -> Option<usize> {
    use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
    use windows_sys::Win32::System::Threading::GetCurrentProcess;
    let mut usage = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&usage) as u32;
    // SAFETY: the record comes with its size.
    let is_known = unsafe { K32GetProcessMemoryInfo(GetCurrentProcess(), &mut usage, size) } != 0;
    // The commit charge alone would count the untouched stacks of threads.
    is_known.then_some(usage.PagefileUsage.min(usage.WorkingSetSize))
}
