//! Products by adding into a dense array, one cache-sized chunk of keys at a time.
//!
//! A key is a chunk number and an offset. The factors' terms are grouped by chunk, and each pair of groups adds into
//! one chunk of the result, or into two where offsets carry. A bitmap finds the sums of a thinly filled chunk.

use super::accumulator::{Factors, Table};
use super::keys::{Key, Window};
use super::output::Output;
use super::radix::Radix;
use crate::coeff::Domain;
use crate::control::{Context, Result};
use std::sync::OnceLock;

/// The size of a chunk: about half of a second-level cache.
const CHUNK_BYTES: usize = 1 << 19;
/// Pairs of groups listed at a time, which bounds the memory.
pub(super) const MAX_PAIRS: f64 = 1e6;

struct Group {
    chunk: u64,
    terms: std::ops::Range<usize>,
}

/// The factors' keys, cut into chunk numbers and offsets.
pub(super) struct Chunks {
    pub size: u64,
    groups: [Vec<Group>; 2],
    offsets: [Vec<u32>; 2],
    padded: OnceLock<Option<Padded>>,
}

/// The second factor with a zero after each run of adjacent keys, for taking two adjacent rows at once.
#[derive(Default)]
struct Padded {
    /// One more than each offset.
    slots: Vec<u32>,
    coeffs: Vec<i64>,
    /// Where each group starts, and the last ends.
    starts: Vec<usize>,
}

impl Chunks {
    /// `None` unless the runs are long enough to pay for their padding.
    fn padded(&self, coeffs: &[i64]) -> Option<Padded> {
        let mut padded = Padded { starts: vec![0], ..Padded::default() };
        for group in &self.groups[1] {
            let mut next = group.terms.start;
            for run in self.offsets[1][group.terms.clone()].chunk_by(|a, b| *a == b + 1) {
                padded.slots.extend((run[run.len() - 1]..=run[0] + 1).rev());
                padded.coeffs.extend(coeffs[next..next + run.len()].iter().chain(&[0]));
                next += run.len();
            }
            padded.starts.push(padded.slots.len());
        }
        (2 * padded.slots.len() < 3 * coeffs.len()).then_some(padded)
    }

    /// For keys of one word, and about `products` products.
    pub(super) fn new<K: Key>(keys: [&[K]; 2], radix: &Radix, slot_bytes: usize, products: f64) -> Chunks {
        let limit = ((CHUNK_BYTES / slot_bytes) as f64).min(2.0 * products).max(64.0) as u64;
        // A whole number of digits never carries; a much smaller chunk than the limit is worse than carries.
        let stride = radix.strides().find(|&stride| stride <= limit).unwrap_or(1);
        let size = if stride < limit / 16 && stride as f64 != radix.size() { limit / stride * stride } else { stride };
        let [(a, a_offsets), (b, b_offsets)] = keys.map(|keys| {
            let (mut groups, mut offsets, mut start) = (Vec::<Group>::new(), Vec::with_capacity(keys.len()), u64::MAX);
            for (i, key) in keys.iter().map(|key| key.words()[0]).enumerate() {
                match groups.last_mut().filter(|_| key >= start) {
                    Some(group) => group.terms.end += 1,
                    None => {
                        groups.push(Group { chunk: key / size, terms: i..i + 1 });
                        start = key / size * size;
                    }
                }
                offsets.push((key - start) as u32);
            }
            (groups, offsets)
        });
        Chunks { size, groups: [a, b], offsets: [a_offsets, b_offsets], padded: OnceLock::new() }
    }

    pub(super) fn pairs(&self) -> f64 {
        self.groups[0].len() as f64 * self.groups[1].len() as f64
    }

    /// Nanoseconds for the whole product, beyond the arithmetic and the output.
    pub(super) fn overhead(&self) -> f64 {
        let [a, b] = &self.groups;
        let range = |groups: &[Group]| groups.first().zip(groups.last()).map_or(0, |(x, y)| x.chunk - y.chunk) as f64;
        let slots = self.pairs().min(range(a) + range(b) + 1.0) * self.size as f64;
        let products = self.offsets[0].len() as f64 * self.offsets[1].len() as f64;
        let rows = self.offsets[0].len() as f64 * b.len() as f64;
        50.0 * self.pairs() + 5.0 * rows + (slots / 100.0 + 1.5 * products).min(1.5 * slots) + 0.5 * self.size as f64
    }

