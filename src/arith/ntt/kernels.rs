//! The vector loops of the transform.

use super::transform::{Plan, Twiddles};
use crate::arith::Fp;
use crate::arith::vector::{LANES, Lanes, Simd, kernel, slices::padded};

/// Vectors in a block that is transformed in one go: with its twiddles, it fits the first-level cache.
pub(super) const LEAF: usize = 256;

/// One sweep over the two halves x and y of a block.
#[derive(Clone, Copy)]
pub(super) enum Pass {
    Forward,
    Inverse,
    /// A forward butterfly where y is zero.
    Copy,
    /// x = (x + wy)/2: known coefficients of the block give those of its left half.
    Descend,
    /// (x, y) = (2x - wy, x - wy): the left half and the upper coefficients give the lower ones and the right half.
    Ascend,
}

kernel! {
    pub(super) fn enter<s: S>(f: &Fp, data: &mut [Lanes]) {
        for v in data {
            *v = s.store_raw(s.load(v));
        }
    }
}

kernel! {
    pub(super) fn leave<s: S>(f: &Fp, data: &mut [Lanes], factor: u64) {
        let m = s.constant(f.times(factor, S::short_divisor(f)));
        for v in data {
            *v = s.store(s.scale(s.load_raw(v), m));
        }
    }
}

kernel! {
    /// Leaves the level's form, with a factor for each vector.
    pub(super) fn leave_each<s: S>(f: &Fp, data: &mut [Lanes], factors: &[u64]) {
        for (v, &factor) in data.iter_mut().zip(factors) {
            *v = s.store(s.mul(s.settle(s.load_raw(v)), s.splat(factor)));
        }
    }
}

#[inline(always)]
fn radix2<S: Simd>(s: S, forward: bool, xs: &mut [Lanes], ys: &mut [Lanes], w: S::M) {
    for (x, y) in xs.iter_mut().zip(ys) {
        let (a, b) = (s.load_raw(x), s.load_raw(y));
        let (a, b) = if forward { s.forward(a, b, w) } else { s.inverse(a, b, w) };
        (*x, *y) = (s.store_raw(a), s.store_raw(b));
    }
}

#[inline(always)]
fn radix4<S: Simd>(s: S, forward: bool, [p, q, r, t]: [&mut [Lanes]; 4], w: [S::M; 3]) {
    for (((p, q), r), t) in p.iter_mut().zip(q).zip(r).zip(t) {
        let values = [s.load_raw(p), s.load_raw(q), s.load_raw(r), s.load_raw(t)];
        let [a, b, c, d] = if forward { s.forward_twice(values, w) } else { s.inverse_twice(values, w) };
        (*p, *q, *r, *t) = (s.store_raw(a), s.store_raw(b), s.store_raw(c), s.store_raw(d));
    }
}

kernel! {
    pub(super) fn pass<s: S>(f: &Fp, pass: Pass, xs: &mut [Lanes], ys: &mut [Lanes], twiddle: u64) {
        let w = s.constant(twiddle);
        match pass {
            Pass::Forward => radix2(s, true, xs, ys, w),
            Pass::Inverse => radix2(s, false, xs, ys, w),
            Pass::Copy => ys.copy_from_slice(xs),
            Pass::Descend => {
                let half = s.constant(f.modulus() / 2 + 1);
                for (x, y) in xs.iter_mut().zip(ys) {
                    *x = s.store_raw(s.scale(s.forward(s.load_raw(x), s.load_raw(y), w).0, half));
                }
            }
            Pass::Ascend => {
                for (x, y) in xs.iter_mut().zip(ys) {
                    let left = s.settle(s.load_raw(x));
                    let right = s.sub(left, s.scale(s.load_raw(y), w));
                    (*x, *y) = (s.store_raw(s.add(left, right)), s.store_raw(right));
                }
            }
        }
    }
}

kernel! {
    pub(super) fn double_pass<s: S>(f: &Fp, forward: bool, quarters: [&mut [Lanes]; 4], twiddles: [u64; 3]) {
        let w = [s.constant(twiddles[0]), s.constant(twiddles[1]), s.constant(twiddles[2])];
        if forward { radix4(s, true, quarters, w) } else { radix4(s, false, quarters, w) }
    }
}

/// The prepared twiddles of a leaf: block i of its level l is at 2^l + i.
type Table = [[u64; LEAF + LANES]; 2];

#[inline(always)]
fn entry<S: Simd>(s: S, table: &Table, i: usize) -> S::M {
    s.broadcast([table[0][i % LEAF], table[1][i % LEAF]])
}

