//! The operations on bases that a decomposition is made of, and whether all of them were proved.

use crate::basis::{Basis, Ideal};
use crate::control::{AUTO, Algorithm, Context, Result};
use crate::poly::{BaseKind, Order, Poly, Ring};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// What a problem of at most so many terms may take without guesses, so that a small one is proved.
const FEW_TERMS: usize = 16;
const HEAD_START: Duration = Duration::from_millis(300);

pub(crate) struct Steps<'a> {
    pub cx: &'a Context,
    /// Whether images modulo a prime may decide anything.
    pub may_guess: bool,
    proved: AtomicBool,
}

/// The same symbols over a field, in the order in which bases are cheapest. Its Hilbert series tell true degrees.
pub(super) fn graded(ring: &Ring) -> Result<Ring> {
    ring.over_fractions()?.ordered(Order::DegRevLex)
}

/// The ring whose last variables are the parameters.
pub(super) fn flattened(ring: &Ring, order: Order) -> Result<Ring> {
    Ring::assemble(ring.over_fractions()?.coefficients().clone(), ring.symbols().to_vec(), Vec::new(), order)
}

pub(super) fn is_unit(basis: &Basis) -> bool {
    basis.groebner().first().is_some_and(Poly::is_constant)
}

impl<'a> Steps<'a> {
    pub(crate) fn new(cx: &'a Context) -> Self {
        Steps { cx, may_guess: !cx.certifies(), proved: AtomicBool::new(true) }
    }

    pub(super) fn without_guesses(cx: &'a Context) -> Self {
        Steps { may_guess: false, ..Steps::new(cx) }
    }

    /// The result of a method without guesses, if its input is small and it ends soon.
    pub(crate) fn head_start<T>(
        input: &[Poly],
        cx: &Context,
        method: &dyn Fn(&Steps) -> Result<T>,
    ) -> Result<Option<T>> {
        if cx.certifies() || !(1..=FEW_TERMS).contains(&input.iter().map(Poly::term_count).sum()) {
            return Ok(None);
        }
        cx.within(HEAD_START, |cx| method(&Steps::without_guesses(cx)))
    }

    /// The result of a method, with guesses if it has none from its [head start](Self::head_start).
    pub(crate) fn run<T>(input: &[Poly], cx: &Context, method: &dyn Fn(&Steps) -> Result<T>) -> Result<T> {
        Steps::head_start(input, cx, method)?.map_or_else(|| method(&Steps::new(cx)), Ok)
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.proved.load(Relaxed)
    }

    pub(crate) fn note_proof(&self, proved: bool) {
        self.proved.fetch_and(proved, Relaxed);
    }

    pub(super) fn noted(&self, basis: Basis) -> Basis {
        self.note_proof(basis.is_proved());
        basis
    }

    /// Polynomials in another ring, by the names of their symbols.
    pub(crate) fn moved(&self, polys: &[Poly], ring: &Ring) -> Result<Vec<Poly>> {
        polys.iter().map(|poly| poly.to_ring(ring, self.cx)).collect()
    }

    /// The same for their numerators, so that parameters can become variables.
    pub(super) fn numerators(&self, polys: &[Poly], ring: &Ring) -> Result<Vec<Poly>> {
        polys.iter().map(|poly| poly.numerator().to_ring(ring, self.cx)).collect()
    }

    /// The generators may be of any ring with these names.
    pub(crate) fn basis(&self, ring: &Ring, generators: &[Poly]) -> Result<Basis> {
        let generators = &self.moved(generators, ring)?;
        // Once the result is only probable, the longer attempt at a proof would cost more than the many small bases themselves.
        let is_graded = matches!(ring.order(), Order::DegRevLex | Order::Weighted(_));
        let suits_f4 = is_graded
            && ring.parameters().is_empty()
            && matches!(ring.base(), BaseKind::Integers(_) | BaseKind::Word(_));
        if self.is_proved() || !suits_f4 {
            return Ok(self.noted(Basis::new_by(ring, generators, AUTO, self.cx)?));
        }
        Basis::at_once(ring, generators, self.cx)?
            .map_or_else(|| Basis::new_by(ring, generators, Algorithm::named("f4"), self.cx), Ok)
    }

