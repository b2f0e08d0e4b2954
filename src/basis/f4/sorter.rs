//! Sorting by ranks that are known beforehand.

use crate::basis::bits;
use crate::sort::places_by_word;

/// A list this many times shorter than the words of a [`Sorter`] is sorted sooner than those are read.
const SPARSE_LIST: usize = 16;

/// Sorts lists of distinct numbers below a bound, in linear time where they are dense.
pub(super) struct Sorter {
    present: Vec<u64>,
    places: Vec<u32>,
}

impl Sorter {
    pub fn new(bound: usize) -> Sorter {
        Sorter { present: vec![0; bound.div_ceil(64)], places: vec![0; bound] }
    }

    /// The places of the items, by ascending rank.
    pub fn arrange(&mut self, items: &[u32], ranks: &[u32]) -> Vec<u32> {
        if SPARSE_LIST * items.len() < self.present.len() {
            let places = places_by_word(items.iter().map(|&item| ranks[item as usize].into()));
            return places.into_iter().map(|place| place as u32).collect();
        }
        let mut order = Vec::with_capacity(items.len());
        for (place, &item) in (0..).zip(items) {
            let rank = ranks[item as usize] as usize;
            bits::insert(&mut self.present, rank);
            self.places[rank] = place;
        }
        bits::for_each(&self.present, |rank| order.push(self.places[rank]));
        self.present.fill(0);
        order
    }
}
