//! A construction as it has been read: statements whose expressions are in postfix order.

use crate::arith::Int;
use std::ops::Range;

/// A figure built step by step, and one question about it. [`Construction::parse`] reads it.
#[derive(Clone, Debug)]
pub struct Construction {
    pub(crate) source: String,
    /// Only the last is a question.
    pub(crate) statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub line: usize,
    pub action: Action,
    pub names: Vec<String>,
    pub code: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Points,
    Numbers,
    Define,
    Assume,
    Prove,
    Discover,
    /// The names are the traced point, and then those that move.
    Locus,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub operation: Operation,
    /// The text of the expression that it completes.
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Name(String),
    /// A numerator and a denominator.
    Number(Int, Int),
    /// A function or an operator, with the number of its arguments.
    Call(String, usize),
}

impl Action {
    pub(crate) fn is_question(self) -> bool {
        matches!(self, Action::Prove | Action::Discover | Action::Locus)
    }
}
