//! Completes rows to the reduced Gröbner basis of their left module.
//!
//! Where degrees fall, a direct completion can pass through coefficients far longer than those of its result. That of
//! the homogenised rows does not, but goes on long after it holds all that is needed. So beyond a small size it runs
//! in a [`race`] with attempts of Gerdt's completion: from the given rows, and between two degrees from what has been
//! found. Commutative rows go to F4 in its place, and operators over Q are completed modulo primes.

use super::free::{Free, Setting};
use super::lifted::Rows;
use super::matrices::Found;
use super::rows::{ModuleEngine, ModuleMonomial, SparseRow};
use crate::basis::classical::buchberger::Completion;
use crate::basis::classical::engine::{Element, Grading};
use crate::basis::classical::gerdt::{self, Outcome};
use crate::basis::monitor::{Monitor, UNWATCHED};
use crate::basis::monomials::leading;
use crate::basis::race::{self, Race};
use crate::control::{AUTO, Algorithm, Context, Result, algorithms, fail};
use crate::poly::Poly;

algorithms! {
    /// The ways to complete rows to a basis.
    Method for "a basis of a module" { Gerdt = "gerdt", Buchberger = "buchberger", Homogenized = "homogenized", F4 = "f4" }
}

#[derive(Debug)]
pub(crate) struct Completed {
    /// Monic, tail-reduced, minimal and ascending.
    pub rows: Vec<SparseRow>,
    pub leads: Vec<ModuleMonomial>,
    /// Polynomials in the parameters of operators, among whose factors are all that a row was divided by.
    pub pivots: Vec<Poly>,
    pub proved: bool,
}

impl Completed {
    fn from_rows(rows: Rows, proved: bool) -> Completed {
        let (leads, rows) = rows.into_iter().unzip();
        Completed { rows, leads, pivots: Vec::new(), proved }
    }
}

fn modular_basis(free: &Free, rows: &[SparseRow], cx: &Context) -> Result<Rows> {
    free.complete(rows, AUTO, cx).map(|basis| basis.leads.into_iter().zip(basis.rows).collect())
}

/// The work of the first direct attempt, which spares small systems a second engine.
const FIRST_ALLOWANCE: usize = 1 << 19;
/// The homogenised work so far over that of a direct attempt. Trades wasted attempts, where the homogenised completion
/// wins, against its work at infinity where it loses. From the given rows, attempts fare best if no coefficient grows.
const PATIENCE: usize = 4;
/// The factor between two attempts from the given rows.
const GROWTH: usize = 3;

/// Takes generators to a Gröbner basis.
type Completer<'a> = &'a dyn Fn(&mut dyn ModuleEngine, Vec<Element>) -> Result<Vec<Element>>;

struct Problem<'a> {
    free: &'a Free,
    rows: &'a [SparseRow],
    grading: Grading,
    homogeneous: bool,
    forced: Option<Method>,
    cx: &'a Context,
}

impl Free {
    /// A proved basis. Algorithms: `gerdt`, `buchberger`, `homogenized`, `f4`.
    pub fn complete(&self, rows: &[SparseRow], algorithm: Algorithm, cx: &Context) -> Result<Completed> {
        self.complete_as(rows, true, algorithm, cx)
    }

    /// The same, which may take random steps unless it must be `sure`.
    pub(super) fn complete_as(
        &self,
        rows: &[SparseRow],
        sure: bool,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Completed> {
        let problem = Problem::new(self, rows, Method::forced(algorithm)?, cx)?;
        let suits_matrices = self.suits_matrices(rows, &problem.grading);
        // To prove a lifted basis costs as much as to find it in integers.
        let takes_matrices = suits_matrices && !(sure && self.ring.has_characteristic_zero());
        match problem.forced {
            Some(Method::F4) if !suits_matrices => {
                fail!(Unsupported, "f4 needs commuting rows without parameters, of a degree up to 2^20")
            }
            Some(Method::F4) | None => {}
            Some(Method::Homogenized) => return problem.homogenized(&|| 0, UNWATCHED),
            Some(method) => return problem.direct(rows, method, UNWATCHED),
        }
        if problem.forced.is_none()
            && let Some(completed) = problem.attempt(rows, FIRST_ALLOWANCE)?
        {
            return Ok(completed);
        }
        if takes_matrices && let Some(completed) = problem.by_matrices(sure)? {
            return Ok(completed);
        }
        if !sure
            && self.is_rational()
            && let Some(rows) = self.lifted(rows, &modular_basis, cx)?
        {
            return Ok(Completed::from_rows(rows, false));
        }
        if problem.homogeneous { problem.direct(rows, Method::Buchberger, UNWATCHED) } else { problem.race() }
    }

    /// The basis, if it takes little work.
    pub(super) fn try_complete(&self, rows: &[SparseRow], cx: &Context) -> Result<Option<Completed>> {
        Problem::new(self, rows, None, cx)?.attempt(rows, FIRST_ALLOWANCE)
    }
}

impl<'a> Problem<'a> {
    fn new(free: &'a Free, rows: &'a [SparseRow], forced: Option<Method>, cx: &'a Context) -> Result<Self> {
        let (grading, homogeneous) = free.grading(rows)?;
        Ok(Problem { free, rows, grading, homogeneous, forced, cx })
    }

