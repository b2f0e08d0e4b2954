//! The incremental solver: one equation after another, on every chain at once.

use super::ranked::bytes;
use super::regular_chain::RegularChain;
use super::space::Space;
use super::witness::Witnesses;
use crate::control::{Context, Result};
use crate::poly::Poly;
use crate::sort;
use rustc_hash::FxHashSet;
use std::sync::{Mutex, PoisonError};

/// A bound on the height that prunes nothing.
pub(crate) const UNBOUNDED: usize = usize::MAX / 2;

pub(crate) struct Solver<'a> {
    pub space: &'a Space,
    /// The inequations: their zeros need no cover.
    pub nonzero: &'a [Poly],
    pub cx: &'a Context,
    /// Whether whole chains of subresultants are computed, in the place of the lazy ones.
    pub whole_chains: bool,
    /// Whether long zero divisors are [shortened](super::shorten). That pays on the low towers of geometry.
    pub shortens: bool,
    /// If set, it collects what was left uncovered for lying over special values of the generic symbols: the zeros of
    /// each polynomial on the quasi-component beside it, on which it is regular.
    pub assumed: Option<Mutex<Vec<(Poly, RegularChain)>>>,
    /// If set, only these points need a cover.
    pub witnesses: Option<&'a Witnesses>,
}

pub(crate) fn distinct(chains: impl IntoIterator<Item = RegularChain>) -> Vec<RegularChain> {
    let mut seen = FxHashSet::default();
    chains.into_iter().filter(|chain| seen.insert(chain.clone())).collect()
}

impl<'a> Solver<'a> {
    pub(crate) fn new(space: &'a Space, nonzero: &'a [Poly], cx: &'a Context) -> Self {
        Solver { space, nonzero, cx, whole_chains: false, shortens: false, assumed: None, witnesses: None }
    }

    pub(super) fn assume(&self, poly: Poly, chain: RegularChain) {
        if let Some(assumed) = self.assumed.as_ref().filter(|_| !poly.is_constant()) {
            assumed.lock().unwrap_or_else(PoisonError::into_inner).push((poly, chain));
        }
    }

    /// Replaces every chain, on the context's threads.
    pub(crate) fn each(
        &self,
        chains: Vec<RegularChain>,
        job: &(dyn Fn(RegularChain) -> Result<Vec<RegularChain>> + Sync),
    ) -> Result<Vec<RegularChain>> {
        let memory = self.cx.charge(0.0)?;
        let charged = |chain| {
            let parts = job(chain)?;
            memory.grow(parts.iter().map(|part| bytes(part.polys())).sum()).map(|()| parts)
        };
        Ok(distinct(self.cx.map(RegularChain::work(&chains), chains, charged)?.into_iter().flatten()))
    }

    /// The parts on which every inequation is regular.
    pub(crate) fn admissible(&self, mut chains: Vec<RegularChain>, max_height: usize) -> Result<Vec<RegularChain>> {
        for poly in self.nonzero.iter().filter(|poly| !self.space.is_unit(poly)) {
            chains = self.each(chains, &|chain| self.where_nonzero(poly, chain, max_height))?;
        }
        Ok(chains)
    }

    /// Chains of height at most `max_height` on which the inequations are regular. Their quasi-components lie in the
    /// zeros of the equations, and cover the solutions up to a set of a greater codimension than that.
    pub(crate) fn solve(&self, equations: &[Poly], max_height: usize) -> Result<Vec<RegularChain>> {
        let mut equations: Vec<&Poly> = equations.iter().collect();
        sort::by_cached_key(&mut equations, |poly| self.space.rank(poly));
        let (mut chains, mut memory) =
            (self.admissible(vec![RegularChain::default()], max_height)?, self.cx.charge(0.0)?);
        for (done, equation) in equations.iter().enumerate() {
            self.cx.report("equations", done, equations.len())?;
            chains =
                self.admissible(self.each(chains, &|chain| self.intersect(equation, chain, max_height))?, max_height)?;
            // A test for inclusion would add assumptions even where it fails.
            if self.assumed.is_none() && done + 1 < equations.len() {
                chains = self.without_covered(chains, max_height)?;
            }
            memory.set(chains.iter().map(|chain| bytes(chain.polys())).sum())?;
        }
        Ok(chains)
    }

    /// Square-free chains whose closures are the solutions' closure, and have no component in common or inside another.
    ///
    /// By Krull's theorem no component is higher than the number of equations.
    pub(crate) fn solve_generically(&self, equations: &[Poly]) -> Result<Vec<RegularChain>> {
        let chains = self.solve(equations, equations.iter().filter(|poly| !poly.is_zero()).count())?;
        self.irredundant(self.each(chains, &|chain| self.square_free(chain.height(), chain))?, true)
    }

    /// Square-free chains whose quasi-components, less the zeros of the inequations, are the solutions.
    pub(super) fn complete(&self, chains: Vec<RegularChain>) -> Result<Vec<RegularChain>> {
        let chains = self.admissible(self.each(chains, &|chain| self.square_free(UNBOUNDED, chain))?, UNBOUNDED)?;
        self.irredundant(self.without_covered(chains, UNBOUNDED)?, false)
    }
}
