//! Forward substitution in a sparse triangular system whose rows come in dense strips, for several right-hand sides.
//!
//! The rows of a strip share a list of columns. Its products are put off as long as they can be: when the unknown of a
//! row is found, the rows of its strip so far are added to the columns up to that of the next row. So each column of a
//! strip is visited once, for a dense product with all its rows in registers, and the system is never transposed.
//! A row whose unknown is zero on every side costs nothing.

use super::sums::{Long, Short, Sums};
use super::triangular::{coefficient_unchecked, set_vector, vector};
use super::words::prefetch;
use super::{Aligned, LANES, Lanes, Simd, kernel};
use crate::arith::Fp;
use crate::control::{Charge, Context, Result, prefer_huge_pages};

/// The most rows whose unknowns are unpacked at once, and the most columns that they then take at a time. Both are for
/// the first-level cache.
const MAX_HEIGHT: usize = 64;
const PIECE: usize = 64;
/// The most rows that are in registers at once. A run has room for them all.
const MAX_RUN: usize = 8;
/// Sums are asked for so many columns ahead, and rows so many steps.
const COLUMNS_AHEAD: usize = 12;
const STEPS_AHEAD: usize = 4;

/// A row, and the positions of its strip that are due once its unknown is found.
#[derive(Clone, Copy, Default)]
pub(crate) struct StripRow {
    /// The first row of its strip.
    pub first: u32,
    /// Its coefficient for position i is at `pick + i·stride`.
    pub pick: u32,
    pub stride: u32,
    pub start: u32,
    pub end: u32,
    /// Where the columns of the strip begin. `u32::MAX` stands for none, at a position that holds only zeros.
    pub columns: usize,
}

/// Column j replaces the unknown `targets[j]` by minus the sum of itself and the products in that column.
#[derive(Clone, Copy)]
pub(crate) struct Strips<'a> {
    /// Those of the first unknowns. Within a strip they are in the order in which they are found.
    pub rows: &'a [StripRow],
    /// The unknowns of the rows from this one on are given.
    pub given: usize,
    pub columns: &'a [u32],
    pub targets: &'a [u32],
    /// They are the lanes of these words.
    pub coeffs: &'a [u64],
}

/// The right-hand sides, which become the solutions.
pub(crate) struct Sides<'a> {
    /// Each unknown takes the entries that [`Fp::width`] tells for the lanes.
    pub values: &'a mut [u64],
    pub lanes: usize,
    /// The unknowns of the columns before this one are zero.
    pub first: usize,
}

kernel! {
    /// `scratch` is a buffer to reuse, because fresh pages are dear.
    pub(crate) fn substitute<s: S>(
        f: &Fp,
        system: Strips,
        sides: Sides,
        scratch: &mut Vec<Aligned>,
        cx: &Context,
    ) -> Result<()> {
        let Sides { values, lanes, first } = sides;
        let values = values.as_chunks_mut().0;
        match Short::new(s, f) {
            Some(short) => Pass::new(short, system, values, lanes, scratch, cx)?.run(s, first, cx),
            None => Pass::new(Long(s), system, values, lanes, scratch, cx)?.run(s, first, cx),
        }
    }
}

/// So many copies of a value, in memory that outlives them and starts a cache line.
#[inline(always)]
fn filled<T: Copy>(scratch: &mut Vec<Aligned>, value: T, count: usize) -> &mut [T] {
    const { assert!(align_of::<T>() <= align_of::<Aligned>()) };
    let lines = (count * size_of::<T>()).div_ceil(size_of::<Aligned>());
    scratch.clear();
    if scratch.capacity() < lines {
        *scratch = Vec::new();
        scratch.reserve_exact(lines + lines / 4);
        prefer_huge_pages(scratch);
    }
    let start = scratch.as_mut_ptr().cast::<T>();
    // SAFETY: the vector has room for `count` aligned values, all of which are written. It stays borrowed, and empty.
    unsafe {
        for i in 0..count {
            start.add(i).write(value);
        }
        std::slice::from_raw_parts_mut(start, count)
    }
}

struct Pass<'a, S: Simd, W: Sums<S>> {
    way: W,
    system: Strips<'a>,
    values: &'a mut [Lanes],
    /// The vectors of an unknown, once it is unpacked.
    length: usize,
    /// Those of each column, and of one more that takes the zeros.
    totals: &'a mut [W::Sum],
    /// For each column, the products since its totals were folded, if those are counted.
    loads: Vec<u32>,
    /// For each row, whether its unknown is found and not zero.
    is_live: Vec<bool>,
    /// The rows that are being added: their picks, their operands, and the offsets of each run of them.
    picks: [usize; MAX_HEIGHT],
    operands: Vec<Aligned>,
    offsets: Vec<Aligned>,
    _memory: Charge<'a>,
}

