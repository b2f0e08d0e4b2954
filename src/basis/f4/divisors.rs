//! Finds the leading monomials that divide a monomial, 64 at a time.

use super::bits;
use super::store::Store;

/// Exponents from the last level on are not told apart here, but by a test of each candidate.
const LEVELS: usize = 16;

#[derive(Default)]
pub(super) struct Divisors {
    /// For each 64 elements, each variable and each level: the elements whose exponent is at most that.
    levels: Vec<u64>,
    /// The elements that may reduce.
    live: Vec<u64>,
    exponents: Vec<u64>,
    pub prefers_latest: bool,
}

impl Divisors {
    pub fn bytes(&self) -> usize {
        8 * self.levels.len()
    }

    pub fn insert(&mut self, element: u32, store: &Store) {
        let (chunk, size) = (element as usize / 64, (store.packing.vars() * LEVELS).max(1));
        if self.live.len() <= chunk {
            self.live.resize(chunk + 1, 0);
            self.levels.resize((chunk + 1) * size, 0);
        }
        bits::insert(&mut self.live, element as usize);
        self.exponents = store.packing.unpack(store.lead(element));
        for (levels, &e) in self.levels[chunk * size..].chunks_mut(LEVELS).zip(&self.exponents) {
            levels[e.min(LEVELS as u64 - 1) as usize..].iter_mut().for_each(|level| *level |= 1 << (element % 64));
        }
    }

    /// The element reduces no more, but is still found by [`any_since`](Self::any_since).
    pub fn retire(&mut self, element: u32) {
        self.live[element as usize / 64] &= !(1 << (element % 64));
    }

    /// A live element whose leading monomial divides. Of a basis in the making that is the shortest, which keeps the
    /// matrix sparse; of one that is being reduced it is the latest, which needs the fewest further reducers.
    pub fn find(&mut self, m: &[u64], store: &Store) -> Option<u32> {
        let (mut best, mut fewest, latest) = (None, u32::MAX, self.prefers_latest);
        self.search(m, store, 0, 0, &mut |element| {
            let terms = store.elements[element as usize].terms;
            if terms <= fewest && store.packing.divides(store.lead(element), m) {
                (best, fewest) = (Some(element), terms);
            }
            latest && best.is_some()
        });
        best
    }

    /// Whether a divisor from `first` on, live or retired, satisfies the predicate.
    pub fn any_since(&mut self, first: u32, m: &[u64], store: &Store, wanted: &dyn Fn(u32) -> bool) -> bool {
        let mut accept = |element| element >= first && store.packing.divides(store.lead(element), m) && wanted(element);
        self.search(m, store, first as usize / 64, u64::MAX, &mut accept)
    }

    /// Offers the candidates, latest first, until one is accepted.
    #[inline]
    fn search(
        &mut self,
        m: &[u64],
        store: &Store,
        first_chunk: usize,
        retired: u64,
        accept: &mut impl FnMut(u32) -> bool,
    ) -> bool {
        let size = (store.packing.vars() * LEVELS).max(1);
        store.packing.layout.unpack(m, &mut self.exponents);
        (0..).zip(&mut self.exponents).for_each(|(var, e)| *e = var * LEVELS as u64 + (*e).min(LEVELS as u64 - 1));
        for chunk in (first_chunk..self.live.len()).rev() {
            let (levels, mut found) = (&self.levels[chunk * size..][..size], self.live[chunk] | retired);
            for places in self.exponents.chunks(4) {
                if found == 0 {
                    break;
                }
                places.iter().for_each(|&place| found &= levels[place as usize]);
            }
            while found != 0 {
                let element = 64 * chunk as u32 + found.ilog2();
                if accept(element) {
                    return true;
                }
                found ^= 1 << found.ilog2();
            }
        }
        false
    }
}
