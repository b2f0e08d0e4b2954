//! The commands, one file for each subject. Those that are declared in `operations/` are generated into [`declared`].

use crate::conduct::Conduct;
use crate::failure::{exit_with, misuse};
use crate::report::Report;
use crate::session::Session;
use clap::{ArgMatches, FromArgMatches, Subcommand};
use eliminant::Result;

mod basis;
mod boolean;
mod completions;
mod declared;
mod decomposition;
mod equivariant;
mod factor;
mod geometry;
mod ideal;
mod interpolation;
mod involutive;
mod laurent;
mod local;
mod matrix;
mod module;
mod operator;
mod parameters;
mod pde;
mod poly;
mod rational;
mod real;
mod resultant;
mod roots;
mod series;
mod show;
mod solve;
mod stream;
mod triangular;

/// Where a declared command stands in the help, its example, and its conduct.
pub struct Entry {
    pub name: &'static str,
    subject: &'static str,
    /// The command of its subject that it precedes; without one it comes last.
    before: Option<&'static str>,
    /// A line of the shell, and what it prints.
    pub example: &'static str,
    conduct: Conduct,
}

pub use declared::ENTRIES;

/// The commands of one file.
struct Subject {
    /// Its heading in the help.
    title: &'static str,
    /// Adds its commands to the command line.
    declare: fn(clap::Command) -> clap::Command,
    has: fn(&str) -> bool,
    run: fn(&ArgMatches, &Session) -> Result<Report>,
}

macro_rules! subjects {
    ($($module:ident: $title:literal),+ $(,)?) => {
        &[$(Subject {
            title: $title,
            declare: $module::Command::augment_subcommands,
            has: $module::Command::has_subcommand,
            run: |matches, session| $module::Command::from_arg_matches(matches).unwrap_or_else(exit_with).run(session),
        }),+]
    };
}

const SUBJECTS: &[Subject] = subjects! {
    poly: "Polynomials",
    factor: "Gcds and factors",
    rational: "Rational functions",
    interpolation: "Interpolation and modular arithmetic",
    matrix: "Matrices",
    resultant: "Resultants",
    basis: "Bases and Hilbert series",
    involutive: "Involutive divisions",
    ideal: "Ideals",
    decomposition: "Decomposition",
    parameters: "Systems with parameters",
    module: "Modules",
    boolean: "Boolean systems",
    pde: "Linear differential and difference systems",
    operator: "Differential operators",
    triangular: "Triangular sets",
    geometry: "Geometry",
    roots: "Roots",
    solve: "Solutions of systems",
    real: "Real algebra",
    series: "Power series",
    local: "Local algebra",
    equivariant: "Equivariant Hilbert series",
    show: "Saved results",
    completions: "The shell",
};

fn members(declare: fn(clap::Command) -> clap::Command) -> Vec<clap::Command> {
    declare(clap::Command::new("")).get_subcommands_mut().map(std::mem::take).collect()
}

/// The headings of the help, each with its commands.
pub fn by_subject() -> Vec<(&'static str, Vec<clap::Command>)> {
    let mut subjects: Vec<_> = SUBJECTS.iter().map(|subject| (subject.title, members(subject.declare))).collect();
    for (entry, command) in ENTRIES.iter().zip(members(declared::Command::augment_subcommands)) {
        let subject = subjects.iter().position(|(title, _)| *title == entry.subject).unwrap_or_else(|| {
            // A new subject comes after the other mathematics, and before the saved results and the shell.
            let place = subjects.len() - 2;
            subjects.insert(place, (entry.subject, Vec::new()));
            place
        });
        let commands = &mut subjects[subject].1;
        let place = commands.iter().position(|other| Some(other.get_name()) == entry.before);
        commands.insert(place.unwrap_or(commands.len()), command);
    }
    subjects
}

pub fn conduct(command: &str) -> Conduct {
    ENTRIES.iter().find(|entry| entry.name == command).map_or_else(|| Conduct::of(command), |entry| entry.conduct)
}

pub fn run(matches: &ArgMatches, session: &Session) -> Result<Report> {
    if session.options.laurent {
        return laurent::run(matches, session);
    }
    let name = matches.subcommand_name().unwrap_or_default();
    if declared::Command::has_subcommand(name) {
        return declared::Command::from_arg_matches(matches).unwrap_or_else(exit_with).run(session);
    }
    match SUBJECTS.iter().find(|subject| (subject.has)(name)) {
        Some(subject) => (subject.run)(matches, session),
        None => misuse("name a command"),
    }
}
