//! A function as a sum of rational functions times square roots of rational functions.

use crate::applied::rationals::{fraction, ratio, sign};
use crate::arith::{Int, binary_power};
use crate::control::{AUTO, Context, Result, fail};
use crate::local::weil::{ElementaryFunction, Step};
use crate::poly::{Poly, Ring};

/// factor·√radicand, in the field of fractions. The radicand is positive at the origin.
#[derive(Clone)]
pub(super) struct Radical {
    pub factor: Poly,
    pub radicand: Poly,
}

/// No factor is zero, and no two radicands are equal.
type Sum = Vec<Radical>;

/// Evaluates an expression in coordinates whose origin is the point.
pub(super) struct Expansion<'a> {
    /// Over Q.
    pub ring: &'a Ring,
    pub field: Ring,
    /// The expression is defined, and equals its expansion, on a box on which none of these polynomials vanishes.
    pub nonzero: Vec<Poly>,
    pub cx: &'a Context,
}

impl Expansion<'_> {
    /// The numerator and the denominator, as polynomials.
    pub(super) fn parts(&self, value: &Poly) -> Result<[Poly; 2]> {
        Ok([value.numerator().to_ring(self.ring, self.cx)?, value.denominator().to_ring(self.ring, self.cx)?])
    }

    /// Of a polynomial.
    pub(super) fn constant_term(&self, poly: &Poly) -> Result<Poly> {
        poly.evaluate_words(&vec![0; self.ring.vars()], self.cx)
    }

    /// Of a rational function that has no pole there.
    pub(super) fn at_origin(&self, value: &Poly) -> Result<Poly> {
        let [numerator, denominator] = self.parts(value)?;
        self.constant_term(&numerator)?.div_exact_by(&self.constant_term(&denominator)?, AUTO, self.cx)
    }

    fn rational(&self, factor: Poly) -> Sum {
        if factor.is_zero() { Sum::new() } else { vec![Radical { factor, radicand: self.field.constant(1) }] }
    }

    fn as_rational(&self, sum: &[Radical]) -> Option<Poly> {
        match sum {
            [] => Some(self.field.constant(0)),
            [term] if term.radicand == self.field.constant(1) => Some(term.factor.clone()),
            _ => None,
        }
    }

    fn add(&self, mut sum: Sum, terms: Sum) -> Result<Sum> {
        for term in terms {
            self.cx.check()?;
            match sum.iter_mut().find(|known| known.radicand == term.radicand) {
                Some(known) => known.factor = known.factor.add(&term.factor, self.cx)?,
                None => sum.push(term),
            }
        }
        sum.retain(|term| !term.factor.is_zero());
        Ok(sum)
    }

    fn multiply(&self, left: &[Radical], right: &[Radical]) -> Result<Sum> {
        let cx = self.cx;
        let mut sum = Sum::new();
        for a in left {
            let products = cx.map(0.0, right, |b| {
                let factor = a.factor.mul_by(&b.factor, AUTO, cx)?;
                Ok(match a.radicand == b.radicand {
                    true => Radical { factor: factor.mul_by(&a.radicand, AUTO, cx)?, radicand: self.field.constant(1) },
                    false => Radical { factor, radicand: a.radicand.mul_by(&b.radicand, AUTO, cx)? },
                })
            })?;
            sum = self.add(sum, products)?;
        }
        Ok(sum)
    }

    fn require_nonzero(&mut self, value: &Poly) -> Result<()> {
        let [numerator, _] = self.parts(value)?;
        if !numerator.is_constant() && !self.nonzero.contains(&numerator) {
            self.nonzero.push(numerator);
        }
        Ok(())
    }

    fn inverse(&mut self, sum: &[Radical]) -> Result<Sum> {
        match sum {
            [_, _, ..] => fail!(Unsupported, "a divisor may be a multiple of one square root, but not a sum with one"),
            [Radical { factor, radicand }] if !self.at_origin(factor)?.is_zero() => {
                self.require_nonzero(factor)?;
                let divisor = factor.mul_by(radicand, AUTO, self.cx)?;
                let factor = self.field.constant(1).div_exact_by(&divisor, AUTO, self.cx)?;
                Ok(vec![Radical { factor, radicand: radicand.clone() }])
            }
            _ => fail!(Undefined, "a divisor is zero at the point"),
        }
    }

    fn square_root(&mut self, sum: &[Radical]) -> Result<Sum> {
        let Some(radicand) = self.as_rational(sum) else { fail!(Unsupported, "square roots must not be nested") };
        if sign(&self.at_origin(&radicand)?)?.is_le() {
            fail!(Undefined, "the argument of a square root is not positive at the point");
        }
        self.require_nonzero(&radicand)?;
        Ok(vec![Radical { factor: self.field.constant(1), radicand }])
    }

    fn integer_power(&mut self, base: Sum, exponent: i64) -> Result<Sum> {
        let base = if exponent < 0 { self.inverse(&base)? } else { base };
        match exponent.unsigned_abs() {
            0 => Ok(self.rational(self.field.constant(1))),
            exponent => match self.as_rational(&base) {
                // This declares the size of the result before any work.
                Some(base) => Ok(self.rational(base.pow(exponent, self.cx)?)),
                None => binary_power(&base, exponent, |a, b| self.multiply(a, b)),
            },
        }
    }

    fn power(&mut self, base: Sum, exponent: &[Radical]) -> Result<Sum> {
        let exponent = self.as_rational(exponent).and_then(|exponent| ratio(&exponent, "an exponent").ok());
        match exponent.map(|parts| parts.each_ref().map(Int::small)) {
            Some([Some(numerator), Some(1)]) => self.integer_power(base, numerator),
            Some([Some(numerator), Some(2)]) => {
                let root = self.square_root(&base)?;
                self.integer_power(root, numerator)
            }
            _ => fail!(Unsupported, "an exponent must be an integer below 2^62, or half of one"),
        }
    }

    /// `point` holds constants of the ring.
    pub(super) fn evaluate(&mut self, function: &ElementaryFunction, point: &[Poly]) -> Result<Sum> {
        let cx = self.cx;
        if let Some(name) = function.doubts.iter().find(|name| self.ring.find(name).is_some()) {
            fail!(Parse, "a number may have a power of ten or hold the variable {name}: write '*' or a power of 10");
        }
        let negated = |sum: Sum| sum.into_iter().map(|term| Radical { factor: term.factor.neg(), ..term }).collect();
        let mut stack: Vec<Sum> = Vec::new();
        for step in &function.steps {
            cx.check()?;
            // The steps are well formed, so each finds its operands.
            let mut pop = || stack.pop().unwrap_or_default();
            let value = match step {
                Step::Number(numerator, denominator) => {
                    self.rational(fraction(&self.field, numerator, denominator, cx)?)
                }
                Step::Variable(name) => {
                    let var = self.ring.index_of(name)?;
                    self.rational(self.ring.symbol(var).add(&point[var], cx)?.to_ring(&self.field, cx)?)
                }
                Step::Negate => negated(pop()),
                Step::Add | Step::Subtract => {
                    let right = if *step == Step::Add { pop() } else { negated(pop()) };
                    self.add(pop(), right)?
                }
                Step::Multiply | Step::Divide => {
                    let right = if *step == Step::Multiply { pop() } else { self.inverse(&pop())? };
                    self.multiply(&pop(), &right)?
                }
                Step::IntegerPower(exponent) => self.integer_power(pop(), *exponent)?,
                Step::Power => {
                    let exponent = pop();
                    self.power(pop(), &exponent)?
                }
                Step::Apply(_) if Step::named("sqrt").as_ref() == Some(step) => self.square_root(&pop())?,
                Step::Apply(_) | Step::Pi => fail!(Unsupported, "only rational operations and square roots may occur"),
            };
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or_default())
    }
}
