//! Involutive structure.

use crate::report::Report;
use crate::session::Session;
use clap::Subcommand;
use eliminant::Result;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _: &Session) -> Result<Report> {
        match self {}
    }
}
