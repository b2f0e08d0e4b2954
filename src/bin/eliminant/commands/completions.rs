//! Completions for shells.

use crate::failure::misuse;
use crate::report::Report;
use crate::session::Session;
use clap::Subcommand;
use clap_complete::Shell;
use eliminant::Result;

#[derive(Subcommand)]
pub enum Command {
    /// Print a script that makes a shell complete the commands and their options
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let Command::Completions { shell } = self;
        session.options.refuse_ring();
        if session.options.json {
            misuse("--json does not apply to this command");
        }
        session.compute(|_| {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut crate::help::command(false), "eliminant", &mut script);
            Ok(String::from_utf8_lossy(&script).trim_end().into())
        })
    }
}
