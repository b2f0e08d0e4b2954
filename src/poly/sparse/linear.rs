//! Sums, and products by one term: the operations that take one pass.

use super::{MAX_EXPONENT, Sparse};
use crate::arith::Int;
use crate::coeff::{Domain, Homomorphism, Integers, Lift};
use crate::control::{Context, Result, fail};
use std::borrow::Cow;
use std::cmp::Ordering;

pub(crate) fn exponent_too_large<T>() -> Result<T> {
    fail!(Limit, "an exponent is too large: the limit is 2^63 - 1")
}

/// The sum of two exponents, or the error for one that is too large.
pub(crate) fn add_exponents(a: u64, b: u64) -> Result<u64> {
    if a + b > MAX_EXPONENT { exponent_too_large() } else { Ok(a + b) }
}

/// The product of two exponents, or the error for one that is too large.
pub(crate) fn mul_exponents(a: u64, b: u64) -> Result<u64> {
    add_exponents(a.saturating_mul(b).min(MAX_EXPONENT + 1), 0)
}

impl<D: Domain> Sparse<D> {
    pub(crate) fn add(&self, other: &Self) -> Self {
        self.merge(other, [self, other].map(|poly| Cow::Borrowed(&poly.coeffs[..])), false)
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        self.merge(other, [self, other].map(|poly| Cow::Borrowed(&poly.coeffs[..])), true)
    }

    /// The sum, which takes over the long coefficients of its operands.
    fn absorb(mut self, mut other: Self) -> Self {
        let coeffs = [&mut self, &mut other].map(|poly| Cow::Owned(std::mem::take(&mut poly.coeffs)));
        self.merge(&other, coeffs, false)
    }

    /// Merges the monomials of two polynomials, with the coefficients `s` and `t`.
    fn merge(&self, other: &Self, [mut s, mut t]: [Cow<[D::Elem]>; 2], subtract: bool) -> Self {
        let (d, layout) = (&self.domain, self.common_layout(other));
        let (a, b, words) = (self.monomials_in(layout), other.monomials_in(layout), layout.words());
        let mut sum = Sparse::with_capacity(d, layout, s.len() + t.len());
        let (mut i, mut j) = (0, 0);
        let take = |coeffs: &mut Cow<[D::Elem]>, i: usize, negate: bool| match coeffs {
            _ if negate => d.neg(&coeffs[i]),
            Cow::Borrowed(coeffs) => coeffs[i].clone(),
            Cow::Owned(coeffs) => std::mem::take(&mut coeffs[i]),
        };
        while i < s.len() && j < t.len() {
            let (x, y) = (&a[i * words..][..words], &b[j * words..][..words]);
            match x[0].cmp(&y[0]).then_with(|| if words == 1 { Ordering::Equal } else { x.cmp(y) }) {
                Ordering::Greater => {
                    sum.push(x, take(&mut s, i, false));
                    i += 1;
                }
                Ordering::Less => {
                    sum.push(y, take(&mut t, j, subtract));
                    j += 1;
                }
                Ordering::Equal => {
                    let coeff = if subtract { d.sub(&s[i], &t[j]) } else { d.add(&s[i], &t[j]) };
                    if !d.is_zero(&coeff) {
                        sum.push(x, coeff);
                    }
                    (i, j) = (i + 1, j + 1);
                }
            }
        }
        sum.monomials.extend(a[i * words..].iter().chain(&b[j * words..]));
        sum.coeffs.extend((i..s.len()).map(|i| take(&mut s, i, false)));
        sum.coeffs.extend((j..t.len()).map(|j| take(&mut t, j, subtract)));
        sum.trim_capacity();
        sum
    }

    /// Returns the room of the terms that a sum has merged or cancelled, if they are many.
    pub(crate) fn trim_capacity(&mut self) {
        if self.len() < self.coeffs.capacity() / 4 * 3 {
            self.monomials.shrink_to_fit();
            self.coeffs.shrink_to_fit();
        }
    }

    /// The sum of at least one polynomial, in a balanced tree.
    pub(crate) fn sum(mut parts: Vec<Self>, cx: &Context) -> Result<Self> {
        while parts.len() > 1 {
            // Each sum has the wider layout of its operands.
            let pair_bytes = |pair: &[Self]| {
                let layout = pair[0].common_layout(&pair[pair.len() - 1]);
                pair.iter().map(|part| part.bytes_in(layout)).sum::<usize>()
            };
            cx.afford(parts.chunks(2).map(pair_bytes).sum::<usize>() as f64)?;
            let work = 10.0 * parts.iter().map(Self::len).sum::<usize>() as f64;
            let mut rest = parts.into_iter();
            let pairs = std::iter::from_fn(|| Some((rest.next()?, rest.next())));
            parts = cx.map(work, pairs, |(a, b)| Ok(if let Some(b) = b { a.absorb(b) } else { a }))?;
        }
        Ok(parts.swap_remove(0))
    }

