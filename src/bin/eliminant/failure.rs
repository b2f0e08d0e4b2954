//! How the command fails: one message on standard error, and status 2 for wrong usage or else 1.

use crate::system;
use eliminant::{Error, ErrorKind, Result};
use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// How long a full standard error may delay the exit.
const PATIENCE: Duration = Duration::from_millis(500);

/// Ends the process from any thread, whatever the others are doing. Only the first failure is reported.
fn end(status: i32, cause: &str) -> ! {
    static ENDING: AtomicBool = AtomicBool::new(false);
    if ENDING.swap(true, Relaxed) {
        std::thread::sleep(PATIENCE);
    } else if system::has_room(PATIENCE) {
        system::write_error(format!("{}eliminant: {cause}\n", crate::progress::eraser()).as_bytes());
    }
    system::exit_now(status)
}

pub fn exit(cause: &str) -> ! {
    end(1, cause)
}

/// For options that are wrong whatever the input is.
pub fn misuse(cause: impl Display) -> ! {
    end(2, &format!("{cause}\n\nFor more information, try '--help'."))
}

/// Ends as the parser of the command line asks: with the help, the version or a complaint.
pub fn exit_with<T>(error: clap::Error) -> T {
    match error.to_string().strip_prefix("error: ") {
        Some(complaint) => end(2, complaint.trim_end()),
        None => error.exit(),
    }
}

pub fn exit_on_panic() {
    std::panic::set_hook(Box::new(|fault| exit(&format!("internal error: {fault}"))));
}

/// The error for input that a command refuses.
pub fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::new(ErrorKind::BadArgument, cause))
}

/// Exactly `N` items; `what` describes them, as in "two polynomials".
pub fn exactly<T, const N: usize>(items: Vec<T>, what: &str) -> Result<[T; N]> {
    items.try_into().or_else(|items: Vec<T>| refuse(format!("expected {what}, but the input has {}", items.len())))
}

/// Says that a failure belongs to the value of an option, and not to the input.
pub fn in_option<T>(option: &str, result: Result<T>) -> Result<T> {
    result.map_err(|error| Error::new(error.kind(), format!("in {option}: {error}")))
}
