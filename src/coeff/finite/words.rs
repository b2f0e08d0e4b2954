//! Extensions whose elements are single words, of less than 62 bits.

use super::representation::Representation;
use crate::arith::convolution::Sums;
use crate::arith::vector::triangular::Substitution;
use crate::arith::{Block, Fp, Int};
use crate::coeff::spread::{self, Spread};
use crate::control::{Context, Result};
use std::ops::Range;
use std::panic::RefUnwindSafe;

/// No field of words has a higher degree.
pub(super) const MAX_DIGITS: usize = 64;
/// The elements that are turned into plain words at a time.
const RUN: usize = 64;

/// Zero and one are those words.
pub(super) trait WordField: Send + Sync + RefUnwindSafe + 'static {
    fn base(&self) -> &Fp;
    fn degree(&self) -> usize;
    fn add(&self, a: u64, b: u64) -> u64;
    fn neg(&self, a: u64) -> u64;
    fn mul(&self, a: u64, b: u64) -> u64;
    /// For a non-zero element.
    fn inverse(&self, a: u64) -> u64;
    /// Writes as many digits as the degree.
    fn unpack(&self, a: u64, digits: &mut [u64]);
    /// From at most as many.
    fn pack(&self, digits: &[u64]) -> u64;
    fn cost(&self) -> f64;

    /// `target += factor·source`, for a factor that is not zero.
    #[inline]
    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: u64) {
        target.iter_mut().zip(source).for_each(|(t, &s)| *t = self.add(*t, self.mul(s, factor)));
    }
}

pub(super) struct Words<W> {
    field: W,
    /// The power of the generator whose exponent is the degree.
    overflow: u64,
}

impl<W: WordField> Words<W> {
    pub(super) fn new(field: W) -> Self {
        let generator = field.pack(&[0, 1]);
        let overflow = (0..field.degree()).fold(1, |power, _| field.mul(power, generator));
        Words { field, overflow }
    }

    /// `target += factor·source`.
    fn add_scaled(&self, target: &mut [Int], source: &[Int], factor: u64) {
        if factor == 0 {
            return;
        }
        // A run at a time, as plain words.
        let mut runs = [[0; RUN]; 2];
        for (target, source) in target.chunks_mut(RUN).zip(source.chunks(RUN)) {
            let [sums, terms] = &mut runs;
            let len = target.len().min(source.len());
            (0..len).for_each(|i| (sums[i], terms[i]) = (word(&target[i]), word(&source[i])));
            self.field.add_scaled(&mut sums[..len], &terms[..len], factor);
            (0..len).for_each(|i| target[i] = element(sums[i]));
        }
    }
}

#[inline(always)]
fn word(a: &Int) -> u64 {
    a.small().unwrap_or(0) as u64
}

#[inline(always)]
fn element(word: u64) -> Int {
    Int::from(word as i64)
}

fn words(elements: &[Int]) -> Vec<u64> {
    elements.iter().map(word).collect()
}

impl<W: WordField> Representation for Words<W> {
    #[inline]
    fn add(&self, a: &Int, b: &Int) -> Int {
        element(self.field.add(word(a), word(b)))
    }

    #[inline]
    fn sub(&self, a: &Int, b: &Int) -> Int {
        element(self.field.add(word(a), self.field.neg(word(b))))
    }

    #[inline]
    fn mul(&self, a: &Int, b: &Int) -> Int {
        element(self.field.mul(word(a), word(b)))
    }

    fn inverse(&self, a: &Int) -> Option<Int> {
        (!a.is_zero()).then(|| element(self.field.inverse(word(a))))
    }

    fn digits(&self, a: &Int) -> Vec<Int> {
        let mut digits = [0; MAX_DIGITS];
        self.field.unpack(word(a), &mut digits);
        digits[..self.field.degree()].iter().map(|&digit| element(digit)).collect()
    }

    fn with_digits(&self, digits: &[Int]) -> Int {
        let mut words = [0; MAX_DIGITS];
        words.iter_mut().zip(digits).for_each(|(slot, digit)| *slot = word(digit));
        element(self.field.pack(&words[..digits.len()]))
    }

    fn convolve(&self, operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>> {
        let field = &self.field;
        let stride = 2 * field.degree() - 1;
        if spread::pays(operands, sums, stride, field.cost()) {
            let write = &|a: &Int, digits: &mut [u64]| field.unpack(word(a), digits);
            let fold = &|digits: &mut [u64]| {
                let (low, high) = digits.split_at(field.degree());
                element(field.add(field.pack(low), field.mul(field.pack(high), self.overflow)))
            };
            return Spread { base: field.base(), stride, write, fold }.convolve(operands, sums, cx);
        }
        let operands: Vec<Vec<u64>> = operands.iter().map(|operand| words(operand)).collect();
        let mut pace = cx.pace();
        let mut results = Vec::with_capacity(sums.len());
        for pairs in sums {
            let mut result = Vec::new();
            for [a, b] in pairs.iter().map(|&(i, j)| [&operands[i], &operands[j]]) {
                let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
                if !short.is_empty() {
                    result.resize(result.len().max(short.len() + long.len() - 1), 0);
                }
                for (shift, &factor) in short.iter().enumerate().filter(|(_, factor)| **factor != 0) {
                    pace.step(long.len())?;
                    field.add_scaled(&mut result[shift..], long, factor);
                }
            }
            results.push(result.into_iter().map(element).collect());
        }
        Ok(results)
    }

    fn cost(&self) -> f64 {
        self.field.cost()
    }

    fn word_base(&self) -> Option<Fp> {
        Some(*self.field.base())
    }

    fn sub_scaled(&self, target: &mut [Int], source: &[Int], factor: &Int) {
        self.add_scaled(target, source, self.field.neg(word(factor)));
    }

    fn mat_mul(&self, c: &mut [Int], a: &[Int], b: &[Int], block: Block) {
        let [c_stride, a_stride, b_stride] = block.strides;
        let rows: Vec<Vec<u64>> = (0..block.inner).map(|k| words(&b[k * b_stride..][..block.columns])).collect();
        for i in 0..block.rows {
            let target = &mut c[i * c_stride..][..block.columns];
            let mut sums = words(target);
            for (k, row) in rows.iter().enumerate() {
                match word(&a[i * a_stride + k]) {
                    0 => {}
                    factor if block.subtract => self.field.add_scaled(&mut sums, row, self.field.neg(factor)),
                    factor => self.field.add_scaled(&mut sums, row, factor),
                }
            }
            target.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = element(sum));
        }
    }

    fn substitute(&self, system: &Substitution, steps: Range<usize>, coeffs: &[Int], values: &mut [Int], width: usize) {
        let field = &self.field;
        let mut sums = vec![0; width];
        for step in steps {
            system.for_each_product(step, |coeff, unknown| {
                let factor = word(&coeffs[coeff]);
                for (sum, x) in sums.iter_mut().zip(&values[unknown * width..]) {
                    *sum = field.add(*sum, field.mul(word(x), factor));
                }
            });
            for (sum, x) in sums.iter_mut().zip(&mut values[system.targets[step] as usize * width..]) {
                *x = element(field.neg(field.add(word(x), std::mem::take(sum))));
            }
        }
    }
}
