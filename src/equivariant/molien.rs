//! The terms 1/det(1 - γt) of Molien's formula, summed over the Galois conjugates of γ so that they are integers.
//!
//! The series is computed in Z\[x\]/(x^e - 1), where a product by a root of unity is a rotation. The eigenvalues of an
//! automorphism of a curve are spread almost evenly over the e-th roots of unity, and each full set of them gives the
//! rational factor 1 - t^e. Only the few that are left cost e additions a term.

use super::cyclotomic::Traces;
use super::rational::Poles;
use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::control::{Context, Pace, Result};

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

/// A truncated power series over Z\[x\]/(x^width - 1), term after term.
struct Table {
    width: usize,
    entries: Vec<Int>,
}

impl Table {
    /// Adds factor·x^shift times term `from` to term `to`.
    fn accumulate(&mut self, to: usize, from: usize, shift: usize, factor: &Int, pace: &mut Pace) -> Result<()> {
        let (earlier, later) = self.entries.split_at_mut(to * self.width);
        let (head, tail) = earlier[from * self.width..][..self.width].split_at(self.width - shift);
        for (sum, term) in later.iter_mut().zip(tail.iter().chain(head)).filter(|(_, term)| !term.is_zero()) {
            *sum = match factor.small() {
                Some(1) => &*sum + term,
                Some(-1) => &*sum - term,
                _ => &*sum + &(factor * term),
            };
        }
        pace.step(self.width * (8 + later[0].heap_bytes() / 8))
    }

    /// Divides by (1 - sign·x^shift·t^degree)^exponent: one factor at a time, or by the binomial series if that is
    /// shorter.
    fn divide(&mut self, sign: i64, shift: usize, degree: usize, exponent: i64, pace: &mut Pace) -> Result<()> {
        let len = self.entries.len() / self.width;
        if exponent.unsigned_abs() as usize <= len / degree {
            let factor = Int::from(sign * exponent.signum());
            for step in (0..exponent.abs()).flat_map(|_| degree..len) {
                let to = if exponent > 0 { step } else { len - 1 + degree - step };
                self.accumulate(to, to - degree, shift, &factor, pace)?;
            }
            return Ok(());
        }
        let mut binomials = vec![Int::ONE];
        for i in 0..len / degree {
            let next = &binomials[i] * &Int::from(sign * (exponent + i as i64));
            binomials.push(next.div_exact(&Int::from(i as u64 + 1)));
        }
        for to in (degree..len).rev() {
            for (i, binomial) in binomials.iter().enumerate().take(to / degree + 1).skip(1) {
                self.accumulate(to, to - i * degree, i * shift % self.width, binomial, pace)?;
            }
        }
        Ok(())
    }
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
        let (order, turn) = (self.order, 6 * self.order);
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
        let (order, mut pace) = (self.order, cx.pace());
        let mut rational = Table { width: 1, entries: seed.to_vec() };
        rational.entries.resize(terms, Int::ZERO);
        for cycles in &self.factors {
            let sign = if order.is_multiple_of(2) { 1 } else { cycles.sign };
            rational.divide(sign, 0, cycles.degree * order, cycles.full_sets(), &mut pace)?;
        }
        let mut table = Table { width: order, entries: vec![Int::ZERO; terms * order] };
        table.entries.iter_mut().step_by(order).zip(rational.entries).for_each(|(entry, value)| *entry = value);
        for cycles in &self.factors {
            let full_sets = cycles.full_sets();
            for (k, multiplicity) in cycles.multiplicities.iter().enumerate() {
                table.divide(cycles.sign, k, cycles.degree, multiplicity - full_sets, &mut pace)?;
            }
        }
        let traces = Traces::new(order);
        let mut series: Vec<Vec<Int>> = (0..order).map(|_| Vec::with_capacity(terms)).collect();
        for term in table.entries.chunks_mut(order) {
            pace.step(order * (64 + term[0].heap_bytes()))?;
            traces.transform(term);
            series.iter_mut().zip(term).for_each(|(series, trace)| series.push(std::mem::take(trace)));
        }
        Ok(series)
    }
}
