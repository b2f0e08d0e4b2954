//! Whether a sequence with a linear recurrence of constant coefficients stays positive.
//!
//! The closed form c(n) = Σ B·C(n, k)·λⁿ is enclosed in discs. If the leading term of a positive root ρ outweighs all
//! others from some index on, the terms before that index decide. Roots of the same modulus as ρ that differ from it by
//! a root of unity are merged with it, by passing to the subsequences c(k·n + i). For the order r this costs O(r²)
//! products of discs for each subsequence, a resultant of degree 2r² if moduli are equal, and r products for each term.
//! From *A Comparison of Algorithms for Proving Positivity of Linearly Recurrent Sequences*, by Nuspl and Pillwein.

use super::complex::{Disc, Invertible, Number, afford_numbers, is_below, product_above, quotient_above, sum_above};
use super::rationals::ratio;
use crate::arith::{Int, binary_power};
use crate::coeff::{Domain, Integers};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::roots::number::{Float, bits_for};
use num_bigint::BigInt;
use std::collections::VecDeque;

/// The variables: that of characteristic polynomials, and one that resultants remove.
const X: usize = 0;
const Y: usize = 1;
/// Most sequences that fail do so at once, and then no root is needed.
const FIRST_TERMS: u64 = 64;
const FIRST_DIGITS: u64 = 30;
/// The relative accuracy of the closed form. More would only help where it barely stays positive.
const CLOSED_FORM_BITS: i64 = 48;
/// Indices stay below this, so that their sums and products with a period fit a word.
const MAX_INDEX: u64 = 1 << 60;

/// What is known about the signs of a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Positivity {
    /// Whether the inequality holds for every term; `None` if that was not decided. Either answer is proved.
    pub holds: Option<bool>,
    /// The terms before this index were computed, and satisfy the inequality. If it does not hold, this is the first
    /// counterexample; if it does, a bound covers the terms from here on.
    pub index: u64,
}

/// A sequence of integers.
struct Sequence {
    /// Monic, in Z[x, y].
    characteristic: Poly,
    /// As many as its degree.
    initial: Vec<Int>,
}

/// The share of one root λ in the closed form: the sum of `weights[k]`·C(n, k)·λⁿ.
struct Mode {
    root: Disc,
    is_positive: bool,
    weights: Vec<Disc>,
}

/// Lowest first.
fn integers(poly: &Poly, cx: &Context) -> Result<Vec<Int>> {
    Ok(poly.coefficients(X, cx)?.iter().filter_map(Poly::as_integer).collect())
}

fn polynomial(ring: &Ring, coefficients: Vec<Int>) -> Poly {
    ring.wrap(ring.sparse_zero(&Integers).undense(X, coefficients))
}

/// The numbers times their positive common denominator.
fn cleared(values: &[Poly], role: &str, cx: &Context) -> Result<Vec<Int>> {
    let ratios = cx.map(0.0, values, |value| ratio(value, role))?;
    let mut common = Int::ONE;
    for [_, denominator] in &ratios {
        cx.check()?;
        common = common.lcm(denominator);
    }
    cx.afford(ratios.len() as f64 * common.heap_bytes() as f64)?;
    cx.map(0.0, &ratios, |[numerator, denominator]| Ok(numerator * &common.div_exact(denominator)))
}

