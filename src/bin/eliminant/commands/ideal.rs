//! Radical membership and dimension.

use super::basis::ALGORITHMS;
use crate::arguments::{Input, Last};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Context, Ideal, Poly, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print whether a power of the last polynomial lies in the ideal of the others
    #[command(after_help = ALGORITHMS)]
    RadicalMember(Last),
    /// Print the dimension of an ideal, and a largest set of independent variables
    #[command(after_help = ALGORITHMS)]
    Dimension(Input),
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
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
            Command::Dimension(input) => {
                let (ring, generators) = session.polys(&input)?;
                let found = session.choose(|cx| match session.saved_basis(&ring, &generators) {
                    Some(basis) => basis.dimension(cx),
                    None => Ideal::new(&ring, &generators)?.dimension(cx),
                })?;
                session.note_proof(found.proved);
                let independent = Report::variables(&ring, &found.independent_variables);
                Ok(Report::Record(parts! { dimension: found.dimension, independent_variables: independent }))
            }
        }
    }
}
