//! Gaussian elimination over a finite field, recursive in the columns so that nearly all its work is matrix products.

use crate::arith::Block;
use crate::coeff::Field;
use crate::control::{Context, Result};

/// Columns eliminated by row operations, and rows of a triangle solved by them.
const PANEL: usize = 16;
/// The rows, inner dimension and columns of one call of the product kernel, over a field of words.
const TILE: [usize; 3] = [192, 512, 512];

/// P·A = L·U with U in row echelon form.
pub(crate) struct FieldLu<'a, F: Field> {
    pub f: &'a F,
    pub cx: &'a Context,
    pub columns: usize,
    /// U, row after row; what lies below its pivots means nothing.
    pub upper: Vec<F::Elem>,
    /// L below its unit diagonal, with `depth` columns.
    pub lower: Vec<F::Elem>,
    depth: usize,
    pub inverses: Vec<F::Elem>,
    pub row_order: Vec<usize>,
    /// The first independent columns.
    pub pivots: Vec<usize>,
    odd: bool,
}

/// `c ± a·b`, with the rows shared among the threads.
fn accumulate<F: Field>(
    f: &F,
    c: &mut [F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    block: Block,
    cx: &Context,
) -> Result<()> {
    let work = f.cost() * (block.rows * block.inner * block.columns) as f64;
    if work == 0.0 {
        return Ok(());
    }
    // A tile is large enough to repay the packing of its factors, and short enough for a checkpoint to follow soon.
    let shrink = (f.cost() / 2.0).cbrt().max(1.0);
    let [height, depth, width] = TILE.map(|length| ((length as f64 / shrink) as usize).max(8));
    let height = block.rows.div_ceil(cx.threads_for(work)).min(height).next_multiple_of(12);
    let [c_stride, a_stride, b_stride] = block.strides;
    let job = |(top, c): (usize, &mut [F::Elem])| {
        for start in (0..block.inner).step_by(depth) {
            for first in (0..block.columns).step_by(width) {
                cx.check()?;
                let rows = height.min(block.rows - top);
                let inner = depth.min(block.inner - start);
                let tile = Block { rows, inner, columns: width.min(block.columns - first), ..block };
                f.mat_mul(&mut c[first..], &a[top * a_stride + start..], &b[start * b_stride + first..], tile);
            }
        }
        Ok(())
    };
    cx.map(work, (0..block.rows).step_by(height).zip(c.chunks_mut(height * c_stride)), job).map(drop)
}

/// The product of whole matrices.
pub(super) fn product<F: Field>(
    f: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    block: Block,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let mut c = vec![f.zero(); block.rows * block.columns];
    accumulate(f, &mut c, a, b, block, cx).map(|()| c)
}

impl<'a, F: Field> FieldLu<'a, F> {
    pub(crate) fn new(f: &'a F, entries: Vec<F::Elem>, rows: usize, columns: usize, cx: &'a Context) -> Result<Self> {
        let (depth, row_order) = (rows.min(columns), (0..rows).collect());
        cx.afford(8.0 * (rows * depth) as f64)?;
        let (lower, inverses, pivots) = (vec![f.zero(); rows * depth], Vec::new(), Vec::new());
        let mut lu = FieldLu { f, cx, columns, upper: entries, lower, depth, inverses, row_order, pivots, odd: false };
        lu.factor(0, columns)?;
        Ok(lu)
    }

    fn factor(&mut self, first: usize, end: usize) -> Result<()> {
        let (f, n, depth, rows, before) = (self.f, self.columns, self.depth, self.row_order.len(), self.pivots.len());
        if end - first > PANEL {
            let middle = first + ((end - first) / 2).next_multiple_of(8);
            self.factor(first, middle)?;
            self.forward(before, self.pivots.len(), middle, end)?;
            self.eliminate(before..self.pivots.len(), rows, middle, end)?;
            return self.factor(middle, end);
        }
        // The panel is worked on by columns, which are long enough for the vector kernels.
        self.cx.check()?;
        let height = rows - before;
        let mut panel = Vec::with_capacity(height * (end - first));
        (first..end).for_each(|j| panel.extend((before..rows).map(|i| self.upper[i * n + j].clone())));
        let mut found = Vec::new();
        for j in 0..end - first {
            let top = found.len();
            let Some(row) = (top..height).find(|&i| !f.is_zero(&panel[j * height + i])) else { continue };
            if row != top {
                panel.chunks_mut(height).for_each(|column| column.swap(top, row));
                (0..n).for_each(|k| self.upper.swap((before + top) * n + k, (before + row) * n + k));
                (0..before).for_each(|k| self.lower.swap((before + top) * depth + k, (before + row) * depth + k));
                self.row_order.swap(before + top, before + row);
                self.odd ^= true;
            }
            let (column, later) = panel[j * height..].split_at_mut(height);
            let inverse = f.inv(&column[top]);
            f.scale(&mut column[top + 1..], &inverse);
            for other in later.chunks_mut(height) {
                let factor = other[top].clone();
                f.sub_scaled(&mut other[top + 1..], &column[top + 1..], &factor);
            }
            self.inverses.push(inverse);
            found.push(j);
        }
        for i in 0..height {
            if i < found.len() {
                (0..end - first).for_each(|j| {
                    self.upper[(before + i) * n + first + j] =
                        if j < found[i] { f.zero() } else { panel[j * height + i].clone() }
                });
            }
            found
                .iter()
                .take(i)
                .enumerate()
                .for_each(|(k, j)| self.lower[(before + i) * depth + before + k] = panel[j * height + i].clone());
        }
        self.pivots.extend(found.iter().map(|j| first + j));
        Ok(())
    }

    /// Applies the pivot rows `steps` to the rows from there up to `bottom`, in the columns `first..end`.
    fn eliminate(&mut self, steps: std::ops::Range<usize>, bottom: usize, first: usize, end: usize) -> Result<()> {
        let (n, (above, below)) = (self.columns, self.upper.split_at_mut(steps.end * self.columns));
        if steps.is_empty() || bottom == steps.end {
            return Ok(());
        }
        let block = Block {
            rows: bottom - steps.end,
            inner: steps.len(),
            columns: end - first,
            strides: [n, self.depth, n],
            subtract: true,
        };
        accumulate(
            self.f,
            &mut below[first..],
            &self.lower[steps.end * self.depth + steps.start..],
            &above[steps.start * n + first..],
            block,
            self.cx,
        )
    }

    /// Applies the pivot rows `top..bottom` to one another, in the columns `first..end`.
    fn forward(&mut self, top: usize, bottom: usize, first: usize, end: usize) -> Result<()> {
        if bottom - top > PANEL / 2 {
            let middle = (top + bottom) / 2;
            self.forward(top, middle, first, end)?;
            self.eliminate(top..middle, bottom, first, end)?;
            return self.forward(middle, bottom, first, end);
        }
        for i in top..bottom {
            let (above, row) = self.upper.split_at_mut(i * self.columns);
            (top..i).for_each(|k| {
                self.f.sub_scaled(
                    &mut row[first..end],
                    &above[k * self.columns + first..],
                    &self.lower[i * self.depth + k],
                )
            });
        }
        Ok(())
    }

    /// The minor on the pivot columns, if every row has a pivot; else zero.
    pub(super) fn determinant(&self) -> F::Elem {
        let f = self.f;
        let sign = if self.pivots.len() < self.row_order.len() {
            f.zero()
        } else if self.odd {
            f.neg(&f.one())
        } else {
            f.one()
        };
        self.pivots.iter().enumerate().fold(sign, |product, (i, j)| f.mul(&product, &self.upper[i * self.columns + j]))
    }

    /// The columns without a pivot in the reduced row echelon form, as `rank` rows.
    pub(crate) fn reduced(&self) -> Result<Vec<F::Elem>> {
        let (f, rank) = (self.f, self.pivots.len());
        let free: Vec<usize> = (0..self.columns).filter(|j| self.pivots.binary_search(j).is_err()).collect();
        let gather = |columns: &[usize]| -> Vec<F::Elem> {
            let entry = |i: usize, j: usize| {
                if j < self.pivots[i] { f.zero() } else { self.upper[i * self.columns + j].clone() }
            };
            let mut entries = Vec::with_capacity(rank * columns.len());
            (0..rank).for_each(|i| entries.extend(columns.iter().map(|&j| entry(i, j))));
            entries
        };
        let (triangle, mut solution, width) = (gather(&self.pivots), gather(&free), free.len());
        for top in (0..rank).step_by(PANEL / 2).rev().filter(|_| width > 0) {
            let bottom = rank.min(top + PANEL / 2);
            let (rows, below) = solution[top * width..].split_at_mut((bottom - top) * width);
            let block = Block {
                rows: bottom - top,
                inner: rank - bottom,
                columns: width,
                strides: [width, rank, width],
                subtract: true,
            };
            accumulate(f, rows, &triangle[top * rank + bottom..], below, block, self.cx)?;
            for i in (top..bottom).rev() {
                let (row, later) = rows[(i - top) * width..].split_at_mut(width);
                later
                    .chunks(width)
                    .zip(&triangle[i * rank + i + 1..])
                    .for_each(|(known, factor)| f.sub_scaled(row, known, factor));
                f.scale(row, &self.inverses[i]);
            }
        }
        Ok(solution)
    }
}
