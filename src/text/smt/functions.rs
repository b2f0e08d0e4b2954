//! The functions of the theories Core and Reals. A truth value is a term of its own sort.

use crate::control::{Context, Result, fail};
use crate::real::formula::{Mode, Signs};
use crate::real::terms::{Operation, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Real,
    Bool,
}

pub(super) type Sorted = (Term, Sort);

pub(super) const FUNCTIONS: [&str; 20] = [
    "+", "-", "*", "/", "^", "abs", "to_real", "<", "<=", ">", ">=", "=", "distinct", "not", "and", "or", "xor", "=>",
    "implies", "ite",
];

fn equality(terms: &mut Terms, pair: [Term; 2], sort: Sort, cx: &Context) -> Result<Term> {
    terms.make(if sort == Sort::Real { Operation::Relation(Signs::ZERO) } else { Operation::Equivalence }, &pair, cx)
}

fn difference(terms: &mut Terms, pair: [Term; 2], sort: Sort, cx: &Context) -> Result<Term> {
    let equal = equality(terms, pair, sort, cx)?;
    terms.make(Operation::Not, &[equal], cx)
}

/// One of [`FUNCTIONS`].
pub(super) fn apply(terms: &mut Terms, name: &str, arguments: &[Sorted], cx: &Context) -> Result<Sorted> {
    let (least, most) = match name {
        "and" | "or" => (0, usize::MAX),
        "+" | "-" | "*" => (1, usize::MAX),
        "abs" | "to_real" | "not" => (1, 1),
        "^" => (2, 2),
        "ite" => (3, 3),
        _ => (2, usize::MAX),
    };
    if !(least..=most).contains(&arguments.len()) {
        fail!(Parse, "'{name}' cannot take {} arguments", arguments.len());
    }
    let sort = match name {
        "=" | "distinct" | "ite" => arguments[1].1,
        "not" | "and" | "or" | "xor" | "=>" | "implies" => Sort::Bool,
        _ => Sort::Real,
    };
    for (place, argument) in arguments.iter().enumerate() {
        let wanted = if (name, place) == ("ite", 0) { Sort::Bool } else { sort };
        if argument.1 != wanted {
            fail!(Parse, "argument {} of '{name}' must have the sort {wanted:?}", place + 1);
        }
    }
    let parts: Vec<Term> = arguments.iter().map(|argument| argument.0).collect();
    if name == "ite" && sort == Sort::Real {
        return Ok((terms.make(Operation::Choice, &parts, cx)?, sort));
    }
    match arithmetic(terms, name, &parts, cx)? {
        Some(number) => Ok((number, Sort::Real)),
        None => Ok((logic(terms, name, &parts, sort, cx)?, Sort::Bool)),
    }
}

fn arithmetic(terms: &mut Terms, name: &str, parts: &[Term], cx: &Context) -> Result<Option<Term>> {
    Ok(Some(match (name, parts) {
        ("+", _) => terms.make(Operation::Sum, parts, cx)?,
        ("*", _) => terms.make(Operation::Product, parts, cx)?,
        ("-", &[only]) => terms.negative(only, cx)?,
        ("-", &[first, ref rest @ ..]) => {
            let subtracted = terms.make(Operation::Sum, rest, cx)?;
            let negative = terms.negative(subtracted, cx)?;
            terms.make(Operation::Sum, &[first, negative], cx)?
        }
        ("/", &[first, ref rest @ ..]) => {
            rest.iter().try_fold(first, |dividend, &divisor| terms.quotient(dividend, divisor, cx))?
        }
        ("^", &[base, exponent]) => {
            match terms.as_number(exponent).filter(|e| e.den.is_one()).and_then(|e| e.num.to_u64()) {
                Some(exponent) => terms.make(Operation::Power(exponent), &[base], cx)?,
                None => fail!(Unsupported, "the exponent of '^' must be a natural number"),
            }
        }
        ("abs", _) => terms.make(Operation::Absolute, parts, cx)?,
        ("to_real", &[only]) => only,
        _ => return Ok(None),
    }))
}

fn logic(terms: &mut Terms, name: &str, parts: &[Term], sort: Sort, cx: &Context) -> Result<Term> {
    let mut conjuncts = Vec::new();
    match (name, parts) {
        ("not", _) => return terms.make(Operation::Not, parts, cx),
        ("or", _) => return terms.make(Operation::Junction(Mode::Any), parts, cx),
        ("xor", &[first, ref rest @ ..]) => {
            return rest.iter().try_fold(first, |a, &b| difference(terms, [a, b], sort, cx));
        }
        ("=>" | "implies", &[ref premises @ .., last]) => {
            return premises
                .iter()
                .rev()
                .try_fold(last, |conclusion, &premise| terms.implication(premise, conclusion, cx));
        }
        ("and", _) => conjuncts.extend(parts),
        ("ite", &[condition, then, otherwise]) => {
            conjuncts.push(terms.implication(condition, then, cx)?);
            conjuncts.push(terms.make(Operation::Junction(Mode::Any), &[condition, otherwise], cx)?);
        }
        ("distinct", _) => {
            for (place, &a) in parts.iter().enumerate() {
                cx.check()?;
                cx.afford((size_of::<Term>() * conjuncts.len()) as f64)?;
                for &b in &parts[..place] {
                    conjuncts.push(difference(terms, [b, a], sort, cx)?);
                }
            }
        }
        _ => {
            for pair in parts.windows(2) {
                conjuncts.push(
                    match Signs::RELATIONS.into_iter().find(|signs| signs.is_order() && signs.symbol() == name) {
                        Some(signs) => terms.make(Operation::Relation(signs), pair, cx)?,
                        None => equality(terms, [pair[0], pair[1]], sort, cx)?,
                    },
                );
            }
        }
    }
    terms.make(Operation::Junction(Mode::All), &conjuncts, cx)
}
