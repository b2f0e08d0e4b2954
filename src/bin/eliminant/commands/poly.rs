//! Arithmetic on polynomials.

use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, exactly, refuse};
use clap::Subcommand;
use eliminant::{Context, Poly, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Expand each polynomial
    #[command(after_help = "Example: echo '(x + y)^3' | eliminant expand")]
    Expand(Input),
    /// Multiply the polynomials
    #[command(after_help = "Algorithms: heap, hash, array, kronecker\nExample: echo 'x + 1, x - 1' | eliminant mul")]
    Mul(Input),
    /// Divide the first polynomial by the second, exactly unless a remainder is asked for
    #[command(
        after_help = "Algorithms: heap, hash, array, kronecker\nExample: echo 'x^3 - 1, x - 1' | eliminant divide"
    )]
    Divide {
        /// Print the quotient and the remainder in the monomial order
        #[arg(long)]
        remainder: bool,
        /// Print the pseudo-quotient and the pseudo-remainder in this variable
        #[arg(long, value_name = "VAR", conflicts_with = "remainder")]
        pseudo: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Differentiate each polynomial
    #[command(after_help = "Example: echo 'x^3*y' | eliminant derivative --var x")]
    Derivative(InVariable),
    /// Print the coefficients of a polynomial in a variable, lowest power first
    #[command(after_help = "Example: echo '(x + y)^3' | eliminant coefficients --var y")]
    Coefficients(InVariable),
    /// Print the degree of each polynomial; -1 for zero
    #[command(after_help = "Example: echo 'x^3*y + y^2' | eliminant degree --var y")]
    Degree {
        /// The variable [default: the total degree]
        #[arg(long)]
        var: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Print the content and the primitive part of a polynomial
    #[command(after_help = "Example: echo '6*x*y + 4*y' | eliminant content --var x")]
    Content {
        /// The main variable [default: the content is free of all variables]
        #[arg(long)]
        var: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Replace variables by numbers or polynomials, all at once
    #[command(after_help = "Example: echo 'x^2 + y' | eliminant substitute --set x=y+1 --set y=1/2")]
    Substitute {
        /// A variable and its value; name a new variable in --vars
        #[arg(long, value_name = "VAR=VALUE", required = true)]
        set: Vec<String>,
        #[command(flatten)]
        input: Input,
    },
}

/// The arguments of a command that singles out one variable.
#[derive(clap::Args)]
pub struct InVariable {
    /// The variable; it may be left out if there is only one
    #[arg(long)]
    var: Option<String>,
    #[command(flatten)]
    input: Input,
}

impl InVariable {
    /// The polynomials, and the index of the variable.
    pub fn read(&self, session: &Session) -> Result<(Vec<Poly>, usize)> {
        let (ring, polys) = session.polys(&self.input)?;
        match (&self.var, ring.variables()) {
            // Constants have every variable, and a name that was mistyped cannot mislead.
            (Some(name), []) if session.options.vars.is_none() => {
                let ring =
                    Ring::with_parameters(ring.coefficients().clone(), ring.parameters(), &[name], Default::default())?;
                Ok((polys.iter().map(|poly| poly.to_ring(&ring, &session.context)).collect::<Result<_>>()?, 0))
            }
            (Some(name), _) => Ok((polys, ring.index_of(name)?)),
            (None, [_]) => Ok((polys, 0)),
            (None, _) => refuse("name the variable with --var"),
        }
    }
}

fn product(factors: &[Poly], cx: &Context) -> Result<Poly> {
    match factors {
        [] => refuse("expected polynomials, but the input has none"),
        [only] => Ok(only.clone()),
        _ => product(&factors[..factors.len() / 2], cx)?.mul(&product(&factors[factors.len() / 2..], cx)?, cx),
    }
}

pub fn each<T: Into<Report>>(
    session: &Session,
    polys: &[Poly],
    map: impl Fn(&Poly, &Context) -> Result<T>,
) -> Result<Report> {
    session.compute(|cx| polys.iter().map(|poly| map(poly, cx)).collect::<Result<Vec<T>>>()).map(Report::from)
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Expand(input) => each(session, &session.polys(&input)?.1, |poly, _| Ok(poly.clone())),
            Command::Mul(input) => {
                let (_, factors) = session.polys(&input)?;
                session.compute(|cx| product(&factors, cx)).map(Report::from)
            }
            Command::Divide { remainder, pseudo, input } => {
                let (ring, polys) = session.polys_over_field(&input)?;
                let [a, b] = exactly(polys, "two polynomials")?;
                let (q, r) = match pseudo {
                    Some(name) => session.compute(|cx| a.pseudo_div_rem(&b, ring.index_of(&name)?, cx))?,
                    None if remainder => session.compute(|cx| a.div_rem(&b, cx))?,
                    None => return session.compute(|cx| a.div_exact(&b, cx)).map(Report::from),
                };
                Ok(Report::Record(parts! { quotient: q, remainder: r }))
            }
            Command::Derivative(arguments) => {
                let (polys, var) = arguments.read(session)?;
                each(session, &polys, |poly, cx| poly.derivative(var, cx))
            }
            Command::Coefficients(arguments) => {
                let (polys, var) = arguments.read(session)?;
                let [poly] = exactly(polys, "one polynomial")?;
                session.compute(|cx| poly.coefficients(var, cx)).map(Report::from)
            }
            Command::Degree { var, input } => {
                let (ring, polys) = session.polys(&input)?;
                let var = var.map(|name| ring.index_of(&name)).transpose()?;
                each(session, &polys, |poly, _| {
                    let degree = var
                        .map_or(Ok(poly.total_degree()), |var| poly.degree(var).map(|degree| degree.map(u128::from)))?;
                    Ok(degree.map_or(Report::Number(-1), |d| {
                        i64::try_from(d).map_or_else(|_| d.to_string().into(), Report::Number)
                    }))
                })
            }
            Command::Content { var, input } => {
                let (ring, polys) = session.polys(&input)?;
                let ([poly], var) =
                    (exactly(polys, "one polynomial")?, var.map(|name| ring.index_of(&name)).transpose()?);
                let (content, part) =
                    session.compute(|cx| var.map_or_else(|| poly.content(cx), |var| poly.content_in(var, cx)))?;
                Ok(Report::Record(parts! { content: content, primitive: part }))
            }
            Command::Substitute { set, input } => {
                let (ring, polys) = session.polys_over_field(&input)?;
                let pair = |setting: &String| match setting.split_once('=') {
                    Some((name, value)) => Ok((ring.index_of(name.trim())?, ring.parse(value, &session.context)?)),
                    None => refuse(format!("--set {setting} is not of the form VAR=VALUE")),
                };
                let values = set.iter().map(pair).collect::<Result<Vec<_>>>()?;
                each(session, &polys, |poly, cx| poly.substitute(&values, cx))
            }
        }
    }
}
