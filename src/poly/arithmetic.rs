//! The ring operations that fraction-free algorithms need, on scalars and on polynomials alike.
//!
//! Elimination, subresultants and division with remainder are written once over [`Arithmetic`], so integer input does
//! not pay for being wrapped in polynomials.

use super::product::scalar_power;
use super::{Base, Sparse};
use crate::coeff::Domain;
use crate::control::{Context, Result};

pub(crate) trait Arithmetic: Sync {
    type Value: Clone + PartialEq + Send + Sync;

    fn context(&self) -> &Context;
    fn zero(&self) -> Self::Value;
    fn one(&self) -> Self::Value;
    fn is_zero(&self, a: &Self::Value) -> bool;
    fn neg(&self, a: &Self::Value) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn pow(&self, a: &Self::Value, exponent: u64) -> Result<Self::Value>;
    /// The sum of the products of the pairs.
    fn dot(&self, pairs: &[(&Self::Value, &Self::Value)]) -> Result<Self::Value>;
    /// The quotient by a non-zero value that is known to divide.
    fn div_exact(&self, a: Self::Value, b: &Self::Value) -> Result<Self::Value>;
    /// Some (s, t) with s·a = t·b and s as small as can be, for a non-zero b; s is 1 if b divides a.
    fn cancel(&self, a: &Self::Value, b: &Self::Value) -> Result<(Self::Value, Self::Value)>;
    /// Fails if the leading number is a zero divisor.
    fn check_regular(&self, a: &Self::Value) -> Result<()>;
    fn terms(&self, a: &Self::Value) -> usize;
    fn bytes(&self, a: &Self::Value) -> usize;
    /// A rough figure for the nanoseconds of a product.
    fn cost(&self, a: &Self::Value, b: &Self::Value) -> f64;

    fn total_bytes<'a>(&self, values: impl IntoIterator<Item = &'a Self::Value>) -> usize
    where
        Self::Value: 'a,
    {
        values.into_iter().map(|value| self.bytes(value)).sum()
    }

    /// `a`, or its negative if `negate` holds.
    fn signed(&self, a: Self::Value, negate: bool) -> Self::Value {
        if negate { self.neg(&a) } else { a }
    }

    /// Drops the leading zeros of a list of coefficients, lowest first.
    fn trim(&self, coefficients: &mut Vec<Self::Value>) {
        coefficients.truncate(coefficients.iter().rposition(|c| !self.is_zero(c)).map_or(0, |top| top + 1));
    }

    /// The pseudo-quotient q and pseudo-remainder r of coefficient lists, lowest first: with m >= n their degrees,
    /// lc(b)^(m-n+1)·a = q·b + r. The quotient is left empty unless it is `wanted`.
    fn pseudo_divide(&self, a: &[Self::Value], b: &[Self::Value], wanted: bool) -> Result<[Vec<Self::Value>; 2]> {
        let (cx, n, steps) = (self.context(), b.len() - 1, a.len() + 1 - b.len());
        let (mut rest, mut quotient, mut power) = (a.to_vec(), Vec::new(), self.one());
        let mut memory = cx.charge(0.0)?;
        // Only the n coefficients under the divisor are scaled at each step; the next one catches up as it enters.
        for step in (0..steps).rev() {
            rest[step] = self.mul(&rest[step], &power)?;
            let top = rest.pop().unwrap_or_else(|| self.zero());
            let (minus, work) = (self.neg(&top), 2.0 * n as f64 * self.cost(&top, &b[n / 2]));
            cx.map(work, rest[step..].iter_mut().zip(b), |(r, other)| {
                *r = self.dot(&[(r, &b[n]), (&minus, other)])?;
                Ok(())
            })?;
            memory.set(self.total_bytes(&rest[step..]) + if wanted { quotient.len() * self.bytes(&top) } else { 0 })?;
            if step > 0 {
                power = self.mul(&power, &b[n])?;
            }
            quotient.extend(wanted.then_some(top));
        }
        quotient.reverse();
        power = self.one();
        for coeff in quotient.iter_mut().skip(1) {
            power = self.mul(&power, &b[n])?;
            *coeff = self.mul(coeff, &power)?;
        }
        self.trim(&mut rest);
        Ok([quotient, rest])
    }
}

/// The elements of a domain.
pub(crate) struct Scalars<'a, D>(pub &'a D, pub &'a Context);

