//! The `eliminant` command: reads a file, calls the library, prints one result a line. No mathematics.

mod commands;
mod options;
mod report;
mod session;
mod watch;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use report::Report;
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
    command: Command,
    #[command(flatten)]
    options: options::Options,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Compute(Box<commands::Command>),
    /// Print a script that makes a shell complete the commands and their options
    #[command(
        after_help = "Example:\n  eliminant completions bash > ~/.local/share/bash-completion/completions/eliminant"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
}

fn completions(shell: Shell) -> Report {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "eliminant", &mut script);
    Report::Text(String::from_utf8_lossy(&script).trim_end().into())
}

fn main() -> ExitCode {
    watch::exit_on_interrupt();
    let Arguments { command, options } = Arguments::parse();
    let session = Session::new(options);
    let report = match command {
        Command::Compute(command) => command.run(&session),
        Command::Completions { shell } => Ok(completions(shell)),
    };
    match report.and_then(|report| session.print(&report)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            watch::complain(error.message());
            ExitCode::FAILURE
        }
    }
}
