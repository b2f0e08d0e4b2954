//! The order of numbers above one point.

use super::exact::{sign, sign_above};
use super::refine::refine;
use super::{Coordinate, Root};
use crate::arith::Rational;
use crate::control::{Context, Result};
use std::cmp::Ordering;

/// Numbers that agree to this many bits are tested for equality.
const SUSPECT_BITS: i64 = 24;

pub(crate) fn compare(
    base: &mut [Coordinate],
    a: &mut Coordinate,
    b: &mut Coordinate,
    cx: &Context,
) -> Result<Ordering> {
    match (a, b) {
        (Coordinate::Rational(a), Coordinate::Rational(b)) => Ok((*a).cmp(b)),
        (Coordinate::Root(a), Coordinate::Rational(b)) => compare_with_rational(base, a, b, cx),
        (Coordinate::Rational(a), Coordinate::Root(b)) => Ok(compare_with_rational(base, b, a, cx)?.reverse()),
        (Coordinate::Root(a), Coordinate::Root(b)) => compare_roots(base, a, b, cx),
    }
}

fn compare_with_rational(base: &mut [Coordinate], root: &mut Root, value: &Rational, cx: &Context) -> Result<Ordering> {
    let mut may_be_equal = !root.is_minimal;
    loop {
        if Rational::from(&root.high) <= *value {
            return Ok(Ordering::Less);
        }
        if Rational::from(&root.low) >= *value {
            return Ok(Ordering::Greater);
        }
        if std::mem::take(&mut may_be_equal) && sign_above(base, &root.poly, value, cx)?.is_eq() {
            return Ok(Ordering::Equal);
        }
        refine(base, root, next_accuracy(root.accuracy()), cx)?;
    }
}

fn next_accuracy(accuracy: i64) -> i64 {
    (2 * accuracy).max(SUSPECT_BITS / 2)
}

fn compare_roots(base: &mut [Coordinate], a: &mut Root, b: &mut Root, cx: &Context) -> Result<Ordering> {
    // The exact test is cheaper at the root of lower degree.
    if a.poly.degree(base.len()) > b.poly.degree(base.len()) {
        return Ok(compare_roots(base, b, a, cx)?.reverse());
    }
    let mut is_shared = None;
    loop {
        if a.high <= b.low {
            return Ok(Ordering::Less);
        }
        if b.high <= a.low {
            return Ok(Ordering::Greater);
        }
        let accuracy = a.accuracy().min(b.accuracy());
        match is_shared {
            None if accuracy >= SUSPECT_BITS => is_shared = Some(is_root_of(base, a, b, cx)?),
            // A root of b's polynomial inside b's interval is b.
            Some(true) if b.low <= a.low && a.high <= b.high => return Ok(Ordering::Equal),
            Some(true) => refine(base, a, next_accuracy(a.accuracy()), cx)?,
            _ => {
                refine(base, a, next_accuracy(accuracy), cx)?;
                refine(base, b, next_accuracy(accuracy), cx)?;
            }
        }
    }
}

/// Whether a root is also one of the other's polynomial.
fn is_root_of(base: &mut [Coordinate], root: &mut Root, other: &Root, cx: &Context) -> Result<bool> {
    if root.poly == other.poly || (root.is_minimal && other.is_minimal) {
        return Ok(root.poly == other.poly);
    }
    let mut point = base.to_vec();
    point.push(Coordinate::Root(root.clone()));
    let vanishes = sign(&mut point, &other.poly, cx)?.is_eq();
    // What the test has learnt of the coordinates is kept.
    if let Some(Coordinate::Root(sharper)) = point.pop() {
        *root = sharper;
    }
    base.swap_with_slice(&mut point);
    Ok(vanishes)
}

/// A short rational number strictly between two distinct numbers, of which `None` is infinite.
pub(crate) fn simplest_between<'c>(
    base: &mut [Coordinate],
    mut low: Option<&'c mut Coordinate>,
    mut high: Option<&'c mut Coordinate>,
    cx: &Context,
) -> Result<Rational> {
    loop {
        let below = low.as_deref().map(Coordinate::bounds);
        let above = high.as_deref().map(Coordinate::bounds);
        let gap = match (&below, &above) {
            (Some(below), Some(above)) => &above[0] - &below[1],
            _ => Rational::ONE,
        };
        // Intervals that are wider than the gap between them would hide the short numbers in it.
        let mut is_clear = true;
        for (end, bounds) in [(&mut low, &below), (&mut high, &above)] {
            if let (Some(Coordinate::Root(root)), Some(bounds)) = (end, bounds)
                && &bounds[1] - &bounds[0] > gap
            {
                refine(base, root, next_accuracy(root.accuracy()), cx)?;
                is_clear = false;
            }
        }
        if is_clear {
            return Ok(Rational::simplest_between(below.as_ref().map(|b| &b[1]), above.as_ref().map(|b| &b[0])));
        }
    }
}
