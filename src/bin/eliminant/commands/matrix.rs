//! Linear algebra.

use crate::arguments::Input;
use crate::failure::exactly;
use crate::report::{Report, parts};
use crate::session::Session;
use crate::source::Source;
use clap::Subcommand;
use eliminant::{Context, Matrix, Poly, Result};

const ALGORITHMS: &str =
    "Algorithms: bareiss, bareiss-column, bareiss-plain, minors, modular, sparse, p-adic, pencil, markowitz";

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
    /// Solve linear equations; or read matrices A and B, and print X and d with A*X = d*B
    #[command(after_help = ALGORITHMS)]
    Linsolve(Input),
    /// Multiply the matrices
    Matmul(Input),
}

fn of_one<T>(session: &Session, input: &Input, work: impl FnOnce(&Matrix, &Context) -> Result<T>) -> Result<T> {
    let [matrix] = exactly(session.matrices(input)?, "one matrix")?;
    session.choose(|cx| work(&matrix, cx))
}

/// With `--vars`, the other names of equations are parameters.
fn linsolve(session: &Session, input: &Input) -> Result<Report> {
    let mut reader = session.reader();
    let holds_matrices = match &*session.source(input)? {
        Source::Text(text) => reader.holds_matrices(text, &session.context).unwrap_or(true),
        Source::Saved(saved) => !saved.matrices().is_empty(),
    };
    if holds_matrices {
        let [a, b] = exactly(session.matrices(input)?, "two matrices")?;
        let (matrix, denominator) = session.choose(|cx| a.solve(&b, cx))?;
        return Ok(Report::Record(parts! { matrix: matrix, denominator: denominator }));
    }
    reader.others_are_parameters = true;
    let (ring, equations) = session.polys_by(&reader, input)?;
    let values = session.choose(|cx| ring.solve_linear(&equations, cx))?;
    let line = |(name, value): (&String, Poly)| {
        Report::Template("{variable} = {value}", parts! { variable: name.clone(), value: value })
    };
    Ok(ring.variables().iter().zip(values).map(line).collect())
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
            Command::Linsolve(input) => linsolve(session, &input)?,
            Command::Matmul(input) => {
                let mut matrices = session.matrices(&input)?.into_iter();
                let [first] = exactly(matrices.next().into_iter().collect(), "a matrix")?;
                session.compute(|cx| matrices.try_fold(first, |product, next| product.mul(&next, cx)))?.into()
            }
        })
    }
}
