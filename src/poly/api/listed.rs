//! Division with remainder and substitution in rings of many variables, at a cost that follows the factors of the terms.

use super::Poly;
use crate::arith::Int;
use crate::coeff::{Domain, Integers};
use crate::control::{Charge, Context, Result};
use crate::poly::quotient::divide_listed_with_remainder;
use crate::poly::sparse::{Factor, LISTED_FROM, Layout};
use crate::poly::{Base, Fraction, Sparse, with_base};
use rustc_hash::FxHashMap;

/// Substitution recurses once for each factor of a term, so it takes no longer lists.
const MAX_DEPTH: usize = 64;
/// Up to this many variables are better replaced one after another, which needs no table of powers.
const FEW_VALUES: usize = 16;

impl Poly {
    /// As [`div_rem`](Self::div_rem), for a non-zero divisor. Nothing, where the usual methods are better or needed.
    pub(super) fn div_rem_listed(&self, divisor: &Poly, cx: &Context) -> Result<Option<(Poly, Poly)>> {
        let ring = &self.ring;
        if ring.vars() < LISTED_FROM || !ring.parameters().is_empty() {
            return Ok(None);
        }
        if !ring.has_field() {
            let [a, b] = [self, divisor].map(|poly| &poly.value(&Integers).num);
            let parts = divide_listed_with_remainder(a, b, ring.rows(), Some(&Int::div_rem), cx)?;
            return Ok(parts.map(|[_, quotient, remainder]| (ring.wrap(quotient), ring.wrap(remainder))));
        }
        with_base!(ring, d => {
            let (a, b) = (self.value(d), divisor.value(d));
            // Dense division is far faster in one variable.
            if d.is_field() && matches!(b.num.occurring()[..], [var] if a.num.occurring() == [var]) {
                return Ok(None);
            }
            let parts = divide_listed_with_remainder(&a.num, &b.num, ring.rows(), None, cx)?;
            let Some([scale, quotient, remainder]) = parts else { return Ok(None) };
            let den = scale.mul(&a.denominator(), cx)?;
            let quotient = ring.quotient(quotient.mul(&b.denominator(), cx)?, den.clone(), cx)?;
            Ok(Some((quotient, ring.quotient(remainder, den, cx)?)))
        })
    }
}

/// Whether [`substitute`] is the better way to replace so many variables.
pub(super) fn suits_substitution(layout: Layout, count: usize) -> bool {
    count > FEW_VALUES && layout.is_listed() && layout.words() <= MAX_DEPTH
}

/// The numerator and a denominator of a non-zero polynomial with these values for some variables.
pub(super) fn substitute<D: Base>(
    poly: &Sparse<D>,
    values: &[(usize, &Fraction<D>)],
    cx: &Context,
) -> Result<[Sparse<D>; 2]> {
    // Over one denominator, a term is padded with powers of it up to the greatest degree in the substituted variables.
    let fractions: Vec<_> = values.iter().map(|&(_, value)| value).collect();
    let (denominator, numerators) = Fraction::common_denominator(&fractions, cx)?;
    let mut bases = vec![None; poly.vars()];
    values.iter().zip(&numerators).for_each(|(&(var, _), numerator)| bases[var] = Some(&**numerator));
    let mut degree = 0;
    for term in 0..poly.len() {
        let mut own = 0;
        poly.layout.for_each_factor(poly.monomial(term), |var, e| own += if bases[var].is_some() { e } else { 0 });
        degree = degree.max(own);
    }
    // The denominator is the base of one more variable.
    bases.push(Some(&denominator));
    let mut horner = Horner { poly, bases, powers: FxHashMap::default(), memory: cx.charge(0.0)?, cx };
    let numerator = horner.value(0..poly.len(), 0, degree)?;
    Ok([numerator, denominator.pow(degree, cx)?])
}

/// Horner's scheme on the tree of the lists of factors. Terms that begin alike are neighbours.
struct Horner<'a, D: Base> {
    poly: &'a Sparse<D>,
    /// What replaces each variable, if anything.
    bases: Vec<Option<&'a Sparse<D>>>,
    powers: FxHashMap<Factor, Sparse<D>>,
    /// That of the powers.
    memory: Charge<'a>,
    cx: &'a Context,
}

impl<D: Base> Horner<'_, D> {
    fn times_power(&mut self, poly: &Sparse<D>, (var, exponent): Factor) -> Result<Sparse<D>> {
        if !self.powers.contains_key(&(var, exponent)) {
            let power = match self.bases[var] {
                Some(base) => base.pow(exponent, self.cx)?,
                None => Sparse::power_of(&poly.domain, poly.vars(), var, exponent),
            };
            self.memory.grow(size_of::<Sparse<D>>() + power.bytes())?;
            self.powers.insert((var, exponent), power);
        }
        poly.mul(&self.powers[&(var, exponent)], self.cx)
    }

    /// The value of terms that share their first `depth` factors, without those, and padded up to `degree`.
    fn value(&mut self, terms: std::ops::Range<usize>, depth: usize, degree: u64) -> Result<Sparse<D>> {
        let poly = self.poly;
        let word = |term: usize| poly.monomial(term).get(depth).copied().unwrap_or(0);
        let memory = self.cx.charge(0.0)?;
        let mut parts = Vec::new();
        let mut start = terms.start;
        while start < terms.end {
            let end = (start..terms.end).find(|&term| word(term) != word(start)).unwrap_or(terms.end);
            let mut factor = None;
            poly.layout.for_each_factor(&[word(start)], |var, exponent| factor = Some((var, exponent)));
            let part = match factor {
                Some((var, exponent)) => {
                    let spent = if self.bases[var].is_some() { exponent } else { 0 };
                    let rest = self.value(start..end, depth + 1, degree - spent)?;
                    self.times_power(&rest, (var, exponent))?
                }
                None => self.times_power(&poly.constant_like(poly.coeffs[start].clone()), (poly.vars(), degree))?,
            };
            memory.grow(part.bytes())?;
            parts.push(part);
            start = end;
        }
        Sparse::sum(parts, self.cx)
    }
}
