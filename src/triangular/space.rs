//! The ring that the solvers work in, and a polynomial seen by its main variable.
//!
//! Every symbol is a variable of that ring, in lexicographic order and over Z or F_p, so no fractions arise. The last
//! symbols are generic: a non-zero polynomial in those alone counts as a unit.

use crate::arith::primes;
use crate::control::{Context, Result, fail, spawn};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};

/// The solvers recurse once for each variable, and the context's threads have the stack for this many.
const MAX_UNKNOWNS: usize = 1000;
/// Up to this many unknowns, the recursion fits on any host's stack.
const SHALLOW_UNKNOWNS: usize = 8;

pub(crate) struct Space {
    pub ring: Ring,
    /// The same over a prime field.
    pub image: Ring,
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
        if unknowns > MAX_UNKNOWNS {
            fail!(Limit, "there are {unknowns} variables; the limit for triangular sets is {MAX_UNKNOWNS}");
        }
        let others: Vec<usize> = (0..given.symbols().len()).filter(|symbol| !order.contains(symbol)).collect();
        order.extend(others);
        let names: Vec<String> = order.iter().map(|&symbol| given.symbols()[symbol].clone()).collect();
        let over = |coefficients| Ring::assemble(coefficients, names.clone(), Vec::new(), Order::Lex);
        let (ring, image) = match given.coefficients() {
            field @ Coefficients::Modular(_) => over(field.clone()).map(|ring| (ring.clone(), ring))?,
            _ => (over(Coefficients::Integers)?, over(Coefficients::Modular(primes::cached()[0].modulus().into()))?),
        };
        Ok(Space { ring, image, unknowns, given: given.clone(), order, cliques: None })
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

    /// The prime, if it is small enough to divide a degree.
    pub(crate) fn characteristic(&self) -> Option<u64> {
        let Coefficients::Modular(p) = self.ring.coefficients() else { return None };
        p.try_into().ok()
    }

    /// Runs a solver where its recursion cannot exhaust the host's stack.
    pub(crate) fn with_stack<T: Send>(&self, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.unknowns <= SHALLOW_UNKNOWNS {
            return job();
        }
        let mut outcome = None;
        let body: Box<dyn FnOnce() + Send + '_> = Box::new(|| outcome = Some(job()));
        // SAFETY: only the lifetime changes, and the thread is joined, or was never started, before the borrows end.
        let body: Box<dyn FnOnce() + Send + 'static> = unsafe { std::mem::transmute(body) };
        match spawn(body) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => fail!(Limit, "a system in this many variables needs a thread of its own: {error}"),
        }
        outcome.unwrap_or_else(|| fail!(Internal, "the solver's thread gave no result"))
    }
}

/// The first symbol that occurs, and the degree in it.
pub(crate) fn leader(poly: &Poly) -> Option<(usize, u64)> {
    let exponents = (!poly.is_zero()).then(|| with_base!(poly.ring(), d => poly.value(d).num.exponents(0)))?;
    exponents.into_iter().enumerate().find(|&(_, exponent)| exponent > 0)
}

pub(crate) fn degree(poly: &Poly, var: usize) -> u64 {
    with_base!(poly.ring(), d => poly.value(d).num.degree(var))
}

/// The symbols that occur in the numerator.
pub(crate) fn symbols(poly: &Poly) -> Vec<usize> {
    with_base!(poly.ring(), d => poly.value(d).num.occurring())
}

pub(crate) fn bytes<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> usize {
    polys.into_iter().map(|poly| 128 + with_base!(poly.ring(), d => poly.value(d).num.bytes())).sum()
}

/// The numerator without its numerical content.
pub(crate) fn normalized(poly: &Poly) -> Poly {
    if poly.is_zero() {
        return poly.clone();
    }
    with_base!(poly.ring(), d => poly.ring().wrap(poly.value(d).num.clone().normalized()))
}

/// The leading coefficient in a variable.
pub(crate) fn initial(poly: &Poly, var: usize) -> Poly {
    with_base!(poly.ring(), d => poly.ring().wrap(poly.value(d).num.initial(var)))
}

