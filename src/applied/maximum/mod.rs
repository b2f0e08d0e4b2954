//! A box on which a non-degenerate local maximum is the maximum.
//!
//! On the box |xᵢ| ≤ r, a monomial x^d of degree j ≥ 2 is at most r^(j-2)·Σ dᵢ·xᵢ²/j, by the inequality of the means. So
//! all that follows the quadratic part of the function is bounded by a diagonal form, and r is small enough if the sum of
//! the two is negative definite. Each term c·√g is split into its Taylor polynomial of degree 3 and an exact remainder,
//! which is bounded on its own; no common denominator is formed. The search costs O(log N) tests of definiteness for the
//! radius 1/N. From *A Mechanical Method for Isolating Locally Optimal Points of Certain Radical Functions*, by Zeng, Xu,
//! Chen and Yang.

mod radicals;

use super::rationals::{check_rational, constants, fraction, matrix_of, ratio, ring_over_q, sign, square_root};
use crate::arith::Int;
use crate::control::{AUTO, Context, Result, fail};
use crate::local::ElementaryFunction;
use crate::poly::{Poly, Ring, Term};
use crate::roots::Interval;
use num_bigint::BigInt;
use radicals::{Expansion, Radical};
use std::ops::RangeBounds;

/// The degree of the Taylor polynomials. Up to it, the terms of different radicals may cancel.
const TAYLOR_DEGREE: u128 = 3;
/// The coefficients of √(1 + w), from that degree down.
const ROOT_SERIES: [[i64; 2]; 4] = [[1, 16], [-1, 8], [1, 2], [1, 1]];
/// The accuracy of the square roots of numbers. Their error is part of the bound.
const ROOT_BITS: i64 = 256;

fn degree(term: &Term) -> u128 {
    term.exponents.iter().map(|&exponent| u128::from(exponent)).sum()
}

/// The terms of these degrees.
fn part(poly: &Poly, degrees: impl RangeBounds<u128>, cx: &Context) -> Result<Poly> {
    let mut terms = poly.terms()?;
    terms.retain(|term| degrees.contains(&degree(term)));
    Poly::from_terms(poly.ring(), &terms, cx)
}

/// The Taylor polynomial of Σ coefficient·wᵏ, for a w that vanishes at the origin. The coefficients descend.
fn compose(coefficients: &[[i64; 2]], w: &Poly, cx: &Context) -> Result<Poly> {
    let w = part(w, ..=TAYLOR_DEGREE, cx)?;
    coefficients.iter().try_fold(w.ring().constant(0), |sum, &[numerator, denominator]| {
        let coefficient = fraction(w.ring(), &numerator.into(), &denominator.into(), cx)?;
        part(&sum.mul_by(&w, AUTO, cx)?, ..=TAYLOR_DEGREE, cx)?.add(&coefficient, cx)
    })
}

/// The Taylor polynomial of a quotient whose denominator is 1 at the origin.
fn taylor(numerator: &Poly, denominator: &Poly, cx: &Context) -> Result<Poly> {
    let inverse = compose(&[[1, 1]; ROOT_SERIES.len()], &denominator.neg().add_word(1, cx)?, cx)?;
    part(&part(numerator, ..=TAYLOR_DEGREE, cx)?.mul_by(&inverse, AUTO, cx)?, ..=TAYLOR_DEGREE, cx)
}

/// A function that is at most factor·Σ weightᵢ·xᵢ²/Π divisors in magnitude. All of these are polynomials in r.
struct Remainder {
    weights: Vec<Poly>,
    factor: Poly,
    /// They fall as r grows, and the bound holds while they are positive.
    divisors: Vec<Poly>,
}

/// The Taylor polynomial of the terms that are rational multiples of √radicand at the origin, divided by that root.
struct Class {
    radicand: Poly,
    taylor: Poly,
}

/// f(x) - f(0) is at most the sum of a quadratic form and the remainders.
struct Bound<'a> {
    expansion: Expansion<'a>,
    /// Q[r].
    line: Ring,
    classes: Vec<Class>,
    remainders: Vec<Remainder>,
    cx: &'a Context,
}

