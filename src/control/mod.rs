//! Errors, and the context that every long computation carries.

mod algorithm;
mod charge;
mod contest;
mod context;
mod error;
mod memory;
mod parallel;
mod random;
mod system;
mod threads;
mod turns;

pub(crate) use algorithm::{AUTO, Algorithm, algorithms};
pub(crate) use charge::Charge;
pub(crate) use context::Pace;
pub use context::{Context, Progress};
pub use error::{Error, ErrorKind, Result};
pub(crate) use error::{excerpt, fail};
pub(crate) use random::Rng;
pub(crate) use system::{Draft, prefer_huge_pages, scratch_file, stack_floor, stay_loaded};
pub(crate) use threads::{THREAD_NAME, on_own_thread, spawn};
pub(crate) use turns::first_answer;
