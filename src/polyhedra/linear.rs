//! The constraints on integer points that a conjunction of linear relations states.
//!
//! Terms are evaluated in ascending order, each to a constant and a coefficient for every variable.

use super::vectors::{Vector, negative, primitive};
use crate::arith::{Int, Rational};
use crate::control::{Context, Result, fail};
use crate::real::RealFormula;
use crate::real::formula::{Mode, Signs};
use crate::real::terms::{Operation, Term};
use rustc_hash::FxHashMap;

/// The longest power that is computed. A gcd of longer numbers could not be cancelled in time.
const MOST_POWER_BITS: f64 = (1 << 20) as f64;

/// The constant, and then the coefficients.
type Form = Vec<Rational>;

fn is_constant(form: &Form) -> bool {
    form[1..].iter().all(Rational::is_zero)
}

fn scaled(form: &Form, factor: &Rational) -> Form {
    form.iter().map(|entry| entry * factor).collect()
}

fn evaluate(operation: &Operation, arguments: &[&Form], variables: &[usize]) -> Result<Form> {
    let constant = |value: Rational| [value].into_iter().chain(variables.iter().map(|_| Rational::ZERO)).collect();
    Ok(match (operation, arguments) {
        (Operation::Number(value), _) => constant(value.clone()),
        (Operation::Variable(var), _) => {
            [0.into()].into_iter().chain(variables.iter().map(|other| i64::from(other == var).into())).collect()
        }
        (Operation::Negative, [a]) => a.iter().map(|entry| -entry).collect(),
        (Operation::Sum, [a, b]) => a.iter().zip(*b).map(|(a, b)| a + b).collect(),
        (Operation::Relation(_), [a, b]) => a.iter().zip(*b).map(|(a, b)| a - b).collect(),
        (Operation::Product, [a, b]) if is_constant(a) => scaled(b, &a[0]),
        (Operation::Product, [a, b]) if is_constant(b) => scaled(a, &b[0]),
        (Operation::Quotient, [_, b]) if b.iter().all(Rational::is_zero) => fail!(Undefined, "division by zero"),
        (Operation::Quotient, [a, b]) if is_constant(b) => scaled(a, &(&Rational::ONE / &b[0])),
        (Operation::Power(0), _) => constant(Rational::ONE),
        (Operation::Power(1), [a]) => (*a).clone(),
        (&Operation::Power(exponent), [a]) if is_constant(a) => {
            if a[0].num.log2().max(a[0].den.log2()) * exponent as f64 > MOST_POWER_BITS {
                fail!(Limit, "a power in the inequalities has more than {MOST_POWER_BITS} bits");
            }
            constant(a[0].pow(exponent))
        }
        (Operation::Product | Operation::Power(_), _) => {
            fail!(BadArgument, "the inequalities must be linear, but variables are multiplied")
        }
        (Operation::Quotient, _) => fail!(BadArgument, "the inequalities must be linear, but a variable divides"),
        _ => {
            fail!(BadArgument, "the inequalities must be linear with rational coefficients, without roots or functions")
        }
    })
}

/// What it means for integer points that a form has one of these signs.
fn constraints_of(form: &Form, signs: Signs) -> Result<Vec<Vector>> {
    let den = form.iter().fold(Int::ONE, |den, entry| den.lcm(&entry.den));
    let row = primitive(form.iter().map(|entry| &entry.num * &den.div_exact(&entry.den)).collect());
    let strict = |mut row: Vector| {
        row[0] = &row[0] - &Int::ONE;
        row
    };
    Ok(match signs {
        Signs::ZERO => vec![negative(&row), row],
        Signs::NONNEGATIVE => vec![row],
        Signs::NONPOSITIVE => vec![negative(&row)],
        Signs::POSITIVE => vec![strict(row)],
        Signs::NEGATIVE => vec![strict(negative(&row))],
        _ => fail!(BadArgument, "a polyhedron is given by =, <, <=, > and >=, but not by <>"),
    })
}

pub(super) fn constraints(formula: &RealFormula, cx: &Context) -> Result<Vec<Vector>> {
    let terms = formula.terms.reachable(&[formula.root]);
    let is_convex = |&term: &Term| match formula.terms.get(term) {
        (Operation::Junction(Mode::Any), parts) => parts.len() < 2,
        (Operation::Not | Operation::Equivalence | Operation::Quantified(..), _) => false,
        _ => true,
    };
    if !terms.iter().all(is_convex) {
        fail!(BadArgument, "the inequalities of a polyhedron are joined by commas or 'and' alone, without quantifiers");
    }
    let size = formula.free.len() + 1;
    let memory = cx.charge((size * size_of::<Rational>()) as f64 * 2.0 * terms.len() as f64)?;
    let mut forms: FxHashMap<Term, Form> = FxHashMap::default();
    let mut rows = Vec::new();
    for term in terms {
        cx.check()?;
        match formula.terms.get(term) {
            (Operation::Junction(Mode::Any), []) => {
                rows.extend(constraints_of(&vec![Rational::ZERO; size], Signs::POSITIVE)?)
            }
            (Operation::Junction(_), _) => {}
            (operation, arguments) => {
                let arguments: Vec<&Form> = arguments.iter().filter_map(|argument| forms.get(argument)).collect();
                let form = evaluate(operation, &arguments, &formula.free)?;
                memory.grow(form.iter().map(Rational::bits).sum::<usize>() / 8)?;
                if let Operation::Relation(signs) = operation {
                    rows.extend(constraints_of(&form, *signs)?);
                } else {
                    forms.insert(term, form);
                }
            }
        }
    }
    Ok(rows)
}
