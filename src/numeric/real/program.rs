//! Real expressions as straight-line programs.
//!
//! Equal subexpressions are one node, and rational operands are combined exactly. Every function is written in the few
//! of [`Function`], so enclosures and derivatives are needed for those alone.

use crate::arith::{Int, Rational};
use crate::control::{Context, Result};
use rustc_hash::FxHashMap;

/// Longer rational numbers are left to balls: trades exact zeros against the time of their gcds.
const MAX_FOLDED_BITS: u64 = 1 << 16;
/// A rational exponent with a larger denominator goes through the logarithm.
const MAX_ROOT: u64 = 1 << 20;
/// The memory of a node and its entry in the table, apart from long integers.
const NODE_BYTES: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Inverse,
    /// With a positive exponent.
    Power(u64),
    /// The real root, which an odd index has of negative numbers too.
    Root(u64),
    Exp,
    Log,
    /// The logarithm of the base of a general power. Where it has no value, the power may still have one.
    LogOfBase,
    Sin,
    Cos,
    Atan,
    Abs,
    /// The slopes of `Abs`: at zero, all from -1 to 1.
    Sign,
}

/// Operands are the places of earlier nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Number(Rational),
    Pi,
    Variable(usize),
    Add(usize, usize),
    Multiply(usize, usize),
    Apply(Function, usize),
}

#[derive(Default)]
pub(crate) struct Program {
    pub nodes: Vec<Node>,
    /// The names of the variables.
    pub names: Vec<String>,
    pub bytes: usize,
    places: FxHashMap<Node, usize>,
}

