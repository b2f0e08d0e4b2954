//! Chooses how to decompose a system into triangular ones, and finds a complete decomposition from primes.
//!
//! The [chains of a prime](super::atlas) describe its zeros except on a smaller set. The primes of that set are taken in
//! turn, and need chains only if no earlier one holds their generic point. The incremental solver, in contrast, follows
//! the special cases of every intermediate variety.

use super::atlas::Atlas;
use super::constructible::Space;
use super::steps::Steps;
use crate::basis::Ideal;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Poly, Ring};
use crate::sort;
use crate::triangular::space::check_unknowns;
use crate::triangular::{HEAD_START, Method, TriangularDecomposition, TriangularKind, systems_of_primes};
use rustc_hash::FxHashSet;

fn by_primes(ring: &Ring, equations: &[Poly], inequations: &[Poly], cx: &Context) -> Result<TriangularDecomposition> {
    equations.iter().chain(inequations).try_for_each(|poly| ring.check_same(poly.ring()))?;
    let steps = &Steps::new(cx);
    let mut space = Space::new(ring, steps)?;
    let excluded = steps.moved(inequations, &space.ring)?;
    let mut atlases = Vec::<Atlas>::new();
    let mut seen = FxHashSet::default();
    // By height, so that a large component is described before the small ones that it may hold.
    let mut pending = vec![Vec::new(); ring.vars() + 1];
    for prime in steps.minimal_primes(&space.ring, &steps.moved(equations, &space.ring)?)? {
        pending[steps.height(&prime)?].push(prime);
    }
    while let Some(prime) = pending.iter_mut().find_map(Vec::pop) {
        cx.report("chains of primes", atlases.len(), 0)?;
        if !seen.insert(prime.groebner().to_vec()) || prime.normal_forms(&excluded, cx)?.iter().any(Poly::is_zero) {
            continue;
        }
        let mut place = 0;
        while place < atlases.len() && !atlases[place].holds(&prime, steps)? {
            place += 1;
        }
        if place == atlases.len() {
            atlases.push(Atlas::new(&prime, steps)?);
        }
        for border in &atlases[place].borders {
            for part in space.cut(&prime, border)? {
                pending[steps.height(&part)?].push(part);
            }
        }
    }
    let chains = cx.map(0.0, atlases.iter().flat_map(Atlas::chains), |chain| steps.numerators(&chain, ring))?;
    let mut components = systems_of_primes(ring, &chains, inequations, cx)?;
    sort::by_key(&mut components, |system| system.equations.len());
    Ok(TriangularDecomposition { components, order: (0..ring.vars()).collect(), proved: steps.is_proved() })
}

impl Ring {
    /// Decomposes the points at which all the equations vanish and none of the inequations does.
    ///
    /// Algorithms: `incremental`; `ducos`, the same with whole subresultant chains; `basis`, for finitely many zeros
    /// and the generic and complete kinds; and `primes`, for the complete kind.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring, TriangularKind};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "b", "a"], Order::Lex)?;
    /// let equations = ring.parse_list("a*x + b", &cx)?;
    /// let all = ring.triangular_decomposition(&equations, &[], TriangularKind::Complete, &cx)?.components;
    /// assert_eq!(all[0].inequations, ring.parse_list("a", &cx)?);
    /// assert_eq!(all[1].equations, ring.parse_list("a, b", &cx)?);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn triangular_decomposition(
        &self,
        equations: &[Poly],
        inequations: &[Poly],
        kind: TriangularKind,
        cx: &Context,
    ) -> Result<TriangularDecomposition> {
        // Inside a turn, this limit would only hand the work to the other method.
        check_unknowns(self.vars())?;
        let algorithm = cx.algorithm();
        let directly = |cx: &Context| self.triangular_decomposition_by(equations, inequations, kind, algorithm, cx);
        match (Method::forced(algorithm)?, kind) {
            (Some(Method::Primes), TriangularKind::Complete) => return by_primes(self, equations, inequations, cx),
            (Some(Method::Primes), _) => fail!(Unsupported, "the algorithm 'primes' gives only the complete kind"),
            (None, TriangularKind::Complete) => {}
            _ => return directly(cx),
        }
        if let Some(found) = cx.within(HEAD_START, directly)? {
            return Ok(found);
        }
        // Finitely many zeros have no special cases, and a basis serves them best.
        let from_primes = |cx: &Context| {
            let is_infinite = Ideal::new(self, equations)?.dimension_by(AUTO, cx)?.dimension > 0;
            is_infinite.then(|| by_primes(self, equations, inequations, cx)).transpose()
        };
        cx.contest(&from_primes, &directly)
    }
}