impl Bound<'_> {
    /// The magnitude of the coefficient of a term, times r^power·numerator/denominator.
    fn magnitude(term: &Term, power: u128, numerator: u64, denominator: u128) -> Result<Term> {
        let Ok(power) = u64::try_from(power) else { fail!(Limit, "the total degree of the function is too large") };
        let numerator = BigInt::from(term.numerator.magnitude() * numerator);
        Ok(Term { exponents: vec![power], numerator, denominator: &term.denominator * denominator })
    }

    /// Bounds |p| on the box.
    fn ceiling(&self, poly: &Poly) -> Result<Poly> {
        let terms = self.cx.map(0.0, &poly.terms()?, |term| Bound::magnitude(term, degree(term), 1, 1))?;
        Poly::from_terms(&self.line, &terms, self.cx)
    }

    /// Bounds p/p(0) on the box from below.
    fn floor(&self, poly: &Poly) -> Result<Poly> {
        let normalized = poly.div_exact_by(&self.expansion.constant_term(poly)?, AUTO, self.cx)?;
        self.ceiling(&normalized)?.neg().add_word(2, self.cx)
    }

    /// The weights of a polynomial without constant or linear terms.
    fn weights(&self, poly: &Poly) -> Result<Vec<Poly>> {
        let terms = poly.terms()?;
        self.cx.map(0.0, 0..poly.ring().vars(), |var| {
            let share = |term: &Term| Bound::magnitude(term, degree(term) - 2, term.exponents[var], degree(term));
            let shares = terms.iter().filter(|term| term.exponents[var] > 0).map(share);
            Poly::from_terms(&self.line, &shares.collect::<Result<Vec<_>>>()?, self.cx)
        })
    }

    fn add_remainder(&mut self, poly: &Poly, factor: Poly, divisors: Vec<Poly>) -> Result<()> {
        if !poly.is_zero() {
            self.remainders.push(Remainder { weights: self.weights(poly)?, factor, divisors });
        }
        Ok(())
    }

    /// The numerator and the denominator, which is 1 at the origin.
    fn normalized(&self, value: &Poly) -> Result<[Poly; 2]> {
        let parts = self.expansion.parts(value)?;
        let scale = self.expansion.constant_term(&parts[1])?;
        let [numerator, denominator] = parts.map(|part| part.div_exact_by(&scale, AUTO, self.cx));
        Ok([numerator?, denominator?])
    }

    /// Adds √radicand·taylor to its class. Two roots are in one class if their quotient is rational.
    fn classify(&mut self, radicand: Poly, taylor: Poly) -> Result<()> {
        let cx = self.cx;
        for class in &mut self.classes {
            let root = root_of(&radicand.div_exact_by(&class.radicand, AUTO, cx)?)?;
            if root.is_exact() {
                let [root, _] = root.ends(taylor.ring(), cx)?;
                class.taylor = class.taylor.add(&taylor.mul_by(&root, AUTO, cx)?, cx)?;
                return Ok(());
            }
        }
        self.classes.push(Class { radicand, taylor });
        Ok(())
    }

    /// The term is √g₀·(a/b)·√(p/q), where b, p and q are 1 at the origin. Let S be the Taylor polynomial of √(p/q), and T
    /// that of a·S/b. Then (a/b)·√(p/q) - T = (a·S - b·T)/b + a·(p - q·S²)/(b·q·(√(p/q) + S)).
    fn add_term(&mut self, term: &Radical) -> Result<()> {
        let cx = self.cx;
        let value = self.expansion.at_origin(&term.radicand)?;
        let [a, b] = self.normalized(&term.factor)?;
        let [p, q] = self.normalized(&term.radicand)?;
        let p = p.div_exact_by(&value, AUTO, cx)?;
        let s = compose(&ROOT_SERIES, &taylor(&p, &q, cx)?.add_word(-1, cx)?, cx)?;
        let product = a.mul_by(&s, AUTO, cx)?;
        let t = taylor(&product, &b, cx)?;
        let [_, root] = root_of(&value)?.ends(&self.line, cx)?;

        let rational_rest = product.sub(&b.mul_by(&t, AUTO, cx)?, cx)?;
        self.add_remainder(&rational_rest, root.clone(), vec![self.floor(&b)?])?;
        // Where S is positive, so is the root, and their sum is at least S.
        let radical_rest = p.sub(&q.mul_by(&s.pow(2, cx)?, AUTO, cx)?, cx)?;
        let divisors = vec![self.floor(&b)?, self.floor(&q)?, self.floor(&s)?];
        self.add_remainder(&radical_rest, self.ceiling(&a)?.mul_by(&root, AUTO, cx)?, divisors)?;
        self.classify(value, t)
    }

    /// The quadratic form, with rational numbers for the roots. Their errors and the cubic terms become remainders.
    fn quadratic_form(&mut self) -> Result<Poly> {
        let cx = self.cx;
        let ring = self.expansion.ring;
        let mut sum = ring.constant(0);
        for Class { radicand, taylor } in std::mem::take(&mut self.classes) {
            // The roots of different classes are linearly independent over Q.
            if let Some(term) = part(&taylor, 1..=1, cx)?.terms()?.first() {
                let name = &ring.variables()[term.exponents.iter().position(|&exponent| exponent > 0).unwrap_or(0)];
                fail!(Undefined, "the point is not critical: the derivative by {name} is not zero there");
            }
            let curved = part(&taylor, 2.., cx)?;
            let [low, high] = root_of(&radicand)?.ends(ring, cx)?;
            self.add_remainder(&curved.mul_by(&high.sub(&low, cx)?, AUTO, cx)?, self.line.constant(1), Vec::new())?;
            sum = sum.add(&curved.mul_by(&low, AUTO, cx)?, cx)?;
        }
        self.add_remainder(&part(&sum, 3.., cx)?, self.line.constant(1), Vec::new())?;
        part(&sum, ..=2, cx)
    }

    /// The diagonal form that bounds all remainders on the box; `None` if a divisor may vanish there.
    fn diagonal(&self, radius: &Poly) -> Result<Option<Vec<Poly>>> {
        let cx = self.cx;
        let at_radius = |poly: &Poly| poly.evaluate(std::slice::from_ref(radius), cx);
        let mut diagonal = vec![self.line.constant(0); self.expansion.ring.vars()];
        for remainder in &self.remainders {
            let mut factor = at_radius(&remainder.factor)?;
            for divisor in &remainder.divisors {
                let divisor = at_radius(divisor)?;
                if sign(&divisor)?.is_le() {
                    return Ok(None);
                }
                factor = factor.div_exact_by(&divisor, AUTO, cx)?;
            }
            for (sum, weight) in diagonal.iter_mut().zip(&remainder.weights) {
                *sum = sum.add(&at_radius(weight)?.mul_by(&factor, AUTO, cx)?, cx)?;
            }
        }
        Ok(Some(diagonal))
    }

    /// Whether the bound is negative definite on the box. `hessian` is that of the quadratic form, row by row.
    fn holds(&self, hessian: &[Poly], radius: &Poly) -> Result<bool> {
        let cx = self.cx;
        let Some(diagonal) = self.diagonal(radius)? else { return Ok(false) };
        let n = diagonal.len();
        let entry =
            |i: usize, j: usize| hessian[i * n + j].add(&diagonal[i].scale(if i == j { 2 } else { 0 }, cx)?, cx);
        // The eigenvalues are real, so they are all negative just if these coefficients are all positive.
        let coefficients = matrix_of(&self.line, n, entry, cx)?.charpoly_by("r", AUTO, cx)?.coefficients(0, cx)?;
        coefficients.iter().try_fold(true, |holds, coefficient| Ok(holds && sign(coefficient)?.is_gt()))
    }
}

