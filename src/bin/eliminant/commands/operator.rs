//! Algebras of differential operators.

use super::module::{Wanted, lifted, rows, split_last};
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, exactly};
use clap::{Args, Subcommand};
use eliminant::{Matrix, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Expand differential operators with their functions on the left, or multiply matrices of them
    #[command(after_help = "Example: echo 'dx^2*x*s' | eliminant operator-expand --table 'dx(s) = c, dx(c) = -s'")]
    OperatorExpand {
        /// Print the formal adjoint of the result
        #[arg(long)]
        adjoint: bool,
        #[command(flatten)]
        source: Source,
    },
    /// Print the Janet basis of a left ideal of differential operators, or of the left module of a matrix's rows
    #[command(
        after_help = "Algorithms: gerdt, buchberger, homogenized\nExample: echo 'x*dx - y*dy, dx*dy - 1' | eliminant operator-janet"
    )]
    OperatorJanet {
        #[command(flatten)]
        wanted: Wanted,
        #[command(flatten)]
        source: Source,
    },
    /// Write the last operator, or row of a matrix, as a left combination of the others and a normal form
    #[command(after_help = "Example: echo 'x, dx, 1' | eliminant operator-lift")]
    OperatorLift {
        /// Lift the last N
        #[arg(long, value_name = "N", default_value_t = 1)]
        last: usize,
        #[command(flatten)]
        source: Source,
    },
    /// Print a matrix whose rows generate the left kernel of a matrix of differential operators
    #[command(after_help = "Example: echo '[[dx], [dy], [dz]]' | eliminant operator-kernel")]
    OperatorKernel {
        /// Print one whose columns generate the right kernel
        #[arg(long)]
        right: bool,
        #[command(flatten)]
        source: Source,
    },
    /// Read a matrix A of differential operators, and test whether the solutions of A*u = 0 are all u = B*v
    #[command(after_help = "Example: echo '[[dx, dy]]' | eliminant parametrize")]
    Parametrize(Source),
    /// Read two matrices of differential operators, and parametrise what both parametrise
    #[command(after_help = "Example: echo '[[dy], [-dx]], [[x, 0], [0, x]]' | eliminant operator-intersect")]
    OperatorIntersect(Source),
}

#[derive(Args)]
pub struct Source {
    /// Derivatives beyond dx(x) = 1, which holds for any variable dx or Dx
    #[arg(long, value_name = "dx(s)=c,dx(c)=-s", default_value = "", hide_default_value = true)]
    table: String,
    #[command(flatten)]
    input: Input,
}

fn only(matrices: Vec<Matrix>) -> Result<Matrix> {
    exactly(matrices, "one matrix").map(|[matrix]| matrix)
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let (Command::OperatorExpand { source, .. }
        | Command::OperatorJanet { source, .. }
        | Command::OperatorLift { source, .. }
        | Command::OperatorKernel { source, .. }
        | Command::Parametrize(source)
        | Command::OperatorIntersect(source)) = &self;
        let read = |text: &str| session.reader().operators(&source.table, text, &session.context);
        let (algebra, mut matrices) = session.with_text(&source.input, read)?;
        session.compute(|cx| match &self {
            Command::OperatorExpand { adjoint, .. } => {
                let first = matrices.remove(0);
                let is_list = matrices.is_empty() && first.columns() == 1;
                let product = matrices.iter().try_fold(first, |product, next| algebra.matmul(&product, next, cx))?;
                let result = if *adjoint { algebra.adjoint(&product, cx)? } else { product };
                Ok(if is_list { result.entries().to_vec().into() } else { result.into() })
            }
            Command::OperatorJanet { wanted, .. } => {
                wanted.report(&only(matrices)?, &|rows, order, cx| algebra.left_module(rows, order, cx), cx)
            }
            Command::OperatorLift { last, .. } => {
                let [generators, rows] = split_last(&only(matrices)?, *last)?;
                Ok(lifted(&algebra.lift(&generators, &rows, cx)?))
            }
            Command::OperatorKernel { right: false, .. } => Ok(algebra.left_kernel(&only(matrices)?, cx)?.into()),
            Command::OperatorKernel { .. } => Ok(algebra.right_kernel(&only(matrices)?, cx)?.into()),
            Command::Parametrize(_) => {
                let found = algebra.parametrize(&only(matrices)?, cx)?;
                let obstructions = rows(&found.obstructions);
                Ok(Report::Record(
                    parts! { parametrizable: found.exact, matrix: found.matrix, obstructions: obstructions },
                ))
            }
            Command::OperatorIntersect(_) => {
                let [first, second] = exactly(matrices, "two matrices")?;
                Ok(algebra.intersection(&first, &second, cx)?.into())
            }
        })
    }
}
