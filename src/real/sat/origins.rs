//! The constraints from which a fact follows, so that a conflict can name them.

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Origins(Vec<u64>);

impl Origins {
    pub(super) fn of(place: usize) -> Origins {
        let mut words = vec![0; place / 64 + 1];
        words[place / 64] = 1 << (place % 64);
        Origins(words)
    }

    pub(super) fn add(&mut self, other: &Origins) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub(super) fn with(&self, other: &Origins) -> Origins {
        let mut both = self.clone();
        both.add(other);
        both
    }

    pub(super) fn has(&self, place: usize) -> bool {
        self.0.get(place / 64).is_some_and(|word| word >> (place % 64) & 1 == 1)
    }

    pub(super) fn remove(&mut self, place: usize) {
        if let Some(word) = self.0.get_mut(place / 64) {
            *word &= !(1 << (place % 64));
        }
    }
}
