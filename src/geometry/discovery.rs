//! Projections of solutions, which give loci and missing hypotheses, after Botana and Recio.
//!
//! They eliminate by a Gröbner basis and then factor. Here the lower elements of a regular chain are the projection of
//! its closure, so the components come apart by themselves, and degenerate figures can be excluded by inequations.

use super::prove::construction_order;
use crate::control::{Context, Result};
use crate::poly::{Poly, Ring};
use crate::triangular::solver::Solver;
use crate::triangular::space::Space;

/// Regular chains for the closure of the solutions' image in the symbols `kept`. Symbols in neither list are generic.
pub(super) fn project(
    ring: &Ring,
    [eliminated, kept]: [&[usize]; 2],
    [equations, nonzero]: [&[Poly]; 2],
    cx: &Context,
) -> Result<Vec<Vec<Poly>>> {
    let space = &Space::new(ring, [eliminated, kept].concat(), eliminated.len() + kept.len())?;
    let equations = space.import(equations)?;
    let nonzero = space.import(nonzero)?;
    space.with_stack(|| {
        let chains = Solver::new(space, &nonzero, cx).solve(&equations, equations.len())?;
        let solver = Solver::new(space, &[], cx);
        let images = solver.each(chains, &|chain| {
            let image = chain.lowest(chain.0.partition_point(|element| element.var >= eliminated.len()));
            solver.square_free(image.height(), image)
        })?;
        Ok(solver
            .irredundant(images, true)?
            .iter()
            .map(|chain| chain.polys().map(|poly| space.export(poly)).collect())
            .collect())
    })
}

impl Ring {
    /// The conditions on the ring's parameters that are necessary for the conclusion to hold at some solution of the
    /// hypotheses, as alternatives: each is a regular chain in the parameters. An empty chain asks for nothing, and no
    /// alternative means that the conclusion never holds.
    pub fn discover(
        &self,
        hypotheses: &[Poly],
        inequations: &[Poly],
        conclusion: &Poly,
        cx: &Context,
    ) -> Result<Vec<Vec<Poly>>> {
        let equations = [hypotheses, std::slice::from_ref(conclusion)].concat();
        equations.iter().chain(inequations).try_for_each(|poly| self.check_same(poly.ring()))?;
        let nonzero: Vec<Poly> =
            equations.iter().chain(inequations).map(Poly::denominator).chain(inequations.to_vec()).collect();
        let parameters = (self.vars()..self.symbols().len()).rev().collect::<Vec<_>>();
        Space::of(self)?;
        project(self, [&construction_order(self, hypotheses, cx)?, &parameters], [&equations, &nonzero], cx)
    }
}
