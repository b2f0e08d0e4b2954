//! Evaluation, interpolation and modular arithmetic.

use crate::arguments::{InVariable, Input, integer, list};
use crate::failure::{in_option, misuse, refuse};
use crate::report::Report;
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Coefficients, Poly, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Read a polynomial and then points, and print its value at each
    Evaluate(InVariable),
    /// Read pairs of a point and a value, and print the polynomial through them
    Interpolate {
        /// Read only values, the k-th taken at (2^k, 3^k, 5^k, ..) from k = 0, and find at most half as many terms
        #[arg(long, conflicts_with = "var")]
        sparse: bool,
        #[command(flatten)]
        arguments: InVariable,
    },
    /// Join images modulo coprime numbers by Chinese remaindering
    Crt {
        /// One for each polynomial
        #[arg(long, value_name = "101,103", value_parser = list)]
        moduli: String,
        /// Go on to the fractions that the coefficients are congruent to
        #[arg(long)]
        rational: bool,
        #[command(flatten)]
        input: Input,
    },
}

fn crt(session: &Session, input: &Input, moduli: &str, rational: bool) -> Result<Poly> {
    if !matches!(session.coefficients, None | Some(Coefficients::Integers | Coefficients::Rationals)) {
        let option = if session.options.modulus.is_some() { "--mod" } else { "a finite or algebraic field" };
        misuse(format!("{option} does not apply to this command, which takes --moduli"));
    }
    let moduli = moduli.split(',').map(|text| integer(text, &session.context)).collect::<Result<Vec<_>>>();
    let (moduli, (ring, polys)) = (in_option("--moduli", moduli)?, session.polys(input)?);
    if moduli.len() != polys.len() {
        return refuse(format!(
            "expected a polynomial for each of {} moduli, but the input has {}",
            moduli.len(),
            polys.len()
        ));
    }
    let images: Vec<_> = polys.into_iter().zip(moduli).collect();
    session.compute(|cx| {
        let joined = ring.chinese_remainder(&images, cx)?;
        match rational {
            true => joined.reconstruct_rationals(&images.iter().map(|(_, modulus)| modulus).product(), cx),
            false => Ok(joined),
        }
    })
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let poly: Poly = match self {
            Command::Evaluate(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let [poly, points @ ..] = &polys[..] else {
                    return refuse("expected a polynomial and then points, but the input has 0");
                };
                if points.is_empty() {
                    return refuse("expected points after the polynomial, as in x^2, 1, 2");
                }
                return session.compute(|cx| poly.evaluate_many(var, points, cx)).map(Report::from);
            }
            Command::Interpolate { sparse: true, arguments } => {
                session.declared_ring("the variables")?;
                let (ring, values) = session.polys_over_field(&arguments.input)?;
                session.compute(|cx| ring.interpolate_sparse(&values, cx))?
            }
            Command::Interpolate { sparse: false, arguments } => {
                let (polys, var) = arguments.read_over_field(session)?;
                if polys.is_empty() || polys.len() % 2 == 1 {
                    return refuse(format!("expected pairs of a point and a value, but the input has {}", polys.len()));
                }
                let [points, values]: [Vec<Poly>; 2] =
                    [0, 1].map(|first| polys.iter().skip(first).step_by(2).cloned().collect());
                session.compute(|cx| points[0].ring().interpolate(var, &points, &values, cx))?
            }
            Command::Crt { moduli, rational, input } => crt(session, &input, &moduli, rational)?,
        };
        Ok(poly.into())
    }
}
