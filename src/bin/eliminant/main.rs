//! The `eliminant` command: reads a file, calls the library, prints one result a line. No mathematics.

mod allocator;
mod arguments;
mod commands;
mod conduct;
mod failure;
mod help;
mod numbers;
mod operands;
mod options;
mod print;
mod progress;
mod report;
mod saved;
mod session;
mod source;
mod system;
mod watch;

use clap::FromArgMatches;
use options::Options;
use session::Session;

fn main() {
    allocator::keep_freed_pages();
    watch::exit_on_interrupt();
    failure::exit_on_panic();
    // Both `eliminant -h` and the bare name get the brief help.
    let brief = std::env::args_os().skip(1).all(|argument| argument == "-h");
    let matches = help::command(brief).try_get_matches().unwrap_or_else(failure::exit_with);
    let options = Options::from_arg_matches(&matches).unwrap_or_else(failure::exit_with);
    watch::exit_beyond(options.timeout, options.max_memory);
    let command = matches.subcommand_name().unwrap_or_default();
    let session = Session::new(command, commands::conduct(command), options)
        .unwrap_or_else(|error| failure::exit(error.message()));
    let printed = commands::run(&matches, &session).and_then(|report| session.finish(report));
    if let Err(error) = printed {
        failure::exit(error.message());
    }
}