    pub(crate) fn in_ring(&self, basis: &Basis, ring: &Ring) -> Result<Basis> {
        if basis.ring() == ring { Ok(basis.clone()) } else { self.basis(ring, basis.groebner()) }
    }

    pub(crate) fn sum(&self, basis: &Basis, more: &[Poly]) -> Result<Basis> {
        self.basis(basis.ring(), &[basis.groebner(), more].concat())
    }

    /// Whether all the polynomials are members. Mostly the first tells that they are not.
    pub(crate) fn contains(&self, basis: &Basis, polys: &[Poly]) -> Result<bool> {
        let (first, rest) = polys.split_at(polys.len().min(1));
        let are_members = |polys| Ok(basis.normal_forms(polys, self.cx)?.iter().all(Poly::is_zero));
        Ok(are_members(first)? && are_members(rest)?)
    }

    /// Whether the first ideal holds the second, so that its zeros lie among those of the second.
    pub(super) fn includes(&self, basis: &Basis, other: &Basis) -> Result<bool> {
        self.contains(basis, other.groebner())
    }

    pub(crate) fn height(&self, basis: &Basis) -> Result<usize> {
        Ok((basis.ring().vars() as i64 - basis.dimension(self.cx)?.dimension) as usize)
    }

    /// The unit ideal for none.
    pub(crate) fn intersection(&self, ring: &Ring, ideals: &[Basis]) -> Result<Basis> {
        let [first, second] = match ideals {
            [] => return self.basis(ring, &[ring.constant(1)]),
            [only] => return Ok(only.clone()),
            // Halves keep the operands of most intersections small.
            _ => [&ideals[..ideals.len() / 2], &ideals[ideals.len() / 2..]],
        };
        let first = self.intersection(ring, first)?;
        let second = self.intersection(ring, second)?;
        if self.includes(&first, &second)? {
            return Ok(second);
        }
        if self.includes(&second, &first)? {
            return Ok(first);
        }
        let other = Ideal::new(ring, second.groebner())?;
        Ok(self.noted(Ideal::new(ring, first.groebner())?.intersection_by(&other, AUTO, self.cx)?))
    }

    pub(super) fn quotient(&self, basis: &Basis, divisor: &Poly) -> Result<Basis> {
        let ring = basis.ring();
        let principal = Ideal::new(ring, std::slice::from_ref(divisor))?;
        Ok(self.noted(Ideal::new(ring, basis.groebner())?.quotient_by(&principal, AUTO, self.cx)?))
    }

    /// The members that lie in a ring of some of the variables, as an ideal of that.
    pub(super) fn elimination(&self, ring: &Ring, generators: &[Poly], smaller: &Ring) -> Result<Basis> {
        let vars = Vec::from_iter((0..ring.vars()).filter(|&var| smaller.find(&ring.variables()[var]).is_none()));
        let members = self.noted(Ideal::new(ring, generators)?.eliminate_by(&vars, AUTO, self.cx)?);
        self.basis(smaller, members.groebner())
    }
}

impl Steps<'_> {
    /// [Runs](Self::run) a method that gives a basis. If that is only probable, certifying it runs the method again.
    pub(crate) fn basis_by(
        input: &[Poly],
        cx: &Context,
        method: impl Fn(&Steps) -> Result<Basis> + Send + Sync + 'static,
    ) -> Result<Basis> {
        let (basis, proved) = Steps::run(input, cx, &|steps| Ok((method(steps)?, steps.is_proved())))?;
        Ok(if proved { basis } else { basis.resting_on(move |cx| method(&Steps::new(&cx.certifying()))) })
    }
}
