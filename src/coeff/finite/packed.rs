//! Extensions of a small odd prime field, with all digits in one word.
//!
//! Each digit has a spare bit, so that addition is a few word operations.

use super::inverse::inverse_modulo;
use super::words::{MAX_DIGITS, WordField};
use crate::arith::Fp;

/// The bits that an integer holds without an allocation.
const WORD_BITS: usize = 62;
/// The digits of a product before its reduction, where the characteristic is not tabulated.
const MAX_PRODUCT_DIGITS: usize = 24;
/// Up to this characteristic, tabulating an operand's multiples beats multiplying digit by digit.
const TABLE_CHARACTERISTIC: u64 = 7;

pub(super) struct Packed {
    base: Fp,
    modulus: Vec<u64>,
    degree: usize,
    width: usize,
    /// A one in every digit.
    ones: u64,
    /// t^degree, and its multiples for a tabulated characteristic.
    overflow: [u64; 8],
}

impl Packed {
    pub(super) fn max_degree(base: &Fp) -> usize {
        WORD_BITS / (base.modulus_bits() + 1)
    }

    pub(super) fn new(base: &Fp, modulus: &[u64]) -> Packed {
        let degree = modulus.len() - 1;
        let width = base.modulus_bits() + 1;
        let mut field = Packed { base: *base, modulus: modulus.to_vec(), degree, width, ones: 0, overflow: [0; 8] };
        field.ones = field.pack(&vec![1; degree]);
        field.overflow = field.multiples(field.neg(field.pack(&modulus[..degree])));
        field
    }

    #[inline]
    fn digit(&self, a: u64, i: usize) -> u64 {
        a >> (i * self.width) & ((1 << self.width) - 1)
    }

    /// Reduces digits below 2p.
    #[inline]
    fn settle(&self, a: u64) -> u64 {
        let p = self.base.modulus();
        let reached = (a + self.ones * ((1 << (self.width - 1)) - p)) >> (self.width - 1) & self.ones;
        a - reached * p
    }

    fn multiples(&self, a: u64) -> [u64; 8] {
        let mut table = [0; 8];
        for k in 1..self.base.modulus().min(8) as usize {
            table[k] = self.settle(table[k - 1] + a);
        }
        table
    }

    /// Horner's rule in the digits of b, with the multiples of the other factor at hand.
    #[inline]
    fn mul_tabulated(&self, multiples: &[u64; 8], b: u64) -> u64 {
        let top = self.degree - 1;
        let lower = (1 << (top * self.width)) - 1;
        (0..self.degree).rev().fold(0, |sum, i| {
            let shifted = self.settle(((sum & lower) << self.width) + multiples[self.digit(b, i) as usize & 7]);
            self.settle(shifted + self.overflow[self.digit(sum, top) as usize & 7])
        })
    }
}

impl WordField for Packed {
    fn base(&self) -> &Fp {
        &self.base
    }

    fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.settle(a + b)
    }

    #[inline]
    fn neg(&self, a: u64) -> u64 {
        self.settle(self.ones * self.base.modulus() - a)
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        if self.base.modulus() <= TABLE_CHARACTERISTIC {
            return self.mul_tabulated(&self.multiples(a), b);
        }
        // A column sums fewer than 2·degree products of digits, which a word holds.
        let mut columns = [0; MAX_PRODUCT_DIGITS];
        for i in 0..self.degree {
            let digit = self.digit(a, i);
            (0..self.degree).for_each(|j| columns[i + j] += digit * self.digit(b, j));
        }
        for top in (self.degree..2 * self.degree - 1).rev() {
            let digit = self.base.reduce(columns[top].into());
            (0..self.degree).for_each(|i| columns[top - self.degree + i] += digit * self.digit(self.overflow[1], i));
        }
        (0..self.degree).fold(0, |packed, i| packed | self.base.reduce(columns[i].into()) << (i * self.width))
    }

    fn inverse(&self, a: u64) -> u64 {
        let mut digits = [0; MAX_DIGITS];
        self.unpack(a, &mut digits);
        self.pack(&inverse_modulo(&self.base, &digits[..self.degree], &self.modulus).unwrap_or_default())
    }

    fn unpack(&self, a: u64, digits: &mut [u64]) {
        (0..self.degree).for_each(|i| digits[i] = self.digit(a, i));
    }

    fn pack(&self, digits: &[u64]) -> u64 {
        digits.iter().enumerate().fold(0, |packed, (i, digit)| packed | digit << (i * self.width))
    }

    fn cost(&self) -> f64 {
        10.0 + 4.0 * self.degree as f64
    }

    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: u64) {
        if self.base.modulus() > TABLE_CHARACTERISTIC || source.len() < 4 {
            return target.iter_mut().zip(source).for_each(|(t, &s)| *t = self.add(*t, self.mul(s, factor)));
        }
        // With the multiples of factor·t^i at hand, a product is one sum for each digit, and needs no reduction.
        let mut table = [[0; 8]; WORD_BITS / 3];
        let mut shifted = factor;
        for multiples in &mut table[..self.degree] {
            *multiples = self.multiples(shifted);
            let top = self.digit(shifted, self.degree - 1);
            let lower = shifted - (top << ((self.degree - 1) * self.width));
            shifted = self.add(lower << self.width, self.overflow[top as usize & 7]);
        }
        for (t, &s) in target.iter_mut().zip(source) {
            *t = (0..self.degree).fold(*t, |sum, i| self.add(sum, table[i][self.digit(s, i) as usize & 7]));
        }
    }
}
