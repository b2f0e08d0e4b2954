//! A matrix that is multiplied by many vectors, one after another.
//!
//! Eight rows are interleaved, so a product streams through memory once, and ends in no sum across lanes.

use super::{Aligned, LANES, Lanes, kernel};
use crate::arith::Fp;

/// Up to eight rows, column after column.
pub(crate) struct Panel(Vec<Aligned>);

impl Panel {
    /// For rows of equal length.
    pub(crate) fn new(rows: &[&[u64]]) -> Panel {
        let mut columns = vec![Aligned([0; LANES]); rows[0].len()];
        for (lane, row) in rows.iter().enumerate() {
            columns.iter_mut().zip(*row).for_each(|(column, &entry)| column.0[lane] = entry);
        }
        Panel(columns)
    }

    /// The product by the first entries of `vector`.
    pub(crate) fn times(&self, f: &Fp, vector: &[u64]) -> Lanes {
        product(f, &self.0, &vector[..self.0.len()])
    }
}

pub(crate) struct Panels(Vec<Panel>);

impl Panels {
    /// For a matrix given row after row.
    pub(crate) fn new(entries: &[u64], columns: usize) -> Panels {
        Panels(entries.chunks(LANES * columns).map(|rows| Panel::new(&Vec::from_iter(rows.chunks(columns)))).collect())
    }

    pub(crate) fn multiply(&self, f: &Fp, vector: &[u64], result: &mut [u64]) {
        for (panel, result) in self.0.iter().zip(result.chunks_mut(LANES)) {
            result.copy_from_slice(&panel.times(f, vector)[..result.len()]);
        }
    }
}

kernel! {
    fn product<s: S>(f: &Fp, columns: &[Aligned], vector: &[u64]) -> Lanes {
        // Two chains hide the latency of a product.
        let (mut sums, (pairs, odd)) = ([s.empty_sum(); 2], columns.as_chunks::<2>());
        for (pairs, factors) in pairs.chunks(S::FOLD - 1).zip(vector.as_chunks::<2>().0.chunks(S::FOLD - 1)) {
            for (pair, factors) in pairs.iter().zip(factors) {
                for k in 0..2 {
                    sums[k] = s.mul_add(sums[k], s.load(&pair[k].0), s.splat(factors[k]));
                }
            }
            if pairs.len() == S::FOLD - 1 {
                sums = [s.fold(sums[0]), s.fold(sums[1])];
            }
        }
        if let [last] = odd {
            sums[0] = s.mul_add(sums[0], s.load(&last.0), s.splat(vector[columns.len() - 1]));
        }
        s.store(s.reduce_both(sums))
    }
}
