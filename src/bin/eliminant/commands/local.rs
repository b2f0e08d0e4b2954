//! Local algebra and series.

use super::roots::{Digits, Numbers};
use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, exactly, refuse};
use clap::Subcommand;
use eliminant::{Context, ElementaryFunction, Poly, Result, Ring, Series, SeriesFactors, WeilAlgebra};

#[derive(clap::Args)]
pub struct Expansion {
    /// Print the terms of degree below this
    #[arg(long, value_name = "K", default_value_t = 6)]
    precision: usize,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
pub struct Lifting {
    /// The variable that stays polynomial; the others are those of the series
    #[arg(long)]
    var: String,
    #[command(flatten)]
    expansion: Expansion,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the intersection multiplicity of the polynomials at a point
    #[command(
        after_help = "Algorithms: fulton, macaulay, lazard\nExample: echo 'y^2 - x^3, y' | eliminant multiplicity --at 0,0"
    )]
    Multiplicity {
        /// The coordinates of the point [default: the origin]
        #[arg(long, value_name = "0,0", allow_hyphen_values = true)]
        at: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Print the power series of the first polynomial over the second, or the inverse of the only one
    #[command(after_help = "Example: echo '1 - x - x^2' | eliminant series --precision 8")]
    Series(Expansion),
    /// Print the Weierstrass polynomial at the origin, and the unit
    #[command(after_help = "Example: echo 'y^3 + y^2 + x' | eliminant weierstrass --var y --precision 3")]
    Weierstrass(Lifting),
    /// Print the factors of a polynomial with power series as coefficients, and a unit if it is not monic
    #[command(after_help = "Example: echo 'y^2 - 1 - x' | eliminant hensel --var y --precision 3")]
    Hensel(Lifting),
    /// Print the power series that solve an equation for a variable
    #[command(after_help = "Example: echo 'y = 1 + x*y^2' | eliminant implicit --var y")]
    Implicit {
        /// The value at the origin, or a polynomial that it is a root of [default: each simple root]
        #[arg(long, allow_hyphen_values = true)]
        start: Option<String>,
        #[command(flatten)]
        lifting: Lifting,
    },
    /// Print the basis of the Weil algebra of an ideal, or the coordinates of a function's value in it
    #[command(after_help = "Example: echo 'e^4' | eliminant weil --function 'sin(pi/6 + e)'")]
    Weil {
        /// An elementary function of the variables
        #[arg(long, allow_hyphen_values = true)]
        function: Option<String>,
        /// The point that the variables are added to [default: the origin]
        #[arg(long, value_name = "2,pi/6", requires = "function", allow_hyphen_values = true)]
        at: Option<String>,
        #[command(flatten)]
        digits: Digits,
        #[command(flatten)]
        input: Input,
    },
    /// Print the partial derivatives of an elementary function at a point, each after its orders and a tab
    #[command(after_help = "Example: echo 'exp(2*x)*sin(y)' | eliminant derivatives --at 2,pi/6 --orders 2,1")]
    Derivatives {
        /// The highest order in each variable, or one for all
        #[arg(long, value_name = "2,1", value_delimiter = ',', default_value = "1")]
        orders: Vec<u64>,
        /// The point [default: the origin]
        #[arg(long, value_name = "2,pi/6", allow_hyphen_values = true)]
        at: Option<String>,
        #[command(flatten)]
        digits: Digits,
        #[command(flatten)]
        input: Input,
    },
}

fn constants(list: Option<&str>) -> Result<Vec<ElementaryFunction>> {
    list.into_iter().flat_map(|list| list.split(',')).map(str::parse).collect()
}

impl Lifting {
    /// The polynomial, the index of the variable, and the indices of the others.
    fn read(&self, session: &Session) -> Result<(Poly, usize, Vec<usize>)> {
        let (ring, polys) = session.polys_over_field(&self.expansion.input)?;
        let ([poly], var) = (exactly(polys, "one polynomial")?, ring.index_of(&self.var)?);
        Ok((poly, var, (0..ring.variables().len()).filter(|&other| other != var).collect()))
    }

    /// The truncated factors, and the unit.
    fn factors(
        &self,
        session: &Session,
        lift: fn(&Series, usize, &Context) -> Result<SeriesFactors>,
    ) -> Result<(Vec<Poly>, Poly)> {
        let ((poly, var, others), precision) = (self.read(session)?, self.expansion.precision);
        session.compute(|cx| {
            let SeriesFactors { factors, unit, .. } = lift(&Series::new(&poly, &others, cx)?, var, cx)?;
            let factors = factors.iter().map(|factor| factor.truncate(precision, cx)).collect::<Result<_>>()?;
            Ok((factors, unit.truncate(precision, cx)?))
        })
    }

