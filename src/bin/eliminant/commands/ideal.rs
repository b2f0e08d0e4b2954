//! Elimination, intersections, quotients, saturations, radicals and dimension.

use super::basis::{ALGORITHMS, from_basis};
use crate::arguments::{Input, Last, indices, list};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Basis, Context, Ideal, Poly, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the Gröbner basis of the members of an ideal that are free of some variables
    #[command(after_help = ALGORITHMS)]
    Eliminate {
        /// The variables to eliminate
        #[arg(long, value_name = "x,y", required = true, value_parser = list)]
        var: Vec<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Intersect the ideal of the last polynomial with that of the others
    #[command(after_help = ALGORITHMS)]
    Intersect(Last),
    /// Print the quotient of an ideal by that of the last polynomial
    #[command(after_help = ALGORITHMS)]
    Quotient(Last),
    /// Print the saturation of an ideal by that of the last polynomial
    #[command(after_help = ALGORITHMS)]
    Saturate(Last),
    /// Print whether a power of the last polynomial lies in the ideal of the others
    #[command(after_help = ALGORITHMS)]
    RadicalMember(Last),
    /// Print the dimension of an ideal, and a largest set of independent variables
    #[command(after_help = ALGORITHMS)]
    Dimension(Input),
}

fn groebner(session: &Session, work: impl FnOnce(&Context) -> Result<Basis>) -> Result<Report> {
    Ok(session.noted(session.choose(work)?).groebner().to_vec().into())
}

fn of_two(session: &Session, input: &Last, operation: fn(&Ideal, &Ideal, &Context) -> Result<Basis>) -> Result<Report> {
    let (ring, first, second) = input.read(session)?;
    groebner(session, |cx| operation(&Ideal::new(&ring, &first)?, &Ideal::new(&ring, &second)?, cx))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
            Command::Eliminate { var, input } => {
                let (ring, polys) = session.polys(&input)?;
                let vars = indices("--var", &var.join(","), &ring, &session.context)?;
                groebner(session, |cx| Ideal::new(&ring, &polys)?.eliminate(&vars, cx))
            }
            Command::Intersect(input) => of_two(session, &input, Ideal::intersection),
            Command::Quotient(input) => of_two(session, &input, Ideal::quotient),
            Command::Saturate(input) => of_two(session, &input, Ideal::saturation),
            Command::RadicalMember(input) => {
                let (ring, generators, polys) = input.read(session)?;
                let ideal = Ideal::new(&ring, &generators)?;
                let member = |poly: &Poly, cx: &Context| {
                    let found = ideal.radical_membership(poly, cx)?;
                    session.note_proof(found.proved);
                    Ok(found.member)
                };
                session.choose(|cx| polys.iter().map(|poly| member(poly, cx)).collect())
            }
            Command::Dimension(input) => from_basis(session, &input, |basis, cx| {
                let found = basis.dimension(cx)?;
                let independent = Report::variables(basis.ring(), &found.independent_variables);
                Ok(Report::Record(parts! { dimension: found.dimension, independent_variables: independent }))
            }),
        }
    }
}
