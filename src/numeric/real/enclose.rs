//! The values of a program on balls. One pass costs an operation of the working precision for each node.

use super::balls::{exact, integer, magnitude, within};
use super::program::{Function, Node, Program};
use super::series;
use crate::control::{Context, Result};
use crate::roots::number::{Ball, Float, Unary};

/// The greatest working precision. One quotient of longer numbers would keep a cancel waiting.
pub(crate) const MAX_PRECISION: i64 = 1 << 22;
/// No value exceeds 2^this, so that a product of two is within the range of MPFR on every system.
const MAX_EXPONENT: i64 = 1 << 28;
/// The exponential of a number of this size is still below that.
const MAX_EXP_ARGUMENT: i64 = MAX_EXPONENT / 2;
/// A ball of a smaller relative radius, as a power of two, takes one value and a slope in the place of two values.
const NARROW: f64 = -8.0;
/// The precision of the values at the ends of a wider ball.
const WIDE_BITS: i64 = 64;
/// MPFR takes a root from an integer of the index times the precision; beyond so many bits, logarithms do.
const MAX_RADICAND_BITS: i64 = 1 << 20;
/// The numbers that one elementary function holds at a time.
const SCRATCH_NUMBERS: usize = 64;

/// Why a node has no enclosure.
#[derive(Clone, Copy)]
pub(crate) enum Doubt {
    /// It is proved to have no value anywhere on the balls.
    Undefined(&'static str),
    /// An operand, with a radius of 2^error, is too wide to rule this cause out.
    Undecided { cause: &'static str, error: f64 },
    /// It is a general power whose base is not positive, which has a value only for some exponents.
    NegativeBase,
    /// It is beyond the range of floats.
    Overflow,
}

/// A wide ball may overflow although its value does not.
const PERHAPS_OVERFLOW: Doubt = Doubt::Undecided { cause: "a number that is too large", error: f64::INFINITY };

pub(crate) type Value = std::result::Result<Ball, Doubt>;

/// What becomes of a ball that reaches over the edge of the domain of a root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    /// It is in doubt. So an enclosure proves that the node is defined and continuous on the balls.
    Refuse,
    /// It is cut off. An enclosure then holds just the values that exist.
    Cut,
}

/// The nodes that some outputs need.
pub(crate) struct Plan<'a> {
    pub program: &'a Program,
    pub places: Vec<usize>,
    pub outputs: Vec<usize>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(program: &'a Program, outputs: &[usize]) -> Self {
        Plan { program, places: program.needed_for(outputs), outputs: outputs.to_vec() }
    }

    /// The value of each output. `inspect` sees the ball of every node, and may narrow it.
    pub(crate) fn run(
        &self,
        point: &[Ball],
        precision: i64,
        edge: Edge,
        inspect: &mut dyn FnMut(usize, &mut Ball),
        cx: &Context,
    ) -> Result<Vec<Value>> {
        cx.check()?;
        let count = self.places.len() + self.outputs.len() + SCRATCH_NUMBERS;
        let bytes = count as f64 * precision as f64 / 8.0 + (2 * size_of::<Value>() * self.program.nodes.len()) as f64;
        let _memory = cx.charge(bytes)?;
        let mut values: Vec<Value> = vec![Err(Doubt::Overflow); self.program.nodes.len()];
        let mut pace = cx.pace();
        for &place in &self.places {
            pace.step(precision as usize)?;
            let pair = |a: usize, b: usize, operation: fn(&Ball, &Ball) -> Ball| match (&values[a], &values[b]) {
                (Ok(a), Ok(b)) => Ok(operation(a, b)),
                (_, &Err(doubt @ Doubt::Undefined(_))) | (&Err(doubt), _) | (_, &Err(doubt)) => Err(doubt),
            };
            let value = match &self.program.nodes[place] {
                Node::Number(value) => Ok(Ball::fraction(&value.num, &value.den, precision)),
                Node::Pi => Ok(series::pi(precision, cx)?),
                &Node::Variable(index) => Ok(point[index].clone().shortened(precision)),
                &Node::Add(a, b) => pair(a, b, |a, b| a + b),
                &Node::Multiply(a, b) => pair(a, b, |a, b| a * b),
                &Node::Apply(function, a) => match &values[a] {
                    Ok(operand) => apply(function, operand, precision, edge, cx)?,
                    &Err(doubt) => Err(doubt),
                },
            };
            values[place] = value.and_then(in_range);
            if let Ok(ball) = &mut values[place] {
                inspect(place, ball);
            }
        }
        Ok(self.outputs.iter().map(|&output| values[output].clone()).collect())
    }

