//! All that the library asks of the operating system: a clock, the memory that is left, signal masks, stacks and
//! files without names.
//!
//! Each system has a file with the same functions; `files` serves them all.

#[cfg(target_os = "linux")]
mod cgroup;
mod files;
#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;
#[cfg(unix)]
mod unix;

pub(crate) use files::{Draft, scratch_file};
pub(super) use native::{address_room, headroom, milliseconds, without_signals};
pub(crate) use native::{prefer_huge_pages, stack_floor, stay_loaded};
