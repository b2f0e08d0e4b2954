//! Completion without matrices, in exact fraction-free arithmetic: directly, or of the homogenised generators.
//!
//! Where degrees fall, or the order is not by degree, a direct completion passes through elements far larger than
//! those of its result. That of the homogenised generators does not, but it may have much to do at infinity. Neither
//! can be foreseen, so the homogenised one runs in a [`race`] with direct attempts.

mod algebra;
pub(super) mod buchberger;
mod coefficients;
mod convert;
mod criteria;
pub(super) mod engine;
pub(super) mod gerdt;
mod reducer;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use algebra::{Algebra, Commutative, Vector};
pub(super) use coefficients::Numerators;
pub(super) use convert::{IdealEngine, with_engine};
pub(super) use reducer::Reducer;
pub(super) use tree::JanetTree;

use super::homogenize::{MAX_HOMOGENIZED_VARIABLES, homogenize, homogenized_ring, is_homogeneous, moved};
use super::monitor::{Monitor, UNWATCHED};
use super::monomials::leading;
use super::problem::{Method, Problem, Reduced};
use super::race::{self, Race};
use crate::control::{Context, Result};
use crate::poly::{Poly, Ring};
use engine::Element;
use gerdt::Outcome;

/// Every element has a prolongation for nearly every variable, so beyond this many, pairs are fewer and cheaper.
pub(super) const MAX_JANET_VARIABLES: usize = 64;
/// The work of the first direct attempt, which spares small systems a second engine.
pub(super) const FIRST_ALLOWANCE: usize = 1 << 17;
/// The factor between the work of a direct attempt and the other work so far, and between two attempts. Trades at
/// most a third more work, where the other method wins, against some twenty times more where it loses.
const PATIENCE: usize = 4;

/// The normal forms of some polynomials modulo a Gröbner basis.
pub(super) fn normal_forms(ring: &Ring, basis: &[Poly], polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    with_engine(ring, UNWATCHED, cx, |engine| {
        let divisors: Vec<_> = engine.import_all(basis)?.into_iter().map(|g| (engine.lead(g), g)).collect();
        let memory = cx.charge(0.0)?;
        let reduce = |(done, poly)| {
            cx.report("normal forms", done, polys.len())?;
            engine.normal_form(poly, ring, &divisors, &memory)
        };
        polys.iter().enumerate().map(reduce).collect()
    })
}

impl Problem<'_> {
    pub fn classical(&self) -> Result<Reduced> {
        let vars = self.ring.vars();
        if !(2..=MAX_HOMOGENIZED_VARIABLES).contains(&vars) || self.generators.iter().all(is_homogeneous) {
            return self.direct(UNWATCHED);
        }
        // In an order by degree, the two completions are the same until a degree falls.
        let first = &self.ring.rows().rows[0];
        let graded = first.len() == vars && first.iter().all(|&(_, weight)| weight == first[0].1);
        if let Some(basis) = self.attempt(FIRST_ALLOWANCE, graded)? {
            return Ok(basis);
        }
        self.race(&|monitor| self.homogenized(monitor, &|problem| problem.direct(monitor).map(Some)))
    }

    /// Runs another method, with direct attempts in between. If it gives up or meets a limit, the direct one goes on.
    pub fn race(&self, other: &dyn Fn(Monitor) -> Result<Option<Reduced>>) -> Result<Reduced> {
        let race = Race::new(FIRST_ALLOWANCE * PATIENCE, PATIENCE, PATIENCE);
        let result = other(&|event| race.spend(event.work(), |allowance| self.attempt(allowance, false)));
        race.finish(result, || self.direct(UNWATCHED))
    }

    /// A direct completion that gives up beyond an allowance of work, but if `steady`, not before a degree falls.
    pub fn attempt(&self, allowance: usize, steady: bool) -> Result<Option<Reduced>> {
        race::attempt(allowance, steady, self.cx, |monitor| self.direct(monitor))
    }

    pub fn direct(&self, monitor: Monitor) -> Result<Reduced> {
        with_engine(self.ring, monitor, self.cx, |engine| {
            let generators = engine.import_all(self.generators)?;
            let many = self.ring.vars() > MAX_JANET_VARIABLES;
            let basis = match self.method.or(many.then_some(Method::Buchberger)) {
                Some(Method::Buchberger) => buchberger::complete(engine, generators, self.cx)?,
                forced => match gerdt::complete(engine, generators, forced.is_some(), self.cx)? {
                    Outcome::Complete(basis) => basis,
                    Outcome::Overgrown(generators) => buchberger::complete(engine, generators, self.cx)?,
                },
            };
            self.finish(engine, basis)
        })
    }

    /// Setting the new variable to 1 in a Gröbner basis of the homogenised generators leaves one of the ideal.
    pub fn homogenized(
        &self,
        monitor: Monitor,
        solve: &dyn Fn(&Problem) -> Result<Option<Reduced>>,
    ) -> Result<Option<Reduced>> {
        let ring = &homogenized_ring(self.ring)?;
        let Some(basis) = solve(&Problem { ring, generators: &homogenize(self.generators, ring)?, ..*self })? else {
            return Ok(None);
        };
        with_engine(self.ring, monitor, self.cx, |engine| {
            let import = |poly: Poly| engine.import(&moved(&poly, self.ring, &|_| None)).transpose();
            let basis = basis.groebner.into_iter().filter_map(import).collect::<Result<_>>()?;
            self.finish(engine, basis).map(Some)
        })
    }

    fn finish(&self, engine: &mut dyn IdealEngine, basis: Vec<Element>) -> Result<Reduced> {
        let basis = engine.interreduce(basis)?;
        let _memory = self.cx.charge(basis.iter().map(|&g| engine.exported_bytes(g) as f64).sum())?;
        let lead = |&g: &Element| leading::powers(engine.table().exponents(engine.lead(g)));
        let groebner = basis.iter().map(|&g| engine.export(g, self.ring)).collect::<Result<_>>()?;
        Ok(Reduced { groebner, leading: basis.iter().map(lead).collect(), proved: true })
    }
}
