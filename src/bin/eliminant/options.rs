//! The options that the commands have in common.

use crate::arguments::list;
use crate::failure::misuse;
use clap::Args;
use eliminant::{Coefficients, Context, LocalOrder, Order};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// The variables, largest first [default: those that occur, x2 before x10]
    #[arg(long, global = true, value_name = "x,y,z", value_parser = list)]
    pub vars: Option<String>,
    /// Make the coefficients rational functions of these names
    #[arg(long, global = true, value_name = "a,b", value_parser = list)]
    pub params: Option<String>,
    /// Compute modulo this prime, such as 32003 or 2^255-19
    #[arg(long = "mod", global = true, value_name = "P", value_parser = modulus, allow_negative_numbers = true)]
    pub modulus: Option<Coefficients>,
    /// Compute over Z, Q, a finite field such as GF(2^8), or Z/n [default: Z if all coefficients are integers]
    #[arg(long, global = true, value_name = "Z|Q|GF(q)|Z/n", value_parser = numbers, conflicts_with = "modulus")]
    pub over: Option<String>,
    /// Adjoin a root of an irreducible polynomial, as in 'a: a^2 + 1'; may be repeated
    #[arg(long, global = true, value_name = "NAME: POLYNOMIAL")]
    pub algebraic: Vec<String>,
    /// degrevlex, deglex, lex, weighted(1,2,3), block(degrevlex:2,lex:1) or matrix([[1,1],[0,-1]]) [default: degrevlex]
    #[arg(long, global = true, value_name = "ORDER")]
    pub order: Option<String>,
    #[arg(skip)]
    pub local_order: Option<LocalOrder>,
    /// Allow negative exponents, in arithmetic, gcds, factors and determinants
    #[arg(long, global = true)]
    pub laurent: bool,
    /// Force one of the algorithms that the command's help lists [default: auto]
    #[arg(long, global = true, value_name = "NAME")]
    pub algorithm: Option<String>,
    /// The number of threads [default: one a core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// Give up after this many seconds
    #[arg(long, global = true, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up beyond this much memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// Fix the random choices
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
    /// Prove a result that random steps would leave only probable
    #[arg(long, global = true)]
    pub certify: bool,
    /// Print one JSON object, with the result and whether it is proved
    #[arg(long, global = true)]
    pub json: bool,
    /// Also write the result in the binary form, which `show` prints and every command reads
    #[arg(long, global = true, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Print the seconds between parsing and printing on standard error
    #[arg(long, global = true)]
    pub time: bool,
}

impl Options {
    /// The coefficients, unless they are left open.
    pub fn coefficients(&self, cx: &Context) -> eliminant::Result<Option<Coefficients>> {
        let mut coefficients = self.over.as_deref().map(|text| Coefficients::parse(text, cx)).transpose()?;
        coefficients = coefficients.or(self.modulus.clone());
        if coefficients == Some(Coefficients::Integers) && !self.algebraic.is_empty() {
            misuse("--algebraic needs a field, so it does not go with --over Z");
        }
        for definition in &self.algebraic {
            coefficients = Some(coefficients.unwrap_or(Coefficients::Rationals).extended(definition, cx)?);
        }
        Ok(coefficients)
    }

    /// The order of the ring, if one is given.
    pub fn order(&self) -> Option<Order> {
        self.order.as_ref()?.parse().ok().filter(|_| self.local_order.is_none())
    }

    /// `groebner` takes an order in which some variable is below 1. For other commands the ring refuses such a matrix.
    pub fn settle_order(&mut self, command: &str) {
        let Some(text) = &self.order else { return };
        if command == "groebner" {
            self.local_order = text.parse().ok().filter(LocalOrder::has_local_variable);
        }
        if let (Err(error), None) = (text.parse::<Order>(), &self.local_order) {
            misuse(format!("invalid value '{text}' for '--order <ORDER>': {error}"));
        }
    }

    /// For a command whose coefficients and order are fixed.
    pub fn refuse_coefficients(&self) {
        if self.params.is_some() {
            misuse("--params does not apply to this command");
        }
        self.refuse_domain();
    }

    fn refuse_domain(&self) {
        let given = [
            ("--mod", self.modulus.is_some()),
            ("--over", self.over.is_some()),
            ("--algebraic", !self.algebraic.is_empty()),
            ("--order", self.order().is_some_and(|order| order != Order::default())),
        ];
        if let Some((option, _)) = given.iter().find(|(_, given)| *given) {
            misuse(format!("{option} does not apply to this command"));
        }
    }

    /// For a command that has a ring of its own, or none.
    pub fn refuse_ring(&self) {
        self.refuse_coefficients();
        if self.vars.is_some() {
            misuse("--vars does not apply to this command");
        }
    }

    /// The parameters of a command that reads a formula. Its other names are the variables.
    pub fn only_parameters(&self) -> String {
        self.refuse_domain();
        if self.vars.is_some() {
            misuse("--vars does not apply to this command: every name that --params lacks is a variable");
        }
        self.params.clone().unwrap_or_default()
    }

    pub fn is_over_integers(&self) -> bool {
        matches!(self.over.as_deref().map(str::trim), Some("Z" | "ZZ"))
    }

    /// For a command whose results are over a field.
    pub fn refuse_integers(&self) {
        if self.is_over_integers() {
            misuse("--over Z does not apply to this command, which works over a field");
        }
    }
}

fn modulus(text: &str) -> Result<Coefficients, String> {
    text.parse().ok().filter(|_| !text.contains(char::is_alphabetic)).ok_or_else(|| "expected a prime".into())
}

/// A field may take long to build, so that waits until the limits are in force.
fn numbers(text: &str) -> Result<String, String> {
    let is_known = matches!(text.trim(), "Z" | "ZZ" | "Q" | "QQ")
        || ["Z/", "ZZ/", "GF(", "F_", "Q(", "QQ("].iter().any(|start| text.starts_with(start));
    is_known.then(|| text.into()).ok_or_else(|| "expected Z or Q, a finite field such as GF(9), or Z/n".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let units = [("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units.iter().find_map(|(unit, size)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * size));
    match seconds {
        Some(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(1e9))),
        _ => Err("expected a positive number of seconds, or a time such as 5m or 2h".into()),
    }
}

fn size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_uppercase();
    let number = upper.trim_end_matches('B').trim_end_matches('I');
    let unit = ['K', 'M', 'G', 'T'].iter().position(|&unit| number.ends_with(unit)).map_or(0, |i| i + 1);
    let value = number[..number.len() - unit.min(1)].trim().parse().ok().filter(|&value: &f64| value > 0.0);
    value
        .map(|value| (value * 1024f64.powi(unit as i32)) as usize)
        .ok_or_else(|| "expected a size such as 500M or 4G".into())
}
