//! The ring that the solvers work in.
//!
//! Every symbol is a variable of that ring, in lexicographic order and over Z in place of Q, so no fractions arise. The last
//! symbols are generic: a non-zero polynomial in those alone counts as a unit.

use super::ranked::{leader, normalized};
use crate::arith::{Fp, primes};
use crate::coeff::{Homomorphism, Integers, NumberField};
use crate::control::{Context, Result, fail, on_own_thread};
use crate::poly::images::first_reduction;
use crate::poly::{BaseKind, Coefficients, Order, Poly, Ring, with_base};

/// The solvers recurse once for each variable, and the context's threads have the stack for this many.
const MAX_UNKNOWNS: usize = 1000;
/// Up to this many unknowns, the recursion fits on any host's stack.
const SHALLOW_UNKNOWNS: usize = 8;

/// Refuses more unknowns than the solvers take.
pub(crate) fn check_unknowns(unknowns: usize) -> Result<()> {
    if unknowns > MAX_UNKNOWNS {
        fail!(Limit, "there are {unknowns} variables; the limit for triangular sets is {MAX_UNKNOWNS}");
    }
    Ok(())
}

pub(crate) struct Space {
    pub ring: Ring,
    /// The same over a finite field.
    pub image: Ring,
    /// The map to that field from a number field.
    pub reduction: Option<Homomorphism<NumberField, Fp>>,
    /// The symbols before this one are unknowns.
    pub unknowns: usize,
    /// The caller's ring, and its index of each symbol here.
    given: Ring,
    order: Vec<usize>,
    /// For each main variable, the sorted unknowns that may occur with it; `None` if all may.
    pub cliques: Option<Vec<Vec<usize>>>,
}

impl Space {
    /// The variables of a ring as they stand, with generic parameters.
    pub(crate) fn of(ring: &Ring) -> Result<Space> {
        Space::new(ring, (0..ring.vars()).collect(), ring.vars())
    }

    /// The listed symbols come first, largest first, and the others follow as they stand.
    pub(crate) fn new(given: &Ring, mut order: Vec<usize>, unknowns: usize) -> Result<Space> {
        check_unknowns(unknowns)?;
        let others: Vec<usize> = (0..given.symbols().len()).filter(|symbol| !order.contains(symbol)).collect();
        order.extend(others);
        let names: Vec<String> = order.iter().map(|&symbol| given.symbols()[symbol].clone()).collect();
        let over = |coefficients| Ring::assemble(coefficients, names.clone(), Vec::new(), Order::Lex);
        given.check_domain()?;
        let ring = over(if given.coefficients().are_rational() {
            Coefficients::Integers
        } else {
            given.coefficients().clone()
        })?;
        let reduction = match ring.base() {
            BaseKind::Algebraic(field) => Some(first_reduction(field, 0, &Context::new())?),
            _ => None,
        };
        let prime = reduction.as_ref().map_or(primes::cached()[0], |reduction| reduction.target);
        let image = if ring.has_characteristic_zero() {
            over(Coefficients::Modular(prime.modulus().into()))?
        } else {
            ring.clone()
        };
        Ok(Space { ring, image, reduction, unknowns, given: given.clone(), order, cliques: None })
    }

    /// The normalised numerators of polynomials of the caller's ring.
    pub(crate) fn import(&self, polys: &[Poly]) -> Result<Vec<Poly>> {
        let import = |poly: &Poly| {
            self.given.check_same(poly.ring())?;
            Ok(normalized(&with_base!(self.ring, d => self.ring.wrap(poly.value(d).num.select(&self.order)))))
        };
        polys.iter().map(import).collect()
    }

    pub(crate) fn export(&self, poly: &Poly) -> Poly {
        with_base!(self.ring, d => self.given.wrap(poly.value(d).num.clone().spread(&self.order, self.order.len())))
    }

    /// A polynomial in the [`image`](Self::image).
    pub(crate) fn reduced(&self, poly: &Poly) -> Poly {
        match (self.ring.base(), self.image.base()) {
            (BaseKind::Integers(_), BaseKind::Word(f)) => self.image.wrap(poly.value(&Integers).num.embed(f)),
            // Zero proves nothing, so it also stands for a polynomial that has no image.
            (BaseKind::Algebraic(field), BaseKind::Word(f)) => {
                let image = self.reduction.as_ref().and_then(|reduction| poly.value(field).num.mapped(reduction));
                self.image.wrap(image.unwrap_or_else(|| self.image.sparse_zero(f)))
            }
            _ => poly.clone(),
        }
    }

    /// The caller's index of a symbol.
    pub(crate) fn origin(&self, var: usize) -> usize {
        self.order[var]
    }

    /// The main variable and the degree in it; `None` for zero and for units.
    pub(crate) fn leader(&self, poly: &Poly) -> Option<(usize, u64)> {
        leader(poly).filter(|&(var, _)| var < self.unknowns)
    }

    pub(crate) fn is_unit(&self, poly: &Poly) -> bool {
        !poly.is_zero() && self.leader(poly).is_none()
    }

    /// Sorts by main variable, degree and length, the simplest first.
    pub(crate) fn rank(&self, poly: &Poly) -> (usize, u64, usize) {
        self.leader(poly).map_or((0, 0, 0), |(var, degree)| (self.unknowns - var, degree, poly.term_count()))
    }

    /// The field of the numbers.
    pub(super) fn field(&self) -> &Coefficients {
        if self.ring.has_field() { self.ring.coefficients() } else { &Coefficients::Rationals }
    }

    /// The prime, if it is small enough to divide a degree.
    pub(crate) fn characteristic(&self) -> Option<u64> {
        self.ring.coefficients().characteristic()?.try_into().ok()
    }

    /// Runs a solver where its recursion cannot exhaust the host's stack.
    pub(crate) fn with_stack<T: Send>(&self, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.unknowns <= SHALLOW_UNKNOWNS {
            return job();
        }
        let mut job = Some(job);
        let mut outcome = None;
        // Behind a reference, all solvers share one copy of the code that starts a thread.
        let body: &mut (dyn FnMut() + Send) = &mut || outcome = job.take().map(|job| job());
        if let Err(error) = on_own_thread(body) {
            fail!(Limit, "a system in this many variables needs a thread of its own: {error}");
        }
        outcome.unwrap_or_else(|| fail!(Internal, "the solver's thread gave no result"))
    }
}
