//! The options of every command.

use clap::Args;
use eliminant::{Coefficients, Order};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// The variables, largest first [default: those that occur, x2 before x10]
    #[arg(long, global = true, value_name = "x,y,z")]
    pub vars: Option<String>,
    /// Make the coefficients rational functions of these names
    #[arg(long, global = true, value_name = "a,b")]
    pub params: Option<String>,
    /// Compute modulo this prime, such as 32003 or 2^255-19
    #[arg(long = "mod", global = true, value_name = "P", value_parser = modulus, allow_negative_numbers = true)]
    pub modulus: Option<Coefficients>,
    /// Compute over Z or over Q [default: Z if all coefficients are integers]
    #[arg(long, global = true, value_name = "Z|Q", value_parser = numbers, conflicts_with = "modulus")]
    pub over: Option<Coefficients>,
    /// degrevlex, deglex, lex, weighted(1,2,3), block(degrevlex:2,lex:1) or matrix([[1,1],[0,-1]])
    #[arg(long, global = true, value_name = "ORDER", default_value = "degrevlex")]
    pub order: Order,
    /// Force an algorithm; an unknown name lists those of the command
    #[arg(long, global = true, value_name = "NAME")]
    pub algorithm: Option<String>,
    /// The number of threads [default: one a core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// Give up after this many seconds
    #[arg(long, global = true, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up beyond this much working memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// Fix the random choices
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
    /// Prove a result that random steps would leave only probable
    #[arg(long, global = true)]
    pub certify: bool,
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Print the seconds between parsing and printing on standard error
    #[arg(long, global = true)]
    pub time: bool,
}

/// The file argument of the commands that read one.
#[derive(Args)]
pub struct Input {
    /// The input; standard input if absent or -
    pub file: Option<PathBuf>,
}

fn modulus(text: &str) -> Result<Coefficients, String> {
    text.parse().ok().filter(|_| !text.contains(char::is_alphabetic)).ok_or_else(|| "expected a prime".into())
}

fn numbers(text: &str) -> Result<Coefficients, String> {
    text.parse().ok().filter(|_| text.starts_with(['Z', 'Q'])).ok_or_else(|| "expected Z or Q".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds.map(|s| Duration::from_secs_f64(s.min(1e9))).ok_or_else(|| "expected a positive number of seconds".into())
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
