//! The arithmetic of numbers, lengths and angles in a construction.

use super::figure::Value::{Angle, Claim, Length, Number, Point};
use super::figure::{Figure, Value};
use super::plane::Vector;
use crate::control::{AUTO, Result, fail};
use crate::poly::Poly;

/// The bound on exponents, on multiples of angles, and on degrees.
const MAX_WHOLE: i64 = 1000;

fn whole(number: &Poly) -> Option<i64> {
    number.as_integer()?.small().filter(|n| n.abs() <= MAX_WHOLE)
}

impl Figure<'_> {
    fn cosine(&mut self, degrees: i64) -> Result<Poly> {
        let degrees = 180 - (180 - degrees.rem_euclid(360)).abs();
        let twice = match degrees.min(180 - degrees) {
            0 => self.field.constant(2),
            30 => self.root(&self.field.constant(3))?,
            45 => self.root(&self.field.constant(2))?,
            60 => self.field.constant(1),
            90 => self.field.constant(0),
            _ => fail!(BadArgument, "a rotation must be by a multiple of 30 or 45 degrees"),
        };
        twice.mul_by(&self.fraction(if degrees > 90 { -1 } else { 1 }, 2)?, AUTO, self.plane.0)
    }

    /// The operations on lengths and angles that need no root.
    pub(super) fn of_measures(&mut self, name: &str, values: &[Value], names: &[&str]) -> Result<Option<Value>> {
        let plane = self.plane;
        let cx = self.plane.0;
        let square = |value: &Value| match value {
            Length(square) => Some(Ok(square.clone())),
            Number(c) => c
                .denominator()
                .as_integer()
                .and(c.numerator().as_integer())
                .filter(|n| !n.is_negative())
                .map(|_| c.mul_by(c, AUTO, cx)),
            _ => None,
        };
        let conjugate = |[c, s]: &Vector| [c.clone(), s.neg()];
        Ok(Some(match (name, values) {
            ("*", [Length(a), Length(b)]) if a == b => Number(a.clone()),
            ("*" | "/" | "=", [a @ Length(_), b] | [a, b @ Length(_)]) => {
                let (Some(a), Some(b)) = (square(a), square(b)) else { return Ok(None) };
                match self.of_numbers(name, &[Number(a?), Number(b?)], names)? {
                    Some(Number(square)) => Length(square),
                    claim => return Ok(claim),
                }
            }
            ("^", [Length(a), Number(n)]) => match whole(n).and_then(|n| u64::try_from(n).ok()) {
                Some(n) if n % 2 == 0 => Number(a.pow(n / 2, cx)?),
                Some(n) => Length(a.pow(n, cx)?),
                None => return Ok(None),
            },
            ("-", [Angle(a)]) => Angle(conjugate(a)),
            ("+", [Angle(a), Angle(b)]) => Angle(plane.times(a, b)?),
            ("-", [Angle(a), Angle(b)]) => Angle(plane.times(a, &conjugate(b))?),
            ("=", [Angle(a), Angle(b)]) => Claim(vec![plane.cross(a, b)?]),
            ("*", [Number(n), Angle(a)] | [Angle(a), Number(n)]) => {
                let Some(n) = whole(n) else { return Ok(None) };
                let factor = if n < 0 { conjugate(a) } else { a.clone() };
                let one = [1, 0].map(|c| self.field.constant(c));
                Angle((0..n.abs()).try_fold(one, |power, _| plane.times(&power, &factor))?)
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn of_numbers(&mut self, name: &str, values: &[Value], names: &[&str]) -> Result<Option<Value>> {
        let plane = self.plane;
        let cx = self.plane.0;
        Ok(Some(match (name, values) {
            ("-", [Number(a)]) => Number(a.neg()),
            ("+", [Number(a), Number(b)]) => Number(a.add(b, cx)?),
            ("-", [Number(a), Number(b)]) => Number(a.sub(b, cx)?),
            ("=", [Number(a), Number(b)]) => Claim(vec![a.sub(b, cx)?]),
            ("*", [Number(a), Number(b)]) => Number(a.mul_by(b, AUTO, cx)?),
            ("/", [Number(a), Number(b)]) => {
                self.require(std::slice::from_ref(b), format!("{} is not zero", names[1]))?;
                Number(a.div_exact_by(b, AUTO, cx)?)
            }
            ("^", [Number(a), Number(n)]) => match whole(n).and_then(|n| u64::try_from(n).ok()) {
                Some(n) => Number(a.pow(n, cx)?),
                None => return Ok(None),
            },
            ("sqrt", [Number(a)])
                if a.numerator().as_integer().is_some_and(|n| n.is_negative())
                    && a.denominator().as_integer().is_some() =>
            {
                fail!(Undefined, "the construction is impossible: {} is negative", names[0])
            }
            ("sqrt", [Number(a)]) => {
                self.require_non_negative(a, names[0]);
                Length(a.clone())
            }
            ("point", [Number(x), Number(y)]) => Point([x.clone(), y.clone()]),
            ("divide", [Point(a), Point(b), Number(t)]) => Point(plane.dividing(a, b, t)?),
            ("rotation", [Point(p), Point(center), Number(degrees)]) => {
                let degrees = whole(degrees).unwrap_or(1);
                let turn = [self.cosine(degrees)?, self.cosine(degrees - 90)?];
                Point(plane.along(center, &self.field.constant(1), &plane.times(&turn, &plane.between(center, p)?)?)?)
            }
            _ => return Ok(None),
        }))
    }
}
