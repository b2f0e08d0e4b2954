//! Gcds and factors.

use crate::arguments::Input;
use crate::failure::{exactly, refuse};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{AbsoluteFactor, Context, Poly, Result};

const ALGORITHMS: &str = "Algorithms: dense, zippel, ben-or-tiwari, remainders";

#[derive(Subcommand)]
pub enum Command {
    /// Print the greatest common divisor of the polynomials
    #[command(after_help = ALGORITHMS)]
    Gcd {
        /// Also print the two polynomials divided by it
        #[arg(long)]
        cofactors: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the least common multiple of the polynomials
    #[command(after_help = ALGORITHMS)]
    Lcm(Input),
    /// Print the constant, then each irreducible factor, a tab and its multiplicity
    Factor {
        /// Stop at the square-free decomposition
        #[arg(long)]
        square_free: bool,
        /// Factor over the algebraic closure; a factor that stands for its conjugates is followed by a minimal polynomial
        #[arg(long, conflicts_with = "square_free")]
        absolute: bool,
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
        .choose(|cx| polys[1..].iter().try_fold(polys[0].clone(), |result, poly| operation(&result, poly, cx)))
        .map(Report::from)
}

fn absolute_factors(session: &Session, input: &Input) -> Result<Report> {
    let [poly] = exactly(session.polys(input)?.1, "one polynomial")?;
    if session.has_conditions() && poly.ring().variables().is_empty() {
        return refuse("--absolute takes a polynomial, but this is a rational function");
    }
    let found = session.compute(|cx| poly.absolute_factors(cx))?;
    let line = |factor: AbsoluteFactor| {
        let minimal = factor.minimal_polynomial;
        let generator = minimal.as_ref().map(|minimal| minimal.ring().variables()[0].clone());
        let template = match minimal {
            Some(_) => "{polynomial}\t{multiplicity}\t{generator}: {minimal_polynomial}",
            None => "{polynomial}\t{multiplicity}",
        };
        let parts = parts! {
            polynomial: factor.polynomial,
            multiplicity: factor.multiplicity,
            generator: generator,
            minimal_polynomial: minimal,
        };
        Report::Template(template, parts)
    };
    let factors: Report = found.factors.into_iter().map(line).collect();
    Ok(Report::Template("{constant}\n{factors}", parts! { constant: found.constant, factors: factors }))
}

/// The factors of a rational function. Those of its denominator have negative multiplicities.
fn fraction_factors(session: &Session, value: &Poly, square_free: bool) -> Result<Report> {
    if square_free {
        return refuse("--square-free takes a polynomial, but this is a rational function");
    }
    let found = session.compute(|cx| value.factor_fraction(cx))?;
    Ok(factor_lines(found.constant, found.factors))
}

/// A line for each factor.
pub fn with_multiplicities(factors: Vec<(Poly, impl Into<Report>)>) -> Report {
    let line = |(factor, count): (Poly, _)| {
        let count: Report = Into::into(count);
        Report::Template("{polynomial}\t{multiplicity}", parts! { polynomial: factor, multiplicity: count })
    };
    factors.into_iter().map(line).collect()
}

fn factor_lines(constant: Poly, factors: Vec<(Poly, impl Into<Report>)>) -> Report {
    Report::Template("{constant}\n{factors}", parts! { constant: constant, factors: with_multiplicities(factors) })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Gcd { cofactors: false, input } => fold(session, &input, 0, Poly::gcd),
            Command::Gcd { cofactors: true, input } => {
                let [a, b] = exactly(session.polys(&input)?.1, "two polynomials")?;
                let (gcd, a, b) = session.choose(|cx| a.gcd_cofactors(&b, cx))?;
                Ok(Report::Record(parts! { gcd: gcd, cofactors: vec![a, b] }))
            }
            Command::Lcm(input) => fold(session, &input, 1, Poly::lcm),
            Command::Factor { absolute: true, input, .. } => absolute_factors(session, &input),
            Command::Factor { square_free, input, .. } => {
                let [poly] = exactly(session.polys(&input)?.1, "one polynomial")?;
                if session.has_conditions() && poly.ring().variables().is_empty() {
                    return fraction_factors(session, &poly, square_free);
                }
                let found = session.compute(|cx| if square_free { poly.square_free(cx) } else { poly.factor(cx) })?;
                Ok(factor_lines(found.constant, found.factors))
            }
        }
    }
}
