//! Extensions of a word-size prime field that do not fit a word. Each limb of an element is one digit.

use super::inverse::inverse_modulo;
use super::representation::{FiniteSum, Representation};
use crate::arith::convolution::{self, Sums};
use crate::arith::{Fp, Int, WideSum};
use crate::coeff::spread::{self, Spread};
use crate::control::{Context, Result};

/// From this degree on, the vector kernels beat sums that are reduced once.
const VECTOR_DEGREE: usize = 32;
/// Up to this degree a result is put together on the stack.
const STACK_DEGREE: usize = 16;

pub(super) struct Digits {
    base: Fp,
    modulus: Vec<u64>,
    /// The terms of t^degree.
    overflow: Vec<(usize, u64)>,
}

impl Digits {
    pub(super) fn new(base: &Fp, modulus: &[u64]) -> Digits {
        let lower = modulus[..modulus.len() - 1].iter().enumerate();
        let overflow = lower.filter(|(_, c)| **c != 0).map(|(power, c)| (power, base.neg(c))).collect();
        Digits { base: *base, modulus: modulus.to_vec(), overflow }
    }

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The element with these digits.
    #[inline]
    fn element(&self, mut digit: impl FnMut(usize) -> u64) -> Int {
        if self.degree() > STACK_DEGREE {
            return Int::from_limbs(false, &(0..self.degree()).map(digit).collect::<Vec<_>>());
        }
        let mut digits = [0; STACK_DEGREE];
        (0..self.degree()).for_each(|i| digits[i] = digit(i));
        Int::from_limbs(false, &digits[..self.degree()])
    }

    #[inline]
    fn digit_by_digit(&self, a: &Int, b: &Int, combine: impl Fn(u64, u64) -> u64) -> Int {
        let operands = [a.magnitude(), b.magnitude()];
        let digit = |operand: usize, i: usize| operands[operand].get(i).copied().unwrap_or(0);
        self.element(|i| combine(digit(0, i), digit(1, i)))
    }

    /// Calls `job` with empty columns for a product.
    #[inline]
    fn with_columns(&self, job: impl FnOnce(&mut [WideSum]) -> Int) -> Int {
        let len = 2 * self.degree() - 1;
        match self.degree() {
            ..=4 => job(&mut [WideSum::default(); 8][..len]),
            5..=STACK_DEGREE => job(&mut [WideSum::default(); 2 * STACK_DEGREE][..len]),
            _ => job(&mut vec![WideSum::default(); len]),
        }
    }

    fn accumulate(&self, columns: &mut [WideSum], a: &[u64], b: &[u64]) {
        let f = &self.base;
        if a.len().min(b.len()) < VECTOR_DEGREE {
            for (i, x) in a.iter().enumerate() {
                columns[i..].iter_mut().zip(b).for_each(|(column, y)| f.add_mul(column, x, y));
            }
            return;
        }
        let mut product = vec![0; a.len() + b.len()];
        for (i, pair) in a.chunks(2).enumerate() {
            f.sub_linear(&mut product[2 * i..], b, [&f.neg(&pair[0]), &f.neg(pair.get(1).unwrap_or(&0))]);
        }
        columns.iter_mut().zip(&product).for_each(|(column, digit)| f.add_mul(column, digit, &1));
    }

    /// Leaves the columns empty.
    fn reduce(&self, columns: &mut [WideSum]) -> Int {
        let f = &self.base;
        let degree = self.degree();
        for top in (degree..columns.len()).rev() {
            let digit = f.take(&mut columns[top]);
            if digit != 0 {
                self.overflow.iter().for_each(|(power, c)| f.add_mul(&mut columns[top - degree + power], &digit, c));
            }
        }
        self.element(|i| f.take(&mut columns[i]))
    }

    /// The element with these coefficients of the powers of the generator, plus the product of two others.
    fn fused(&self, digits: &[u64], a: &[u64], b: &[u64]) -> Int {
        self.with_columns(|columns| {
            columns.iter_mut().zip(digits).for_each(|(column, digit)| self.base.add_mul(column, digit, &1));
            self.accumulate(columns, a, b);
            self.reduce(columns)
        })
    }
}

impl Representation for Digits {
    fn add(&self, a: &Int, b: &Int) -> Int {
        self.digit_by_digit(a, b, |x, y| self.base.plus(x, y))
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        self.digit_by_digit(a, b, |x, y| self.base.minus(x, y))
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        self.fused(&[], &a.magnitude(), &b.magnitude())
    }

    fn inverse(&self, a: &Int) -> Option<Int> {
        inverse_modulo(&self.base, &a.magnitude(), &self.modulus).map(|digits| Int::from_limbs(false, &digits))
    }

    fn digits(&self, a: &Int) -> Vec<Int> {
        a.magnitude().iter().map(|&digit| digit.into()).collect()
    }

    fn with_digits(&self, digits: &[Int]) -> Int {
        self.element(|i| digits.get(i).and_then(Int::to_u64).unwrap_or(0))
    }

    fn convolve(&self, operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>> {
        let stride = 2 * self.degree() - 1;
        // A product that is not reduced costs about half.
        if !spread::pays(operands, sums, stride, (self.degree() * stride) as f64 / 2.0) {
            let add_mul = |sum: &mut FiniteSum, a: &Int, b: &Int| self.add_mul(sum, a, b);
            return convolution::classical(Int::bits, add_mul, |sum| self.take(sum), operands, sums, cx);
        }
        let write = &|a: &Int, digits: &mut [u64]| digits.iter_mut().zip(&*a.magnitude()).for_each(|(to, d)| *to = *d);
        let fold = &|digits: &mut [u64]| self.fused(digits, &[], &[]);
        Spread { base: &self.base, stride, write, fold }.convolve(operands, sums, cx)
    }

    fn cost(&self) -> f64 {
        let degree = self.degree() as f64;
        40.0 + 12.0 * degree + degree * degree.min(VECTOR_DEGREE as f64).max(degree / 3.0)
    }

    fn add_mul(&self, sum: &mut FiniteSum, a: &Int, b: &Int) {
        sum.columns.resize(2 * self.degree() - 1, WideSum::default());
        self.accumulate(&mut sum.columns, &a.magnitude(), &b.magnitude());
    }

    fn take(&self, sum: &mut FiniteSum) -> Int {
        if sum.columns.is_empty() { Int::ZERO } else { self.reduce(&mut sum.columns) }
    }

    fn word_base(&self) -> Option<Fp> {
        Some(self.base)
    }

    fn sub_scaled(&self, target: &mut [Int], source: &[Int], factor: &Int) {
        let negated = self.sub(&Int::ZERO, factor);
        for (t, s) in target.iter_mut().zip(source).filter(|(_, s)| !s.is_zero()) {
            *t = self.fused(&t.magnitude(), &s.magnitude(), &negated.magnitude());
        }
    }
}
