//! A prime field and an elliptic curve over it with exactly N points, by complex multiplication, after Bröker.
//!
//! If α has the norm N in a field of discriminant D, and 1 - α has a prime norm p, then a curve over GF(p) whose
//! Frobenius map is 1 - α has N points. Its j-invariant is a root of the class polynomial of D modulo p. The fields are
//! tried by ascending |D|, which is expected to end near log²N for a prime N, and sooner for others. N must be
//! factored.

use super::class_polynomial::{Invariant, MAX_DISCRIMINANT, class_coefficients};
use super::ecm::divisor_of;
use super::norms::NormEquation;
use super::twists::{EllipticCurve, twist_of_order};
use crate::arith::primes::is_prime;
use crate::arith::{Int, factors_of};
use crate::coeff::{Domain, Field, Finite};
use crate::control::{Context, Result, Rng, excerpt, fail};
use crate::poly::Poly;
use crate::poly::dense::{Dense, Modulus};
use num_bigint::BigInt;

/// The test that a longer p is prime would keep a cancel waiting.
const MAX_ORDER_BITS: usize = 2048;
/// Up to this order, points are counted. Above it, every p in the Hasse interval is large enough for Mestre's theorem.
const COUNTED_ORDERS: u64 = 300;
/// Above this, a discriminant that needs j itself is passed over: a longer search costs less than its class polynomial.
const MAX_DISCRIMINANT_FOR_J: u64 = 100_000;
/// Each try splits a polynomial with probability at least about one half, so this many never all fail.
const SPLITTING_TRIES: usize = 400;

/// The first curve with this many points, by ascending p, a and b. Only the order 1 needs p = 3.
fn by_counting(order: u64, cx: &Context) -> Result<EllipticCurve> {
    let in_hasse_interval = |p: u64| (p + 1).abs_diff(order).pow(2) <= 4 * p;
    for p in (5..2 * order + 5).chain([3]).filter(|&p| is_prime(p) && in_hasse_interval(p)) {
        let mut square_roots = vec![0; p as usize];
        (0..p).for_each(|y| square_roots[(y * y % p) as usize] += 1);
        for a in 0..p {
            cx.check()?;
            let points = |b: u64| 1 + (0..p).map(|x| square_roots[((x * x * x + a * x + b) % p) as usize]).sum::<u64>();
            if let Some(b) = (0..p).find(|&b| !(4 * a * a * a + 27 * b * b).is_multiple_of(p) && points(b) == order) {
                return Ok(EllipticCurve { p: p.into(), a: a.into(), b: b.into() });
            }
        }
    }
    fail!(Internal, "found no curve with {order} points")
}

/// The primes of the order, with the help of any `divisors` of it.
fn primes_of(order: &Int, divisors: &[Poly], cx: &Context) -> Result<Vec<Int>> {
    // The order comes apart along the divisors first, so that nothing is searched for that they tell.
    let mut pending = vec![order.clone()];
    for divisor in divisors {
        cx.check()?;
        let value = divisor.as_integer().filter(|_| divisor.ring().has_characteristic_zero());
        let Some(value) = value.filter(|value| !value.is_zero() && order.modulo(value).is_zero()) else {
            fail!(BadArgument, "{} is no integer that divides the order", excerpt(&divisor.to_string()))
        };
        let split = |part: &Int| {
            let common = part.gcd(&value);
            [part.div_exact(&common), common]
        };
        pending = pending.iter().flat_map(split).filter(|part| !part.is_one()).collect();
    }
    loop {
        let factors = factors_of(&pending, cx)?;
        if factors.composites.is_empty() {
            return Ok(factors.primes);
        }
        pending = factors.primes;
        for composite in &factors.composites {
            let Some(divisor) = divisor_of(composite, cx)? else {
                let digits = composite.to_string().len();
                fail!(Limit, "the order must be factored, but a divisor of {digits} digits resists: give its factors")
            };
            pending.extend([composite.div_exact(&divisor), divisor]);
        }
    }
}

/// One root of a monic product of distinct linear factors. Only the smaller part of each splitting is split again.
fn one_root(field: &Finite, mut poly: Vec<Int>, cx: &Context) -> Result<Int> {
    let dense = Dense::new(field, cx);
    let half_order = &field.size() >> 1;
    // The root decides the curve, which must not depend on the caller's seed.
    let mut rng = Rng::new(0);
    for _ in 0..SPLITTING_TRIES {
        if let [constant, _] = &poly[..] {
            return Ok(field.neg(constant));
        }
        let character = Modulus::new(dense, poly.clone())?.pow(&[field.random(&mut rng), Int::ONE], &half_order)?;
        let part = dense.gcd(poly.clone(), dense.sub(character, &[Int::ONE]))?;
        if part.len() > 1 && part.len() < poly.len() {
            poly = if 2 * part.len() <= poly.len() { part } else { dense.quotient(&poly, &part)? };
        }
    }
    fail!(Internal, "the class polynomial did not split")
}

/// A prime p, and a curve over GF(p) with exactly `order` points, the one at infinity included.
///
/// The order must be factored. That succeeds if at most one of its primes has more than about 20 digits; otherwise give
/// the others among the `factors`, which are any integer constants that divide it. The result depends on the order
/// alone.
///
/// ```
/// use eliminant::{BigInt, Context, curve_of_order};
///
/// let order = BigInt::from(10).pow(30);
/// let curve = curve_of_order(&order, &[], &Context::new())?;
/// assert!((&curve.p + 1u32 - order).pow(2) <= 4 * curve.p);
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn curve_of_order(order: &BigInt, factors: &[Poly], cx: &Context) -> Result<EllipticCurve> {
    let order = Int::from(order);
    if order < Int::ONE {
        fail!(BadArgument, "the order must be at least 1, since every curve has a point at infinity");
    }
    if order.bits() > MAX_ORDER_BITS {
        fail!(Limit, "an order of {} bits is too large; the limit is {MAX_ORDER_BITS}", order.bits());
    }
    let primes = primes_of(&order, factors, cx)?;
    if let Some(order) = order.to_u64().filter(|&order| order <= COUNTED_ORDERS) {
        return by_counting(order, cx);
    }
    let equation = NormEquation::new(&order, primes);
    let characteristic = |trace: &Int| &(&order + &Int::ONE) - trace;
    // With the trace 2, the curve has p + 1 points and is supersingular, so that its twists cannot be told apart.
    let is_usable = |trace: &Int| trace.small() != Some(2) && characteristic(trace).is_prime();
    for size in 3..=MAX_DISCRIMINANT {
        cx.check()?;
        let invariant = if size.is_multiple_of(3) { Invariant::J } else { Invariant::CubeRootOfJ };
        if invariant == Invariant::J && size > MAX_DISCRIMINANT_FOR_J {
            continue;
        }
        if let Some(trace) = equation.find_trace(size, &is_usable, cx)? {
            let field = Finite::residues(characteristic(&trace));
            let class_polynomial = class_coefficients(size, invariant, cx)?.iter().map(|c| field.embed(c)).collect();
            let root = one_root(&field, class_polynomial, cx)?;
            let j = if invariant == Invariant::J { root } else { field.pow(&root, 3) };
            return twist_of_order(&field, &j, &order, cx);
        }
    }
    fail!(Limit, "no discriminant down to -{MAX_DISCRIMINANT} gives a curve of this order")
}