/// The polynomial without its highest power of a variable.
pub(crate) fn tail(poly: &Poly, var: usize, cx: &Context) -> Result<Poly> {
    with_base!(poly.ring(), d => {
        let num = &poly.value(d).num;
        let mut coefficients = num.dense_coefficients(var, cx)?;
        coefficients.pop();
        Ok(poly.ring().wrap(num.assemble(var, coefficients)))
    })
}

/// The distinct irreducible factors of a non-zero polynomial, in every symbol.
pub(crate) fn factors(poly: &Poly, cx: &Context) -> Result<Vec<Poly>> {
    Ok(poly.factor(cx)?.factors.iter().map(|(factor, _)| normalized(factor)).collect())
}

/// The polynomial without its content in a variable.
pub(crate) fn primitive(poly: &Poly, var: usize, cx: &Context) -> Result<Poly> {
    if initial(poly, var).is_constant() {
        return Ok(normalized(poly));
    }
    Ok(normalized(&poly.content_in(var, cx)?.1))
}

/// A non-zero polynomial without the factors that it shares with another.
pub(crate) fn without(poly: &Poly, other: &Poly, cx: &Context) -> Result<Poly> {
    let (mut rest, mut common) = (poly.clone(), other.clone());
    while !common.is_constant() && !rest.is_zero() {
        (common, rest, _) = rest.gcd_cofactors(&common, cx)?;
    }
    Ok(rest)
}

/// A polynomial as one in its main variable.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    pub poly: Poly,
    pub var: usize,
    pub degree: u64,
    pub initial: Poly,
    pub symbols: Vec<usize>,
}

impl Link {
    pub(crate) fn new(poly: Poly, var: usize) -> Link {
        Link { var, degree: degree(&poly, var), initial: initial(&poly, var), symbols: symbols(&poly), poly }
    }

    /// The pseudo-remainder of a polynomial, which is multiplied by as few factors of the initial as will do.
    pub(crate) fn reduce(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        self.reduce_below(poly, self.degree, cx)
    }

    /// The same, but it may stop at a degree below `bound`.
    pub(super) fn reduce_below(&self, poly: &Poly, bound: u64, cx: &Context) -> Result<Poly> {
        if degree(poly, self.var) < bound {
            return Ok(poly.clone());
        }
        let remainder = match self.initial.is_constant() {
            true if poly.ring().has_field() => poly.div_rem(&self.poly, cx)?.1,
            true => poly.pseudo_div_rem(&self.poly, self.var, cx)?.1,
            false => with_base!(poly.ring(), d => {
                let num = &poly.value(d).num;
                let [rest, divisor] = [num, &self.poly.value(d).num].map(|p| p.dense_coefficients(self.var, cx));
                let rest = lazy_remainder(&Polynomials(num, cx), rest?, &divisor?, bound as usize)?;
                poly.ring().wrap(num.assemble(self.var, rest))
            }),
        };
        Ok(normalized(&remainder))
    }
}

fn lazy_remainder<A: Arithmetic>(
    ring: &A,
    mut rest: Vec<A::Value>,
    divisor: &[A::Value],
    length: usize,
) -> Result<Vec<A::Value>> {
    let (cx, n, zero) = (ring.context(), divisor.len() - 1, ring.zero());
    let mut memory = cx.charge(0.0)?;
    while let Some(top) = (rest.len() > length).then(|| rest.pop()).flatten() {
        let (scale, quotient) = ring.cancel(&top, &divisor[n])?;
        let (minus, shift) = (ring.neg(&quotient), rest.len() - n);
        let untouched = if scale == ring.one() { shift } else { 0 };
        for (i, coefficient) in rest.iter_mut().enumerate().skip(untouched) {
            cx.check()?;
            *coefficient =
                ring.dot(&[(coefficient, &scale), (&minus, i.checked_sub(shift).map_or(&zero, |i| &divisor[i]))])?;
        }
        ring.trim(&mut rest);
        memory.set(ring.total_bytes(&rest[untouched.min(rest.len())..]))?;
    }
    Ok(rest)
}