impl<'a, S: Simd, W: Sums<S>> Pass<'a, S, W> {
    /// With less capacity, a total is folded after every run.
    const IS_AMPLE: bool = W::CAPACITY >= MAX_HEIGHT;
    const IS_COUNTED: bool = Self::IS_AMPLE && W::CAPACITY < usize::MAX;

    #[inline(always)]
    fn new(
        way: W,
        system: Strips<'a>,
        values: &'a mut [Lanes],
        lanes: usize,
        scratch: &'a mut Vec<Aligned>,
        cx: &'a Context,
    ) -> Result<Self> {
        let length = lanes.div_ceil(LANES);
        let columns = system.targets.len() + 1;
        let memory =
            cx.charge((columns * (length * size_of::<W::Sum>() + size_of::<u32>()) + system.rows.len()) as f64)?;
        Ok(Pass {
            way,
            system,
            values,
            length,
            totals: filled(scratch, way.empty(), columns * length),
            loads: vec![0; if Self::IS_COUNTED { columns } else { 0 }],
            is_live: vec![false; system.rows.len()],
            picks: [0; MAX_HEIGHT],
            operands: vec![Aligned::default(); MAX_HEIGHT * length],
            offsets: vec![Aligned::default(); MAX_HEIGHT / MAX_RUN * length],
            _memory: memory,
        })
    }

    #[inline(always)]
    fn run(mut self, s: S, first: usize, cx: &Context) -> Result<()> {
        let Strips { rows, given, targets, .. } = self.system;
        let mut pace = cx.pace();
        let sources = rows.len() - given;
        // The given rows take the first steps, and the columns the others.
        for step in 0..sources + targets.len().saturating_sub(first) {
            let mut number = given + step;
            if let Some(column) = step.checked_sub(sources).map(|done| first + done) {
                self.announce(column);
                number = targets[column] as usize;
                self.finish(s, column, number);
            }
            pace.step(16 * self.length)?;
            let Some(row) = rows.get(number) else { continue };
            let vectors = self.length.div_ceil(W::PARTS);
            self.is_live[number] =
                self.values[number * vectors..][..vectors].as_flattened().iter().any(|&word| word != 0);
            let mut next = row.first as usize;
            while next <= number && row.start < row.end {
                let height = self.unpack(&mut next, number);
                for start in (row.start as usize..row.end as usize).step_by(PIECE).filter(|_| height > 0) {
                    self.add_piece(row, start, height);
                    pace.step(PIECE * height * self.length)?;
                }
            }
        }
        Ok(())
    }

    /// Asks for what the steps after that of a column will read, which lies anywhere in memory.
    #[inline(always)]
    fn announce(&self, column: usize) {
        let Strips { rows, targets, columns, coeffs, .. } = self.system;
        let Some(&far) = targets.get(column + 2 * STEPS_AHEAD) else { return };
        let vectors = self.length.div_ceil(W::PARTS);
        prefetch(rows, far as usize);
        for vector in 0..vectors {
            prefetch(self.values, far as usize * vectors + vector);
        }
        if let Some(row) = rows.get(targets[column + STEPS_AHEAD] as usize) {
            prefetch(columns, row.columns + row.start as usize);
            prefetch(coeffs, (row.pick as usize + row.start as usize * row.stride as usize) / W::PARTS);
        }
    }

    /// Replaces the unknown of a column by minus the sum of itself and its totals.
    #[inline(always)]
    fn finish(&mut self, s: S, column: usize, target: usize) {
        let vectors = self.length.div_ceil(W::PARTS);
        let totals = &self.totals[column * self.length..][..self.length];
        let words = self.values[target * vectors..][..vectors].as_flattened_mut();
        for (i, &total) in totals.iter().enumerate() {
            let own = s.load(&vector(words, i, W::PARTS));
            let result = s.store(s.sub(s.splat(0), s.add(own, self.way.reduce(total))));
            set_vector(words, i, W::PARTS, result);
        }
    }

