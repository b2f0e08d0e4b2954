//! The commands, one file for each subject.

mod basis;
mod equivariant;
mod factor;
mod interpolation;
mod matrix;
mod poly;
mod resultant;

use crate::report::Report;
use crate::session::Session;
use clap::Subcommand;
use eliminant::Result;

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Poly(poly::Command),
    #[command(flatten)]
    Factor(factor::Command),
    #[command(flatten)]
    Interpolation(interpolation::Command),
    #[command(flatten)]
    Resultant(resultant::Command),
    #[command(flatten)]
    Matrix(matrix::Command),
    #[command(flatten)]
    Basis(basis::Command),
    #[command(flatten)]
    Equivariant(equivariant::Command),
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Poly(command) => command.run(session),
            Command::Factor(command) => command.run(session),
            Command::Interpolation(command) => command.run(session),
            Command::Resultant(command) => command.run(session),
            Command::Matrix(command) => command.run(session),
            Command::Basis(command) => command.run(session),
            Command::Equivariant(command) => command.run(session),
        }
    }
}
