//! Cyclotomic polynomials and traces of cyclotomic integers, by additions alone.
//!
//! Φ_m is the product of (1 - t^d)^μ(m/d) over the divisors d of m, so Φ_1 is 1 - t and every constant term is 1.

use crate::arith::Int;
use crate::control::{Pace, Result};

/// In ascending order.
pub(super) fn divisors(n: usize) -> Vec<usize> {
    let mut divisors: Vec<usize> = (1..=n.isqrt()).filter(|&d| n.is_multiple_of(d)).flat_map(|d| [d, n / d]).collect();
    divisors.sort_unstable();
    divisors.dedup();
    divisors
}

fn prime_divisors(n: usize) -> Vec<usize> {
    let mut primes = Vec::new();
    for d in divisors(n).into_iter().skip(1) {
        if primes.iter().all(|&p| !d.is_multiple_of(p)) {
            primes.push(d);
        }
    }
    primes
}

/// Euler's φ(m), the degree of Φ_m.
pub(super) fn totient(m: usize) -> usize {
    prime_divisors(m).iter().fold(m, |count, p| count / p * (p - 1))
}

/// The pairs (d, μ(m/d)) with μ(m/d) ≠ 0.
pub(super) fn binomial_factors(m: usize) -> Vec<(usize, i64)> {
    let mut factors = vec![(m, 1)];
    for p in prime_divisors(m) {
        factors.extend(factors.clone().into_iter().map(|(d, sign)| (d / p, -sign)));
    }
    factors
}

/// Multiplies a truncated power series by (1 - t^d)^exponent.
pub(super) fn mul_binomial(series: &mut [Int], d: usize, exponent: i64, pace: &mut Pace) -> Result<()> {
    let len = series.len();
    for _ in 0..exponent.unsigned_abs() {
        for step in d..len {
            let i = if exponent < 0 { step } else { len - 1 + d - step };
            series[i] = if exponent < 0 { &series[i] + &series[i - d] } else { &series[i] - &series[i - d] };
            pace.step(8 + series[i].heap_bytes() / 8)?;
        }
    }
    Ok(())
}

/// Multiplies a truncated power series by Φ_m^exponent.
pub(super) fn mul_cyclotomic(series: &mut [Int], m: usize, exponent: i64, pace: &mut Pace) -> Result<()> {
    binomial_factors(m).into_iter().try_for_each(|(d, sign)| mul_binomial(series, d, sign * exponent, pace))
}

/// The traces from Q(ζ) to Q, for a primitive root of unity ζ.
pub(super) struct Traces {
    primes: Vec<usize>,
    /// The order of ζ over its radical.
    scale: Int,
}

impl Traces {
    pub(super) fn new(order: usize) -> Traces {
        let primes = prime_divisors(order);
        Traces { scale: Int::from((order / primes.iter().product::<usize>()) as u64), primes }
    }

    /// Replaces the coefficients of a = Σ a_k ζ^k by the traces of a·ζ^-k, which all vanish only if a does.
    ///
    /// This is the convolution with Ramanujan's sum: the order times the projection that removes, for each prime p,
    /// the mean over the subgroup of order p.
    pub(super) fn transform(&self, a: &mut [Int]) {
        for &p in &self.primes {
            let stride = a.len() / p;
            let factor = Int::from(p as u64);
            for start in 0..stride {
                let sum = a[start..].iter().step_by(stride).fold(Int::ZERO, |sum, term| &sum + term);
                a[start..].iter_mut().step_by(stride).for_each(|term| *term = &(&factor * term) - &sum);
            }
        }
        if !self.scale.is_one() {
            a.iter_mut().for_each(|term| *term = &self.scale * term);
        }
    }
}

/// Whether Φ_m divides a polynomial.
pub(super) fn is_multiple(poly: &[Int], m: usize, pace: &mut Pace) -> Result<bool> {
    let mut folded = vec![Int::ZERO; m];
    for (i, coefficient) in poly.iter().enumerate() {
        folded[i % m] = &folded[i % m] + coefficient;
        pace.step(8 + coefficient.heap_bytes() / 8)?;
    }
    Traces::new(m).transform(&mut folded);
    Ok(folded.iter().all(Int::is_zero))
}
