//! Interval propagation with rational bounds: each atom bounds each of its terms by the others, and so its variables.

use super::origins::Origins;
use crate::arith::{Int, Rational};
use crate::control::{Context, Result};
use crate::poly::sparse::Factor;
use crate::real::algebra::for_each_term;
use crate::real::formula::{PolyId, Signs, Store};
use crate::roots::number::scaled;
use rustc_hash::FxHashMap;

/// Bounds can creep for ever, so the atoms are passed over at most this many times.
const ROUNDS: usize = 4;
/// A longer bound is rounded outwards to a multiple of 2^-`ROUNDED_BITS`, and one that is still longer is dropped.
const LONGEST_BITS: usize = 160;
const ROUNDED_BITS: i64 = 24;
/// Higher powers, and atoms of more terms, are passed over.
const HIGHEST_POWER: u64 = 32;
const MOST_TERMS: usize = 64;

#[derive(Clone)]
pub(super) struct End {
    pub value: Rational,
    pub is_strict: bool,
    pub origins: Origins,
}

/// The lower and the upper end; `None` is infinite.
#[derive(Clone, Default)]
pub(super) struct Span(pub [Option<End>; 2]);

impl End {
    fn exact(value: Rational) -> End {
        End { value, is_strict: false, origins: Origins::default() }
    }

    fn joined(&self, other: &End, value: Rational) -> End {
        End { value, is_strict: self.is_strict || other.is_strict, origins: self.origins.with(&other.origins) }
    }

    /// Whether it excludes more than another on this side.
    fn is_tighter(&self, other: &End, side: usize) -> bool {
        let order = if side == 0 { self.value.cmp(&other.value) } else { other.value.cmp(&self.value) };
        order.then(self.is_strict.cmp(&other.is_strict)).is_gt()
    }
}

impl Span {
    fn add(&self, other: &Span) -> Span {
        Span([0, 1].map(|side| {
            self.0[side].as_ref().zip(other.0[side].as_ref()).map(|(a, b)| a.joined(b, &a.value + &b.value))
        }))
    }

    /// Times a number that is not zero.
    fn scaled(&self, factor: &Rational) -> Span {
        let [low, high] = self.0.clone().map(|end| end.map(|end| End { value: &end.value * factor, ..end }));
        Span(if factor.sign().is_lt() { [high, low] } else { [low, high] })
    }

    fn negated(&self) -> Span {
        self.scaled(&Rational::from(-1))
    }

    /// The lower end, if it is not negative.
    fn floor(&self) -> Option<&End> {
        self.0[0].as_ref().filter(|end| end.value.sign().is_ge())
    }

    /// An upper bound on the magnitude.
    fn magnitude(&self) -> Option<End> {
        let [Some(low), Some(high)] = &self.0 else { return None };
        let mirrored = End { value: -&low.value, ..low.clone() };
        let outer = if mirrored.is_tighter(high, 1) { high } else { &mirrored };
        Some(End { origins: low.origins.with(&high.origins), ..outer.clone() })
    }

    fn around_zero(magnitude: Option<End>) -> Span {
        Span([magnitude.clone().map(|end| End { value: -&end.value, ..end }), magnitude])
    }

    fn mul(&self, other: &Span) -> Span {
        let times = |a: &End, b: &End| {
            let is_zero = |end: &End| end.value.is_zero() && !end.is_strict;
            End {
                is_strict: (a.is_strict || b.is_strict) && !is_zero(a) && !is_zero(b),
                ..a.joined(b, &a.value * &b.value)
            }
        };
        for (signed, rest) in [(self, other), (other, self)] {
            let Some(floor) = signed.floor() else { continue };
            // An end that points away from zero is multiplied by the largest, and another by the least.
            return Span([0, 1].map(|side| {
                let end = rest.0[side].as_ref()?;
                let is_outward = if side == 0 { end.value.sign().is_lt() } else { end.value.sign().is_gt() };
                let product = times(if is_outward { signed.0[1].as_ref()? } else { floor }, end);
                Some(End { origins: product.origins.with(&floor.origins), ..product })
            }));
        }
        for (signed, rest) in [(self.negated(), other), (other.negated(), self)] {
            if signed.floor().is_some() {
                return signed.mul(rest).negated();
            }
        }
        Span::around_zero(self.magnitude().zip(other.magnitude()).map(|(a, b)| times(&a, &b)))
    }