impl<D: Domain> Arithmetic for Scalars<'_, D> {
    type Value = D::Elem;

    fn context(&self) -> &Context {
        self.1
    }

    fn zero(&self) -> D::Elem {
        self.0.zero()
    }

    fn one(&self) -> D::Elem {
        self.0.one()
    }

    fn is_zero(&self, a: &D::Elem) -> bool {
        self.0.is_zero(a)
    }

    fn neg(&self, a: &D::Elem) -> D::Elem {
        self.0.neg(a)
    }

    fn add(&self, a: &D::Elem, b: &D::Elem) -> D::Elem {
        self.0.add(a, b)
    }

    fn sub(&self, a: &D::Elem, b: &D::Elem) -> D::Elem {
        self.0.sub(a, b)
    }

    fn mul(&self, a: &D::Elem, b: &D::Elem) -> Result<D::Elem> {
        Ok(self.0.mul(a, b))
    }

    fn pow(&self, a: &D::Elem, exponent: u64) -> Result<D::Elem> {
        scalar_power(self.0, a, exponent, self.1)
    }

    fn dot(&self, pairs: &[(&D::Elem, &D::Elem)]) -> Result<D::Elem> {
        let mut sum = D::Sum::default();
        pairs.iter().for_each(|(a, b)| self.0.add_mul(&mut sum, a, b));
        Ok(self.0.take(&mut sum))
    }

    fn div_exact(&self, mut a: D::Elem, b: &D::Elem) -> Result<D::Elem> {
        if !self.0.is_one(b) {
            self.0.check_regular(b)?;
            self.0.divide_all_exact(std::slice::from_mut(&mut a), b);
        }
        Ok(a)
    }

    fn cancel(&self, a: &D::Elem, b: &D::Elem) -> Result<(D::Elem, D::Elem)> {
        let common = self.0.content([b, a].into_iter());
        Ok((self.div_exact(b.clone(), &common)?, self.div_exact(a.clone(), &common)?))
    }

    #[inline]
    fn check_regular(&self, a: &D::Elem) -> Result<()> {
        self.0.check_regular(a)
    }

    fn terms(&self, a: &D::Elem) -> usize {
        usize::from(!self.0.is_zero(a))
    }

    fn bytes(&self, a: &D::Elem) -> usize {
        8 + self.0.heap_bytes(a)
    }

    fn cost(&self, a: &D::Elem, b: &D::Elem) -> f64 {
        20.0 + self.0.product_cost(self.0.bits(a) as f64, self.0.bits(b) as f64)
    }
}

/// The polynomials over the same domain, and in as many variables, as the given one.
pub(crate) struct Polynomials<'a, D: Domain>(pub &'a Sparse<D>, pub &'a Context);

impl<D: Base> Arithmetic for Polynomials<'_, D> {
    type Value = Sparse<D>;

    fn context(&self) -> &Context {
        self.1
    }

    fn zero(&self) -> Sparse<D> {
        self.0.zero_like()
    }

    fn one(&self) -> Sparse<D> {
        self.0.one_like()
    }

    fn is_zero(&self, a: &Sparse<D>) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Sparse<D>) -> Sparse<D> {
        a.clone().neg()
    }

    fn add(&self, a: &Sparse<D>, b: &Sparse<D>) -> Sparse<D> {
        a.add(b)
    }

    fn sub(&self, a: &Sparse<D>, b: &Sparse<D>) -> Sparse<D> {
        a.sub(b)
    }

    fn mul(&self, a: &Sparse<D>, b: &Sparse<D>) -> Result<Sparse<D>> {
        a.mul(b, self.1)
    }

    fn pow(&self, a: &Sparse<D>, exponent: u64) -> Result<Sparse<D>> {
        a.pow(exponent, self.1)
    }

    fn dot(&self, pairs: &[(&Sparse<D>, &Sparse<D>)]) -> Result<Sparse<D>> {
        Sparse::sum_of_products(self.0, pairs, self.1)
    }

    fn div_exact(&self, a: Sparse<D>, b: &Sparse<D>) -> Result<Sparse<D>> {
        if b.is_one() { Ok(a) } else { a.div_exact(b, self.1) }
    }

    fn cancel(&self, a: &Sparse<D>, b: &Sparse<D>) -> Result<(Sparse<D>, Sparse<D>)> {
        if let Some(quotient) = a.divide(b, self.1)? {
            return Ok((self.one(), quotient));
        }
        let [_, t, s] = a.gcd_cofactors(b, self.1)?;
        Ok((s, t))
    }

    #[inline]
    fn check_regular(&self, a: &Sparse<D>) -> Result<()> {
        a.coeffs.first().map_or(Ok(()), |leading| a.domain.check_regular(leading))
    }

    fn terms(&self, a: &Sparse<D>) -> usize {
        a.len()
    }

    fn bytes(&self, a: &Sparse<D>) -> usize {
        size_of::<Sparse<D>>() + a.bytes()
    }

    fn cost(&self, a: &Sparse<D>, b: &Sparse<D>) -> f64 {
        a.mul_cost(b)
    }
}
