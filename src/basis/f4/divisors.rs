//! Finds the leading monomials that divide a monomial, 64 at a time.

use super::store::Store;
use crate::basis::bits;
use crate::basis::monomials::Packing;
use crate::sort;

/// Exponents from the last level on are not told apart here, but by a test of each candidate.
const LEVELS: usize = 16;
/// The variables between two tests for an empty set of candidates: trades a branch against needless loads.
const VARIABLES_PER_TEST: usize = 12;

/// For each 64 numbered monomials, each variable and each level: those whose exponent is at most that.
#[derive(Default)]
struct Index(Vec<u64>);

impl Index {
    fn size(vars: usize) -> usize {
        (vars * LEVELS).max(1)
    }

    fn insert(&mut self, number: usize, exponents: &[u64]) {
        let chunk = number / 64;
        let size = Index::size(exponents.len());
        self.0.resize(self.0.len().max((chunk + 1) * size), 0);
        for (levels, &e) in self.0[chunk * size..].chunks_mut(LEVELS).zip(exponents) {
            levels[e.min(LEVELS as u64 - 1) as usize..].iter_mut().for_each(|level| *level |= 1 << (number % 64));
        }
    }

    /// Those among `found` in a chunk that may divide the monomial with these places of its levels.
    #[inline]
    fn candidates(&self, chunk: usize, places: &[u64], mut found: u64) -> u64 {
        let levels = &self.0[chunk * Index::size(places.len())..];
        for places in places.chunks(VARIABLES_PER_TEST) {
            if found == 0 {
                break;
            }
            places.iter().for_each(|&place| found &= levels[place as usize]);
        }
        found
    }
}

#[derive(Default)]
pub(super) struct Divisors {
    by_age: Index,
    /// The elements that may reduce.
    live: Vec<u64>,
    /// The elements below `ranked`, from the shortest, as far as they were live then.
    shortest: Vec<u32>,
    /// The same, numbered by their ranks.
    by_rank: Index,
    ranked: usize,
    /// One more than the latest element.
    end: usize,
    /// Searches since the ranking.
    searches: usize,
    places: Vec<u64>,
    pub prefers_latest: bool,
}

impl Divisors {
    pub fn bytes(&self) -> usize {
        16 * self.by_age.0.len()
    }

    pub fn insert(&mut self, element: u32, store: &Store) {
        self.end = self.end.max(element as usize + 1);
        self.live.resize(self.end.div_ceil(64), 0);
        bits::insert(&mut self.live, element as usize);
        self.by_age.insert(element as usize, &store.fields.unpack(store.lead(element)));
    }

    /// The element reduces no more, but is still found by [`any_since`](Self::any_since).
    pub fn retire(&mut self, element: u32) {
        self.live[element as usize / 64] &= !(1 << (element % 64));
    }

    fn locate(&mut self, m: &[u64], store: &Store) {
        self.places.resize(store.fields.vars(), 0);
        store.fields.layout.unpack(m, &mut self.places);
        (0..).zip(&mut self.places).for_each(|(var, e)| *e = var * LEVELS as u64 + (*e).min(LEVELS as u64 - 1));
    }

    fn rank(&mut self, store: &Store) {
        let mut order = Vec::new();
        let mut index = Index::default();
        bits::for_each(&self.live, |element| order.push(element as u32));
        sort::by_word(&mut order, |&element| store.elements[element as usize].terms.into());
        order.iter().enumerate().for_each(|(rank, &g)| index.insert(rank, &store.fields.unpack(store.lead(g))));
        self.shortest = order;
        self.by_rank = index;
        self.ranked = self.end;
        self.searches = 0;
    }

    /// A live element whose leading monomial divides. Of a basis in the making that is the shortest, which keeps the
    /// matrix sparse; of one that is being reduced it is the latest, which needs the fewest further reducers.
    pub fn find(&mut self, m: &[u64], store: &Store) -> Option<u32> {
        let divides = |element: u32| store.fields.divides(store.lead(element), m);
        self.locate(m, store);
        if self.prefers_latest {
            return self.search(0, 0, divides);
        }
        // A ranking lets a search end at its first divisor, and is renewed once the searches have paid for that.
        self.searches += 1;
        if self.ranked < self.end && self.searches > self.end {
            self.rank(store);
        }
        let mut best = None;
        'ranks: for (chunk, elements) in self.shortest.chunks(64).enumerate() {
            let mut found = self.by_rank.candidates(chunk, &self.places, u64::MAX >> (64 - elements.len()));
            while found != 0 {
                let element = elements[found.trailing_zeros() as usize];
                if bits::has(&self.live, element as usize) && divides(element) {
                    best = Some((store.elements[element as usize].terms, element));
                    break 'ranks;
                }
                found &= found - 1;
            }
        }
        // An element that came after the ranking may be shorter still.
        self.search(self.ranked, 0, |element| {
            let own = (store.elements[element as usize].terms, element);
            if best.is_none_or(|best| own < best) && divides(element) {
                best = Some(own);
            }
            false
        });
        best.map(|(_, element)| element)
    }

    /// Whether an element from `first` on, live or retired, satisfies a predicate that holds only for divisors of `m`.
    pub fn any_since(&mut self, first: u32, m: &[u64], store: &Store, wanted: &dyn Fn(u32) -> bool) -> bool {
        self.locate(m, store);
        self.search(first as usize, u64::MAX, wanted).is_some()
    }

    /// Offers the candidates from `first` on, latest first, until one is accepted.
    #[inline]
    fn search(&self, first: usize, retired: u64, mut accept: impl FnMut(u32) -> bool) -> Option<u32> {
        for chunk in (first / 64..self.live.len()).rev().filter(|_| first < self.end) {
            let wanted = u64::MAX << first.saturating_sub(64 * chunk);
            let mut found = self.by_age.candidates(chunk, &self.places, (self.live[chunk] | retired) & wanted);
            while found != 0 {
                let element = 64 * chunk as u32 + found.ilog2();
                if accept(element) {
                    return Some(element);
                }
                found ^= 1 << found.ilog2();
            }
        }
        None
    }
}