impl Sequence {
    /// A positive multiple of aⁿ·c(n), for the last coefficient a. It has the signs of c, and a monic recurrence.
    fn new(coefficients: &[Poly], initial: &[Poly], cx: &Context) -> Result<Sequence> {
        let mut coefficients = cleared(coefficients, "each coefficient of a recurrence", cx)?;
        let mut initial = cleared(initial, "each initial value", cx)?;
        let Some(last) = coefficients.pop().filter(|last| !last.is_zero()) else {
            fail!(BadArgument, "a recurrence needs a last coefficient that is not zero");
        };
        let order = coefficients.len();
        if initial.len() != order {
            fail!(BadArgument, "a recurrence of order {order} needs as many initial values, not {}", initial.len());
        }
        cx.afford((order as f64).powi(2) * last.log2() / 8.0)?;
        let mut scale = Int::ONE;
        for (value, coefficient) in initial.iter_mut().zip(coefficients.iter_mut().rev()) {
            cx.check()?;
            *value = &*value * &scale;
            *coefficient = &*coefficient * &scale;
            if last.is_negative() {
                coefficient.negate();
            }
            scale = &scale * &last.abs();
        }
        coefficients.push(Int::ONE);
        let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::Lex)?;
        Ok(Sequence { characteristic: polynomial(&ring, coefficients), initial })
    }

    /// Shows the first `count` terms to `stop`, and gives the index at which it holds.
    fn find(&self, count: u64, mut stop: impl FnMut(&Int) -> Result<bool>, cx: &Context) -> Result<Option<u64>> {
        let mut recurrence = integers(&self.characteristic.neg(), cx)?;
        recurrence.pop();
        let mut window = VecDeque::from(self.initial.clone());
        let mut memory = cx.charge(0.0)?;
        for index in 0..count {
            cx.check()?;
            let next = Integers.dot(&recurrence, window.make_contiguous());
            memory.set(next.heap_bytes().saturating_mul(recurrence.len() + 2))?;
            window.push_back(next);
            if stop(&window.pop_front().unwrap_or_default())? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Σ c(n)/xⁿ⁺¹ in lowest terms. Its denominator is the characteristic polynomial of the minimal recurrence.
    fn generating_function(&self, cx: &Context) -> Result<[Poly; 2]> {
        let ring = self.characteristic.ring();
        let head = polynomial(ring, self.initial.iter().rev().cloned().collect());
        let product = integers(&head.mul_by(&self.characteristic, AUTO, cx)?, cx)?;
        let numerator = polynomial(ring, product.into_iter().skip(self.initial.len()).collect());
        let (_, numerator, denominator) = numerator.gcd_cofactors_by(&self.characteristic, AUTO, cx)?;
        Ok([numerator, denominator])
    }

    /// An index up to `limit` from which the inequality is proved.
    fn threshold(&self, strict: bool, limit: u64, cx: &Context) -> Result<Option<u64>> {
        let [numerator, minimal] = self.generating_function(cx)?;
        // From this index on, the root zero has no share in the terms.
        let order = minimal.degree(X)?.unwrap_or(0);
        if order > limit {
            return Ok(None);
        }
        if minimal.term_count() == 1 {
            return Ok((!strict).then_some(order));
        }
        let modes = closed_form(&numerator, &minimal, cx)?;
        // The real roots come in ascending order. Without a positive dominant root, terms of both signs keep coming.
        let Some(main) = modes.iter().rposition(|mode| mode.is_positive) else { return Ok(None) };
        let radius = &modes[main].root;
        if modes.iter().any(|mode| is_below(&radius.most(), &mode.root.least())) {
            return Ok(None);
        }
        let is_rival = |index: &usize| *index != main && !is_below(&modes[*index].root.most(), &radius.least());
        let rivals: Vec<&Mode> = (0..modes.len()).filter(is_rival).map(|index| &modes[index]).collect();
        let distinct = square_free(&minimal, cx)?;
        if let Some(index) = dominated_from(&modes, main, order, limit, cx)?
            && (rivals.is_empty() || has_positive_dominant_root(&distinct, cx)?)
        {
            return Ok(Some(index));
        }
        let Some(period) = period(&rivals, order, limit, cx)? else { return Ok(None) };
        // The period was only proposed. If it merges no roots, the descent would not end.
        if square_free(&powers_of_roots(&distinct, period, cx)?, cx)?.degree(X)? == distinct.degree(X)? {
            return Ok(None);
        }
        let mut threshold = 0;
        for (residue, part) in (0..).zip(self.subsequences(&minimal, period, cx)?) {
            let Some(index) = part.threshold(strict, limit / period, cx)? else { return Ok(None) };
            // The last term of this part that the bound leaves open has the index period·(index - 1) + residue.
            threshold = threshold.max((period * index + residue + 1).saturating_sub(period));
        }
        Ok(Some(threshold))
    }

    /// c(period·n + i) for each i below the period.
    fn subsequences(&self, minimal: &Poly, period: u64, cx: &Context) -> Result<Vec<Sequence>> {
        let characteristic = powers_of_roots(minimal, period, cx)?;
        let order = characteristic.degree(X)?.unwrap_or(0);
        let memory = cx.charge(size_of::<Int>() as f64 * period as f64 * order as f64)?;
        let mut terms = Vec::new();
        let keep = |term: &Int| {
            terms.push(term.clone());
            memory.grow(term.heap_bytes()).map(|()| false)
        };
        self.find(period.saturating_mul(order), keep, cx)?;
        cx.map(0.0, 0..period as usize, |residue| {
            let initial = terms[residue..].iter().step_by(period as usize).cloned().collect();
            Ok(Sequence { characteristic: characteristic.clone(), initial })
        })
    }
}

fn square_free(poly: &Poly, cx: &Context) -> Result<Poly> {
    Ok(poly.gcd_cofactors_by(&poly.derivative(X, cx)?, AUTO, cx)?.1)
}

/// The monic polynomial whose roots are the powers of those of a monic one.
fn powers_of_roots(poly: &Poly, exponent: u64, cx: &Context) -> Result<Poly> {
    let variables = poly.ring().generators();
    let in_y = poly.substitute(&[(X, variables[Y].clone())], cx)?;
    let power = variables[Y].pow_mod(&BigInt::from(exponent), &in_y, cx)?;
    in_y.resultant_by(&variables[X].sub(&power, cx)?, Y, AUTO, cx)
}

/// Whether the largest modulus of a root is itself a root. It is the largest real x whose square is a product of two roots.
fn has_positive_dominant_root(poly: &Poly, cx: &Context) -> Result<bool> {
    let variables = poly.ring().generators();
    let square = variables[X].pow(2, cx)?;
    // y^r·f(x²/y), by Horner's rule.
    let mut quotients = poly.ring().constant(0);
    for (degree, coefficient) in (0..).zip(poly.coefficients(X, cx)?) {
        let term = coefficient.mul_by(&square.pow(degree, cx)?, AUTO, cx)?;
        quotients = quotients.mul_by(&variables[Y], AUTO, cx)?.add(&term, cx)?;
    }
    let products = poly.substitute(&[(X, variables[Y].clone())], cx)?.resultant_by(&quotients, Y, AUTO, cx)?;
    match products.real_roots_by(1, AUTO, cx)?.last() {
        Some(largest) => Ok(largest.sign_of(poly, cx)? == 0),
        None => Ok(false),
    }
}

/// The first `count` coefficients of p(point + t).
fn taylor(coefficients: &[Int], point: &Disc, count: usize, precision: i64, cx: &Context) -> Result<Vec<Disc>> {
    let mut series = vec![Disc::integer(&Int::ZERO, precision); count];
    for coefficient in coefficients.iter().rev() {
        cx.check()?;
        for k in (1..count).rev() {
            series[k] = series[k].times(point).plus(&series[k - 1]);
        }
        series[0] = series[0].times(point).plus(&Disc::integer(coefficient, precision));
    }
    Ok(series)
}

/// The weights of a root λ of multiplicity m, or `None` if the precision is too low. A partial fraction A/(x - λ)ᵏ⁺¹ of
/// the generating function adds A·C(n, k)·λⁿ⁻ᵏ to the terms.
fn weights(fraction: &[Vec<Int>; 2], root: &Disc, m: usize, precision: i64, cx: &Context) -> Result<Option<Vec<Disc>>> {
    let numerator = taylor(&fraction[0], root, m, precision, cx)?;
    // The first m coefficients of the denominator are zero.
    let denominator = taylor(&fraction[1], root, 2 * m, precision, cx)?.split_off(m);
    let (Some(scale), Some(reciprocal)) = (denominator[0].inverse(), root.inverse()) else { return Ok(None) };
    let mut quotient: Vec<Disc> = Vec::new();
    for coefficient in numerator {
        cx.check()?;
        let known = quotient.iter().rev().zip(&denominator[1..]);
        quotient.push(known.fold(coefficient, |rest, (a, b)| rest.minus(&a.times(b))).times(&scale));
    }
    let mut factor = Disc::integer(&Int::ONE, precision);
    let mut weights = Vec::new();
    for coefficient in quotient.iter().rev() {
        weights.push(coefficient.times(&factor));
        factor = factor.times(&reciprocal);
    }
    Ok(weights[m - 1].has_bits(CLOSED_FORM_BITS).then_some(weights))
}

/// A mode for each root but zero. The fraction is in lowest terms, so no last weight is zero, and some precision shows it.
fn closed_form(numerator: &Poly, minimal: &Poly, cx: &Context) -> Result<Vec<Mode>> {
    let fraction = [integers(numerator, cx)?, integers(minimal, cx)?];
    let mut digits = FIRST_DIGITS;
    'precision: loop {
        let precision = bits_for(digits)?;
        afford_numbers(4 * fraction[1].len(), precision, cx)?;
        let mut modes = Vec::new();
        for found in minimal.complex_roots_by(digits, AUTO, cx)? {
            let is_real = found.enclosure.im.is_exact();
            if is_real && found.enclosure.re.contains_zero() {
                continue;
            }
            let root = Disc::around(&found.enclosure, precision);
            let Some(weights) = weights(&fraction, &root, found.multiplicity as usize, precision, cx)? else {
                digits *= 2;
                continue 'precision;
            };
            modes.push(Mode { is_positive: is_real && root.is_right_of_zero(), root, weights });
        }
        return Ok(modes);
    }
}

