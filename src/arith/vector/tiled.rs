//! Forward substitution in a sparse triangular system whose rows come in dense strips, for many right-hand sides.
//!
//! The columns are taken a tile at a time, whose unreduced sums stay in the cache. What a strip has within a tile is a
//! small dense matrix, and its product with the unknowns of the strip is added to those sums. So each coefficient is
//! fetched once for all sides, and each unknown once for all columns of the tile.

use super::sums::{Long, Short, Sums, is_short};
use super::triangular::{coefficient, unpacked};
use super::words::prefetch;
use super::{Aligned, LANES, Lanes, Simd, kernel};
use crate::arith::Fp;
use crate::control::{Context, Result};
use std::ops::Range;

/// The columns of a tile: trades the cache that their sums take against the length of the segments.
pub(crate) const TILE: usize = 256;
/// The most right-hand sides of one pass, and the most rows of a strip, for the same cache.
pub(crate) const MAX_WIDTH: usize = 16 * LANES;
pub(crate) const MAX_HEIGHT: usize = 64;
/// A sum with room for this many products is folded only now and then, with all the others of its tile.
const AMPLE_ROOM: usize = 8 * MAX_HEIGHT;

/// Consecutive unknowns whose rows share a list of columns.
pub(crate) struct Strip {
    pub rows: Range<u32>,
    /// A row has its coefficient for position i at `offset + pick + i·stride`.
    pub offset: u32,
    pub stride: u32,
    /// Where its columns begin. They ascend, apart from `u32::MAX`, which stands for none.
    pub columns: usize,
}

/// Some positions of a strip, whose columns lie in one tile.
#[derive(Clone, Copy, Default)]
pub(crate) struct Segment {
    pub strip: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct TiledRow {
    pub pick: u32,
    /// The first tile at whose start its unknown is known.
    pub known_from: u32,
    /// Its positions in the tile before that one.
    pub near: Segment,
}

/// Column j replaces the unknown `targets[j]` by minus the sum of itself and the products in that column.
pub(crate) struct Tiling {
    pub strips: Vec<Strip>,
    pub rows: Vec<TiledRow>,
    /// For each tile, the segments in it.
    pub tiles: Vec<Vec<Segment>>,
}

impl Tiling {
    pub(crate) fn bytes(&self) -> usize {
        let segments: usize = self.tiles.iter().map(|segments| size_of_val(&segments[..])).sum();
        size_of_val(&self.strips[..]) + size_of_val(&self.rows[..]) + segments
    }
}

/// A system with what it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Tiled<'a> {
    pub tiling: &'a Tiling,
    pub columns: &'a [u32],
    pub targets: &'a [u32],
}

impl Fp {
    /// As [`substitute`](Self::substitute), for a system whose unknowns are zero before the column `first`.
    pub(crate) fn substitute_tiled(
        &self,
        system: Tiled,
        first: usize,
        coeffs: &[u64],
        values: &mut [u64],
        width: usize,
        cx: &Context,
    ) -> Result<()> {
        let values = values.as_chunks_mut().0;
        let vectors = width / LANES;
        let parts = 1 + usize::from(is_short(self));
        let pass = Pass { system, coeffs, values, vectors, parts, factors: vec![], places: vec![], operands: vec![] };
        substitute(self, pass, first, cx)
    }
}

kernel! {
    fn substitute<s: S>(f: &Fp, pass: Pass, first: usize, cx: &Context) -> Result<()> {
        match Short::new(s, f) {
            Some(short) => pass.run(short, s, first, cx),
            None => pass.run(Long(s), s, first, cx),
        }
    }
}

/// A sum that starts a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Slot<T>(T);

struct Pass<'a> {
    system: Tiled<'a>,
    coeffs: &'a [u64],
    values: &'a mut [Lanes],
    /// Those of an unknown, and the residues in a word.
    vectors: usize,
    parts: usize,
    /// The present segment: its coefficients, column after column, and the place of each column in the tile.
    factors: Vec<u64>,
    places: Vec<usize>,
    /// N vectors of each of its unknowns.
    operands: Vec<Aligned>,
}