/// Of a positive rational constant. It is exact if the root is rational.
fn root_of(constant: &Poly) -> Result<Interval> {
    let [numerator, denominator] = ratio(constant, "a radicand")?;
    Ok(square_root(&Interval::point(&numerator, &denominator), ROOT_BITS))
}

/// The least positive integer with a property that all large ones have, and that stays once it holds.
fn least_integer(holds: impl Fn(&Int) -> Result<bool>) -> Result<Int> {
    let mut low = Int::ZERO;
    let mut high = Int::ONE;
    while !holds(&high)? {
        low = high.clone();
        high = &high << 1;
    }
    while &low + &Int::ONE < high {
        let middle = &(&low + &high) >> 1;
        *(if holds(&middle)? { &mut high } else { &mut low }) = middle.clone();
    }
    Ok(high)
}

/// A radius 1/N such that f(x) < f(a) for every other x with all |xᵢ - aᵢ| ≤ 1/N. That is proved, and so is that the
/// function is defined there.
///
/// The `function` is made of the variables of `ring` by rational operations and square roots that are not nested. The
/// `point` a has a rational constant of `ring` for each variable, or is empty for the origin. The gradient must vanish
/// there, and the Hessian must be negative definite.
pub fn isolate_maximum(ring: &Ring, function: &ElementaryFunction, point: &[Poly], cx: &Context) -> Result<Poly> {
    check_rational(ring, "isolating a maximum")?;
    point.iter().try_for_each(|coordinate| ring.check_same(coordinate.ring()))?;
    let n = ring.vars();
    if !point.is_empty() && point.len() != n {
        fail!(BadArgument, "the point needs a coordinate for each of the {n} variables, but has {}", point.len());
    }
    let ring = &ring.over_fractions()?;
    let mut point = constants(ring, point, "each coordinate of the point", cx)?;
    point.resize(n, ring.constant(0));
    let mut expansion = Expansion { ring, field: ring.fraction_field()?, nonzero: Vec::new(), cx };
    let terms = expansion.evaluate(function, &point)?;
    let line = ring_over_q(&["r"])?;
    let mut bound = Bound { expansion, line: line.clone(), classes: Vec::new(), remainders: Vec::new(), cx };
    let divisors = bound.expansion.nonzero.iter().map(|poly| bound.floor(poly)).collect::<Result<_>>()?;
    bound.remainders.push(Remainder { weights: Vec::new(), factor: line.constant(0), divisors });
    terms.iter().try_for_each(|term| bound.add_term(term))?;
    let form = bound.quadratic_form()?;
    let hessian = matrix_of(&line, n, |i, j| form.derivative(i, cx)?.derivative(j, cx)?.to_ring(&line, cx), cx)?;
    if !bound.holds(hessian.entries(), &line.constant(0))? {
        fail!(Undefined, "the Hessian is not negative definite at the point, or is too near to a singular one");
    }
    let reciprocal = least_integer(|n| bound.holds(hessian.entries(), &fraction(&line, &Int::ONE, n, cx)?))?;
    fraction(ring, &Int::ONE, &reciprocal, cx)
}
