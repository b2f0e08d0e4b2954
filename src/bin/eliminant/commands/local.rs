//! Intersection multiplicities, Milnor numbers, Weil algebras and derivatives.

use crate::arguments::{Digits, Input, Naturals, items, list, names, naturals, values};
use crate::failure::in_option;
use crate::numbers::Numbers;
use crate::report::{Report, parts};
use crate::session::{Session, note};
use clap::{Args, Subcommand};
use eliminant::{Context, ElementaryFunction, Interval, LocalDimension, Poly, Result, WeilAlgebra};

#[derive(Subcommand)]
pub enum Command {
    /// Print the intersection multiplicity of the polynomials at a point
    #[command(after_help = "Algorithms: fulton, macaulay, lazard")]
    Multiplicity(AtPoint),
    /// Print the Milnor number of each polynomial at a point
    Milnor(AtPoint),
    /// Print the Tjurina number of each polynomial at a point
    Tjurina(AtPoint),
    /// Print the basis of an ideal's Weil algebra, or a function's value in it
    #[command(mut_arg("at", |at| at.requires("function")), mut_arg("digits", |digits| digits.requires("function")))]
    Weil {
        /// Print the coordinates of this elementary function, at the point plus the variables
        #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
        function: Option<String>,
        #[command(flatten)]
        digits: Digits,
        #[command(flatten)]
        arguments: AtPoint,
    },
    /// Print the partial derivatives of an elementary function at a point
    Derivatives {
        /// The highest order in each variable, or one for all
        #[arg(long, value_name = "2,1", value_parser = naturals::<u64>, default_value = "1")]
        orders: Naturals<u64>,
        #[command(flatten)]
        digits: Digits,
        #[command(flatten)]
        arguments: AtPoint,
    },
}

#[derive(Args)]
pub struct AtPoint {
    /// The point, with a coordinate for each variable [default: the origin]
    #[arg(long, value_name = "1,0", value_parser = list, allow_hyphen_values = true)]
    at: Option<String>,
    #[command(flatten)]
    input: Input,
}

impl AtPoint {
    fn real_point(&self) -> Result<Vec<ElementaryFunction>> {
        in_option("--at", self.at.iter().flat_map(|list| items(list)).map(str::parse).collect())
    }

    fn multiplicity(&self, session: &Session) -> Result<Report> {
        let (ring, polys) = session.polys_over_field(&self.input)?;
        let point = values("--at", self.at.as_deref(), &ring, &session.context)?;
        Ok(match session.choose(|cx| ring.intersection_multiplicity(&polys, &point, cx))? {
            Some(count) => count.into(),
            None => Report::either("infinite: the point is not isolated", Report::Null),
        })
    }

    fn local_dimensions(
        &self,
        session: &Session,
        number: fn(&Poly, &[Poly], &Context) -> Result<LocalDimension>,
    ) -> Result<Report> {
        let (ring, polys) = session.polys_over_field(&self.input)?;
        let point = values("--at", self.at.as_deref(), &ring, &session.context)?;
        let found: Vec<_> = session.compute(|cx| polys.iter().map(|poly| number(poly, &point, cx)).collect())?;
        session.note_proof(found.iter().all(|dimension| dimension.proved));
        if found.iter().any(|dimension| dimension.value.is_none()) {
            note("the number is infinite where the singularity is not isolated");
        }
        let line =
            |dimension: LocalDimension| dimension.value.map_or(Report::either("infinite", Report::Null), Report::from);
        Ok(found.into_iter().map(line).collect())
    }

    fn weil(&self, session: &Session, function: Option<&str>, digits: u64) -> Result<Report> {
        let function = in_option("--function", function.map(str::parse::<ElementaryFunction>).transpose())?;
        let (point, (ring, generators)) = (self.real_point()?, session.polys(&self.input)?);
        let (algebra, basis, value) = session.compute(|cx| {
            let algebra = WeilAlgebra::new(&ring, &generators, cx)?;
            let value = function.map(|function| algebra.evaluate(&function, &point, digits, cx)).transpose()?;
            algebra.monomials(cx).map(|basis| (algebra, basis, value))
        })?;
        let Some(value) = value else {
            let powers = algebra.highest_powers().to_vec();
            return Ok(Report::Record(parts! { dimension: basis.len(), monomials: basis, highest_powers: powers }));
        };
        let numbers = Numbers::new(digits, &session.context)?;
        let line = |(monomial, value): (Poly, &Interval)| {
            Ok(Report::Template("{monomial}\t{value}", parts! { monomial: monomial, value: numbers.real(value)? }))
        };
        basis.into_iter().zip(&value).map(line).collect()
    }

    fn derivatives(&self, session: &Session, mut orders: Vec<u64>, digits: u64) -> Result<Report> {
        session.options.refuse_coefficients();
        let (point, function): (_, ElementaryFunction) = (self.real_point()?, session.text(&self.input)?.parse()?);
        let variables = match &session.options.vars {
            Some(list) => names(list, &session.context)?,
            None => function.variables(),
        };
        if let [order] = orders[..] {
            orders.resize(variables.len(), order);
        }
        let numbers = Numbers::new(digits, &session.context)?;
        let line = |(orders, value): (Vec<u64>, Interval)| {
            Ok(Report::Template("{orders}\t{value}", parts! { orders: orders, value: numbers.real(&value)? }))
        };
        let found = session.compute(|cx| function.derivatives(&variables, &point, &orders, digits, cx))?;
        found.into_iter().map(line).collect()
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        session.options.refuse_integers();
        match self {
            Command::Multiplicity(arguments) => arguments.multiplicity(session),
            Command::Milnor(arguments) => arguments.local_dimensions(session, Poly::milnor_number),
            Command::Tjurina(arguments) => arguments.local_dimensions(session, Poly::tjurina_number),
            Command::Weil { function, digits, arguments } => {
                arguments.weil(session, function.as_deref(), digits.digits)
            }
            Command::Derivatives { orders, digits, arguments } => arguments.derivatives(session, orders, digits.digits),
        }
    }
}
