//! Finds the leading monomials that divide a monomial, hundreds at a time.

use super::store::Store;
use crate::arith::vector::words::widest;
use crate::basis::bits;
use crate::basis::monomials::Packing;
use crate::sort;

/// Exponents from this one on are not told apart here, but by a test of each candidate.
const LEVELS: u64 = 15;
/// The words of a set of candidates, which fill a cache line, and its monomials.
const WORDS: usize = 8;
const CHUNK: usize = 64 * WORDS;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Set([u64; WORDS]);

/// For each chunk of numbered monomials, each level that any of them passes, and each variable: those whose exponent
/// is greater than the level.
#[derive(Default)]
struct Index {
    chunks: Vec<Vec<Set>>,
    bytes: usize,
}

impl Index {
    fn insert(&mut self, number: usize, m: &[u64], store: &Store) {
        let vars = store.fields.vars();
        self.chunks.resize(self.chunks.len().max(number / CHUNK + 1), Vec::new());
        let sets = &mut self.chunks[number / CHUNK];
        let before = sets.len();
        store.fields.for_each_power(m, |var, exponent| {
            let levels = exponent.min(LEVELS) as usize;
            sets.resize(sets.len().max(levels * vars), Set::default());
            (0..levels).for_each(|level| bits::insert(&mut sets[level * vars + var].0, number % CHUNK));
        });
        self.bytes += (sets.len() - before) * size_of::<Set>();
    }

    /// The numbers of a chunk that may divide the monomial with these places of its levels, and the unused ones.
    fn candidates(&self, chunk: usize, places: &[u32]) -> [u64; WORDS] {
        let sets = &self.chunks[chunk][..];
        widest(
            #[inline(always)]
            |_| {
                let mut found = [u64::MAX; WORDS];
                for &place in places {
                    let Some(Set(excluded)) = sets.get(place as usize) else { continue };
                    for i in 0..WORDS {
                        found[i] &= !excluded[i];
                    }
                }
                found
            },
        )
    }
}

#[derive(Default)]
pub(super) struct Divisors {
    by_age: Index,
    /// All elements, and those that may reduce.
    inserted: Vec<u64>,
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
    /// The sets that can exclude a divisor of the present monomial, by their places in a chunk.
    places: Vec<u32>,
    exponents: Vec<u64>,
    /// For each variable, the levels that exclude any element.
    tops: Vec<u64>,
    pub prefers_latest: bool,
}

impl Divisors {
    pub fn bytes(&self) -> usize {
        2 * self.by_age.bytes
    }

    pub fn insert(&mut self, element: u32, store: &Store) {
        self.end = self.end.max(element as usize + 1);
        self.live.resize(self.end.div_ceil(64), 0);
        self.inserted.resize(self.live.len(), 0);
        bits::insert(&mut self.inserted, element as usize);
        bits::insert(&mut self.live, element as usize);
        self.by_age.insert(element as usize, store.lead(element), store);
        self.tops.resize(store.fields.vars(), 0);
        store.fields.for_each_power(store.lead(element), |var, exponent| {
            self.tops[var] = self.tops[var].max(exponent.min(LEVELS));
        });
    }

    /// The element reduces no more, but is still found by [`any_since`](Self::any_since).
    pub fn retire(&mut self, element: u32) {
        self.live[element as usize / 64] &= !(1 << (element % 64));
    }

    fn locate(&mut self, m: &[u64], store: &Store) {
        let vars = store.fields.vars();
        let mut count = 0;
        self.exponents.resize(vars, 0);
        self.places.resize(vars, 0);
        store.fields.layout.unpack(m, &mut self.exponents);
        for (var, (&exponent, &top)) in self.exponents.iter().zip(&self.tops).enumerate() {
            self.places[count] = (exponent.min(top) as usize * vars + var) as u32;
            count += usize::from(exponent < top);
        }
        self.places.truncate(count);
    }

    fn rank(&mut self, store: &Store) {
        let mut order = Vec::new();
        let mut index = Index::default();
        bits::for_each(&self.live, |element| order.push(element as u32));
        sort::by_word(&mut order, |&element| store.elements[element as usize].terms.into());
        order.iter().enumerate().for_each(|(rank, &g)| index.insert(rank, store.lead(g), store));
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
            return self.search(0, &self.live, divides);
        }
        // A ranking lets a search end at its first divisor, and is renewed once the searches have paid for that.
        self.searches += 1;
        if self.ranked < self.end && self.searches > self.end {
            self.rank(store);
        }
        let mut best = None;
        'ranks: for (chunk, elements) in self.shortest.chunks(CHUNK).enumerate() {
            let candidates = self.by_rank.candidates(chunk, &self.places);
            for (mut found, elements) in candidates.into_iter().zip(elements.chunks(64)) {
                while let Some(&element) = elements.get(found.trailing_zeros() as usize) {
                    if bits::has(&self.live, element as usize) && divides(element) {
                        best = Some((store.elements[element as usize].terms, element));
                        break 'ranks;
                    }
                    found &= found - 1;
                }
            }
        }
        // An element that came after the ranking may be shorter still.
        self.search(self.ranked, &self.live, |element| {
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
        self.search(first as usize, &self.inserted, wanted).is_some()
    }

    /// Offers the candidates in a set from `first` on, latest first, until one is accepted.
    #[inline]
    fn search(&self, first: usize, among: &[u64], mut accept: impl FnMut(u32) -> bool) -> Option<u32> {
        for chunk in (first / CHUNK..self.end.div_ceil(CHUNK)).rev().filter(|_| first < self.end) {
            let candidates = self.by_age.candidates(chunk, &self.places);
            for word in ((first / 64).max(chunk * WORDS)..self.live.len().min((chunk + 1) * WORDS)).rev() {
                let wanted = (u64::MAX << first.saturating_sub(64 * word)) & among[word];
                let mut found = candidates[word % WORDS] & wanted;
                while found != 0 {
                    let element = 64 * word as u32 + found.ilog2();
                    if accept(element) {
                        return Some(element);
                    }
                    found ^= 1 << found.ilog2();
                }
            }
        }
        None
    }
}
