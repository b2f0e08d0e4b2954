//! The terms 1/det(1 - γt) of Molien's formula, summed over the Galois conjugates of γ so that they are integers.
//!
//! The series is computed in Z\[x\]/(x^e - 1), where a product by a root of unity is a rotation. The eigenvalues of an
//! automorphism of a curve are spread almost evenly over the e-th roots of unity, and each full set of them gives the
//! rational factor 1 - t^e. Only the few that are left cost e additions a term.

use super::cyclotomic::Traces;
use super::rational::Poles;
use super::table::{Table, binomial_bits};
use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::control::{Context, Result};

/// The product over k of (1 - sign·ζ^k·t^degree)^`multiplicities[k]`, with a degree of at most 3.
pub(super) struct Cycles {
    pub degree: usize,
    pub sign: i64,
    pub multiplicities: Vec<i64>,
}

/// det(1 - γt) over Q(ζ), where ζ has this order.
pub(super) struct Determinant {
    pub order: usize,
    pub factors: Vec<Cycles>,
}

/// A series over Z divided by the product of (1 - sign·x^shift·t^degree)^exponent, in Z\[x\]/(x^width - 1).
fn quotient(series: &[Int], width: usize, factors: &[(i64, usize, usize, i64)], cx: &Context) -> Result<Vec<Int>> {
    // Each factor above the line at most doubles a coefficient, and those below grow it no more than (1 - t) would.
    let count = |sign: i64| factors.iter().map(|factor| (sign * factor.3).max(0)).sum::<i64>() as f64;
    let steps = (series.len() / factors.iter().map(|factor| factor.2).min().unwrap_or(1)) as f64;
    let growth = binomial_bits(count(1), steps) + count(-1).min(binomial_bits(count(-1), steps));
    let mut table =
        Table::new(series.len(), width, series.iter().map(Int::bits).max().unwrap_or(0) as f64 + growth, cx)?;
    table.add_series(series, 1)?;
    factors.iter().try_for_each(|&(sign, shift, degree, exponent)| table.divide(sign, shift, degree, exponent))?;
    table.into_integers()
}

impl Cycles {
    /// The number of full sets of roots to take out: the median leaves the fewest factors, above or below the line.
    fn full_sets(&self) -> i64 {
        *self.multiplicities.clone().select_nth_unstable(self.multiplicities.len() / 2).1
    }
}

impl Determinant {
    /// Makes `poles` a multiple of this determinant, and so of its conjugates.
    pub(super) fn divide_into(&self, poles: &mut Poles) {
        // Every root is a power ω^r of a root of unity with ω^6 = ζ, and then ω^(3·order) = -1.
        let order = self.order;
        let turn = 6 * self.order;
        for r in 0..turn {
            let vanishing = |cycles: &Cycles| {
                let angle = (turn - (cycles.degree * r + if cycles.sign < 0 { 3 * order } else { 0 }) % turn) % turn;
                if angle.is_multiple_of(6) { cycles.multiplicities[angle / 6] as usize } else { 0 }
            };
            poles.require(turn / gcd_words(r as u64, turn as u64) as usize, self.factors.iter().map(vanishing).sum());
        }
    }

    /// For each k below the order, the first `terms` coefficients of the trace of ζ^-k·`seed`/det(1 - γt).
    pub(super) fn traces(&self, seed: &[Int], terms: usize, cx: &Context) -> Result<Vec<Vec<Int>>> {
        let order = self.order;
        let mut pace = cx.pace();
        let mut rational = Vec::new();
        let mut rest = Vec::new();
        for cycles in &self.factors {
            let degree = cycles.degree;
            let sign = cycles.sign;
            let full_sets = cycles.full_sets();
            rational.push((if order.is_multiple_of(2) { 1 } else { sign }, 0, degree * order, full_sets));
            rest.extend(
                cycles.multiplicities.iter().enumerate().map(|(k, count)| (sign, k, degree, count - full_sets)),
            );
        }
        let mut start = seed.to_vec();
        start.resize(terms, Int::ZERO);
        let mut entries = quotient(&quotient(&start, 1, &rational, cx)?, order, &rest, cx)?;
        let traces = Traces::new(order);
        let mut series: Vec<Vec<Int>> = (0..order).map(|_| Vec::with_capacity(terms)).collect();
        for term in entries.chunks_mut(order) {
            pace.step(order * (64 + term[0].heap_bytes()))?;
            traces.transform(term);
            series.iter_mut().zip(term).for_each(|(series, trace)| series.push(std::mem::take(trace)));
        }
        Ok(series)
    }
}
