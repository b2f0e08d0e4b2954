//! Triangular sets: regular chains, simple systems, characteristic sets, and orders of variables for them.
//!
//! The main variable of a polynomial is the first that occurs, and its initial is its leading coefficient in that
//! variable. Solutions are taken in an algebraically closed field, and the ring's parameters are generic.

mod characteristic;
mod chordal;
mod extraneous;
mod gcd;
mod intersect;
mod lexicographic;
mod projection;
pub(crate) mod ranked;
mod redundancy;
pub(crate) mod regular_chain;
mod regularize;
mod sections;
mod shorten;
pub(crate) mod solver;
pub(crate) mod space;
mod square_free;
mod thomas;
mod witness;

pub use chordal::VariableGraph;
pub use projection::ProjectionHeuristic;

use crate::control::{Algorithm, Context, Error, Result, algorithms, fail};
use crate::poly::{Poly, Ring};
use crate::sort;
use ranked::{RankedPoly, factors};
use regular_chain::RegularChain;
use solver::{Solver, UNBOUNDED};
use space::Space;
use std::str::FromStr;
use std::time::Duration;
use witness::Witnesses;

/// What a proved decomposition may take before witness points or primes are tried.
pub(crate) const HEAD_START: Duration = Duration::from_millis(100);

algorithms! {
    /// `Ducos` is `Incremental` with whole chains of subresultants in the place of the lazy ones.
    Method for "triangular decompositions" { Incremental = "incremental", Ducos = "ducos", Basis = "basis", Primes = "primes" }
}

/// The sense in which triangular systems describe the solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TriangularKind {
    /// Kalkbrener's: the closures of regular chains make up the closure of the solutions, and each irreducible
    /// component of that lies in just one.
    Generic,
    /// Lazard and Wu's: regular chains, which may overlap, have just the given solutions between them.
    Complete,
    /// As `Complete`, in the order of the [`VariableGraph`] and with equations that stay inside its completion.
    Chordal,
    /// Thomas's: every solution belongs to just one simple system. That has at most one equation or inequation for each
    /// main variable, whose initial and discriminant vanish at no solution of the lower ones.
    Thomas,
}

impl FromStr for TriangularKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "generic" => Self::Generic,
            "complete" => Self::Complete,
            "chordal" => Self::Chordal,
            "thomas" => Self::Thomas,
            _ => fail!(
                BadArgument,
                "unknown kind of decomposition '{name}'; choose from generic, complete, chordal, thomas"
            ),
        })
    }
}

/// A regular chain with inequations. It has solutions, and at each of them no initial vanishes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TriangularSystem {
    /// The least main variable first.
    pub equations: Vec<Poly>,
    /// Polynomials that must not vanish.
    pub inequations: Vec<Poly>,
    /// The index of the main variable of each equation.
    pub main_variables: Vec<usize>,
    /// The number of the other variables.
    pub dimension: usize,
    /// Whether the equations have simple roots at generic points. Only in a characteristic p up to their degrees can
    /// that be out of reach, as for x^p - y.
    pub square_free: bool,
}

/// The solutions of a system, as those of triangular systems.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TriangularDecomposition {
    /// By descending dimension; none if there is no solution.
    pub components: Vec<TriangularSystem>,
    /// The indices of the variables from the largest down: as in the ring, except for [`TriangularKind::Chordal`].
    pub order: Vec<usize>,
    /// False if it rests on a Gröbner basis that is only probable, or on images modulo a prime.
    pub proved: bool,
}

impl Space {
    fn system(&self, chain: &RegularChain, inequations: &[Poly], square_free: bool) -> TriangularSystem {
        TriangularSystem {
            equations: chain.polys().map(|poly| self.export(poly)).collect(),
            inequations: inequations.iter().map(|poly| self.export(poly)).collect(),
            main_variables: chain.0.iter().map(|element| self.origin(element.var)).collect(),
            dimension: self.unknowns - chain.height(),
            square_free,
        }
    }
}