#[inline(always)]
fn added<S: Simd, W: Sums<S>, const N: usize>(
    way: W,
    mut sums: [W::Sum; N],
    operands: &[[Aligned; N]],
    factors: &[u64],
) -> [W::Sum; N] {
    for (operands, &factor) in operands.iter().zip(factors) {
        let scalar = way.scalar(factor);
        for n in 0..N {
            sums[n] = way.add(sums[n], &operands[n].0, scalar);
        }
    }
    sums
}

impl Pass<'_> {
    /// Asks for what a segment will read. It lies anywhere in memory, in pieces too short for the processor to foresee.
    #[inline(always)]
    fn announce(&self, segment: Segment) {
        let Tiled { tiling, columns, .. } = self.system;
        let strip = &tiling.strips[segment.strip as usize];
        prefetch(columns, strip.columns + segment.start as usize);
        let stride = strip.stride as usize;
        let start = strip.offset as usize + segment.start as usize * stride;
        let words = (segment.end - segment.start) as usize * stride / self.parts;
        let mut last = usize::MAX;
        for row in strip.rows.start as usize..strip.rows.end as usize {
            let first = (start + tiling.rows[row].pick as usize) / self.parts;
            if first.abs_diff(last) >= LANES {
                (0..words / LANES + 1).for_each(|line| prefetch(self.coeffs, first + line * LANES));
            }
            last = first;
            (0..self.vectors).for_each(|vector| prefetch(self.values, row * self.vectors + vector));
        }
    }

    /// Copies out what these rows have in a segment.
    #[inline(always)]
    fn gather(&mut self, segment: Segment, rows: &[usize]) {
        let Tiled { tiling, columns, .. } = self.system;
        let strip = &tiling.strips[segment.strip as usize];
        let columns = &columns[strip.columns..][segment.start as usize..segment.end as usize];
        let mut picks = [0; MAX_HEIGHT];
        let picks = &mut picks[..rows.len()];
        picks.iter_mut().zip(rows).for_each(|(pick, &row)| *pick = tiling.rows[row].pick as usize);
        self.factors.resize(self.factors.len().max(columns.len() * rows.len()), 0);
        self.places.resize(columns.len(), 0);
        let mut count = 0;
        let mut start = strip.offset as usize + segment.start as usize * strip.stride as usize;
        for &column in columns {
            let mut any = 0;
            for (factor, pick) in self.factors[count * picks.len()..].iter_mut().zip(&*picks) {
                *factor = coefficient(self.coeffs, start + pick, self.parts);
                any |= *factor;
            }
            self.places[count] = column as usize % TILE;
            // A position without a column holds only zeros.
            count += usize::from(any != 0);
            start += strip.stride as usize;
        }
        self.places.truncate(count);
    }

    /// Adds the products of the gathered segment to N vectors of its columns, from the vector `first` on.
    #[inline(always)]
    fn add_vectors<S: Simd, W: Sums<S>, const N: usize>(
        &mut self,
        way: W,
        rows: &[usize],
        first: usize,
        sums: &mut [Slot<W::Sum>],
    ) {
        let operands = &mut self.operands.as_chunks_mut::<N>().0[..rows.len()];
        for (operands, &row) in operands.iter_mut().zip(rows) {
            let words = &self.values[row * self.vectors..][..self.vectors];
            if self.parts == 1 {
                for (operand, words) in operands.iter_mut().zip(&words[first..][..N]) {
                    operand.0 = way.operand(words);
                }
                continue;
            }
            for (pair, &words) in operands.as_chunks_mut::<2>().0.iter_mut().zip(&words[first / 2..][..N / 2]) {
                pair[0].0 = way.operand(&unpacked::<2>(words, 0));
                pair[1].0 = way.operand(&unpacked::<2>(words, 1));
            }
        }
        let room = way.room();
        let length = self.vectors * self.parts;
        for (&place, factors) in self.places.iter().zip(self.factors.chunks_exact(rows.len())) {
            let slots = &mut sums[place * length + first..][..N];
            let mut own = [way.empty(); N];
            for n in 0..N {
                own[n] = slots[n].0;
            }
            if room >= AMPLE_ROOM {
                own = added(way, own, operands, factors);
            } else {
                let mut done = 0;
                while done < factors.len() {
                    let end = factors.len().min(done + room);
                    own = added(way, own, &operands[done..end], &factors[done..end]);
                    for sum in &mut own {
                        *sum = way.fold(*sum);
                    }
                    done = end;
                }
            }
            for n in 0..N {
                slots[n].0 = own[n];
            }
        }
    }

    #[inline(always)]
    fn run<S: Simd, W: Sums<S>>(mut self, way: W, s: S, first: usize, cx: &Context) -> Result<()> {
        let Tiled { tiling, targets, .. } = self.system;
        let length = self.vectors * self.parts;
        let mut sums = vec![Slot(way.empty()); TILE * length];
        self.operands = vec![Aligned::default(); 4 * MAX_HEIGHT];
        let mut pace = cx.pace();
        let mut rows = Vec::with_capacity(MAX_HEIGHT);
        for (tile, targets) in targets.chunks(TILE).enumerate().skip(first / TILE) {
            let mut left = way.room().max(AMPLE_ROOM);
            let segments = &tiling.tiles[tile];
            // First come the rows that are known. Then each column is finished, and its row joins those to its right.
            for step in 0..segments.len() + targets.len() {
                rows.clear();
                if let Some(&next) = segments.get(step + 1) {
                    self.announce(next);
                }
                let segment = if let Some(&segment) = segments.get(step) {
                    let all = tiling.strips[segment.strip as usize].rows.clone().map(|row| row as usize);
                    rows.extend(all.filter(|&row| tiling.rows[row].known_from as usize <= tile));
                    segment
                } else {
                    let place = step - segments.len();
                    let target = targets[place] as usize;
                    self.finish(way, s, target, &mut sums[place * length..][..length]);
                    let Some(row) = tiling.rows.get(target) else { continue };
                    rows.push(target);
                    row.near
                };
                if rows.is_empty() || segment.start == segment.end {
                    continue;
                }
                pace.step((segment.end - segment.start) as usize * rows.len() * length)?;
                if way.room() >= AMPLE_ROOM {
                    if left < rows.len() {
                        left = way.room();
                        for slot in &mut sums {
                            slot.0 = way.fold(slot.0);
                        }
                    }
                    left -= rows.len();
                }
                self.gather(segment, &rows);
                let mut vector = 0;
                while vector + 4 <= length {
                    self.add_vectors::<S, W, 4>(way, &rows, vector, &mut sums);
                    vector += 4;
                }
                if vector + 2 <= length {
                    self.add_vectors::<S, W, 2>(way, &rows, vector, &mut sums);
                    vector += 2;
                }
                if vector < length {
                    self.add_vectors::<S, W, 1>(way, &rows, vector, &mut sums);
                }
            }
        }
        Ok(())
    }

    /// Replaces an unknown by minus the total of itself and the sums, and empties those.
    #[inline(always)]
    fn finish<S: Simd, W: Sums<S>>(&mut self, way: W, s: S, target: usize, sums: &mut [Slot<W::Sum>]) {
        let words = &mut self.values[target * self.vectors..][..self.vectors];
        for (words, sums) in words.iter_mut().zip(sums.chunks_exact_mut(self.parts)) {
            let mut results = [0; LANES];
            for (part, slot) in sums.iter_mut().enumerate() {
                let own = s.load(&if self.parts == 1 { *words } else { unpacked::<2>(*words, part) });
                let result = s.store(s.sub(s.splat(0), s.add(own, way.reduce(slot.0))));
                slot.0 = way.empty();
                for i in 0..LANES {
                    results[i] |= result[i] << (32 * part);
                }
            }
            *words = results;
        }
    }
}
