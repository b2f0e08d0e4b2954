//! Sorts the keys of one window: by counting on their first bits that differ, then by comparison where those agree.

use super::keys::Key;

/// The bits of one counting pass, of which there are two.
const PASS_BITS: u32 = 11;
/// Fewer keys do not pay for the counters.
const COUNTED: usize = 256;

/// Scratch memory, kept from one window to the next.
#[derive(Default)]
pub(super) struct Sorter {
    /// Leading bits in the upper half, and a position in the lower.
    items: Vec<u64>,
    moved: Vec<u64>,
}

impl Sorter {
    /// The positions of the keys, from that of the greatest key down.
    pub(super) fn order<K: Key>(&mut self, keys: &[K]) -> impl Iterator<Item = usize> {
        self.items.clear();
        match (keys.len() >= COUNTED).then(|| first_varying(keys)).flatten() {
            Some((word, least, greatest)) => {
                let shift = ((greatest - least).ilog2() + 1).saturating_sub(2 * PASS_BITS);
                let item = |(key, position): (&K, u64)| (greatest - key.words()[word]) >> shift << 32 | position;
                self.items.extend(keys.iter().zip(0..).map(item));
                self.count(32);
                self.count(32 + PASS_BITS);
            }
            None => self.items.extend(0..keys.len() as u64),
        }
        for run in self.items.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
            run.sort_unstable_by(|&a, &b| keys[b as u32 as usize].cmp(&keys[a as u32 as usize]));
        }
        self.items.iter().map(|&item| item as u32 as usize)
    }

    /// A stable sort by the bits from `shift` on.
    fn count(&mut self, shift: u32) {
        let (mut starts, digit) = ([0u32; 1 << PASS_BITS], |item: u64| (item >> shift) as usize % (1 << PASS_BITS));
        self.items.iter().for_each(|&item| starts[digit(item)] += 1);
        starts.iter_mut().fold(0, |sum, start| sum + std::mem::replace(start, sum));
        self.moved.resize(self.items.len(), 0);
        for &item in &self.items {
            self.moved[starts[digit(item)] as usize] = item;
            starts[digit(item)] += 1;
        }
        std::mem::swap(&mut self.items, &mut self.moved);
    }
}

/// The first word in which the keys differ, with its least and its greatest value.
fn first_varying<K: Key>(keys: &[K]) -> Option<(usize, u64, u64)> {
    (0..keys[0].words().len()).find_map(|word| {
        let values = keys.iter().map(|key| key.words()[word]);
        let (least, greatest) = values.fold((u64::MAX, 0), |(least, greatest), x| (least.min(x), greatest.max(x)));
        (least < greatest).then_some((word, least, greatest))
    })
}
