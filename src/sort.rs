//! Stable sorts that are compiled once.
//!
//! The standard sorts are compiled anew for each closure, and for each field if their caller is generic. These sort
//! places instead of items, so that one copy serves all. The price is a list of places and an indirect comparison,
//! which only the innermost loops cannot afford. Those use the standard unstable sorts, outside generic functions.

use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// The places `0..count`, ascending by a comparison.
#[inline(never)]
pub(crate) fn places_by(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    #[allow(clippy::disallowed_methods)]
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// The places of the keys, from the least key to the greatest.
pub(crate) fn places_by_word(keys: impl Iterator<Item = u64>) -> Vec<usize> {
    sorted_places(keys.enumerate().collect())
}

#[inline(never)]
fn sorted_places(mut keyed: Vec<(usize, u64)>) -> Vec<usize> {
    #[allow(clippy::disallowed_methods)]
    keyed.sort_by_key(|&(_, key)| key);
    keyed.into_iter().map(|(place, _)| place).collect()
}

pub(crate) fn by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    if items.len() > 1 {
        let places = places_by(items.len(), &mut |a, b| compare(&items[a], &items[b]));
        permute(items, places);
    }
}

pub(crate) fn ascending<T: Ord>(items: &mut [T]) {
    by(items, T::cmp);
}

/// The key is computed at each comparison.
pub(crate) fn by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// The key is computed once for each item.
pub(crate) fn by_cached_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    if items.len() > 1 {
        let keys: Vec<K> = items.iter().map(key).collect();
        permute(items, places_by(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])));
    }
}

/// For a key of one word, which needs no indirect comparison.
pub(crate) fn by_word<T>(items: &mut [T], key: impl FnMut(&T) -> u64) {
    if items.len() > 1 {
        let places = places_by_word(items.iter().map(key));
        permute(items, places);
    }
}

/// The entries of a map by ascending key. A hash map and this take far less code than a B-tree for each pair of types.
pub(crate) fn entries<K: Ord, V>(map: FxHashMap<K, V>) -> Vec<(K, V)> {
    let mut entries = Vec::from_iter(map);
    by(&mut entries, |a, b| a.0.cmp(&b.0));
    entries
}

/// The items in ascending order, each once.
pub(crate) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    ascending(&mut items);
    items.dedup();
    items
}

/// Brings the item at `sources[i]` to place i, one cycle of the permutation after another.
#[inline(never)]
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            // A place that is done becomes its own source, so its cycle is not followed again.
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

/// The inverse of a permutation.
pub(crate) fn ranks(order: &[u32]) -> Vec<u32> {
    let mut ranks = vec![0; order.len()];
    (0..).zip(order).for_each(|(rank, &place)| ranks[place as usize] = rank);
    ranks
}

#[cfg(test)]
mod tests {
    use crate::control::Rng;

    #[test]
    fn sorts_ascend_and_keep_equal_items_in_order() {
        let mut rng = Rng::new(1);
        for count in 0..100 {
            let items: Vec<(u64, usize)> = (0..count).map(|place| (rng.below(8), place)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            let mut compared = items.clone();
            super::by(&mut compared, |a, b| a.0.cmp(&b.0));
            assert_eq!(compared, expected);
            let mut keyed = items;
            super::by_word(&mut keyed, |item| item.0);
            assert_eq!(keyed, expected);
        }
    }
}
