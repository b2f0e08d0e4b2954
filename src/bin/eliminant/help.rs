//! The command line as a whole, and its help: the common commands, then all by subject, each with its examples.

use crate::commands::{ENTRIES, by_subject};
use crate::options::Options;
use clap::{Args, Command};
use std::fmt::Display;

/// A transcript, which the tests replay. An example belongs to the last command on its line.
const EXAMPLES: &str = include_str!("examples.txt");

const ABOUT: &str = "\
Exact polynomial elimination

Each command reads FILE or standard input, and prints one result a line. Commas, semicolons or lines separate
polynomials, and a matrix is [[a, b], [c, d]]. 'eliminant COMMAND --help' shows a command's options and examples.";

/// The commands that most people need, each with the task that it is for.
const COMMON: [(&str, &str); 10] = [
    ("solve", "Solve a system of polynomial equations"),
    ("roots", "Find the real or complex roots of a polynomial"),
    ("linsolve", "Solve linear equations, also with parameters"),
    ("eliminate", "Eliminate variables from a system"),
    ("resultant", "Eliminate one variable from two polynomials"),
    ("qe", "Find when a statement about real numbers holds"),
    ("groebner", "Compute a Gröbner basis"),
    ("factor", "Factor a polynomial"),
    ("gcd", "Find a greatest common divisor"),
    ("det", "Compute a determinant"),
];

const FIRST_EXAMPLE: &str = "Example: echo 'x^2 + y^2 = 1, y = x^2' | eliminant solve";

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

/// One command of a list. Two spaces end even a long name, which the tests and `scripts/released.py` rely on.
fn row(name: &str, about: impl Display) -> String {
    format!("  {name:<21}  {about}\n")
}

/// The command line. A `brief` help fits one screen, and lists only the common commands.
pub fn command(brief: bool) -> Command {
    let mut command = Command::new("eliminant");
    let mut overview = String::new();
    for (title, members) in by_subject() {
        overview += &format!("{title}:\n");
        overview.extend(members.iter().map(|member| row(member.get_name(), member.get_about().unwrap_or_default())));
        overview += "\n";
        command = command.subcommands(members);
    }
    let rest = if brief {
        format!("'eliminant --help' lists all {} commands, and the common options.", command.get_subcommands().count())
    } else {
        format!("{overview}Common options:\n{{options}}\n\n{STATUSES}")
    };
    let common: String = COMMON.iter().map(|(name, task)| row(name, task)).collect();
    let examples = examples();
    Options::augment_args(command.mut_subcommands(|member| with_examples(member, &examples)))
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .help_template(format!(
            "{ABOUT}\n\nUsage: eliminant COMMAND [OPTIONS] [FILE]\n{FIRST_EXAMPLE}\n\nStart here:\n{common}\n{rest}"
        ))
}
