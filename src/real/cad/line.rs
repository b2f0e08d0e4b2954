//! The line above a point, with the numbers that have been marked on it in their order.
//!
//! Each number is compared with others once, as it is marked. After that, ranks decide.

use super::table::{Id, Table};
use crate::arith::Rational;
use crate::control::{Context, Result};
use crate::real::algebra::Polynomial;
use crate::real::point::{Coordinate, Fiber, compare, roots_above, simplest_between};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

pub(super) type Mark = usize;

pub(super) struct Roots {
    /// Ascending.
    pub marks: Vec<Mark>,
    /// See [`Fiber::residue`].
    pub residue: Option<Polynomial>,
}

#[derive(Default)]
pub(super) struct Line {
    pub values: Vec<Coordinate>,
    /// The marks, ascending.
    pub order: Vec<Mark>,
    ranks: Vec<usize>,
    pub roots: FxHashMap<Id, Roots>,
}

impl Line {
    pub(super) fn rank(&self, mark: Mark) -> usize {
        self.ranks[mark]
    }

    /// Of equal numbers, the one with the simpler polynomial is kept.
    pub(super) fn mark(&mut self, base: &mut [Coordinate], mut value: Coordinate, cx: &Context) -> Result<Mark> {
        let mut places = 0..self.order.len();
        while !places.is_empty() {
            let middle = places.start + places.len() / 2;
            let mark = self.order[middle];
            match compare(base, &mut value, &mut self.values[mark], cx)? {
                Ordering::Less => places.end = middle,
                Ordering::Greater => places.start = middle + 1,
                Ordering::Equal => {
                    if value.degree(base.len()) < self.values[mark].degree(base.len()) {
                        self.values[mark] = value;
                    }
                    return Ok(mark);
                }
            }
        }
        Ok(self.insert(places.start, value))
    }

    fn insert(&mut self, rank: usize, value: Coordinate) -> Mark {
        let mark = self.values.len();
        self.values.push(value);
        self.ranks.push(rank);
        self.order[rank..].iter().for_each(|&later| self.ranks[later] += 1);
        self.order.insert(rank, mark);
        mark
    }

    /// Marks the roots of a polynomial of the line's level.
    pub(super) fn add(&mut self, base: &mut [Coordinate], table: &Table, id: Id, cx: &Context) -> Result<()> {
        if !self.roots.contains_key(&id) {
            let Fiber { roots, residue } = roots_above(base, &table[id].poly, cx)?;
            let marks = roots.into_iter().map(|root| self.mark(base, root, cx)).collect::<Result<_>>()?;
            self.roots.insert(id, Roots { marks, residue });
        }
        Ok(())
    }

    /// A short rational number between two marks, of which `None` is infinite.
    pub(super) fn between(
        &mut self,
        base: &mut [Coordinate],
        ends: [Option<Mark>; 2],
        cx: &Context,
    ) -> Result<Rational> {
        let (low, high) = match ends {
            [Some(low), Some(high)] => {
                let [low, high] = self.values.get_disjoint_mut([low, high]).expect("the marks differ");
                (Some(low), Some(high))
            }
            [low, None] => (low.map(|low| &mut self.values[low]), None),
            [None, high] => (None, high.map(|high| &mut self.values[high])),
        };
        simplest_between(base, low, high, cx)
    }
}
