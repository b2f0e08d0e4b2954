//! Operations on rows of residues, each of which takes a vector kernel once the row is long enough.

use super::{LANES, Level, slices};
use crate::arith::Fp;

impl Fp {
    pub(crate) fn scale(&self, values: &mut [u64], factor: &u64) {
        match values.len() {
            ..LANES => values.iter_mut().for_each(|value| *value = self.times(*value, *factor)),
            _ => slices::scale(self, values, *factor),
        }
    }

    pub(crate) fn sub_scaled(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        match target.len().min(source.len()) {
            ..LANES => target.iter_mut().zip(source).for_each(|(t, &x)| *t = self.minus(*t, self.times(x, *factor))),
            len => slices::sub_scaled(self, &mut target[..len], source, *factor),
        }
    }

    pub(crate) fn sub_linear(&self, target: &mut [u64], source: &[u64], [low, high]: [&u64; 2]) {
        let len = target.len().min(source.len());
        if self.level == Level::Portable && self.modulus() != 2 && len > 2 {
            let ([low, high], mut before) = ([*low, *high].map(|c| u128::from(self.times_radix(c))), 0);
            for (t, &x) in target.iter_mut().zip(source) {
                *t = self.minus(*t, self.over_radix(low * u128::from(x) + high * u128::from(before)));
                before = x;
            }
            return target[len..]
                .iter_mut()
                .take(1)
                .for_each(|t| *t = self.minus(*t, self.over_radix(high * u128::from(before))));
        }
        if len <= LANES {
            self.sub_scaled(target, source, low);
            return self.sub_scaled(&mut target[1..], source, high);
        }
        target[0] = self.minus(target[0], self.times(source[0], *low));
        slices::sub_scaled_twice(self, &mut target[1..len], [&source[1..], source], [*low, *high]);
        self.sub_scaled(&mut target[len..], &source[len - 1..], high);
    }

    pub(crate) fn powers(&self, a: &u64, count: usize) -> Vec<u64> {
        let mut powers = Vec::with_capacity(count);
        powers.extend(std::iter::successors(Some(1), |&power| Some(self.times(power, *a))).take(count.min(2 * LANES)));
        while powers.len() < count {
            let known = powers.len();
            powers.extend_from_within(..known.min(count - known));
            let step = self.times(powers[known - 1], *a);
            self.scale(&mut powers[known..], &step);
        }
        powers
    }

    pub(crate) fn mul_each(&self, target: &mut [u64], source: &[u64]) {
        match target.len().min(source.len()) {
            ..LANES => target.iter_mut().zip(source).for_each(|(t, &x)| *t = self.times(*t, x)),
            _ => slices::mul_each(self, target, source),
        }
    }

    pub(crate) fn invert_all(&self, values: &mut [u64]) {
        if self.level == Level::Portable || values.len() < 3 * LANES || values.contains(&0) {
            return self.invert_serially(values);
        }
        let (rows, tail) = values.as_chunks_mut();
        slices::invert_rows(self, rows, &|row| self.invert_serially(row));
        if !tail.is_empty() {
            self.invert_serially(tail);
        }
    }

    pub(crate) fn mul_lanes(&self, rows: &mut [u64], factors: &[u64]) {
        match factors {
            [factor] => self.scale(rows, factor),
            _ => slices::mul_lanes(self, rows, factors),
        }
    }

    /// One inversion and three products for each value. Zeros stay zero.
    fn invert_serially(&self, values: &mut [u64]) {
        if let [value] = values {
            *value = self.inv(value);
            return;
        }
        let mut prefixes = Vec::with_capacity(values.len());
        let mut product = 1;
        for &value in values.iter().filter(|&&value| value != 0) {
            prefixes.push(product);
            product = self.times(product, value);
        }
        let mut inverse = self.inv(&product);
        for (value, &prefix) in values.iter_mut().rev().filter(|value| **value != 0).zip(prefixes.iter().rev()) {
            (*value, inverse) = (self.times(inverse, prefix), self.times(inverse, *value));
        }
    }
}
