//! Roots and solutions.

use crate::options::Input;
use crate::report::{Report, parts};
use crate::session::{Session, exactly, refuse};
use clap::Subcommand;
use eliminant::{Coefficients, ComplexBox, ComplexRoot, Context, Interval, Order, Poly, RealRoot, Result, Ring};
use eliminant::{SolveOptions, UnivariateRepresentation};

#[derive(clap::Args)]
pub struct Digits {
    /// The significant digits of each decimal
    #[arg(long, value_name = "N", default_value_t = 15)]
    pub digits: u64,
}

#[derive(clap::Args)]
pub struct Roots {
    #[command(flatten)]
    digits: Digits,
    /// Print all complex roots, the real ones first
    #[arg(long, conflicts_with_all = ["from", "to", "signs"])]
    complex: bool,
    /// Add the multiplicity of each root, after a tab
    #[arg(long)]
    multiplicities: bool,
    /// Print each rational root as a fraction, and the others as intervals or discs
    #[arg(long)]
    exact: bool,
    /// Print only the number of distinct roots
    #[arg(long)]
    count: bool,
    /// Leave out the roots below this rational number
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    from: Option<String>,
    /// Leave out the roots above this rational number
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    to: Option<String>,
    /// Read further polynomials, and add their signs at each root, after a tab
    #[arg(long)]
    signs: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
pub struct Solve {
    #[command(flatten)]
    digits: Digits,
    /// Also print the solutions that are not real, after the real ones
    #[arg(long)]
    complex: bool,
    /// Print the rational univariate representation: each variable is its numerator over the denominator, at the roots
    /// of the polynomial
    #[arg(long)]
    representation: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the distinct real roots of a polynomial, ascending
    #[command(after_help = "Algorithms: radii, bounds\nExample: echo 'x^3 - 2*x' | eliminant roots --digits 30")]
    Roots(Roots),
    /// Print the real solutions of a system, or those modulo a prime, or the dimension if there are infinitely many
    #[command(after_help = "Example: echo 'x^2 + y^2 = 1, y = x^2' | eliminant solve")]
    Solve(Solve),
    /// Print a number that no real root of a polynomial exceeds
    #[command(
        after_help = "Algorithms: lagrange, lagrange-sum, weighted, kioustelidis, stefanescu\nExample: echo 'x^3 - 7*x - 7' | eliminant root-bound"
    )]
    RootBound(Input),
    /// Print the magnitudes of all complex roots of a polynomial, ascending
    #[command(after_help = "Example: echo 'x^4 + 10*x + 1' | eliminant root-radii")]
    RootRadii {
        /// The significant digits, at most 8
        #[arg(long, value_name = "N", default_value_t = 4)]
        digits: u64,
        #[command(flatten)]
        input: Input,
    },
    /// Print the multihomogeneous Bézout number of a square system
    #[command(after_help = "Example: echo 'x*y - 1, x*y + x - 3' | eliminant bezout-number --block x --block y")]
    BezoutNumber {
        /// The variables of one block; those that no block names form a last one
        #[arg(long, value_name = "x,y")]
        block: Vec<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Print the distance from a matrix to one with a real double eigenvalue, and the perturbation
    #[command(after_help = "Example: echo '[[0, 1], [13, -6]]' | eliminant double-eigenvalue")]
    DoubleEigenvalue {
        #[command(flatten)]
        digits: Digits,
        /// Print only the distance equation, whose roots are squared distances
        #[arg(long)]
        equation: bool,
        #[command(flatten)]
        input: Input,
    },
}

/// Shows numbers: as decimals in text, and with their exact enclosures in JSON.
pub struct Numbers<'a> {
    ring: Ring,
    digits: u64,
    json: bool,
    cx: &'a Context,
}

impl<'a> Numbers<'a> {
    pub fn new(session: &'a Session, digits: u64) -> Result<Self> {
        let ring = Ring::new(Coefficients::Rationals, &[""; 0], Order::default())?;
        Ok(Numbers { ring, digits, json: session.options.json, cx: &session.context })
    }

    fn ends(&self, interval: &Interval) -> Result<[Poly; 2]> {
        interval.ends(&self.ring, self.cx)
    }

    fn parts(&self, interval: &Interval) -> Result<Vec<(String, Report)>> {
        let [lower, upper] = self.ends(interval)?;
        Ok(parts! { decimal: interval.to_decimal(self.digits), lower: lower, upper: upper })
    }

    fn complex(&self, number: &ComplexBox) -> Result<Report> {
        let decimal = number.to_decimal(self.digits);
        Ok(if self.json {
            Report::Record(parts! { decimal: decimal, re: self.real(&number.re)?, im: self.real(&number.im)? })
        } else {
            decimal.into()
        })
    }

