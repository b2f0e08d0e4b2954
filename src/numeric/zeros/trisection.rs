//! One zero between two points with opposite signs.
//!
//! Bisection may never learn the sign at the middle, if that is the zero. Of the two points that cut an interval in
//! three, at least one has a sign if the zero is isolated. So signs alone gain a bit in two steps or fewer, also at a
//! multiple zero or a corner. Once Krawczyk's operator contracts, it takes over and doubles the digits at each step.

use super::krawczyk::{Equations, is_inside};
use crate::control::{Context, Result, fail};
use crate::numeric::real::balls::{exact, integer};
use crate::numeric::real::enclose::{Doubt, Edge, MAX_PRECISION};
use crate::numeric::real::program::Program;
use crate::numeric::real::{GUARD_BITS, interval, refusal};
use crate::roots::Interval;
use crate::roots::number::{Ball, Float};
use std::cmp::Ordering;

/// A sign is sought up to so many times the bits of the result, which covers zeros of about this multiplicity.
const MAX_PRECISION_FACTOR: i64 = 64;
/// Krawczyk's operator is tried once in so many steps.
const STEPS_PER_TRIAL: usize = 16;

/// The first of some points whose sign becomes known as the precision rises, and that sign.
fn choose(
    equation: &Equations,
    points: &[Float],
    precision: &mut i64,
    limit: i64,
    cx: &Context,
) -> Result<(usize, Ordering)> {
    loop {
        let mut last_doubt = None;
        for (index, point) in points.iter().enumerate() {
            match equation.values.run(&[exact(point)], *precision, Edge::Refuse, &mut |_, _| {}, cx)?.swap_remove(0) {
                Ok(value) if value.is_zero() => return Ok((index, Ordering::Equal)),
                Ok(value) if value.contains_zero() => {}
                Ok(value) => return Ok((index, value.middle.compare(&Float::zero(2)))),
                Err(doubt @ (Doubt::Undefined(_) | Doubt::NegativeBase)) => {
                    return Err(refusal(doubt, "at a point of the interval, the function"));
                }
                Err(doubt) => last_doubt = Some(doubt),
            }
        }
        if *precision >= limit {
            if let Some(doubt) = last_doubt {
                return Err(refusal(doubt, "the function"));
            }
            let (fraction, exponent) = points[0].split();
            let near = fraction * (exponent as f64).exp2();
            fail!(Limit, "the function cannot be told from zero at {near:e}, with {limit} bits");
        }
        *precision = limit.min(2 * *precision);
    }
}

/// `range` holds the lower and the upper end.
pub(crate) fn trisection(
    program: &mut Program,
    output: usize,
    range: &[Ball; 2],
    bits: i64,
    cx: &Context,
) -> Result<Interval> {
    let equation = Equations::new(program, &[output], cx)?;
    let limit = MAX_PRECISION.min(MAX_PRECISION_FACTOR * (bits + GUARD_BITS));
    let mut precision = 2 * GUARD_BITS;
    // Rounded inwards, so that the zero lies between the exact ends.
    let mut ends = [range[0].upper(), range[1].lower()];
    let mut signs = Vec::new();
    for end in &ends {
        match choose(&equation, std::slice::from_ref(end), &mut precision, limit, cx)?.1 {
            Ordering::Equal => return interval(&exact(end), cx),
            sign => signs.push(sign),
        }
    }
    if signs[0] == signs[1] {
        fail!(
            BadArgument,
            "the function has the same sign just inside both ends of the interval; widen it to find a zero at an end"
        );
    }
    let whole = Ball::between(&ends[0], &ends[1]);
    let holds_origin = !ends[0].is_positive() && !ends[1].is_negative();
    let at_origin = equation
        .values
        .enclose(&[integer(0, precision)], precision.max(2 * bits), cx)?
        .map(|mut values| values.swap_remove(0));
    if holds_origin && at_origin.as_ref().is_some_and(Ball::is_zero) {
        return Ok(Interval::zero());
    }
    // A zero at the origin has no significant digits. Any other is followed until it has, however small it is.
    let may_be_origin = holds_origin && at_origin.is_none_or(|value| value.contains_zero());
    let floor = whole.error().min(0.0) - if may_be_origin { 2 * bits } else { limit } as f64;
    let goal = |_: usize, x: &Ball| if x.contains_zero() { floor } else { x.middle.log2() - bits as f64 };
    let mut region = whole;
    for step in 1.. {
        if region.error() <= goal(0, &region) {
            break;
        }
        let length = (region.middle.log2().max(region.error()) - region.error()) as i64 + GUARD_BITS;
        precision = precision.max(length);
        if step % STEPS_PER_TRIAL == 0 {
            let trial = [region.clone().shortened(length)];
            let image = equation.image(&trial, precision, precision, cx)?;
            if let Some(image) = image.filter(|image| is_inside(&image[0], &trial[0]))
                && let Some(zero) = equation.refine(image, precision, &goal, cx)?
            {
                region = zero[0].clone();
                break;
            }
        }
        let third = &(&ends[1] - &ends[0]).rounded(GUARD_BITS) / &Float::integer(3);
        let points = [&ends[0].rounded(length) + &third, &ends[1].rounded(length) - &third];
        let (index, sign) = choose(&equation, &points, &mut precision, limit, cx)?;
        if sign == Ordering::Equal {
            return interval(&exact(&points[index]), cx);
        }
        ends[usize::from(sign == signs[1])] = points[index].clone();
        region = Ball::between(&ends[0], &ends[1]);
    }
    if region.contains_zero() && !may_be_origin {
        fail!(Limit, "the zero is not 0, but cannot be told from it with {limit} bits");
    }
    // The intermediate value theorem needs continuity, which an enclosure proves.
    if equation.values.enclose(std::slice::from_ref(&region), precision.max(bits + GUARD_BITS), cx)?.is_none() {
        let near = interval(&region, cx)?.to_decimal(6);
        fail!(Undefined, "the sign changes at {near}, where the function may have a pole or a jump");
    }
    interval(&region, cx)
}
