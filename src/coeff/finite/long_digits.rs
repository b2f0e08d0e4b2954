//! Extensions of a prime field from 2^63 on. Each digit of an element takes as many limbs as the prime.

use super::Finite;
use super::inverse::inverse_modulo;
use super::representation::Representation;
use crate::arith::convolution::Sums;
use crate::arith::{Int, IntSum};
use crate::coeff::spread::Spread;
use crate::coeff::{Domain, Field, Integers};
use crate::control::{Context, Result};

pub(super) struct LongDigits {
    base: Finite,
    limbs: usize,
    modulus: Vec<Int>,
    /// The digits of t^degree, of least magnitude.
    overflow: Vec<Int>,
}

impl LongDigits {
    pub(super) fn new(prime: &Int, modulus: &[Int]) -> LongDigits {
        let overflow = modulus[..modulus.len() - 1].iter().map(|c| (-c).symmetric_modulo(prime)).collect();
        let limbs = prime.magnitude().len();
        LongDigits { base: Finite::residues(prime.clone()), limbs, modulus: modulus.to_vec(), overflow }
    }

    fn degree(&self) -> usize {
        self.overflow.len()
    }

    fn digit_by_digit(&self, a: &Int, b: &Int, combine: fn(&Finite, &Int, &Int) -> Int) -> Int {
        let digits: Vec<Int> =
            self.digits(a).iter().zip(&self.digits(b)).map(|(x, y)| combine(&self.base, x, y)).collect();
        self.with_digits(&digits)
    }

    /// The element with these 2·degree - 1 integers as coefficients of the powers of the generator.
    fn fold(&self, columns: &mut [Int]) -> Int {
        let degree = self.degree();
        for top in (0..columns.len()).rev() {
            let digit = self.base.embed(&columns[top]);
            for (power, c) in self.overflow.iter().enumerate().filter(|(_, c)| top >= degree && !c.is_zero()) {
                columns[top - degree + power] = &columns[top - degree + power] + &(&digit * c);
            }
            columns[top] = digit;
        }
        self.with_digits(&columns[..degree])
    }
}

impl Representation for LongDigits {
    fn add(&self, a: &Int, b: &Int) -> Int {
        self.digit_by_digit(a, b, Finite::add)
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        self.digit_by_digit(a, b, Finite::sub)
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        let [a, b] = [a, b].map(|element| self.digits(element));
        let top = self.degree() - 1;
        let mut sum = IntSum::default();
        let mut column = |k: usize| {
            (k.saturating_sub(top)..=k.min(top)).for_each(|i| sum.add_mul(&a[i], &b[k - i]));
            sum.take()
        };
        self.fold(&mut (0..=2 * top).map(&mut column).collect::<Vec<_>>())
    }

    fn inverse(&self, a: &Int) -> Option<Int> {
        inverse_modulo(&self.base, &self.digits(a), &self.modulus).map(|digits| self.with_digits(&digits))
    }

    fn digits(&self, a: &Int) -> Vec<Int> {
        let mut digits: Vec<Int> =
            a.magnitude().chunks(self.limbs).map(|limbs| Int::from_limbs(false, limbs)).collect();
        digits.resize(self.degree(), Int::ZERO);
        digits
    }

    fn with_digits(&self, digits: &[Int]) -> Int {
        let mut limbs = Vec::with_capacity(digits.len() * self.limbs);
        for (i, digit) in digits.iter().enumerate() {
            limbs.resize(i * self.limbs, 0);
            limbs.extend_from_slice(&digit.magnitude());
        }
        Int::from_limbs(false, &limbs)
    }

    fn convolve(&self, operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>> {
        let write = &|a: &Int, slots: &mut [Int]| slots.iter_mut().zip(self.digits(a)).for_each(|(to, d)| *to = d);
        let fold = &|columns: &mut [Int]| self.fold(columns);
        Spread { base: &Integers, stride: 2 * self.degree() - 1, write, fold }.convolve(operands, sums, cx)
    }

    fn cost(&self) -> f64 {
        let degree = self.degree() as f64;
        self.base.cost() * degree * (2.0 + degree / 2.0)
    }
}
