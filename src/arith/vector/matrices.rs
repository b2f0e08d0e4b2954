//! The product of matrices of residues, a tile of registers at a time.

use super::slices::padded;
use super::sums::{Long, Short, Sums};
use super::{Aligned, LANES, Simd, kernel};
use crate::arith::Fp;

/// The shape of `C ± A·B` on row-major blocks: C is `rows` × `columns`, and `strides` are those of C, A and B.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub rows: usize,
    pub inner: usize,
    pub columns: usize,
    pub strides: [usize; 3],
    pub subtract: bool,
}

impl Block {
    /// `C += A·B` on whole matrices.
    pub(crate) fn whole(rows: usize, inner: usize, columns: usize) -> Block {
        Block { rows, inner, columns, strides: [columns, inner, columns], subtract: false }
    }
}

/// Rows of the product kept in registers: enough independent sums to hide the latency of a product.
const TILE_ROWS: usize = 4;
/// Rows of the right factor packed at a time, so that they stay in the first-level cache.
const PANEL_DEPTH: usize = 256;

/// Updates `width <= LANES` columns of `R` rows of C from a packed panel of B.
#[inline(always)]
fn tile<S: Simd, const R: usize>(
    (way, s): (impl Sums<S>, S),
    c: &mut [u64],
    a: &[u64],
    panel: &[Aligned],
    width: usize,
    block: &Block,
) {
    let [c_stride, a_stride, _] = block.strides;
    let (mut sums, mut done) = ([way.empty(); R], 0);
    for part in panel.chunks(way.room()) {
        let mut rows = [a; R];
        for r in 0..R {
            rows[r] = &a[r * a_stride + done..][..part.len()];
            sums[r] = if done == 0 { sums[r] } else { way.fold(sums[r]) };
        }
        for (k, b) in part.iter().enumerate() {
            for r in 0..R {
                sums[r] = way.add(sums[r], &b.0, way.scalar(rows[r][k]));
            }
        }
        done += part.len();
    }
    for (r, sum) in sums.into_iter().enumerate() {
        let row = &mut c[r * c_stride..][..width];
        let (old, sum) = (s.load(&padded(row, 0)), way.reduce(sum));
        let new = s.store(if block.subtract { s.sub(old, sum) } else { s.add(old, sum) });
        match row.first_chunk_mut() {
            Some(whole) => *whole = new,
            None => row.copy_from_slice(&new[..width]),
        }
    }
}

#[inline(always)]
fn tiles<S: Simd>(way: impl Sums<S>, s: S, c: &mut [u64], a: &[u64], b: &[u64], block: Block) {
    let [c_stride, a_stride, b_stride] = block.strides;
    let mut panel = Vec::with_capacity(block.inner.min(PANEL_DEPTH));
    for depth in (0..block.inner).step_by(PANEL_DEPTH) {
        for column in (0..block.columns).step_by(LANES) {
            let width = LANES.min(block.columns - column);
            panel.clear();
            for k in depth..block.inner.min(depth + PANEL_DEPTH) {
                panel.push(Aligned(way.operand(&padded(&b[k * b_stride + column..][..width], 0))));
            }
            let mut row = 0;
            while row < block.rows {
                let (c, a) = (&mut c[row * c_stride + column..], &a[row * a_stride + depth..]);
                if row + TILE_ROWS <= block.rows {
                    tile::<S, TILE_ROWS>((way, s), c, a, &panel, width, &block);
                    row += TILE_ROWS;
                } else {
                    tile::<S, 1>((way, s), c, a, &panel, width, &block);
                    row += 1;
                }
            }
        }
    }
}

kernel! {
    pub(crate) fn mat_mul<s: S>(f: &Fp, c: &mut [u64], a: &[u64], b: &[u64], block: Block) {
        match Short::new(s, f) {
            Some(short) => tiles(short, s, c, a, b, block),
            None => tiles(Long(s), s, c, a, b, block),
        }
    }
}
