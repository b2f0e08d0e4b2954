//! Multiple harmonic sums at infinity and polylogarithms at 1, as series whose coefficients are polynomials in a
//! logarithm.
//!
//! A word is taken from its end, and each letter is one summation or one integration of the series so far. That
//! determines all but the constant term, which is a regularised zeta value. K terms cost O(K²) operations on
//! coefficients for each summation, and O(K) for each integration.

use super::combination::{Combination, Letter, Word};
use super::double_shuffle::{X0, X1, as_integral, as_sum};
use super::product::{WordProduct, total_weight, weight_of};
use super::zeta;
use crate::arith::Int;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{POLY_BYTES, Poly, Ring};
use crate::roots::fraction;
use rustc_hash::FxHashMap;

/// The coefficients of a harmonic sum hold Bernoulli numbers, so there are K² operations on numbers of K log K bits.
const MAX_TERMS: usize = 1000;
/// The variable that stands for the logarithm of the variable x of a series.
const LOGARITHM: usize = 0;

/// The coefficients of the first powers of x.
type Series = Vec<Poly>;

/// The operator x·d/dx on x^power·c(log x), as the new c.
fn derivative(c: &Poly, power: i64, cx: &Context) -> Result<Poly> {
    c.derivative(LOGARITHM, cx)?.add(&c.scale(power, cx)?, cx)
}

fn divided(c: &Poly, divisor: i64, cx: &Context) -> Result<Poly> {
    c.div_exact_by(&c.ring().integer(&divisor.into()), AUTO, cx)
}

/// The inverse of [`derivative`]. For the power 0 it has no constant term.
fn integral(c: &Poly, power: i64, cx: &Context) -> Result<Poly> {
    let ring = c.ring();
    let mut parts = Vec::new();
    if power == 0 {
        for (coefficient, degree) in c.coefficients(LOGARITHM, cx)?.iter().zip(1..) {
            parts.push(divided(coefficient, degree as i64, cx)?.mul_by(&ring.monomial(&[degree]), AUTO, cx)?);
        }
    } else {
        // Integration by parts lowers the degree in the logarithm.
        let mut rest = c.clone();
        while !rest.is_zero() {
            let part = divided(&rest, power, cx)?;
            rest = part.derivative(LOGARITHM, cx)?.neg();
            parts.push(part);
        }
    }
    ring.sum(&parts, cx)
}

/// From H(n - 1) for a word, the sum of H(n - 1)/n^weight over n <= N, and that over n < N. All are series in 1/N.
fn summation(inner: &[Poly], weight: usize, constant: &Poly, cx: &Context) -> Result<[Series; 2]> {
    let zero = constant.ring().integer(&Int::ZERO);
    let terms = inner.len();
    let summand: Series = (0..=terms).map(|k| k.checked_sub(weight).map_or(&zero, |k| &inner[k]).clone()).collect();
    // By Taylor, the summand S(N) - S(N - 1) is S' - S''/2 + S'''/6 - ... Each term of S removes the first of what is
    // left.
    let mut rest = summand.clone();
    let mut sum = Vec::with_capacity(terms);
    for k in 0..terms {
        let term = integral(&rest[k + 1], -(k as i64), cx)?;
        let mut taylor = term.clone();
        for order in 1..=terms - k {
            cx.check()?;
            if taylor.is_zero() {
                break;
            }
            taylor = divided(&derivative(&taylor, 1 - (k + order) as i64, cx)?, -(order as i64), cx)?;
            rest[k + order] = rest[k + order].add(&taylor, cx)?;
        }
        sum.push(if k == 0 { term.add(constant, cx)? } else { term });
    }
    let before = sum.iter().zip(&summand).map(|(whole, last)| whole.sub(last, cx)).collect::<Result<_>>()?;
    Ok([sum, before])
}

/// From the series in t = 1 - z of a polylogarithm, that of its integral against the form of a letter.
fn integration(inner: &[Poly], letter: Letter, constant: &Poly, cx: &Context) -> Result<Series> {
    // The form of x1 is -dt/t. That of x0 is t/(1 - t) times as much, which adds up the earlier coefficients.
    let mut earlier = constant.ring().integer(&Int::ZERO);
    let mut series = Vec::with_capacity(inner.len());
    for (k, coefficient) in inner.iter().enumerate() {
        cx.check()?;
        let term = integral(if letter == X1 { coefficient } else { &earlier }, k as i64, cx)?.neg();
        series.push(if k == 0 { term.add(constant, cx)? } else { term });
        earlier = earlier.add(coefficient, cx)?;
    }
    Ok(series)
}

