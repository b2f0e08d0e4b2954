//! One part of a product whose factors are known only so far: van der Hoeven's relaxed multiplication.
//!
//! In one variable, the pairs of parts away from the edges are tiled with squares that double in size. Each square is
//! one fast product, made as soon as its parts are known, so k parts cost O(M(k) log k). In more variables the later
//! parts of a square would outweigh all earlier work, and every pair is multiplied when it is needed.

use super::Grading;
use super::dot::dot;
use crate::control::{Context, Result};
use crate::poly::{Fraction, Poly, Sparse, with_base};
use crate::sort;
use std::borrow::Cow;
use std::sync::Arc;

/// The side of the smallest square: trades products of single parts against putting parts over one denominator.
const SIDE: usize = 32;
/// The cost of a product of blocks, by the size of its factors.
const NANOS_PER_BYTE: usize = 50;

/// What a square adds to the parts from `start` on: their degrees and coefficients, which are not in lowest terms.
#[derive(Clone)]
pub(super) struct Square {
    start: usize,
    coefficients: Arc<[(u64, Poly)]>,
}

/// The pairs a_i, b_(k - i), as far as both are known.
fn diagonal<'a>(a: &'a [Poly], b: &'a [Poly], k: usize) -> impl Iterator<Item = (&'a Poly, &'a Poly)> {
    ((k + 1).saturating_sub(b.len())..a.len().min(k + 1)).map(move |i| (&a[i], &b[k - i]))
}

fn square([a, b]: [&[Poly]; 2], start: usize, var: usize, cx: &Context) -> Result<Square> {
    let ring = a[0].ring();
    let mut coefficients = with_base!(ring, d => {
        let sum = |parts: &[Poly]| {
            let values: Vec<_> = parts.iter().map(|part| part.value(d)).collect();
            let (den, nums) = Fraction::common_denominator(&values, cx)?;
            Ok::<_, crate::Error>((Sparse::sum(nums.into_iter().map(Cow::into_owned).collect(), cx)?, den))
        };
        let (a, a_den) = sum(a)?;
        let (b, b_den) = sum(b)?;
        let den = a_den.mul(&b_den, cx)?;
        let coefficient = |(degree, c)| (degree, ring.wrap(Fraction::coprime(c, den.clone())));
        a.mul(&b, cx)?.coefficients(var).into_iter().map(coefficient).collect::<Vec<_>>()
    });
    sort::by_key(&mut coefficients, |coefficient| coefficient.0);
    Ok(Square { start, coefficients: coefficients.into() })
}

/// The sum over the [`diagonal`], where both factors have at least k parts. It is called for each k in turn with the
/// same `squares`, and may be called again after a failure.
pub(super) fn convolution(
    [a, b]: [&[Poly]; 2],
    k: usize,
    squares: &mut Vec<Square>,
    grading: &Grading,
    cx: &Context,
) -> Result<Poly> {
    let ring = &grading.ring;
    let (&[var], [], true) = (&grading.vars[..], ring.parameters(), k >= 2 * SIDE) else {
        return dot(ring, diagonal(a, b, k), cx);
    };
    squares.retain(|square| square.start < k && square.coefficients.last().is_some_and(|last| last.0 >= k as u64));
    let mut due = Vec::new();
    for side in (0..).map(|level| SIDE << level).take_while(|side| k.is_multiple_of(*side) && k >= 2 * side) {
        due.push([&a[side..2 * side], &b[k - side..k]]);
        due.extend((k > 2 * side).then(|| [&a[k - side..k], &b[side..2 * side]]));
    }
    due.retain(|factors| !factors.iter().any(|parts| parts.iter().all(Poly::is_zero)));
    let work = due
        .iter()
        .flatten()
        .copied()
        .flatten()
        .map(|part| with_base!(ring, d => NANOS_PER_BYTE * part.value(d).num.bytes()));
    squares.extend(cx.map(work.sum::<usize>() as f64, due, |factors| square(factors, k, var, cx))?);
    let power = with_base!(ring, d => ring.wrap(Sparse::power_of(d, ring.vars(), var, k as u64)));
    let inner = squares.iter().filter_map(|square| {
        let index = square.coefficients.binary_search_by_key(&(k as u64), |coefficient| coefficient.0).ok()?;
        Some((&square.coefficients[index].1, &power))
    });
    dot(ring, inner.chain(diagonal(&a[..SIDE], b, k)).chain(diagonal(a, &b[..SIDE], k)), cx)
}
