//! Sums, products, powers and derivatives.

use super::Poly;
use crate::control::{Algorithm, Context, Result};
use crate::poly::product::Method;
use crate::poly::with_base;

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
        cx.check()?;
        with_base!(self.ring, d => Ok(self.ring.wrap(self.value(d).add(other.value(d), subtract, cx)?)))
    }

    /// The product. Algorithms: `heap`, `hash`, `array`, `kronecker`, `simplex`.
    pub fn mul(&self, other: &Poly, cx: &Context) -> Result<Poly> {
        self.mul_by(other, cx.algorithm(), cx)
    }

    pub(crate) fn mul_by(&self, other: &Poly, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&other.ring)?;
        let method = Method::forced(algorithm)?;
        with_base!(self.ring, d => Ok(self.ring.wrap(self.value(d).mul_with(other.value(d), |a, b| a.mul_by(b, method, cx), cx)?)))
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
