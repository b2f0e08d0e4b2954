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

type Numerators<'a, D> = Vec<Part<'a, D>>;
type Product<'a, D> = &'a dyn Fn(&Sparse<D>, &Sparse<D>) -> Result<Sparse<D>>;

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

/// The gcd of a non-zero polynomial and a denominator, and the two divided by it; nothing if it is 1.
fn cancelled<D: Base>(poly: &Sparse<D>, den: &Sparse<D>, cx: &Context) -> Result<Option<[Sparse<D>; 3]>> {
    if !den.is_constant() {
        return poly.common_factor(den, cx);
    }
    let common = Some(common_factor(&den.coeffs[0], poly, cx)?).filter(|common| !den.domain.is_one(common));
    Ok(common
        .map(|common| [den.constant_like(common.clone()), poly.clone().unscale(&common), den.clone().unscale(&common)]))
}

type Part<'a, D> = Cow<'a, Sparse<D>>;

fn in_lowest_terms<'a, D: Base>(
    num: &'a Sparse<D>,
    den: Option<&'a Sparse<D>>,
    cx: &Context,
) -> Result<(Part<'a, D>, Option<Part<'a, D>>)> {
    Ok(match den.map(|den| cancelled(num, den, cx)).transpose()?.flatten() {
        Some([_, num, den]) => (Cow::Owned(num), Some(Cow::Owned(den))),
        None => (Cow::Borrowed(num), den.map(Cow::Borrowed)),
    })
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
        Ok(match num.common_factor(&den, cx)? {
            Some([_, num, den]) => Self::coprime(num, den),
            None => Self::coprime(num, den),
        })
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

    /// From a denominator and then a numerator, which are coprime: a row of a black box for one function.
    pub(crate) fn of_row(mut parts: Vec<Sparse<D>>) -> Self {
        let num = parts.swap_remove(1);
        Self::coprime(num, parts.swap_remove(0))
    }

    /// As [`Sparse::spread`], for targets that ascend.
    pub(crate) fn spread(self, targets: &[usize], vars: usize) -> Self {
        Fraction { num: self.num.spread(targets, vars), den: self.den.map(|den| Box::new(den.spread(targets, vars))) }
    }

    pub(crate) fn is_number(&self) -> bool {
        self.num.is_constant() && self.den.as_ref().is_none_or(|den| den.is_constant())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.num.bytes() + self.den.as_ref().map_or(0, |den| den.bytes())
    }

    pub(crate) fn neg(self) -> Self {
        Fraction { num: self.num.neg(), den: self.den }
    }

    /// The sum, or the difference if `subtract` holds.
    ///
    /// After Henrici: for a/b + c/d, only the gcd of b and d can have a factor in common with the new numerator.
    pub(crate) fn add(&self, other: &Self, subtract: bool, cx: &Context) -> Result<Self> {
        let combine = |a: &Sparse<D>, c: &Sparse<D>| {
            let words = a.common_layout(c).words();
            cx.afford((a.bytes() + c.bytes() + 8 * words * (a.len() + c.len())) as f64)?;
            Ok(if subtract { a.sub(c) } else { a.add(c) })
        };
        let [a, c] = [&self.num, &other.num];
        let (num, den) = match [self.den.as_deref(), other.den.as_deref()] {
            [None, None] => return combine(a, c).map(Fraction::from),
            [Some(b), Some(d)] if b == d => return Self::new(combine(a, c)?, b.clone(), cx),
            [Some(b), None] => (combine(a, &c.mul(b, cx)?)?, b.clone()),
            [None, Some(d)] => (combine(&a.mul(d, cx)?, c)?, d.clone()),
            [Some(b), Some(d)] => match cancelled(b, d, cx)? {
                None => (combine(&a.mul(d, cx)?, &c.mul(b, cx)?)?, b.mul(d, cx)?),
                Some([common, b, d]) => {
                    let rest = Self::new(combine(&a.mul(&d, cx)?, &c.mul(&b, cx)?)?, common, cx)?;
                    let den = b.mul(&d, cx)?.mul(&rest.denominator(), cx)?;
                    (rest.num, den)
                }
            },
        };
        Ok(Self::coprime(num, den))
    }

    pub(crate) fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.mul_with(other, &|a, b| a.mul(b, cx), cx)
    }

    /// The product, with `multiply` for the numerators. Cancelling first keeps the gcds small.
    pub(crate) fn mul_with(&self, other: &Self, multiply: Product<D>, cx: &Context) -> Result<Self> {
        if (self.den.is_none() && other.den.is_none()) || self.num.is_zero() || other.num.is_zero() {
            return Ok(multiply(&self.num, &other.num)?.into());
        }
        let (a, d) = in_lowest_terms(&self.num, other.den.as_deref(), cx)?;
        let (c, b) = in_lowest_terms(&other.num, self.den.as_deref(), cx)?;
        let den = match (b, d) {
            (Some(b), Some(d)) => b.mul(&d, cx)?,
            (b, d) => b.or(d).map_or_else(|| self.num.one_like(), Cow::into_owned),
        };
        Ok(Self::coprime(multiply(&a, &c)?, den))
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
        let mut pace = cx.pace();
        let numerator = |part: &&'a Self| {
            pace.step(1 + common.len())?;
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
        if parts.iter().any(|part| part.den.as_ref().is_some_and(|den| !den.is_constant())) {
            // Halving keeps the gcds small, and most factors of the denominators meet late.
            let later = Self::sum(parts.split_off(parts.len() / 2), cx)?;
            return Self::sum(parts, cx)?.add(&later, false, cx);
        }
        let (den, numerators) = Self::common_denominator(&parts.iter().collect::<Vec<_>>(), cx)?;
        Self::new(Sparse::sum(numerators.into_iter().map(Cow::into_owned).collect(), cx)?, den, cx)
    }
}
