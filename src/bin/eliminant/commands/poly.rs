//! Arithmetic on polynomials.

use super::stream::Stream;
use crate::arguments::{InVariable, Input, items};
use crate::failure::{exactly, in_option, misuse, refuse};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Context, Poly, Reader, Result};

const ALGORITHMS: &str = "Algorithms: heap, hash, array, kronecker, simplex";

#[derive(Subcommand)]
pub enum Command {
    /// Expand each polynomial
    Expand {
        #[command(flatten)]
        disk: Stream,
        #[command(flatten)]
        input: Input,
    },
    /// Multiply the polynomials
    #[command(after_help = ALGORITHMS)]
    Mul(Input),
    /// Divide the first polynomial by the second
    #[command(after_help = ALGORITHMS)]
    Divide(Divide),
    /// Differentiate each polynomial
    Derivative(InVariable),
    /// Replace variables or parameters by numbers, polynomials or fractions, all at once
    Substitute {
        /// Variables and their values; may be repeated
        #[arg(long, value_name = "x=y+1,y=2", required = true)]
        set: Vec<String>,
        #[command(flatten)]
        disk: Stream,
        #[command(flatten)]
        input: Input,
    },
    /// Print the degree of each polynomial; -1 for zero
    Degree {
        /// The variable [default: the total degree]
        #[arg(long)]
        var: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Print the coefficients of a polynomial in a variable, lowest power first
    Coefficients {
        /// Print only the coefficient of this power
        #[arg(long, value_name = "D", allow_negative_numbers = true)]
        degree: Option<i128>,
        #[command(flatten)]
        arguments: InVariable,
    },
    /// Print the coefficient of each polynomial's largest monomial
    LeadingCoefficient(Input),
    /// Print the content and the primitive part of a polynomial
    Content {
        /// The main variable [default: the content is free of all variables]
        #[arg(long)]
        var: Option<String>,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
#[command(mut_arg("var", |var| var.requires("pseudo").help("The variable of --pseudo, if there are several")))]
pub struct Divide {
    /// Allow a remainder in the monomial order, and print it too
    #[arg(long, conflicts_with_all = ["pseudo", "var"])]
    remainder: bool,
    /// Print the pseudo-quotient and the pseudo-remainder in a variable
    #[arg(long)]
    pseudo: bool,
    #[command(flatten)]
    arguments: InVariable,
}

impl Divide {
    fn run(self, session: &Session) -> Result<Report> {
        let (polys, var) = match self.pseudo {
            true => self.arguments.read_over_field(session).map(|(polys, var)| (polys, Some(var)))?,
            false => (session.polys_over_field(&self.arguments.input)?.1, None),
        };
        let [a, b] = exactly(polys, "two polynomials")?;
        let (quotient, remainder) = match var {
            Some(var) => session.compute(|cx| a.pseudo_div_rem(&b, var, cx))?,
            None if self.remainder => session.compute(|cx| a.div_rem(&b, cx))?,
            None => return session.choose(|cx| a.div_exact(&b, cx)).map(Report::from),
        };
        Ok(Report::Record(parts! { quotient: quotient, remainder: remainder }))
    }
}

fn product(factors: &[Poly], cx: &Context) -> Result<Poly> {
    match factors {
        [] => refuse("expected a polynomial, but the input has 0"),
        [only] => Ok(only.clone()),
        _ => product(&factors[..factors.len() / 2], cx)?.mul(&product(&factors[factors.len() / 2..], cx)?, cx),
    }
}

/// The names and the values that the `--set` options give.
pub fn settings_of(lists: &[String]) -> Vec<(&str, &str)> {
    let split = |setting| {
        str::split_once(setting, '=').unwrap_or_else(|| misuse(format!("--set {setting} is not of the form x=VALUE")))
    };
    lists.iter().flat_map(|list| items(list)).map(split).collect()
}

fn substitute(session: &Session, input: &Input, settings: &[String]) -> Result<Report> {
    let settings = settings_of(settings);
    let cx = &session.context;
    let (mut ring, mut polys) = session.polys_over_field(input)?;
    let names: Vec<&str> = settings.iter().map(|(name, _)| name.trim()).collect();
    names.iter().try_for_each(|name| in_option("--set", ring.symbol_index(name)).map(drop))?;
    for (_, value) in &settings {
        if ring.parse(value, cx).is_ok() {
            continue;
        }
        // A value may bring new names, or variables in a denominator.
        let mut reader = Reader::default();
        reader.coefficients = session.coefficients.clone();
        reader.parameters = ring.parameters().join(",");
        let read = in_option("--set", reader.fractions(value, cx))?;
        let is_new = |name: &&String| session.options.vars.is_none() && ring.symbol_index(name).is_err();
        let new: Vec<&String> = read.ring.variables().iter().filter(is_new).collect();
        let is_rational = session.has_conditions() || !read.conditions.is_empty();
        session.assume(&read.conditions);
        ring = ring.adjoin_variables(&new)?;
        ring = if is_rational { ring.fraction_field()? } else { ring };
        polys = polys.iter().map(|poly| poly.to_ring(&ring, cx)).collect::<Result<_>>()?;
    }
    let values =
        in_option("--set", settings.iter().map(|(_, value)| ring.parse(value, cx)).collect::<Result<Vec<_>>>())?;
    session.compute(|cx| polys.iter().map(|poly| poly.substitute_names(&names, &values, cx)).collect())
}

/// By a variable or a parameter.
fn derivative(session: &Session, arguments: &InVariable) -> Result<Report> {
    let (ring, polys) = session.polys(&arguments.input)?;
    let only = ring.parameters().first().filter(|_| ring.variables().is_empty() && ring.parameters().len() == 1);
    if let Some(name) = arguments.var.as_ref().or(only).filter(|name| ring.symbol_index(name).is_ok()) {
        return session.compute(|cx| polys.iter().map(|poly| poly.derivative_by(name, cx)).collect());
    }
    if session.has_conditions()
        && let Some(name) = &arguments.var
    {
        return refuse(format!("in --var: unknown variable {name}"));
    }
    let (_, polys, var) = arguments.locate((ring, polys), session)?;
    session.compute(|cx| polys.iter().map(|poly| poly.derivative(var, cx)).collect())
}

/// The polynomials, and the index of a variable that need not be named.
fn perhaps_in(session: &Session, input: &Input, var: Option<String>) -> Result<(Vec<Poly>, Option<usize>)> {
    let (ring, polys) = session.polys(input)?;
    Ok((polys, in_option("--var", var.map(|name| ring.index_of(&name)).transpose())?))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Expand { disk, input } if disk.stream => disk.run(&input, &[], session),
            Command::Expand { input, .. } => {
                let (_, polys) = session.polys(&input)?;
                session.compute(|_| Ok(polys.into()))
            }
            Command::Mul(input) => {
                let (_, factors) = session.polys(&input)?;
                session.choose(|cx| product(&factors, cx)).map(Report::from)
            }
            Command::Divide(arguments) => arguments.run(session),
            Command::Derivative(arguments) => derivative(session, &arguments),
            Command::Substitute { set, disk, input } if disk.stream => disk.run(&input, &settings_of(&set), session),
            Command::Substitute { set, input, .. } => substitute(session, &input, &set),
            Command::Degree { var, input } => {
                let (polys, var) = perhaps_in(session, &input, var)?;
                let degree = |poly: &Poly| match var {
                    Some(var) => Ok(poly.degree(var)?.map_or(-1, i128::from)),
                    None => Ok(poly.total_degree().map_or(-1, |degree| degree as i128)),
                };
                session.compute(|_| polys.iter().map(|poly| degree(poly).map(Report::Number)).collect())
            }
            Command::Coefficients { degree, arguments } => {
                let degree = degree.map(|degree| {
                    u64::try_from(degree)
                        .unwrap_or_else(|_| misuse(format!("--degree {degree} is no exponent of a polynomial")))
                });
                let (polys, var) = arguments.read(session)?;
                let [poly] = exactly(polys, "one polynomial")?;
                session.compute(|cx| match degree {
                    Some(degree) => poly.coefficient(var, degree, cx).map(Report::from),
                    None => poly.coefficients(var, cx).map(Report::from),
                })
            }
            Command::LeadingCoefficient(input) => {
                let (_, polys) = session.polys(&input)?;
                session.compute(|cx| polys.iter().map(|poly| poly.leading_coefficient(cx)).collect())
            }
            Command::Content { var, input } => {
                let (polys, var) = perhaps_in(session, &input, var)?;
                let [poly] = exactly(polys, "one polynomial")?;
                let (content, part) =
                    session.compute(|cx| var.map_or_else(|| poly.content(cx), |var| poly.content_in(var, cx)))?;
                Ok(Report::Record(parts! { content: content, primitive: part }))
            }
        }
    }
}