impl Program {
    pub(crate) fn push(&mut self, node: Node) -> usize {
        *self.places.entry(node).or_insert_with_key(|node| {
            self.bytes += NODE_BYTES;
            if let Node::Number(value) = node {
                self.bytes += 2 * (value.num.heap_bytes() + value.den.heap_bytes());
            }
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    /// The denominator is not zero.
    pub(crate) fn number(&mut self, numerator: &Int, denominator: &Int) -> usize {
        self.push(Node::Number(Rational::new(numerator.clone(), denominator.clone())))
    }

    fn integer(&mut self, value: i64) -> usize {
        self.push(Node::Number(value.into()))
    }

    /// The value of a node that is a rational number, short enough to raise to this power.
    fn rational(&self, place: usize, power: u64) -> Option<Rational> {
        let Node::Number(value) = &self.nodes[place] else { return None };
        ((value.bits() as u64).saturating_mul(power) <= MAX_FOLDED_BITS).then(|| value.clone())
    }

    pub(crate) fn add(&mut self, left: usize, right: usize) -> usize {
        match (self.rational(left, 1), self.rational(right, 1)) {
            (Some(a), Some(b)) => self.push(Node::Number(&a + &b)),
            _ => self.push(Node::Add(left.min(right), left.max(right))),
        }
    }

    pub(crate) fn multiply(&mut self, left: usize, right: usize) -> usize {
        match (self.rational(left, 1), self.rational(right, 1)) {
            (Some(a), Some(b)) => self.push(Node::Number(&a * &b)),
            (Some(a), _) if a == Rational::ONE => right,
            (_, Some(b)) if b == Rational::ONE => left,
            _ if left == right => self.apply(Function::Power(2), left),
            _ => self.push(Node::Multiply(left.min(right), left.max(right))),
        }
    }

    pub(crate) fn apply(&mut self, function: Function, operand: usize) -> usize {
        let power = if let Function::Power(exponent) = function { exponent } else { 1 };
        match (function, self.rational(operand, power)) {
            (Function::Power(1) | Function::Root(1), _) => operand,
            (Function::Power(_), Some(a)) => self.push(Node::Number(a.pow(power))),
            (Function::Inverse, Some(a)) if !a.is_zero() => self.number(&a.den, &a.num),
            (Function::Abs, Some(a)) => self.push(Node::Number(Rational { num: a.num.abs(), ..a })),
            _ => self.push(Node::Apply(function, operand)),
        }
    }

    pub(crate) fn scale(&mut self, factor: i64, operand: usize) -> usize {
        let factor = self.integer(factor);
        self.multiply(factor, operand)
    }

    fn shift(&mut self, addend: i64, operand: usize) -> usize {
        let addend = self.integer(addend);
        self.add(addend, operand)
    }

    fn halve(&mut self, operand: usize) -> usize {
        let two = self.integer(2);
        self.divide(operand, two)
    }

    pub(crate) fn subtract(&mut self, left: usize, right: usize) -> usize {
        let negated = self.scale(-1, right);
        self.add(left, negated)
    }

    pub(crate) fn divide(&mut self, left: usize, right: usize) -> usize {
        let inverse = self.apply(Function::Inverse, right);
        self.multiply(left, inverse)
    }

    pub(crate) fn power(&mut self, base: usize, exponent: usize) -> usize {
        let small = |Rational { num, den }| Some((num.small()?, den.to_u64().filter(|&den| den <= MAX_ROOT)?));
        let Some((numerator, denominator)) = self.rational(exponent, 1).and_then(small) else {
            let logarithm = self.apply(Function::LogOfBase, base);
            let product = self.multiply(exponent, logarithm);
            return self.apply(Function::Exp, product);
        };
        if numerator == 0 {
            // The base stays, since it may be undefined.
            let zero = self.scale(0, base);
            return self.shift(1, zero);
        }
        let root = self.apply(Function::Root(denominator), base);
        let power = self.apply(Function::Power(numerator.unsigned_abs()), root);
        if numerator < 0 { self.apply(Function::Inverse, power) } else { power }
    }

    /// The square root of addend + factor·operand.
    fn root_of_line(&mut self, addend: i64, factor: i64, operand: usize) -> usize {
        let product = self.scale(factor, operand);
        let sum = self.shift(addend, product);
        self.apply(Function::Root(2), sum)
    }

    /// Twice the arctangent of sine/(1 + cosine): the angle, without a pole where the cosine vanishes.
    fn angle(&mut self, sine: usize, cosine: usize) -> usize {
        let denominator = self.shift(1, cosine);
        let tangent = self.divide(sine, denominator);
        let half = self.apply(Function::Atan, tangent);
        self.scale(2, half)
    }

    /// The function of this name in lower case, if there is one that takes so many arguments.
    pub(crate) fn call(&mut self, name: &str, arguments: &[usize]) -> Option<usize> {
        Some(match (name, arguments) {
            ("exp", &[x]) => self.apply(Function::Exp, x),
            ("log" | "ln", &[x]) => self.apply(Function::Log, x),
            ("sqrt", &[x]) => self.apply(Function::Root(2), x),
            ("sin", &[x]) => self.apply(Function::Sin, x),
            ("cos", &[x]) => self.apply(Function::Cos, x),
            ("atan" | "arctan", &[x]) => self.apply(Function::Atan, x),
            ("abs", &[x]) => self.apply(Function::Abs, x),
            ("tan", &[x]) => {
                let [sine, cosine] = [Function::Sin, Function::Cos].map(|function| self.apply(function, x));
                self.divide(sine, cosine)
            }
            ("sinh" | "cosh", &[x]) => {
                let negated = self.scale(-1, x);
                let [up, down] = [x, negated].map(|exponent| self.apply(Function::Exp, exponent));
                let twice = if name == "cosh" { self.add(up, down) } else { self.subtract(up, down) };
                self.halve(twice)
            }
            ("tanh", &[x]) => {
                let twice = self.scale(2, x);
                let power = self.apply(Function::Exp, twice);
                let denominator = self.shift(1, power);
                let inverse = self.apply(Function::Inverse, denominator);
                let deficit = self.scale(-2, inverse);
                self.shift(1, deficit)
            }
            ("asin" | "arcsin", &[x]) => {
                let square = self.apply(Function::Power(2), x);
                let cosine = self.root_of_line(1, -1, square);
                self.angle(x, cosine)
            }
            ("acos" | "arccos", &[x]) => {
                // Half the angle has the sine sqrt((1 - x)/2) and the cosine sqrt((1 + x)/2).
                let [sine, cosine] = [-1, 1].map(|sign| {
                    let signed = self.scale(sign, x);
                    let sum = self.shift(1, signed);
                    let half = self.halve(sum);
                    self.apply(Function::Root(2), half)
                });
                let half = self.angle(sine, cosine);
                self.scale(2, half)
            }
            ("min" | "max", &[x, y]) => {
                let sum = self.add(x, y);
                let difference = self.subtract(x, y);
                let distance = self.apply(Function::Abs, difference);
                let twice = if name == "max" { self.add(sum, distance) } else { self.subtract(sum, distance) };
                self.halve(twice)
            }
            _ => return None,
        })
    }

    /// The derivative of a function at its operand, where it has the given value.
    fn slope(&mut self, function: Function, operand: usize, value: usize) -> usize {
        match function {
            Function::Inverse => {
                let square = self.apply(Function::Power(2), value);
                self.scale(-1, square)
            }
            Function::Power(exponent) => {
                let lower = self.apply(Function::Power(exponent - 1), operand);
                self.scale(exponent as i64, lower)
            }
            Function::Root(index) => {
                let denominator = self.scale(index as i64, operand);
                self.divide(value, denominator)
            }
            Function::Exp => value,
            Function::Log | Function::LogOfBase => self.apply(Function::Inverse, operand),
            Function::Sin => self.apply(Function::Cos, operand),
            Function::Cos => {
                let sine = self.apply(Function::Sin, operand);
                self.scale(-1, sine)
            }
            Function::Atan => {
                let square = self.apply(Function::Power(2), operand);
                let sum = self.shift(1, square);
                self.apply(Function::Inverse, sum)
            }
            Function::Abs => self.apply(Function::Sign, operand),
            Function::Sign => unreachable!("no derivative is differentiated"),
        }
    }

    /// Appends the derivatives of some nodes by a variable.
    pub(crate) fn derivatives(&mut self, outputs: &[usize], variable: usize, cx: &Context) -> Result<Vec<usize>> {
        // `None` stands for a node that is free of the variable.
        let mut slopes: Vec<Option<usize>> = vec![None; self.nodes.len()];
        let mut pace = cx.pace();
        for place in self.needed_for(outputs) {
            pace.step(NODE_BYTES)?;
            let parts = match self.nodes[place] {
                Node::Variable(own) if own == variable => [Some(self.integer(1)), None],
                Node::Add(a, b) => [slopes[a], slopes[b]],
                Node::Multiply(a, b) => [(a, b), (b, a)].map(|(a, b)| slopes[a].map(|slope| self.multiply(slope, b))),
                Node::Apply(function, a) => {
                    let chained = slopes[a].map(|inner| {
                        let outer = self.slope(function, a, place);
                        self.multiply(outer, inner)
                    });
                    [chained, None]
                }
                _ => [None, None],
            };
            slopes[place] = parts.into_iter().flatten().reduce(|a, b| self.add(a, b));
        }
        Ok(outputs.iter().map(|&output| slopes[output].unwrap_or_else(|| self.integer(0))).collect())
    }

    /// The places of these nodes and of all that they depend on, ascending.
    pub(crate) fn needed_for(&self, outputs: &[usize]) -> Vec<usize> {
        let mut needed = vec![false; self.nodes.len()];
        outputs.iter().for_each(|&output| needed[output] = true);
        for place in (0..needed.len()).rev() {
            match self.nodes[place] {
                Node::Add(a, b) | Node::Multiply(a, b) if needed[place] => (needed[a], needed[b]) = (true, true),
                Node::Apply(_, a) if needed[place] => needed[a] = true,
                _ => {}
            }
        }
        (0..needed.len()).filter(|&place| needed[place]).collect()
    }
}
