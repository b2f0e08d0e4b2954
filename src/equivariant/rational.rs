//! Rational functions whose poles are roots of unity, and their reduction to lowest terms.

use super::cyclotomic::{binomial_factors, divisors, is_multiple, mul_binomial, mul_cyclotomic, totient};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::{Coefficients, Order, Poly, Ring};
use std::collections::BTreeMap;
use std::fmt;

/// A power series in t with integer coefficients, as a quotient of coprime polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalSeries {
    /// In Z\[t\].
    pub numerator: Poly,
    /// A product of cyclotomic polynomials in Z\[t\], with constant term 1.
    pub denominator: Poly,
}

/// As in `(t^2 + 1)/(-t + 1)`.
impl fmt::Display for RationalSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})/({})", self.numerator, self.denominator)
    }
}

/// Z\[name\].
pub(super) fn univariate_ring(name: &str) -> Result<Ring> {
    Ring::new(Coefficients::Integers, &[name], Order::Lex)
}

/// The polynomial with these coefficients, lowest first.
pub(super) fn polynomial(ring: &Ring, mut coefficients: Vec<Int>, cx: &Context) -> Result<Poly> {
    let exponents: Vec<u64> =
        (0..coefficients.len()).rev().filter(|&i| !coefficients[i].is_zero()).map(|i| i as u64).collect();
    coefficients.retain(|coefficient| !coefficient.is_zero());
    coefficients.reverse();
    ring.collect_terms(&exponents, &coefficients, cx)
}

/// A product of cyclotomic polynomials: the exponent of Φ_m under each m.
#[derive(Clone, Default)]
pub(super) struct Poles(BTreeMap<usize, usize>);

impl Poles {
    /// The product of 1 - t^d over the given d.
    pub(super) fn of_binomials(degrees: &[usize]) -> Poles {
        let mut poles = Poles::default();
        degrees.iter().flat_map(|&d| divisors(d)).for_each(|m| *poles.0.entry(m).or_default() += 1);
        poles
    }

    /// Takes the least common multiple with Φ_m^order.
    pub(super) fn require(&mut self, m: usize, order: usize) {
        if order > self.0.get(&m).copied().unwrap_or(0) {
            self.0.insert(m, order);
        }
    }

    /// Takes the least common multiple.
    pub(super) fn include(&mut self, other: &Poles) {
        other.0.iter().for_each(|(&m, &order)| self.require(m, order));
    }

    pub(super) fn degree(&self) -> usize {
        self.0.iter().map(|(&m, order)| order * totient(m)).sum()
    }

    /// An estimate of the bits of a coefficient: a few for each factor of the highest power.
    pub(super) fn bits(&self) -> f64 {
        3.0 * self.0.values().copied().max().unwrap_or(0) as f64
    }

    pub(super) fn expand(self, cx: &Context) -> Result<Denominator> {
        let len = self.degree() + 1;
        cx.afford(len as f64 * (40.0 + self.bits() / 8.0))?;
        let mut binomials = BTreeMap::<usize, i64>::new();
        for (&m, &order) in &self.0 {
            binomial_factors(m)
                .into_iter()
                .for_each(|(d, sign)| *binomials.entry(d).or_default() += sign * order as i64);
        }
        let mut coefficients = vec![Int::ZERO; len];
        let mut pace = cx.pace();
        coefficients[0] = Int::ONE;
        for (&d, &exponent) in binomials.iter().rev() {
            mul_binomial(&mut coefficients, d, exponent, &mut pace)?;
        }
        Ok(Denominator { poles: self, coefficients, ring: univariate_ring("t")? })
    }
}

/// A common denominator of some series, each of degree at most 1 as a rational function.
pub(super) struct Denominator {
    poles: Poles,
    pub coefficients: Vec<Int>,
    ring: Ring,
}

impl Denominator {
    /// The number of coefficients of a numerator over it, which as many terms of the series determine.
    pub(super) fn terms(&self) -> usize {
        self.coefficients.len() + 1
    }

    /// The numerator of the series that starts with these [`terms`](Self::terms).
    pub(super) fn numerator(&self, series: &[Int], cx: &Context) -> Result<Vec<Int>> {
        let dense = Dense::new(&Integers, cx);
        let mut numerator = dense.mul_low(dense.stripped(series), &self.coefficients, self.terms())?;
        numerator.resize(self.terms(), Int::ZERO);
        Ok(numerator)
    }

    /// A numerator over this denominator, in lowest terms.
    pub(super) fn reduce(&self, numerator: Vec<Int>, cx: &Context) -> Result<RationalSeries> {
        let mut parts = [numerator, self.coefficients.clone()];
        let mut pace = cx.pace();
        for (&m, &order) in &self.poles.0 {
            for _ in 0..order {
                if !is_multiple(&parts[0], m, &mut pace)? {
                    break;
                }
                for part in &mut parts {
                    part.truncate(part.len() - totient(m));
                    mul_cyclotomic(part, m, -1, &mut pace)?;
                }
            }
        }
        let [numerator, denominator] = parts.map(|part| polynomial(&self.ring, part, cx));
        Ok(RationalSeries { numerator: numerator?, denominator: denominator? })
    }
}
