//! The incremental solver: one equation after another, on every chain at once.

use super::link::bytes;
use super::space::Space;
use super::tower::Tower;
use crate::control::{Context, Result};
use crate::poly::Poly;
use rustc_hash::FxHashSet;
use std::sync::{Mutex, PoisonError};

/// The room that prunes nothing.
pub(crate) const UNBOUNDED: usize = usize::MAX / 2;

pub(crate) struct Solver<'a> {
    pub space: &'a Space,
    /// The inequations: their zeros need no cover.
    pub nonzero: &'a [Poly],
    pub cx: &'a Context,
    /// If set, whole chains of subresultants are computed with it, in the place of the lazy ones.
    pub whole_chains: Option<Context>,
    /// If set, it collects what was left uncovered for lying over special values of the generic symbols: the zeros of
    /// each polynomial on the quasi-component beside it, on which it is regular.
    pub assumed: Option<Mutex<Vec<(Poly, Tower)>>>,
}

pub(crate) fn distinct(towers: impl IntoIterator<Item = Tower>) -> Vec<Tower> {
    let mut seen = FxHashSet::default();
    towers.into_iter().filter(|tower| seen.insert(tower.clone())).collect()
}

impl<'a> Solver<'a> {
    pub(crate) fn new(space: &'a Space, nonzero: &'a [Poly], cx: &'a Context) -> Self {
        Solver { space, nonzero, cx, whole_chains: None, assumed: None }
    }

    pub(super) fn assume(&self, poly: Poly, tower: Tower) {
        if let Some(assumed) = self.assumed.as_ref().filter(|_| !poly.is_constant()) {
            assumed.lock().unwrap_or_else(PoisonError::into_inner).push((poly, tower));
        }
    }

    /// Replaces every chain, on the context's threads.
    pub(crate) fn each(
        &self,
        towers: Vec<Tower>,
        job: &(dyn Fn(Tower) -> Result<Vec<Tower>> + Sync),
    ) -> Result<Vec<Tower>> {
        let memory = self.cx.charge(0.0)?;
        let charged = |tower| {
            let parts = job(tower)?;
            memory.grow(parts.iter().map(|part| bytes(part.polys())).sum()).map(|()| parts)
        };
        Ok(distinct(self.cx.map(Tower::work(&towers), towers, charged)?.into_iter().flatten()))
    }

    /// The parts on which every inequation is regular.
    pub(crate) fn admissible(&self, mut towers: Vec<Tower>, room: usize) -> Result<Vec<Tower>> {
        for poly in self.nonzero.iter().filter(|poly| !self.space.is_unit(poly)) {
            towers = self.each(towers, &|tower| self.where_nonzero(poly, tower, room))?;
        }
        Ok(towers)
    }

    /// Chains of height at most `room` on which the inequations are regular. Their quasi-components lie in the zeros of
    /// the equations, and cover the solutions up to a set of a greater codimension than that.
    pub(crate) fn solve(&self, equations: &[Poly], room: usize) -> Result<Vec<Tower>> {
        let mut equations: Vec<&Poly> = equations.iter().collect();
        equations.sort_by_cached_key(|poly| self.space.rank(poly));
        let (mut towers, mut memory) = (self.admissible(vec![Tower::default()], room)?, self.cx.charge(0.0)?);
        for (done, equation) in equations.iter().enumerate() {
            self.cx.report("equations", done, equations.len())?;
            towers = self.admissible(self.each(towers, &|tower| self.intersect(equation, tower, room))?, room)?;
            // A test for inclusion would add assumptions even where it fails.
            if self.assumed.is_none() && done + 1 < equations.len() {
                towers = self.without_covered(towers, room)?;
            }
            memory.set(towers.iter().map(|tower| bytes(tower.polys())).sum())?;
        }
        Ok(towers)
    }

    /// Square-free chains whose closures are the solutions' closure, and have no component in common or inside another.
    ///
    /// By Krull's theorem no component is higher than the number of equations.
    pub(crate) fn solve_generically(&self, equations: &[Poly]) -> Result<Vec<Tower>> {
        let towers = self.solve(equations, equations.iter().filter(|poly| !poly.is_zero()).count())?;
        self.irredundant(self.each(towers, &|tower| self.square_free(tower.height(), tower))?, true)
    }

    /// Square-free chains whose quasi-components, less the zeros of the inequations, are the solutions.
    pub(super) fn complete(&self, towers: Vec<Tower>) -> Result<Vec<Tower>> {
        let towers = self.admissible(self.each(towers, &|tower| self.square_free(UNBOUNDED, tower))?, UNBOUNDED)?;
        self.irredundant(self.without_covered(towers, UNBOUNDED)?, false)
    }
}