/// The levels `level` and `level + 1` of a leaf.
#[inline(always)]
fn two_levels<S: Simd>(s: S, forward: bool, data: &mut [Lanes], table: &Table, level: u32) {
    let quarter = data.len() >> (level + 2);
    for (i, block) in (1 << level..).zip(data.chunks_exact_mut(4 * quarter)) {
        let (low, high) = block.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        radix4(s, forward, [a, b, c, d], [entry(s, table, i), entry(s, table, 2 * i), entry(s, table, 2 * i + 1)]);
    }
}

kernel! {
    /// All levels of a block of 2 to [`LEAF`] vectors.
    pub(super) fn leaf<s: S>(f: &Fp, forward: bool, data: &mut [Lanes], twiddles: &Twiddles, block: usize) {
        let (levels, half) = (data.len().ilog2(), data.len() / 2);
        let mut firsts = [0; LEAF.ilog2() as usize];
        let mut first = twiddles.of_block(f, block << (levels - 1));
        for slot in firsts[..levels as usize].iter_mut().rev() {
            (*slot, first) = (first, f.times(first, first));
        }
        let mut table: Table = [[0; LEAF + LANES]; 2];
        for level in 0..levels {
            let first = s.constant(firsts[level as usize]);
            for i in (0..1 << level).step_by(LANES) {
                let parts = s.store_multiplier(s.multiplier(s.scale(s.load(&padded(&twiddles.first, i)), first)));
                table[0][(1 << level) + i..][..LANES].copy_from_slice(&parts[0]);
                table[1][(1 << level) + i..][..LANES].copy_from_slice(&parts[1]);
            }
        }
        let odd = levels % 2;
        if !forward {
            for pair in (0..levels / 2).rev() {
                two_levels(s, false, data, &table, odd + 2 * pair);
            }
        }
        if odd == 1 {
            let (x, y) = data.split_at_mut(half);
            radix2(s, forward, x, y, entry(s, &table, 1));
        }
        if forward {
            for pair in 0..levels / 2 {
                two_levels(s, true, data, &table, odd + 2 * pair);
            }
        }
    }
}

kernel! {
    /// Replaces the first chunks by the sums of products. Vector j of a chunk is a polynomial modulo x^8 - w[j]², with
    /// j counted from `start`; eight of them are transposed, so that each has a lane.
    pub(super) fn multiply<s: S>(f: &Fp, plan: &Plan, chunks: &mut [&mut [Lanes]], start: usize, sums: &[&[(usize, usize)]]) {
        let first = &plan.forward.first;
        let wraps: Lanes = std::array::from_fn(|l| if l % 2 == 0 { first[l / 2] } else { f.minus(0, first[l / 2]) });
        let wraps = s.multiplier(s.load(&wraps));
        // For each operand, the coefficients; and descending, the coefficients and then their products by the wrap.
        let mut operands = vec![([s.splat(0); LANES], [s.splat(0); 2 * LANES]); chunks.len()];
        let mut second = vec![false; chunks.len()];
        sums.iter().copied().flatten().for_each(|&(_, j)| second[j] = true);
        let mut base = 0;
        for at in (0..chunks[0].len()).step_by(LANES) {
            if at % LEAF == 0 {
                base = plan.forward.of_block(f, (start + at) / 2);
            }
            let wrap = s.multiplier(s.scale(s.splat(f.times(base, first[at % LEAF / 2])), wraps));
            for ((operand, chunk), &second) in operands.iter_mut().zip(chunks.iter()).zip(&second) {
                let mut rows = [s.splat(0); LANES];
                for (row, lanes) in rows.iter_mut().zip(&chunk[at..at + LANES]) {
                    *row = s.settle(s.load_raw(lanes));
                }
                operand.0 = s.transpose(rows);
                if second {
                    operand.1[LANES - 1] = operand.0[0];
                    for i in 1..LANES {
                        operand.1[LANES - 1 - i] = operand.0[i];
                        operand.1[2 * LANES - 1 - i] = s.scale(operand.0[i], wrap);
                    }
                }
            }
            for (chunk, pairs) in chunks.iter_mut().zip(sums) {
                let mut result = [s.splat(0); LANES];
                for (n, &(a, b)) in pairs.iter().enumerate() {
                    let (a, b) = (&operands[a].0, &operands[b].1);
                    for k in 0..LANES {
                        let sum = s.short_sum(a, &b[LANES - 1 - k..][..LANES]);
                        result[k] = if n == 0 { sum } else { s.add(s.settle(result[k]), s.settle(sum)) };
                    }
                }
                for (lanes, row) in chunk[at..at + LANES].iter_mut().zip(s.transpose(result)) {
                    *lanes = s.store_raw(row);
                }
            }
        }
    }
}
