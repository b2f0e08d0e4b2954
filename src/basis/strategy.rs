//! Chooses how to complete the generators of an ideal: by which algorithm, and whether to homogenise them.
//!
//! Where degrees fall, or the order is not by degree, a direct completion passes through elements far larger than
//! those of its result. That of the homogenised generators does not, but it may have much to do at infinity. Neither
//! can be foreseen, so the homogenised one runs, and pauses ever more rarely for a direct attempt with a share of its
//! work. The result is the same whichever ends first.

use super::convert::{IdealEngine, with_engine};
use super::engine::{Element, Event, Monitor, UNWATCHED};
use super::gerdt::Outcome;
use super::leading::{self, Powers};
use super::{buchberger, gerdt};
use crate::control::{Context, ErrorKind, Result, algorithms, fail};
use crate::poly::sparse::add_exponents;
use crate::poly::{Order, Poly, Ring, with_base};
use std::cell::{Cell, OnceCell};

algorithms! {
    /// The ways to complete generators to a basis.
    Method for "a basis" { Gerdt = "gerdt", Buchberger = "buchberger" }
}

/// Every element has a prolongation for nearly every variable, so beyond this many, pairs are fewer and cheaper.
const MAX_JANET_VARIABLES: usize = 64;
/// Checking the matrix of a homogenised order takes cubic time, without a checkpoint.
const MAX_HOMOGENIZED_VARIABLES: usize = 256;
/// The work of the first direct attempt, which spares small systems a second engine.
const FIRST_ALLOWANCE: usize = 1 << 17;
/// The factor between the work of a direct attempt and the homogenised work so far, and between two attempts. Trades
/// at most a third more work, where the homogenised completion wins, against some twenty times more where it loses.
const PATIENCE: usize = 4;

/// The reduced Gröbner basis, monic and ascending, and its leading monomials.
pub(super) type Reduced = (Vec<Poly>, Vec<Powers>);

pub(super) struct Problem<'a> {
    /// Over a field.
    pub ring: &'a Ring,
    pub generators: &'a [Poly],
    pub method: Option<Method>,
    pub cx: &'a Context,
}

fn degree(exponents: &[u64]) -> u128 {
    exponents.iter().map(|&e| u128::from(e)).sum()
}

fn is_homogeneous(poly: &Poly) -> bool {
    let (top, vars, mut homogeneous) = (poly.total_degree(), poly.ring().vars(), true);
    let mut visit = |exponents: &[u64]| homogeneous &= Some(degree(&exponents[..vars])) == top;
    with_base!(poly.ring(), d => poly.value(d).num.for_each_term(|exponents, _| visit(exponents)));
    homogeneous
}

/// The ring with one more variable, last, ordered by total degree and then as before.
fn homogenized_ring(ring: &Ring) -> Result<Ring> {
    let mut matrix = vec![vec![1; ring.vars() + 1]];
    for row in &ring.rows().rows {
        let mut dense = vec![0; ring.vars() + 1];
        row.iter().for_each(|&(var, weight)| dense[var] = weight);
        matrix.push(dense);
    }
    // No name that can be read is empty.
    let variables = [ring.variables(), &[String::new()]].concat();
    Ring::assemble(ring.coefficients().clone(), variables, ring.parameters().to_vec(), Order::Matrix(matrix))
}

/// The numerator in `ring`, with the variables' exponents followed by those that `extra` makes of them.
fn moved(poly: &Poly, ring: &Ring, extra: &dyn Fn(&[u64]) -> Option<u64>) -> Poly {
    let (vars, shared) = (poly.ring().vars(), poly.ring().vars().min(ring.vars()));
    let mut map = |old: &[u64], new: &mut [u64]| {
        let exponents = old[..shared].iter().copied().chain(extra(&old[..vars])).chain(old[vars..].iter().copied());
        new.iter_mut().zip(exponents).for_each(|(place, exponent)| *place = exponent);
    };
    with_base!(ring, d => ring.wrap(poly.value(d).num.map_monomials(ring.symbols().len(), &mut map)))
}

impl Problem<'_> {
    pub fn solve(&self) -> Result<Reduced> {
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
        let (work, allowance, found) = (Cell::new(0usize), Cell::new(FIRST_ALLOWANCE * PATIENCE), OnceCell::new());
        let homogenized = self.homogenized(&|event| {
            let Event::Work(amount) = event else { return Ok(()) };
            work.set(work.get().saturating_add(amount));
            if work.get() / PATIENCE > allowance.get()
                && let Some(basis) = self.attempt(allowance.replace(allowance.get() * PATIENCE), false)?
            {
                found.get_or_init(|| basis);
                fail!(Cancelled, "overtaken");
            }
            Ok(())
        });
        match (found.into_inner(), homogenized) {
            (Some(basis), _) => Ok(basis),
            (None, Err(error)) if error.kind() == ErrorKind::Limit => self.direct(UNWATCHED),
            (None, result) => result,
        }
    }

    /// A direct completion that gives up beyond an allowance of work, but if `steady`, not before a degree falls.
    fn attempt(&self, allowance: usize, steady: bool) -> Result<Option<Reduced>> {
        let (work, steady) = (Cell::new(0usize), Cell::new(steady));
        let result = self.direct(&|event| {
            match event {
                Event::Work(amount) => work.set(work.get().saturating_add(amount)),
                Event::DegreeFall => steady.set(false),
            }
            if work.get() > allowance && !steady.get() {
                fail!(Limit, "given up");
            }
            Ok(())
        });
        match result {
            Err(error) if error.kind() == ErrorKind::Limit && !steady.get() => self.cx.check().map(|()| None),
            result => result.map(Some),
        }
    }

    fn direct(&self, monitor: Monitor) -> Result<Reduced> {
        with_engine(self.ring, monitor, self.cx, |engine| {
            let generators = engine.import_all(self.generators)?;
            let basis = match self.method.or((self.ring.vars() > MAX_JANET_VARIABLES).then_some(Method::Buchberger)) {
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
    fn homogenized(&self, monitor: Monitor) -> Result<Reduced> {
        let ring = &homogenized_ring(self.ring)?;
        let homogenize = |poly: &Poly| {
            let top = add_exponents(poly.total_degree().unwrap_or(0).min(1 << 63) as u64, 0)?;
            Ok(moved(poly, ring, &|exponents| Some(top - degree(exponents) as u64)))
        };
        let generators = &self.generators.iter().map(homogenize).collect::<Result<Vec<_>>>()?;
        let (basis, _) = Problem { ring, generators, ..*self }.direct(monitor)?;
        with_engine(self.ring, monitor, self.cx, |engine| {
            let import = |poly: Poly| engine.import(&moved(&poly, self.ring, &|_| None)).transpose();
            let basis = basis.into_iter().filter_map(import).collect::<Result<_>>()?;
            self.finish(engine, basis)
        })
    }

    fn finish(&self, engine: &mut dyn IdealEngine, basis: Vec<Element>) -> Result<Reduced> {
        let basis = engine.interreduce(basis)?;
        let _memory = self.cx.charge(basis.iter().map(|&g| engine.exported_bytes(g) as f64).sum())?;
        let lead = |&g: &Element| leading::powers(engine.table().exponents(engine.lead(g)).iter().copied());
        let polys = basis.iter().map(|&g| engine.export(g, self.ring)).collect::<Result<_>>()?;
        Ok((polys, basis.iter().map(lead).collect()))
    }
}
