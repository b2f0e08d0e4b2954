//! The commands, one file for each subject.

mod basis;
mod boolean;
mod dixon;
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
mod triangular;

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
    Module(module::Command),
    #[command(flatten)]
    Involutive(involutive::Command),
    #[command(flatten)]
    Ideal(ideal::Command),
    #[command(flatten)]
    Boolean(boolean::Command),
    #[command(flatten)]
    Operator(operator::Command),
    #[command(flatten)]
    Pde(pde::Command),
    #[command(flatten)]
    Triangular(triangular::Command),
    #[command(flatten)]
    Dixon(dixon::Command),
    #[command(flatten)]
    Geometry(geometry::Command),
    #[command(flatten)]
    Roots(roots::Command),
    #[command(flatten)]
    Local(local::Command),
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
            Command::Module(command) => command.run(session),
            Command::Involutive(command) => command.run(session),
            Command::Ideal(command) => command.run(session),
            Command::Boolean(command) => command.run(session),
            Command::Operator(command) => command.run(session),
            Command::Pde(command) => command.run(session),
            Command::Triangular(command) => command.run(session),
            Command::Dixon(command) => command.run(session),
            Command::Geometry(command) => command.run(session),
            Command::Roots(command) => command.run(session),
            Command::Local(command) => command.run(session),
            Command::Equivariant(command) => command.run(session),
        }
    }
}
