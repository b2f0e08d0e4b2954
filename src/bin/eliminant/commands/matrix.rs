//! Linear algebra.

use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, exactly};
use clap::Subcommand;
use eliminant::{Context, Matrix, Poly, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the determinant of a matrix
    #[command(
        after_help = "Algorithms: bareiss, bareiss-column, bareiss-plain, minors, modular, sparse, p-adic, pencil\nExample: echo '[[a, b], [c, d]]' | eliminant det"
    )]
    Det(Input),
    /// Print the rank and the factors of Pr*A*Pc = L*D^-1*U; rows and columns count from 0
    #[command(
        after_help = "Algorithms: bareiss, bareiss-column, bareiss-plain\nExample: echo '[[x + 1, 1], [x + 2, 0]]' | eliminant fflu"
    )]
    Fflu(Input),
    /// Print the rank of a matrix
    #[command(after_help = "Example: echo '[[x, x^2], [1, x]]' | eliminant rank --profile")]
    Rank {
        /// Also print the first independent rows and columns, counted from 0
        #[arg(long)]
        profile: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the reduced row echelon form over a denominator
    #[command(after_help = "Example: echo '[[x, 1, 2], [1, x, 3]]' | eliminant echelon")]
    Echelon(Input),
    /// Print a basis of the solutions of A*x = 0, one vector a line
    #[command(after_help = "Example: echo '[[x, y, z]]' | eliminant nullspace")]
    Nullspace(Input),
    /// Read matrices A and B, and print X and d with A*X = d*B
    #[command(after_help = "Example: echo '[[x, 1], [1, x]], [[1], [0]]' | eliminant linsolve")]
    Linsolve(Input),
    /// Print the inverse of a matrix over a denominator
    #[command(after_help = "Example: echo '[[x, 1], [1, x]]' | eliminant inverse")]
    Inverse(Input),
    /// Print the adjugate of a matrix, with the determinant as its denominator
    #[command(after_help = "Example: echo '[[a, b], [c, d]]' | eliminant adjugate")]
    Adjugate(Input),
    /// Print the characteristic polynomial of a matrix
    #[command(
        after_help = "Algorithms: modular, berkowitz\nExample: echo '[[a, b], [c, d]]' | eliminant charpoly --var t"
    )]
    Charpoly {
        /// Its variable, which must not occur in the matrix
        #[arg(long, default_value = "t")]
        var: String,
        #[command(flatten)]
        input: Input,
    },
    /// Multiply two matrices
    #[command(after_help = "Example: echo '[[a, b]], [[c], [d]]' | eliminant matmul")]
    Matmul(Input),
}

fn of_one<T>(session: &Session, input: &Input, work: impl FnOnce(&Matrix, &Context) -> Result<T>) -> Result<T> {
    let [matrix] = exactly(session.matrices(input)?, "one matrix")?;
    session.compute(|cx| work(&matrix, cx))
}

fn of_two<T>(
    session: &Session,
    input: &Input,
    work: impl FnOnce(&Matrix, &Matrix, &Context) -> Result<T>,
) -> Result<T> {
    let [a, b] = exactly(session.matrices(input)?, "two matrices")?;
    session.compute(|cx| work(&a, &b, cx))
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
                Report::Record(parts! {
                    rank: lu.rank, rows: lu.row_order, columns: lu.column_order, L: lu.lower, D: lu.diagonal, U: lu.upper,
                    denominator: lu.denominator,
                })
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
            Command::Nullspace(input) => {
                let basis = of_one(session, &input, Matrix::nullspace)?.transpose();
                let vectors = basis.entries().chunks(basis.columns().max(1));
                Report::List(
                    vectors
                        .map(|vector| {
                            Report::Template(
                                "[{vector}]",
                                vec![(
                                    "vector".into(),
                                    Report::Joined(", ", vector.iter().cloned().map(Report::from).collect()),
                                )],
                            )
                        })
                        .collect(),
                )
            }
            Command::Linsolve(input) => over(of_two(session, &input, Matrix::solve)?),
            Command::Inverse(input) => over(of_one(session, &input, Matrix::inverse)?),
            Command::Adjugate(input) => over(of_one(session, &input, Matrix::adjugate)?),
            Command::Charpoly { var, input } => of_one(session, &input, |matrix, cx| matrix.charpoly(&var, cx))?.into(),
            Command::Matmul(input) => of_two(session, &input, Matrix::mul)?.into(),
        })
    }
}
