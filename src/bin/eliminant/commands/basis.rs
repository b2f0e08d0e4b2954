//! Janet bases, Gröbner bases, normal forms and Hilbert series.

use crate::arguments::{Input, Last, Naturals, naturals};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Basis, Cone, Context, Result, Ring};

pub const ALGORITHMS: &str = "Algorithms: f4, fglm, hilbert, gerdt, buchberger";

#[derive(Subcommand)]
pub enum Command {
    /// Print the minimal Janet basis
    #[command(after_help = ALGORITHMS)]
    Janet {
        /// Add the multiplicative variables of each element, after a tab
        #[arg(long)]
        cones: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the reduced Gröbner basis
    #[command(after_help = ALGORITHMS)]
    Groebner(Input),
    /// Print the normal form of the last polynomial modulo the ideal of the others
    #[command(after_help = ALGORITHMS)]
    Reduce(Last),
    /// Print the Hilbert numerator and polynomial, the dimension and the degree
    #[command(after_help = ALGORITHMS)]
    Hilbert {
        #[command(flatten)]
        grading: Grading,
        #[command(flatten)]
        input: Input,
    },
    /// Print the monomials that are a basis of a finite quotient
    #[command(after_help = ALGORITHMS)]
    Monomials(Input),
    /// Print the matrix of the last polynomial on the finite quotient by the others
    #[command(after_help = ALGORITHMS)]
    MultiplicationMatrix(Last),
}

#[derive(Args)]
pub struct Grading {
    /// The degrees of the variables; prints the numerator over all 1 - t^weight, and the quasi-polynomial
    #[arg(long, value_name = "1,2,3", value_parser = naturals::<u64>)]
    weights: Option<Naturals<u64>>,
    /// Print the Hilbert function at the degrees below K instead
    #[arg(long, value_name = "K")]
    terms: Option<usize>,
    /// Print the Hilbert function at this degree instead
    #[arg(long, value_name = "D", conflicts_with = "terms")]
    degree: Option<u64>,
}

impl Grading {
    fn report(&self, basis: &Basis, cx: &Context) -> Result<Report> {
        if self.weights.is_none() && self.terms.is_none() && self.degree.is_none() {
            return basis.hilbert(cx).map(Report::from);
        }
        let series = basis.hilbert_series(self.weights.as_deref().unwrap_or_default(), cx)?;
        Ok(match (self.terms, self.degree) {
            (Some(terms), _) => Report::joined(" ", series.values(terms, cx)?),
            (_, Some(degree)) => series.value(degree, cx)?.into(),
            _ => Report::Record(parts! {
                numerator: series.numerator().clone(),
                polynomials: series.quasi_polynomial(cx)?,
                dimension: basis.dimension(cx)?.dimension,
            }),
        })
    }
}

/// What `work` makes of the basis of the input.
pub fn from_basis<T>(session: &Session, input: &Input, work: impl FnOnce(&Basis, &Context) -> Result<T>) -> Result<T> {
    let (ring, generators) = session.polys(input)?;
    session.choose(|cx| work(&session.complete(&ring, &generators, cx)?, cx))
}

/// One element a line, with its multiplicative variables if they are `wanted`.
pub fn elements(cones: Vec<Cone>, ring: &Ring, wanted: bool) -> Report {
    cones.into_iter().map(|cone| Report::cone(cone.polynomial, ring, &cone.multiplicative_variables, wanted)).collect()
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
            Command::Janet { cones, input } => {
                from_basis(session, &input, |basis, cx| Ok(elements(basis.janet(cx)?, basis.ring(), cones)))
            }
            Command::Groebner(input) => from_basis(session, &input, |basis, _| Ok(basis.groebner().to_vec().into())),
            Command::Reduce(arguments) => {
                let (ring, generators, polys) = arguments.read(session)?;
                session
                    .choose(|cx| session.complete(&ring, &generators, cx)?.normal_forms(&polys, cx))
                    .map(Report::from)
            }
            Command::Hilbert { grading, input } => from_basis(session, &input, |basis, cx| grading.report(basis, cx)),
            Command::Monomials(input) => from_basis(session, &input, Basis::monomials).map(Report::from),
            Command::MultiplicationMatrix(arguments) => {
                let (ring, generators, polys) = arguments.read(session)?;
                session.choose(|cx| {
                    let basis = session.complete(&ring, &generators, cx)?;
                    polys.iter().map(|poly| basis.multiplication_matrix(poly, cx)).collect()
                })
            }
        }
    }
}
