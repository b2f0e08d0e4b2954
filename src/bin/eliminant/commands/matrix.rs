//! Linear algebra.

use crate::arguments::Input;
use crate::failure::exactly;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Context, Matrix, Poly, Result};

const ALGORITHMS: &str = "Algorithms: bareiss, bareiss-column, bareiss-plain, minors, modular, sparse, p-adic, pencil";

#[derive(Subcommand)]
pub enum Command {
    /// Print the determinant of a matrix
    #[command(after_help = ALGORITHMS)]
    Det(Input),
    /// Print the rank and the fraction-free factors of Pr*A*Pc = L*D^-1*U
    #[command(after_help = "Algorithms: bareiss, bareiss-column, bareiss-plain")]
    Fflu(Input),
    /// Print the rank of a matrix
    #[command(after_help = ALGORITHMS)]
    Rank {
        /// Also print the first independent rows and columns, counted from 0
        #[arg(long)]
        profile: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the reduced row echelon form over a denominator
    #[command(after_help = ALGORITHMS)]
    Echelon(Input),
    /// Print a matrix whose rows are a basis of the solutions of A*x = 0
    #[command(after_help = ALGORITHMS)]
    Nullspace(Input),
    /// Read matrices A and B, and print X and d with A*X = d*B
    #[command(after_help = ALGORITHMS)]
    Linsolve(Input),
    /// Print the inverse of a matrix over a denominator
    #[command(after_help = ALGORITHMS)]
    Inverse(Input),
    /// Print the adjugate of a matrix, with the determinant as its denominator
    #[command(after_help = ALGORITHMS)]
    Adjugate(Input),
    /// Print the characteristic polynomial of a matrix
    #[command(after_help = "Algorithms: modular, berkowitz")]
    Charpoly {
        /// Its variable, which must not occur in the matrix
        #[arg(long, default_value = "t")]
        var: String,
        #[command(flatten)]
        input: Input,
    },
    /// Multiply the matrices
    Matmul(Input),
    /// Transpose each matrix
    Transpose(Input),
}

fn of_one<T>(session: &Session, input: &Input, work: impl FnOnce(&Matrix, &Context) -> Result<T>) -> Result<T> {
    let [matrix] = exactly(session.matrices(input)?, "one matrix")?;
    session.choose(|cx| work(&matrix, cx))
}

fn over((matrix, denominator): (Matrix, Poly)) -> Report {
    Report::Record(parts! { matrix: matrix, denominator: denominator })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        Ok(match self {
            Command::Det(input) => of_one(session, &input, Matrix::det)?.into(),
            Command::Fflu(input) => {
                let lu = of_one(session, &input, Matrix::fflu)?;
                Report::Template(
                    "rank: {rank}\nrows: {row_order}\ncolumns: {column_order}\nL: {lower}\nD: {diagonal}\nU: {upper}\n\
                     denominator: {denominator}",
                    parts! {
                        rank: lu.rank, row_order: lu.row_order, column_order: lu.column_order,
                        lower: lu.lower, diagonal: lu.diagonal, upper: lu.upper, denominator: lu.denominator,
                    },
                )
            }
            Command::Rank { profile: false, input } => of_one(session, &input, Matrix::rank)?.into(),
            Command::Rank { profile: true, input } => {
                let (rows, columns) = of_one(session, &input, Matrix::rank_profile)?;
                Report::Record(parts! { rank: rows.len(), rows: rows, columns: columns })
            }
            Command::Echelon(input) => {
                let form = of_one(session, &input, Matrix::echelon)?;
                Report::Record(parts! { matrix: form.matrix, denominator: form.denominator, pivots: form.pivots })
            }
            Command::Nullspace(input) => Report::Rows(of_one(session, &input, Matrix::nullspace)?.transpose()),
            Command::Linsolve(input) => {
                let [a, b] = exactly(session.matrices(&input)?, "two matrices")?;
                over(session.choose(|cx| a.solve(&b, cx))?)
            }
            Command::Inverse(input) => over(of_one(session, &input, Matrix::inverse)?),
            Command::Adjugate(input) => over(of_one(session, &input, Matrix::adjugate)?),
            Command::Charpoly { var, input } => of_one(session, &input, |matrix, cx| matrix.charpoly(&var, cx))?.into(),
            Command::Matmul(input) => {
                let mut matrices = session.matrices(&input)?.into_iter();
                let [first] = exactly(matrices.next().into_iter().collect(), "a matrix")?;
                session.compute(|cx| matrices.try_fold(first, |product, next| product.mul(&next, cx)))?.into()
            }
            Command::Transpose(input) => {
                let matrices = session.matrices(&input)?;
                session.compute(|_| Ok(matrices.iter().map(Matrix::transpose).collect()))?
            }
        })
    }
}
