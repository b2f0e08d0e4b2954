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
    /// Print g, u and v with u*a + v*b = g, for two polynomials in a variable
    #[command(after_help = "Example: echo 'x^3 - 1, x^2 + 1' | eliminant xgcd")]
    Xgcd(super::poly::InVariable),
    /// Print the constant, then each irreducible factor, a tab and its multiplicity
    #[command(after_help = "Example: echo '2*x^4 - 2*y^4' | eliminant factor")]
    Factor {
        /// Stop at the square-free decomposition
        #[arg(long)]
        square_free: bool,
        #[command(flatten)]
        input: Input,
    },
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
            Command::Xgcd(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let [a, b] = exactly(polys, "two polynomials")?;
                let (gcd, u, v) = session.compute(|cx| a.extended_gcd(&b, var, cx))?;
                Ok(Report::Record(parts! { gcd: gcd, u: u, v: v }))
            }
            Command::Factor { square_free, input } => {
                let [poly] = exactly(session.polys(&input)?.1, "one polynomial")?;
                let found = session.compute(|cx| if square_free { poly.square_free(cx) } else { poly.factor(cx) })?;
                let line = |(factor, count): (Poly, u64)| {
                    Report::Template("{factor}\t{multiplicity}", parts! { factor: factor, multiplicity: count as i64 })
                };
                let factors: Vec<Report> = found.factors.into_iter().map(line).collect();
                Ok(Report::Template("{constant}\n{factors}", parts! { constant: found.constant, factors: factors }))
            }
            Command::Lcm(input) => fold(session, &input, 1, Poly::lcm),
        }
    }
}
