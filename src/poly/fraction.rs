//! Quotients of sparse polynomials in lowest terms.
//!
//! One denominator for a whole polynomial means that products, gcds, resultants and determinants over Q and over
//! rational functions are computed on the numerators, by the kernels for Z and F_p.

use super::{Base, Sparse};
use crate::coeff::Domain;
use crate::control::{Context, Result, fail};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// From this size on, a gcd with a denominator is worth a checkpoint.
const LONG_BYTES: usize = 256;

type Numerators<'a, D> = Vec<Cow<'a, Sparse<D>>>;

/// The denominator is absent when it is 1. Otherwise it is coprime to the numerator, with a positive leading
/// coefficient over Z and monic over a field.
#[derive(Clone, Debug)]
pub(crate) struct Fraction<D: Domain> {
    pub num: Sparse<D>,
    pub den: Option<Box<Sparse<D>>>,
}

impl<D: Domain> From<Sparse<D>> for Fraction<D> {
    fn from(num: Sparse<D>) -> Self {
        Fraction { num, den: None }
    }
}

impl<D: Domain> PartialEq for Fraction<D> {
    fn eq(&self, other: &Self) -> bool {
        self.num == other.num && self.den == other.den
    }
}

impl<D: Domain> Eq for Fraction<D> {}

impl<D: Domain> Hash for Fraction<D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.num, &self.den).hash(state);
    }
}

/// The gcd of a non-zero number and all coefficients, with the sign of that number; over a field, the number.
fn common_factor<D: Domain>(number: &D::Elem, poly: &Sparse<D>, cx: &Context) -> Result<D::Elem> {
    let d = &poly.domain;
    if d.is_field() || d.heap_bytes(number) < LONG_BYTES {
        return Ok(d.content([number].into_iter().chain(&poly.coeffs)));
    }
    // Over a common denominator, each coefficient may lack just one small factor of it. Their sum lacks nearly all.
    let sum = poly.coeffs.iter().fold(d.zero(), |sum, c| d.add(&sum, c));
    let gcd =
        |gcd: D::Elem, c| cx.check().map(|()| if d.is_one(&gcd) { gcd } else { d.content([&gcd, c].into_iter()) });
    [&sum].into_iter().filter(|_| poly.len() > 2).chain(&poly.coeffs).try_fold(number.clone(), gcd)
}

impl<D: Base> Fraction<D> {
    pub(crate) fn new(num: Sparse<D>, den: Sparse<D>, cx: &Context) -> Result<Self> {
        if den.is_zero() {
            fail!(Undefined, "division by zero");
        }
        if den.is_one() || num.is_zero() {
            return Ok(num.into());
        }
        den.domain.check_regular(&den.coeffs[0])?;
        if den.is_constant() {
            let common = common_factor(&den.coeffs[0], &num, cx)?;
            return Ok(Self::coprime(num.unscale(&common), den.unscale(&common)));
        }
        let [_, num, den] = num.gcd_cofactors(&den, cx)?;
        Ok(Self::coprime(num, den))
    }

    /// For parts that are known to be coprime.
    pub(crate) fn coprime(num: Sparse<D>, den: Sparse<D>) -> Self {
        let unit = den.domain.unit(&den.coeffs[0]);
        let den = den.unscale(&unit);
        Fraction { den: (!den.is_one() && !num.is_zero()).then(|| Box::new(den)), num: num.unscale(&unit) }
    }

    pub(crate) fn denominator(&self) -> Cow<'_, Sparse<D>> {
        self.den.as_deref().map_or_else(|| Cow::Owned(self.num.one_like()), Cow::Borrowed)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.num.bytes() + self.den.as_ref().map_or(0, |den| den.bytes())
    }

    pub(crate) fn neg(self) -> Self {
        Fraction { num: self.num.neg(), den: self.den }
    }

    /// The sum, or the difference if `subtract` holds.
    pub(crate) fn add(&self, other: &Self, subtract: bool, cx: &Context) -> Result<Self> {
        let (den, parts) = Self::common_denominator(&[self, other], cx)?;
        let words = parts[0].common_layout(&parts[1]).words();
        cx.afford((parts[0].bytes() + parts[1].bytes() + 8 * words * (parts[0].len() + parts[1].len())) as f64)?;
        Self::new(if subtract { parts[0].sub(&parts[1]) } else { parts[0].add(&parts[1]) }, den, cx)
    }

    pub(crate) fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.mul_with(other, |a, b| a.mul(b, cx), cx)
    }

    /// The product, with `multiply` for the numerators. Cancelling first keeps the gcds small.
    pub(crate) fn mul_with(
        &self,
        other: &Self,
        multiply: impl Fn(&Sparse<D>, &Sparse<D>) -> Result<Sparse<D>>,
        cx: &Context,
    ) -> Result<Self> {
        if self.den.is_none() && other.den.is_none() {
            return Ok(multiply(&self.num, &other.num)?.into());
        }
        let a = Self::new(self.num.clone(), other.denominator().into_owned(), cx)?;
        let b = Self::new(other.num.clone(), self.denominator().into_owned(), cx)?;
        Ok(Self::coprime(multiply(&a.num, &b.num)?, a.denominator().mul(&b.denominator(), cx)?))
    }

    pub(crate) fn inverse(&self) -> Result<Self> {
        if self.num.is_zero() {
            fail!(Undefined, "division by zero");
        }
        self.num.domain.check_regular(&self.num.coeffs[0])?;
        Ok(Self::coprime(self.denominator().into_owned(), self.num.clone()))
    }

    pub(crate) fn pow(&self, exponent: u64, cx: &Context) -> Result<Self> {
        Ok(Self::coprime(self.num.pow(exponent, cx)?, self.denominator().pow(exponent, cx)?))
    }

    /// The least common denominator of at least one fraction, and the numerators over it.
    pub(crate) fn common_denominator<'a>(parts: &[&'a Self], cx: &Context) -> Result<(Sparse<D>, Numerators<'a, D>)> {
        let mut common = parts[0].num.one_like();
        for den in parts.iter().filter_map(|part| part.den.as_deref()) {
            if common != *den {
                common = common.mul(&common.gcd_cofactors(den, cx)?[2], cx)?;
            }
        }
        let memory = cx.charge(0.0)?;
        let numerator = |part: &&'a Self| {
            if part.den.as_deref().map_or(common.is_one(), |den| *den == common) {
                return Ok(Cow::Borrowed(&part.num));
            }
            let scaled = part.num.mul(&common.div_exact(&part.denominator(), cx)?, cx)?;
            memory.grow(scaled.bytes()).map(|()| Cow::Owned(scaled))
        };
        let numerators = parts.iter().map(numerator).collect::<Result<_>>()?;
        Ok((common, numerators))
    }

    /// The sum of at least one fraction.
    pub(crate) fn sum(mut parts: Vec<Self>, cx: &Context) -> Result<Self> {
        if parts.len() == 1 {
            return Ok(parts.swap_remove(0));
        }
        if parts.iter().all(|part| part.den.is_none()) {
            return Ok(Sparse::sum(parts.into_iter().map(|part| part.num).collect(), cx)?.into());
        }
        let (den, numerators) = Self::common_denominator(&parts.iter().collect::<Vec<_>>(), cx)?;
        Self::new(Sparse::sum(numerators.into_iter().map(Cow::into_owned).collect(), cx)?, den, cx)
    }
}