    fn pow(&self, exponent: u64) -> Span {
        let power = |end: &End| End { value: end.value.pow(exponent), ..end.clone() };
        if exponent > HIGHEST_POWER {
            return Span([exponent.is_multiple_of(2).then(|| End::exact(Rational::ZERO)), None]);
        }
        if exponent % 2 == 1 {
            return Span(self.0.each_ref().map(|end| end.as_ref().map(power)));
        }
        let negated = self.negated();
        let least = self.floor().or(negated.floor()).filter(|end| end.is_strict || !end.value.is_zero());
        Span([Some(least.map_or_else(|| End::exact(Rational::ZERO), power)), self.magnitude().as_ref().map(power)])
    }

    /// The reciprocals, if it excludes zero.
    fn inverse(&self) -> Option<Span> {
        let excludes_zero = |span: &Span| span.floor().is_some_and(|end| end.is_strict || !end.value.is_zero());
        if !excludes_zero(self) {
            return Some(self.negated()).filter(excludes_zero)?.inverse().map(|span| span.negated());
        }
        let floor = self.floor()?;
        let inverse = |end: &End| {
            (end.value.sign().is_gt()).then(|| End {
                value: &Rational::ONE / &end.value,
                is_strict: end.is_strict,
                origins: end.origins.with(&floor.origins),
            })
        };
        let zero = End { value: Rational::ZERO, is_strict: true, origins: floor.origins.clone() };
        Some(Span([Some(self.0[1].as_ref().and_then(inverse).unwrap_or(zero)), inverse(floor)]))
    }

    /// The numbers of `own` whose power is in this span.
    fn root(&self, exponent: u64, own: &Span) -> Span {
        // A bound on the root of a positive end, from below or from above.
        let root = |end: &End, side: usize| {
            let Rational { num, den } = &end.value;
            let radicand = scaled(&(num * &den.pow(exponent - 1)), ROUNDED_BITS * exponent as i64);
            let below = radicand.root(exponent);
            let rounded = if side == 1 && below.pow(exponent) != radicand { &below + &Int::ONE } else { below };
            End { value: Rational::new(rounded, scaled(den, ROUNDED_BITS)), ..end.clone() }
        };
        match exponent {
            1 => self.clone(),
            _ if exponent % 2 == 1 || exponent > HIGHEST_POWER => Span::default(),
            _ => {
                let mut span = Span::around_zero(
                    self.0[1].as_ref().filter(|end| end.value.sign().is_ge()).map(|end| root(end, 1)),
                );
                let least = self.floor().map(|end| root(end, 0));
                if let Some((least, sign)) = least.as_ref().zip(own.floor()) {
                    span.0[0] = Some(End { origins: least.origins.with(&sign.origins), ..least.clone() });
                } else if let Some((least, sign)) = least.as_ref().zip(own.negated().floor()) {
                    span.0[1] = Some(End {
                        value: -&least.value,
                        is_strict: least.is_strict,
                        origins: least.origins.with(&sign.origins),
                    });
                }
                span
            }
        }
    }

    fn intersect(&mut self, other: Span) -> bool {
        let mut has_changed = false;
        for (side, end) in other.0.into_iter().enumerate() {
            let Some(mut end) = end else { continue };
            if end.value.bits() > LONGEST_BITS {
                let units = scaled(&end.value.num, ROUNDED_BITS).div_floor(&end.value.den);
                end.value = Rational::new(&units + &Int::from(side as i64), scaled(&Int::ONE, ROUNDED_BITS));
            }
            if end.value.bits() <= LONGEST_BITS && self.0[side].as_ref().is_none_or(|old| end.is_tighter(old, side)) {
                self.0[side] = Some(end);
                has_changed = true;
            }
        }
        has_changed
    }

