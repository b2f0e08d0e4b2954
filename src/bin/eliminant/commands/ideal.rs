//! Elimination, intersections, quotients, saturations, radicals and dimension.

use super::basis::from_basis;
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, refuse};
use clap::{Args, Subcommand};
use eliminant::{Basis, Context, Dimension, Ideal, Poly, RadicalMembership, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Print the reduced basis of the members of an ideal that are free of some variables
    #[command(after_help = "Example: echo 'x - t^2, y - t^3' | eliminant eliminate --var t")]
    Eliminate {
        /// The variables to eliminate
        #[arg(long, value_name = "t,u", required = true)]
        var: Vec<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Print the reduced basis of the intersection of two ideals
    #[command(after_help = "Example: echo 'x, y, x - 1, y - 1' | eliminant intersect --last 2")]
    Intersect(Pair),
    /// Print the reduced basis of the quotient of one ideal by another
    #[command(after_help = "Example: echo 'x^3*z, y*z^2, z' | eliminant quotient")]
    Quotient(Pair),
    /// Print the reduced basis of the saturation of one ideal by another
    #[command(after_help = "Example: echo 'x^3*z, y*z^2, z' | eliminant saturate")]
    Saturate(Pair),
    /// Print whether a power of the last polynomial lies in the ideal of the others
    #[command(after_help = "Example: echo 'x^2, y^3 - x, x + y' | eliminant radical-member")]
    RadicalMember(Input),
    /// Print the dimension of an ideal, and a largest set of independent variables
    #[command(after_help = "Example: echo 'x*z, y*z' | eliminant dimension")]
    Dimension(Input),
}

#[derive(Args)]
pub struct Pair {
    /// The last N polynomials generate the second ideal, and the others the first
    #[arg(long, value_name = "N", default_value_t = 1)]
    last: usize,
    #[command(flatten)]
    input: Input,
}

/// The polynomials before the last `count`, and those.
pub fn split_last(polys: &[Poly], count: usize) -> Result<(&[Poly], &[Poly])> {
    match polys.len().checked_sub(count) {
        Some(first) => Ok(polys.split_at(first)),
        None => refuse(format!("expected at least {count} polynomials, but the input has {}", polys.len())),
    }
}

pub fn names(ring: &Ring, vars: &[usize]) -> Vec<String> {
    vars.iter().map(|&var| ring.variables()[var].clone()).collect()
}

fn print(session: &Session, work: impl FnOnce(&Context) -> Result<Basis>) -> Result<Report> {
    let basis = session.noted(session.compute(work)?);
    Ok(session.basis_report(basis.groebner().to_vec()))
}

impl Pair {
    fn print(&self, session: &Session, operation: fn(&Ideal, &Ideal, &Context) -> Result<Basis>) -> Result<Report> {
        let (ring, polys) = session.polys(&self.input)?;
        let (first, second) = split_last(&polys, self.last)?;
        print(session, |cx| operation(&Ideal::new(&ring, first)?, &Ideal::new(&ring, second)?, cx))
    }
}

/// The indices of the variables in lists such as `x,y[1,2]`.
fn indices(ring: &Ring, lists: &[String], session: &Session) -> Result<Vec<usize>> {
    let mut reader = session.reader();
    (reader.variables, reader.parameters) = (Some(lists.join(",")), String::new());
    reader.order = Default::default();
    reader.polys("", &session.context)?.0.variables().iter().map(|name| ring.index_of(name)).collect()
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Eliminate { var, input } => {
                let (ring, polys) = session.polys(&input)?;
                let vars = indices(&ring, &var, session)?;
                print(session, |cx| Ideal::new(&ring, &polys)?.eliminate(&vars, cx))
            }
            Command::Intersect(pair) => pair.print(session, Ideal::intersection),
            Command::Quotient(pair) => pair.print(session, Ideal::quotient),
            Command::Saturate(pair) => pair.print(session, Ideal::saturation),
            Command::RadicalMember(input) => {
                let (ring, polys) = session.polys(&input)?;
                let (generators, last) = split_last(&polys, 1)?;
                let ideal = Ideal::new(&ring, generators)?;
                let RadicalMembership { member, proved, .. } =
                    session.compute(|cx| ideal.radical_membership(&last[0], cx))?;
                session.note_proof(proved);
                Ok(Report::Template("{member}", parts! { member: member, proved: proved }))
            }
            Command::Dimension(input) => {
                let (ring, Dimension { dimension, independent_variables, .. }) =
                    from_basis(session, &input, |basis, cx| basis.dimension(cx))?;
                Ok(Report::Record(parts! { dimension: dimension, independent: names(&ring, &independent_variables) }))
            }
        }
    }
}
