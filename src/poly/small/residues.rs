//! Short polynomials in one variable over a word-size field.

use super::euclid::{self, filled};
use super::{Plain, SHORT};
use crate::arith::Fp;
use crate::arith::vector::words;
use crate::coeff::Domain;
use crate::control::Context;
use crate::poly::dense::Dense;

/// From this length on, a vector loop pays for its dispatch.
const VECTOR_LENGTH: usize = 12;
/// Up to this length of the shorter factor, scalar products beat vector rows and transforms.
const CLASSICAL_LENGTH: usize = 24;
/// Up to this length, an evaluation takes blocks of four coefficients.
const SHORT_BLOCKS_LENGTH: usize = 24;
/// Up to this length, the powers for an evaluation stay on the stack.
const TABLE_LENGTH: usize = 512;
const TABLE_POWERS: usize = 16;

/// value·x + c.
#[inline]
fn horner_step(f: &Fp, value: u64, x: u64, c: u64) -> u64 {
    f.reduce(u128::from(value) * u128::from(x) + u128::from(c))
}

impl Plain for Fp {
    #[inline]
    fn heap_total(_: &[u64]) -> usize {
        0
    }

    #[inline]
    fn append_sums(&self, a: &[u64], b: &[u64], subtract: bool, out: &mut Vec<u64>) {
        match subtract {
            _ if a.len().min(b.len()) >= VECTOR_LENGTH => words::append_sums(self.modulus(), a, b, subtract, out),
            true => out.extend(a.iter().zip(b).map(|(&a, &b)| self.minus(a, b))),
            false => out.extend(a.iter().zip(b).map(|(&a, &b)| self.plus(a, b))),
        }
    }

    #[inline]
    fn append_multiples(&self, values: &[u64], factor: &u64, out: &mut Vec<u64>) {
        if values.len() < VECTOR_LENGTH {
            return out.extend(values.iter().map(|&value| self.times(value, *factor)));
        }
        let start = out.len();
        out.extend_from_slice(values);
        self.scale(&mut out[start..], factor);
    }

    fn append_product(&self, a: &[u64], b: &[u64], out: &mut Vec<u64>) -> Option<()> {
        let shorter = a.len().min(b.len());
        let coefficient = |k: usize| {
            let first = (k + 1).saturating_sub(b.len());
            let pairs = a[first..].iter().zip(b[..=k - first].iter().rev());
            self.short_dot(pairs.map(|(&a, &b)| (a, b)), shorter)
        };
        let is_short = shorter <= CLASSICAL_LENGTH && a.len().max(b.len()) <= SHORT;
        is_short.then(|| out.extend((0..a.len() + b.len() - 1).map(coefficient)))
    }

    fn value_at(&self, coeffs: &[u64], &point: &u64, _: &Context) -> Option<u64> {
        if coeffs.len() <= 3 {
            return Some(
                coeffs.iter().rev().copied().reduce(|value, c| horner_step(self, value, point, c)).unwrap_or(0),
            );
        }
        // Blocks of coefficients are inner products with the first powers, and do not wait for one another.
        let by_blocks = |powers: &[u64], value: &dyn Fn(&[u64]) -> u64| {
            let (&stride, below) = powers.split_last()?;
            coeffs.chunks(below.len()).rev().map(value).reduce(|high, low| horner_step(self, high, stride, low))
        };
        if coeffs.len() > TABLE_LENGTH {
            let powers = self.powers(&point, (4 * coeffs.len().isqrt()).next_multiple_of(32) + 1);
            return by_blocks(&powers, &|block| self.dot(block, &powers[..block.len()]));
        }
        let width = if coeffs.len() <= SHORT_BLOCKS_LENGTH { 4 } else { TABLE_POWERS };
        let mut powers = [1; TABLE_POWERS + 1];
        powers[1] = point;
        (2..=width).for_each(|i| powers[i] = self.times(powers[i / 2], powers[i - i / 2]));
        by_blocks(&powers[..=width], &|block| self.short_dot(block.iter().copied().zip(powers.iter().copied()), width))
    }

    fn append_gcd(&self, a: &[u64], b: &[u64], out: &mut Vec<u64>, cx: &Context) -> Option<()> {
        if a.len().max(b.len()) > SHORT {
            out.append(&mut Dense::new(self, cx).gcd(a.to_vec(), b.to_vec()).ok()?);
            return Some(());
        }
        let [first, second] = &mut [[0; SHORT]; 2];
        match euclid::gcd(self, filled(first, a.iter().copied()), filled(second, b.iter().copied())) {
            [_] => out.push(1),
            gcd => self.append_multiples(gcd, &self.inv(gcd.last()?), out),
        }
        Some(())
    }

    fn short_resultant(&self, a: &[u64], b: &[u64]) -> Option<u64> {
        if a.len().max(b.len()) > SHORT {
            return None;
        }
        let [first, second] = &mut [[0; SHORT]; 2];
        let [num, den] = euclid::resultant(self, filled(first, a.iter().copied()), filled(second, b.iter().copied()));
        self.divide(&num, &den)
    }
}
