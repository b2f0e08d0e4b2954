//! What a completion sees of its elements: numbers, leading monomials, and the reduction of a left multiple.
//!
//! Coefficients and the product stay behind [`Engine`], so completions are compiled once for all fields and algebras.

use crate::basis::monomials::{Monomial, Monomials, Ordered};
use crate::control::Result;
use crate::sort;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// The number of a non-zero element of a free module, in its engine.
pub(in crate::basis) type Element = usize;

/// A rule that says which element reduces a monomial.
pub(in crate::basis) trait Divisors {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element>;
}

/// Ordinary division: the first of these leading monomials that divides.
impl Divisors for Vec<(Monomial, Element)> {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element> {
        self.iter().find(|&&(lead, _)| table.divides(lead, m)).map(|&(_, element)| element)
    }
}

/// Ordinary division by the shortest of the elements with minimal leading monomials. Searches are remembered.
#[derive(Default)]
pub(in crate::basis) struct Reducers {
    /// By component: the length of each element when it came, ascending, and the element with its leading monomial.
    lists: FxHashMap<u64, Vec<(usize, Monomial, Element)>>,
    count: u32,
    searches: Searches,
}

/// For each monomial, the last search for its divisor: the number of divisors at that time, and 1 more than the
/// element that was found, or 0.
#[derive(Default)]
pub(in crate::basis) struct Searches(RefCell<Vec<(u32, u32)>>);

impl Searches {
    pub fn bytes(&self) -> usize {
        8 * self.0.borrow().len()
    }

    #[inline]
    pub fn get(&self, m: Monomial, count: u32, search: impl FnOnce() -> Option<Element>) -> Option<Element> {
        let mut searches = self.0.borrow_mut();
        if searches.len() <= m as usize {
            searches.resize(m as usize + 1, (0, 0));
        }
        let last = &mut searches[m as usize];
        if last.0 != count {
            let found = search();
            let Ok(code) = u32::try_from(found.map_or(0, |element| element + 1)) else { return found };
            *last = (count, code);
        }
        (last.1 as usize).checked_sub(1)
    }
}

impl Reducers {
    pub fn of(elements: &[Element], engine: &dyn Engine) -> Self {
        let mut reducers = Reducers::default();
        elements.iter().for_each(|&element| reducers.insert(element, engine));
        reducers
    }

    pub fn bytes(&self) -> usize {
        self.searches.bytes()
    }

    pub fn insert(&mut self, element: Element, engine: &dyn Engine) {
        let lead = engine.lead(element);
        let length = engine.support(element).len();
        let table = engine.table();
        let list = self.lists.entry(table.component(lead)).or_default();
        list.retain(|other| !table.divides(lead, other.1));
        list.insert(list.partition_point(|other| other.0 <= length), (length, lead, element));
        self.count += 1;
    }
}

impl Divisors for Reducers {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element> {
        self.searches.get(m, self.count, || {
            self.lists.get(&table.component(m))?.iter().find(|other| table.divides(other.1, m)).map(|other| other.2)
        })
    }
}

/// Positive degrees for the variables, and any for the components.
#[derive(Clone)]
pub(in crate::basis) struct Grading {
    pub weights: Vec<u64>,
    pub shifts: Vec<i128>,
}

impl Grading {
    pub fn weigh(&self, exponents: impl Iterator<Item = u64>) -> i128 {
        exponents.zip(&self.weights).map(|(e, &weight)| i128::from(e) * i128::from(weight)).sum()
    }

    pub fn degree(&self, m: Monomial, table: &Monomials) -> i128 {
        let is_standard = self.weights.iter().fold(true, |all, &weight| all & (weight == 1));
        let own = if is_standard { table.degree(m) as i128 } else { self.weigh(table.exponents(m)) };
        own + self.shifts[table.component(m) as usize]
    }

    /// The greatest degree of a term.
    pub fn top(&self, engine: &dyn Engine, element: Element) -> i128 {
        let table = engine.table();
        engine.support(element).iter().map(|&m| self.degree(m, table)).max().unwrap_or(0)
    }
}

/// Sorts elements by their leading monomials.
fn ascending(mut elements: Vec<(Monomial, Element)>, table: &Monomials) -> Vec<(Monomial, Element)> {
    sort::by(&mut elements, |a, b| table.compare(a.0, b.0));
    elements
}

pub(in crate::basis) trait Engine {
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
    fn reduce_tails(&mut self, elements: Vec<Element>, divisors: &dyn Divisors) -> Result<()> {
        ascending(elements.iter().map(|&g| (self.lead(g), g)).collect(), self.table())
            .into_iter()
            .try_for_each(|(_, element)| self.reduce_tail(element, divisors))
    }

    /// The reduced Gröbner basis, ascending, from any Gröbner basis.
    fn interreduce(&mut self, basis: Vec<Element>) -> Result<Vec<Element>> {
        let mut minimal = Vec::new();
        // A divisor comes before its multiples, and only smaller elements can reduce a tail.
        for (lead, element) in ascending(basis.iter().map(|&g| (self.lead(g), g)).collect(), self.table()) {
            if minimal.divisor(lead, self.table()).is_none() {
                self.reduce_tail(element, &minimal)?;
                minimal.push((lead, element));
            }
        }
        Ok(minimal.into_iter().map(|(_, element)| element).collect())
    }
}
