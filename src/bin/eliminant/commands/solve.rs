//! The solutions of a system, and a bound on their number.

use crate::arguments::{Digits, Input, indices, list};
use crate::failure::refuse;
use crate::numbers::Numbers;
use crate::report::{Report, parts};
use crate::session::{Session, tell};
use clap::{Args, Subcommand};
use eliminant::{Coefficients, Result, Ring, SolutionSet, SolveOptions, UnivariateRepresentation};

#[derive(Subcommand)]
pub enum Command {
    /// Print the real solutions or those modulo a prime, or else the dimension; with --params, the generic ones
    Solve(Solve),
    /// Print the multihomogeneous Bézout number of a square system
    BezoutNumber {
        /// The variables of one block; may be repeated, and those left over form a last one
        #[arg(long, value_name = "x,y", value_parser = list)]
        block: Vec<String>,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    digits: Digits,
    /// Also print the solutions that are not real, after the real ones
    #[arg(long)]
    complex: bool,
    /// Print instead a polynomial, at whose roots each variable is its numerator over the denominator
    #[arg(long, conflicts_with_all = ["complex", "digits"])]
    representation: bool,
    #[command(flatten)]
    input: Input,
}

/// `x = .., y = ..` in text, and the values alone in JSON.
fn point(ring: &Ring, values: Vec<Report>) -> Report {
    let named = |(name, value): (&String, Report)| {
        Report::either(Report::joined(" = ", [name.as_str().into(), value.clone()]), value)
    };
    Report::joined(", ", ring.variables().iter().zip(values).map(named))
}

fn representation(ring: &Ring, found: UnivariateRepresentation) -> Report {
    let variable = found.polynomial.ring().variables()[0].clone();
    let numerators = ring.variables().iter().zip(found.numerators).map(|(name, numerator)| {
        Report::either(Report::joined(": ", [name.as_str().into(), Report::from(numerator.clone())]), numerator)
    });
    Report::Template(
        "form: {variable} = {form}\npolynomial: {polynomial}\ndenominator: {denominator}\n{numerators}",
        parts! {
            variable: variable,
            form: found.form,
            polynomial: found.polynomial,
            denominator: found.denominator,
            numerators: numerators.collect::<Report>(),
        },
    )
}

/// Why nothing is printed for a system that has solutions.
fn none_printed(ring: &Ring, found: &SolutionSet) -> Result<String> {
    let degree = found.representation.as_ref().map(|found| found.polynomial.degree(0)).transpose()?.flatten();
    let solutions = degree.map_or("solutions".into(), |count| format!("{count} solutions"));
    Ok(match ring.coefficients() {
        Coefficients::Modular(p) => format!("there are {solutions} in extensions of F_{p}, and none in F_{p} itself"),
        Coefficients::Extension(_) => format!("there are {solutions}, and none in the field of the coefficients"),
        _ => format!("there are {solutions}, and none is real; --complex prints them"),
    })
}

impl Solve {
    fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        let ((ring, equations), mut options) = (session.polys(&self.input)?, SolveOptions::default());
        if !ring.parameters().is_empty() && !self.representation {
            return super::parameters::generic_solution(session, &ring, &equations);
        }
        (options.digits, options.complex) = (self.digits.digits, self.complex);
        let found = session.compute(|cx| ring.solve(&equations, &options, cx))?;
        session.note_proof(found.proved);
        let template = match found.dimension {
            ..0 => "no solutions: the dimension is {dimension}",
            1.. => "infinitely many solutions: the dimension is {dimension}",
            0 if self.representation => "{representation}",
            0 => "{real}\n{complex}\n{points}",
        };
        let mut parts = parts! { dimension: found.dimension, variables: ring.variables().to_vec() };
        if self.representation {
            if found.dimension == 0 && found.representation.is_none() {
                return refuse("the field is too small for a linear form that separates the solutions");
            }
            parts.extend(parts! { representation: found.representation.map(|found| representation(&ring, found)) });
            return Ok(Report::Template(template, parts));
        }
        if found.dimension == 0 && found.real.is_empty() && found.complex.is_empty() && found.points.is_empty() {
            tell(&none_printed(&ring, &found)?);
        }
        let numbers = Numbers::new(options.digits, &session.context)?;
        let line = |values: Result<Vec<Report>>| Ok(point(&ring, values?));
        let (real_digits, complex_digits) = found.digits.split_at(found.real.len());
        let real = found.real.iter().zip(real_digits);
        let real = real.map(|(values, &digits)| line(values.iter().map(|x| numbers.with(digits).real(x)).collect()));
        let complex = found.complex.iter().zip(complex_digits);
        let complex =
            complex.map(|(values, &digits)| line(values.iter().map(|x| numbers.with(digits).complex(x)).collect()));
        let points =
            found.points.into_iter().map(|values| point(&ring, values.into_iter().map(Report::from).collect()));
        parts.extend(parts! {
            real: real.collect::<Result<Report>>()?,
            complex: complex.collect::<Result<Report>>()?,
            points: points.collect::<Report>(),
        });
        Ok(Report::Template(template, parts))
    }
}

fn bezout_number(session: &Session, input: &Input, blocks: &[String]) -> Result<Report> {
    let (ring, equations) = session.polys(input)?;
    let blocks = blocks.iter().map(|names| indices("--block", names, &ring, &session.context));
    let mut blocks = blocks.collect::<Result<Vec<_>>>()?;
    let named = blocks.concat();
    blocks.push((0..ring.variables().len()).filter(|var| !named.contains(var)).collect());
    let found = session.compute(|cx| ring.multihomogeneous_bezout(&equations, &blocks, cx))?;
    Ok(Report::Template(
        if found.orientations.is_some() {
            "number: {number}\norientations: {orientations}"
        } else {
            "number: {number}"
        },
        parts! { number: found.number, orientations: found.orientations },
    ))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Solve(arguments) => arguments.run(session),
            Command::BezoutNumber { block, input } => bezout_number(session, &input, &block),
        }
    }
}
