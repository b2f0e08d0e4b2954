//! Resultants and subresultants.

use super::poly::InVariable;
use crate::report::{Report, parts};
use crate::session::{Session, exactly};
use clap::{Subcommand, ValueEnum};
use eliminant::{Context, Result};

macro_rules! help {
    ($example:literal) => {
        concat!(
            "Algorithms: classical, ducos, lean-ducos, half-gcd, modular, sparse, bezout, minors\nExample: ",
            $example
        )
    };
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Shape {
    Sylvester,
    Bezout,
    HybridBezout,
}

#[derive(Subcommand)]
pub enum Command {
    /// Eliminate a variable from two polynomials
    #[command(after_help = help!("echo 'x^2 + y^2 - 1, x*y - 2' | eliminant resultant --var y"))]
    Resultant {
        /// Print this matrix instead
        #[arg(long)]
        matrix: Option<Shape>,
        #[command(flatten)]
        arguments: InVariable,
    },
    /// Print the subresultants of two polynomials, from S0 up
    #[command(after_help = help!("echo 'y^4 + x*y + 1, y^3 - x' | eliminant subresultants --var y --index 0,1"))]
    Subresultants {
        /// Only these, each below both degrees
        #[arg(long, value_delimiter = ',', value_name = "0,1")]
        index: Option<Vec<usize>>,
        /// Print only the principal coefficients, as s0, s1, ..
        #[arg(long)]
        principal: bool,
        /// Also print the cofactors u and v with u*a + v*b = S
        #[arg(long, conflicts_with = "principal")]
        cofactors: bool,
        #[command(flatten)]
        arguments: InVariable,
    },
    /// Print the discriminant of each polynomial
    #[command(after_help = help!("echo 'x^3 + p*x + q' | eliminant discriminant --var x"))]
    Discriminant(InVariable),
    /// Print the Sturm-Habicht sequence of a polynomial, from index 0 up
    #[command(after_help = help!("echo 'x^3 + p*x + q' | eliminant sturm-habicht --var x"))]
    SturmHabicht(InVariable),
}

fn equation(letter: &str, index: usize, value: impl Into<Report>) -> Report {
    Report::Template("{name} = {value}", parts! { name: format!("{letter}{index}"), index: index, value: value.into() })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Resultant { matrix, arguments } => {
                let (polys, var) = arguments.read(session)?;
                let [a, b] = exactly(polys, "two polynomials")?;
                session.compute(|cx| match matrix {
                    None => a.resultant(&b, var, cx).map(Report::from),
                    Some(Shape::Sylvester) => a.sylvester_matrix(&b, var, cx).map(Report::from),
                    Some(Shape::Bezout) => a.bezout_matrix(&b, var, cx).map(Report::from),
                    Some(Shape::HybridBezout) => a.hybrid_bezout_matrix(&b, var, cx).map(Report::from),
                })
            }
            Command::Subresultants { index, principal, cofactors, arguments } => {
                let (polys, var) = arguments.read(session)?;
                let [a, b] = exactly(polys, "two polynomials")?;
                session.compute(|cx: &Context| {
                    let chain = a.subresultants(&b, var, cx)?;
                    let (indices, mut lines) = (index.unwrap_or_else(|| (0..chain.len()).collect()), Vec::new());
                    let values = if principal {
                        chain.principal_coefficients(&indices, cx)
                    } else {
                        chain.select(&indices, cx)
                    }?;
                    for (k, value) in indices.into_iter().zip(values) {
                        lines.push(equation(if principal { "s" } else { "S" }, k, value));
                        if cofactors {
                            let (u, v) = chain.cofactors(k, cx)?;
                            lines.extend([equation("u", k, u), equation("v", k, v)]);
                        }
                    }
                    Ok(lines.into())
                })
            }
            Command::Discriminant(arguments) => {
                let (polys, var) = arguments.read(session)?;
                super::poly::each(session, &polys, |poly, cx| poly.discriminant(var, cx))
            }
            Command::SturmHabicht(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let [poly] = exactly(polys, "one polynomial")?;
                let sequence = session.compute(|cx| poly.sturm_habicht(var, cx))?.into_iter().enumerate();
                Ok(Report::List(sequence.map(|(k, member)| equation("H", k, member)).collect()))
            }
        }
    }
}