    /// Makes operands of the live rows from `next` up to `last`, as far as they fit, and tells how many they are.
    #[inline(always)]
    fn unpack(&mut self, next: &mut usize, last: usize) -> usize {
        let length = self.length;
        let vectors = length.div_ceil(W::PARTS);
        let mut height = 0;
        while *next <= last && height < MAX_HEIGHT {
            let number = *next;
            *next += 1;
            if !self.is_live[number] {
                continue;
            }
            let words = self.values[number * vectors..][..vectors].as_flattened();
            let operands = &mut self.operands[height * length..][..length];
            let offsets = &mut self.offsets[height / MAX_RUN * length..][..length];
            for i in 0..length {
                let operand = self.way.operand(&vector(words, i, W::PARTS));
                let before = if height % MAX_RUN == 0 { [0; LANES] } else { offsets[i].0 };
                operands[i].0 = operand;
                offsets[i].0 = self.way.offset(before, &operand);
            }
            self.picks[height] = self.system.rows[number].pick as usize;
            height += 1;
        }
        // Runs of 5 and 7 rows are not compiled, and take a row of zeros.
        if matches!(height % MAX_RUN, 5 | 7) {
            self.operands[height * length..][..length].fill(Aligned::default());
            self.picks[height] = self.picks[0];
            height += 1;
        }
        height
    }

    /// Adds the products of the unpacked rows to the columns of a piece of a strip.
    #[inline(always)]
    fn add_piece(&mut self, row: &StripRow, start: usize, height: usize) {
        let columns = &self.system.columns[row.columns + start..row.columns + row.end as usize];
        let piece = Piece { columns, count: columns.len().min(PIECE), start, stride: row.stride as usize };
        if Self::IS_COUNTED {
            for &column in &columns[..piece.count] {
                let column = (column as usize).min(self.system.targets.len());
                self.loads[column] += height as u32;
                if self.loads[column] as usize > W::CAPACITY {
                    self.loads[column] = height as u32;
                    for total in &mut self.totals[column * self.length..][..self.length] {
                        *total = self.way.fold(*total);
                    }
                }
            }
        }
        for first in (0..height).step_by(MAX_RUN) {
            match height - first {
                1 => self.add_run::<1>(piece, first),
                2 => self.add_run::<2>(piece, first),
                3 => self.add_run::<3>(piece, first),
                4 => self.add_run::<4>(piece, first),
                6 => self.add_run::<6>(piece, first),
                _ => self.add_run::<MAX_RUN>(piece, first),
            }
        }
    }

    /// The same for R of those rows, from the one at `first`.
    #[inline(always)]
    fn add_run<const R: usize>(&mut self, piece: Piece, first: usize) {
        for vector in (0..self.length / 2).map(|pair| 2 * pair) {
            self.add_vectors::<R, 2>(piece, first, vector);
        }
        if self.length % 2 == 1 {
            self.add_vectors::<R, 1>(piece, first, self.length - 1);
        }
    }

    /// The same for N vectors of each.
    #[inline(always)]
    fn add_vectors<const R: usize, const N: usize>(&mut self, piece: Piece, first: usize, vector: usize) {
        let way = self.way;
        let length = self.length;
        let coeffs = self.system.coeffs;
        let mut picks = [0; R];
        let mut operands = [[[0; LANES]; N]; R];
        let mut offsets = [[0; LANES]; N];
        for r in 0..R {
            picks[r] = self.picks[first + r] + piece.start * piece.stride;
            assert!(picks[r] + (piece.count - 1) * piece.stride < coeffs.len() * W::PARTS);
            for (n, operand) in operands[r].iter_mut().enumerate() {
                *operand = self.operands[(first + r) * length + vector + n].0;
            }
        }
        for (n, offset) in offsets.iter_mut().enumerate() {
            *offset = self.offsets[first / MAX_RUN * length + vector + n].0;
        }
        let last = self.system.targets.len();
        let all = &mut self.totals[vector..];
        for (i, &column) in piece.columns[..piece.count].iter().enumerate() {
            let ahead = piece.columns[(i + COLUMNS_AHEAD).min(piece.columns.len() - 1)];
            let totals = &mut all[(column as usize).min(last) * length..][..N];
            let mut runs = [way.empty(); N];
            for n in 0..N {
                runs[n] = way.begin(&totals[n], &offsets[n]);
            }
            for r in 0..R {
                // SAFETY: the last position of the piece was checked above, and this one is no later.
                let scalar =
                    way.scalar(unsafe { coefficient_unchecked(coeffs, picks[r] + i * piece.stride, W::PARTS) });
                for n in 0..N {
                    runs[n] = way.add(runs[n], &operands[r][n], scalar);
                }
            }
            for n in 0..N {
                let total = way.end(&totals[n], runs[n]);
                totals[n] = if Self::IS_AMPLE { total } else { way.fold(total) };
            }
            for n in 0..N {
                prefetch(all, (ahead as usize).min(last) * length + n);
            }
        }
    }
}

/// Some consecutive positions of a strip.
#[derive(Clone, Copy)]
struct Piece<'a> {
    /// Theirs, and those of the positions that follow.
    columns: &'a [u32],
    count: usize,
    start: usize,
    stride: usize,
}
