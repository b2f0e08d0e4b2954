//! Janet bases, Gröbner bases and normal forms.

use super::ideal::split_last;
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Basis, Cone, Context, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Print the minimal Janet basis
    #[command(
        after_help = "Algorithms: f4, fglm, hilbert, gerdt, buchberger\nExample: echo 'x^2 - y, y^2 - 1' | eliminant janet --cones"
    )]
    Janet {
        /// Add the multiplicative variables of each element, after a tab
        #[arg(long)]
        cones: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the reduced Gröbner basis
    #[command(
        after_help = "Algorithms: f4, fglm, hilbert, gerdt, buchberger\nExample: echo 'x^2 - y, x*y - 1' | eliminant groebner --order lex"
    )]
    Groebner(Input),
    /// Print the normal form of the last polynomial modulo the ideal of the others
    #[command(
        after_help = "Algorithms: f4, fglm, hilbert, gerdt, buchberger\nExample: echo 'x^2 - y, y^2 - 1, x^5' | eliminant reduce"
    )]
    Reduce {
        /// Reduce the last N polynomials
        #[arg(long, value_name = "N", default_value_t = 1)]
        last: usize,
        #[command(flatten)]
        input: Input,
    },
    /// Print the monomials that are a basis of a finite quotient
    #[command(after_help = "Example: echo 'x^2 - y, y^2 - 1' | eliminant monomials")]
    Monomials(Input),
    /// Print the matrix of multiplication by the last polynomial on the finite quotient by the others
    #[command(after_help = "Example: echo 'x^2 - y, y^2 - 1, x' | eliminant multiplication-matrix")]
    MultiplicationMatrix(Input),
}

/// The ring of the input, and what `work` makes of its basis.
pub fn from_basis<T>(
    session: &Session,
    input: &Input,
    work: impl FnOnce(Basis, &Context) -> Result<T>,
) -> Result<(Ring, T)> {
    let (ring, generators) = session.polys(input)?;
    let result = session.compute(|cx| work(session.complete(&ring, &generators, cx)?, cx))?;
    Ok((ring, result))
}

pub fn with_variables(cone: Cone, ring: &Ring) -> Report {
    let names: Vec<String> = cone.multiplicative_variables.iter().map(|&var| ring.variables()[var].clone()).collect();
    Report::Template("{polynomial}\t{multiplicative}", parts! { polynomial: cone.polynomial, multiplicative: names })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Janet { cones, input } => {
                let (ring, janet) = from_basis(session, &input, |basis, cx| basis.janet(cx))?;
                let line = |cone: Cone| if cones { with_variables(cone, &ring) } else { cone.polynomial.into() };
                Ok(session.basis_report(Report::List(janet.into_iter().map(line).collect())))
            }
            Command::Groebner(input) => {
                Ok(session.basis_report(from_basis(session, &input, |basis, _| Ok(basis.groebner().to_vec()))?.1))
            }
            Command::Reduce { last, input } => {
                let (ring, polys) = session.polys(&input)?;
                let (generators, polys) = split_last(&polys, last)?;
                session.compute(|cx| session.complete(&ring, generators, cx)?.normal_forms(polys, cx)).map(Report::from)
            }
            Command::Monomials(input) => Ok(from_basis(session, &input, |basis, cx| basis.monomials(cx))?.1.into()),
            Command::MultiplicationMatrix(input) => {
                let (ring, polys) = session.polys(&input)?;
                let (generators, last) = split_last(&polys, 1)?;
                session
                    .compute(|cx| session.complete(&ring, generators, cx)?.multiplication_matrix(&last[0], cx))
                    .map(Report::from)
            }
        }
    }
}
