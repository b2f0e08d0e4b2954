//! Products by merging the rows a[i]·b through a heap, after Johnson, and Monagan and Pearce.
//!
//! Needs no memory beyond one entry a row, and wins when one factor has very few terms. Costs O(nm log min(n, m)).

use super::keys::{Key, View, Window};
use super::output::Output;
use crate::coeff::Domain;
use crate::control::{Context, Result};
use std::collections::BinaryHeap;

/// A monomial as a [`Frontier`] needs it: ordered, with a product that keeps the order.
pub(crate) trait Monomial: Ord {
    fn times(&self, other: &Self) -> Self;
}

impl<K: Key> Monomial for K {
    #[inline]
    fn times(&self, other: &K) -> K {
        self.plus(other)
    }
}

/// The products rows[i]·columns[j] that are not below `low`, by descending key. The columns may grow meanwhile.
///
/// A product enters the heap only after the one above it and the one before it have left, which keeps it small.
pub(crate) struct Frontier<'a, K> {
    rows: &'a [K],
    low: K,
    heap: BinaryHeap<(K, u32)>,
    /// For each row: its next column, and whether that product is in the heap.
    next: Vec<(usize, bool)>,
}

impl<'a, K: Monomial> Frontier<'a, K> {
    /// Starts with no columns.
    pub(crate) fn new(rows: &'a [K], low: K) -> Self {
        Frontier { rows, low, heap: BinaryHeap::new(), next: vec![(0, false); rows.len()] }
    }

    /// The key of a row's next product, if its turn has come; it then counts as entered.
    #[inline]
    fn claim(&mut self, row: usize, columns: &[K]) -> Option<K> {
        let &(column, false) = self.next.get(row)? else { return None };
        let ready = column < if row == 0 { columns.len() } else { self.next[row - 1].0 };
        let key = ready.then(|| self.rows[row].times(&columns[column])).filter(|key| *key >= self.low)?;
        self.next[row].1 = true;
        Some(key)
    }

    /// Enters the next product of a row if its turn has come. Call it for row 0 after adding a column.
    #[inline]
    pub(crate) fn offer(&mut self, row: usize, columns: &[K]) {
        if let Some(key) = self.claim(row, columns) {
            self.heap.push((key, row as u32));
        }
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<&K> {
        self.heap.peek().map(|(key, _)| key)
    }

    /// The row and column of a product with this key, which is not below the greatest one left.
    #[inline]
    pub(crate) fn pop_equal(&mut self, key: &K, columns: &[K]) -> Option<(usize, usize)> {
        let row = self.heap.peek().filter(|top| top.0 == *key)?.1 as usize;
        let column = self.next[row].0;
        self.next[row] = (column + 1, false);
        // Replacing the top sifts once, and not far when a neighbouring product stays near it.
        if let Some(key) = self.claim(row, columns) {
            self.heap.peek_mut()?.0 = key;
            self.offer(row + 1, columns);
        } else if let Some(key) = self.claim(row + 1, columns) {
            *self.heap.peek_mut()? = (key, row as u32 + 1);
        } else {
            self.heap.pop();
        }
        Some((row, column))
    }
}

pub(super) fn multiply<K: Key, D: Domain>(
    [a, b]: [View<K, D::Elem>; 2],
    window: &Window<K>,
    out: &mut Output<K, D>,
    cx: &Context,
) -> Result<()> {
    let (d, mut frontier) = (out.domain, Frontier::new(a.keys, window.low.clone()));
    for (row, key) in a.keys.iter().enumerate() {
        frontier.next[row].0 = b.keys.partition_point(|other| window.is_above(&key.plus(other)));
        frontier.offer(row, b.keys);
    }
    let (mut sum, mut pace) = (D::Sum::default(), cx.pace());
    while let Some(key) = frontier.peek().cloned() {
        while let Some((i, j)) = frontier.pop_equal(&key, b.keys) {
            pace.step(8 + d.heap_bytes(&b.coeffs[j]))?;
            d.add_mul(&mut sum, &a.coeffs[i], &b.coeffs[j]);
        }
        out.push(key, d.take(&mut sum))?;
    }
    Ok(())
}
