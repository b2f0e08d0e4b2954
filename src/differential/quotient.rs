//! Fractions of differential polynomials, kept in lowest terms by a gcd after each operation.

use super::jets::{Jet, Jets};
use super::polynomial::JetPoly;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Poly, Ring};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quotient {
    pub num: JetPoly,
    /// Its first term is positive.
    pub den: JetPoly,
}

impl From<JetPoly> for Quotient {
    fn from(num: JetPoly) -> Quotient {
        Quotient { num, den: JetPoly::one() }
    }
}

impl Quotient {
    pub(crate) fn new(num: JetPoly, den: JetPoly, cx: &Context) -> Result<Quotient> {
        if den.is_zero() {
            fail!(Undefined, "division by zero");
        }
        if num.is_zero() || den == JetPoly::one() {
            return Ok(num.into());
        }
        let [_, num, den] = num.gcd_cofactors(&den, cx)?;
        Ok(if den.first_coefficient().is_negative() {
            Quotient { num: num.neg(), den: den.neg() }
        } else {
            Quotient { num, den }
        })
    }

    /// Whether it holds only what ranks below a bound.
    pub(crate) fn is_below(&self, bound: Jet) -> bool {
        self.num.is_below(bound) && self.den.is_below(bound)
    }

    pub(crate) fn neg(&self) -> Quotient {
        Quotient { num: self.num.neg(), den: self.den.clone() }
    }

    pub(crate) fn sum(parts: Vec<Quotient>, cx: &Context) -> Result<Quotient> {
        let mut common = JetPoly::one();
        for part in &parts {
            if part.den != common {
                let [_, _, missing] = common.gcd_cofactors(&part.den, cx)?;
                common = common.mul(&missing, cx)?;
            }
        }
        let widened = |part: Quotient| match part.den == common {
            true => Ok(part.num),
            false => part.num.mul(&common.divide(&part.den, cx)?.expect("it is a common multiple"), cx),
        };
        let numerators = parts.into_iter().map(widened).collect::<Result<Vec<_>>>()?;
        Quotient::new(JetPoly::sum(&numerators, cx)?, common, cx)
    }

    pub(crate) fn mul(&self, other: &Quotient, cx: &Context) -> Result<Quotient> {
        Quotient::new(self.num.mul(&other.num, cx)?, self.den.mul(&other.den, cx)?, cx)
    }

    pub(crate) fn inverse(&self, cx: &Context) -> Result<Quotient> {
        Quotient::new(self.den.clone(), self.num.clone(), cx)
    }

    pub(crate) fn pow(&self, exponent: i64, cx: &Context) -> Result<Quotient> {
        let [num, den] = [&self.num, &self.den].map(|part| part.pow(exponent.unsigned_abs(), cx));
        let power = Quotient { num: num?, den: den? };
        if exponent < 0 { power.inverse(cx) } else { Ok(power) }
    }

    /// By each independent variable so many times.
    pub(crate) fn prolonged(&self, orders: &[u64], jets: &Jets, cx: &Context) -> Result<Quotient> {
        let mut value = self.clone();
        for (var, &order) in orders.iter().enumerate() {
            for _ in 0..order {
                if value.num.is_zero() {
                    break;
                }
                value = value.total_derivative(var, jets, cx)?;
            }
        }
        Ok(value)
    }

    pub(crate) fn total_derivative(&self, var: usize, jets: &Jets, cx: &Context) -> Result<Quotient> {
        let first = self.num.total_derivative(var, jets, cx)?;
        let second = self.den.total_derivative(var, jets, cx)?;
        if second.is_zero() {
            return Quotient::new(first, self.den.clone(), cx);
        }
        Quotient::new(first.mul(&self.den, cx)?.sub(&second.mul(&self.num, cx)?), self.den.pow(2, cx)?, cx)
    }

    /// A polynomial with values in the place of those derivatives that have one.
    pub(crate) fn value<'a>(
        poly: &JetPoly,
        values: impl Fn(Jet) -> Option<&'a Quotient>,
        cx: &Context,
    ) -> Result<Quotient> {
        // Integers go in at once, and zeros among them spare most of the other products.
        let integer = |jet| values(jet).filter(|value| value.den == JetPoly::one())?.num.as_number();
        let mut num = poly.specialized(integer, cx)?;
        let mut den = JetPoly::one();
        // From the lowest up, as a value may hold lower derivatives that stand for themselves.
        for jet in num.jets().to_vec().into_iter().rev() {
            let Some(value) = values(jet) else { continue };
            let mut horner = JetPoly::zero();
            let mut power = JetPoly::one();
            let degree = num.degree_in(jet);
            for exponent in (0..=degree).rev() {
                cx.check()?;
                if exponent < degree {
                    power = power.mul(&value.den, cx)?;
                }
                horner = horner.mul(&value.num, cx)?.add(&num.coefficient(jet, exponent).mul(&power, cx)?);
            }
            num = horner;
            den = den.mul(&power, cx)?;
        }
        Quotient::new(num, den, cx)
    }

    /// In a ring that has a symbol for each derivative, and a parameter for each in the denominator.
    pub(crate) fn to_poly(&self, ring: &Ring, symbol: impl Fn(Jet) -> usize, cx: &Context) -> Result<Poly> {
        self.num.to_poly(ring, &symbol).div_exact_by(&self.den.to_poly(ring, &symbol), AUTO, cx)
    }
}
