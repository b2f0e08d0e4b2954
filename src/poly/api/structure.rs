//! Degrees, coefficients and contents.

use super::Poly;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Base, Fraction, Ring, Sparse, with_base};

impl Ring {
    /// The coefficient, in the parameters, of the largest monomial of a non-zero polynomial.
    pub(crate) fn leading_coefficient<D: Base>(&self, poly: &Sparse<D>) -> Sparse<D> {
        let (leading, vars) = (self.rows().leading_term(poly), self.vars());
        if self.parameters().is_empty() {
            return poly.constant_like(poly.coeffs[leading].clone());
        }
        let monomial = poly.exponents(leading);
        let group = poly.split_leading(vars).into_iter().find(|(head, _)| head[..] == monomial[..vars]);
        group.map_or_else(|| poly.zero_like(), |(_, coefficient)| coefficient)
    }

    /// Splits a non-zero polynomial into a factor free of the variables and a part that has no such factor, and whose
    /// leading number in this ring's order is positive over Z and 1 over F_p.
    pub(crate) fn split_content<D: Base>(&self, poly: &Sparse<D>, cx: &Context) -> Result<[Sparse<D>; 2]> {
        let content = match self.parameters() {
            [] => poly.constant_like(poly.scalar_content()),
            _ => Sparse::gcd_of(poly.split_leading(self.vars()).into_iter().map(|(_, c)| c).collect(), cx)?,
        };
        let part = poly.div_exact(&content, cx)?;
        let unit = poly.domain.unit(&part.coeffs[self.rows().leading_term(&part)]);
        poly.domain.check_regular(&unit)?;
        Ok([content.scale(&unit), part.unscale(&unit)])
    }

    /// The unit of this ring by which a polynomial is divided to give it a positive leading coefficient over Z, and to
    /// make it monic over a field.
    pub(crate) fn normalizer<D: Base>(&self, poly: &Sparse<D>) -> Sparse<D> {
        if poly.is_zero() {
            return poly.one_like();
        }
        let leading = self.leading_coefficient(poly);
        if self.has_field() { leading } else { poly.constant_like(poly.domain.unit(&leading.coeffs[0])) }
    }

    /// A polynomial divided by its [`normalizer`](Self::normalizer).
    pub(crate) fn normal_associate<D: Base>(&self, poly: Sparse<D>, cx: &Context) -> Result<Poly> {
        let unit = self.normalizer(&poly);
        self.quotient(poly, unit, cx)
    }
}

impl Poly {
    /// Divided by its leading coefficient, over a field.
    pub(crate) fn monic(&self, cx: &Context) -> Result<Poly> {
        self.div_exact_by(&self.leading_coefficient(cx)?, AUTO, cx)
    }

    /// The root of a polynomial of degree 1 in a variable, whose slope is a constant of a field.
    pub(crate) fn linear_root(&self, var: usize, cx: &Context) -> Result<Poly> {
        self.coefficient(var, 0, cx)?.neg().div_exact_by(&self.coefficient(var, 1, cx)?, AUTO, cx)
    }

    /// Without its terms from a degree in a variable on.
    pub(crate) fn truncated(&self, var: usize, degree: u64, cx: &Context) -> Result<Poly> {
        with_base!(self.ring, d => {
            let value = self.value(d);
            let terms = value.num.exponents_of(var).zip(&value.num.coeffs);
            let kept = terms.map(|(exponent, c)| if exponent < degree { Clone::clone(c) } else { Default::default() });
            self.ring.quotient(value.num.with_coeffs(d, kept), value.denominator().into_owned(), cx)
        })
    }

    /// The exponents of the variables in the largest term of a polynomial that is not zero.
    pub(crate) fn leading_exponents(&self) -> Vec<u64> {
        let ring = self.ring();
        let mut exponents = with_base!(ring, d => {
            let terms = &self.value(d).num;
            terms.exponents(ring.rows().leading_term(terms))
        });
        exponents.truncate(ring.vars());
        exponents
    }

    /// The terms of the numerator in lexicographic order: the exponents of the variables, and a constant.
    pub(crate) fn terms_in_variables(&self) -> Vec<(Vec<u64>, Poly)> {
        let ring = self.ring();
        with_base!(ring, d => {
            let groups = self.value(d).num.split_leading(ring.vars()).into_iter();
            groups.map(|(head, coefficient)| (head[..ring.vars()].to_vec(), ring.wrap(coefficient))).collect()
        })
    }

