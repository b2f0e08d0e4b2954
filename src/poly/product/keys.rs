//! The keys that stand for monomials in products and quotients, lists of terms by key, and windows of keys.

use crate::control::prefer_huge_pages;

pub(crate) trait Key: Clone + Default + Ord + Send + Sync + 'static {
    fn zero(words: usize) -> Self;
    fn words(&self) -> &[u64];
    fn words_mut(&mut self) -> &mut [u64];

    /// Monomials of so many words as keys, if they have that form already.
    fn cast(_monomials: &[u64], _words: usize) -> Option<&[Self]> {
        None
    }

    /// The first so many words of each key, in the keys' own memory where that can be.
    fn flatten(keys: Vec<Self>, words: usize) -> Vec<u64> {
        keys.iter().flat_map(|key| &key.words()[..words]).copied().collect()
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.words_mut().iter_mut().zip(other.words()).for_each(|(a, b)| *a += b);
        sum
    }

    #[inline]
    fn hash(&self) -> u64 {
        self.words().iter().fold(0, |hash: u64, word| (hash.rotate_left(26) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

impl Key for u64 {
    fn cast(monomials: &[u64], _: usize) -> Option<&[u64]> {
        Some(monomials)
    }

    fn flatten(keys: Vec<u64>, _: usize) -> Vec<u64> {
        keys
    }

    #[inline]
    fn zero(_: usize) -> u64 {
        0
    }

    #[inline]
    fn words(&self) -> &[u64] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        std::slice::from_mut(self)
    }
}

impl<const N: usize> Key for [u64; N]
where
    Self: Default,
{
    fn cast(monomials: &[u64], words: usize) -> Option<&[Self]> {
        (words == N).then_some(monomials.as_chunks().0)
    }

    fn flatten(keys: Vec<Self>, words: usize) -> Vec<u64> {
        let (len, mut flat) = (keys.len(), keys.into_flattened());
        if words < N {
            (1..len).for_each(|i| flat.copy_within(i * N..(i + 1) * N, i * words));
            flat.truncate(len * words);
            flat.shrink_to_fit();
        }
        flat
    }

    #[inline]
    fn zero(_: usize) -> Self {
        [0; N]
    }

    #[inline]
    fn words(&self) -> &[u64] {
        self
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        self
    }
}

impl Key for Box<[u64]> {
    fn zero(words: usize) -> Self {
        vec![0; words].into()
    }

    fn words(&self) -> &[u64] {
        self
    }

    fn words_mut(&mut self) -> &mut [u64] {
        self
    }
}

/// Evaluates `$body` with `$K` as the shortest key type of at least `$words` words.
macro_rules! with_key {
    ($words:expr, $K:ident => $body:expr) => {
        match $words {
            0 | 1 => {
                type $K = u64;
                $body
            }
            2 => {
                type $K = [u64; 2];
                $body
            }
            3 | 4 => {
                type $K = [u64; 4];
                $body
            }
            _ => {
                type $K = Box<[u64]>;
                $body
            }
        }
    };
}
pub(crate) use with_key;

/// Terms by descending key.
pub(crate) struct Terms<K, E> {
    pub keys: Vec<K>,
    pub coeffs: Vec<E>,
}

impl<K, E> Default for Terms<K, E> {
    fn default() -> Self {
        Terms { keys: Vec::new(), coeffs: Vec::new() }
    }
}

impl<K, E> Terms<K, E> {
    #[inline]
    pub(crate) fn push(&mut self, key: K, coeff: E) {
        self.keys.push(key);
        self.coeffs.push(coeff);
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        self.keys.append(&mut other.keys);
        self.coeffs.append(&mut other.coeffs);
    }

    /// Moves to room for so many terms, under huge pages.
    pub(crate) fn make_room(&mut self, capacity: usize) {
        let mut larger = Terms { keys: Vec::with_capacity(capacity), coeffs: Vec::with_capacity(capacity) };
        prefer_huge_pages(&larger.keys);
        prefer_huge_pages(&larger.coeffs);
        larger.append(self);
        *self = larger;
    }

    pub(crate) fn view(&self) -> View<'_, K, E> {
        View { keys: &self.keys, coeffs: &self.coeffs }
    }
}

/// Borrowed [`Terms`].
pub(crate) struct View<'a, K, E> {
    pub keys: &'a [K],
    pub coeffs: &'a [E],
}

impl<K, E> Copy for View<'_, K, E> {}

impl<K, E> Clone for View<'_, K, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Key, E> View<'_, K, E> {
    pub(crate) const EMPTY: Self = View { keys: &[], coeffs: &[] };

    pub(crate) fn len(self) -> usize {
        self.keys.len()
    }

    pub(crate) fn slice(self, range: std::ops::Range<usize>) -> Self {
        View { keys: &self.keys[range.clone()], coeffs: &self.coeffs[range] }
    }

    pub(crate) fn within(self, window: &Window<K>) -> Self {
        self.slice(
            self.keys.partition_point(|key| window.is_above(key))..self.keys.partition_point(|key| *key >= window.low),
        )
    }
}

/// The keys from `low` up to, but without, `high`.
#[derive(Clone)]
pub(crate) struct Window<K> {
    pub low: K,
    pub high: Option<K>,
}

impl<K: Key> Window<K> {
    pub(crate) fn all(words: usize) -> Self {
        Window { low: K::zero(words), high: None }
    }

    #[inline]
    pub(crate) fn is_above(&self, key: &K) -> bool {
        self.high.as_ref().is_some_and(|high| key >= high)
    }

    /// The pieces, highest first, between descending cuts. Cuts that would leave a piece empty are ignored.
    pub(crate) fn split(&self, cuts: impl IntoIterator<Item = K>) -> Vec<Self> {
        let (mut pieces, mut rest) = (Vec::new(), self.clone());
        for cut in cuts {
            if cut > rest.low && !rest.is_above(&cut) {
                pieces.push(Window { low: cut.clone(), high: rest.high.replace(cut) });
            }
        }
        pieces.push(rest);
        pieces
    }
}
