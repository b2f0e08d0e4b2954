//! Products by hashing, one window of keys at a time.
//!
//! Windows are cut so that their table stays in cache. Only a window's non-zero sums are sorted, so the logarithm is
//! paid for each term of the result and not, as in a heap, for each product. Where products seldom meet, the
//! table is left out and the sort finds the few that do.

use super::accumulator::{Factors, Table};
use super::keys::{Key, Terms, View, Window};
use super::output::Output;
use super::sort::Sorter;
use crate::coeff::Domain;
use crate::control::{Context, Result, Rng};

/// Products in a window: trades the size of the table against the visits to every row.
const WINDOW_PRODUCTS: usize = 1 << 12;
/// A window may hold this many sums without declaring them. Only a factor of thousands of terms gives more.
const UNDECLARED_SUMS: usize = 1 << 16;
/// What a sum takes beside its key and its slot: its places in the index, among the survivors and in their order.
const SUM_BYTES: usize = 64;
/// Samples for each cut.
const OVERSAMPLING: usize = 6;

/// For each row, the columns whose products lie in the window.
fn spans<K: Key>([a, b]: [&[K]; 2], window: &Window<K>) -> Vec<(usize, usize)> {
    let span = |key: &K| {
        (
            b.partition_point(|other| window.is_above(&key.plus(other))),
            b.partition_point(|other| key.plus(other) >= window.low),
        )
    };
    a.iter().map(span).collect()
}

/// The number of products in the window.
pub(super) fn count_products<K: Key>(keys: [&[K]; 2], window: &Window<K>) -> usize {
    spans(keys, window).iter().map(|(first, end)| end - first).sum()
}

/// Descending keys that cut the window into pieces of about `size` products, from an even sample of them.
pub(super) fn cuts<K: Key>(keys: [&[K]; 2], window: &Window<K>, size: usize) -> Vec<K> {
    let (mut rng, step) = (Rng::new(0), (size / OVERSAMPLING).max(1));
    let (mut samples, mut skip) = (Vec::new(), step / 2);
    for (key, (mut column, end)) in keys[0].iter().zip(spans(keys, window)) {
        while end - column > skip {
            column += skip;
            samples.push(key.plus(&keys[1][column]));
            skip = step / 2 + 1 + rng.below(step as u64) as usize;
        }
        skip -= end - column;
    }
    samples.sort_unstable();
    samples.into_iter().rev().skip(OVERSAMPLING).step_by(OVERSAMPLING).collect()
}

/// Numbers the distinct keys in their order of appearance.
struct Numbering<K> {
    keys: Vec<K>,
    /// Open addressing; an entry is a number plus one.
    index: Vec<u32>,
    shift: u32,
}

impl<K: Key> Numbering<K> {
    /// Keeps the index at most a quarter full with `more` further keys.
    #[inline]
    fn reserve(&mut self, more: usize) {
        if 4 * (self.keys.len() + more) > self.index.len() {
            let size = (4 * (self.keys.len() + more)).next_power_of_two();
            (self.index, self.shift) = (vec![0; size], 64 - size.ilog2());
            std::mem::take(&mut self.keys).into_iter().for_each(|key| _ = self.number(key));
        }
    }

    #[inline]
    fn number(&mut self, key: K) -> u32 {
        let mut place = (key.hash() >> self.shift) as usize;
        loop {
            match self.index[place] {
                0 => {
                    self.keys.push(key);
                    self.index[place] = self.keys.len() as u32;
                    return self.index[place] - 1;
                }
                entry if self.keys[entry as usize - 1] == key => return entry - 1,
                _ => place = (place + 1) & (self.index.len() - 1),
            }
        }
    }
}

pub(super) fn multiply<K: Key, D: Domain>(
    keys: [&[K]; 2],
    factors: &Factors<D>,
    window: &Window<K>,
    out: &mut Output<K, D>,
    cx: &Context,
) -> Result<()> {
    let ([a, b], d) = (keys, factors.domain);
    let mut columns: Vec<usize> = spans(keys, window).iter().map(|&(first, _)| first).collect();
    let (mut table, mut numbering) = (Table::new(factors), Numbering { keys: Vec::new(), index: Vec::new(), shift: 0 });
    let (mut slots, mut first_row, mut sorter) = (Vec::new(), 0, Sorter::default());
    let (mut survivors, mut hashing) = (Terms::default(), true);
    let (subtrahend, mut pace) = (std::mem::replace(&mut out.subtrahend, View::EMPTY), cx.pace());
    let weight = factors.cost() as usize + 2;
    let sum_bytes = SUM_BYTES + size_of::<K>() + factors.slot_bytes();
    let memory = cx.charge(0.0)?;
    let mut declared = UNDECLARED_SUMS;
    for piece in window.split(cuts(keys, window, WINDOW_PRODUCTS.max(8 * a.len()))) {
        let mut products = 0;
        first_row += columns[first_row..].iter().take_while(|&&column| column == b.len()).count();
        for (i, key) in a.iter().enumerate().skip(first_row) {
            let rest = &b[columns[i]..];
            let count = rest.iter().take_while(|other| key.plus(other) >= piece.low).count();
            if count == 0 && columns[i] == 0 {
                break;
            }
            pace.step(count * weight)?;
            if numbering.keys.len() > declared {
                memory.grow((numbering.keys.len() - declared) * sum_bytes)?;
                declared = numbering.keys.len();
            }
            slots.clear();
            if hashing {
                numbering.reserve(count);
                slots.extend(rest[..count].iter().map(|other| numbering.number(key.plus(other))));
            } else {
                slots.extend(products as u32..(products + count) as u32);
                numbering.keys.extend(rest[..count].iter().map(|other| key.plus(other)));
            }
            table.reserve(numbering.keys.len());
            table.add_row(i, columns[i], &slots, 0);
            (columns[i], products) = (columns[i] + count, products + count);
        }
        let known = subtrahend.within(&piece);
        for (key, coeff) in known.keys.iter().zip(known.coeffs) {
            numbering.reserve(1);
            let slot = numbering.number(key.clone()) as usize;
            table.reserve(slot + 1);
            let sum = table.take(slot);
            if sum != *coeff {
                survivors.push(key.clone(), d.sub(&sum, coeff));
            }
        }
        for (slot, key) in numbering.keys.drain(..).enumerate() {
            let sum = table.take(slot);
            if !d.is_zero(&sum) {
                survivors.push(key, sum);
            }
        }
        if hashing {
            numbering.index.fill(0);
        }
        let (Terms { keys, coeffs }, mut distinct) = (&mut survivors, 0);
        let mut order = sorter.order(keys).peekable();
        while let Some(i) = order.next() {
            let mut sum = std::mem::take(&mut coeffs[i]);
            while let Some(j) = order.next_if(|&j| keys[j] == keys[i]) {
                sum = d.add(&sum, &coeffs[j]);
            }
            out.store(keys[i].clone(), sum)?;
            distinct += 1;
        }
        drop(order);
        keys.clear();
        coeffs.clear();
        hashing = subtrahend.len() > 0 || 8 * distinct < 7 * products;
    }
    Ok(())
}
