//! Pictures of real formulas. The other commands on them are declared.

use crate::arguments::Input;
use crate::report::Report;
use crate::session::Session;
use clap::Subcommand;
use eliminant::{RealFormula, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print an SVG picture of the set of a formula in two variables
    Draw {
        /// The least and the greatest value of each variable [default: around the whole shape]
        #[arg(long, value_name = "-2,2,-1,1", allow_hyphen_values = true)]
        window: Option<String>,
        /// Also draw the cylindrical decomposition
        #[arg(long)]
        cells: bool,
        #[command(flatten)]
        input: Input,
    },
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let Command::Draw { window, cells, input } = self;
        session.options.refuse_ring();
        let source = session.formula_text(&input)?;
        session.compute(|cx| {
            RealFormula::parse(&source, cx)?.draw(&window.unwrap_or_default(), cells, cx).map(Report::from)
        })
    }
}