/// Whether the last term of the main mode exceeds the sum of all others at n and beyond, provided that no root has a
/// larger modulus. Each term is measured against that one, and must no longer grow. `n` is at least the order.
fn dominates_at(modes: &[Mode], main: usize, n: u64, cx: &Context) -> Result<bool> {
    let leader = &modes[main];
    let top = leader.weights.len() as u64 - 1;
    let number = |value: u64| Float::integer(value as i64);
    let one = number(1);
    // 1/C(n, top).
    let unit =
        (0..top).fold(number(1), |unit, k| quotient_above(&product_above(&unit, &number(k + 1)), &number(n - k)));
    let mut rest = number(0);
    for (index, mode) in modes.iter().enumerate() {
        cx.check()?;
        let bound = quotient_above(&mode.root.most(), &leader.root.least());
        let decay = if is_below(&bound, &one) { bound } else { number(1) };
        // C(n, k)/C(n, top)·decayⁿ.
        let mut size = product_above(&unit, &binary_power(&decay, n, |a, b| Ok(product_above(a, b)))?);
        for (k, weight) in (0..).zip(&mode.weights) {
            // From n to n + 1 the size is multiplied by decay·(n + 1 - top)/(n + 1 - k), which falls with n if k > top.
            if k > top && !is_below(&product_above(&decay, &number(n + 1 - top)), &number(n + 1 - k)) {
                return Ok(false);
            }
            if index != main || !weight.is_right_of_zero() {
                rest = sum_above(&rest, &product_above(&size, &weight.most()));
            }
            size = quotient_above(&product_above(&size, &number(n - k)), &number(k + 1));
        }
    }
    // A leading weight that is not positive has been counted in the rest.
    Ok(is_below(&rest, &leader.weights[top as usize].least()))
}

