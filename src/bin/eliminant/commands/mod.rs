//! The commands, one file for each subject.

use crate::failure::{exit_with, misuse};
use crate::report::Report;
use crate::session::Session;
use clap::{ArgMatches, FromArgMatches, Subcommand};
use eliminant::Result;

mod basis;
mod boolean;
mod completions;
mod equivariant;
mod factor;
mod geometry;
mod ideal;
mod interpolation;
mod involutive;
mod local;
mod matrix;
mod module;
mod operator;
mod pde;
mod poly;
mod resultant;
mod roots;
mod series;
mod solve;
mod triangular;

pub struct Subject {
    /// Its heading in the help.
    pub title: &'static str,
    /// Adds its commands to the command line.
    pub declare: fn(clap::Command) -> clap::Command,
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

pub const SUBJECTS: &[Subject] = subjects! {
    poly: "Polynomials",
    factor: "Gcds and factors",
    interpolation: "Interpolation and modular arithmetic",
    matrix: "Matrices",
    resultant: "Resultants",
    basis: "Bases and Hilbert series",
    involutive: "Involutive divisions",
    ideal: "Ideals",
    module: "Modules",
    boolean: "Boolean systems",
    pde: "Linear differential and difference systems",
    operator: "Differential operators",
    triangular: "Triangular sets",
    geometry: "Geometry",
    roots: "Roots",
    solve: "Solutions of systems",
    series: "Power series",
    local: "Local algebra",
    equivariant: "Equivariant Hilbert series",
    completions: "The shell",
};

pub fn run(matches: &ArgMatches, session: &Session) -> Result<Report> {
    let name = matches.subcommand_name().unwrap_or_default();
    match SUBJECTS.iter().find(|subject| (subject.has)(name)) {
        Some(subject) => (subject.run)(matches, session),
        None => misuse("name a command"),
    }
}
