//! Errors, and the context that every long computation carries.

mod algorithm;
mod cgroup;
mod charge;
mod contest;
mod context;
mod error;
mod memory;
mod parallel;
mod random;
mod threads;

pub(crate) use algorithm::{AUTO, Algorithm, algorithms};
pub(crate) use charge::Charge;
pub(crate) use context::Pace;
pub use context::{Context, Progress};
pub use error::{Error, ErrorKind, Result};
pub(crate) use error::{excerpt, fail};
pub(crate) use memory::prefer_huge_pages;
pub(crate) use random::Rng;
pub(crate) use threads::{THREAD_NAME, on_own_thread, spawn};
