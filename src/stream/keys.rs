//! Monomials as strings of bytes that compare as the ring's order does.
//!
//! A key lists the weighted degrees of the order's rows, and then the exponents that no row shows. Each number is as
//! long as it needs to be, so nothing has to be known of the degrees in advance.

use crate::poly::Ring;

/// The first byte of a number from `-SHORT` to `SHORT - 1` is all of it. The other values tell how many bytes follow.
const SHORT: i128 = 112;
const ZERO_BYTE: i128 = 128;
/// The first bytes of the least and of the greatest short number.
const LEAST: u8 = (ZERO_BYTE - SHORT) as u8;
const GREATEST: u8 = (ZERO_BYTE + SHORT - 1) as u8;

pub(super) struct Keys {
    /// The (variable, weight) pairs of each number in a key.
    fields: Vec<Vec<(usize, i64)>>,
}

impl Keys {
    pub(super) fn new(ring: &Ring) -> Keys {
        let mut fields = ring.rows().rows.clone();
        let mut is_shown = vec![false; ring.vars()];
        for field in &fields {
            if let [(var, 1 | -1)] = field[..] {
                is_shown[var] = true;
            }
        }
        fields.extend((0..ring.vars()).filter(|&var| !is_shown[var]).map(|var| vec![(var, 1)]));
        Keys { fields }
    }

    #[inline]
    pub(super) fn encode(&self, exponents: &[u64], key: &mut Vec<u8>) {
        key.clear();
        for field in &self.fields {
            let degree: i128 = field.iter().map(|&(var, weight)| i128::from(weight) * i128::from(exponents[var])).sum();
            if (-SHORT..SHORT).contains(&degree) {
                key.push((ZERO_BYTE + degree) as u8);
                continue;
            }
            let length = degree.max(!degree).ilog2() as u8 / 8 + 1;
            key.push(if degree < 0 { LEAST - length } else { GREATEST + length });
            key.extend_from_slice(&degree.to_be_bytes()[size_of::<i128>() - usize::from(length)..]);
        }
    }

    #[inline]
    pub(super) fn decode(&self, mut key: &[u8], exponents: &mut [u64]) {
        for field in &self.fields {
            let (start, length) = match key[0] {
                first @ ..LEAST => (-1, LEAST - first),
                first @ LEAST..=GREATEST => (i128::from(first) - ZERO_BYTE, 0),
                first => (0, first - GREATEST),
            };
            let digits;
            (digits, key) = key[1..].split_at(length.into());
            if let [(var, 1 | -1)] = field[..] {
                let degree = digits.iter().fold(start, |degree, &digit| degree << 8 | i128::from(digit));
                exponents[var] = degree.unsigned_abs() as u64;
            }
        }
    }
}
