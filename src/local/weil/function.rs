//! Elementary functions, as programs for a stack.

use super::elementary::Elementary;
use crate::arith::Int;

/// One step, which takes its operands from the top of the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// A numerator and a denominator that is not zero.
    Number(Int, Int),
    Pi,
    Variable(String),
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// A constant integer power, which needs no positive base.
    IntegerPower(i64),
    Power,
    Apply(Elementary),
}

impl Step {
    /// The names of the functions, for messages.
    pub(crate) const FUNCTIONS: &str = "exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, asin, acos, atan";

    /// The function of this name, in any case.
    pub(crate) fn named(name: &str) -> Option<Step> {
        Some(Step::Apply(match name.to_ascii_lowercase().as_str() {
            "exp" => Elementary::Exp,
            "log" | "ln" => Elementary::Log,
            "sqrt" => Elementary::Sqrt,
            "sin" => Elementary::Sin,
            "cos" => Elementary::Cos,
            "tan" => Elementary::Tan,
            "sinh" => Elementary::Sinh,
            "cosh" => Elementary::Cosh,
            "tanh" => Elementary::Tanh,
            "asin" | "arcsin" => Elementary::Asin,
            "acos" | "arccos" => Elementary::Acos,
            "atan" | "arctan" => Elementary::Atan,
            _ => return None,
        }))
    }
}

/// An expression in numbers, `pi`, variables, the four operations, powers, and the functions `exp`, `log`, `sqrt`,
/// `sin`, `cos`, `tan`, `sinh`, `cosh`, `tanh`, `asin`, `acos` and `atan`. It is read with [`str::parse`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ElementaryFunction {
    /// They leave one value on the stack.
    pub(crate) steps: Vec<Step>,
    /// The names that would give a number such as `2e+1` a second reading.
    pub(crate) doubts: Vec<String>,
}