/// The first index in `order..=limit` at which [`dominates_at`] holds.
fn dominated_from(modes: &[Mode], main: usize, order: u64, limit: u64, cx: &Context) -> Result<Option<u64>> {
    if !dominates_at(modes, main, limit, cx)? {
        return Ok(None);
    }
    let mut open = order..limit;
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        open = if dominates_at(modes, main, middle, cx)? { open.start..middle } else { middle + 1..open.end };
    }
    Ok(Some(open.end))
}

/// Proposes the least exponent that makes one of the rivals positive, among those of the highest multiplicity that have one.
fn period(rivals: &[&Mode], order: u64, limit: u64, cx: &Context) -> Result<Option<u64>> {
    /// A quotient of two roots has a degree φ(k) below order², and k/φ(k) is below this for every k that fits a word.
    const TOTIENT_RATIO: u64 = 8;
    let longest = order.saturating_pow(2).saturating_mul(TOTIENT_RATIO).min(limit);
    let mut candidates = Vec::new();
    for mode in rivals {
        let mut power = mode.root.clone();
        for exponent in 2..=longest {
            cx.check()?;
            power = power.times(&mode.root);
            if power.meets_real_axis() && power.is_right_of_zero() {
                candidates.push((std::cmp::Reverse(mode.weights.len()), exponent));
                break;
            }
        }
    }
    Ok(candidates.into_iter().min().map(|(_, exponent)| exponent))
}

/// Whether c(n) ≥ 0 for all n ≥ 0, or c(n) > 0 if `strict` holds.
///
/// The sequence satisfies a₀·c(n) + … + aᵣ·c(n + r) = 0 for the rational `coefficients` a, and starts with the r
/// `initial` values. All are constants of `ring`. No proof or counterexample beyond the index `terms` is sought.
pub fn sequence_positivity(
    ring: &Ring,
    coefficients: &[Poly],
    initial: &[Poly],
    strict: bool,
    terms: u64,
    cx: &Context,
) -> Result<Positivity> {
    coefficients.iter().chain(initial).try_for_each(|value| ring.check_same(value.ring()))?;
    let sequence = Sequence::new(coefficients, initial, cx)?;
    let limit = terms.min(MAX_INDEX);
    let counterexample = |count| sequence.find(count, |term| Ok(term.is_negative() || strict && term.is_zero()), cx);
    if let Some(index) = counterexample(limit.min(FIRST_TERMS))? {
        return Ok(Positivity { holds: Some(false), index });
    }
    let threshold = sequence.threshold(strict, limit, cx)?;
    let count = threshold.unwrap_or(limit);
    Ok(match counterexample(count)? {
        Some(index) => Positivity { holds: Some(false), index },
        None => Positivity { holds: threshold.map(|_| true), index: count },
    })
}
