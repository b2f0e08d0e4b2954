//! A sum that is being read, for the languages that keep its terms in a list until it closes.

use super::held::Held;
use crate::control::Result;

pub(super) trait Summand {
    /// What it takes while it waits.
    fn held_bytes(&self) -> usize;
    fn negated(self) -> Self;
}

pub(super) struct OpenSum<V> {
    terms: Vec<V>,
    /// The factors of the present term so far.
    pub product: Option<V>,
    /// What the reader held when it began.
    held_before: usize,
}

impl<V: Summand> OpenSum<V> {
    pub(super) fn new(outer: Option<&Self>, held: &mut Held) -> Result<Self> {
        let held_before = held.bytes;
        // The product before the bracket waits for it.
        held.add(outer.and_then(|outer| outer.product.as_ref()).map_or(0, V::held_bytes))?;
        Ok(OpenSum { terms: Vec::new(), product: None, held_before })
    }

    pub(super) fn end_term(&mut self, negative: bool, held: &mut Held) -> Result<()> {
        let term = self.product.take().map(|product| if negative { product.negated() } else { product });
        held.add(term.as_ref().map_or(0, V::held_bytes))?;
        self.terms.extend(term);
        Ok(())
    }

    /// The terms. The budget goes on counting them until more is held.
    pub(super) fn close(self, held: &mut Held) -> Vec<V> {
        held.bytes = self.held_before;
        self.terms
    }
}
