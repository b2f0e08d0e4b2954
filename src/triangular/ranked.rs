//! A polynomial seen by its main variable: its initial, its factors, and pseudo-division by it.

use crate::control::{AUTO, Context, Result};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::{Poly, with_base};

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
    polys.into_iter().map(|poly| 128 + poly.bytes()).sum()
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
        (common, rest, _) = rest.gcd_cofactors_by(&common, AUTO, cx)?;
    }
    Ok(rest)
}

/// A polynomial as one in its main variable.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct RankedPoly {
    pub poly: Poly,
    pub var: usize,
    pub degree: u64,
    pub initial: Poly,
    pub symbols: Vec<usize>,
}

impl RankedPoly {
    pub(crate) fn new(poly: Poly, var: usize) -> RankedPoly {
        RankedPoly { var, degree: degree(&poly, var), initial: initial(&poly, var), symbols: symbols(&poly), poly }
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
