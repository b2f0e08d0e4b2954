//! What must stay invariant below a cell so that it keeps its shape, found from one point of it.
//!
//! This is Lazard's projection, cut down by what the point shows. Where a polynomial does not vanish on the whole line,
//! one coefficient that does not vanish replaces the trailing one (Brown and McCallum). Resultants are taken only with
//! the polynomials that bound the cell. On a section, a polynomial whose sign alone matters needs only its resultant
//! with that of the section (Nair, Davenport and Sankaran). So no input makes the projection fail.

use super::covering::Search;
use super::line::Mark;
use super::table::{Derived, Id};
use crate::control::Result;
use crate::sort;

/// A polynomial that must be invariant on a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Invariant {
    pub id: Id,
    /// If so, Lazard's valuation of it may change.
    pub is_sign_only: bool,
}

/// A real root of a polynomial in its last variable, by its place among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IndexedRoot {
    pub id: Id,
    pub index: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub root: IndexedRoot,
    pub mark: Mark,
}

/// The part of a line around a sample on which some polynomials are invariant.
pub(super) struct Interval {
    pub sample: Mark,
    /// `None` is infinite. On a section, both are the sample.
    pub bounds: [Option<Bound>; 2],
    /// The polynomials of the line's level.
    pub own: Vec<Invariant>,
    /// Those of lower levels.
    pub lower: Vec<Invariant>,
}

impl Interval {
    pub(super) fn section(&self) -> Option<Bound> {
        self.bounds[0].filter(|bound| bound.mark == self.sample)
    }
}

/// Each polynomial once, with the stronger demand.
pub(super) fn merged(invariants: Vec<Invariant>) -> Vec<Invariant> {
    let mut invariants = sort::distinct(invariants);
    invariants.dedup_by_key(|invariant| invariant.id);
    invariants
}

impl Search<'_> {
    /// The interval of the last line around a sample.
    pub(super) fn interval(&mut self, sample: Mark, invariants: Vec<Invariant>) -> Result<Interval> {
        let level = self.point.len();
        let (mut own, lower): (Vec<_>, Vec<_>) =
            invariants.into_iter().partition(|invariant| self.table[invariant.id].level == level);
        sort::by_key(&mut own, |invariant| self.table.weight(invariant.id));
        let line = &mut self.lines[level];
        let mut bounds: [Option<Bound>; 2] = [None; 2];
        for &Invariant { id, .. } in &own {
            line.add(&mut self.point, &self.table, id, self.cx)?;
            for (index, &mark) in line.roots[&id].marks.iter().enumerate() {
                let bound = Some(Bound { root: IndexedRoot { id, index }, mark });
                let rank = line.rank(mark);
                if rank <= line.rank(sample) && bounds[0].is_none_or(|below| line.rank(below.mark) < rank) {
                    bounds[0] = bound;
                }
                if rank >= line.rank(sample) && bounds[1].is_none_or(|above| rank < line.rank(above.mark)) {
                    bounds[1] = bound;
                }
            }
            // The other roots do not matter on a section, unless it is one that only Lazard's evaluation shows.
            if bounds[0].is_some_and(|bound| bound.mark == sample && line.roots[&bound.root.id].residue.is_none()) {
                break;
            }
        }
        Ok(Interval { sample, bounds, own, lower })
    }

    fn is_nullified(&self, id: Id) -> bool {
        self.lines[self.point.len()].roots.get(&id).is_some_and(|roots| roots.residue.is_some())
    }

    fn trailing_coefficient(&self, id: Id) -> Derived {
        Derived::Coefficient(id, 0)
    }

    /// What keeps the roots of a polynomial continuous and apart.
    fn delineate(&mut self, id: Id, wanted: &mut Vec<Derived>) -> Result<()> {
        let exponents = self.table.exponents(id);
        wanted.extend([Derived::Coefficient(id, exponents[0]), Derived::Discriminant(id)]);
        if self.is_nullified(id) {
            wanted.push(self.trailing_coefficient(id));
            return Ok(());
        }
        for exponent in exponents {
            let coefficient = Derived::Coefficient(id, exponent);
            let mut vanishes = false;
            for factor in self.table.derive(&[coefficient], self.cx)? {
                vanishes = vanishes || self.sign_of(factor)?.is_eq();
            }
            if !vanishes {
                wanted.push(coefficient);
                break;
            }
        }
        Ok(())
    }

    /// What keeps the order of the roots of two polynomials that are delineable.
    pub(super) fn keep_order(&self, a: Id, b: Id, wanted: &mut Vec<Derived>) {
        if a != b {
            wanted.push(Derived::resultant(a, b));
            if self.is_nullified(a) || self.is_nullified(b) {
                wanted.extend([self.trailing_coefficient(a), self.trailing_coefficient(b)]);
            }
        }
    }

    /// Adds what keeps an interval of the last line a cell on which its polynomials are invariant.
    pub(super) fn project(&mut self, interval: &Interval, wanted: &mut Vec<Derived>) -> Result<()> {
        let level = self.point.len();
        let section = interval.section().map(|bound| bound.root.id);
        if let Some(equation) = section.filter(|&id| !self.is_nullified(id)) {
            self.delineate(equation, wanted)?;
            for invariant in interval.own.iter().filter(|invariant| invariant.id != equation) {
                // The valuation of a polynomial that does not vanish is constant with its sign.
                if invariant.is_sign_only || !self.vanishes_at(interval.sample, invariant.id)? {
                    wanted.push(Derived::resultant(equation, invariant.id));
                } else {
                    self.lines[level].add(&mut self.point, &self.table, invariant.id, self.cx)?;
                    self.delineate(invariant.id, wanted)?;
                    self.keep_order(equation, invariant.id, wanted);
                }
            }
            return Ok(());
        }
        for &Invariant { id, is_sign_only } in &interval.own {
            let is_bound = interval.bounds.iter().flatten().any(|bound| bound.root.id == id);
            if is_sign_only && !is_bound && self.is_nullified(id) {
                wanted.extend(self.table.exponents(id).into_iter().map(|exponent| Derived::Coefficient(id, exponent)));
                continue;
            }
            self.delineate(id, wanted)?;
            let line = &self.lines[level];
            let ranks = || line.roots[&id].marks.iter().map(|&mark| line.rank(mark));
            let [below, above] = interval.bounds;
            let below = below.filter(|bound| ranks().any(|rank| rank <= line.rank(bound.mark)));
            let above = above.filter(|bound| ranks().any(|rank| rank >= line.rank(bound.mark)));
            for bound in [below, above].into_iter().flatten() {
                self.keep_order(bound.root.id, id, wanted);
            }
        }
        if let [Some(below), Some(above)] = interval.bounds {
            self.keep_order(below.root.id, above.root.id, wanted);
        }
        Ok(())
    }
}