    fn implicit(&self, session: &Session, start: Option<&str>) -> Result<Report> {
        let (poly, var, others) = self.read(session)?;
        let start = start.map(|text| poly.ring().parse(text, &session.context)).transpose()?;
        let branches = session.compute(|cx| {
            let equation = Series::new(&poly, &others, cx)?;
            let starts = match (start, equation.part(0, cx)?) {
                (Some(start), _) => vec![start],
                (None, first) if first.is_zero() => vec![first],
                (None, first) => first.factor(cx)?.factors.into_iter().filter(|f| f.1 == 1).map(|f| f.0).collect(),
            };
            let branch = |start: Poly| {
                Ok((equation.solve_implicit(var, &start, cx)?.truncate(self.expansion.precision, cx)?, start))
            };
            starts.into_iter().map(branch).collect::<Result<Vec<_>>>()
        })?;
        if branches.is_empty() {
            return refuse(format!("the equation has no simple root in {} at the origin", self.var));
        }
        let line = |(series, start): (Poly, Poly)| match start.total_degree() {
            Some(2..) => Report::Template("{series}\twhere {root_of} = 0", parts! { series: series, root_of: start }),
            _ => Report::Template("{series}", parts! { series: series }),
        };
        Ok(Report::List(branches.into_iter().map(line).collect()))
    }
}

fn multiplicity(session: &Session, input: &Input, at: Option<&str>) -> Result<Report> {
    let (ring, polys) = session.polys_over_field(input)?;
    let point = at.map(|list| ring.parse_list(list, &session.context)).transpose()?.unwrap_or_default();
    Ok(match session.compute(|cx| ring.intersection_multiplicity(&polys, &point, cx))? {
        Some(count) => Report::Template("{multiplicity}", parts! { multiplicity: count.to_string(), isolated: true }),
        None => Report::Template(
            "{multiplicity}: the point is not isolated",
            parts! { multiplicity: "infinite".to_string(), isolated: false },
        ),
    })
}

fn quotient(ring: &Ring, mut polys: Vec<Poly>, precision: usize, session: &Session) -> Result<Report> {
    if polys.len() == 1 {
        polys.insert(0, ring.constant(1));
    }
    let ([a, b], vars) = (exactly(polys, "one or two polynomials")?, (0..ring.variables().len()).collect::<Vec<_>>());
    let expand = |cx: &Context| {
        Series::new(&a, &vars, cx)?.mul(&Series::new(&b, &vars, cx)?.inverse(cx)?)?.truncate(precision, cx)
    };
    session.compute(expand).map(Report::from)
}

fn weil(session: &Session, input: &Input, function: Option<&str>, at: Option<&str>, digits: u64) -> Result<Report> {
    let ((ring, generators), point) = (session.polys(input)?, constants(at)?);
    let (function, numbers) =
        (function.map(str::parse::<ElementaryFunction>).transpose()?, Numbers::new(session, digits)?);
    let (algebra, value) = session.compute(|cx| {
        let algebra = WeilAlgebra::new(&ring, &generators, cx)?;
        function
            .map(|function| algebra.evaluate(&function, &point, digits, cx))
            .transpose()
            .map(|value| (algebra, value))
    })?;
    let basis = algebra.monomials(&session.context)?;
    let Some(value) = value else {
        let powers: Vec<i64> = algebra.highest_powers().iter().map(|&power| power as i64).collect();
        return Ok(Report::Record(parts! { dimension: basis.len(), basis: basis, highest_powers: powers }));
    };
    let line = |(monomial, value)| {
        Ok(Report::Template(
            "{monomial}\t{value}",
            parts! { monomial: Report::Poly(monomial), value: numbers.real(value)? },
        ))
    };
    basis.into_iter().zip(&value).map(line).collect::<Result<_>>().map(Report::List)
}

fn derivatives(
    session: &Session,
    input: &Input,
    mut orders: Vec<u64>,
    at: Option<&str>,
    digits: u64,
) -> Result<Report> {
    if session.options.modulus.is_some() || session.options.params.is_some() {
        return refuse("derivatives are real numbers, so they take neither --mod nor --params");
    }
    let (function, point): (ElementaryFunction, _) = (session.with_text(input, str::parse)?, constants(at)?);
    let named =
        session.options.vars.as_ref().map(|names| names.split(',').map(|name| name.trim().to_string()).collect());
    let (variables, numbers) = (named.unwrap_or_else(|| function.variables()), Numbers::new(session, digits)?);
    if let [order] = orders[..] {
        orders.resize(variables.len(), order);
    }
    let mut lines = Vec::new();
    for (orders, value) in session.compute(|cx| function.derivatives(&variables, &point, &orders, digits, cx))? {
        let orders = Report::Joined(",", orders.into_iter().map(|order| Report::Number(order as i64)).collect());
        lines.push(Report::Template("{orders}\t{value}", parts! { orders: orders, value: numbers.real(&value)? }));
    }
    Ok(Report::List(lines))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Multiplicity { at, input } => multiplicity(session, &input, at.as_deref()),
            Command::Series(Expansion { precision, input }) => {
                session.polys(&input).and_then(|(ring, polys)| quotient(&ring, polys, precision, session))
            }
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
            Command::Weil { function, at, digits, input } => {
                weil(session, &input, function.as_deref(), at.as_deref(), digits.digits)
            }
            Command::Derivatives { orders, at, digits, input } => {
                derivatives(session, &input, orders, at.as_deref(), digits.digits)
            }
        }
    }
}