    /// Why it is empty, if it is.
    fn conflict(&self) -> Option<Origins> {
        let [Some(low), Some(high)] = &self.0 else { return None };
        let is_empty = low.value > high.value || (low.value == high.value && (low.is_strict || high.is_strict));
        is_empty.then(|| low.origins.with(&high.origins))
    }
}

#[derive(Default)]
pub(super) struct Bounds(pub FxHashMap<usize, Span>);

impl Bounds {
    pub(super) fn of_monomial(&self, factors: &[Factor]) -> Span {
        let power = |&(var, exponent): &Factor| self.0.get(&var).cloned().unwrap_or_default().pow(exponent);
        let one = || Span([0, 1].map(|_| Some(End::exact(Rational::ONE))));
        factors.iter().map(power).reduce(|product, power| product.mul(&power)).unwrap_or_else(one)
    }

    /// Narrows the variables by the atoms. Gives the origins of a conflict, if it meets one.
    pub(super) fn propagate(
        &mut self,
        store: &Store,
        atoms: &[((PolyId, Signs), &Origins)],
        cx: &Context,
    ) -> Result<Option<Origins>> {
        for _ in 0..ROUNDS {
            let mut has_changed = false;
            for &((poly, signs), origins) in atoms {
                cx.check()?;
                if signs != Signs::NONZERO
                    && store.poly(poly).poly.len() <= MOST_TERMS
                    && let Some(conflict) = self.narrow(store, (poly, signs), origins, &mut has_changed)
                {
                    return Ok(Some(conflict));
                }
            }
            if !has_changed {
                break;
            }
        }
        Ok(None)
    }

    fn narrow(
        &mut self,
        store: &Store,
        (poly, signs): (PolyId, Signs),
        origins: &Origins,
        has_changed: &mut bool,
    ) -> Option<Origins> {
        let zero = End { value: Rational::ZERO, is_strict: !signs.meets(Signs::ZERO), origins: origins.clone() };
        let allowed = Span([Signs::NEGATIVE, Signs::POSITIVE].map(|side| (!signs.meets(side)).then(|| zero.clone())));
        let mut terms = Vec::new();
        for_each_term(&store.poly(poly).poly, |factors, coefficient| {
            let coefficient = Rational::from(coefficient.clone());
            terms.push((factors.to_vec(), self.of_monomial(factors).scaled(&-&coefficient), coefficient));
        });
        // What is allowed less the terms before each, and the negative of the terms after it.
        let mut before = vec![allowed];
        terms.iter().for_each(|term| before.push(before[before.len() - 1].add(&term.1)));
        let mut after = Span([0, 1].map(|_| Some(End::exact(Rational::ZERO))));
        let mut whole = before[terms.len()].clone();
        whole.intersect(after.clone());
        if let Some(conflict) = whole.conflict() {
            return Some(conflict);
        }
        for (place, (factors, negative, coefficient)) in terms.iter().enumerate().rev() {
            let monomial = before[place].add(&after).scaled(&(&Rational::ONE / coefficient));
            after = after.add(negative);
            for (place, &(var, exponent)) in
                factors.iter().enumerate().filter(|_| monomial.0.iter().any(Option::is_some))
            {
                let others = [&factors[..place], &factors[place + 1..]].concat();
                let Some(inverse) = self.of_monomial(&others).inverse() else { continue };
                let own = self.0.entry(var).or_default();
                *has_changed |= own.intersect(inverse.mul(&monomial).root(exponent, own));
                if let Some(conflict) = own.conflict() {
                    return Some(conflict);
                }
            }
        }
        None
    }
}
