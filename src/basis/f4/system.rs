//! A matrix as a triangular system for the vector kernels. Each row is an unknown: the factor with which it is added.

use super::store::{Block, Store};
use super::symbolic::{Matrix, MatrixRow};
use crate::arith::vector::strips::StripRow;
use crate::arith::vector::triangular::Substitution;
use crate::basis::monomials::NONE;
use crate::control::{Context, Result, prefer_huge_pages};
use std::ops::Range;

/// Each thread that fills a transposed matrix reads all groups, so more would gain little.
const MAX_FILLING_THREADS: usize = 4;

pub(super) enum System {
    /// Column by column, for any field.
    Columns(Substitution),
    /// Group by group, for fields of words.
    Strips(Vec<StripRow>),
}

impl System {
    pub fn bytes(&self) -> usize {
        match self {
            System::Columns(system) => 8 * system.runs.len() + 16 * system.targets.len(),
            System::Strips(rows) => size_of_val(&rows[..]),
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

    /// The first so many rows.
    pub fn system(&self, count: usize, in_words: bool, store: &Store, cx: &Context) -> Result<System> {
        let groups = self.groups(count, store);
        match in_words {
            true => self.strips(&groups, store, cx).map(System::Strips),
            false => self.transposed(&groups, store, cx).map(System::Columns),
        }
    }

    fn strips(&self, groups: &[Group], store: &Store, cx: &Context) -> Result<Vec<StripRow>> {
        cx.afford((self.rows.len() * size_of::<StripRow>()) as f64)?;
        let mut strips = Vec::with_capacity(self.rows.len());
        let mut pace = cx.pace();
        for Group { rows, block, columns } in groups {
            pace.step(columns.len() + 8 * rows.len())?;
            let mut start = columns.iter().take_while(|&&column| column == NONE).count();
            for number in rows.clone() {
                let row = &self.rows[number];
                // The last row takes what is left. Sources are all known from the start, so they wait for the last.
                let due = if number + 1 == rows.end {
                    columns.len() - start
                } else if number < self.reducers {
                    let next_head = self.rows[number + 1].head;
                    columns[start..].iter().take_while(|&&column| column == NONE || column <= next_head).count()
                } else {
                    0
                };
                strips.push(StripRow {
                    first: rows.start as u32,
                    pick: block.offset as u32 + pick(row, store),
                    stride: block.stride as u32,
                    start: start as u32,
                    end: (start + due) as u32,
                    columns: row.places,
                });
                start += due;
            }
        }
        Ok(strips)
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
