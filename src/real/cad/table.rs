//! The irreducible polynomials of a decomposition, with their projections as far as they have been needed.

use crate::control::{Context, Result};
use crate::real::algebra::{Polynomial, discriminant, factors, main_variable, resultant, total_degree};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// About what a projection costs for each pair of terms.
const PAIR_NANOS: f64 = 2000.0;

/// The number of an irreducible polynomial.
pub(crate) type Id = usize;

pub(crate) struct Entry {
    pub poly: Arc<Polynomial>,
    /// Its last variable.
    pub level: usize,
    /// In that variable.
    pub degree: u64,
    pub total_degree: u64,
}

/// A polynomial in fewer variables, or a derivative.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Derived {
    Coefficient(Id, u64),
    Discriminant(Id),
    Resultant(Id, Id),
    Derivative(Id),
}

#[derive(Default)]
pub(crate) struct Table {
    entries: Vec<Entry>,
    ids: FxHashMap<Arc<Polynomial>, Id>,
    derived: FxHashMap<Derived, Vec<Id>>,
    pub bytes: usize,
}

impl Derived {
    pub(super) fn resultant(a: Id, b: Id) -> Derived {
        Derived::Resultant(a.min(b), a.max(b))
    }
}

impl std::ops::Index<Id> for Table {
    type Output = Entry;

    fn index(&self, id: Id) -> &Entry {
        &self.entries[id]
    }
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// For an irreducible polynomial with a positive leading coefficient.
    pub(crate) fn intern(&mut self, poly: Polynomial) -> Id {
        if let Some(&known) = self.ids.get(&poly) {
            return known;
        }
        let (level, degree) = main_variable(&poly).expect("an irreducible polynomial is not constant");
        self.bytes += poly.bytes() + size_of::<Entry>();
        let poly = Arc::new(poly);
        self.ids.insert(poly.clone(), self.entries.len());
        self.entries.push(Entry { total_degree: total_degree(&poly), poly, level, degree });
        self.entries.len() - 1
    }

    pub(super) fn intern_factors(&mut self, poly: &Polynomial, cx: &Context) -> Result<Vec<Id>> {
        Ok(factors(poly, cx)?.into_iter().map(|(factor, _)| self.intern(factor)).collect())
    }

    /// Orders polynomials by what they cost a projection.
    pub(super) fn weight(&self, id: Id) -> (u64, u64, usize) {
        (self[id].degree, self[id].total_degree, self[id].poly.len())
    }

    /// The powers of its last variable that a polynomial has, descending.
    pub(super) fn exponents(&self, id: Id) -> Vec<u64> {
        let mut exponents = crate::sort::distinct(self[id].poly.exponents_of(self[id].level).collect());
        exponents.reverse();
        exponents
    }

    fn compute(&self, derived: Derived, cx: &Context) -> Result<Polynomial> {
        match derived {
            Derived::Coefficient(id, exponent) => Ok(self[id].poly.coefficient(self[id].level, exponent)),
            Derived::Discriminant(id) => discriminant(&self[id].poly, self[id].level, cx),
            Derived::Resultant(a, b) => resultant(&self[a].poly, &self[b].poly, self[a].level, cx),
            Derived::Derivative(id) => Ok(self[id].poly.derivative(self[id].level)),
        }
    }

    /// The factors of all these. Those that are new are computed side by side.
    pub(super) fn derive(&mut self, wanted: &[Derived], cx: &Context) -> Result<Vec<Id>> {
        let missing = wanted.iter().copied().filter(|derived| !self.derived.contains_key(derived));
        let missing = crate::sort::distinct(missing.collect());
        if !missing.is_empty() {
            let pairs = |derived: &Derived| match *derived {
                Derived::Discriminant(id) => self[id].poly.len().pow(2),
                Derived::Resultant(a, b) => self[a].poly.len() * self[b].poly.len(),
                _ => 0,
            };
            let nanos = PAIR_NANOS * missing.iter().map(pairs).sum::<usize>() as f64;
            let found = cx.map(nanos, &missing, |&derived| factors(&self.compute(derived, cx)?, cx))?;
            for (derived, powers) in missing.into_iter().zip(found) {
                let ids = powers.into_iter().map(|(factor, _)| self.intern(factor)).collect();
                self.derived.insert(derived, ids);
            }
            cx.afford(self.bytes as f64)?;
        }
        Ok(wanted.iter().flat_map(|derived| &self.derived[derived]).copied().collect())
    }
}
