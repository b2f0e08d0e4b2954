//! The product of matrices of residues, a tile of registers at a time.

use super::slices::padded;
use super::sums::{Long, Short, Sums};
use super::words::prefetch;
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

/// The shortest runs of products, which are worth a loop of known length.
const SHORT_RUN: usize = 8;

/// Up to `LANES` columns of some rows of B, as operands, and the offset of each run of them.
struct Panel {
    rows: Vec<Aligned>,
    offsets: Vec<Aligned>,
}

/// Adds the products of one run to the sums of `R` rows.
#[inline(always)]
fn add_run<S: Simd, W: Sums<S>, const R: usize>(
    way: W,
    sums: &mut [W::Sum; R],
    a: [&[u64]; R],
    run: &[Aligned],
    offset: &Aligned,
) {
    let mut runs = *sums;
    for r in 0..R {
        runs[r] = way.begin(&sums[r], &offset.0);
    }
    for (k, b) in run.iter().enumerate() {
        for r in 0..R {
            runs[r] = way.add(runs[r], &b.0, way.scalar(a[r][k]));
        }
    }
    for r in 0..R {
        sums[r] = way.end(&sums[r], runs[r]);
    }
}

/// Updates `width <= LANES` columns of `R` rows of C from a packed panel of B.
#[inline(always)]
fn tile<S: Simd, const R: usize>(
    (way, s): (impl Sums<S>, S),
    c: &mut [u64],
    a: &[u64],
    panel: &Panel,
    width: usize,
    block: &Block,
) {
    let [c_stride, a_stride, _] = block.strides;
    let (mut sums, mut done) = ([way.empty(); R], 0);
    for (run, offset) in panel.rows.chunks(way.room()).zip(&panel.offsets) {
        let mut rows = [a; R];
        for r in 0..R {
            rows[r] = &a[r * a_stride + done..][..run.len()];
            sums[r] = if done == 0 { sums[r] } else { way.fold(sums[r]) };
        }
        match <&[Aligned; SHORT_RUN]>::try_from(run) {
            Ok(short) => add_run(way, &mut sums, rows, short, offset),
            Err(_) => add_run(way, &mut sums, rows, run, offset),
        }
        done += run.len();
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
    let mut panel = Panel { rows: Vec::with_capacity(block.inner.min(PANEL_DEPTH)), offsets: Vec::new() };
    for depth in (0..block.inner).step_by(PANEL_DEPTH) {
        for column in (0..block.columns).step_by(LANES) {
            let width = LANES.min(block.columns - column);
            panel.rows.clear();
            panel.offsets.clear();
            let end = block.inner.min(depth + PANEL_DEPTH);
            while depth + panel.rows.len() < end {
                let mut offset = [0; LANES];
                for k in (depth + panel.rows.len()..end).take(way.room()) {
                    prefetch(b, k * b_stride + column + 2 * LANES);
                    let operand = way.operand(&padded(&b[k * b_stride + column..][..width], 0));
                    offset = way.offset(offset, &operand);
                    panel.rows.push(Aligned(operand));
                }
                panel.offsets.push(Aligned(offset));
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
