//! Runs the commands of an SMT-LIB script.

use super::formula::Mode;
use super::lower::{ByZero, Lowered, lower};
use super::model::Model;
use super::qe::{Memory, eliminate};
use super::sat::satisfy;
use super::terms::{Operation, Term, Terms};
use crate::arith::Rational;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use std::time::Duration;

/// Something whose value is printed. A truth value is the sign of its variable.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub text: String,
    pub var: usize,
    pub is_boolean: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Command {
    Print(String),
    /// The assertions, and those that give the values which are asked for their variables.
    Check {
        assertions: Vec<Term>,
        wanted: Vec<usize>,
        time: Option<Duration>,
    },
    GetModel(Vec<Shown>),
    GetValue(Vec<Shown>),
}

/// A script in SMT-LIB 2, in the logics QF_NRA and NRA or their linear parts.
///
/// ```
/// use eliminant::{Context, SmtScript};
///
/// let cx = Context::new();
/// let text = "(declare-const x Real) (assert (< (* x x) 0)) (check-sat)";
/// assert_eq!(SmtScript::parse(text, &cx)?.run(&cx)?, ["unsat"]);
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SmtScript {
    pub(crate) terms: Terms,
    pub(crate) commands: Vec<Command>,
}

enum Answer<'a> {
    /// With a model if one is wanted.
    Sat(Box<Lowered<'a>>, Model),
    Unsat,
    Unknown,
}

impl SmtScript {
    /// The lines that a solver prints. Each model has been checked in exact arithmetic.
    pub fn run(&self, cx: &Context) -> Result<Vec<String>> {
        let mut terms = self.terms.clone();
        let mut lines = Vec::new();
        let mut answer = Answer::Unknown;
        for command in &self.commands {
            match (command, &mut answer) {
                (Command::Print(line), _) => lines.push(line.clone()),
                (Command::Check { assertions, wanted, time }, _) => {
                    let all = terms.make(Operation::Junction(Mode::All), assertions, cx)?;
                    answer = check(&terms, all, wanted, *time, cx)?;
                    lines.push(String::from(match answer {
                        Answer::Sat(..) => "sat",
                        Answer::Unsat => "unsat",
                        Answer::Unknown => "unknown",
                    }));
                }
                (Command::GetModel(constants), Answer::Sat(lowered, model)) => {
                    lines.push("(".into());
                    for shown in constants {
                        let sort = if shown.is_boolean { "Bool" } else { "Real" };
                        lines.push(format!(
                            "  (define-fun {} () {sort} {})",
                            shown.text,
                            value(shown, lowered, model, cx)?
                        ));
                    }
                    lines.push(")".into());
                }
                (Command::GetValue(asked), Answer::Sat(lowered, model)) => {
                    let pairs =
                        asked.iter().map(|shown| Ok(format!("({} {})", shown.text, value(shown, lowered, model, cx)?)));
                    lines.push(format!("({})", pairs.collect::<Result<Vec<_>>>()?.join(" ")));
                }
                _ => lines.push("(error \"there is no model, as the last check did not answer sat\")".into()),
            }
        }
        Ok(lines)
    }
}

fn check<'a>(
    terms: &Terms,
    all: Term,
    wanted: &[usize],
    time: Option<Duration>,
    cx: &'a Context,
) -> Result<Answer<'a>> {
    let answer = |limited: &Context| {
        // Where the first form is too weak, it only proves `unsat`, and the second, which is too strong, only `sat`.
        for by_zero in [ByZero::Arbitrary, ByZero::Zero] {
            let mut lowered = lower(terms, all, wanted, by_zero, cx, limited)?;
            match decide(&mut lowered, !wanted.is_empty(), limited)? {
                None if by_zero == ByZero::Arbitrary => return Ok(Answer::Unsat),
                Some(_) if by_zero == ByZero::Arbitrary && lowered.is_approximate => {}
                Some(model) => return Ok(Answer::Sat(Box::new(lowered), model)),
                None => {}
            }
        }
        Ok(Answer::Unknown)
    };
    time.map_or_else(|| answer(cx), |time| Ok(cx.within(time, answer)?.unwrap_or(Answer::Unknown)))
}

fn decide(lowered: &mut Lowered, wants_model: bool, cx: &Context) -> Result<Option<Model>> {
    let store = &mut lowered.store;
    let mut formula = store.without_outer_quantifiers(lowered.formula);
    if store.has_quantifier(formula) {
        // Without a model, the constants are eliminated too, and need no description of their own.
        let constants = if wants_model { Vec::new() } else { store.free_variables(formula).to_vec() };
        let closed = store.quantified(Mode::Any, &constants, formula);
        formula = eliminate(store, &mut Memory::default(), closed, AUTO, cx)?;
    }
    satisfy(store, formula, cx)
}

/// `1.0`, `(- (/ 1.0 2.0))`, or for an irrational number `(root-obj POLYNOMIAL PLACE)`.
fn value(shown: &Shown, lowered: &Lowered, model: &mut Model, cx: &Context) -> Result<String> {
    let var = lowered.places[&shown.var];
    if shown.is_boolean {
        return Ok(model.sign(&super::algebra::variable(lowered.store.vars, var), cx)?.is_gt().to_string());
    }
    let exact = model.value(var, 1, cx)?;
    let coefficients = exact.polynomial.value(&Integers).num.to_dense(0, cx)?;
    let signed = |text: String, is_negative: bool| if is_negative { format!("(- {text})") } else { text };
    if let [constant, leading] = &coefficients[..] {
        let Rational { num, den } = Rational::new(-constant, leading.clone());
        let magnitude = if den.is_one() { format!("{}.0", num.abs()) } else { format!("(/ {}.0 {den}.0)", num.abs()) };
        return Ok(signed(magnitude, num.is_negative()));
    }
    let mut summands = Vec::new();
    for (exponent, coefficient) in coefficients.iter().enumerate().rev().filter(|term| !term.1.is_zero()) {
        let number = signed(coefficient.abs().to_string(), coefficient.is_negative());
        let power = if exponent == 1 { "x".into() } else { format!("(^ x {exponent})") };
        summands.push(match exponent {
            0 => number,
            _ if coefficient.is_one() => power,
            _ => format!("(* {number} {power})"),
        });
    }
    Ok(format!("(root-obj (+ {}) {})", summands.join(" "), exact.place + 1))
}
