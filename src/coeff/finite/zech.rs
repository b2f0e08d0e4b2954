//! Small fields by Zech's logarithms. For a generator g of the units, g^i is stored as i + 1.
//!
//! A product adds exponents, and g^i + g^j = g^i·(1 + g^(j - i)) takes one look into a table.

use super::words::{MAX_DIGITS, WordField};
use crate::arith::Fp;

/// Tables of 16 bits an entry, which stay in the second-level cache.
const MAX_SIZE: u64 = 1 << 16;

pub(super) struct Zech {
    base: Fp,
    degree: usize,
    /// The number of units.
    order: u64,
    minus_one: u64,
    /// For each element, its digits read as a number in base p; and the way back.
    numbers: Vec<u16>,
    elements: Vec<u16>,
    /// 1 + g^i.
    successors: Vec<u16>,
}

impl Zech {
    /// Nothing if the field is too large.
    pub(super) fn new(field: &dyn WordField) -> Option<Zech> {
        let p = field.base().modulus();
        let degree = field.degree();
        let size = p.checked_pow(degree as u32).filter(|&size| size <= MAX_SIZE)?;
        let order = size - 1;
        let mut digits = [0; MAX_DIGITS];
        let numbered = |number: u64| field.pack(&(0..degree as u32).map(|i| number / p.pow(i) % p).collect::<Vec<_>>());
        let power = |a: u64, exponent: u64| {
            let square_and_multiply = |power, bit: u32| {
                let square = field.mul(power, power);
                if exponent >> bit & 1 == 1 { field.mul(square, a) } else { square }
            };
            (0..=exponent.ilog2()).rev().fold(1, square_and_multiply)
        };
        let divisors = (1..=order.isqrt()).filter(|&d| order.is_multiple_of(d)).flat_map(|d| [d, order / d]);
        let proper: Vec<u64> = divisors.filter(|&divisor| divisor < order).collect();
        let generator = (p..size).map(numbered).find(|&a| proper.iter().all(|&divisor| power(a, divisor) != 1))?;

        let mut numbers = vec![0; size as usize];
        let mut elements = vec![0; size as usize];
        let mut unit = 1;
        for (element, slot) in numbers.iter_mut().enumerate().skip(1) {
            field.unpack(unit, &mut digits);
            let number = digits[..degree].iter().rev().fold(0, |number, digit| number * p + digit);
            *slot = number as u16;
            elements[number as usize] = element as u16;
            unit = field.mul(unit, generator);
        }
        // Adding 1 changes the lowest digit alone.
        let successor = |&number: &u16| {
            let number = u64::from(number);
            elements[(if number % p == p - 1 { number + 1 - p } else { number + 1 }) as usize]
        };
        let successors = numbers[1..].iter().map(successor).collect();
        let minus_one = elements[p as usize - 1].into();
        Some(Zech { base: *field.base(), degree, order, minus_one, numbers, elements, successors })
    }

    /// The product of two units.
    #[inline(always)]
    fn mul_units(&self, a: u64, b: u64) -> u64 {
        let exponent = a + b - 2;
        exponent.min(exponent.wrapping_sub(self.order)) + 1
    }
}

impl WordField for Zech {
    fn base(&self) -> &Fp {
        &self.base
    }

    fn degree(&self) -> usize {
        self.degree
    }

    #[inline(always)]
    fn add(&self, a: u64, b: u64) -> u64 {
        if a == 0 || b == 0 {
            return a | b;
        }
        let gap = b.wrapping_sub(a);
        match self.successors[gap.min(gap.wrapping_add(self.order)) as usize] {
            0 => 0,
            successor => self.mul_units(a, successor.into()),
        }
    }

    #[inline]
    fn neg(&self, a: u64) -> u64 {
        self.mul(a, self.minus_one)
    }

    #[inline(always)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        if a == 0 || b == 0 { 0 } else { self.mul_units(a, b) }
    }

    fn inverse(&self, a: u64) -> u64 {
        if a == 1 { 1 } else { self.order + 2 - a }
    }

    fn unpack(&self, a: u64, digits: &mut [u64]) {
        let p = self.base.modulus() as u16;
        let mut number = self.numbers[a as usize];
        for digit in &mut digits[..self.degree] {
            *digit = (number % p).into();
            number /= p;
        }
    }

    fn pack(&self, digits: &[u64]) -> u64 {
        let number = digits.iter().rev().fold(0, |number, digit| number * self.base.modulus() + digit);
        self.elements[number as usize].into()
    }

    fn cost(&self) -> f64 {
        2.0
    }
}
