//! Completes rows to the reduced Gröbner basis of their left module.

use super::free::{Free, Setting};
use super::rows::{ModuleEngine, Row};
use crate::basis::engine::{Element, Grading, Monitor, UNWATCHED};
use crate::basis::gerdt::Outcome;
use crate::basis::monomials::{Monomial, Monomials};
use crate::basis::{buchberger, gerdt};
use crate::control::{Context, Result, algorithms};
use crate::poly::Poly;
use crate::poly::sparse::add_exponents;

algorithms! {
    /// The ways to complete rows to a basis.
    Method for "a basis of a module" { Gerdt = "gerdt", Buchberger = "buchberger", Homogenized = "homogenized" }
}

/// A monomial of a free module: its component and its exponents.
pub(crate) type Place = (usize, Vec<u64>);

#[derive(Debug)]
pub(crate) struct Completed {
    /// Monic, tail-reduced, minimal and ascending.
    pub rows: Vec<Row>,
    pub leads: Vec<Place>,
    /// Polynomials in the parameters of operators, among whose factors are all that a row was divided by.
    pub pivots: Vec<Poly>,
}

struct Problem<'a> {
    free: &'a Free,
    rows: &'a [Row],
    grading: Grading,
    forced: Option<Method>,
    cx: &'a Context,
}

impl Free {
    /// Algorithms: `gerdt`, `buchberger`, `homogenized`.
    pub fn complete(&self, rows: &[Row], cx: &Context) -> Result<Completed> {
        let (forced, (grading, _homogeneous)) = (Method::forced(cx)?, self.grading(rows)?);
        let problem = Problem { free: self, rows, grading, forced, cx: &cx.unforced() };
        problem.by(forced.unwrap_or(Method::Gerdt), UNWATCHED)
    }
}

impl Problem<'_> {
    fn by(&self, method: Method, monitor: Monitor) -> Result<Completed> {
        if method == Method::Homogenized {
            return self.homogenized(monitor);
        }
        self.finish(self.rows, monitor, &|engine, generators| {
            let generators = match method {
                Method::Gerdt => match gerdt::complete(engine, generators, self.forced.is_some(), self.cx)? {
                    Outcome::Complete(basis) => return Ok(basis),
                    Outcome::Overgrown(generators) => generators,
                },
                _ => generators,
            };
            Ok(buchberger::by_sugar(engine, generators, Some(&self.grading), i128::MAX, self.cx)?.basis)
        })
    }

    /// Setting the new variable to 1 in a Gröbner basis of the homogenised rows leaves one of their module.
    fn homogenized(&self, monitor: Monitor) -> Result<Completed> {
        let (ring, mut grading) = (&self.free.ring, self.grading.clone());
        grading.weights.push(1);
        let setting = Setting { rows: &[self.rows], homogenizing: Some(&grading), monitor };
        let (rows, pivots) = self.free.with_engine(setting, self.cx, |engine| {
            let mut generators = Vec::new();
            for g in self.import(engine, self.rows)? {
                let top = grading.top(engine, g);
                let pad = |m: Monomial, table: &mut Monomials| {
                    let missing = add_exponents((top - grading.degree(m, table)).min(1 << 63) as u64, 0)?;
                    table.with_exponent(m, ring.vars(), missing).map(Some)
                };
                generators.extend(engine.rearranged(g, &pad)?);
            }
            let basis = buchberger::by_sugar(engine, generators, Some(&grading), i128::MAX, self.cx)?.basis;
            let rows: Result<Vec<Row>> = basis.into_iter().map(|g| engine.export_row(g, false, ring)).collect();
            Ok((rows?, engine.pivots(ring)))
        })?;
        let mut completed = self.finish(&rows, monitor, &|_, basis| Ok(basis))?;
        completed.pivots.extend(pivots);
        Ok(completed)
    }

    fn import(&self, engine: &mut dyn ModuleEngine, rows: &[Row]) -> Result<Vec<Element>> {
        if !self.free.commutes_on(rows) && !self.free.ring.parameters().is_empty() {
            engine.note_pivots();
        }
        engine.import_rows(rows)
    }

    fn finish(
        &self,
        rows: &[Row],
        monitor: Monitor,
        complete: &dyn Fn(&mut dyn ModuleEngine, Vec<Element>) -> Result<Vec<Element>>,
    ) -> Result<Completed> {
        self.free.with_engine(Setting { rows: &[rows], homogenizing: None, monitor }, self.cx, |engine| {
            let generators = self.import(engine, rows)?;
            let basis = complete(engine, generators)?;
            let (basis, ring, table) = (engine.interreduce(basis)?, &self.free.ring, engine.table());
            let _memory = self.cx.charge(basis.iter().map(|&g| 2.0 * engine.bytes(g) as f64).sum())?;
            let leads = basis.iter().map(|&g| engine.lead(g));
            Ok(Completed {
                rows: basis.iter().map(|&g| engine.export_row(g, true, ring)).collect::<Result<_>>()?,
                leads: leads.map(|m| (table.component(m) as usize, table.exponents(m).to_vec())).collect(),
                pivots: engine.pivots(ring),
            })
        })
    }
}
