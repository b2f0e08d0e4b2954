//! What watches the work: Ctrl-C, the timeout, and the progress line.

use eliminant::Context;
use indicatif::ProgressBar;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::{self, Builder};
use std::time::Duration;

/// Work that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(700);
const REFRESH: Duration = Duration::from_millis(100);
/// How long after its deadline the library may take to stop by itself.
const GRACE: Duration = Duration::from_millis(300);

pub fn complain(cause: &str) {
    let _ = writeln!(io::stderr(), "eliminant: {cause}");
}

pub fn exit_on_interrupt() {
    extern "C" fn interrupted(_: libc::c_int) {
        const ERASE_LINE: &[u8] = b"\r\x1b[K";
        // SAFETY: these calls are safe in a signal handler, and the buffer is static.
        unsafe {
            if libc::isatty(2) == 1 {
                libc::write(2, ERASE_LINE.as_ptr().cast(), ERASE_LINE.len());
            }
            libc::_exit(130);
        }
    }
    // SAFETY: the handler has the signature that `signal` expects.
    unsafe { libc::signal(libc::SIGINT, interrupted as *const () as libc::sighandler_t) };
}

/// Covers the steps that reach no checkpoint: waiting for input, and one huge operation of GMP.
pub fn exit_after(timeout: Duration) {
    let _ = Builder::new().spawn(move || {
        thread::sleep(timeout + GRACE);
        complain("the time limit was reached");
        // SAFETY: ending the process has no preconditions.
        unsafe { libc::_exit(1) }
    });
}

pub fn with_progress<T>(context: &Context, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (finished, waiting) = channel::<()>();
    thread::scope(|scope| {
        let _ = Builder::new().spawn_scoped(scope, move || {
            let (line, mut pause) = (ProgressBar::new_spinner(), QUIET);
            while waiting.recv_timeout(std::mem::replace(&mut pause, REFRESH)) == Err(RecvTimeoutError::Timeout) {
                let (progress, seconds) = (context.progress(), line.elapsed().as_secs());
                line.set_message(match (progress.stage, progress.total) {
                    ("", _) => format!("working, {seconds} s"),
                    (stage, 0) => format!("{stage}: {}, {seconds} s", progress.done),
                    (stage, total) => format!("{stage}: {} of {total}, {seconds} s", progress.done),
                });
                line.tick();
            }
            line.finish_and_clear();
        });
        let result = work();
        drop(finished);
        result
    })
}
