//! Elements of a Weil algebra with balls as coordinates, and the value of a function among them.
//!
//! The precision doubles until the coordinates have the digits that were asked for. A product costs one product of
//! balls for each pair of monomials that does not vanish.

use super::elementary::{Elementary, pi};
use super::{Coordinates, Data, ElementaryFunction, Step};
use crate::arith::Int;
use crate::control::{Context, Error, ErrorKind, Result, fail};
use crate::roots::Interval;
use crate::roots::number::{Ball, bits_for};
use std::cell::Cell;

/// MPFR's functions have no checkpoint, so their precision and the exponents of their arguments are bounded.
const MAX_BITS: i64 = 1 << 17;
const MAX_EXPONENT: i64 = 1 << 20;
/// The memory for a ball, apart from its digits.
const BALL_BYTES: usize = 160;

type Jet = Vec<Ball>;

/// Why there is no value. A higher precision may remove all but an error.
enum Obstacle {
    /// The function is not surely smooth on its argument.
    Rough(Elementary),
    Range,
    Error(Error),
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Obstacle {
        Obstacle::Error(error)
    }
}

type Outcome = std::result::Result<Jet, Obstacle>;

struct Evaluator<'a> {
    algebra: &'a Data,
    precision: i64,
    cx: &'a Context,
}

impl Evaluator<'_> {
    fn constant(&self, value: Ball) -> Jet {
        let mut jet = vec![Ball::integer(&Int::ZERO, self.precision); self.algebra.monomials.len()];
        jet[0] = value;
        jet
    }

    fn add_multiple(&self, jet: &mut Jet, (terms, denominator): &Coordinates, factor: &Ball) {
        for (index, numerator) in terms {
            let scaled =
                (numerator != denominator).then(|| factor * &Ball::fraction(numerator, denominator, self.precision));
            jet[*index] = &jet[*index] + scaled.as_ref().unwrap_or(factor);
        }
    }

    fn mul(&self, a: &Jet, b: &Jet) -> Result<Jet> {
        let mut product = self.constant(Ball::integer(&Int::ZERO, self.precision));
        let mut pace = self.cx.pace();
        let occurring: Vec<usize> = (0..b.len()).filter(|&j| !b[j].is_zero()).collect();
        for (a, row) in a.iter().zip(self.algebra.table.chunks(b.len())).filter(|(a, _)| !a.is_zero()) {
            for &j in &occurring {
                let coordinates = &self.algebra.products[row[j] as usize];
                pace.step(1 + coordinates.0.len() * self.precision as usize)?;
                if !coordinates.0.is_empty() {
                    self.add_multiple(&mut product, coordinates, &(a * &b[j]));
                }
            }
        }
        Ok(product)
    }

    /// Sums the Taylor series at the constant part, until the powers of the rest vanish.
    ///
    /// A jet that `varies` needs a smooth function even if only its constant part is left: that of x² is zero up to
    /// the first order, but its square root has no derivative.
    fn apply(&self, function: Elementary, mut jet: Jet, varies: bool) -> Outcome {
        let constant = std::mem::replace(&mut jet[0], Ball::integer(&Int::ZERO, self.precision));
        let order = (self.algebra.powers.iter().sum::<u64>() as usize).min(jet.len() - 1);
        let count = if jet.iter().all(Ball::is_zero) { 1 } else { order + 1 };
        if let Some(value) = function.at_edge(&constant).filter(|_| !varies || order == 0) {
            return Ok(self.constant(value));
        }
        let series = function.taylor(&constant, count, self.cx)?.ok_or(Obstacle::Rough(function))?;
        let mut sum = self.constant(series[0].clone());
        let mut power = jet.clone();
        for coefficient in &series[1..count] {
            self.cx.check()?;
            for (sum, term) in sum.iter_mut().zip(&power).filter(|(_, term)| !term.is_zero()) {
                *sum = &*sum + &(coefficient * term);
            }
            power = self.mul(&power, &jet)?;
        }
        checked(sum)
    }

    fn power(&self, base: &Jet, exponent: u64) -> Outcome {
        let mut power = self.constant(Ball::integer(&Int::ONE, self.precision));
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power)?;
            power = checked(if exponent >> bit & 1 == 1 { self.mul(&power, base)? } else { power })?;
        }
        Ok(power)
    }

    /// `values` are those of the variables; there are none for a coordinate of the point.
    fn run(&self, function: &ElementaryFunction, values: &[Jet]) -> Outcome {
        let ring = self.algebra.ideal.ring();
        let mut stack = Vec::<(Jet, bool)>::new();
        let mut memory = self.cx.charge(0.0)?;
        for step in &function.steps {
            self.cx.check()?;
            memory.set(
                (stack.len() + values.len() + 6)
                    * self.algebra.monomials.len()
                    * (BALL_BYTES + self.precision as usize / 8),
            )?;
            let varies = Cell::new(matches!(step, Step::Variable(_)));
            let mut pop = || {
                let (jet, own) = stack.pop().expect("a function is a whole expression");
                varies.set(varies.get() || own);
                jet
            };
            let apply = |function: Elementary, jet: Jet| self.apply(function, jet, varies.get());
            let value = match step {
                Step::Number(numerator, denominator) => {
                    self.constant(Ball::fraction(numerator, denominator, self.precision))
                }
                Step::Pi => self.constant(pi(self.precision)),
                Step::Variable(name) if values.is_empty() => {
                    return Err(
                        Error::new(ErrorKind::BadArgument, format!("expected a constant, but {name} occurs")).into()
                    );
                }
                Step::Variable(name) => values[ring.index_of(name)?].clone(),
                Step::Negate => pop().into_iter().map(Ball::negated).collect(),
                Step::Add => pop().iter().zip(&pop()).map(|(b, a)| a + b).collect(),
                Step::Subtract => pop().iter().zip(&pop()).map(|(b, a)| a - b).collect(),
                Step::Multiply => self.mul(&pop(), &pop())?,
                Step::Divide => self.mul(&apply(Elementary::Inverse, pop())?, &pop())?,
                Step::IntegerPower(exponent @ ..0) => {
                    self.power(&apply(Elementary::Inverse, pop())?, exponent.unsigned_abs())?
                }
                Step::IntegerPower(exponent) => self.power(&pop(), exponent.unsigned_abs())?,
                Step::Power => apply(Elementary::Exp, checked(self.mul(&pop(), &apply(Elementary::Log, pop())?)?)?)?,
                Step::Apply(function) => apply(*function, pop())?,
            };
            stack.push((checked(value)?, varies.get()));
        }
        Ok(stack.swap_remove(0).0)
    }

    fn evaluate(&self, function: &ElementaryFunction, point: &[ElementaryFunction]) -> Outcome {
        let one = Ball::integer(&Int::ONE, self.precision);
        let mut values = Vec::new();
        for (var, coordinates) in self.algebra.variables.iter().enumerate() {
            let mut value = match point.get(var) {
                Some(coordinate) => self.run(coordinate, &[])?,
                None => self.constant(Ball::integer(&Int::ZERO, self.precision)),
            };
            self.add_multiple(&mut value, coordinates, &one);
            values.push(value);
        }
        self.run(function, &values)
    }
}

