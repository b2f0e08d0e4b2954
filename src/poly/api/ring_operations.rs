//! Sums, products, powers and derivatives.

use super::Poly;
use crate::control::{AUTO, Algorithm, Context, Result};
use crate::poly::product::Method;
use crate::poly::{Fraction, Ring, with_base};

impl Ring {
    /// The scalar product of two vectors.
    pub(crate) fn dot(&self, a: &[Poly], b: &[Poly], cx: &Context) -> Result<Poly> {
        self.sum(&cx.map(0.0, a.iter().zip(b), |(a, b)| a.mul_by(b, AUTO, cx))?, cx)
    }

    /// The sum of any number of polynomials of this ring. It is far faster than adding them one by one.
    pub fn sum(&self, polys: &[Poly], cx: &Context) -> Result<Poly> {
        polys.iter().try_for_each(|poly| self.check_same(&poly.ring))?;
        if polys.is_empty() {
            return Ok(self.constant(0));
        }
        cx.check()?;
        let _memory = cx.charge(polys.iter().map(|poly| 2.0 * poly.bytes() as f64).sum())?;
        with_base!(self, d => Ok(self.wrap(Fraction::sum(polys.iter().map(|poly| poly.value(d).clone()).collect(), cx)?)))
    }
}

impl Poly {
    /// The negative.
    pub fn neg(&self) -> Poly {
        with_base!(self.ring, d => self.ring.wrap(self.value(d).clone().neg()))
    }

    /// The sum.
    pub fn add(&self, other: &Poly, cx: &Context) -> Result<Poly> {
        self.add_signed(other, false, cx)
    }

    /// The difference.
    pub fn sub(&self, other: &Poly, cx: &Context) -> Result<Poly> {
        self.add_signed(other, true, cx)
    }

    fn add_signed(&self, other: &Poly, subtract: bool, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&other.ring)?;
        let bytes = self.bytes() + other.bytes();
        if let Some(sum) = self.ring.directly(bytes, &|target| target.sum(self, other, subtract), cx)? {
            return Ok(sum);
        }
        cx.check()?;
        with_base!(self.ring, d => Ok(self.ring.wrap(self.value(d).add(other.value(d), subtract, cx)?)))
    }

    /// The sum with an integer.
    pub fn add_word(&self, addend: i64, cx: &Context) -> Result<Poly> {
        self.add(&self.ring.integer(&addend.into()), cx)
    }

    /// The product by an integer.
    pub fn scale(&self, factor: i64, cx: &Context) -> Result<Poly> {
        match self.ring.directly(self.bytes(), &|target| target.multiple(self, factor), cx)? {
            Some(multiple) => Ok(multiple),
            None => self.mul_by(&self.ring.integer(&factor.into()), crate::control::AUTO, cx),
        }
    }

    /// The product. Algorithms: `heap`, `hash`, `array`, `kronecker`, `simplex`.
    pub fn mul(&self, other: &Poly, cx: &Context) -> Result<Poly> {
        self.mul_by(other, cx.algorithm(), cx)
    }

    pub(crate) fn mul_by(&self, other: &Poly, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&other.ring)?;
        let method = Method::forced(algorithm)?;
        if method.is_none()
            && let Some(product) =
                self.ring.directly(self.bytes() + other.bytes(), &|target| target.product(self, other), cx)?
        {
            return Ok(product);
        }
        with_base!(self.ring, d => {
            Ok(self.ring.wrap(self.value(d).mul_with(other.value(d), &|a, b| a.mul_by(b, method, cx), cx)?))
        })
    }

    /// This polynomial plus the product of two others. The algorithms are those of [`mul`](Self::mul).
    pub fn add_mul(&self, a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&a.ring)?;
        self.add(&a.mul_by(b, cx.algorithm(), cx)?, cx)
    }

    /// The power; 0^0 is 1.
    pub fn pow(&self, exponent: u64, cx: &Context) -> Result<Poly> {
        with_base!(self.ring, d => Ok(self.ring.wrap(self.value(d).pow(exponent, cx)?)))
    }

    /// The partial derivative by a variable.
    pub fn derivative(&self, var: usize, cx: &Context) -> Result<Poly> {
        self.ring.check_variable(var)?;
        with_base!(self.ring, d => self.map_numerator(d, |num| Ok(num.derivative(var)), cx))
    }
}
