//! What `--stream` makes of `expand` and `substitute`.

use crate::arguments::Input;
use crate::failure::misuse;
use crate::report::{Report, parts};
use crate::session::Session;
use crate::{source, system};
use clap::Args;
use eliminant::{Expansion, Result};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(Args)]
pub struct Stream {
    /// Take one polynomial through the disk, so that its text and its expansion may exceed --max-memory
    #[arg(long)]
    pub stream: bool,
    /// Write the stream's result to this file, whole or not at all, and print its number of terms
    #[arg(long, value_name = "FILE", requires = "stream")]
    output: Option<PathBuf>,
    /// The folder for the stream's scratch file [default: that of --output, or the one for temporary files]
    #[arg(long, value_name = "FOLDER", requires = "stream")]
    scratch: Option<PathBuf>,
}

/// A reader that has closed the pipe wants no more, which is no failure.
struct StandardOutput;

fn unless_closed<T>(outcome: io::Result<T>) -> io::Result<T> {
    if outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        std::process::exit(0);
    }
    outcome
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(io::stdout().flush())
    }
}

impl Stream {
    pub fn run(self, input: &Input, settings: &[(&str, &str)], session: &Session) -> Result<Report> {
        if session.options.save.is_some() {
            misuse("--save does not go with --stream; use --output");
        }
        if session.options.json && self.output.is_none() {
            misuse("--json goes with --stream only if the result goes to --output");
        }
        system::survive_file_size_limit();
        let settings: Vec<String> = settings.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let mut expansion = Expansion::default();
        expansion.reader = session.reader();
        expansion.substitutions = settings.join(",");
        expansion.scratch = self.scratch;
        let text = source::stream(input)?;
        session.compute(|cx| match self.output {
            Some(path) => Ok(Report::Record(parts! { terms: expansion.save(text, path, cx)? })),
            None => expansion.write(text, StandardOutput, cx).map(|_| Report::List(Vec::new())),
        })
    }
}
