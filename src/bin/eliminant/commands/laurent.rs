//! What `--laurent` makes of the commands that know negative exponents. Every other command refuses it.

use super::factor::with_multiplicities;
use super::poly::settings_of;
use crate::arguments::{Input, with_variables};
use crate::failure::{exactly, exit_with, in_option, misuse, refuse};
use crate::report::{Report, parts};
use crate::session::Session;
use clap::{ArgMatches, FromArgMatches};
use eliminant::{Context, Laurent, Reader, Result, Ring};

/// The commands that take the option.
const COMMANDS: [&str; 11] =
    ["expand", "mul", "divide", "derivative", "substitute", "degree", "coefficients", "gcd", "lcm", "factor", "det"];
/// The options of those commands that do not go with it.
const REFUSED: [&str; 4] = ["remainder", "pseudo", "cofactors", "stream"];

/// The input of a command.
struct Operands {
    ring: Ring,
    values: Vec<Laurent>,
}

impl Operands {
    fn read(session: &Session, input: &Input) -> Result<Operands> {
        let (ring, values) = session.reader().laurent_polys(&session.algebraic_text(input)?, &session.context)?;
        Ok(Operands { ring, values })
    }

    fn moved(&self, ring: Ring, cx: &Context) -> Result<Operands> {
        let values = self.values.iter().map(|value| value.to_ring(&ring, cx)).collect::<Result<_>>()?;
        Ok(Operands { ring, values })
    }

    /// Over Q, where the options leave the choice between Z and Q open.
    fn over_field(self, session: &Session) -> Result<Operands> {
        let ring = session.over_field(self.ring.clone())?;
        if ring == self.ring { Ok(self) } else { self.moved(ring, &session.context) }
    }

    /// The index of the variable of `--var`, which may be left out if there is only one.
    fn variable(&self, name: Option<&String>) -> Result<usize> {
        match (name, self.ring.variables()) {
            (Some(name), _) => in_option("--var", self.ring.index_of(name)),
            (None, [_]) => Ok(0),
            (None, _) => refuse("name the variable with --var"),
        }
    }

    fn each(&self, work: impl Fn(&Laurent) -> Result<Laurent>) -> Result<Report> {
        self.values.iter().map(work).collect()
    }

    /// Folds with an operation that normalises its result; `neutral` stands in for missing operands.
    fn fold(
        mut self,
        session: &Session,
        neutral: i32,
        operation: fn(&Laurent, &Laurent, &Context) -> Result<Laurent>,
    ) -> Result<Report> {
        let neutral = Laurent::new(&self.ring.constant(neutral), &session.context)?;
        self.values.resize(self.values.len().max(2), neutral);
        let (first, rest) = (self.values[0].clone(), &self.values[1..]);
        session.choose(|cx| rest.iter().try_fold(first, |result, next| operation(&result, next, cx))).map(Report::from)
    }

    fn substitute(mut self, session: &Session, settings: &[String]) -> Result<Report> {
        let cx = &session.context;
        let settings = settings_of(settings);
        let vars = settings.iter().map(|(name, _)| in_option("--set", self.ring.index_of(name.trim())));
        let vars = vars.collect::<Result<Vec<_>>>()?;
        // A value may bring new variables, unless --vars has fixed them.
        for (_, value) in &settings {
            if session.options.vars.is_none() && self.ring.parse_laurent(value, cx).is_err() {
                let mut reader = Reader::default();
                reader.parameters = self.ring.parameters().join(",");
                let mut new = in_option("--set", reader.laurent_polys(value, cx))?.0.variables().to_vec();
                new.retain(|name| !self.ring.variables().contains(name));
                self = self.moved(with_variables(&self.ring, &new, &[], cx)?.0, cx)?;
            }
        }
        let values = settings.iter().map(|(_, value)| in_option("--set", self.ring.parse_laurent(value, cx)));
        let values: Vec<_> = vars.into_iter().zip(values.collect::<Result<Vec<_>>>()?).collect();
        session.compute(|cx| self.each(|value| value.substitute(&values, cx)))
    }

    fn degrees(&self, session: &Session, name: Option<&String>) -> Result<Report> {
        let var = name.map(|name| self.variable(Some(name))).transpose()?;
        let degree = |value: &Laurent| {
            let degree = match var {
                Some(var) => value.degree(var)?.map(i128::from),
                None => value.total_degree(),
            };
            Ok(degree.map_or_else(|| Report::either("-infinity", Report::Null), Report::Number))
        };
        session.compute(|_| self.values.iter().map(degree).collect())
    }

    fn factor(self, session: &Session, square_free: bool) -> Result<Report> {
        let [value] = exactly(self.values, "one polynomial")?;
        let found = session.compute(|cx| if square_free { value.square_free(cx) } else { value.factor(cx) })?;
        let factors = with_multiplicities(found.factors);
        Ok(Report::Template("{term}\n{factors}", parts! { term: found.term, factors: factors }))
    }
}

pub fn run(matches: &ArgMatches, session: &Session) -> Result<Report> {
    let Some((name, matches)) = matches.subcommand().filter(|(name, _)| COMMANDS.contains(name)) else {
        misuse(format!("--laurent does not apply to this command, but only to {}", COMMANDS.join(", ")));
    };
    let flag = |option: &str| matches!(matches.try_get_one(option), Ok(Some(true)));
    if let Some(option) = REFUSED.into_iter().find(|option| flag(option)) {
        misuse(format!("--laurent does not go with --{option}"));
    }
    let input = Input::from_arg_matches(matches).unwrap_or_else(exit_with);
    if name == "det" {
        let (ring, rows) = session.reader().laurent_matrix(&session.algebraic_text(&input)?, &session.context)?;
        return session.choose(|cx| Laurent::det(&ring, &rows, cx)).map(Report::from);
    }
    let operands = Operands::read(session, &input)?;
    match name {
        "expand" => session.compute(|_| Ok(operands.values.into())),
        "mul" if operands.values.is_empty() => refuse("expected a polynomial, but the input has 0"),
        "mul" => operands.fold(session, 1, Laurent::mul),
        "gcd" => operands.fold(session, 0, Laurent::gcd),
        "lcm" => operands.fold(session, 1, Laurent::lcm),
        "divide" => {
            let [a, b] = exactly(operands.over_field(session)?.values, "two polynomials")?;
            session.choose(|cx| a.div_exact(&b, cx)).map(Report::from)
        }
        "derivative" => {
            let var = operands.variable(matches.get_one("var"))?;
            session.compute(|cx| operands.each(|value| value.derivative(var, cx)))
        }
        "substitute" => {
            let settings: Vec<String> = matches.get_many("set").into_iter().flatten().cloned().collect();
            operands.over_field(session)?.substitute(session, &settings)
        }
        "degree" => operands.degrees(session, matches.get_one("var")),
        "coefficients" => {
            let Some(Ok(degree)) = matches.get_one::<i128>("degree").map(|&degree| i64::try_from(degree)) else {
                misuse("--laurent needs the power of the coefficient, in 64 bits, as in --degree -1");
            };
            let var = operands.variable(matches.get_one("var"))?;
            let [value] = exactly(operands.values, "one polynomial")?;
            session.compute(|cx| value.coefficient(var, degree, cx)).map(Report::from)
        }
        _ => operands.factor(session, flag("square_free")),
    }
}
