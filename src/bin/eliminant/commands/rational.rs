//! Rational functions.

use crate::arguments::{InVariable, Input};
use crate::failure::{exactly, in_option, refuse};
use crate::report::Report;
use crate::session::Session;
use clap::Subcommand;
use eliminant::{Context, PartialFraction, Poly, Result, Ring};

#[derive(Subcommand)]
pub enum Command {
    /// Print each rational function in lowest terms
    Cancel {
        /// Print each denominator as a product of irreducible factors
        #[arg(long)]
        factor: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Print the partial fractions of a rational function, one a line
    Apart(InVariable),
}

/// A numerator over a product of powers, in a ring where all names are variables.
struct Quotient {
    numerator: Poly,
    powers: Vec<(Poly, u64)>,
}

/// Writes rational functions by the polynomials of the ring that their text suggests.
struct Writer<'a> {
    /// That ring, with its parameters as further variables.
    ring: Ring,
    cx: &'a Context,
}

impl<'a> Writer<'a> {
    fn new(ring: &Ring, cx: &'a Context) -> Result<Self> {
        Ok(Writer { ring: ring.with_parameters_as_variables(ring.parameters())?, cx })
    }

    /// The numerator and the denominator, which leads with a positive coefficient.
    fn parts(&self, value: &Poly) -> Result<[Poly; 2]> {
        let [num, den] = [value.numerator(), value.denominator()].map(|part| part.to_ring(&self.ring, self.cx));
        let (num, den) = (num?, den?);
        let (content, _) = den.content(self.cx)?;
        Ok(if content.to_text(self.cx)?.starts_with('-') { [num.neg(), den.neg()] } else { [num, den] })
    }

    /// A polynomial, `(N)/(D)`, or `(N)/((P)^2*(Q))`.
    fn line(&self, value: &Poly, Quotient { numerator, mut powers }: Quotient) -> Result<Report> {
        let one = self.ring.constant(1);
        powers.retain(|(base, _)| *base != one);
        let power = |(base, exponent): &(Poly, u64)| {
            let base = base.to_text(self.cx)?;
            Ok(if *exponent == 1 { format!("({base})") } else { format!("({base})^{exponent}") })
        };
        let texts = powers.iter().map(power).collect::<Result<Vec<_>>>()?;
        let text = match &texts[..] {
            _ if powers.iter().all(|(base, _)| base.is_constant()) => {
                let field = self.ring.with_variables_as_parameters(&[""; 0])?;
                value.to_ring(&field, self.cx)?.to_text(self.cx)?
            }
            [only] => format!("({})/{only}", numerator.to_text(self.cx)?),
            _ => format!("({})/({})", numerator.to_text(self.cx)?, texts.join("*")),
        };
        Ok(text.into())
    }

    fn cancelled(&self, value: &Poly, is_factored: bool) -> Result<Report> {
        let [numerator, denominator] = self.parts(value)?;
        if !is_factored {
            return self.line(value, Quotient { numerator, powers: vec![(denominator, 1)] });
        }
        let found = denominator.factor(self.cx)?;
        self.line(value, Quotient { numerator, powers: [vec![(found.constant, 1)], found.factors].concat() })
    }

    fn partial(&self, PartialFraction { numerator, factor, exponent, .. }: PartialFraction) -> Result<Report> {
        let value = numerator.div_exact(&factor.pow(exponent, self.cx)?, self.cx)?;
        if exponent == 1 {
            return self.cancelled(&value, false);
        }
        let [numerator, free] = self.parts(&numerator)?;
        self.line(
            &value,
            Quotient { numerator, powers: vec![(free, 1), (factor.to_ring(&self.ring, self.cx)?, exponent)] },
        )
    }
}

fn apart(session: &Session, arguments: &InVariable) -> Result<Report> {
    let (ring, values) = session.fractions(&arguments.input)?;
    let [value] = exactly(values, "one rational function")?;
    let name = match (&arguments.var, ring.variables()) {
        (Some(name), _) | (None, [name]) => name,
        (None, _) => return refuse("name the variable with --var"),
    };
    if ring.variables().is_empty() && ring.parameters().is_empty() {
        return Ok(vec![value].into());
    }
    in_option("--var", ring.symbol_index(name))?;
    let found = session.compute(|cx| value.partial_fractions(name, cx))?;
    let writer = Writer::new(&ring, &session.context)?;
    let is_shown = !found.polynomial.is_zero() || found.fractions.is_empty();
    let polynomial = is_shown.then(|| writer.cancelled(&found.polynomial, false));
    polynomial.into_iter().chain(found.fractions.into_iter().map(|fraction| writer.partial(fraction))).collect()
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Report> {
        match self {
            Command::Cancel { factor, input } => {
                let (ring, values) = session.fractions(&input)?;
                session.compute(|cx| {
                    let writer = Writer::new(&ring, cx)?;
                    values.iter().map(|value| writer.cancelled(value, factor)).collect()
                })
            }
            Command::Apart(arguments) => apart(session, &arguments),
        }
    }
}
