//! Evaluation, interpolation and modular arithmetic.

use super::poly::InVariable;
use crate::options::Input;
use crate::report::Report;
use crate::session::{Session, exactly, refuse};
use clap::Subcommand;
use eliminant::{BigInt, Coefficients, Order, Poly, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Read a polynomial and then points, and print its value at each
    #[command(after_help = "Example: echo 'x^3 - x, 2, 3, 1/2' | eliminant evaluate")]
    Evaluate(InVariable),
    /// Read pairs of a point and a value, and print the polynomial through them
    #[command(
        after_help = "Examples: echo '0, 1,  1, 2,  2, 5' | eliminant interpolate --vars x\n          echo '2, 11, 85, 737' | eliminant interpolate --vars x,y --sparse"
    )]
    Interpolate {
        /// Read only values, the k-th taken at (2^k, 3^k, 5^k, ..), and find a polynomial with half as many terms
        #[arg(long)]
        sparse: bool,
        /// The variable [default: the first]
        #[arg(long, conflicts_with = "sparse")]
        var: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Read a polynomial and a shift c, and replace the variable x by x + c
    #[command(after_help = "Example: echo 'x^3, 1' | eliminant shift")]
    Shift(InVariable),
    /// Print a power of the first polynomial modulo the second
    #[command(after_help = "Example: echo 'x, x^3 + x + 1' | eliminant powmod --exponent 10^30 --mod 7")]
    Powmod {
        /// A natural number
        #[arg(long)]
        exponent: String,
        #[command(flatten)]
        input: Input,
    },
    /// Join images modulo coprime numbers by Chinese remaindering
    #[command(after_help = "Example: echo '51*x + 3, 52*x + 3' | eliminant crt --moduli 101,103 --rational")]
    Crt {
        /// One for each polynomial
        #[arg(long, value_delimiter = ',', required = true)]
        moduli: Vec<String>,
        /// Go on to the fractions that the coefficients are congruent to
        #[arg(long)]
        rational: bool,
        #[command(flatten)]
        input: Input,
    },
}

fn integer(session: &Session, text: &str) -> Result<BigInt> {
    let constant = Ring::new(Coefficients::Integers, &[""; 0], Order::Lex)?.parse(text, &session.context)?;
    Ok(constant.terms()?.pop().map(|term| term.numerator).unwrap_or_default())
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        let poly: Poly = match self {
            Command::Evaluate(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let Some((poly, points)) = polys.split_first() else {
                    return refuse("expected a polynomial, but the input has none");
                };
                return session.compute(|cx| poly.evaluate_many(var, points, cx)).map(Report::from);
            }
            Command::Interpolate { sparse, var, input } => {
                let (ring, polys) = session.polys_over_field(&input)?;
                if ring.variables().is_empty() {
                    return refuse("name the variables with --vars");
                }
                let var = var.map_or(Ok(0), |name| ring.index_of(&name))?;
                let [points, values]: [Vec<Poly>; 2] =
                    [0, 1].map(|first| polys.iter().skip(first).step_by(2).cloned().collect());
                session.compute(|cx| {
                    if sparse {
                        ring.interpolate_sparse(&polys, cx)
                    } else {
                        ring.interpolate(var, &points, &values, cx)
                    }
                })?
            }
            Command::Shift(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let [poly, shift] = exactly(polys, "a polynomial and a shift")?;
                session.compute(|cx| poly.taylor_shift(var, &shift, cx))?
            }
            Command::Powmod { exponent, input } => {
                let ([base, modulus], exponent) =
                    (exactly(session.polys_over_field(&input)?.1, "two polynomials")?, integer(session, &exponent)?);
                session.compute(|cx| base.pow_mod(&exponent, &modulus, cx))?
            }
            Command::Crt { moduli, rational, input } => {
                let (ring, polys) = session.polys(&input)?;
                if moduli.len() != polys.len() {
                    return refuse(format!("there are {} moduli for {} polynomials", moduli.len(), polys.len()));
                }
                let moduli = moduli.iter().map(|text| integer(session, text)).collect::<Result<Vec<_>>>()?;
                let (product, images): (BigInt, Vec<_>) =
                    (moduli.iter().product(), polys.into_iter().zip(moduli).collect());
                session.compute(|cx| {
                    let joined = ring.chinese_remainder(&images, cx)?;
                    if rational { joined.reconstruct_rationals(&product, cx) } else { Ok(joined) }
                })?
            }
        };
        Ok(poly.into())
    }
}
