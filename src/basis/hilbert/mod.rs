//! The Hilbert series of a monomial ideal, and what follows from it.

mod numerator;
mod series;

pub(super) use numerator::{Numerator, numerator};
pub use series::HilbertSeries;

use super::monomials::leading::Powers;
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::{Coefficients, Order, Poly, Ring, Sparse};
use num_bigint::BigInt;

/// The Hilbert series of the quotient by a leading ideal, where every variable has degree 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hilbert {
    /// In Q\[t\]: the series is this over (1-t)^n, for n variables.
    pub numerator: Poly,
    /// In Q\[t\]: the dimension of the part of degree t, for all large t.
    pub polynomial: Poly,
    /// The Krull dimension; -1 for the unit ideal.
    pub dimension: i64,
    /// The multiplicity. In dimension 0 it counts the solutions with their multiplicities; 0 for the unit ideal.
    pub degree: BigInt,
}

/// Beyond this sum of degrees, the series of a regular sequence costs more than it is likely to save.
const MAX_REGULAR_DEGREES: u128 = 1 << 10;

/// The numerator for a regular sequence of forms of these positive degrees, unless they are large.
pub(super) fn regular_numerator(degrees: impl Iterator<Item = u128>, cx: &Context) -> Result<Option<Numerator>> {
    let degrees: Vec<u128> = degrees.collect();
    if degrees.contains(&0) || degrees.iter().sum::<u128>() > MAX_REGULAR_DEGREES {
        return Ok(None);
    }
    // Powers of distinct variables are such a sequence.
    let powers: Vec<Powers> =
        degrees.iter().enumerate().map(|(var, &degree)| vec![(var as _, degree as u64)]).collect();
    numerator(&powers, &vec![1; degrees.len()], cx).map(Some)
}

/// The lowest degree in which more monomials lie outside an ideal than a numerator tells, and how many more; nothing if
/// the two series are equal. In no degree may there be fewer.
pub(super) fn lowest_excess(
    ideal: &[Powers],
    wanted: &Numerator,
    vars: usize,
    cx: &Context,
) -> Result<Option<(i128, usize)>> {
    // The two series first differ by just the lowest term in which their numerators do.
    let excess = numerator(ideal, &vec![1; vars], cx)?.sub(wanted);
    let count = |coeff: &Int| coeff.to_u64().map_or(usize::MAX, |count| count as usize);
    Ok(excess.exponents_of(0).last().map(i128::from).zip(excess.coeffs.last().map(count)))
}

/// Q\[t\].
fn series_ring() -> Result<Ring> {
    Ring::assemble(Coefficients::Rationals, vec!["t".into()], Vec::new(), Order::default())
}

impl Hilbert {
    /// For the minimal generators of an ideal in so many variables.
    pub(super) fn of(ideal: &[Powers], vars: usize, cx: &Context) -> Result<Hilbert> {
        Hilbert::from_numerator(numerator(ideal, &vec![1; vars], cx)?, vars, cx)
    }

    /// For the series with this numerator over (1-t)^vars.
    pub(super) fn from_numerator(numerator: Numerator, vars: usize, cx: &Context) -> Result<Hilbert> {
        let expansion = expand_at_one(&numerator, vars, cx)?;
        let codimension = expansion.iter().position(|c| !c.is_zero());
        let ring = series_ring()?;
        Ok(Hilbert {
            polynomial: polynomial(&expansion[codimension.unwrap_or(vars)..vars], &ring, cx)?,
            numerator: ring.wrap(numerator),
            dimension: codimension.map_or(-1, |codimension| (vars - codimension) as i64),
            degree: codimension.map_or_else(BigInt::default, |codimension| (&expansion[codimension]).into()),
        })
    }
}

/// The coefficients of (1-t)^0, .., (1-t)^vars in the numerator, from t^e = Σ (-1)^k·C(e, k)·(1-t)^k.
fn expand_at_one(numerator: &Numerator, vars: usize, cx: &Context) -> Result<Vec<Int>> {
    let mut expansion = vec![Int::ZERO; vars + 1];
    let mut pace = cx.pace();
    for (e, coeff) in numerator.exponents_of(0).zip(&numerator.coeffs) {
        let mut term = coeff.clone();
        for (k, sum) in (0..=e).zip(&mut expansion) {
            pace.step(16 + term.heap_bytes())?;
            *sum = &*sum + &term;
            term = -&(&term * &Int::from(e - k)).div_exact(&Int::from(k + 1));
        }
    }
    Ok(expansion)
}

/// The Hilbert polynomial of a series with these coefficients of 1/(1-t)^d, .., 1/(1-t), by Horner's rule on the
/// binomials C(t + j, j), and over the denominator (d-1)!.
fn polynomial(poles: &[Int], ring: &Ring, cx: &Context) -> Result<Poly> {
    let d = poles.len() as f64;
    let _memory = cx.charge(d * d * (d + 1.0).log2() / 2.0)?;
    let constant = |value: Int| Sparse::constant(&Integers, 1, value);
    let mut sum = constant(Int::ZERO);
    let mut factorial = Int::ONE;
    for (j, pole) in (0..poles.len() as u64).rev().zip(poles) {
        cx.check()?;
        sum = sum.clone().shift_up(&[1])?.add(&sum.scale(&Int::from(j + 1))).add(&constant(pole * &factorial));
        factorial = &factorial * &Int::from(j.max(1));
    }
    ring.quotient(sum, constant(factorial), cx)
}
