//! Windows, where an allocation fails once the system, or the job of the process, can commit no more.

use std::ptr::null_mut;
use windows_sys::Win32::System::JobObjects::{
    JOB_OBJECT_LIMIT_JOB_MEMORY, JOB_OBJECT_LIMIT_PROCESS_MEMORY, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectExtendedLimitInformation, QueryInformationJobObject,
};
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::SystemInformation::{GetTickCount64, GlobalMemoryStatusEx, MEMORYSTATUSEX};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, GetCurrentThreadStackLimits};

/// A clock that is cheap enough for every checkpoint.
#[inline]
pub(crate) fn milliseconds() -> u64 {
    // SAFETY: it has no preconditions.
    unsafe { GetTickCount64() }
}

/// Large pages need a privilege that processes seldom have.
pub(crate) fn prefer_huge_pages<T>(_: &[T]) {}

/// Handlers of Ctrl-C get a thread of their own, so ours need no mask.
pub(crate) fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    start()
}

/// The lowest address of this thread's stack.
pub(crate) fn stack_floor() -> usize {
    let mut floor = 0;
    let mut ceiling = 0;
    // SAFETY: both are valid places to write to.
    unsafe { GetCurrentThreadStackLimits(&mut floor, &mut ceiling) };
    floor
}

/// Keeps the library in the process, since unloading would pull the code from under the threads of an open context.
pub(crate) fn stay_loaded() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    let mut module = null_mut();
    // SAFETY: with these flags the name is any address inside the module, and is not read.
    unsafe { GetModuleHandleExW(flags, (stay_loaded as *const ()).cast(), &mut module) };
}

/// Stacks are only reserved, and nothing limits that.
pub(crate) fn address_room() -> usize {
    usize::MAX
}

/// The bytes that this process may still allocate under its job and on the machine.
pub(crate) fn headroom() -> usize {
    let mut status = MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
    // SAFETY: the record states its size.
    if unsafe { GlobalMemoryStatusEx(&mut status) } == 0 {
        return job_room();
    }
    job_room().min(status.ullAvailPhys.min(status.ullAvailPageFile) as usize)
}

/// What other processes of the job hold is not counted.
fn job_room() -> usize {
    let mut job = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    let mut usage = PROCESS_MEMORY_COUNTERS::default();
    // SAFETY: each record comes with its size. Outside a job the first call fails, and leaves no limit set.
    unsafe {
        let size = size_of_val(&job) as u32;
        QueryInformationJobObject(
            null_mut(),
            JobObjectExtendedLimitInformation,
            (&raw mut job).cast(),
            size,
            null_mut(),
        );
        K32GetProcessMemoryInfo(GetCurrentProcess(), &mut usage, size_of::<PROCESS_MEMORY_COUNTERS>() as u32);
    }
    let room = |flag: u32, limit: usize| match job.BasicLimitInformation.LimitFlags & flag {
        0 => usize::MAX,
        _ => limit.saturating_sub(usage.PagefileUsage),
    };
    room(JOB_OBJECT_LIMIT_PROCESS_MEMORY, job.ProcessMemoryLimit)
        .min(room(JOB_OBJECT_LIMIT_JOB_MEMORY, job.JobMemoryLimit))
}
