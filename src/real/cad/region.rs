//! The value of a formula on the space of its free variables, as a tree of comparisons with roots.

use super::projection::IndexedRoot;
use super::table::Id;

/// A number of solutions. A truth value is 0 or 1.
pub(crate) type Value = u64;

/// Infinitely many solutions.
pub(crate) const INFINITE: Value = Value::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Region {
    Constant(Value),
    /// By the next variable: the first cut that it does not exceed decides, and else the last part.
    Split(Vec<Cut>, Box<Region>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cut {
    pub root: IndexedRoot,
    pub below: Region,
    pub at: Region,
}

impl Region {
    /// Drops the cuts that separate equal parts.
    pub(super) fn split(cuts: Vec<Cut>, last: Region) -> Region {
        let mut kept: Vec<Cut> = Vec::new();
        for cut in cuts.into_iter().rev() {
            let next = kept.last().map_or(&last, |later| &later.below);
            if cut.below != cut.at || cut.at != *next {
                kept.push(cut);
            }
        }
        kept.reverse();
        match last {
            Region::Constant(_) if kept.is_empty() => last,
            _ => Region::Split(kept, Box::new(last)),
        }
    }

    /// Whether its value is zero but at finitely many points of so many variables.
    pub(crate) fn is_finite(&self, variables: usize) -> bool {
        match self {
            Region::Constant(value) => *value == 0 || variables == 0,
            Region::Split(cuts, last) => {
                last.is_zero() && cuts.iter().all(|cut| cut.below.is_zero() && cut.at.is_finite(variables - 1))
            }
        }
    }

    fn is_zero(&self) -> bool {
        *self == Region::Constant(0)
    }

    /// The polynomials of all cuts.
    pub(super) fn polys(&self, found: &mut Vec<Id>) {
        if let Region::Split(cuts, last) = self {
            for cut in cuts {
                found.push(cut.root.id);
                cut.below.polys(found);
                cut.at.polys(found);
            }
            last.polys(found);
        }
    }
}
