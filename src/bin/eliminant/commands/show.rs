//! Saved results.

use crate::arguments::Input;
use crate::report::Report;
use crate::session::Session;
use crate::source::Source;
use clap::Subcommand;
use eliminant::Result;

#[derive(Subcommand)]
pub enum Command {
    /// Print a result that --save has written, as its command did
    Show(Input),
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let Command::Show(input) = self;
        session.options.refuse_ring();
        let mut saved = Source::saved(&input, &session.context)?;
        session.compute(|_| session.take_over(&mut saved))?;
        Ok(saved.report)
    }
}
