//! Involutive divisions, and what their cones tell.

use super::basis::{ALGORITHMS, elements, from_basis};
use crate::arguments::Input;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Basis, Constructivity, Context, Division, PommaretCoordinates, Regularity, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Print the involutive basis of a division
    #[command(after_help = ALGORITHMS)]
    Involutive {
        #[command(flatten)]
        rule: Rule,
        /// Add the multiplicative variables of each element, after a tab
        #[arg(long)]
        cones: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print disjoint cones that hold the monomials outside the leading ideal
    #[command(after_help = ALGORITHMS)]
    Complement(Input),
    /// Print the multiplicative variables of the polynomials, without completing them
    Multiplicative {
        #[command(flatten)]
        rule: Rule,
        #[command(flatten)]
        input: Input,
    },
    /// Print whether a division is constructive in the --vars, or a witness that it is not
    #[command(mut_arg("file", |file| file.requires("monomials")))]
    Constructive {
        #[command(flatten)]
        rule: Rule,
        /// Ask only about the leading monomials of the input
        #[arg(long)]
        monomials: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print a linear substitution that gives a finite Pommaret basis, and that basis
    #[command(after_help = ALGORITHMS)]
    PommaretCoordinates(Input),
    /// Print the regularity, depth and projective dimension of a graded quotient
    #[command(after_help = ALGORITHMS)]
    Regularity(Input),
}

#[derive(Args)]
pub struct Rule {
    /// janet, thomas, pommaret, or a monomial order
    #[arg(long, value_name = "NAME", default_value = "janet")]
    division: Division,
}

fn verdict(verdict: Constructivity, ring: &Ring) -> Report {
    let plain = |verdict: &str| Report::Template("{verdict}", parts! { verdict: verdict, witness: Report::Null });
    let witness = match verdict {
        Constructivity::Constructive => return plain("constructive"),
        Constructivity::NotConstructive(witness) => witness,
        _ => return plain("unknown"),
    };
    let witness = Report::Template(
        "monomials: {monomials}\nprolongation: {element} by {variable}\nmultiple: {multiple}",
        parts! {
            monomials: witness.monomials,
            element: witness.element,
            variable: ring.variables()[witness.variable].clone(),
            multiple: witness.multiple,
        },
    );
    Report::Template("{verdict}\n{witness}", parts! { verdict: "not constructive", witness: witness })
}

fn pommaret_coordinates(session: &Session, basis: &Basis, cx: &Context) -> Result<Report> {
    let PommaretCoordinates { substitution, inverse, basis, .. } = basis.pommaret_coordinates(cx)?;
    session.note_proof(basis.is_proved());
    let ring = basis.ring();
    Ok(Report::Template(
        "variables: {variables}\nsubstitution: {substitution}\ninverse: {inverse}\n{basis}",
        parts! {
            variables: ring.variables().to_vec(),
            parameters: ring.parameters().to_vec(),
            substitution: substitution,
            inverse: inverse,
            basis: elements(basis.involutive(&Division::Pommaret, cx)?, ring, false),
        },
    ))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
            Command::Involutive { rule, cones, input } => from_basis(session, &input, |basis, cx| {
                Ok(elements(basis.involutive(&rule.division, cx)?, basis.ring(), cones))
            }),
            Command::Complement(input) => {
                from_basis(session, &input, |basis, cx| Ok(elements(basis.complement(cx)?, basis.ring(), true)))
            }
            Command::Multiplicative { rule, input } => {
                let (ring, polys) = session.polys(&input)?;
                let lists = session.compute(|cx| rule.division.multiplicative_variables(&ring, &polys, cx))?;
                Ok(polys.into_iter().zip(lists).map(|(poly, vars)| Report::cone(poly, &ring, &vars, true)).collect())
            }
            Command::Constructive { rule, monomials: false, .. } => {
                let ring = session.declared_ring("the variables")?;
                Ok(verdict(session.compute(|cx| rule.division.constructivity(&ring, cx))?, &ring))
            }
            Command::Constructive { rule, monomials: true, input } => {
                let (ring, polys) = session.polys(&input)?;
                let witness = session.compute(|cx| rule.division.witness(&ring, &polys, cx))?;
                Ok(verdict(witness.map_or(Constructivity::Constructive, Constructivity::NotConstructive), &ring))
            }
            Command::PommaretCoordinates(input) => {
                from_basis(session, &input, |basis, cx| pommaret_coordinates(session, basis, cx))
            }
            Command::Regularity(input) => {
                let Regularity { regularity, depth, projective_dimension, .. } =
                    from_basis(session, &input, Basis::regularity)?;
                Ok(Report::Record(
                    parts! { regularity: regularity, depth: depth, projective_dimension: projective_dimension },
                ))
            }
        }
    }
}
