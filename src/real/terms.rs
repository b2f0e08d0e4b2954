//! Formulas as they are written: terms with shared parts, before any polynomial is multiplied out.
//!
//! An argument has a lower number than its term, so no pass recurses, and a `let` is never copied.

use super::formula::{Mode, Signs};
use crate::arith::Rational;
use crate::control::{Context, Result};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};

/// About what a term takes, with its entry in the index.
const TERM_BYTES: f64 = 200.0;
/// The memory is declared once for so many terms.
const DECLARED_EVERY: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Number(Rational),
    Variable(usize),
    Sum,
    Negative,
    Product,
    Quotient,
    Power(u64),
    /// Of an even degree, the root that is not negative.
    Radical(u64),
    /// A real root of a polynomial in one variable, by its place from 0.
    Root(usize),
    Absolute,
    /// The largest argument, or the least.
    Extreme {
        is_largest: bool,
    },
    /// A condition, and the numbers for where it holds and fails.
    Choice,
    /// The first argument less the second has one of these signs.
    Relation(Signs),
    Not,
    Junction(Mode),
    Equivalence,
    Quantified(Mode, Vec<usize>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    terms: Vec<(Operation, Vec<Term>)>,
    index: FxHashMap<(Operation, Vec<Term>), Term>,
    /// For each variable. Each quantifier has variables of its own.
    pub names: Vec<String>,
}

impl Terms {
    pub(crate) fn get(&self, term: Term) -> (&Operation, &[Term]) {
        let (operation, arguments) = &self.terms[term.0];
        (operation, arguments)
    }

    pub(crate) fn make(&mut self, operation: Operation, arguments: &[Term], cx: &Context) -> Result<Term> {
        let key = (operation, arguments.to_vec());
        if let Some(&known) = self.index.get(&key) {
            return Ok(known);
        }
        if self.terms.len() % DECLARED_EVERY == DECLARED_EVERY - 1 {
            cx.check()?;
            cx.afford(2.0 * TERM_BYTES * self.terms.len() as f64)?;
        }
        self.terms.push(key.clone());
        self.index.insert(key, Term(self.terms.len() - 1));
        Ok(Term(self.terms.len() - 1))
    }

    pub(crate) fn new_variable(&mut self, name: &str) -> usize {
        self.names.push(name.into());
        self.names.len() - 1
    }

    pub(crate) fn number(&mut self, value: impl Into<Rational>, cx: &Context) -> Result<Term> {
        self.make(Operation::Number(value.into()), &[], cx)
    }

    pub(crate) fn as_number(&self, term: Term) -> Option<&Rational> {
        if let Operation::Number(value) = self.get(term).0 { Some(value) } else { None }
    }

    pub(crate) fn negative(&mut self, term: Term, cx: &Context) -> Result<Term> {
        match self.as_number(term) {
            Some(value) => self.number(-value, cx),
            None => self.make(Operation::Negative, &[term], cx),
        }
    }

    pub(crate) fn quotient(&mut self, dividend: Term, divisor: Term, cx: &Context) -> Result<Term> {
        match (self.as_number(dividend), self.as_number(divisor)) {
            (Some(a), Some(b)) if !b.is_zero() => self.number(a / b, cx),
            _ => self.make(Operation::Quotient, &[dividend, divisor], cx),
        }
    }

    pub(crate) fn truth(&mut self, value: bool, cx: &Context) -> Result<Term> {
        self.make(Operation::Junction(if value { Mode::All } else { Mode::Any }), &[], cx)
    }

    pub(crate) fn implication(&mut self, premise: Term, conclusion: Term, cx: &Context) -> Result<Term> {
        let fails = self.make(Operation::Not, &[premise], cx)?;
        self.make(Operation::Junction(Mode::Any), &[fails, conclusion], cx)
    }

    /// The terms with all their parts, ascending.
    pub(crate) fn reachable(&self, roots: &[Term]) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                pending.extend(self.get(term).1);
            }
        }
        sort::distinct(seen.into_iter().collect())
    }

    /// The term with others in the place of some parts. Its quantifiers get new variables, so none is captured.
    pub(crate) fn instance(&mut self, body: Term, values: &[(Term, Term)], cx: &Context) -> Result<Term> {
        let parts = self.reachable(&[body]);
        let mut renamed: FxHashMap<usize, usize> = FxHashMap::default();
        for &part in &parts {
            if let Operation::Quantified(_, bound) = self.get(part).0.clone() {
                renamed.extend(bound.into_iter().map(|var| (var, self.new_variable(&self.names[var].clone()))));
            }
        }
        let mut images: FxHashMap<Term, Term> = FxHashMap::default();
        for part in parts {
            let (operation, arguments) = self.get(part);
            let arguments: Vec<Term> = arguments.iter().map(|argument| images[argument]).collect();
            let image = match operation.clone() {
                _ if let Some(value) = values.iter().find(|value| value.0 == part) => value.1,
                Operation::Variable(var) => {
                    self.make(Operation::Variable(*renamed.get(&var).unwrap_or(&var)), &[], cx)?
                }
                Operation::Quantified(mode, bound) => self.make(
                    Operation::Quantified(mode, bound.iter().map(|var| renamed[var]).collect()),
                    &arguments,
                    cx,
                )?,
                other => self.make(other, &arguments, cx)?,
            };
            images.insert(part, image);
        }
        cx.check().map(|()| images[&body])
    }
}
