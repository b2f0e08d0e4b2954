//! Echelon forms over F_2, by the method of the four Russians.
//!
//! Pivots come in groups of 64 that are reduced among themselves. A row is cleared of a group by adding eight sums from
//! tables, so r rows of w words and rank k cost r·w·k/8 word operations.

use crate::basis::bits::{has, ones};
use crate::control::{Context, Result};
use crate::sort;
use std::ops::Range;

/// Column j is bit j % 64 of word j / 64.
pub(super) type BitRow = Vec<u64>;

const GROUP: usize = 64;
/// The words of a row that are treated in one pass: trades passes against tables that fit the second-level cache.
const STRIPE: usize = 16;
/// Fewer rows do not repay the tables.
const TABLE_ROWS: usize = 96;

pub(super) fn flip(row: &mut [u64], column: usize) {
    row[column / 64] ^= 1 << (column % 64);
}

#[inline]
pub(super) fn add(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(a, b)| *a ^= b);
}

/// Transposes a square of bits, by exchanging ever smaller blocks.
pub(super) fn transpose(square: &mut [u64; 64]) {
    let mut mask = u64::from(u32::MAX);
    for size in [32, 16, 8, 4, 2, 1] {
        for block in square.chunks_exact_mut(2 * size) {
            let (upper, lower) = block.split_at_mut(size);
            for (a, b) in upper.iter_mut().zip(lower) {
                let exchanged = (*a >> size ^ *b) & mask;
                (*a, *b) = (*a ^ exchanged << size, *b ^ exchanged);
            }
        }
        mask ^= mask << (size / 2);
    }
}

/// Clears the pivot columns of one group in the targets.
fn clear(targets: &mut [BitRow], group: &[BitRow], pivots: &[usize], cx: &Context) -> Result<()> {
    let start = pivots.iter().min().map_or(0, |pivot| pivot / 64);
    let end = group.iter().filter_map(|row| row.iter().rposition(|&word| word != 0)).max().map_or(0, |last| last + 1);
    let nanos = (targets.len() * (end - start) * pivots.len()) as f64 / 24.0;
    let share = targets.len().div_ceil(cx.threads_for(nanos / 4.0)).max(1);
    cx.map(nanos, targets.chunks_mut(share), |targets| clear_within(targets, group, pivots, start..end, cx))?;
    Ok(())
}

fn clear_within(
    targets: &mut [BitRow],
    group: &[BitRow],
    pivots: &[usize],
    words: Range<usize>,
    cx: &Context,
) -> Result<()> {
    // Neighbouring pivots are read together: their word, their bits in it, and the turn that takes them to their places.
    let mut runs = Vec::new();
    let mut place = 0;
    for run in pivots.chunk_by(|&a, &b| b == a + 1 && b % 64 != 0) {
        let shift = run[0] % 64;
        runs.push((run[0] / 64, u64::MAX >> (64 - run.len()) << shift, ((64 + place - shift) % 64) as u32));
        place += run.len();
    }
    let choice =
        |row: &BitRow| runs.iter().fold(0, |choice, &(word, mask, turn)| choice | (row[word] & mask).rotate_left(turn));
    let mut targets: Vec<_> = targets.iter_mut().map(|row| (choice(row), row)).filter(|target| target.0 != 0).collect();
    if targets.iter().map(|target| target.0.count_ones() as usize).sum::<usize>()
        < TABLE_ROWS * GROUP / 2 + 8 * targets.len()
    {
        for (choice, row) in targets {
            cx.check()?;
            ones([choice]).for_each(|i| add(&mut row[words.clone()], &group[i][words.clone()]));
        }
        return Ok(());
    }
    let mut tables = vec![[[0; STRIPE]; 256]; GROUP / 8];
    for start in words.clone().step_by(STRIPE) {
        cx.check()?;
        let stripe = start..words.end.min(start + STRIPE);
        for (table, rows) in tables.iter_mut().zip(group.chunks(8)) {
            for (i, row) in rows.iter().enumerate() {
                let mut own = [0; STRIPE];
                add(&mut own, &row[stripe.clone()]);
                (0..1 << i).for_each(|j| table[j | 1 << i] = std::array::from_fn(|k| table[j][k] ^ own[k]));
            }
        }
        for (choice, row) in &mut targets {
            let mut sum = [0; STRIPE];
            tables.iter().zip(choice.to_le_bytes()).for_each(|(table, byte)| add(&mut sum, &table[usize::from(byte)]));
            add(&mut row[stripe.clone()], &sum);
        }
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct Echelon {
    /// Each is zero before its pivot, and at the pivots of its own group and of earlier ones.
    rows: Vec<BitRow>,
    /// They ascend within a group.
    pivots: Vec<usize>,
    groups: Vec<Range<usize>>,
}

impl Echelon {
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds rows in turn. Pivots lie in the first `words` words, and any words after those record which independent
    /// rows have been added up. For each dependent row that record is returned: the earlier rows whose sum it is.
    pub fn extend(&mut self, mut batch: Vec<BitRow>, words: usize, cx: &Context) -> Result<Vec<Option<BitRow>>> {
        for group in &self.groups {
            clear(&mut batch, &self.rows[group.clone()], &self.pivots[group.clone()], cx)?;
        }
        let mut records = Vec::with_capacity(batch.len());
        let mut pace = cx.pace();
        while records.len() < batch.len() {
            let start = self.rank();
            while self.rank() < start + GROUP && records.len() < batch.len() {
                let mut row = std::mem::take(&mut batch[records.len()]);
                pace.step(GROUP * row.len())?;
                for (other, &pivot) in self.rows[start..].iter().zip(&self.pivots[start..]) {
                    if has(&row, pivot) {
                        add(&mut row[pivot / 64..], &other[pivot / 64..]);
                    }
                }
                let Some(pivot) = ones(row[..words].iter().copied()).next() else {
                    records.push(Some(row[words..].to_vec()));
                    continue;
                };
                if row.len() > words {
                    flip(&mut row[words..], self.rank());
                }
                let above = self.rows[start..].iter_mut().filter(|other| has(other, pivot));
                above.for_each(|other| add(&mut other[pivot / 64..], &row[pivot / 64..]));
                let place = start + self.pivots[start..].partition_point(|&other| other < pivot);
                self.rows.insert(place, row);
                self.pivots.insert(place, pivot);
                records.push(None);
            }
            if self.rank() > start {
                self.groups.push(start..self.rank());
                clear(&mut batch[records.len()..], &self.rows[start..], &self.pivots[start..], cx)?;
            }
        }
        Ok(records)
    }

    /// The reduced echelon form, by ascending pivots.
    pub fn reduced(mut self, cx: &Context) -> Result<Vec<BitRow>> {
        for group in self.groups {
            let (earlier, rest) = self.rows.split_at_mut(group.start);
            clear(earlier, &rest[..group.len()], &self.pivots[group], cx)?;
        }
        let ascending = sort::places_by_word(self.pivots.iter().map(|&pivot| pivot as u64));
        Ok(ascending.into_iter().map(|place| std::mem::take(&mut self.rows[place])).collect())
    }
}