    /// The enclosures of the outputs, if each is proved to be defined on all of the balls.
    pub(crate) fn enclose(&self, point: &[Ball], precision: i64, cx: &Context) -> Result<Option<Vec<Ball>>> {
        Ok(self.run(point, precision, Edge::Refuse, &mut |_, _| {}, cx)?.into_iter().map(Value::ok).collect())
    }
}

/// Widens a ball before it could underflow, which would lose its error.
fn in_range(ball: Ball) -> Value {
    if !ball.is_finite() || magnitude(&ball) > MAX_EXPONENT {
        return Err(if ball.contains_zero() { PERHAPS_OVERFLOW } else { Doubt::Overflow });
    }
    let is_tiny = ball.middle.top().is_some_and(|top| top < -MAX_EXPONENT);
    Ok(if is_tiny { within(magnitude(&ball).max(-MAX_EXPONENT)) } else { ball })
}

fn apply(function: Function, x: &Ball, precision: i64, edge: Edge, cx: &Context) -> Result<Value> {
    const DIVISION: &str = "a division by zero";
    const LOGARITHM: &str = "a logarithm or a general power of a number that is not positive";
    let undecided = |cause| Doubt::Undecided { cause, error: x.error() };
    let offset = || x - &exact(&x.middle);
    let at_ends = |function| x.clone().shortened(WIDE_BITS).apply(function);
    let is_narrow = x.error() < NARROW;
    Ok(Ok(match function {
        Function::Inverse if x.is_zero() => return Ok(Err(Doubt::Undefined(DIVISION))),
        Function::Inverse => return Ok(x.clone().shortened(precision).inverse().ok_or(undecided(DIVISION))),
        Function::Power(exponent) => return power(x, exponent, cx),
        Function::Root(index) => return root(x, index, precision, edge, cx),
        Function::Exp => {
            let limit = Float::integer(MAX_EXP_ARGUMENT);
            if x.upper().compare(&limit).is_gt() {
                return Ok(Err(if x.lower().compare(&limit).is_gt() { Doubt::Overflow } else { PERHAPS_OVERFLOW }));
            }
            if x.upper().compare(&limit.negated()).is_lt() {
                within(-MAX_EXP_ARGUMENT)
            } else if is_narrow {
                let slope = &integer(2, precision) * &offset();
                &series::exp(&x.middle, precision, cx)? * &(&integer(1, precision) + &slope)
            } else {
                at_ends(Unary::Exp)
            }
        }
        Function::Log if !x.upper().is_positive() => return Ok(Err(Doubt::Undefined(LOGARITHM))),
        Function::LogOfBase if !x.upper().is_positive() => return Ok(Err(Doubt::NegativeBase)),
        Function::Log | Function::LogOfBase => match x.clone().shortened(WIDE_BITS).inverse() {
            None => return Ok(Err(undecided(LOGARITHM))),
            Some(slope) if x.error() < x.middle.log2() + NARROW => {
                &series::inverted(Unary::Log, &x.middle, precision, cx)? + &(&slope * &offset())
            }
            Some(_) => at_ends(Unary::Log),
        },
        Function::Sin | Function::Cos if x.error() >= 0.0 || magnitude(x) > precision => within(0),
        Function::Sin => &series::circular(Unary::Sin, &x.middle, precision, cx)? + &offset(),
        Function::Cos => &series::circular(Unary::Cos, &x.middle, precision, cx)? + &offset(),
        Function::Atan if x.error() < x.middle.log2().max(0.0) + NARROW => {
            // The slope is at most 1, and far out at most 1/x².
            let slope = within(-2 * (x.middle.top().unwrap_or(0) - 2).max(0));
            &series::inverted(Unary::Atan, &x.middle, precision, cx)? + &(&slope * &offset())
        }
        Function::Atan => at_ends(Unary::Atan),
        Function::Abs => absolute(x),
        Function::Sign if x.contains_zero() => within(0),
        Function::Sign => integer(if x.middle.is_negative() { -1 } else { 1 }, precision),
    }))
}

