//! The progress line on a terminal.

use eliminant::Context;
use indicatif::ProgressBar;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::{self, Builder};
use std::time::Duration;

/// Work that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(700);
const REFRESH: Duration = Duration::from_millis(100);

/// What clears the line on standard error. It is safe in a signal handler.
pub fn eraser() -> &'static str {
    if crate::system::has_terminal() { "\r\x1b[K" } else { "" }
}

pub fn show<T>(context: &Context, work: impl FnOnce() -> T) -> T {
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
