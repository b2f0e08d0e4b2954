//! Descartes' method for a polynomial whose coefficients are only enclosed.
//!
//! It answers for every polynomial within the enclosures, or not at all. So an answer also proves that the real roots
//! are simple. Each interval costs O(d²) additions for degree d.

use super::range::Range;
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::roots::number::Dyadic;

/// The search starts this many binary places askew, so that it does not cut at the simple fractions where roots often are.
const SKEW_BITS: i64 = 12;

/// An interval of the search, with the polynomial that has the same roots in (0, 1).
struct Node {
    coefficients: Vec<Range>,
    low: Dyadic,
    /// The logarithm of its width.
    scale: i64,
}

/// Replaces x by x + `offset`.
fn shift(coefficients: &mut [Range], offset: &Int, cx: &Context) -> Result<()> {
    for start in 1..coefficients.len() {
        if start % 32 == 0 {
            cx.check()?;
        }
        for i in (start..coefficients.len()).rev() {
            coefficients[i - 1] = match offset.is_one() {
                true => coefficients[i - 1].add(&coefficients[i]),
                false => coefficients[i - 1].add(&coefficients[i].times(offset)),
            };
        }
    }
    Ok(())
}

/// Replaces x by x·2^`exponent`, and multiplies by what keeps that exact.
fn stretch(coefficients: &[Range], exponent: i64) -> Vec<Range> {
    let least = (exponent * (coefficients.len() as i64 - 1)).min(0);
    coefficients.iter().zip(0..).map(|(coefficient, i)| coefficient.shifted(exponent * i - least)).collect()
}

/// Every root is less than 2 to this in magnitude, by Fujiwara's bound.
fn root_bound(coefficients: &[Range]) -> Option<i64> {
    let (leading, lower) = coefficients.split_last()?;
    leading.sign()?;
    let least = leading.low.bits().min(leading.high.bits()) as i64 - 1;
    let bound = |(coefficient, gap): (&Range, i64)| {
        (coefficient.low.bits().max(coefficient.high.bits()) as i64 - least).div_euclid(gap) + 2
    };
    lower.iter().rev().zip(1..).map(bound).max()
}

/// Open intervals, ascending, that hold one simple real root each and all together. `None` if the enclosures, which
/// have about `precision` good bits, are too wide.
pub(super) fn isolate(coefficients: &[Range], precision: i64, cx: &Context) -> Result<Option<Vec<[Dyadic; 2]>>> {
    let Some(bound) = root_bound(coefficients) else { return Ok(None) };
    cx.afford((coefficients.len() as f64).powi(2) * (bound.abs() + precision) as f64)?;
    // The skew changes with the precision, so no root stays on a cut for ever.
    let skew_bits = SKEW_BITS + i64::from(precision.ilog2());
    let offset = Int::from(-(((1i64 << skew_bits) * 13 / 9) | 1));
    let mut moved = stretch(coefficients, bound - skew_bits);
    shift(&mut moved, &offset, cx)?;
    let low = Dyadic::new(offset, bound - skew_bits);
    let mut pending = vec![Node { coefficients: stretch(&moved, skew_bits + 2), low, scale: bound + 2 }];
    let mut found = Vec::new();
    while let Some(Node { coefficients, low, scale }) = pending.pop() {
        cx.check()?;
        let mut tested: Vec<Range> = coefficients.iter().rev().cloned().collect();
        shift(&mut tested, &Int::ONE, cx)?;
        let signs: Vec<_> = tested.iter().map(Range::sign).collect();
        if signs[0].is_none() || signs[signs.len() - 1].is_none() || scale < -precision {
            return Ok(None);
        }
        let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        match changes {
            0 => {}
            // An unknown sign differs from both its neighbours, so here all are known.
            1 => found.push([low.clone(), &low + &Dyadic::power_of_two(scale)]),
            _ => {
                let left = stretch(&coefficients, -1);
                let mut right = left.clone();
                shift(&mut right, &Int::ONE, cx)?;
                pending.push(Node {
                    coefficients: right,
                    low: &low + &Dyadic::power_of_two(scale - 1),
                    scale: scale - 1,
                });
                pending.push(Node { coefficients: left, low, scale: scale - 1 });
            }
        }
    }
    Ok(Some(found))
}
