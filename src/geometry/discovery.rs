//! Projections of solutions, which give loci and missing hypotheses, after Botana and Recio.
//!
//! They eliminate by a Gröbner basis and then factor. Here the lower elements of a regular chain are the projection of
//! its closure, so the components come apart by themselves, and degenerate figures can be excluded by inequations.
//! Resultants can swell on the way, though, so a basis competes for a projection that is one irreducible hypersurface.

use super::prove::construction_order;
use crate::basis::Ideal;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Order, Poly, Ring};
use crate::triangular::ranked::normalized;
use crate::triangular::solver::Solver;
use crate::triangular::space::Space;
use std::time::Duration;

/// Regular chains settle most figures within this time, before a basis is tried.
const HEAD_START: Duration = Duration::from_millis(100);

/// Regular chains for the closure of the solutions' image in the symbols `kept`. Symbols in neither list are generic.
pub(super) fn project(
    ring: &Ring,
    [eliminated, kept]: [&[usize]; 2],
    [equations, nonzero]: [&[Poly]; 2],
    cx: &Context,
) -> Result<Vec<Vec<Poly>>> {
    let space = &Space::new(ring, [eliminated, kept].concat(), eliminated.len() + kept.len())?;
    let equations = &space.import(equations)?;
    let nonzero = &space.import(nonzero)?;
    let by_chains = |cx: &Context| project_chains(space, eliminated.len(), [equations, nonzero], cx);
    if let Some(chains) = cx.within(HEAD_START, by_chains)? {
        return Ok(chains);
    }
    let by_basis = |cx: &Context| match hypersurface(space, eliminated.len(), [equations, nonzero], cx)? {
        Some(equation) => project_chains(space, eliminated.len(), [&[normalized(&equation)], &[]], cx).map(Some),
        None => Ok(None),
    };
    cx.contest(&by_basis, &by_chains)
}

/// The proved equation of the projection along the first `eliminated` unknowns, if it is one and irreducible.
fn hypersurface(
    space: &Space,
    eliminated: usize,
    [equations, nonzero]: [&[Poly]; 2],
    cx: &Context,
) -> Result<Option<Poly>> {
    // Each inequation gets a variable for its inverse. No symbol of a figure can have such a name.
    let (unknowns, generic) = space.ring.variables().split_at(space.unknowns);
    let variables = (0..nonzero.len()).map(|i| format!("#{i}")).chain(unknowns.iter().cloned()).collect();
    let ring = &Ring::assemble(space.ring.coefficients().clone(), variables, generic.to_vec(), Order::DegRevLex)?;
    let mut generators = cx.map(0.0, equations, |equation| equation.to_ring(ring, cx))?;
    for (inverse, poly) in nonzero.iter().enumerate() {
        let unit = poly.to_ring(ring, cx)?.mul_by(&ring.symbol(inverse), AUTO, cx)?;
        generators.push(unit.sub(&ring.constant(1), cx)?);
    }
    let vars = Vec::from_iter(0..nonzero.len() + eliminated);
    let basis = Ideal::new(ring, &generators)?.eliminate_by(&vars, AUTO, &cx.certifying())?;
    let [generator] = basis.groebner() else { return Ok(None) };
    let factors = generator.factor(cx)?.factors;
    let [(factor, _)] = &factors[..] else { return Ok(None) };
    factor.numerator().to_ring(&space.ring, cx).map(Some)
}

/// The projection along the first `eliminated` unknowns, in the caller's ring.
fn project_chains(
    space: &Space,
    eliminated: usize,
    [equations, nonzero]: [&[Poly]; 2],
    cx: &Context,
) -> Result<Vec<Vec<Poly>>> {
    space.with_stack(|| {
        let chains = Solver::new(space, nonzero, cx).solve(equations, equations.len())?;
        let solver = Solver::new(space, &[], cx);
        let images = solver.each(chains, &|chain| {
            let image = chain.lowest(chain.0.partition_point(|element| element.var >= eliminated));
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
