//! A matrix as a triangular system for the vector kernels. Each row is an unknown: the factor with which it is added.

use super::store::{Block, Store};
use super::symbolic::{Matrix, MatrixRow};
use crate::arith::vector::tiled::{self, MAX_HEIGHT, Segment, Strip, TILE, TiledRow, Tiling};
use crate::arith::vector::triangular::{self, Substitution};
use crate::basis::monomials::NONE;
use crate::control::{Context, Result, prefer_huge_pages};
use std::ops::Range;

/// Each thread that fills a transposed matrix reads all groups, so more would gain little.
const MAX_FILLING_THREADS: usize = 4;
/// Tiles are faster if a segment has at least this many products on average.
const SEGMENT_PRODUCTS: usize = 6;

pub(super) enum System {
    /// Column by column: for few lanes, and for very sparse rows.
    Columns(Substitution),
    Tiles(Tiling),
}

impl System {
    pub fn bytes(&self) -> usize {
        match self {
            System::Columns(system) => 8 * system.runs.len() + 16 * system.targets.len(),
            System::Tiles(tiling) => tiling.bytes(),
        }
    }

    /// The most lanes of one pass.
    pub fn max_width(&self) -> usize {
        match self {
            System::Columns(_) => triangular::MAX_WIDTH,
            System::Tiles(_) => tiled::MAX_WIDTH,
        }
    }
}

/// Rows that are multiples of one block by one monomial.
struct Group<'a> {
    rows: Range<usize>,
    block: &'a Block,
    columns: &'a [u32],
}

/// Where a row starts in its block.
fn pick(row: &MatrixRow, store: &Store) -> u32 {
    store.block(row.element).start(store.elements[row.element as usize].row) as u32
}

impl Matrix {
    /// Those of the first so many rows.
    fn groups<'a>(&'a self, count: usize, store: &'a Store) -> Vec<Group<'a>> {
        // Groups without a tail may share their place with the next, so the block tells them apart.
        let same = |a: &MatrixRow, b: &MatrixRow| {
            a.places == b.places && std::ptr::eq(store.block(a.element), store.block(b.element))
        };
        let mut end = 0;
        let group = |rows: &[MatrixRow]| {
            let block = store.block(rows[0].element);
            end += rows.len();
            Group { rows: end - rows.len()..end, block, columns: &self.places[rows[0].places..][..block.width] }
        };
        self.rows[..count].chunk_by(same).map(group).collect()
    }

    /// The first so many rows, in tiles if those may be used and pay.
    pub fn system(&self, count: usize, allows_tiles: bool, store: &Store, cx: &Context) -> Result<System> {
        let groups = self.groups(count, store);
        if allows_tiles && let Some(tiling) = self.tiled(&groups, store, cx)? {
            return Ok(System::Tiles(tiling));
        }
        self.transposed(&groups, store, cx).map(System::Columns)
    }

    /// Nothing, if the segments are too short.
    fn tiled(&self, groups: &[Group], store: &Store, cx: &Context) -> Result<Option<Tiling>> {
        let mut tiling = Tiling {
            strips: Vec::new(),
            rows: Vec::with_capacity(self.rows.len()),
            tiles: vec![Vec::new(); self.unknowns.len().div_ceil(TILE)],
        };
        let mut allowed = self.products / SEGMENT_PRODUCTS;
        cx.afford((allowed.min(self.places.len()) * size_of::<Segment>()) as f64)?;
        let mut pace = cx.pace();
        // The tiles of a group, each with its positions.
        let mut spans: Vec<(usize, Range<u32>)> = Vec::new();
        for Group { rows, block, columns } in groups {
            pace.step(columns.len())?;
            spans.clear();
            for (position, &column) in (0..).zip(*columns).filter(|(_, column)| **column != NONE) {
                match spans.last_mut() {
                    Some((tile, span)) if *tile == column as usize / TILE => span.end = position + 1,
                    _ => spans.push((column as usize / TILE, position..position + 1)),
                }
            }
            for start in rows.clone().step_by(MAX_HEIGHT) {
                let Some(left) = allowed.checked_sub(spans.len()) else { return Ok(None) };
                allowed = left;
                let end = rows.end.min(start + MAX_HEIGHT);
                let strip = tiling.strips.len() as u32;
                let segment = |span: &Range<u32>| Segment { strip, start: span.start, end: span.end };
                for (number, row) in (start..end).zip(&self.rows[start..]) {
                    let tile = row.head as usize / TILE;
                    let near = spans.binary_search_by_key(&tile, |span| span.0).map(|i| segment(&spans[i].1));
                    // The factor of a source is given.
                    let known_from = if number < self.reducers { tile as u32 + 1 } else { 0 };
                    tiling.rows.push(TiledRow { pick: pick(row, store), known_from, near: near.unwrap_or_default() });
                }
                spans.iter().for_each(|(tile, span)| tiling.tiles[*tile].push(segment(span)));
                tiling.strips.push(Strip {
                    rows: start as u32..end as u32,
                    offset: block.offset as u32,
                    stride: block.stride as u32,
                    columns: self.rows[start].places,
                });
            }
        }
        Ok(Some(tiling))
    }

    fn transposed(&self, groups: &[Group], store: &Store, cx: &Context) -> Result<Substitution> {
        cx.afford(8.0 * self.places.len() as f64)?;
        let count = groups.last().map_or(0, |group| group.rows.end);
        let mut picks: Vec<u32> = self.rows[..count].iter().map(|row| pick(row, store)).collect();
        groups.iter().for_each(|group| picks[group.rows.end - 1] |= Substitution::LAST);
        let mut starts = vec![0; self.unknowns.len() + 1];
        let mut pace = cx.pace();
        for Group { columns, .. } in groups {
            pace.step(columns.len())?;
            columns.iter().filter(|&&column| column != NONE).for_each(|&column| starts[column as usize + 1] += 1);
        }
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let total = starts[self.unknowns.len()];
        let mut runs = vec![[0; 2]; total];
        let nanos = 6.0 * total as f64;
        prefer_huge_pages(&runs);
        // Each thread fills a range of columns.
        let threads = cx.threads_for(nanos).min(MAX_FILLING_THREADS);
        let mut rest = &mut runs[..];
        let bound = |part: usize| starts.partition_point(|&start| start * threads < total * part);
        let ranges = (0..threads).map(|part| bound(part)..bound(part + 1));
        let parts =
            ranges.filter_map(|range| Some((rest.split_off_mut(..starts[range.end] - starts[range.start])?, range)));
        cx.map(nanos, parts, |(runs, range)| {
            let mut next: Vec<usize> = starts[range.clone()].iter().map(|start| start - starts[range.start]).collect();
            let mut pace = cx.pace();
            for Group { rows, block, columns } in groups {
                pace.step(4 * columns.len())?;
                for (position, &column) in columns.iter().enumerate() {
                    if let Some(next) = next.get_mut((column as usize).wrapping_sub(range.start)) {
                        runs[*next] = [(block.offset + position * block.stride) as u32, rows.start as u32];
                        *next += 1;
                    }
                }
            }
            Ok(())
        })?;
        Ok(Substitution { targets: self.unknowns.clone(), starts, runs, picks })
    }
}
