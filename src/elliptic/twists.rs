//! Among the curves over GF(p) with one j-invariant, the one with a given number of points.
//!
//! A curve with N points has a quadratic twist with 2p + 2 - N. For p > 229 any other curve has a point, on itself or
//! on its twist, which refutes that (Mestre). So points are tried until one candidate is left, which mostly takes one
//! round.

use crate::arith::Int;
use crate::arith::residues::kronecker;
use crate::coeff::{Domain, Field, Finite};
use crate::control::{Context, Result, fail};
use num_bigint::BigInt;

/// The points that the last candidate must pass in any case, as a check of all that led to it.
const LEAST_POINTS: u64 = 2;
/// A wrong candidate passes a random point with a probability of at most about 3/4.
const MOST_POINTS: u64 = 1000;

/// The curve y² = x³ + ax + b over GF(p).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EllipticCurve {
    /// An odd prime.
    pub p: BigInt,
    /// In `0..p`.
    pub a: BigInt,
    /// In `0..p`.
    pub b: BigInt,
}

/// `None` is the point at infinity.
type Point = Option<[Int; 2]>;

/// On a curve with this coefficient a.
fn add(f: &Finite, a: &Int, first: &Point, second: &Point) -> Point {
    let (Some([x1, y1]), Some([x2, y2])) = (first, second) else { return first.clone().or_else(|| second.clone()) };
    let slope = if x1 == x2 {
        // Opposite points have the divisor zero, and so add up to infinity.
        f.divide(&f.embed(&(&(&(x1 * x1) * &Int::from(3u64)) + a)), &f.add(y1, y2))?
    } else {
        f.divide(&f.sub(y2, y1), &f.sub(x2, x1))?
    };
    let x = f.sub(&f.mul(&slope, &slope), &f.add(x1, x2));
    let y = f.sub(&f.mul(&slope, &f.sub(x1, &x)), y1);
    Some([x, y])
}

/// Whether the point above x, on the curve or on its twist, agrees with this order of the curve.
fn passes(f: &Finite, [a, b]: &[Int; 2], x: &Int, order: &Int, cx: &Context) -> Result<bool> {
    let p = f.characteristic();
    let value = f.add(&f.mul(&f.add(&f.mul(x, x), a), x), b);
    let multiple = match kronecker(&value, &p) {
        0 => return Ok(order.modulo(&Int::from(2u64)).is_zero()),
        1 => order.clone(),
        _ => &(&(&p + &Int::ONE) << 1) - order,
    };
    // The twist by the value v has the point (vx, v²), which needs no square root.
    let square = f.mul(&value, &value);
    let a = f.mul(a, &square);
    let point = Some([f.mul(x, &value), square]);
    let mut sum = None;
    for bit in (0..multiple.bits()).rev() {
        cx.check()?;
        sum = add(f, &a, &sum, &sum);
        if Int::bit_field(&multiple.magnitude(), bit, 1) == 1 {
            sum = add(f, &a, &sum, &point);
        }
    }
    Ok(sum.is_none())
}

/// The coefficients of one curve in each class with this invariant, for an ordinary j.
fn twists(f: &Finite, j: &Int) -> Vec<[Int; 2]> {
    let p = f.characteristic();
    let k = f.sub(&f.embed(&Int::from(1728u64)), j);
    // The classes correspond to the units modulo sixth powers for j = 0, fourth powers for j = 1728, and else squares.
    let third = (&p - &Int::ONE).div_floor(&Int::from(3u64));
    let mut unit = Int::from(2u64);
    while kronecker(&unit, &p) == 1 || (j.is_zero() && f.pow_big(&unit, &third).is_one()) {
        unit = &unit + &Int::ONE;
    }
    if j.is_zero() {
        return f.powers(&unit, 6).into_iter().map(|b| [Int::ZERO, b]).collect();
    }
    if k.is_zero() {
        return f.powers(&unit, 4).into_iter().map(|a| [a, Int::ZERO]).collect();
    }
    let ratio = f.mul(j, &f.inv(&k));
    let coefficient = |factor: u64, power: Int| f.embed(&(&(&ratio * &factor.into()) * &power));
    [Int::ONE, unit].map(|c| [coefficient(3, c.pow(2)), coefficient(2, c.pow(3))]).into()
}

/// For p > 229 and an ordinary j, one of whose curves is known to have this order.
pub(super) fn twist_of_order(f: &Finite, j: &Int, order: &Int, cx: &Context) -> Result<EllipticCurve> {
    let mut candidates = twists(f, j);
    for tried in 1..=MOST_POINTS {
        let x = f.embed(&tried.into());
        let mut survivors = Vec::new();
        for curve in candidates {
            if passes(f, &curve, &x, order, cx)? {
                survivors.push(curve);
            }
        }
        candidates = survivors;
        if let ([[a, b]], LEAST_POINTS..) = (&candidates[..], tried) {
            return Ok(EllipticCurve { p: (&f.characteristic()).into(), a: a.into(), b: b.into() });
        }
    }
    fail!(Internal, "{} twists of the curve with complex multiplication have the order", candidates.len())
}
