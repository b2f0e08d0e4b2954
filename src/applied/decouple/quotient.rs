//! A fraction as two coprime polynomials over the field of constants. No step here needs the gcd of two of them.

use crate::control::{AUTO, Context, Result};
use crate::poly::{POLY_BYTES, Poly, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(super) struct Quotient {
    pub num: Poly,
    pub den: Poly,
}

pub(super) fn times(a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    a.mul_by(b, AUTO, cx)
}

/// For a divisor that is a constant.
pub(super) fn over(a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    times(a, &b.reciprocal()?, cx)
}

/// a - b·c.
pub(super) fn less_product(a: &Poly, b: &Poly, c: &Poly, cx: &Context) -> Result<Poly> {
    a.sub(&times(b, c, cx)?, cx)
}

/// The variables of a polynomial, ascending.
pub(super) fn support(poly: &Poly) -> Vec<usize> {
    let [numerator, _] = poly.flattened();
    numerator.occurring().into_iter().filter(|&symbol| symbol < poly.ring().vars()).collect()
}

/// The exponents and the coefficient of each term, in descending lexicographic order.
pub(super) fn terms(poly: &Poly, cx: &Context) -> Result<Vec<(Vec<u64>, Poly)>> {
    let scale = poly.denominator().reciprocal()?;
    cx.afford(poly.term_count() as f64 * (POLY_BYTES + 8 * poly.ring().vars()) as f64)?;
    let scaled = |(exponents, coefficient)| Ok((exponents, times(&coefficient, &scale, cx)?));
    poly.numerator().terms_in_variables().into_iter().map(scaled).collect()
}

impl Quotient {
    pub(super) fn ring(&self) -> &Ring {
        self.num.ring()
    }

    pub(super) fn support(&self) -> Vec<usize> {
        sort::distinct([support(&self.num), support(&self.den)].concat())
    }

    /// The numerator of this fraction less a constant.
    pub(super) fn numerator_less(&self, constant: &Poly, cx: &Context) -> Result<Poly> {
        less_product(&self.num, constant, &self.den, cx)
    }

    /// Nothing at a pole.
    pub(super) fn value(&self, point: &[i64], cx: &Context) -> Result<Option<Poly>> {
        let den = self.den.evaluate_words(point, cx)?;
        if den.is_zero() { Ok(None) } else { over(&self.num.evaluate_words(point, cx)?, &den, cx).map(Some) }
    }

    /// The constant whose removal leaves the numerator with the fewest terms. In a tie, the fraction becomes proper.
    pub(super) fn best_constant(&self, cx: &Context) -> Result<Poly> {
        let numerator: FxHashMap<_, _> = terms(&self.num, cx)?.into_iter().collect();
        let zero = self.ring().constant(0);
        let ratio = |(exponents, coefficient): &(Vec<u64>, Poly)| {
            over(numerator.get(exponents).unwrap_or(&zero), coefficient, cx)
        };
        let ratios = terms(&self.den, cx)?.iter().map(ratio).collect::<Result<Vec<_>>>()?;
        let mut counts = FxHashMap::default();
        ratios.iter().for_each(|ratio| *counts.entry(ratio).or_insert(0_usize) += 1);
        Ok(ratios.iter().rev().max_by_key(|ratio| counts[ratio]).unwrap_or(&zero).clone())
    }
}
