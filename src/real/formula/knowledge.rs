//! Atoms that are known to hold, and what they tell of the signs of other polynomials.

use super::{Formula, Mode, PolyId, Signs, Store};
use crate::arith::Int;
use crate::real::algebra::for_each_term;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

#[derive(Clone, Default)]
pub(crate) struct Knowledge {
    /// In the order in which they were learnt.
    facts: Vec<(PolyId, Signs)>,
    /// The facts on polynomials that differ by a constant, under their common form.
    by_form: FxHashMap<PolyId, Vec<(PolyId, Signs)>>,
    /// The form of each variable about which there has been a fact.
    variable_forms: FxHashMap<usize, PolyId>,
}

impl Knowledge {
    pub(crate) fn facts(&self) -> &[(PolyId, Signs)] {
        &self.facts
    }

    pub(crate) fn learn(&mut self, store: &Store, (poly, signs): (PolyId, Signs)) {
        let entry = store.poly(poly);
        if let ([(var, _)], 1) = (&entry.degrees[..], entry.total_degree) {
            self.variable_forms.insert(*var, entry.form);
        }
        self.facts.push((poly, signs));
        self.by_form.entry(entry.form).or_default().push((poly, signs));
    }

    /// Learns the atoms that a formula has as conjuncts.
    pub(crate) fn learn_from(&mut self, store: &Store, formula: Formula) {
        for atom in store.parts(Mode::All, formula).into_iter().filter_map(|part| store.as_atom(part)) {
            self.learn(store, atom);
        }
    }

    /// Forgets all but the first facts.
    pub(crate) fn keep(&mut self, store: &Store, count: usize) {
        for (poly, _) in self.facts.drain(count..) {
            self.by_form.get_mut(&store.poly(poly).form).and_then(Vec::pop);
        }
    }

    /// An equation that gives a variable a rational value.
    pub(super) fn value_of(&self, var: usize) -> Option<PolyId> {
        let facts = self.by_form.get(self.variable_forms.get(&var)?)?;
        facts.iter().find(|fact| fact.1 == Signs::ZERO).map(|fact| fact.0)
    }

    /// The signs that the bounds on its form leave to a polynomial.
    fn by_bounds(&self, store: &Store, poly: PolyId) -> Signs {
        let entry = store.poly(poly);
        let implied = |&(other, signs): &(PolyId, Signs)| match store.poly(other).threshold.cmp(&entry.threshold) {
            Ordering::Equal => signs,
            Ordering::Less if !signs.meets(Signs::POSITIVE) => Signs::NEGATIVE,
            Ordering::Greater if !signs.meets(Signs::NEGATIVE) => Signs::POSITIVE,
            _ => Signs::ANY,
        };
        self.by_form.get(&entry.form).into_iter().flatten().fold(Signs::ANY, |signs, fact| signs & implied(fact))
    }

    /// The signs that those of its variables leave to a polynomial.
    fn by_terms(&self, store: &Store, poly: PolyId) -> Signs {
        let mut sum = Signs::ZERO;
        for_each_term(&store.poly(poly).poly, |factors, coefficient| {
            if sum == Signs::ANY {
                return;
            }
            let power = |&(var, exponent): &(usize, u64)| {
                let own = self.variable_forms.get(&var).map_or(Signs::ANY, |&form| self.by_bounds(store, form));
                if exponent % 2 == 0 { own.of_square() } else { own }
            };
            sum = sum.of_sum(factors.iter().map(power).fold(Signs::of(coefficient.cmp(&Int::ZERO)), Signs::of_product));
        });
        sum
    }

    /// The signs that a polynomial can have. There are none if the facts are seen to contradict each other.
    pub(crate) fn signs(&self, store: &Store, poly: PolyId) -> Signs {
        let own = self.by_bounds(store, poly) & self.by_terms(store, poly);
        match &store.poly(poly).factors[..] {
            [] | [_] => own,
            factors => own & factors.iter().map(|&f| self.signs(store, f)).fold(Signs::POSITIVE, Signs::of_product),
        }
    }
}
