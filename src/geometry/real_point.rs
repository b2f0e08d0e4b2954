//! A real zero of a regular chain, and the signs of polynomials there.
//!
//! The free variables have rational values. Each other value is rational too, or lies between two dyadic fractions at
//! which its element has opposite signs. A polynomial is zero if its remainder by the elements is, and it has a sign if
//! exact interval arithmetic shows one. Approximations only suggest where to look, and what is not proved stays open.

use crate::arith::Int;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use crate::roots::Interval;
use crate::roots::number::{Dyadic, scaled};
use crate::sort;
use crate::triangular::ranked::{RankedPoly, degree, factors, symbols};
use crate::triangular::regular_chain::RegularChain;
use std::cmp::Ordering;
use std::sync::Arc;

/// The significant digits to which the bounds of a [`Coordinate`] agree.
pub(super) const DIGITS: u64 = 20;
/// An interval that shows no change of sign is widened by this many bits at a time.
const WIDENING: usize = 8;

/// A real algebraic number: the only root of a polynomial between two rational bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coordinate {
    /// Irreducible over Q, in the variable x.
    pub polynomial: Poly,
    /// The number itself if that is rational.
    pub lower: Poly,
    /// Likewise. Otherwise the bounds differ by less than 10^-20 times the number.
    pub upper: Poly,
}

/// The ends of a closed interval.
pub(super) type Range = [Dyadic; 2];

/// A range around an interval, whose ends have about this many bits.
pub(super) fn rounded(interval: &Interval, bits: i64) -> Range {
    let shift = (bits + interval.denominator.bits() as i64 - interval.ends[0].bits() as i64).max(0);
    let [low, high] = interval.ends.each_ref().map(|end| scaled(end, shift).div_floor(&interval.denominator));
    [Dyadic::new(low, -shift), Dyadic::new(&high + &Int::ONE, -shift)]
}

/// A dyadic fraction as a constant of a ring over Q.
pub(super) fn constant(ring: &Ring, value: &Dyadic, cx: &Context) -> Result<Poly> {
    let unit = value.exponent.min(0);
    ring.integer(&value.in_units(unit)).div_exact_by(&ring.integer(&scaled(&Int::ONE, -unit)), AUTO, cx)
}

fn product(a: &Range, b: &Range) -> Range {
    let mut corners = [&a[0] * &b[0], &a[0] * &b[1], &a[1] * &b[0], &a[1] * &b[1]];
    sort::ascending(&mut corners);
    let [low, _, _, high] = corners;
    [low, high]
}

/// The sign of a numerator throughout a box, if interval arithmetic shows that it is nowhere zero.
fn sign_in_box(poly: &Poly, sides: &[(usize, Range)], cx: &Context) -> Result<Option<Ordering>> {
    let mut terms = Vec::new();
    let mut sum = Range::default();
    poly.for_each_term(|exponents, coeff| {
        terms.push((sides.iter().map(|(var, _)| exponents[*var]).collect::<Vec<_>>(), Dyadic::from(coeff)));
    });
    for (exponents, coeff) in terms {
        let mut term = [coeff.clone(), coeff];
        for ((_, side), exponent) in sides.iter().zip(exponents) {
            for _ in 0..exponent {
                cx.check()?;
                term = product(&term, side);
            }
        }
        sum = [&sum[0] + &term[0], &sum[1] + &term[1]];
    }
    let [low, high] = sum.map(|end| end.mantissa.cmp(&Int::ZERO));
    Ok((low == high && low.is_ne()).then_some(low))
}

/// Values for some variables of a ring over Q in lexicographic order. Polynomials that are asked about hold no others.
#[derive(Clone)]
pub(super) struct RealPoint<'a> {
    rational: Vec<(usize, Poly)>,
    /// For the other variables. Its initials are not zero here.
    chain: RegularChain,
    ranges: Vec<(usize, Range)>,
    /// The precision of the ranges.
    bits: i64,
    cx: &'a Context,
}

impl<'a> RealPoint<'a> {
    pub(super) fn new(rational: Vec<(usize, Poly)>, bits: i64, cx: &'a Context) -> Self {
        RealPoint { rational, chain: RegularChain::default(), ranges: Vec::new(), bits, cx }
    }

    /// A positive multiple of a polynomial, with the rational values put in.
    fn specialized(&self, poly: &Poly) -> Result<Poly> {
        Ok(poly.substitute(&self.rational, self.cx)?.numerator())
    }