    pub fn real(&self, interval: &Interval) -> Result<Report> {
        Ok(if self.json { Report::Record(self.parts(interval)?) } else { interval.to_decimal(self.digits).into() })
    }
}

impl Roots {
    /// `parts` hold the `decimal`, and `exact` is the text that may stand for it.
    fn line(&self, mut parts: Vec<(String, Report)>, exact: String, multiplicity: u64, json: bool) -> Report {
        if self.exact && !json {
            parts[0].1 = exact.into();
        }
        parts.extend(parts! { multiplicity: multiplicity as i64 });
        let template = match (self.multiplicities, self.signs) {
            (false, false) => "{decimal}",
            (true, false) => "{decimal}\t{multiplicity}",
            (false, true) => "{decimal}\t{signs}",
            (true, true) => "{decimal}\t{multiplicity}\t{signs}",
        };
        Report::Template(template, parts)
    }

    fn real(&self, (root, signs): (RealRoot, Vec<i64>), numbers: &Numbers) -> Result<Report> {
        let (mut parts, [lower, upper]) = (numbers.parts(&root.interval())?, numbers.ends(&root.interval())?);
        if self.signs {
            parts.extend(parts! { signs: signs });
        }
        let exact = if lower == upper { lower.to_string() } else { format!("[{lower}, {upper}]") };
        Ok(self.line(parts, exact, root.multiplicity(), numbers.json))
    }

    fn complex(&self, root: ComplexRoot, numbers: &Numbers) -> Result<Report> {
        let ([re, _], [im, _]) = (numbers.ends(&root.center.re)?, numbers.ends(&root.center.im)?);
        let [radius, _] = numbers.ends(&root.radius)?;
        let exact = if radius.is_zero() { re.to_string() } else { format!("({re}, {im}) +/- {radius}") };
        let parts = parts! { decimal: root.enclosure.to_decimal(numbers.digits), re: re, im: im, radius: radius };
        Ok(self.line(parts, exact, root.multiplicity, numbers.json))
    }

    fn run(self, session: &Session) -> Result<Report> {
        let ((ring, mut polys), digits) = (session.polys(&self.input)?, self.digits.digits);
        let others = polys.split_off(if self.signs { polys.len().min(1) } else { polys.len() });
        let ([poly], numbers) = (exactly(polys, "one polynomial")?, Numbers::new(session, digits)?);
        let lines: Vec<Report> = if self.complex {
            let roots = session.compute(|cx| poly.complex_roots(digits, cx))?;
            roots.into_iter().map(|root| self.complex(root, &numbers)).collect::<Result<_>>()?
        } else {
            let [from, to] =
                [&self.from, &self.to].map(|end| end.as_ref().map(|text| numbers.ring.parse(text, numbers.cx)));
            let (from, to) = (from.transpose()?, to.transpose()?);
            if self.signs && ring.variables().len() > 1 {
                return refuse("signs at a root need polynomials in one and the same variable");
            }
            let roots = session.compute(|cx| {
                let signs =
                    |root: &RealRoot| others.iter().map(|other| root.sign_of(other, cx).map(i64::from)).collect();
                let roots = poly.real_roots_between(from.as_ref(), to.as_ref(), digits, cx)?;
                roots
                    .into_iter()
                    .map(|root| Result::map(signs(&root), |signs| (root, signs)))
                    .collect::<Result<Vec<_>>>()
            })?;
            roots.into_iter().map(|root| self.real(root, &numbers)).collect::<Result<_>>()?
        };
        Ok(if self.count { lines.len().into() } else { lines.into() })
    }
}

