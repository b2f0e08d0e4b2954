//! Power series.

use crate::arguments::{InVariable, Input, Precision};
use crate::failure::{exactly, in_option, refuse};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{Args, Subcommand};
use eliminant::{Context, Poly, Result, Series, SeriesFactors};

#[derive(Subcommand)]
pub enum Command {
    /// Expand the first polynomial over the second, or the inverse of the only one
    Series {
        #[command(flatten)]
        precision: Precision,
        #[command(flatten)]
        input: Input,
    },
    /// Print the Weierstrass polynomial at the origin, and the unit
    Weierstrass(Lifting),
    /// Print the factors of a polynomial with power series as coefficients
    Hensel(Lifting),
    /// Print the power series that solve an equation for a variable
    Implicit {
        /// The value at the origin, or a polynomial that it is a root of [default: each simple root]
        #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
        start: Option<String>,
        #[command(flatten)]
        lifting: Lifting,
    },
}

#[derive(Args)]
#[command(mut_arg("var", |var| var.help("The variable that stays polynomial; the others are those of the series")))]
pub struct Lifting {
    #[command(flatten)]
    arguments: InVariable,
    #[command(flatten)]
    precision: Precision,
}

impl Lifting {
    /// The polynomial, the index of the variable, and the indices of the others.
    fn read(&self, session: &Session) -> Result<(Poly, usize, Vec<usize>)> {
        let (polys, var) = self.arguments.read_over_field(session)?;
        let [poly] = exactly(polys, "one polynomial")?;
        let others = (0..poly.ring().variables().len()).filter(|&other| other != var).collect();
        Ok((poly, var, others))
    }

    /// The truncated factors, and the unit.
    fn factors(
        &self,
        session: &Session,
        lift: fn(&Series, usize, &Context) -> Result<SeriesFactors>,
    ) -> Result<(Vec<Poly>, Poly)> {
        let ((poly, var, others), precision) = (self.read(session)?, self.precision.precision);
        session.compute(|cx| {
            let SeriesFactors { factors, unit, .. } = lift(&Series::new(&poly, &others, cx)?, var, cx)?;
            let factors = factors.iter().map(|factor| factor.truncate(precision, cx)).collect::<Result<_>>()?;
            Ok((factors, unit.truncate(precision, cx)?))
        })
    }

    fn implicit(&self, session: &Session, start: Option<&str>) -> Result<Report> {
        let (poly, var, others) = self.read(session)?;
        let start = in_option("--start", start.map(|text| poly.ring().parse(text, &session.context)).transpose())?;
        let branches = session.compute(|cx| {
            let equation = Series::new(&poly, &others, cx)?;
            let starts = match (start, equation.part(0, cx)?) {
                (Some(start), _) => vec![start],
                (None, first) if first.is_zero() => vec![first],
                (None, first) => first.factor(cx)?.factors.into_iter().filter(|f| f.1 == 1).map(|f| f.0).collect(),
            };
            let branch = |start: Poly| {
                Ok((equation.solve_implicit(var, &start, cx)?.truncate(self.precision.precision, cx)?, start))
            };
            starts.into_iter().map(branch).collect::<Result<Vec<_>>>()
        })?;
        if branches.is_empty() {
            return refuse(format!(
                "the equation has no simple root in {} at the origin",
                poly.ring().variables()[var]
            ));
        }
        let line = |(series, start): (Poly, Poly)| {
            let root_of = Some(start).filter(|start| start.total_degree() >= Some(2));
            let template = if root_of.is_some() { "{series}\twhere {root_of} = 0" } else { "{series}" };
            Report::Template(template, parts! { series: series, root_of: root_of })
        };
        Ok(branches.into_iter().map(line).collect())
    }
}

fn quotient(session: &Session, input: &Input, precision: usize) -> Result<Report> {
    let (ring, mut polys) = session.polys(input)?;
    if polys.len() == 1 {
        polys.insert(0, ring.constant(1));
    }
    let ([a, b], vars) = (exactly(polys, "one or two polynomials")?, (0..ring.variables().len()).collect::<Vec<_>>());
    let expand = |cx: &Context| {
        Series::new(&a, &vars, cx)?.mul(&Series::new(&b, &vars, cx)?.inverse(cx)?)?.truncate(precision, cx)
    };
    session.compute(expand).map(Report::from)
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
            Command::Series { precision, input } => quotient(session, &input, precision.precision),
            Command::Weierstrass(lifting) => {
                let (mut factors, unit) = lifting.factors(session, Series::weierstrass)?;
                Ok(Report::Record(parts! { polynomial: factors.remove(0), unit: unit }))
            }
            Command::Hensel(lifting) => {
                let (factors, unit) = lifting.factors(session, Series::hensel_factors)?;
                let template = if unit == unit.ring().constant(1) { "{factors}" } else { "{factors}\nunit: {unit}" };
                Ok(Report::Template(template, parts! { factors: factors, unit: unit }))
            }
            Command::Implicit { start, lifting } => lifting.implicit(session, start.as_deref()),
        }
    }
}
