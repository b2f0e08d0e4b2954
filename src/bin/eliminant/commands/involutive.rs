//! Involutive structure and Hilbert series.

use super::basis::{from_basis, with_variables};
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Basis, Cone, Constructivity, Context, Division, Poly, PommaretCoordinates, Regularity, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Print the numerator of the Hilbert series, the Hilbert polynomial, the dimension and the degree
    #[command(after_help = "Example: echo 'x*z - y^2, y*w - z^2, x*w - y*z' | eliminant hilbert")]
    Hilbert {
        #[command(flatten)]
        grading: Grading,
        #[command(flatten)]
        input: Input,
    },
    /// Print the involutive basis of a division
    #[command(after_help = "Example: echo 'x^2 - y, y^2 - 1' | eliminant involutive --division thomas --cones")]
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
    #[command(after_help = "Example: echo 'x^2, x*y' | eliminant complement")]
    Complement(Input),
    /// Print the multiplicative variables of each polynomial's leading monomial, without completing them
    #[command(after_help = "Example: echo 'x^2*y, y*z^2, z^3' | eliminant multiplicative --division pommaret")]
    Multiplicative {
        #[command(flatten)]
        rule: Rule,
        #[command(flatten)]
        input: Input,
    },
    /// Print whether a division is constructive, and a witness if it is not
    #[command(after_help = "Example: eliminant constructive --vars x,y,z --division 'weighted(4,10,3)'")]
    Constructive {
        #[command(flatten)]
        rule: Rule,
        /// Ask about the leading monomials of the input alone, not about all sets in the variables
        #[arg(long)]
        set: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print a linear change of coordinates that gives a finite Pommaret basis, and that basis
    #[command(after_help = "Example: echo 'x*y' | eliminant pommaret-coordinates")]
    PommaretCoordinates(Input),
    /// Print the regularity, depth and projective dimension of the quotient by a homogeneous ideal
    #[command(after_help = "Example: echo 'x*z, x*w, y*z, y*w' | eliminant regularity")]
    Regularity(Input),
}

#[derive(Args)]
pub struct Rule {
    /// janet, thomas, pommaret, or a monomial order
    #[arg(long, value_name = "NAME", default_value = "janet")]
    division: Division,
}

#[derive(Args)]
pub struct Grading {
    /// The degrees of the variables; prints the numerator over all 1 - t^weight, and the quasi-polynomial
    #[arg(long, value_name = "1,2,3", value_delimiter = ',')]
    weights: Vec<u64>,
    /// Print the Hilbert function at the degrees below K instead
    #[arg(long, value_name = "K")]
    terms: Option<usize>,
    /// Print the Hilbert function at this degree instead
    #[arg(long, value_name = "D", conflicts_with = "terms")]
    degree: Option<u64>,
}

impl Grading {
    fn report(&self, basis: &Basis, cx: &Context) -> Result<Report> {
        if self.weights.is_empty() && self.terms.is_none() && self.degree.is_none() {
            return basis.hilbert(cx).map(Report::from);
        }
        let series = basis.hilbert_series(&self.weights, cx)?;
        Ok(match (self.terms, self.degree) {
            (Some(terms), _) => {
                Report::Joined(" ", series.values(terms, cx)?.iter().map(|v| v.to_string().into()).collect())
            }
            (_, Some(degree)) => series.value(degree, cx)?.to_string().into(),
            _ => Report::Record(parts! {
                numerator: series.numerator().clone(),
                polynomials: series.quasi_polynomial(cx)?,
                dimension: basis.dimension(cx)?.dimension,
            }),
        })
    }
}

fn lines(cones: Vec<Cone>, with_cones: bool, ring: &Ring) -> Report {
    let line = |cone: Cone| if with_cones { with_variables(cone, ring) } else { cone.polynomial.into() };
    Report::List(cones.into_iter().map(line).collect())
}

fn verdict(verdict: Constructivity, ring: &Ring) -> Report {
    let witness = match verdict {
        Constructivity::Constructive => {
            return Report::Template("{verdict}", parts! { verdict: "constructive".to_string() });
        }
        Constructivity::Unknown => return Report::Template("{verdict}", parts! { verdict: "unknown".to_string() }),
        Constructivity::NotConstructive(witness) => witness,
    };
    Report::Template(
        "{verdict}\nmonomials: {monomials}\nprolongation: {element} by {variable}\nmultiple: {multiple}",
        parts! {
            verdict: "not constructive".to_string(),
            monomials: witness.monomials,
            element: witness.element,
            variable: ring.variables()[witness.variable].clone(),
            multiple: witness.multiple,
        },
    )
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Hilbert { grading, input } => {
                Ok(from_basis(session, &input, |basis, cx| grading.report(&basis, cx))?.1)
            }
            Command::Involutive { rule, cones, input } => {
                let (ring, basis) = from_basis(session, &input, |basis, cx| basis.involutive(&rule.division, cx))?;
                Ok(lines(basis, cones, &ring))
            }
            Command::Complement(input) => from_basis(session, &input, |basis, cx| basis.complement(cx))
                .map(|(ring, cones)| lines(cones, true, &ring)),
            Command::Multiplicative { rule, input } => {
                let (ring, polys) = session.polys(&input)?;
                let lists = session.compute(|cx| rule.division.multiplicative_variables(&ring, &polys, cx))?;
                let line = |(poly, vars): (Poly, Vec<usize>)| {
                    let parts = parts! { polynomial: poly, multiplicative: super::ideal::names(&ring, &vars) };
                    Report::Template("{polynomial}\t{multiplicative}", parts)
                };
                Ok(Report::List(polys.into_iter().zip(lists).map(line).collect()))
            }
            Command::Constructive { rule: Rule { division }, set, input } => {
                let (ring, polys) = match set || session.options.vars.is_none() {
                    true => session.polys(&input)?,
                    false => session.reader().polys("", &session.context)?,
                };
                let found = session.compute(|cx| match set {
                    true => Ok(division
                        .witness(&ring, &polys, cx)?
                        .map_or(Constructivity::Constructive, Constructivity::NotConstructive)),
                    false => division.constructivity(&ring, cx),
                })?;
                Ok(verdict(found, &ring))
            }
            Command::PommaretCoordinates(input) => {
                let (_, (PommaretCoordinates { substitution, inverse, basis, .. }, cones)) =
                    from_basis(session, &input, |basis, cx| {
                        let coordinates = basis.pommaret_coordinates(cx)?;
                        let cones = coordinates.basis.involutive(&Division::Pommaret, cx)?;
                        Ok((coordinates, cones))
                    })?;
                let ring = basis.ring();
                Ok(Report::Template(
                    "variables: {variables}\nsubstitution: {substitution}\ninverse: {inverse}\n{basis}",
                    parts! {
                        variables: ring.variables().to_vec(),
                        parameters: ring.parameters().to_vec(),
                        substitution: substitution,
                        inverse: inverse,
                        basis: lines(cones, false, ring),
                    },
                ))
            }
            Command::Regularity(input) => {
                let Regularity { regularity, depth, projective_dimension, .. } =
                    from_basis(session, &input, |basis, cx| basis.regularity(cx))?.1;
                Ok(Report::Template(
                    "regularity: {regularity}\ndepth: {depth}\nprojective dimension: {projective_dimension}",
                    parts! { regularity: regularity as usize, depth: depth, projective_dimension: projective_dimension },
                ))
            }
        }
    }
}