    pub(crate) fn neg(mut self) -> Self {
        self.coeffs.iter_mut().for_each(|c| *c = self.domain.neg(c));
        self
    }

    pub(crate) fn scale(mut self, factor: &D::Elem) -> Self {
        if self.domain.is_zero(factor) {
            return self.zero_like();
        }
        if !self.domain.is_one(factor) {
            self.domain.scale(&mut self.coeffs, factor);
        }
        if self.domain.has_zero_divisors() {
            return self.with_coeffs(&self.domain, self.coeffs.iter().cloned());
        }
        self
    }

    /// The quotient by a non-zero scalar that divides every coefficient.
    pub(crate) fn unscale(mut self, divisor: &D::Elem) -> Self {
        if !self.domain.is_one(divisor) && !self.is_zero() {
            self.domain.divide_all_exact(&mut self.coeffs, divisor);
        }
        self
    }

    /// See [`Domain::content`].
    pub(crate) fn scalar_content(&self) -> D::Elem {
        self.domain.content(self.coeffs.iter())
    }

    /// Primitive with a positive leading coefficient over Z, monic over a field.
    pub(crate) fn normalized(self) -> Self {
        let content = self.scalar_content();
        self.unscale(&content)
    }

    /// The product by a monomial.
    pub(crate) fn shift_up(mut self, exponents: &[u64]) -> Result<Self> {
        if exponents.iter().any(|&e| e > 0) {
            let sums = self.degrees().into_iter().zip(exponents).map(|(a, &b)| add_exponents(a, b));
            let max = sums.collect::<Result<Vec<u64>>>()?.into_iter().max().unwrap_or(0);
            if self.layout.is_listed() {
                return Ok(self.shift_listed(exponents, u64::wrapping_add));
            }
            self.set_layout(self.layout.holding(0, max));
            self.offset(exponents, u64::wrapping_add);
        }
        Ok(self)
    }

    /// The quotient by a monomial that divides every term.
    pub(crate) fn shift_down(mut self, exponents: &[u64]) -> Self {
        if self.layout.is_listed() {
            return self.shift_listed(exponents, u64::wrapping_sub);
        }
        self.offset(exponents, u64::wrapping_sub);
        self
    }

    fn offset(&mut self, exponents: &[u64], apply: impl Fn(u64, u64) -> u64) {
        let mut packed = Vec::new();
        self.layout.pack(exponents, &mut packed);
        match packed[..] {
            [offset] => self.monomials.iter_mut().for_each(|word| *word = apply(*word, offset)),
            _ => self.monomials.iter_mut().zip(packed.iter().cycle()).for_each(|(word, &o)| *word = apply(*word, o)),
        }
    }

    pub(crate) fn derivative(&self, var: usize) -> Self {
        let d = &self.domain;
        let locator = self.layout.locate(var);
        let mut result = Sparse::with_capacity(d, self.layout, self.len());
        for (i, exponent) in self.exponents_of(var).enumerate().filter(|&(_, exponent)| exponent > 0) {
            let coeff = d.mul(&self.coeffs[i], &d.embed(&Int::from(exponent)));
            if !d.is_zero(&coeff) {
                result.push_lowered(self.monomial(i), coeff, locator, 1);
            }
        }
        result
    }

    /// The same monomials with other coefficients, of which zeros are dropped.
    pub(crate) fn with_coeffs<T: Domain>(&self, domain: &T, coeffs: impl IntoIterator<Item = T::Elem>) -> Sparse<T> {
        let mut result = Sparse::with_capacity(domain, self.layout, self.len());
        for (i, coeff) in coeffs.into_iter().enumerate().filter(|(_, coeff)| !domain.is_zero(coeff)) {
            result.push(self.monomial(i), coeff);
        }
        result
    }

    /// The image under a homomorphism; nothing if that is not defined on a coefficient.
    pub(crate) fn mapped<T: Domain>(&self, map: &Homomorphism<D, T>) -> Option<Sparse<T>> {
        Some(self.with_coeffs(&map.target, map.images(&self.coeffs)?))
    }

    /// The polynomial over the source of an embedding that has this image, if there is one.
    pub(crate) fn pulled_back<S: Domain>(&self, source: &S, map: &Homomorphism<S, D>) -> Option<Sparse<S>> {
        Some(self.with_coeffs(source, map.preimages(&self.coeffs)?))
    }

    /// The polynomial with the least integers that have its coefficients as images, if the domain lifts.
    pub(crate) fn lifted(&self) -> Option<Sparse<Integers>> {
        let lift = self.domain.as_lift()?;
        Some(self.with_coeffs(&Integers, self.coeffs.iter().map(|c| lift.lift(c))))
    }
}

impl Sparse<Integers> {
    /// The image under the one homomorphism from Z.
    pub(crate) fn embed<T: Domain>(&self, domain: &T) -> Sparse<T> {
        self.with_coeffs(domain, self.coeffs.iter().map(|c| domain.embed(c)))
    }
}