/// Convergent sums with the value that the shuffle algebra gives an integral if x1 has the value 0.
///
/// For x1^k·x0·u it is that of (-1)^k·x0·(x1^k ш u).
fn shuffle_regularized(word: &[Letter], cx: &Context) -> Result<Combination> {
    let Some(k) = word.iter().position(|&letter| letter == X0) else { return Ok(Combination::zero()) };
    let shuffled = WordProduct::Shuffle.of_words(&word[..k], &word[k + 1..], cx)?;
    let sums = shuffled.mapped(&|tail| as_sum(&[&[X0], tail].concat()), cx)?;
    let mut signed = Combination::zero();
    signed.add_multiple(&Int::from(if k % 2 == 0 { 1i64 } else { -1 }), &sums, cx)?;
    Ok(signed)
}

/// The constant terms of all suffixes of the words of a polynomial.
struct Constants<'a> {
    ring: Ring,
    of_suffix: FxHashMap<&'a [Letter], Poly>,
}

impl<'a> Constants<'a> {
    /// `as_sums` gives harmonic sums with the same constant as a suffix.
    fn new(
        value: &'a Combination,
        as_sums: &dyn Fn(&[Letter]) -> Result<Combination>,
        logarithm: &str,
        reduce: bool,
        cx: &Context,
    ) -> Result<Constants<'a>> {
        let memory = cx.charge(value.terms.keys().map(|word| (word.0.len() as f64).powi(2)).sum())?;
        let mut suffixes = Vec::new();
        let mut sums = Vec::new();
        for Word(word) in value.terms.keys() {
            for start in 0..word.len() {
                cx.check()?;
                let sum = as_sums(&word[start..])?;
                memory.grow(sum.bytes())?;
                suffixes.push(&word[start..]);
                sums.push(sum);
            }
        }
        let (ring, constants) = zeta::constants(sums, Some(logarithm), reduce, cx)?;
        Ok(Constants { ring, of_suffix: suffixes.into_iter().zip(constants).collect() })
    }

    /// The series of a polynomial. `of_word` gives that of a word, from that of the empty word.
    fn expand(
        &self,
        value: &Combination,
        terms: usize,
        of_word: &dyn Fn(&[Letter], Series) -> Result<Series>,
        cx: &Context,
    ) -> Result<Series> {
        let mut memory = cx.charge((terms * POLY_BYTES) as f64)?;
        let mut total = vec![self.ring.integer(&Int::ZERO); terms];
        let mut one = total.clone();
        one[0] = self.ring.integer(&Int::ONE);
        for (Word(word), numerator) in &value.terms {
            let factor = fraction(&self.ring, numerator, &value.denominator, cx)?;
            for (sum, term) in total.iter_mut().zip(of_word(word, one.clone())?) {
                *sum = sum.add(&term.mul_by(&factor, AUTO, cx)?, cx)?;
            }
            memory.set(total.iter().map(Poly::bytes).sum())?;
        }
        Ok(total)
    }
}

fn check_terms(terms: usize) -> Result<()> {
    match terms {
        0 => fail!(BadArgument, "the number of terms must be at least 1"),
        1..=MAX_TERMS => Ok(()),
        _ => fail!(Limit, "{terms} terms are too many; the limit is {MAX_TERMS}"),
    }
}

pub(super) fn harmonic(value: &Combination, terms: usize, reduce: bool, cx: &Context) -> Result<Series> {
    check_terms(terms)?;
    let constants = Constants::new(value, &|suffix| Ok(Combination::word(suffix)), "logN", reduce, cx)?;
    let of_word = |word: &[Letter], one: Series| {
        let mut sums = [one.clone(), one];
        for start in (0..word.len()).rev() {
            sums = summation(&sums[1], weight_of(word[start]) as usize, &constants.of_suffix[&word[start..]], cx)?;
        }
        let [whole, _] = sums;
        Ok(whole)
    };
    constants.expand(value, terms, &of_word, cx)
}

pub(super) fn polylogarithm(value: &Combination, terms: usize, reduce: bool, cx: &Context) -> Result<Series> {
    check_terms(terms)?;
    // An integral has as many letters as its weight, and as many suffixes.
    cx.afford(value.terms.keys().map(|word| (total_weight(&word.0) as f64).powi(2)).sum())?;
    let integrals = value.mapped(&as_integral, cx)?;
    let constants = Constants::new(&integrals, &|suffix| shuffle_regularized(suffix, cx), "logt", reduce, cx)?;
    let of_word = |word: &[Letter], one: Series| {
        let step = |inner: Series, start| integration(&inner, word[start], &constants.of_suffix[&word[start..]], cx);
        (0..word.len()).rev().try_fold(one, step)
    };
    constants.expand(&integrals, terms, &of_word, cx)
}
