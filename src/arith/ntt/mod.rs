//! Polynomial products modulo one prime by a truncated number-theoretic transform.
//!
//! A polynomial in x is read as one in y = x^8 whose coefficients are vectors, so every butterfly is vertical. A block
//! modulo y^2m - w² splits into y^m - w and y^m + w; the splitting stops at x^8 - c, where products are classical.
//! Block j of any level has the same twiddle w[j], the product of one generator for each bit of j. Twiddles are
//! formed as they are needed, from a table of a few hundred words. Costs O(n log n), smoothly in n.

mod interpolate;
mod kernels;
mod transform;

pub(crate) use interpolate::{interpolate, points};

use super::Fp;
use super::vector::{LANES, Lanes, Level};
use crate::control::{Context, Result, prefer_huge_pages};
use std::sync::{Mutex, MutexGuard, PoisonError};
use transform::Plan;

/// Vectors handled between checkpoints, and by one thread at a time.
const CHUNK: usize = 1 << 12;

/// Residues, aligned to a cache line.
pub(crate) struct Buffer {
    words: Vec<u64>,
    offset: usize,
    len: usize,
}

impl Buffer {
    fn zeroed(vectors: usize) -> Buffer {
        let words = vec![0u64; (vectors + 1) * LANES];
        prefer_huge_pages(&words);
        Buffer { offset: words.as_ptr().addr().wrapping_neg() % 64 / 8, words, len: vectors * LANES }
    }

    fn cleared_from(mut self, position: usize) -> Buffer {
        self.words[self.offset + position..].fill(0);
        self
    }

    fn vectors(&mut self) -> &mut [Lanes] {
        self.words[self.offset..][..self.len].as_chunks_mut().0
    }

    pub(crate) fn residues(&self) -> &[u64] {
        &self.words[self.offset..][..self.len]
    }
}

/// Writes the residues of an operand from a position on: `fill(operand, start, residues)`.
pub(crate) type Fill<'a> = &'a (dyn Fn(usize, usize, &mut [u64]) + Sync);

/// The vectors in a transform for results of this length.
fn transform_size(len: usize) -> usize {
    len.div_ceil(LANES).next_power_of_two().max(LANES)
}

/// Whether the field has the roots of unity for results of this length.
pub(crate) fn supports(field: &Fp, len: usize) -> bool {
    transform_size(len).ilog2() <= field.two_adicity()
}

/// The memory of one operand or result.
pub(crate) fn buffer_bytes(len: usize) -> f64 {
    64.0 * transform_size(len) as f64
}

/// Nanoseconds for one transform, with its share of the other passes.
pub(crate) fn cost(field: &Fp, len: usize) -> f64 {
    // A scalar butterfly costs more beside a product than one of vectors does.
    let unit = field.cost() * if field.level == Level::Portable { 1.4 } else { 1.0 };
    400.0 + unit * (len as f64 + 64.0) * (0.55 * (len as f64 + 1.0).log2() + 4.0)
}

/// Sums of products of operands with these lengths; `len` is the length of the longest product.
pub(crate) struct Job<'a> {
    pub lengths: &'a [usize],
    pub sums: &'a [&'a [(usize, usize)]],
    pub len: usize,
}

/// Buffers that one prime leaves to the next, for the same job: fresh pages cost as much as a transform.
#[derive(Default)]
pub(crate) struct Spare(Mutex<Vec<Buffer>>);

impl Spare {
    fn buffers(&self) -> MutexGuard<'_, Vec<Buffer>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// `factor` times the sums; each result is padded with zeros to at least the job's length.
pub(crate) fn convolve(
    field: &Fp,
    job: &Job,
    fill: Fill,
    factor: u64,
    spare: &Spare,
    cx: &Context,
) -> Result<Vec<Buffer>> {
    let Job { lengths, sums, len } = *job;
    let (size, wanted) = (transform_size(len), len.div_ceil(LANES).next_multiple_of(LANES));
    let plan = Plan::new(field, size, cx);
    let work = cost(field, len);
    let mut buffers = cx.map(work * lengths.len() as f64, 0..lengths.len().max(sums.len()), |operand| {
        let used = spare.buffers().pop();
        let length = lengths.get(operand).copied().filter(|&length| length <= len).unwrap_or(0);
        let mut buffer = used.map_or_else(|| Buffer::zeroed(size), |buffer| buffer.cleared_from(length));
        let filled = length.div_ceil(LANES);
        cx.map(work / 4.0, buffer.vectors()[..filled].chunks_mut(CHUNK).enumerate(), |(i, chunk)| {
            let (start, residues) = (i * CHUNK * LANES, chunk.as_flattened_mut());
            let count = residues.len().min(length - start);
            fill(operand, start, &mut residues[..count]);
            kernels::enter(field, chunk);
            Ok(())
        })?;
        plan.forward(buffer.vectors(), 0, filled, wanted)?;
        Ok(buffer)
    })?;

    let mut columns: Vec<_> = buffers.iter_mut().map(|buffer| buffer.vectors()[..wanted].chunks_mut(CHUNK)).collect();
    let rows = std::iter::from_fn(|| columns.iter_mut().map(Iterator::next).collect::<Option<Vec<_>>>());
    cx.map(work, rows.enumerate(), |(i, mut chunks)| {
        kernels::multiply(field, &plan, &mut chunks, i * CHUNK, sums);
        Ok(())
    })?;

    spare.buffers().extend(buffers.drain(sums.len()..));
    let factor = field.times(factor, field.inv(&(size as u64)));
    cx.map(work * sums.len() as f64, &mut buffers, |buffer| {
        let vectors = buffer.vectors();
        plan.inverse_of_product(vectors, wanted)?;
        cx.map(work / 4.0, vectors[..wanted].chunks_mut(CHUNK), |chunk| {
            kernels::leave(field, chunk, factor);
            Ok(())
        })
    })?;
    Ok(buffers)
}
