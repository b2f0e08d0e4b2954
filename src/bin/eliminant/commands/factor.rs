//! Gcds and factors.

use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, exactly};
use clap::Subcommand;
use eliminant::{Context, Poly, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the greatest common divisor of the polynomials
    #[command(
        after_help = "Algorithms: dense, zippel, ben-or-tiwari, remainders\nExample: echo 'x^2 - y^2, x^3 - y^3' | eliminant gcd"
    )]
    Gcd {
        /// Also print the two polynomials divided by it
        #[arg(long)]
        cofactors: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the least common multiple of the polynomials
    #[command(after_help = "Example: echo 'x^2 - y^2, x^3 - y^3' | eliminant lcm")]
    Lcm(Input),
}

/// Folds the input with an operation that normalises its result; `neutral` stands in for missing operands.
fn fold(
    session: &Session,
    input: &Input,
    neutral: i32,
    operation: fn(&Poly, &Poly, &Context) -> Result<Poly>,
) -> Result<Report> {
    let (ring, mut polys) = session.polys(input)?;
    polys.resize(polys.len().max(2), ring.constant(neutral));
    session
        .compute(|cx| polys[1..].iter().try_fold(polys[0].clone(), |result, poly| operation(&result, poly, cx)))
        .map(Report::from)
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Gcd { cofactors: false, input } => fold(session, &input, 0, Poly::gcd),
            Command::Gcd { cofactors: true, input } => {
                let [a, b] = exactly(session.polys(&input)?.1, "two polynomials")?;
                let (gcd, a, b) = session.compute(|cx| a.gcd_cofactors(&b, cx))?;
                Ok(Report::Record(parts! { gcd: gcd, cofactors: vec![a, b] }))
            }
            Command::Lcm(input) => fold(session, &input, 1, Poly::lcm),
        }
    }
}
