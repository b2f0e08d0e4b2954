//! The rows that an elimination has left, and the choice of its next pivot.
//!
//! A pivot with r other entries in its row and c in its column creates at most r·c entries. Markowitz's rule takes one
//! with a small product, here from the few shortest columns of one diagonal block after another.

use super::Row;
use super::blocks::{Blocks, completed};
use crate::control::{Charge, Context, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The shortest columns that are searched: trades the time of a choice against fill.
const SEARCHED_COLUMNS: usize = 4;
/// What an entry takes in its row and in the list of its column, and what an empty row or column takes.
const ENTRY_BYTES: usize = 48;
const LINE_BYTES: f64 = 96.0;

/// The order in which columns get their pivots: group after group, and within one as sparsity suggests.
pub(super) type Schedule = Vec<Vec<usize>>;

/// The diagonal blocks of the first `unknowns` columns, and then each other column.
pub(super) fn by_blocks(pattern: &[Vec<usize>], unknowns: usize, columns: usize, cx: &Context) -> Result<Schedule> {
    let blocks = Blocks::new(pattern, unknowns, cx)?;
    let unmatched = completed(blocks.order(|pair| pair.1, unknowns), columns).split_off(blocks.structural_rank());
    let groups = blocks.diagonal.iter().map(|block| block.iter().map(|pair| pair.1).collect());
    Ok(groups.chain(unmatched.into_iter().map(|column| vec![column])).collect())
}

/// From left to right, which finds the first independent columns.
pub(super) fn in_order(columns: usize) -> Schedule {
    (0..columns).map(|column| vec![column]).collect()
}

/// A pivot, with the rows that have been taken out for it.
pub(super) struct Pivot<V> {
    pub row: usize,
    pub column: usize,
    pub value: V,
    /// The other entries of its row.
    pub rest: Row<V>,
    /// The other rows with an entry in its column: the index, that entry, and the other ones. Each must be put back.
    pub below: Vec<(usize, V, Row<V>)>,
}

pub(super) struct Remaining<'a, V> {
    rows: Vec<Row<V>>,
    /// For each column, some rows among which are all that have an entry in it; and how many have.
    holders: Vec<Vec<usize>>,
    counts: Vec<usize>,
    groups: std::vec::IntoIter<Vec<usize>>,
    /// The columns of the present group that have no pivot yet. The heap has each under its count, and stale ones.
    is_open: Vec<bool>,
    shortest: BinaryHeap<Reverse<(usize, usize)>>,
    /// The columns of the latest pivot row, whose counts are changing.
    touched: Vec<usize>,
    /// The bytes of an entry, which also rank pivots of equal fill.
    bytes: fn(&V) -> usize,
    held: usize,
    memory: Charge<'a>,
}

impl<'a, V> Remaining<'a, V> {
    pub(super) fn new(rows: Vec<Row<V>>, schedule: Schedule, bytes: fn(&V) -> usize, cx: &'a Context) -> Result<Self> {
        let columns = schedule.iter().map(Vec::len).sum();
        cx.afford(LINE_BYTES * (rows.len() + columns) as f64)?;
        let mut remaining = Remaining {
            rows: rows.iter().map(|_| Vec::new()).collect(),
            holders: vec![Vec::new(); columns],
            counts: vec![0; columns],
            groups: schedule.into_iter(),
            is_open: vec![false; columns],
            shortest: BinaryHeap::new(),
            touched: Vec::new(),
            bytes,
            held: 0,
            memory: cx.charge(0.0)?,
        };
        for (index, row) in rows.into_iter().enumerate() {
            row.iter().for_each(|(column, _)| remaining.holders[*column].push(index));
            remaining.put_back(index, row)?;
        }
        Ok(remaining)
    }

    fn row_bytes(&self, row: &Row<V>) -> usize {
        row.iter().map(|(_, value)| ENTRY_BYTES + (self.bytes)(value)).sum()
    }

    /// A row may have gained entries only in the columns of the pivot row.
    pub(super) fn put_back(&mut self, index: usize, row: Row<V>) -> Result<()> {
        row.iter().for_each(|(column, _)| self.counts[*column] += 1);
        self.held += self.row_bytes(&row);
        self.rows[index] = row;
        self.memory.set(self.held)
    }

    fn place(&self, row: usize, column: usize) -> Option<usize> {
        self.rows[row].binary_search_by_key(&column, |(column, _)| *column).ok()
    }

    /// Takes a row out, as its entry in a column and the others.
    fn take(&mut self, index: usize, column: usize) -> Option<(V, Row<V>)> {
        let place = self.place(index, column)?;
        let mut row = std::mem::take(&mut self.rows[index]);
        row.iter().for_each(|(column, _)| self.counts[*column] -= 1);
        self.held -= self.row_bytes(&row);
        Some((row.remove(place).1, row))
    }

    /// The next of the shortest open columns that has entries. It leaves the heap.
    fn pop_shortest(&mut self) -> Option<usize> {
        let Remaining { shortest, is_open, counts, .. } = self;
        let is_current = |&(count, column): &(usize, usize)| is_open[column] && count == counts[column] && count > 0;
        std::iter::from_fn(|| shortest.pop()).map(|entry| entry.0).find(is_current).map(|(_, column)| column)
    }

    /// The row and the column of the best pivot in the present group.
    fn choose(&mut self) -> Option<(usize, usize)> {
        let mut best = None;
        let mut searched = Vec::new();
        while searched.len() < SEARCHED_COLUMNS
            && let Some(column) = self.pop_shortest()
        {
            if searched.contains(&column) {
                continue;
            }
            searched.push(column);
            let mut holders = std::mem::take(&mut self.holders[column]);
            holders.sort_unstable();
            holders.dedup();
            holders.retain(|&row| {
                let Some(place) = self.place(row, column) else { return false };
                let others = self.rows[row].len() - 1;
                let rank = ((self.counts[column] - 1) * others, (self.bytes)(&self.rows[row][place].1), row, column);
                best = Some(best.map_or(rank, |best| rank.min(best)));
                true
            });
            self.holders[column] = holders;
        }
        self.touched = searched;
        best.map(|(.., row, column)| (row, column))
    }

    /// Nothing, once no entries are left.
    pub(super) fn next_pivot(&mut self) -> Option<Pivot<V>> {
        let (row, column) = loop {
            let open = self.touched.drain(..).filter(|&column| self.is_open[column]);
            self.shortest.extend(open.map(|column| Reverse((self.counts[column], column))));
            if let Some(found) = self.choose() {
                break found;
            }
            self.touched = self.groups.next()?;
            self.touched.iter().for_each(|&column| self.is_open[column] = true);
        };
        self.is_open[column] = false;
        let (value, rest) = self.take(row, column)?;
        // The pivot row stays in memory until the elimination ends.
        self.held += self.row_bytes(&rest);
        let mut below = Vec::new();
        for index in std::mem::take(&mut self.holders[column]) {
            let Some((entry, others)) = self.take(index, column) else { continue };
            let mut own = others.iter().map(|(column, _)| *column).peekable();
            for (column, _) in &rest {
                while own.next_if(|own| own < column).is_some() {}
                if own.peek() != Some(column) {
                    self.holders[*column].push(index);
                }
            }
            below.push((index, entry, others));
        }
        self.touched.extend(rest.iter().map(|(column, _)| *column));
        Some(Pivot { row, column, value, rest, below })
    }
}
