//! The order of a run, on packed monomials.

use crate::basis::monomials::{Fields, Packing};
use crate::poly::order::Rows;
use crate::sort;
use std::cmp::Ordering;

/// The bits of a key, which leave room for its sign and its negation.
const KEY_BITS: u32 = i128::BITS - 2;

pub(super) struct PackedOrder {
    pub rows: Rows,
    fields: Fields,
    /// The weights of the variables under as many rows as fit into one integer, the first row highest.
    key_weights: Vec<i128>,
    /// Whether the rows after the first are those of degrevlex.
    is_reverse_lexicographic: bool,
}

impl PackedOrder {
    pub fn new(rows: Rows, fields: Fields) -> PackedOrder {
        let max = u128::from(fields.layout.max());
        let mut key_weights = vec![0i128; fields.vars()];
        let mut used = 0;
        for row in &rows.rows {
            let range: u128 = row.iter().map(|&(_, weight)| u128::from(weight.unsigned_abs()) * max).sum();
            used += u128::BITS - range.leading_zeros();
            if used > KEY_BITS {
                break;
            }
            row.iter().for_each(|&(var, weight)| key_weights[var] += i128::from(weight) << (KEY_BITS - used));
        }
        let reversed = (1..fields.vars()).rev().map(|var| vec![(var, -1)]);
        let is_reverse_lexicographic =
            rows.rows.iter().skip(1).cloned().eq(reversed) && key_weights.iter().all(|&w| w > 0);
        PackedOrder { rows, fields, key_weights, is_reverse_lexicographic }
    }

    /// The weight under the first row.
    pub fn degree(&self, m: &[u64]) -> i128 {
        let row = self.rows.rows.first().map_or(&[][..], Vec::as_slice);
        let exponent = |var: usize| i128::from(self.fields.layout.locate(var).exponent(m));
        if row.len() < self.fields.vars() || self.fields.words() == 1 {
            return row.iter().map(|&(var, weight)| i128::from(weight) * exponent(var)).sum();
        }
        let mut degree = 0;
        self.fields.for_each_power(m, |var, exponent| degree += i128::from(row[var].1) * i128::from(exponent));
        degree
    }

    /// Compares monomials of one degree: the larger has the lower power of the last variable in which they differ.
    #[inline]
    fn reverse_lexicographic(&self, a: &[u64], b: &[u64]) -> Ordering {
        let Some((a, b)) = a.iter().zip(b).rfind(|(a, b)| a != b) else { return Ordering::Equal };
        // All bits up to the guard of the lowest field that differs.
        let guards = self.fields.occupied(a ^ b);
        let low = guards ^ (guards - 1);
        (b & low).cmp(&(a & low))
    }

    /// The places of the monomials, from the largest to the smallest.
    pub fn descending(&self, monomials: &[u64]) -> Vec<u32> {
        let fields = &self.fields;
        let mut a = vec![0; fields.vars()];
        let mut b = vec![0; fields.vars()];
        let key = |(m, place)| {
            let mut key = 0;
            fields.for_each_power(m, |var, exponent| key -= i128::from(exponent) * self.key_weights[var]);
            (key, place)
        };
        let mut keys: Vec<(i128, u32)> = monomials.chunks(fields.words()).zip(0..).map(key).collect();
        keys.sort_unstable_by_key(|key| key.0);
        // Only the rows that did not fit into the key can tell these apart.
        for tied in keys.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            if self.is_reverse_lexicographic {
                let monomial = |key: &(i128, u32)| fields.nth(monomials, key.1 as usize);
                tied.sort_unstable_by(|x, y| self.reverse_lexicographic(monomial(y), monomial(x)));
                continue;
            }
            sort::by(tied, |x, y| {
                fields.layout.unpack(fields.nth(monomials, x.1 as usize), &mut a);
                fields.layout.unpack(fields.nth(monomials, y.1 as usize), &mut b);
                self.rows.compare(&b, &a)
            });
        }
        keys.into_iter().map(|key| key.1).collect()
    }
}
