//! What ends the command from outside its work: Ctrl-C, the timeout and the memory limit.
//!
//! The library stops at its own checkpoints and estimates. This covers the rest: waiting for input or for a full pipe,
//! one huge operation of GMP, and memory that no step declares.

use crate::{failure, progress, system};
use std::thread::{self, Builder};
use std::time::{Duration, Instant};

/// How long after its deadline the library may take to stop by itself.
const GRACE: Duration = Duration::from_millis(300);
/// Trades reads of a small file against how far memory can grow unseen.
const INTERVAL: Duration = Duration::from_millis(20);
/// The memory allowed beyond the limit, for stacks, tables and the allocator.
const OVERHEAD: usize = 16 << 20;

pub fn exit_on_interrupt() {
    extern "C" fn interrupted(_: libc::c_int) {
        system::write_error(progress::eraser().as_bytes());
        system::exit_now(130);
    }
    // SAFETY: the handler has the signature that `signal` expects.
    unsafe { libc::signal(libc::SIGINT, interrupted as *const () as libc::sighandler_t) };
}

pub fn exit_beyond(timeout: Option<Duration>, memory: Option<usize>) {
    if timeout.is_none() && memory.is_none() {
        return;
    }
    let start = Instant::now();
    let watcher = Builder::new().spawn(move || {
        loop {
            thread::sleep(INTERVAL);
            if timeout.is_some_and(|timeout| start.elapsed() > timeout + GRACE) {
                failure::exit("the time limit was reached");
            }
            if memory.is_some_and(|limit| system::resident() > Some(limit.saturating_add(OVERHEAD))) {
                failure::exit("the memory budget is too small: the process has outgrown it");
            }
        }
    });
    if let Err(error) = watcher {
        failure::exit(&format!("cannot start the thread that watches the limits: {error}"));
    }
}
