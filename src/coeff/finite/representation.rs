//! What a finite ring asks of the form of its elements. The loops here are compiled for each form.

use crate::arith::convolution::Sums;
use crate::arith::vector::triangular::Substitution;
use crate::arith::{Block, Fp, Int, IntSum, WideSum};
use crate::control::{Context, Result};
use std::ops::Range;
use std::panic::RefUnwindSafe;

/// A sum of products. A representation uses one of the parts.
#[derive(Default)]
pub(crate) struct FiniteSum {
    pub(super) integer: IntSum,
    pub(super) element: Int,
    /// One for each power of the generator.
    pub(super) columns: Vec<WideSum>,
}

/// Zero and one are those integers.
pub(super) trait Representation: Send + Sync + RefUnwindSafe {
    fn add(&self, a: &Int, b: &Int) -> Int;
    fn sub(&self, a: &Int, b: &Int) -> Int;
    fn mul(&self, a: &Int, b: &Int) -> Int;
    fn inverse(&self, a: &Int) -> Option<Int>;
    /// The coordinates over the prime ring, perhaps without the zeros at their end.
    fn digits(&self, a: &Int) -> Vec<Int>;
    fn with_digits(&self, digits: &[Int]) -> Int;
    fn convolve(&self, operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>>;
    /// Nanoseconds for a product inside a row.
    fn cost(&self) -> f64;

    fn word_base(&self) -> Option<Fp> {
        None
    }

    #[inline]
    fn add_mul(&self, sum: &mut FiniteSum, a: &Int, b: &Int) {
        sum.element = self.add(&sum.element, &self.mul(a, b));
    }

    #[inline]
    fn take(&self, sum: &mut FiniteSum) -> Int {
        std::mem::take(&mut sum.element)
    }

    fn scale(&self, values: &mut [Int], factor: &Int) {
        values.iter_mut().for_each(|value| *value = self.mul(value, factor));
    }

    fn mul_each(&self, target: &mut [Int], source: &[Int]) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.mul(t, s));
    }

    fn sub_scaled(&self, target: &mut [Int], source: &[Int], factor: &Int) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.sub(t, &self.mul(s, factor)));
    }

    fn sub_mul_lanes(&self, target: &mut [Int], source: &[Int], factors: &[Int]) {
        for ((t, s), factor) in target.iter_mut().zip(source).zip(factors.iter().cycle()) {
            *t = self.sub(t, &self.mul(s, factor));
        }
    }

    fn dot(&self, a: &[Int], b: &[Int]) -> Int {
        let mut sum = FiniteSum::default();
        a.iter().zip(b).for_each(|(a, b)| self.add_mul(&mut sum, a, b));
        self.take(&mut sum)
    }

    fn mat_mul(&self, c: &mut [Int], a: &[Int], b: &[Int], block: Block) {
        let [c_stride, a_stride, b_stride] = block.strides;
        let mut sum = FiniteSum::default();
        for i in 0..block.rows {
            for j in 0..block.columns {
                (0..block.inner).for_each(|k| self.add_mul(&mut sum, &a[i * a_stride + k], &b[k * b_stride + j]));
                let product = self.take(&mut sum);
                let entry = &mut c[i * c_stride + j];
                *entry = if block.subtract { self.sub(entry, &product) } else { self.add(entry, &product) };
            }
        }
    }

    fn substitute(&self, system: &Substitution, steps: Range<usize>, coeffs: &[Int], values: &mut [Int], width: usize) {
        let mut sums: Vec<FiniteSum> = (0..width).map(|_| FiniteSum::default()).collect();
        for step in steps {
            system.for_each_product(step, |coeff, unknown| {
                let lanes = sums.iter_mut().zip(&values[unknown * width..]).filter(|(_, x)| !x.is_zero());
                lanes.for_each(|(sum, x)| self.add_mul(sum, &coeffs[coeff], x));
            });
            for (sum, x) in sums.iter_mut().zip(&mut values[system.targets[step] as usize * width..]) {
                *x = self.sub(&Int::ZERO, &self.add(x, &self.take(sum)));
            }
        }
    }
}
