//! GF(2^k) with one bit for each digit.

use super::words::WordField;
use crate::arith::Fp;

/// The bits of a factor that one look into a table multiplies by.
const WINDOW: usize = 4;
const WINDOW_MASK: u64 = (1 << WINDOW) - 1;
/// From this length on, a row pays for tables of its factor.
const TABULATED_ROW: usize = 8;

type Multiples = [u64; 1 << WINDOW];

pub(super) struct Binary {
    base: Fp,
    degree: usize,
    /// With its leading bit.
    modulus: u64,
    /// The products of the modulus that cancel each window above the degree.
    cancelling: Multiples,
}

/// The products of a with all polynomials of one window, unreduced.
#[inline]
fn multiples(a: u64) -> Multiples {
    let mut table = [0; 1 << WINDOW];
    (1..table.len()).for_each(|i| table[i] = (table[i / 2] << 1) ^ if i % 2 == 1 { a } else { 0 });
    table
}

impl Binary {
    /// A word holds an element that has moved up by one window.
    pub(super) const MAX_DEGREE: usize = 64 - WINDOW;

    pub(super) fn new(base: &Fp, modulus: &[u64]) -> Binary {
        let degree = modulus.len() - 1;
        let modulus = modulus.iter().rev().fold(0, |bits, digit| bits << 1 | digit);
        let mut cancelling = [0; 1 << WINDOW];
        multiples(modulus).into_iter().for_each(|multiple| cancelling[(multiple >> degree) as usize] = multiple);
        Binary { base: *base, degree, modulus, cancelling }
    }

    /// For a polynomial that exceeds the degree by at most a window.
    #[inline]
    fn reduce(&self, a: u64) -> u64 {
        a ^ self.cancelling[(a >> self.degree & WINDOW_MASK) as usize]
    }

    fn windows(&self) -> usize {
        self.degree.div_ceil(WINDOW)
    }
}

impl WordField for Binary {
    fn base(&self) -> &Fp {
        &self.base
    }

    fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn neg(&self, a: u64) -> u64 {
        a
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        let table = multiples(a);
        let term = |window: usize| table[(b >> (window * WINDOW) & WINDOW_MASK) as usize];
        (0..self.windows()).rev().fold(0, |sum, window| self.reduce((sum << WINDOW) ^ term(window)))
    }

    /// Euclid's algorithm, one bit of a quotient at a time. Each remainder is its cofactor times a.
    fn inverse(&self, a: u64) -> u64 {
        let mut remainders = [a, self.modulus];
        let mut cofactors = [1, 0];
        while remainders[0] > 1 {
            if remainders[0].ilog2() < remainders[1].ilog2() {
                remainders.swap(0, 1);
                cofactors.swap(0, 1);
            }
            let shift = remainders[0].ilog2() - remainders[1].ilog2();
            remainders[0] ^= remainders[1] << shift;
            cofactors[0] ^= cofactors[1] << shift;
        }
        cofactors[0]
    }

    fn unpack(&self, a: u64, digits: &mut [u64]) {
        (0..self.degree).for_each(|i| digits[i] = a >> i & 1);
    }

    fn pack(&self, digits: &[u64]) -> u64 {
        digits.iter().rev().fold(0, |bits, digit| bits << 1 | digit)
    }

    fn cost(&self) -> f64 {
        2.0 + 0.6 * self.windows() as f64
    }

    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: u64) {
        if source.len() < TABULATED_ROW {
            return target.iter_mut().zip(source).for_each(|(t, &s)| *t ^= self.mul(s, factor));
        }
        // Reduced multiples for every window leave nothing to reduce in the products.
        let mut tables = [[0; 1 << WINDOW]; Self::MAX_DEGREE / WINDOW];
        let tables = &mut tables[..self.windows()];
        let mut shifted = factor;
        for table in tables.iter_mut() {
            *table = multiples(shifted).map(|multiple| self.reduce(multiple));
            shifted = self.reduce(shifted << WINDOW);
        }
        for (t, &s) in target.iter_mut().zip(source) {
            let terms = tables.iter().enumerate().map(|(i, table)| table[(s >> (i * WINDOW) & WINDOW_MASK) as usize]);
            *t = terms.fold(*t, |sum, term| sum ^ term);
        }
    }
}
