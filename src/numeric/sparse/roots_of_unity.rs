//! Interpolation from values at the powers of roots of unity of coprime orders, as in the paper.
//!
//! Each node is rounded to a root of unity, whose index gives all exponents by the Chinese remainder theorem. So the
//! values need more digits than the product of the orders has.

use super::fit::{MAX_SAMPLES, NumericInterpolant, Samples, TOLERANCE, noise_of};
use super::prony;
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::numeric::hardware::{Complex, refuse_to_certify};

/// From the values at x_k = exp(2πi·s·steps_k/orders_k), for s = 0, 1, and so on.
pub(crate) fn from_samples(
    values: &[Complex],
    orders: &[u64],
    steps: &[u64],
    digits: u64,
    cx: &Context,
) -> Result<NumericInterpolant> {
    refuse_to_certify("an interpolant of rounded values", cx)?;
    if orders.is_empty() || orders.len() != steps.len() {
        fail!(
            BadArgument,
            "each variable needs an order and a step, but there are {} and {}",
            orders.len(),
            steps.len()
        );
    }
    if !(2..=MAX_SAMPLES).contains(&values.len()) {
        fail!(BadArgument, "interpolation takes 2 to {MAX_SAMPLES} values, not {}", values.len());
    }
    let Some(period) = orders.iter().try_fold(1u64, |product, &order| product.checked_mul(order)).filter(|&m| m > 0)
    else {
        fail!(BadArgument, "the orders must be positive, and their product below 2^64");
    };
    // The monomial with the exponents e has the node exp(2πi·d/period), with d = Σ e·stride.
    let times = |a: u64, b: u64, modulus: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    let strides = Vec::from_iter(orders.iter().zip(steps).map(|(&order, &step)| times(period / order, step, period)));
    let inverse = |(&stride, &order): (&u64, &u64)| match order {
        1 => Some(0),
        _ => Int::from(stride % order).inverse_mod(&Int::from(order))?.to_u64(),
    };
    let Some(inverses) = strides.iter().zip(orders).map(inverse).collect::<Option<Vec<u64>>>() else {
        fail!(BadArgument, "the orders must be coprime to each other, and each to its step");
    };
    let samples = Samples::new(values, noise_of(digits)?)?;
    let _memory = cx.charge(prony::bytes(values.len()) + (8 * values.len() * orders.len()) as f64)?;
    let monomial = |turns: f64| {
        let node = (turns.rem_euclid(1.0) * period as f64).round() as u64;
        inverses.iter().zip(orders).map(|(&inverse, &order)| times(node, inverse, order)).collect()
    };
    let monomials = prony::nodes(&samples.values, samples.noise, cx)?.into_iter().map(monomial).collect();
    let power = |exponents: &[u64], s: u64| {
        let node: u128 = exponents.iter().zip(&strides).map(|(&e, &stride)| u128::from(times(e, stride, period))).sum();
        times((node % u128::from(period)) as u64, s, period) as f64 / period as f64
    };
    let fit = samples.fit(monomials, &power, cx)?;
    if fit.residual > TOLERANCE * samples.noise {
        fail!(
            Undefined,
            "no sparse polynomial was found that fits to {digits} digits; give more values, or random steps"
        );
    }
    if !samples.determine(&fit, period, &power, cx)? {
        fail!(Undefined, "the values do not determine the exponents; give more values or digits, or smaller orders");
    }
    Ok(samples.interpolant(fit))
}
