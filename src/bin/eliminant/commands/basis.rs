//! Janet bases, Gröbner bases, normal forms and Hilbert series.

use crate::arguments::{Input, Last, Naturals, naturals};
use crate::failure::refuse;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Basis, Coefficients, Cone, Context, Ideal, Result, Ring};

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
    /// Print the reduced Gröbner basis; a strong one over Z or Z/n, and a standard basis for a local order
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

/// Whether an ideal is meant over Z or Z/n. Integers count as rationals unless `--over Z` is given.
fn is_strong(session: &Session, ring: &Ring) -> bool {
    session.options.is_over_integers() || matches!(ring.coefficients(), Coefficients::Residues(_))
}

fn groebner(session: &Session, input: &Input) -> Result<Report> {
    let (ring, generators) = session.polys(input)?;
    let ideal = Ideal::new(&ring, &generators)?;
    match (&session.options.local_order, is_strong(session, &ring)) {
        (Some(_), true) => refuse("a local order needs a field, so it does not go with Z or Z/n"),
        (Some(order), false) => {
            let standard = session.choose(|cx| ideal.standard_basis(order, cx))?;
            session.note_proof(standard.proved);
            standard.polynomials.iter().map(|poly| order.text_of(poly, &session.context)).collect()
        }
        (None, true) => session.compute(|cx| ideal.strong_basis(cx)).map(Report::from),
        (None, false) => session.choose(|cx| Ok(session.complete(&ring, &generators, cx)?.groebner().to_vec().into())),
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        if !matches!(self, Command::Groebner(_) | Command::Reduce(_)) {
            session.options.refuse_integers();
        }
        match self {
            Command::Janet { cones, input } => {
                from_basis(session, &input, |basis, cx| Ok(elements(basis.janet(cx)?, basis.ring(), cones)))
            }
            Command::Groebner(input) => groebner(session, &input),
            Command::Reduce(arguments) => {
                let (ring, generators, polys) = arguments.read(session)?;
                let forms = if is_strong(session, &ring) {
                    session.compute(|cx| Ideal::new(&ring, &generators)?.strong_normal_forms(&polys, cx))
                } else {
                    session.choose(|cx| session.complete(&ring, &generators, cx)?.normal_forms(&polys, cx))
                };
                forms.map(Report::from)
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
