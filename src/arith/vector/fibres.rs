//! Triangular matrices applied to the fibres of a ragged array, along its runs of vectors and across them.

use super::{LANES, Lanes, kernel};
use crate::arith::Fp;

/// Results kept in registers: enough independent sums to hide the latency of a product.
const TILE: usize = 4;

/// A triangular matrix whose order is a multiple of eight. Each of its leading blocks serves the fibres of that length.
pub(crate) struct Triangle {
    pub order: usize,
    pub lower: bool,
    /// Column after column, with the zeros.
    pub entries: Vec<u64>,
}

impl Triangle {
    /// The columns below `filled` that are not zero in `rows` rows from `first` on.
    #[inline(always)]
    fn columns(&self, first: usize, rows: usize, filled: usize) -> std::ops::Range<usize> {
        if self.lower { 0..filled.min(first + rows) } else { first..filled }
    }
}

kernel! {
    /// Each fibre is a list of vectors, and so eight fibres of residues.
    pub(crate) fn across<s: S>(f: &Fp, matrix: &Triangle, data: &mut [Lanes], places: &[u32], lengths: &[u16]) {
        let (mut rest, mut known) = (places, vec![s.splat(0); matrix.order]);
        for places in lengths.iter().filter_map(|&len| rest.split_off(..len.into())) {
            let mut filled = 0;
            for (k, &place) in places.iter().enumerate() {
                let lanes = &data[place as usize];
                known[k] = s.load(lanes);
                filled = if lanes.iter().fold(0, |bits, lane| bits | lane) == 0 { filled } else { k + 1 };
            }
            for (tile, places) in places.chunks(TILE).enumerate() {
                let columns = matrix.columns(tile * TILE, TILE, filled);
                if columns.is_empty() {
                    break;
                }
                let mut sums = [s.empty_sum(); TILE];
                for k in columns {
                    let entries = &matrix.entries[k * matrix.order + tile * TILE..][..TILE];
                    for r in 0..TILE {
                        sums[r] = s.mul_add(sums[r], known[k], s.splat(entries[r]));
                        if S::FOLD < 1 << 10 && (k + 1) % S::FOLD == 0 {
                            sums[r] = s.fold(sums[r]);
                        }
                    }
                }
                for (r, sum) in sums.into_iter().enumerate() {
                    if let Some(&place) = places.get(r) {
                        data[place as usize] = s.store(s.reduce(sum));
                    }
                }
            }
        }
    }
}

kernel! {
    /// Each fibre is a run of so many consecutive vectors.
    pub(crate) fn along<s: S>(f: &Fp, matrix: &Triangle, data: &mut [Lanes], lengths: &[u16]) {
        let (mut rest, mut known) = (data, vec![[0; LANES]; matrix.order / LANES]);
        let (entries, stride) = (matrix.entries.as_chunks::<LANES>().0, matrix.order / LANES);
        for run in lengths.iter().filter_map(|&len| rest.split_off_mut(..len.into())) {
            let mut filled = 0;
            for (k, lanes) in run.iter().enumerate() {
                known[k] = *lanes;
                filled = if lanes.iter().fold(0, |bits, lane| bits | lane) == 0 { filled } else { LANES * (k + 1) };
            }
            for (i, target) in run.iter_mut().enumerate() {
                let columns = matrix.columns(i * LANES, LANES, filled);
                if columns.is_empty() {
                    break;
                }
                let mut sum = s.empty_sum();
                for k in columns.start / LANES..columns.end / LANES {
                    let entries = &entries[k * LANES * stride + i..];
                    for lane in 0..LANES {
                        sum = s.mul_add(sum, s.load(&entries[lane * stride]), s.splat(known[k][lane]));
                    }
                    if S::FOLD < 1 << 10 {
                        sum = s.fold(sum);
                    }
                }
                *target = s.store(s.reduce(sum));
            }
        }
    }
}