    /// Applies a map that is linear over the coefficients.
    pub(super) fn map_numerator<D: Base>(
        &self,
        d: &D,
        map: impl FnOnce(&Sparse<D>) -> Result<Sparse<D>>,
        cx: &Context,
    ) -> Result<Poly> {
        cx.check()?;
        cx.afford(self.value(d).num.bytes() as f64)?;
        self.ring.quotient(map(&self.value(d).num)?, self.value(d).denominator().into_owned(), cx)
    }

    /// The degree in a variable; `None` for zero.
    pub fn degree(&self, var: usize) -> Result<Option<u64>> {
        self.ring.check_variable(var)?;
        if let Some(length) = self.stored_length() {
            return Ok((length as u64).checked_sub(1));
        }
        Ok((!self.is_zero()).then(|| with_base!(self.ring, d => self.value(d).num.degree(var))))
    }

    /// The greatest sum of the variables' exponents in a term; `None` for zero.
    pub fn total_degree(&self) -> Option<u128> {
        with_base!(self.ring, d => {
            let num = &self.value(d).num;
            num.layout.total_degree(&num.monomials, self.ring.vars())
        })
    }

    /// The coefficient of one power of a variable, a polynomial in the others.
    pub fn coefficient(&self, var: usize, exponent: u64, cx: &Context) -> Result<Poly> {
        self.ring.check_variable(var)?;
        with_base!(self.ring, d => self.map_numerator(d, |num| Ok(num.coefficient(var, exponent)), cx))
    }

    /// The coefficients of all powers of a variable up to the degree, lowest first; none for zero.
    pub fn coefficients(&self, var: usize, cx: &Context) -> Result<Vec<Poly>> {
        self.ring.check_variable(var)?;
        let degree = self.degree(var)?;
        cx.afford(2.0 * size_of::<Fraction<crate::arith::Fp>>() as f64 * degree.unwrap_or(0) as f64)?;
        with_base!(self.ring, d => {
            let (value, den) = (self.value(d), self.value(d).denominator());
            cx.afford(value.bytes() as f64)?;
            // The powers that do not occur share one zero.
            let mut all = vec![self.ring.constant(0); degree.map_or(0, |degree| degree as usize + 1)];
            for (exponent, part) in value.num.coefficients(var) {
                cx.check()?;
                all[exponent as usize] = self.ring.quotient(part, den.clone().into_owned(), cx)?;
            }
            Ok(all)
        })
    }

    /// The coefficient, free of the variables, of the largest monomial; zero for zero.
    pub fn leading_coefficient(&self, cx: &Context) -> Result<Poly> {
        if self.is_zero() {
            return Ok(self.clone());
        }
        with_base!(self.ring, d => self.map_numerator(d, |num| Ok(self.ring.leading_coefficient(num)), cx))
    }

    /// The content and the primitive part, whose product is the polynomial; two zeros for zero.
    ///
    /// The content is free of the variables. The primitive part has no denominator and no factor free of them, and its
    /// leading number is positive, or 1 modulo a prime.
    pub fn content(&self, cx: &Context) -> Result<(Poly, Poly)> {
        if self.is_zero() {
            return Ok((self.clone(), self.clone()));
        }
        with_base!(self.ring, d => {
            let [content, part] = self.ring.split_content(&self.value(d).num, cx)?;
            Ok((self.ring.quotient(content, self.value(d).denominator().into_owned(), cx)?, self.ring.wrap(part)))
        })
    }

    /// The gcd of the coefficients of the powers of a variable, and the polynomial divided by it; two zeros for zero.
    pub fn content_in(&self, var: usize, cx: &Context) -> Result<(Poly, Poly)> {
        self.ring.check_variable(var)?;
        if self.is_zero() {
            return Ok((self.clone(), self.clone()));
        }
        let content =
            with_base!(self.ring, d => self.ring.normal_associate(self.value(d).num.content_in(var, cx)?, cx)?);
        let part = self.div_exact_by(&content, AUTO, cx)?;
        Ok((content, part))
    }
}
