//! The order of a run, on packed monomials.

use crate::basis::monomials::Fields;
use crate::poly::order::Rows;
use crate::sort;

/// The bits of a key, which leave room for its sign and its negation.
const KEY_BITS: u32 = i128::BITS - 2;

pub(super) struct PackedOrder {
    pub rows: Rows,
    fields: Fields,
    /// The weights of the variables under as many rows as fit into one integer, the first row highest.
    key_weights: Vec<i128>,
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
        PackedOrder { rows, fields, key_weights }
    }

    /// The weight under the first row.
    pub fn degree(&self, m: &[u64]) -> i128 {
        let exponents = self.fields.unpack(m);
        let row = self.rows.rows.first().map_or(&[][..], Vec::as_slice);
        row.iter().map(|&(var, weight)| i128::from(weight) * i128::from(exponents[var])).sum()
    }

    /// The places of the monomials, from the largest to the smallest.
    pub fn descending(&self, monomials: &[u64]) -> Vec<u32> {
        let fields = &self.fields;
        let mut a = vec![0; fields.vars()];
        let mut b = vec![0; fields.vars()];
        let key = |(m, place)| {
            fields.layout.unpack(m, &mut a);
            (-a.iter().zip(&self.key_weights).map(|(&e, weight)| i128::from(e) * weight).sum::<i128>(), place)
        };
        let mut keys: Vec<(i128, u32)> = monomials.chunks(fields.words()).zip(0..).map(key).collect();
        keys.sort_unstable_by_key(|key| key.0);
        // Only the rows that did not fit into the key can tell these apart.
        for tied in keys.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            sort::by(tied, |x, y| {
                fields.layout.unpack(fields.nth(monomials, x.1 as usize), &mut a);
                fields.layout.unpack(fields.nth(monomials, y.1 as usize), &mut b);
                self.rows.compare(&b, &a)
            });
        }
        keys.into_iter().map(|key| key.1).collect()
    }
}
