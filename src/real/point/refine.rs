//! Enclosures of values at a point, and narrower intervals for its coordinates.

use super::range::Range;
use super::{Coordinate, Root};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::real::algebra::{Polynomial, degrees, for_each_term};
use crate::roots::number::{Dyadic, scaled};

/// The bits beyond the wanted ones with which a refinement starts to compute.
const GUARD_BITS: i64 = 16;
/// A secant that has missed is replaced by cuts into eighths, which gain at least a bit.
const LEAST_GAIN: i64 = 3;

/// Encloses, in units of 2^-`precision`, the value of a polynomial that holds only the irrational coordinates.
pub(super) fn enclose(point: &mut [Coordinate], poly: &Polynomial, precision: i64, cx: &Context) -> Result<Range> {
    let mut tables = Vec::new();
    for (var, degree) in degrees(poly) {
        let (base, own) = point.split_at_mut(var);
        let Coordinate::Root(root) = &mut own[0] else { unreachable!("rational coordinates have been put in") };
        refine(base, root, precision, cx)?;
        let magnitude = root.low.top().max(root.high.top()).max(0);
        cx.afford(degree as f64 * (precision as f64 + degree as f64 * magnitude as f64) / 4.0)?;
        let mut powers = vec![Range::between(&root.low, &root.high, precision)];
        let mut pace = cx.pace();
        for exponent in 1..degree as usize {
            pace.step(powers[exponent - 1].high.bits())?;
            powers.push(powers[exponent - 1].mul(&powers[0], precision));
        }
        tables.push((var, powers));
    }
    let mut sum = Range::ZERO;
    for_each_term(poly, |factors, coefficient| {
        let mut powers = factors.iter().filter_map(|&(var, exponent)| {
            tables.iter().find(|table| table.0 == var).map(|table| &table.1[exponent as usize - 1])
        });
        sum = sum.add(&match powers.next() {
            Some(first) => {
                powers.fold(first.clone(), |product, power| product.mul(power, precision)).times(coefficient)
            }
            None => Range::integer(coefficient, precision),
        });
    });
    Ok(sum)
}

/// Encloses the coefficients of a polynomial in the variable that follows the point.
pub(super) fn enclose_coefficients(
    base: &mut [Coordinate],
    poly: &Polynomial,
    precision: i64,
    cx: &Context,
) -> Result<Vec<Range>> {
    let var = base.len();
    if degrees(poly).len() == 1 {
        return Ok(poly.to_dense(var, cx)?.iter().map(|coefficient| Range::integer(coefficient, precision)).collect());
    }
    poly.dense_coefficients(var, cx)?.iter().map(|coefficient| enclose(base, coefficient, precision, cx)).collect()
}

impl Root {
    /// The interval is narrower than 2 to the negative of this.
    pub(super) fn accuracy(&self) -> i64 {
        -(&self.high - &self.low).top()
    }

    /// Two points around the zero of the secant, 2^-`gain` of the width from it.
    fn cuts(&self, values: &[Range; 2], gain: i64) -> [Dyadic; 2] {
        let width = &self.high - &self.low;
        let [below, above] = values.each_ref().map(|value| (&value.low + &value.high).abs());
        let total = &below + &above;
        let steps = match gain == LEAST_GAIN || total.is_zero() {
            true => scaled(&Int::ONE, gain - 1),
            false => (&scaled(&below, gain + 1) + &total).div_floor(&scaled(&total, 1)),
        };
        // Rounding keeps the ends as short as the accuracy allows.
        let unit = width.top() - gain - 2;
        [&steps - &Int::ONE, &steps + &Int::ONE]
            .map(|steps| (&self.low + &(&width * &Dyadic::new(steps, -gain))).floor(unit))
    }
}

/// Narrows a root above a point to less than 2^-`bits`, by Abbott's quadratic interval refinement.
pub(super) fn refine(base: &mut [Coordinate], root: &mut Root, bits: i64, cx: &Context) -> Result<()> {
    let mut guard = GUARD_BITS;
    while root.accuracy() < bits {
        cx.afford((bits.abs() + guard) as f64 * root.poly.len() as f64)?;
        let coefficients = enclose_coefficients(base, &root.poly, bits.max(0) + guard, cx)?;
        let mut values = [&root.low, &root.high].map(|end| Range::horner(&coefficients, end));
        guard *= 2;
        let Some(sign_below) = values[0].sign().or(values[1].sign().map(|above| above.reverse())) else { continue };
        let mut gain = (root.accuracy() / 2).max(LEAST_GAIN + 1);
        while root.accuracy() < bits {
            cx.check()?;
            let before = root.accuracy();
            gain = gain.min(bits - before + 3).max(LEAST_GAIN);
            let mut has_moved = false;
            for cut in root.cuts(&values, gain) {
                if cut <= root.low || root.high <= cut {
                    continue;
                }
                let value = Range::horner(&coefficients, &cut);
                match value.sign() {
                    Some(sign) if sign == sign_below => (root.low, values[0]) = (cut, value),
                    Some(_) => (root.high, values[1]) = (cut, value),
                    None => continue,
                }
                has_moved = true;
            }
            // At most one cut is the root itself, so it is the precision that fails.
            if !has_moved && gain == LEAST_GAIN {
                break;
            }
            gain = if has_moved && root.accuracy() >= before + gain - 3 { 2 * gain } else { gain / 4 };
        }
    }
    Ok(())
}

/// Narrows a coordinate above a point to less than 2^-`bits`.
pub(crate) fn narrow(base: &mut [Coordinate], coordinate: &mut Coordinate, bits: i64, cx: &Context) -> Result<()> {
    match coordinate {
        Coordinate::Rational(_) => Ok(()),
        Coordinate::Root(root) => refine(base, root, bits, cx),
    }
}
