//! The coefficients of a basis without their denominators: numbers, or polynomials in the parameters.

use crate::arith::Int;
use crate::control::Result;
use crate::poly::arithmetic::{Arithmetic, Polynomials, Scalars};
use crate::poly::sparse::Builder;
use crate::poly::{Base, Sparse};

pub(in crate::basis) trait Numerators: Arithmetic {
    type Base: Base;
    /// A sum of products. The default is zero.
    type Sum: Default;

    fn base(&self) -> &Self::Base;
    fn is_one(&self, a: &Self::Value) -> bool;
    fn add_mul(&self, sum: &mut Self::Sum, a: &Self::Value, b: &Self::Value) -> Result<()>;
    /// The value of the sum, which is left zero.
    fn take(&self, sum: &mut Self::Sum) -> Self::Value;
    /// Divides non-zero values by their content, which leaves the first 1 in a field.
    fn make_primitive(&self, values: &mut [Self::Value]) -> Result<()>;
    /// The terms of a polynomial in its first `vars` variables.
    fn split(&self, poly: &Sparse<Self::Base>, vars: usize) -> Vec<(Vec<u64>, Self::Value)>;
    /// Adds a term such as [`split`](Self::split) gives.
    fn push(&self, builder: &mut Builder<Self::Base>, exponents: &[u64], value: &Self::Value);
    fn parameters(&self) -> usize;
    fn integer(&self, value: &Int) -> Self::Value;
    fn derivative(&self, a: &Self::Value, parameter: usize) -> Self::Value;
    /// The value with `parameter + step` in the place of the parameter.
    fn shifted(&self, a: &Self::Value, parameter: usize, step: u64) -> Result<Self::Value>;
}

impl<D: Base> Numerators for Scalars<'_, D> {
    type Base = D;
    type Sum = D::Sum;

    fn base(&self) -> &D {
        self.0
    }

    fn is_one(&self, a: &D::Elem) -> bool {
        self.0.is_one(a)
    }

    #[inline(always)]
    fn add_mul(&self, sum: &mut D::Sum, a: &D::Elem, b: &D::Elem) -> Result<()> {
        self.0.add_mul(sum, a, b);
        Ok(())
    }

    fn take(&self, sum: &mut D::Sum) -> D::Elem {
        self.0.take(sum)
    }

    fn make_primitive(&self, values: &mut [D::Elem]) -> Result<()> {
        let content = self.0.content(values.iter());
        self.0.check_regular(&content)?;
        if !self.0.is_one(&content) {
            self.0.divide_all_exact(values, &content);
        }
        Ok(())
    }

    fn split(&self, poly: &Sparse<D>, _: usize) -> Vec<(Vec<u64>, D::Elem)> {
        poly.term_list()
    }

    fn push(&self, builder: &mut Builder<D>, exponents: &[u64], value: &D::Elem) {
        builder.push(exponents, value.clone());
    }

    fn parameters(&self) -> usize {
        0
    }

    fn integer(&self, value: &Int) -> D::Elem {
        self.0.embed(value)
    }

    fn derivative(&self, _: &D::Elem, _: usize) -> D::Elem {
        self.zero()
    }

    fn shifted(&self, a: &D::Elem, _: usize, _: u64) -> Result<D::Elem> {
        Ok(a.clone())
    }
}

/// The values are polynomials in the parameters alone.
impl<D: Base> Numerators for Polynomials<'_, D> {
    type Base = D;
    type Sum = Option<Box<Sparse<D>>>;

    fn base(&self) -> &D {
        &self.0.domain
    }

    fn is_one(&self, a: &Sparse<D>) -> bool {
        a.is_one()
    }

    fn add_mul(&self, sum: &mut Self::Sum, a: &Sparse<D>, b: &Sparse<D>) -> Result<()> {
        let product = a.mul(b, self.1)?;
        match sum {
            Some(sum) => **sum = sum.add(&product),
            None => *sum = Some(Box::new(product)),
        }
        Ok(())
    }

    fn take(&self, sum: &mut Self::Sum) -> Sparse<D> {
        sum.take().map_or_else(|| self.zero(), |sum| *sum)
    }

    fn make_primitive(&self, values: &mut [Sparse<D>]) -> Result<()> {
        self.check_regular(&values[0])?;
        let content = Sparse::gcd_of(values.to_vec(), self.1)?;
        let content = content.scale(&self.base().unit(&values[0].coeffs[0]));
        for value in values.iter_mut().filter(|_| !content.is_one()) {
            *value = value.div_exact(&content, self.1)?;
        }
        Ok(())
    }

    fn split(&self, poly: &Sparse<D>, vars: usize) -> Vec<(Vec<u64>, Sparse<D>)> {
        let parameters: Vec<usize> = (vars..poly.vars()).collect();
        poly.split_leading(vars).into_iter().map(|(exponents, value)| (exponents, value.select(&parameters))).collect()
    }

    fn push(&self, builder: &mut Builder<D>, exponents: &[u64], value: &Sparse<D>) {
        value.for_each_term(|parameters, coeff| builder.push(&[exponents, parameters].concat(), coeff.clone()));
    }

    fn parameters(&self) -> usize {
        self.0.vars()
    }

    fn integer(&self, value: &Int) -> Sparse<D> {
        self.0.constant_like(self.base().embed(value))
    }

    fn derivative(&self, a: &Sparse<D>, parameter: usize) -> Sparse<D> {
        a.derivative(parameter)
    }

    fn shifted(&self, a: &Sparse<D>, parameter: usize, step: u64) -> Result<Sparse<D>> {
        let value = Sparse::power_of(self.base(), a.vars(), parameter, 1).add(&self.integer(&step.into()));
        let mut parts = a.dense_coefficients(parameter, self.1)?.into_iter().rev();
        parts.try_fold(self.zero(), |sum, part| Ok(sum.mul(&value, self.1)?.add(&part)))
    }
}
