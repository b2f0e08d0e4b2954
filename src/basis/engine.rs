//! What a completion sees of its elements: numbers, leading monomials, and the reduction of a left multiple.
//!
//! Coefficients and the product stay behind [`Engine`], so completions are compiled once for all fields and algebras.

use super::monomials::{Monomial, Monomials};
use crate::control::Result;

/// The number of a non-zero element of a free module, in its engine.
pub(super) type Element = usize;

/// What an engine tells of its reductions.
pub(super) enum Event {
    /// About so many word products are next.
    Work(usize),
    /// A remainder has a smaller total degree than what was reduced.
    DegreeFall,
}

/// Hears the events, and may stop the engine with an error.
pub(super) type Monitor<'a> = &'a dyn Fn(Event) -> Result<()>;

pub(super) const UNWATCHED: Monitor = &|_| Ok(());

/// A rule that says which element reduces a monomial.
pub(super) trait Divisors {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element>;
}

/// Ordinary division: the first of these leading monomials that divides.
impl Divisors for Vec<(Monomial, Element)> {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element> {
        self.iter().find(|&&(lead, _)| table.divides(lead, m)).map(|&(_, element)| element)
    }
}

pub(super) trait Engine {
    fn table(&self) -> &Monomials;
    fn table_mut(&mut self) -> &mut Monomials;
    /// Whether elements with coprime leading monomials need no pair, as in an ideal of a commutative ring.
    fn has_coprime_criterion(&self) -> bool;
    /// The monomials of an element, descending.
    fn support(&self, element: Element) -> &[Monomial];
    fn bytes(&self, element: Element) -> usize;

    /// Reduces the left multiple of `source` that has the leading monomial `lead`: that term by `head`, if there is
    /// one, and the others by `divisors`. The remainder is a new element, unless it is zero.
    fn reduce(
        &mut self,
        source: Element,
        lead: Monomial,
        head: Option<Element>,
        divisors: &dyn Divisors,
    ) -> Result<Option<Element>>;

    /// Reduces all terms but the first, in place.
    fn reduce_tail(&mut self, element: Element, divisors: &dyn Divisors) -> Result<()>;
    /// Frees an element that will not be used again.
    fn discard(&mut self, element: Element);

    fn lead(&self, element: Element) -> Monomial {
        self.support(element)[0]
    }

    /// Reduces the tails of some of the divisors, smallest first, so that each is reduced by finished ones.
    fn reduce_tails(&mut self, mut elements: Vec<Element>, divisors: &dyn Divisors) -> Result<()> {
        elements.sort_by(|&a, &b| self.table().compare(self.lead(a), self.lead(b)));
        elements.into_iter().try_for_each(|element| self.reduce_tail(element, divisors))
    }

    /// The reduced Gröbner basis, ascending, from any Gröbner basis.
    fn interreduce(&mut self, mut basis: Vec<Element>) -> Result<Vec<Element>> {
        basis.sort_by(|&a, &b| self.table().compare(self.lead(a), self.lead(b)));
        let mut minimal = Vec::new();
        for element in basis {
            if minimal.divisor(self.lead(element), self.table()).is_none() {
                self.reduce_tail(element, &minimal)?;
                minimal.push((self.lead(element), element));
            }
        }
        Ok(minimal.into_iter().map(|(_, element)| element).collect())
    }
}