impl Solve {
    fn run(self, session: &Session) -> Result<Report> {
        let ((ring, equations), mut options) = (session.polys(&self.input)?, SolveOptions::default());
        (options.digits, options.complex) = (self.digits.digits, self.complex);
        let (found, numbers) =
            (session.compute(|cx| ring.solve(&equations, &options, cx))?, Numbers::new(session, options.digits)?);
        let line = |values: Vec<Report>| {
            let named = ring.variables().iter().cloned().zip(values);
            let equation =
                |(name, value)| Report::Template("{name} = {value}", parts! { name: Report::Text(name), value: value });
            if numbers.json {
                Report::Record(named.collect())
            } else {
                Report::Joined(", ", named.map(equation).collect())
            }
        };
        let real = found.real.iter().map(|point| point.iter().map(|x| numbers.real(x)).collect());
        let complex = found.complex.iter().map(|point| point.iter().map(|x| numbers.complex(x)).collect());
        let points = found.points.into_iter().map(|point| Ok(point.into_iter().map(Report::from).collect()));
        let lines =
            real.chain(complex).chain(points).map(|point: Result<_>| point.map(line)).collect::<Result<Vec<_>>>()?;
        let mut parts = parts! { dimension: found.dimension, proved: found.proved, solutions: lines };
        let template = match (found.dimension, found.representation.filter(|_| self.representation)) {
            (..0, _) => "no solutions: the dimension is {dimension}",
            (1.., _) => "infinitely many solutions: the dimension is {dimension}",
            (0, None) if self.representation => {
                return refuse("the field is too small for a linear form that separates the solutions");
            }
            (0, None) => "{solutions}",
            (0, Some(UnivariateRepresentation { form, polynomial, denominator, numerators, .. })) => {
                let (variable, numerators) = (
                    polynomial.ring().variables()[0].clone(),
                    Report::Record(
                        ring.variables().iter().cloned().zip(numerators.into_iter().map(Report::from)).collect(),
                    ),
                );
                parts.extend(parts! { variable: variable, form: form, polynomial: polynomial, denominator: denominator, numerators: numerators });
                "form: {variable} = {form}\npolynomial: {polynomial}\ndenominator: {denominator}\n{numerators}"
            }
        };
        Ok(Report::Template(template, parts))
    }
}

/// The indices of the variables in a list with commas.
fn indices(ring: &Ring, names: &str) -> Result<Vec<usize>> {
    names.split(',').map(|name| ring.index_of(name.trim())).collect()
}

fn double_eigenvalue(session: &Session, input: &Input, digits: u64, equation: bool) -> Result<Report> {
    let ([matrix], numbers) = (exactly(session.matrices(input)?, "one matrix")?, Numbers::new(session, digits)?);
    if equation {
        return session.compute(|cx| matrix.distance_equation(cx)).map(Report::from);
    }
    let found = session.compute(|cx| matrix.nearest_double_eigenvalue(digits, cx))?;
    let decimal = |entry: &Poly| Ok(Interval::from_constant(entry)?.to_decimal(digits));
    let rows = found.perturbation.entries().chunks(matrix.columns()).map(|row| row.iter().map(decimal).collect());
    let rows: Vec<Vec<String>> = rows.collect::<Result<_>>()?;
    Ok(Report::Record(parts! {
        distance: numbers.real(&found.distance)?,
        eigenvalue: numbers.real(&found.eigenvalue)?,
        perturbation: if numbers.json { Report::from(found.perturbation) } else { rows.into() },
        minimal: if numbers.json { found.minimal.into() } else { Report::Text(if found.minimal { "proved" } else { "not proved" }.into()) },
    }))
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Roots(arguments) => arguments.run(session),
            Command::Solve(arguments) => arguments.run(session),
            Command::RootBound(input) => {
                let [poly] = exactly(session.polys(&input)?.1, "one polynomial")?;
                let bound = session.compute(|cx| poly.positive_root_bound(cx))?;
                // Rounding to six digits moves a number by less than this factor, so the decimal is still a bound.
                let raised = bound.mul(&bound.ring().parse("1.0000051", &session.context)?, &session.context)?;
                let short = Interval::from_constant(&bound)?.to_decimal(6);
                let exact = bound.ring().parse(&short, &session.context)? == bound;
                let decimal = if exact { short } else { Interval::from_constant(&raised)?.to_decimal(6) };
                Ok(Report::Template("{decimal}", parts! { decimal: decimal, bound: bound }))
            }
            Command::RootRadii { digits, input } => {
                let ([poly], numbers) =
                    (exactly(session.polys(&input)?.1, "one polynomial")?, Numbers::new(session, digits)?);
                let radii = session.compute(|cx| poly.root_radii(digits, cx))?;
                radii.iter().map(|radius| numbers.real(radius)).collect::<Result<_>>().map(Report::List)
            }
            Command::BezoutNumber { block, input } => {
                let (ring, equations) = session.polys(&input)?;
                let mut blocks = block.iter().map(|names| indices(&ring, names)).collect::<Result<Vec<_>>>()?;
                let named = blocks.concat();
                blocks.push((0..ring.variables().len()).filter(|var| !named.contains(var)).collect());
                let found = session.compute(|cx| ring.multihomogeneous_bezout(&equations, &blocks, cx))?;
                let mut parts = parts! { number: found.number.to_string() };
                parts.extend(
                    found.orientations.into_iter().flat_map(|count| parts! { orientations: count.to_string() }),
                );
                Ok(Report::Record(parts))
            }
            Command::DoubleEigenvalue { digits, equation, input } => {
                double_eigenvalue(session, &input, digits.digits, equation)
            }
        }
    }
}