    /// By F4, unless a direct attempt overtakes it where degrees can fall.
    fn by_matrices(&self, sure: bool) -> Result<Option<Completed>> {
        let race = Race::new(GROWTH * FIRST_ALLOWANCE, PATIENCE, GROWTH);
        let racing: Monitor = &|event| {
            race.spend(event.work(), |allowance| self.attempt(self.rows, allowance).map(|found| found.map(Some)))
        };
        let monitor = if self.homogeneous || self.forced.is_some() { UNWATCHED } else { racing };
        let found = self.free.by_matrices(self.rows, (&self.grading, self.homogeneous), sure, monitor, self.cx);
        let completed = |Found { rows, proved }| Completed::from_rows(rows, proved);
        race.finish(found.map(|found| Some(found.map(completed))), || Ok(None))
    }

    fn direct(&self, rows: &[SparseRow], method: Method, monitor: Monitor) -> Result<Completed> {
        self.finish(rows, monitor, &|engine, mut generators| {
            if method == Method::Gerdt {
                generators = match gerdt::complete(engine, generators, self.forced.is_some(), self.cx)? {
                    Outcome::Complete(basis) => return Ok(basis),
                    Outcome::Overgrown(generators) => generators,
                };
            }
            Ok(Completion::new(engine, generators, Some(&self.grading), self.cx)?.run(engine, i128::MAX)?.basis())
        })
    }

    /// An involutive completion that gives up beyond an allowance of work.
    fn attempt(&self, rows: &[SparseRow], allowance: usize) -> Result<Option<Completed>> {
        race::attempt(allowance, false, self.cx, |monitor| self.direct(rows, Method::Gerdt, monitor))
    }

    /// The homogenised completion, unless a direct attempt from the given rows overtakes it.
    fn race(&self) -> Result<Completed> {
        let ring = &self.free.ring;
        let is_finite = !ring.has_characteristic_zero() && ring.parameters().is_empty();
        let patience = if is_finite { PATIENCE / 2 } else { 2 * PATIENCE };
        let race = Race::new(GROWTH * FIRST_ALLOWANCE, patience, GROWTH);
        let monitor: Monitor = &|event| race.spend(event.work(), |allowance| self.attempt(self.rows, allowance));
        let result = self.homogenized(&|| race.spent(), monitor);
        race.finish(result.map(Some), || self.direct(self.rows, Method::Gerdt, UNWATCHED))
    }

    /// Setting the new variable to 1 in a Gröbner basis of the homogenised rows leaves one of their module. As the
    /// monitor's count of the work grows, direct attempts start from what has been found.
    fn homogenized(&self, work: &dyn Fn() -> usize, monitor: Monitor) -> Result<Completed> {
        let ring = &self.free.ring;
        let given = [self.rows];
        self.free.with_engine(Setting { monitor, ..Setting::homogenizing(&given, &self.grading) }, self.cx, |engine| {
            let mut generators = self.import(engine, self.rows)?;
            engine.homogenize(&mut generators, &self.grading)?;
            let mut completion = Completion::new(engine, generators, Some(&self.grading), self.cx)?;
            let mut allowance = 0;
            let mut completed = loop {
                let Some(sugar) = completion.next_sugar() else {
                    break self
                        .finish(&self.dehomogenized(engine, completion.basis())?, UNWATCHED, &|_, basis| Ok(basis))?;
                };
                if work() / PATIENCE > FIRST_ALLOWANCE.max(2 * allowance) {
                    let rows = [&self.dehomogenized(engine, completion.basis())?, self.rows].concat();
                    allowance = work() / PATIENCE;
                    if let Some(completed) = self.attempt(&rows, allowance)? {
                        break completed;
                    }
                }
                completion = completion.run(engine, sugar)?;
            };
            completed.pivots.extend(engine.pivots(ring));
            Ok(completed)
        })
    }

    /// The rows of the elements whose leading monomials are minimal without the last variable.
    fn dehomogenized(&self, engine: &dyn ModuleEngine, basis: Vec<Element>) -> Result<Vec<SparseRow>> {
        let ring = &self.free.ring;
        let table = engine.table();
        // A further variable for each component keeps the components apart.
        let lead = |&g: &Element| {
            let own = leading::powers(table.exponents(engine.lead(g)).take(ring.vars()));
            [own, vec![(ring.vars() + table.component(engine.lead(g)) as usize, 1)]].concat()
        };
        let minimal = leading::minimal_places(&basis.iter().map(lead).collect::<Vec<_>>(), self.cx)?;
        minimal.into_iter().map(|place| engine.export_row(basis[place], false, ring)).collect()
    }

    fn import(&self, engine: &mut dyn ModuleEngine, rows: &[SparseRow]) -> Result<Vec<Element>> {
        if !self.free.commutes_on(rows) && !self.free.ring.parameters().is_empty() {
            engine.note_pivots();
        }
        engine.import_rows(rows)
    }

    fn finish(&self, rows: &[SparseRow], monitor: Monitor, complete: Completer) -> Result<Completed> {
        self.free.with_engine(Setting { rows: &[rows], homogenizing: None, monitor }, self.cx, |engine| {
            let generators = self.import(engine, rows)?;
            let basis = complete(engine, generators)?;
            let basis = engine.interreduce(basis)?;
            let ring = &self.free.ring;
            let table = engine.table();
            let _memory = self.cx.charge(basis.iter().map(|&g| 2.0 * engine.bytes(g) as f64).sum())?;
            let leads = basis.iter().map(|&g| engine.lead(g));
            Ok(Completed {
                rows: basis.iter().map(|&g| engine.export_row(g, true, ring)).collect::<Result<_>>()?,
                leads: leads.map(|m| (table.component(m) as usize, table.exponents(m).collect())).collect(),
                pivots: engine.pivots(ring),
                proved: true,
            })
        })
    }
}
