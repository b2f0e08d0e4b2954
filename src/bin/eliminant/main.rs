//! The `eliminant` command: reads a file, calls the library, prints one result a line. No mathematics.

mod commands;
mod options;
mod report;
mod session;
mod watch;

use clap::Parser;
use session::Session;
use std::process::ExitCode;

/// Exact polynomial elimination.
///
/// Each command reads FILE or standard input, and prints one result a line. The exit status is 0, or 1 for refused
/// input or a limit reached, 2 for wrong usage, 130 on Ctrl-C.
#[derive(Parser)]
#[command(name = "eliminant", version)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    options: options::Options,
}

fn main() -> ExitCode {
    watch::exit_on_interrupt();
    let Arguments { command, options } = Arguments::parse();
    let session = Session::new(options);
    match command.run(&session).and_then(|report| session.print(&report)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            watch::complain(error.message());
            ExitCode::FAILURE
        }
    }
}