    /// The sign of a polynomial, if it can be proved.
    pub(super) fn sign(&self, poly: &Poly) -> Result<Option<Ordering>> {
        let poly = self.specialized(poly)?;
        match sign_in_box(&poly, &self.ranges, self.cx)? {
            None => Ok(self.chain.remainder(&poly, self.cx)?.is_zero().then_some(Ordering::Equal)),
            sign => Ok(sign),
        }
    }

    /// Whether a polynomial is proved not to be zero.
    pub(super) fn avoids(&self, poly: &Poly) -> Result<bool> {
        Ok(sign_in_box(&self.specialized(poly)?, &self.ranges, self.cx)?.is_some())
    }

    /// The same, with one more variable in a range.
    fn sign_with(&self, poly: &Poly, var: usize, range: Range) -> Result<Option<Ordering>> {
        sign_in_box(poly, &[&self.ranges[..], &[(var, range)]].concat(), self.cx)
    }

    /// A range near a guess over which a polynomial changes its sign, wherever the other values lie in theirs.
    fn enclose(&self, poly: &Poly, var: usize, guess: &Interval) -> Result<Option<Range>> {
        let [low, high] = rounded(guess, self.bits);
        for bits in (1..=self.bits).rev().step_by(WIDENING) {
            let margin = Dyadic::power_of_two(low.top() - bits);
            let range = [&low - &margin, &high + &margin];
            let [below, above] = range.each_ref().map(|end| self.sign_with(poly, var, [end.clone(), end.clone()]));
            if below?.zip(above?).is_some_and(|(below, above)| below != above) {
                return Ok(Some(range));
            }
        }
        Ok(None)
    }

    /// The points above this one at simple real roots of an element whose other variables have their values.
    pub(super) fn extensions(&self, element: &RankedPoly) -> Result<Vec<Self>> {
        let ring = element.poly.ring();
        let var = element.var;
        let cx = self.cx;
        let mut found = Vec::new();
        if !self.avoids(&element.initial)? {
            return Ok(found);
        }
        let nearby = cx.map(0.0, &self.ranges, |(var, [low, _])| Ok((*var, constant(ring, low, cx)?)))?;
        for factor in factors(&self.specialized(&element.poly)?, cx)?.into_iter().filter(|f| degree(f, var) > 0) {
            let is_rational = degree(&factor, var) == 1 && symbols(&factor).len() == 1;
            for root in factor.substitute(&nearby, cx)?.real_roots_by(self.bits as u64 / 3, AUTO, cx)? {
                let mut point = self.clone();
                if is_rational {
                    let [value, _] = root.interval().ends(ring, cx)?;
                    point.rational.push((var, value));
                } else {
                    let Some(range) = self.enclose(&factor, var, &root.interval())? else { continue };
                    point.chain.0.push(Arc::new(RankedPoly::new(factor.clone(), var)));
                    point.ranges.push((var, range));
                }
                found.push(point);
            }
        }
        Ok(found)
    }

    /// The value of a quotient, if it can be told from its conjugates. The ring's last variable is spare.
    pub(super) fn value(&self, [numerator, denominator]: &[Poly; 2]) -> Result<Option<Coordinate>> {
        let ring = numerator.ring();
        let cx = self.cx;
        let spare = ring.vars() - 1;
        let relation = self.specialized(&ring.symbol(spare).mul_by(denominator, AUTO, cx)?.sub(numerator, cx)?)?;
        let norm = self.chain.norm(&relation, cx)?;
        if norm.is_zero() || !self.avoids(denominator)? {
            return Ok(None);
        }
        // The value is among the roots of the norm, so it is the one that is left when the others are ruled out.
        let line = Ring::assemble(Coefficients::Rationals, vec!["x".into()], Vec::new(), Order::Lex)?;
        let mut candidates = Vec::new();
        for factor in factors(&norm, cx)? {
            let polynomial = with_base!(line, d => line.wrap(factor.value(d).num.select(&[spare])));
            for root in polynomial.real_roots_by(DIGITS, AUTO, cx)? {
                let range = rounded(&root.refine(self.bits as u64 / 3, cx)?.interval(), self.bits);
                if self.sign_with(&relation, spare, range)?.is_none() {
                    let [lower, upper] = root.interval().ends(&line, cx)?;
                    candidates.push(Coordinate { polynomial: polynomial.clone(), lower, upper });
                }
            }
        }
        Ok(candidates.pop().filter(|_| candidates.is_empty()))
    }
}
