//! Interpolation of a function, at points that we choose.
//!
//! One sequence of values gives the nodes, and one more for each variable gives its exponents. The length of the
//! sequences doubles until the result agrees with the function at random points.

use super::fit::{MAX_SAMPLES, NumericInterpolant, Samples, TOLERANCE, noise_of, shrunk};
use super::prony;
use crate::control::{Context, Result, fail};
use crate::numeric::hardware::{Complex, largest, refuse_to_certify};

/// A black box is first asked for so many values along each sequence.
const FIRST_SAMPLES: usize = 16;
/// The random points at which an interpolant must agree with its black box.
const CHECKS: usize = 4;
/// A whole turn, for angles that are kept as words so that their multiples are exact.
const TURN: f64 = u64::MAX as f64;

/// A polynomial that can only be evaluated, with rounding errors.
struct BlackBox<'a> {
    function: &'a mut dyn FnMut(&[[f64; 2]]) -> [f64; 2],
    degrees: &'a [u64],
    cx: &'a Context,
}

/// The argument of a monomial at a point.
fn angle(exponents: &[u64], point: &[u64]) -> u64 {
    exponents.iter().zip(point).fold(0, |sum, (&e, &own)| sum.wrapping_add(e.wrapping_mul(own)))
}

impl BlackBox<'_> {
    fn value(&mut self, angles: &[u64]) -> Result<Complex> {
        self.cx.check()?;
        let point = angles.iter().map(|&angle| Complex::turn(angle as i64 as f64 / TURN)).map(|x| [x.re, x.im]);
        let [re, im] = (self.function)(&Vec::from_iter(point));
        Ok(Complex { re, im })
    }

    /// The values at the powers of a point, with one coordinate turned further by an angle.
    fn sequence(&mut self, point: &[u64], count: usize, variable: usize, offset: u64) -> Result<Vec<Complex>> {
        let value = |s: u64| {
            let mut angles = Vec::from_iter(point.iter().map(|angle| angle.wrapping_mul(s)));
            angles[variable] = angles[variable].wrapping_add(offset);
            self.value(&angles)
        };
        (0..count as u64).map(value).collect()
    }

    /// Turning a variable by a root of unity turns each weight by its exponent, whatever the other degrees are.
    fn monomials(&mut self, point: &[u64], samples: &Samples, nodes: &[f64]) -> Result<Vec<Vec<u64>>> {
        let count = samples.values.len();
        let matrix = prony::vandermonde(nodes.len(), count, &|k, s| nodes[k] * s as f64, self.cx)?;
        let weights = matrix.fit(&mut samples.values.clone(), self.cx)?;
        let mut monomials = vec![Vec::new(); nodes.len()];
        for (variable, &degree) in self.degrees.iter().enumerate() {
            let order = degree + 1;
            let turned = self.sequence(point, count, variable, u64::MAX / order)?;
            let mut turned = Vec::from_iter(turned.into_iter().map(|value| shrunk(value, samples.exponent)));
            for ((monomial, after), before) in monomials.iter_mut().zip(matrix.fit(&mut turned, self.cx)?).zip(&weights)
            {
                let turns = (after * before.conjugate()).turns().rem_euclid(1.0);
                monomial.push((turns * order as f64).round() as u64 % order);
            }
        }
        Ok(monomials)
    }
}

/// The terms of a polynomial that can only be evaluated in floating point.
///
/// The function gets the real and the imaginary part of each variable, on the unit circle, and returns those of its
/// value. `degrees` bounds the degree in each variable, and the values are right to so many `digits` of the largest. The
/// number of terms is found, up to `max_terms`. The result agrees with the function at further random points.
///
/// ```
/// use eliminant::{Context, interpolate_black_box};
///
/// // 3*x^1000 + 1/2
/// let mut function = |x: &[[f64; 2]]| {
///     let (sine, cosine) = (1000.0 * x[0][1].atan2(x[0][0])).sin_cos();
///     [3.0 * cosine + 0.5, 3.0 * sine]
/// };
/// let found = interpolate_black_box(&mut function, &[5000], 10, 10, &Context::new())?;
/// assert_eq!((found.terms[0].exponents[0], found.terms[0].coefficient.to_decimal(6).as_str()), (1000, "3"));
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn interpolate_black_box(
    function: &mut dyn FnMut(&[[f64; 2]]) -> [f64; 2],
    degrees: &[u64],
    max_terms: usize,
    digits: u64,
    cx: &Context,
) -> Result<NumericInterpolant> {
    /// Random nodes crowd, so t terms may need so many times t values before they are told apart.
    const MAX_OVERSAMPLING: usize = 32;
    refuse_to_certify("an interpolant of rounded values", cx)?;
    let noise = noise_of(digits)?;
    if degrees.is_empty() || degrees.iter().any(|&degree| degree as f64 * noise > 1.0) {
        fail!(BadArgument, "there must be a variable, and each degree must have fewer digits than the values");
    }
    let mut black_box = BlackBox { function, degrees, cx };
    let mut rng = cx.rng();
    let mut random_point = || Vec::from_iter(degrees.iter().map(|_| rng.word()));
    let most = max_terms.saturating_mul(MAX_OVERSAMPLING).clamp(FIRST_SAMPLES * FIRST_SAMPLES, MAX_SAMPLES);
    let mut count = FIRST_SAMPLES;
    while count <= most {
        let _memory = cx.charge(prony::bytes(count) + 8.0 * count as f64 * degrees.len() as f64)?;
        let point = random_point();
        let samples = Samples::new(&black_box.sequence(&point, count, 0, 0)?, noise)?;
        let nodes = prony::nodes(&samples.values, noise, cx)?;
        count *= 2;
        // A Hankel matrix of full rank has not seen every term.
        if nodes.len() >= samples.values.len() / 2 {
            if nodes.len() > 2 * max_terms.clamp(FIRST_SAMPLES, MAX_SAMPLES) {
                break;
            }
            continue;
        }
        let monomials = black_box.monomials(&point, &samples, &nodes)?;
        let mut fit =
            samples.fit(monomials, &|exponents, s| angle(exponents, &point).wrapping_mul(s) as f64 / TURN, cx)?;
        for _ in 0..CHECKS {
            let point = random_point();
            let mut rest = shrunk(black_box.value(&point)?, samples.exponent);
            for (exponents, weight) in &fit.terms {
                rest -= *weight * Complex::turn(angle(exponents, &point) as f64 / TURN);
            }
            fit.residual = fit.residual.max(largest(&[rest]));
        }
        if fit.residual <= TOLERANCE * noise && fit.terms.len() <= max_terms {
            return Ok(samples.interpolant(fit));
        }
    }
    fail!(
        Undefined,
        "no polynomial of these degrees with at most {max_terms} terms was found that fits to {digits} digits"
    )
}