    /// The pairs of groups that reach the chunks `first..=last`, as (chunk, group of a, group of b), descending.
    fn schedule(&self, first: u64, last: u64) -> Vec<(u64, u32, u32)> {
        let ([a, b], [a_offsets, b_offsets], mut pairs) = (&self.groups, &self.offsets, Vec::new());
        for (i, x) in a.iter().enumerate() {
            let start = b.partition_point(|y| x.chunk + y.chunk > last);
            for (j, y) in b.iter().enumerate().skip(start).take_while(|(_, y)| x.chunk + y.chunk + 1 >= first) {
                let least = u64::from(a_offsets[x.terms.end - 1] + b_offsets[y.terms.end - 1]) / self.size;
                let most = u64::from(a_offsets[x.terms.start] + b_offsets[y.terms.start]) / self.size;
                let chunks = (x.chunk + y.chunk + least).max(first)..=(x.chunk + y.chunk + most).min(last);
                pairs.extend(chunks.map(|chunk| (chunk, i as u32, j as u32)));
            }
        }
        pairs.sort_unstable_by_key(|&(chunk, ..)| !chunk);
        pairs
    }

    pub(super) fn multiply<K: Key, D: Domain>(
        &self,
        factors: &Factors<D>,
        window: &Window<K>,
        out: &mut Output<K, D>,
        cx: &Context,
    ) -> Result<()> {
        let ([a, b], [a_offsets, b_offsets], size) = (&self.groups, &self.offsets, self.size as u32);
        let (low, high) = (window.low.words()[0], window.high.as_ref().map_or(u64::MAX, |high| high.words()[0]));
        let (mut table, mut touched) = (Table::new(factors), vec![0u64; size.div_ceil(64) as usize]);
        table.reserve(size as usize);
        let padded = || self.padded.get_or_init(|| self.padded(factors.second_words()?)).as_ref();
        let (mut pace, weight) = (cx.pace(), factors.cost().ceil() as usize);
        for pairs in self.schedule(low / self.size, high.saturating_sub(1) / self.size).chunk_by(|x, y| x.0 == y.0) {
            let groups = || pairs.iter().map(|&(_, i, j)| (&a[i as usize], &b[j as usize]));
            let thin = groups().map(|(x, y)| x.terms.len() * y.terms.len()).sum::<usize>() < 2 * size as usize;
            let (chunk, mut least, mut most) = (pairs[0].0, size, 0);
            for ((x, y), &(.., j)) in groups().zip(pairs) {
                let (columns, carry) = (&b_offsets[y.terms.clone()], if x.chunk + y.chunk == chunk { 0 } else { size });
                least = least.min((a_offsets[x.terms.end - 1] + columns[columns.len() - 1]).saturating_sub(carry));
                most = most.max((a_offsets[x.terms.start] + columns[0] - carry).min(size - 1));
                // The columns before this one carry; there are fewer of them in each further row.
                let mut split = columns.partition_point(|offset| a_offsets[x.terms.start] + offset >= size);
                let paired = if thin || split > 0 { None } else { padded() };
                let mut rows = x.terms.clone();
                while let Some(i) = rows.next() {
                    if let Some(padded) = paired.filter(|_| !rows.is_empty() && a_offsets[i] == a_offsets[i + 1] + 1) {
                        let range = padded.starts[j as usize]..padded.starts[j as usize + 1];
                        pace.step(range.len() * weight)?;
                        table.add_adjacent_rows(
                            i,
                            &padded.slots[range.clone()],
                            a_offsets[i + 1] as usize,
                            &padded.coeffs[range],
                        );
                        rows.next();
                        continue;
                    }
                    while split > 0 && a_offsets[i] + columns[split - 1] < size {
                        split -= 1;
                    }
                    let (first, slots) = if carry == 0 { (split, &columns[split..]) } else { (0, &columns[..split]) };
                    let base = (a_offsets[i] as usize).wrapping_sub(carry as usize);
                    table.add_row(i, y.terms.start + first, slots, base);
                    for slot in slots.iter().take_while(|_| thin).map(|&slot| base.wrapping_add(slot as usize)) {
                        touched[slot / 64] |= 1 << (slot % 64);
                    }
                    pace.step(slots.len() * weight)?;
                }
            }
            // The slots that may hold a sum, a word of them at a time.
            let words = least as usize / 64..most as usize / 64 + 1;
            for (word, bits) in words.clone().zip(&mut touched[words]).rev().filter(|(_, bits)| !thin || **bits != 0) {
                let all = || u64::MAX >> (64 * word + 63).saturating_sub(most as usize);
                let mut bits = if thin { std::mem::take(bits) } else { all() }.reverse_bits();
                while bits != 0 {
                    let slot = 64 * word + 63 - bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    let (coeff, value) = (table.take(slot), chunk * self.size + slot as u64);
                    if !factors.domain.is_zero(&coeff) && (low..high).contains(&value) {
                        let mut key = K::zero(1);
                        key.words_mut()[0] = value;
                        out.push(key, coeff)?;
                    }
                }
            }
        }
        Ok(())
    }
}
