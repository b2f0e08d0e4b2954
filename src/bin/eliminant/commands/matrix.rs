//! Linear algebra.

use crate::arguments::Input;
use crate::failure::exactly;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Context, Matrix, Result};

const ALGORITHMS: &str = "Algorithms: bareiss, bareiss-column, bareiss-plain, minors, modular, sparse, p-adic, pencil";

#[derive(Subcommand)]
pub enum Command {
    /// Print the rank of a matrix
    #[command(after_help = ALGORITHMS)]
    Rank {
        /// Also print the first independent rows and columns, counted from 0
        #[arg(long)]
        profile: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print a matrix whose rows are a basis of the solutions of A*x = 0
    #[command(after_help = ALGORITHMS)]
    Nullspace(Input),
    /// Multiply the matrices
    Matmul(Input),
}

fn of_one<T>(session: &Session, input: &Input, work: impl FnOnce(&Matrix, &Context) -> Result<T>) -> Result<T> {
    let [matrix] = exactly(session.matrices(input)?, "one matrix")?;
    session.choose(|cx| work(&matrix, cx))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        Ok(match self {
            Command::Rank { profile: false, input } => of_one(session, &input, Matrix::rank)?.into(),
            Command::Rank { profile: true, input } => {
                let (rows, columns) = of_one(session, &input, Matrix::rank_profile)?;
                Report::Record(parts! { rank: rows.len(), rows: rows, columns: columns })
            }
            Command::Nullspace(input) => Report::Rows(of_one(session, &input, Matrix::nullspace)?.transpose()),
            Command::Matmul(input) => {
                let mut matrices = session.matrices(&input)?.into_iter();
                let [first] = exactly(matrices.next().into_iter().collect(), "a matrix")?;
                session.compute(|cx| matrices.try_fold(first, |product, next| product.mul(&next, cx)))?.into()
            }
        })
    }
}
