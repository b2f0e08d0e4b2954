//! Involutive structure and Hilbert series.

use super::basis::from_basis;
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Hilbert, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the numerator of the Hilbert series, the Hilbert polynomial, the dimension and the degree
    #[command(
        after_help = "Algorithms: gerdt, buchberger\nExample: echo 'x*z - y^2, y*w - z^2, x*w - y*z' | eliminant hilbert"
    )]
    Hilbert(Input),
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Hilbert(input) => {
                let Hilbert { numerator, polynomial, dimension, degree, .. } =
                    from_basis(session, &input, |basis, cx| basis.hilbert(cx))?.1;
                let degree = degree.to_string();
                Ok(Report::Record(
                    parts! { numerator: numerator, polynomial: polynomial, dimension: dimension, degree: degree },
                ))
            }
        }
    }
}
