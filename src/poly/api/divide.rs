//! Exact division, division with remainder, and pseudo-division.

use super::Poly;
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Algorithm, Context, Result, fail};
use crate::poly::arithmetic::{Arithmetic, Polynomials, Scalars};
use crate::poly::dense::Dense;
use crate::poly::product::Method;
use crate::poly::quotient::divide_with_remainder;
use crate::poly::sparse::Builder;
use crate::poly::{Base, Fraction, Ring, Sparse, with_base};

impl Poly {
    fn check_divisor(&self, divisor: &Poly) -> Result<()> {
        self.ring.check_same(&divisor.ring)?;
        if divisor.is_zero() {
            fail!(Undefined, "division by zero");
        }
        Ok(())
    }

    /// The quotient, or `None` if there would be a remainder. Algorithms: `heap`, `hash`, `array`, `kronecker`, `simplex`.
    pub fn try_div(&self, divisor: &Poly, cx: &Context) -> Result<Option<Poly>> {
        self.try_div_by(divisor, cx.algorithm(), cx)
    }

    pub(crate) fn try_div_by(&self, divisor: &Poly, algorithm: Algorithm, cx: &Context) -> Result<Option<Poly>> {
        self.check_divisor(divisor)?;
        let ring = &self.ring;
        let method = Method::forced(algorithm)?;
        if !ring.parameters().is_empty() && divisor.is_constant() {
            return self.mul_by(&divisor.reciprocal()?, algorithm, cx).map(Some);
        }
        with_base!(ring, d => {
            let (a, b) = (self.value(d), divisor.value(d));
            if !ring.has_field() {
                return Ok(a.num.divide_by(&b.num, method, cx)?.map(|quotient| ring.wrap(quotient)));
            }
            // By Gauss's lemma a primitive divisor divides over the fractions only if it does so over the base.
            let [content, part] = ring.split_content(&b.num, cx)?;
            let Some(quotient) = a.num.divide_by(&part, method, cx)? else { return Ok(None) };
            let quotient = if let Some(den) = &b.den { quotient.mul(den, cx)? } else { quotient };
            ring.quotient(quotient, content.mul(&a.denominator(), cx)?, cx).map(Some)
        })
    }

    /// The quotient; a remainder is an error. The algorithms are those of [`try_div`](Self::try_div).
    pub fn div_exact(&self, divisor: &Poly, cx: &Context) -> Result<Poly> {
        self.div_exact_by(divisor, cx.algorithm(), cx)
    }

    pub(crate) fn div_exact_by(&self, divisor: &Poly, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        match self.try_div_by(divisor, algorithm, cx)? {
            Some(quotient) => Ok(quotient),
            None => fail!(Undefined, "the division is not exact: the divisor does not divide the dividend"),
        }
    }

    /// The quotient q and remainder r with `self` = q·divisor + r, in the ring's order.
    ///
    /// Over a field, no term of r is divisible by the divisor's leading monomial. Over Z such terms may remain, with
    /// coefficients in `0..|c|` for the divisor's leading coefficient c.
    pub fn div_rem(&self, divisor: &Poly, cx: &Context) -> Result<(Poly, Poly)> {
        self.check_divisor(divisor)?;
        let ring = &self.ring;
        if let Some(parts) = self.div_rem_listed(divisor, cx)? {
            return Ok(parts);
        }
        cx.afford((self.term_count() + divisor.term_count()) as f64 * (64.0 + 16.0 * ring.symbols().len() as f64))?;
        if !ring.has_field() {
            let operands = [self, divisor].map(|poly| poly.value(&Integers).num.term_list());
            let (_, parts) =
                divide_with_remainder(&Scalars(&Integers, cx), operands, ring.rows(), Some(&Int::div_rem))?;
            return Ok(parts.map(|terms| ring.wrap(from_term_list(&Integers, ring.vars(), terms))).into());
        }
        with_base!(ring, d => {
            let (a, b) = (self.value(d), divisor.value(d));
            let [scale, quotient, remainder] = scaled_division(ring, &a.num, &b.num, cx)?;
            let den = scale.mul(&a.denominator(), cx)?;
            Ok((ring.quotient(quotient.mul(&b.denominator(), cx)?, den.clone(), cx)?, ring.quotient(remainder, den, cx)?))
        })
    }

    /// The pseudo-quotient q and pseudo-remainder r in a variable: with degrees m >= n and the divisor's leading
    /// coefficient c, c^(m-n+1)·`self` = q·divisor + r and deg r < n. For m < n they are zero and `self`.
    pub fn pseudo_div_rem(&self, divisor: &Poly, var: usize, cx: &Context) -> Result<(Poly, Poly)> {
        self.check_divisor(divisor)?;
        let Some(gap) = self.degree(var)?.zip(divisor.degree(var)?).and_then(|(m, n)| m.checked_sub(n)) else {
            return Ok((self.ring.constant(0), self.clone()));
        };
        with_base!(self.ring, d => {
            let (a, b) = (self.value(d), divisor.value(d));
            let lists = [a.num.dense_coefficients(var, cx)?, b.num.dense_coefficients(var, cx)?];
            let [quotient, remainder] = Polynomials(&a.num, cx).pseudo_divide(&lists[0], &lists[1], true)?;
            let den = b.denominator().pow(gap, cx)?.mul(&a.denominator(), cx)?;
            let remainder = self.ring.quotient(a.num.assemble(var, remainder), den.mul(&b.denominator(), cx)?, cx)?;
            Ok((self.ring.wrap(Fraction::new(a.num.assemble(var, quotient), den, cx)?), remainder))
        })
    }
}

fn from_term_list<D: Base>(d: &D, vars: usize, terms: Vec<(Vec<u64>, D::Elem)>) -> Sparse<D> {
    let mut builder = Builder::new(d, vars);
    terms.into_iter().for_each(|(exponents, coeff)| builder.push(&exponents, coeff));
    builder.finish()
}

/// s, q and r with s·a = q·b + r, where s is free of the variables and r is reduced.
fn scaled_division<D: Base>(ring: &Ring, a: &Sparse<D>, b: &Sparse<D>, cx: &Context) -> Result<[Sparse<D>; 3]> {
    let (d, vars) = (&a.domain, ring.vars());
    if !ring.parameters().is_empty() {
        let operands = [a, b].map(|poly| poly.split_leading(vars));
        let (scale, parts) = divide_with_remainder(&Polynomials(a, cx), operands, ring.rows(), None)?;
        let [quotient, remainder] = parts.map(|terms| {
            let mut builder = Builder::new(d, a.vars());
            for (head, coefficient) in terms {
                coefficient
                    .for_each_term(|exponents, c| builder.push(&[&head, &exponents[vars..]].concat(), c.clone()));
            }
            builder.finish()
        });
        return Ok([scale, quotient, remainder]);
    }
    if let [var] = b.occurring()[..]
        && d.is_field()
        && a.occurring() == [var]
        && a.degree(var).max(b.degree(var)) < 64 * (a.len() + b.len()) as u64
    {
        let mut remainder = a.to_dense(var, cx)?;
        let quotient = Dense::new(d, cx).reduce(&mut remainder, &b.to_dense(var, cx)?)?;
        return Ok([a.one_like(), a.undense(var, quotient), a.undense(var, remainder)]);
    }
    let (scale, parts) = divide_with_remainder(&Scalars(d, cx), [a, b].map(Sparse::term_list), ring.rows(), None)?;
    let [quotient, remainder] = parts.map(|terms| from_term_list(d, vars, terms));
    Ok([a.constant_like(scale), quotient, remainder])
}
