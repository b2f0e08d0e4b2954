//! Hilbert series with weights, their coefficients, and the quasi-polynomial that those follow.
//!
//! One coefficient is found by halving its index, after Bostan and Mori, in O(n·log d) sums of polynomials.

use super::{Hilbert, Numerator, numerator, series_ring};
use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::basis::monomials::leading::Powers;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::sparse::Builder;
use crate::poly::{Poly, Sparse};
use num_bigint::BigInt;

/// The memory for a value of the Hilbert function, apart from its digits.
const VALUE_BYTES: f64 = 72.0;
/// The same for a coefficient of a quasi-polynomial.
const COEFFICIENT_BYTES: f64 = 512.0;

/// The Hilbert series of the quotient by a leading ideal, in a grading by positive weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    numerator: Poly,
    weights: Vec<u64>,
}

/// The terms c·t^e for which `exponent` makes a new one of e.
fn mapped(poly: &Numerator, exponent: impl Fn(u64) -> Option<u64>) -> Numerator {
    let mut builder = Builder::new(&Integers, 1);
    for (e, coeff) in poly.exponents_of(0).zip(&poly.coeffs) {
        exponent(e).inspect(|&e| builder.push(&[e], coeff.clone()));
    }
    builder.finish()
}

impl HilbertSeries {
    /// For the minimal generators of an ideal in so many variables. No weights mean that all are 1.
    pub(in crate::basis) fn of(ideal: &[Powers], vars: usize, weights: &[u64], cx: &Context) -> Result<HilbertSeries> {
        let weights = if weights.is_empty() { vec![1; vars] } else { weights.to_vec() };
        if weights.len() != vars {
            fail!(BadArgument, "there are {} weights for {vars} variables", weights.len());
        }
        if let Some(weight) = weights.iter().find(|&weight| !(1..1 << 31).contains(weight)) {
            fail!(BadArgument, "the weight {weight} is not between 1 and 2^31 - 1");
        }
        cx.check()?;
        Ok(HilbertSeries { numerator: series_ring()?.wrap(numerator(ideal, &weights, cx)?), weights })
    }

    /// In Q\[t\]: the series is this over the product of 1 - t^w for all weights w.
    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    /// One for each variable.
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    fn terms(&self) -> &Numerator {
        &self.numerator.value(&Integers).num
    }

    /// The Hilbert function at the degrees `0..count`.
    pub fn values(&self, count: usize, cx: &Context) -> Result<Vec<BigInt>> {
        let bits = (self.weights.len() as f64 * (count as f64 + 1.0).log2()).min(count as f64 * 21.0);
        let _memory = cx.charge(count as f64 * (VALUE_BYTES + bits / 4.0))?;
        let mut values = vec![Int::ZERO; count];
        let mut pace = cx.pace();
        let terms = self.terms().exponents_of(0).zip(&self.terms().coeffs);
        terms.filter(|&(e, _)| e < count as u64).for_each(|(e, coeff)| values[e as usize] = coeff.clone());
        for &weight in &self.weights {
            for degree in weight as usize..count {
                pace.step(4 + values[degree].heap_bytes())?;
                values[degree] = &values[degree] + &values[degree - weight as usize];
            }
        }
        values.iter().map(|value| pace.step(16 + value.heap_bytes()).map(|()| value.into())).collect()
    }

    /// The Hilbert function at one degree, which may be huge.
    pub fn value(&self, mut degree: u64, cx: &Context) -> Result<BigInt> {
        if degree >> 63 != 0 {
            fail!(Limit, "the degree {degree} is not below 2^63");
        }
        let mut terms = self.terms().clone();
        let mut weights = self.weights.clone();
        while degree > 0 {
            // With 1/(1 - t^w) = (1 + t^w)/(1 - t^2w) for odd w, the denominator becomes a polynomial in t².
            for weight in &mut weights {
                cx.check()?;
                if *weight % 2 == 0 {
                    *weight /= 2;
                } else {
                    cx.afford(3.0 * terms.bytes() as f64)?;
                    terms = terms.add(&mapped(&terms, |e| Some(e + *weight).filter(|&e| e <= degree)));
                }
            }
            terms = mapped(&terms, |e| (e <= degree && e % 2 == degree % 2).then_some(e / 2));
            degree /= 2;
        }
        Ok((&terms.coefficient(0, 0).leading()).into())
    }

    /// Polynomials p_0, .., p_(m-1) in Q\[t\], as few as possible, such that the Hilbert function at every large degree d
    /// is p_r(d) for the remainder r of d modulo m. If all weights are 1, this is the Hilbert polynomial alone.
    pub fn quasi_polynomial(&self, cx: &Context) -> Result<Vec<Poly>> {
        let ring = self.numerator.ring();
        let vars = self.weights.len();
        let one = self.terms().one_like();
        let t = &ring.generators()[0];
        // Poles that cancel need not lengthen the period.
        let mut terms = self.terms().clone();
        let mut weights = Vec::new();
        let mut ascending = self.weights.clone();
        ascending.sort_unstable();
        for weight in ascending.into_iter().rev() {
            match folded(&terms, weight).is_zero() && weight > 1 {
                true => terms = terms.div_exact(&one.sub(&Sparse::power_of(&Integers, 1, 0, weight)), cx)?,
                false => weights.push(weight),
            }
        }
        let period = weights.iter().fold(1, |lcm: u64, &w| (lcm / gcd_words(lcm, w)).saturating_mul(w));
        let _memory = cx.charge(period as f64 * (vars + 1) as f64 * (COEFFICIENT_BYTES + 8.0 * vars as f64))?;
        for &weight in weights.iter().filter(|&&weight| weight < period) {
            let mut geometric = Builder::new(&Integers, 1);
            (0..period / weight).rev().for_each(|i| geometric.push(&[i * weight], Int::ONE));
            terms = terms.mul(&geometric.finish(), cx)?;
        }
        // Over (1 - t^period)^n, each class of exponents is an ordinary series in t^period.
        let mut classes: Vec<_> = (0..period).map(|_| Builder::new(&Integers, 1)).collect();
        for (e, coeff) in terms.exponents_of(0).zip(&terms.coeffs) {
            classes[(e % period) as usize].push(&[e / period], coeff.clone());
        }
        let mut polys = cx.map(0.0, classes.into_iter().zip(0..), |(class, remainder): (_, u64)| {
            let index = t.sub(&ring.constant(remainder), cx)?.div_exact_by(&ring.constant(period), AUTO, cx)?;
            Hilbert::from_numerator(class.finish(), weights.len(), cx)?.polynomial.substitute(&[(0, index)], cx)
        })?;
        let repeats = |&m: &usize| polys.len() % m == 0 && polys[m..] == polys[..polys.len() - m];
        polys.truncate((1..polys.len()).find(repeats).unwrap_or(polys.len()));
        Ok(polys)
    }
}

/// The remainder modulo 1 - t^weight.
fn folded(poly: &Numerator, weight: u64) -> Numerator {
    mapped(poly, |e| Some(e % weight))
}
