//! The coefficients of known monomials, by least squares. For t terms and N values that costs O(N·t²) operations.

use super::prony;
use crate::control::{Context, Result, fail};
use crate::numeric::hardware::linear::Orthogonal;
use crate::numeric::hardware::{Complex, largest, one_digit, times_power_of_two};
use crate::roots::{ComplexBox, Interval};
use crate::sort;
use std::f64::consts::TAU;

/// The Hankel matrix of so many has a quarter of their square as entries.
pub(super) const MAX_SAMPLES: usize = 1 << 13;
/// Hardware floats keep no more digits through the decompositions.
const MAX_DIGITS: u64 = 14;
/// A fit may miss by so many times the noise, and a coefficient below that is noise.
pub(super) const TOLERANCE: f64 = 8.0;

/// A term with a rounded coefficient.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumericTerm {
    /// One for each variable.
    pub exponents: Vec<u64>,
    /// An estimate, without the digits that the noise leaves open. Its parts are exact decimals, and enclose nothing.
    pub coefficient: ComplexBox,
}

/// A sparse polynomial that fits rounded values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumericInterpolant {
    /// In descending lexicographic order.
    pub terms: Vec<NumericTerm>,
    /// The greatest difference from a value, before the coefficients were rounded.
    pub residual: Interval,
}

/// Values that are scaled to at most 1.
pub(super) struct Samples {
    pub values: Vec<Complex>,
    /// The power of two that was divided out.
    pub exponent: i64,
    pub noise: f64,
}

/// The terms that fit some samples, at their scale.
pub(super) struct Fit {
    pub terms: Vec<(Vec<u64>, Complex)>,
    pub residual: f64,
    /// Estimates that of each coefficient.
    error: f64,
}

pub(super) fn shrunk(value: Complex, exponent: i64) -> Complex {
    Complex { re: times_power_of_two(value.re, -exponent), im: times_power_of_two(value.im, -exponent) }
}

pub(super) fn noise_of(digits: u64) -> Result<f64> {
    if digits == 0 {
        fail!(BadArgument, "the number of digits must be at least 1");
    }
    Ok(0.1f64.powi(digits.min(MAX_DIGITS) as i32))
}

impl Samples {
    pub(super) fn new(values: &[Complex], noise: f64) -> Result<Samples> {
        let size = largest(values);
        if !size.is_finite() {
            fail!(BadArgument, "a value is not finite, or beyond the range of hardware floats");
        }
        let exponent = if size == 0.0 { 0 } else { size.log2().ceil() as i64 };
        Ok(Samples { values: values.iter().map(|&value| shrunk(value, exponent)).collect(), exponent, noise })
    }

    /// The best coefficients for some monomials, without those that are noise. `power` gives the argument of a monomial
    /// at a sample, in turns.
    pub(super) fn fit(
        &self,
        monomials: Vec<Vec<u64>>,
        power: &dyn Fn(&[u64], u64) -> f64,
        cx: &Context,
    ) -> Result<Fit> {
        let mut monomials = sort::distinct(monomials);
        loop {
            let matrix = prony::vandermonde(monomials.len(), self.values.len(), &|k, s| power(&monomials[k], s), cx)?;
            let mut rest = self.values.clone();
            let weights = matrix.fit(&mut rest, cx)?;
            let count = monomials.len();
            let terms = monomials.into_iter().zip(weights).filter(|(_, weight)| weight.abs() > self.noise);
            let terms = Vec::from_iter(terms.rev());
            if terms.len() == count {
                let error = self.noise * (self.values.len() as f64).sqrt() / matrix.independence();
                return Ok(Fit { terms, residual: largest(&rest), error });
            }
            monomials = terms.into_iter().rev().map(|(monomial, _)| monomial).collect();
        }
    }

    /// Whether moving any nodes to their neighbours on the grid would show above the noise, whatever the coefficients
    /// then were. To first order, that is the independence of the powers and their derivatives.
    pub(super) fn determine(
        &self,
        fit: &Fit,
        period: u64,
        power: &dyn Fn(&[u64], u64) -> f64,
        cx: &Context,
    ) -> Result<bool> {
        let count = self.values.len() as u64;
        let mut columns = Vec::new();
        for (monomial, weight) in &fit.terms {
            cx.check()?;
            let powers = Vec::from_iter((0..count).map(|s| Complex::turn(power(monomial, s))));
            let step = weight.abs() * (TAU / period as f64).min(1.0);
            columns.push(powers.iter().zip(0..).map(|(&power, s)| power * (step * f64::from(s))).collect());
            columns.push(powers);
        }
        Ok(Orthogonal::new(columns, 2.0 * self.noise * (count as f64).sqrt(), cx)?.basis.len() == 2 * fit.terms.len())
    }

    pub(super) fn interpolant(&self, fit: Fit) -> NumericInterpolant {
        let term = |(exponents, weight): (_, Complex)| NumericTerm {
            exponents,
            coefficient: weight.rounded(fit.error.min(weight.abs() / TOLERANCE), self.exponent),
        };
        let residual = one_digit(times_power_of_two(fit.residual, self.exponent));
        NumericInterpolant { terms: fit.terms.into_iter().map(term).collect(), residual }
    }
}
