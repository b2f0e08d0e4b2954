//! Truncated power series over Z\[x\]/(x^width - 1), as one array of integers of equal length.
//!
//! Molien's formula is almost all additions. In two's complement and in place they need no allocation and no sign
//! test, and they read memory in order. The caller bounds the final values; those on the way may wrap.

use crate::arith::Int;
use crate::control::{Charge, Context, Pace, Result};

pub(super) struct Table<'a> {
    width: usize,
    limbs: usize,
    /// Term after term, each the coefficients of 1, x, .., each with its lowest limb first.
    words: Vec<u64>,
    pace: Pace<'a>,
    _memory: Charge<'a>,
}

/// sum += factor·term, or sum -= factor·term, modulo 2^(64·sum.len()).
#[inline]
fn add_product(sum: &mut [u64], term: &[u64], factor: u64, subtract: bool) {
    // a - b is the complement of the complement of a plus b.
    let flip = if subtract { u64::MAX } else { 0 };
    let mut carry = 0;
    let (low, high) = sum.split_at_mut(term.len().min(sum.len()));
    let mut step = |limb: &mut u64, product: u128| {
        let total = product + u128::from(*limb ^ flip) + carry;
        (*limb, carry) = (total as u64 ^ flip, total >> 64);
        carry
    };
    low.iter_mut().zip(term).for_each(|(limb, &word)| _ = step(limb, u128::from(word) * u128::from(factor)));
    high.iter_mut().any(|limb| step(limb, 0) == 0);
}

/// A bound on the bits of the binomial coefficient C(a + b, a).
pub(super) fn binomial_bits(a: f64, b: f64) -> f64 {
    if a * b == 0.0 { 0.0 } else { a * (1.0 + b / a).log2() + b * (1.0 + a / b).log2() }
}

impl<'a> Table<'a> {
    /// Zero, with room for magnitudes of `bits` bits.
    pub(super) fn new(terms: usize, width: usize, bits: f64, cx: &'a Context) -> Result<Self> {
        let limbs = (bits as usize + 2) / 64 + 1;
        let memory = cx.charge(8.0 * terms as f64 * width as f64 * limbs as f64)?;
        Ok(Table { width, limbs, words: vec![0; terms * width * limbs], pace: cx.pace(), _memory: memory })
    }

    /// Adds a multiple of a series over Z.
    pub(super) fn add_series(&mut self, series: &[Int], factor: i64) -> Result<()> {
        for (term, value) in self.words.chunks_exact_mut(self.width * self.limbs).zip(series) {
            self.pace.step(self.limbs)?;
            let subtract = value.is_negative() != (factor < 0);
            add_product(&mut term[..self.limbs], &value.magnitude(), factor.unsigned_abs(), subtract);
        }
        Ok(())
    }

    /// Adds factor·x^shift times term `from` to the later term `to`.
    fn accumulate(&mut self, to: usize, from: usize, shift: usize, factor: &Int) -> Result<()> {
        let limbs = self.limbs;
        let row = self.width * self.limbs;
        let (earlier, later) = self.words.split_at_mut(to * row);
        let (head, tail) = earlier[from * row..][..row].split_at(row - shift * limbs);
        let magnitude = factor.magnitude();
        let subtract = factor.is_negative();
        for (offset, &word) in magnitude.iter().enumerate().take(limbs) {
            let (wrapped, shifted) = later[..row].split_at_mut(tail.len());
            for (sums, terms) in [(wrapped, tail), (shifted, head)] {
                for (sum, term) in sums.chunks_exact_mut(limbs).zip(terms.chunks_exact(limbs)) {
                    add_product(&mut sum[offset..], term, word, subtract);
                }
            }
        }
        self.pace.step(row * magnitude.len())
    }

    /// Divides by (1 - sign·x^shift·t^degree)^exponent: one factor at a time, or by the binomial series if that is
    /// shorter.
    pub(super) fn divide(&mut self, sign: i64, shift: usize, degree: usize, exponent: i64) -> Result<()> {
        let len = self.words.len() / (self.width * self.limbs);
        if exponent.unsigned_abs() as usize <= len / degree {
            let factor = Int::from(sign * exponent.signum());
            for step in (0..exponent.abs()).flat_map(|_| degree..len) {
                let to = if exponent > 0 { step } else { len - 1 + degree - step };
                self.accumulate(to, to - degree, shift, &factor)?;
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
                self.accumulate(to, to - i * degree, i * shift % self.width, binomial)?;
            }
        }
        Ok(())
    }

    /// All coefficients, term after term.
    pub(super) fn into_integers(mut self) -> Result<Vec<Int>> {
        let convert = |limbs: &mut [u64]| self.pace.step(16 + limbs.len()).map(|()| Int::from_twos_complement(limbs));
        self.words.chunks_exact_mut(self.limbs).map(convert).collect()
    }
}