/// Keeps all exponents so small that the ends of a ball can be written as fractions.
fn checked(mut jet: Jet) -> Outcome {
    for ball in &mut jet {
        let top = ball.middle.top();
        if !ball.is_finite() || top.is_some_and(|top| top.abs() >= MAX_EXPONENT) || ball.error() >= MAX_EXPONENT as f64
        {
            return Err(Obstacle::Range);
        }
        if top.is_none() && !ball.is_zero() && ball.error() < -MAX_EXPONENT as f64 {
            *ball = Ball::new(ball.middle.clone(), -MAX_EXPONENT);
        }
    }
    Ok(jet)
}

pub(super) fn lift(
    algebra: &Data,
    function: &ElementaryFunction,
    point: &[ElementaryFunction],
    digits: u64,
    cx: &Context,
) -> Result<Vec<Interval>> {
    let bits = bits_for(digits)?;
    let ring = algebra.ideal.ring();
    if !point.is_empty() && point.len() != ring.vars() {
        fail!(BadArgument, "the point has {} coordinates, but {}", point.len(), ring.describe_variables());
    }
    if let Some(name) = function.doubts.iter().find(|name| ring.find(name).is_some()) {
        fail!(Parse, "a number with a power of ten may instead hold the variable {name}: write '*' or a power of 10");
    }
    // A ball that holds zero is taken as it is once the derivative that it stands for is below this size.
    let negligible = 4 * bits + 340;
    let mut precision = bits + 32;
    let factors = |orders: &Vec<u64>| orders.iter().flat_map(|&order| 1..=order).map(|k| (k as f64).log2()).sum();
    let factorials: Vec<f64> = cx.map(0.0, &algebra.monomials, |orders| Ok(factors(orders)))?;
    while precision <= MAX_BITS {
        let is_accurate = |(ball, factorials): (&Ball, &f64)| match ball.contains_zero() {
            true => ball.is_zero() || (precision > negligible && ball.error() + factorials < -negligible as f64),
            false => ball.error() < ball.middle.log2() - bits as f64 - 2.0,
        };
        match (Evaluator { algebra, precision, cx }).evaluate(function, point) {
            Ok(jet) if jet.iter().zip(&factorials).all(is_accurate) => {
                return Ok(jet.iter().map(Interval::around).collect());
            }
            Err(Obstacle::Error(error)) => return Err(error),
            Err(Obstacle::Range) if precision > (4 * negligible).min(MAX_BITS / 2) => {
                fail!(Limit, "a value is too large or too small: the limit is about 10^±300000")
            }
            Err(Obstacle::Rough(function)) if precision > 4 * negligible => {
                fail!(Undefined, "the function is not smooth at the point: to {precision} bits, {}", function.trouble())
            }
            _ => precision *= 2,
        }
    }
    fail!(Limit, "elementary functions are computed to at most {MAX_BITS} bits, which do not give {digits} digits")
}
