//! Projections of solutions, which give loci and missing hypotheses, after Botana and Recio.
//!
//! They eliminate by a Gröbner basis and then factor. Here the lower elements of a regular chain are the projection of
//! its closure, so the components come apart by themselves, and degenerate figures can be excluded by inequations.

use super::prove::construction_order;
use crate::control::{Context, Result};
use crate::poly::{Poly, Ring};
use crate::triangular::ranked::{initial, symbols};
use crate::triangular::solver::Solver;
use crate::triangular::space::Space;

/// The symbols among these that an equation fixes as algebraic numbers, each after those that it depends on.
fn algebraic_numbers(candidates: &[usize], equations: &[Poly]) -> Vec<usize> {
    let mut numbers = Vec::new();
    let defined = |equation: &Poly, numbers: &[usize]| {
        let others: Vec<usize> = symbols(equation).into_iter().filter(|symbol| !numbers.contains(symbol)).collect();
        others.first().copied().filter(|symbol| others.len() == 1 && candidates.contains(symbol))
    };
    while let Some(symbol) = equations.iter().find_map(|equation| defined(equation, &numbers)) {
        numbers.push(symbol);
    }
    numbers
}

/// Regular chains for the closure of the solutions' image in the symbols `kept`. Symbols in neither list are generic.
///
/// A number such as √3 is eliminated last, since every degree is multiplied by its own from then on.
pub(super) fn project(
    ring: &Ring,
    [eliminated, kept]: [&[usize]; 2],
    system: [&[Poly]; 2],
    cx: &Context,
) -> Result<Vec<Vec<Poly>>> {
    let mut numbers = algebraic_numbers(eliminated, system[0]);
    numbers.reverse();
    let others: Vec<usize> = eliminated.iter().copied().filter(|symbol| !numbers.contains(symbol)).collect();
    if numbers.is_empty() || others.is_empty() {
        return project_all(ring, [eliminated, kept], &[system.map(<[Poly]>::to_vec)], cx);
    }
    let longer = [kept, &numbers].concat();
    let mut systems = Vec::new();
    for chain in project_all(ring, [&others, &longer], &[system.map(<[Poly]>::to_vec)], cx)? {
        let main = |poly: &Poly| longer.iter().copied().find(|symbol| symbols(poly).contains(symbol));
        let initials = chain.iter().filter_map(|poly| Some(initial(poly, main(poly)?))).collect();
        systems.push([chain, initials]);
    }
    project_all(ring, [&numbers, kept], &systems, cx)
}

/// The same for the union of several systems of equations and inequations.
fn project_all(
    ring: &Ring,
    [eliminated, kept]: [&[usize]; 2],
    systems: &[[Vec<Poly>; 2]],
    cx: &Context,
) -> Result<Vec<Vec<Poly>>> {
    let space = &Space::new(ring, [eliminated, kept].concat(), eliminated.len() + kept.len())?;
    space.with_stack(|| {
        let mut chains = Vec::new();
        for [equations, nonzero] in systems {
            let nonzero = space.import(nonzero)?;
            chains.extend(Solver::new(space, &nonzero, cx).solve(&space.import(equations)?, equations.len())?);
        }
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
