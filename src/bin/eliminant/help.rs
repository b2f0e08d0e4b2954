//! The command line as a whole, and its help: the commands by subject, each with its examples.

use crate::commands::{ENTRIES, by_subject};
use crate::options::Options;
use clap::{Args, Command};

/// A transcript, which the tests replay. An example belongs to the last command on its line.
const EXAMPLES: &str = include_str!("examples.txt");

const ABOUT: &str = "\
Exact polynomial elimination

Each command reads FILE or standard input, and prints one result a line. Commas, semicolons or lines separate
polynomials, and a matrix is [[a, b], [c, d]]. 'eliminant COMMAND --help' shows a command's options and examples.";

const STATUSES: &str = "Exit status: 0; 1 for refused input or a limit reached; 2 for wrong usage; 130 on Ctrl-C.";

/// The examples, each with the name of its command.
fn examples() -> Vec<(&'static str, &'static str)> {
    let named = |example: &'static str| {
        let (_, call) = example.lines().next()?.rsplit_once("eliminant ")?;
        Some((call.split(' ').next()?, example))
    };
    let declared = ENTRIES.iter().map(|entry| (entry.name, entry.example));
    declared.chain(EXAMPLES.split("\n$ ").skip(1).filter_map(named)).collect()
}

/// The help of a command ends with its algorithms, if it has a choice, and its examples.
fn with_examples(command: Command, examples: &[(&str, &str)]) -> Command {
    let mut text = command.get_after_help().map_or(String::new(), |notes| format!("{notes}\n\n")) + "Examples:";
    for (_, example) in examples.iter().filter(|(name, _)| *name == command.get_name()) {
        text += "\n  $ ";
        text += &example.trim_end().replace('\n', "\n  ");
    }
    command.after_help(text)
}

pub fn command() -> Command {
    let mut command = Command::new("eliminant");
    let mut overview = String::new();
    for (title, members) in by_subject() {
        overview += &format!("{title}:\n");
        for member in &members {
            overview += &format!("  {:<22} {}\n", member.get_name(), member.get_about().cloned().unwrap_or_default());
        }
        overview += "\n";
        command = command.subcommands(members);
    }
    let examples = examples();
    Options::augment_args(command.mut_subcommands(|member| with_examples(member, &examples)))
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .help_template(format!(
            "{ABOUT}\n\nUsage: eliminant COMMAND [OPTIONS] [FILE]\n\n{overview}Common options:\n{{options}}\n\n{STATUSES}"
        ))
}
