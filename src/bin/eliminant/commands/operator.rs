//! Algebras of differential operators.

use super::module::{ALGORITHMS, Wanted, lifted, rows, split_last};
use crate::arguments::{Input, Last};
use crate::failure::exactly;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Matrix, OperatorAlgebra, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Expand each operator with its functions on the left, or multiply matrices of them
    #[command(name = "operator-expand")]
    Expand {
        /// Print the formal adjoint of the result
        #[arg(long)]
        adjoint: bool,
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        input: Input,
    },
    /// Print the Janet basis of the left ideal of operators, or of the left module of rows
    #[command(name = "operator-janet", after_help = ALGORITHMS)]
    Janet {
        #[command(flatten)]
        wanted: Wanted,
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        input: Input,
    },
    /// Write the last operator or row as a left combination of the others and a remainder
    #[command(name = "operator-lift")]
    Lift {
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        arguments: Last,
    },
    /// Print a matrix whose rows generate the left kernel of a matrix of operators
    #[command(name = "operator-kernel")]
    Kernel {
        /// Print one whose columns generate the right kernel instead
        #[arg(long)]
        right: bool,
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        input: Input,
    },
    /// Read a matrix A, and test whether the solutions of A*u = 0 are all u = B*v
    #[command(name = "operator-parametrize")]
    Parametrize {
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        input: Input,
    },
    /// Read two matrices, and print one that parametrizes what both do
    #[command(name = "operator-intersect")]
    Intersect {
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
pub struct Table {
    /// Derivatives beyond dx(x) = 1, which holds for any variable dx or Dx
    #[arg(long, value_name = "dx(s)=c,dx(c)=-s")]
    table: Option<String>,
}

impl Table {
    /// The algebra, and the matrices of the input; a list of operators is one column.
    fn read(&self, session: &Session, input: &Input) -> Result<(OperatorAlgebra, Vec<Matrix>)> {
        session.reader().operators(
            self.table.as_deref().unwrap_or(""),
            &session.algebraic_text(input)?,
            &session.context,
        )
    }

    fn read_one(&self, session: &Session, input: &Input) -> Result<(OperatorAlgebra, Matrix)> {
        let (algebra, matrices) = self.read(session, input)?;
        exactly(matrices, "one matrix").map(|[matrix]| (algebra, matrix))
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
            Command::Expand { adjoint, table, input } => {
                let (algebra, mut matrices) = table.read(session, &input)?;
                let [first] = exactly(matrices.drain(..matrices.len().min(1)).collect(), "a matrix")?;
                let is_list = matrices.is_empty() && first.columns() == 1;
                let result = session.compute(|cx| {
                    let product =
                        matrices.iter().try_fold(first, |product, next| algebra.matmul(&product, next, cx))?;
                    if adjoint { algebra.adjoint(&product, cx) } else { Ok(product) }
                })?;
                Ok(if is_list { Report::either(result.entries().to_vec(), result) } else { result.into() })
            }
            Command::Janet { wanted, table, input } => {
                let (algebra, matrix) = table.read_one(session, &input)?;
                wanted.report(session, &matrix, &|rows, order, cx| algebra.left_module(rows, order, cx))
            }
            Command::Lift { table, arguments } => {
                let (algebra, matrix) = table.read_one(session, &arguments.input)?;
                let [generators, rows] = split_last(&matrix, arguments.last)?;
                Ok(lifted(&session.compute(|cx| algebra.lift(&generators, &rows, cx))?))
            }
            Command::Kernel { right, table, input } => {
                let (algebra, matrix) = table.read_one(session, &input)?;
                let kernel = if right { OperatorAlgebra::right_kernel } else { OperatorAlgebra::left_kernel };
                session.compute(|cx| kernel(&algebra, &matrix, cx)).map(Report::Rows)
            }
            Command::Parametrize { table, input } => {
                let (algebra, matrix) = table.read_one(session, &input)?;
                let found = session.compute(|cx| algebra.parametrize(&matrix, cx))?;
                let obstructions = rows(&found.obstructions);
                Ok(Report::Template(
                    "parametrizable: {exact}\nmatrix: {matrix}\nobstructions: {obstructions}",
                    parts! { exact: found.exact, matrix: found.matrix, obstructions: obstructions },
                ))
            }
            Command::Intersect { table, input } => {
                let (algebra, matrices) = table.read(session, &input)?;
                let [first, second] = exactly(matrices, "two matrices")?;
                session.compute(|cx| algebra.intersection(&first, &second, cx)).map(Report::from)
            }
        }
    }
}