fn absolute(x: &Ball) -> Ball {
    let x = if x.middle.is_negative() { x.clone().negated() } else { x.clone() };
    if x.contains_zero() { Ball::between(&Float::zero(2), &x.upper()) } else { x }
}

fn power(x: &Ball, exponent: u64, cx: &Context) -> Result<Value> {
    let by_squaring = |base: &Ball| {
        let mut power = Ok(base.clone());
        let mut pace = cx.pace();
        for bit in (0..exponent.ilog2()).rev() {
            pace.step(base.precision() as usize)?;
            power = power.and_then(|power| in_range(&power * &power));
            if exponent >> bit & 1 == 1 {
                power = power.and_then(|power| in_range(&power * base));
            }
        }
        Ok(power)
    };
    if x.error() <= x.middle.log2() + NARROW {
        return by_squaring(x);
    }
    // Products of wide balls overestimate, but the power is monotonic, in the magnitude if it is even.
    let is_even = exponent.is_multiple_of(2);
    let x = if is_even { absolute(x) } else { x.clone() };
    let low = if is_even && x.contains_zero() { Float::zero(2) } else { x.lower() };
    let low = by_squaring(&exact(&low))?;
    let high = by_squaring(&exact(&x.upper()))?;
    Ok(match (low, high) {
        (Ok(low), Ok(high)) => Ok(Ball::between(&low.lower(), &high.upper())),
        (Err(doubt), Err(_)) if !x.contains_zero() => Err(doubt),
        _ => Err(PERHAPS_OVERFLOW),
    })
}

fn root(x: &Ball, index: u64, precision: i64, edge: Edge, cx: &Context) -> Result<Value> {
    const NEGATIVE: &str = "an even root of a negative number, or an arcsine or arccosine beyond 1";
    let function = if index == 2 { Unary::Sqrt } else { Unary::Root(index) };
    let x = x.clone().shortened(precision);
    let is_even = index.is_multiple_of(2);
    let is_short = index == 2 || precision * index as i64 <= MAX_RADICAND_BITS;
    Ok(if is_even && x.upper().is_negative() {
        Err(Doubt::Undefined(NEGATIVE))
    } else if is_even && x.lower().is_negative() {
        match edge {
            Edge::Refuse => Err(Doubt::Undecided { cause: NEGATIVE, error: x.error() }),
            Edge::Cut => Ok(absolute(&absolute_root(&x, index))),
        }
    } else if is_short || x.is_zero() {
        Ok(x.apply(function))
    } else if x.contains_zero() {
        Ok(absolute_root(&x, index))
    } else {
        let logarithm = match apply(Function::Log, &absolute(&x), precision, edge, cx)? {
            Ok(logarithm) => logarithm,
            doubt => return Ok(doubt),
        };
        let share = Ball::fraction(&1u64.into(), &index.into(), precision);
        let size = apply(Function::Exp, &(&logarithm * &share), precision, edge, cx)?;
        size.map(|size| if x.middle.is_negative() { size.negated() } else { size })
    })
}

/// A ball around zero that holds the root of the magnitude of each number in another.
fn absolute_root(x: &Ball, index: u64) -> Ball {
    within(magnitude(x).div_euclid(index as i64) + 1)
}