impl Solver<'_> {
    /// A chain with the factors of its initials and of the inequations, as far as they can vanish on it.
    fn describe(&self, chain: &RegularChain) -> Result<TriangularSystem> {
        let (space, mut inequations) = (self.space, Vec::new());
        let can_vanish = |poly: &Poly| chain.support(poly).1.first().is_some_and(|&symbol| symbol < space.unknowns);
        for poly in chain.0.iter().map(|element| &element.initial).chain(self.nonzero).filter(|poly| can_vanish(poly)) {
            for factor in factors(poly, self.cx)? {
                if can_vanish(&factor) && !inequations.contains(&factor) {
                    inequations.push(factor);
                }
            }
        }
        sort::by_cached_key(&mut inequations, |poly| space.rank(poly));
        Ok(space.system(chain, &inequations, self.is_separable(chain)?))
    }

    /// A generic decomposition, and whether it is proved: one that takes long is guided by witness points.
    fn find_components(&self, equations: &[Poly]) -> Result<(Vec<RegularChain>, bool)> {
        let plain = |cx: &Context| Ok((Solver::new(self.space, self.nonzero, cx).solve_generically(equations)?, true));
        if let Some(found) = self.cx.within(HEAD_START, plain)? {
            return Ok(found);
        }
        let guided = |cx: &Context| {
            let Some(witnesses) = &Witnesses::new(self.space, equations, cx)? else { return Ok(None) };
            let solver = Solver { witnesses: Some(witnesses), ..Solver::new(self.space, self.nonzero, cx) };
            Ok(Some((solver.solve_generically(equations)?, false)))
        };
        self.cx.contest(&guided, &plain)
    }

    fn decompose(
        &self,
        equations: &[Poly],
        kind: TriangularKind,
        method: Option<Method>,
    ) -> Result<(Vec<RegularChain>, bool)> {
        let preferred = method.is_none() && kind != TriangularKind::Chordal && self.prefers_basis(equations);
        if preferred || method == Some(Method::Basis) {
            match self.by_basis(equations)? {
                Some((chains, proved)) => {
                    return Ok((self.irredundant(self.admissible(chains, UNBOUNDED)?, false)?, proved));
                }
                None if preferred => {}
                None => fail!(Unsupported, "the algorithm 'basis' needs equations with finitely many common zeros"),
            }
        }
        match kind {
            TriangularKind::Generic if method.is_none() && !self.cx.certifies() => self.find_components(equations),
            TriangularKind::Generic => Ok((self.solve_generically(equations)?, true)),
            _ => Ok((self.complete(self.solve(equations, UNBOUNDED)?)?, true)),
        }
    }
}

/// The systems of regular chains whose saturated ideals are prime and hold no inequation.
pub(crate) fn systems_of_primes(
    ring: &Ring,
    chains: &[Vec<Poly>],
    inequations: &[Poly],
    cx: &Context,
) -> Result<Vec<TriangularSystem>> {
    let space = &Space::of(ring)?;
    let nonzero = space.import(inequations)?;
    let solver = Solver::new(space, &nonzero, cx);
    let ranked = |poly: Poly| space.leader(&poly).map(|(var, _)| RankedPoly::new(poly, var).into());
    let describe = |chain: &Vec<Poly>| {
        solver.describe(&RegularChain(space.import(chain)?.into_iter().filter_map(ranked).collect()))
    };
    space.with_stack(|| cx.map(0.0, chains, describe))
}

impl Ring {
    /// By any method but that of primes, which belongs to a later layer.
    pub(crate) fn triangular_decomposition_by(
        &self,
        equations: &[Poly],
        inequations: &[Poly],
        kind: TriangularKind,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<TriangularDecomposition> {
        let method = Method::forced(algorithm)?;
        let mut space = Space::of(self)?;
        match (kind, method) {
            (TriangularKind::Thomas, Some(_)) => {
                fail!(Unsupported, "the Thomas decomposition has no choice of algorithm")
            }
            (TriangularKind::Chordal, Some(Method::Basis)) => {
                fail!(Unsupported, "a basis does not stay inside the graph")
            }
            (TriangularKind::Chordal, _) => {
                let graph = self.variable_graph(&[equations, inequations].concat(), cx)?;
                space = Space::new(self, graph.order.clone(), self.vars())?;
                space.cliques = Some(graph.cliques());
            }
            _ => {}
        }
        let (equations, nonzero, space) = (space.import(equations)?, space.import(inequations)?, &space);
        let (components, proved) = space.with_stack(|| {
            if kind == TriangularKind::Thomas {
                let systems = thomas::decompose(space, equations, nonzero, cx)?;
                return Ok((systems.iter().map(|(chain, rest)| space.system(chain, rest, true)).collect(), true));
            }
            let mut solver = Solver::new(space, &nonzero, cx);
            solver.whole_chains = method == Some(Method::Ducos);
            let (chains, proved) = solver.decompose(&equations, kind, method)?;
            Ok((cx.map(RegularChain::work(&chains), &chains, |chain| solver.describe(chain))?, proved))
        })?;
        Ok(TriangularDecomposition {
            components,
            order: (0..self.vars()).map(|var| space.origin(var)).collect(),
            proved,
        })
    }
}
