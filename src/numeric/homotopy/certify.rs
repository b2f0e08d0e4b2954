//! The proof that a regular solution lies near a point, and its digits.
//!
//! Let Y be near the inverse of the Jacobian matrix, and let |I - Y·F'| ≤ q < 1 on a polydisc, in a weighted maximum
//! norm. Then x - Y·F(x) contracts there, and if the disc of radius |Y·F(x)|/(1 - q) around some x fits inside, it holds
//! the only solution in the polydisc. The bound q takes O(n³) operations on hardware floats with bounds on their errors.
//! Only F(x) needs long numbers, once for every ten digits or so.

use super::system::{Exact, System};
use crate::control::{Context, Result};
use crate::numeric::hardware::linear::Square;
use crate::numeric::hardware::{Complex, greatest, largest};
use crate::numeric::real::GUARD_BITS;
use crate::numeric::real::balls::{exact, magnitude};
use crate::roots::number::{Ball, ComplexBall, Dyadic, Float};

/// Bounds the relative error of one complex operation, or of a rounded coefficient.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Covers the rounding of a bound itself, which is a sum of at most a thousand positive terms.
const UPWARDS: f64 = 1.0 + 1e-12;
/// Covers every underflow.
const TINY: f64 = 1e-150;
/// The greatest q that is accepted.
const MAX_CONTRACTION: f64 = 0.5;
/// The polydisc is so many times as wide as the first correction, and at least this part of the weights.
const INFLATION: f64 = 16.0;
const LEAST_RADIUS: f64 = 1e-15;
/// The weight of a coordinate is its size, and at least one of these parts of the largest.
const WEIGHT_FLOORS: [f64; 3] = [1.0, 1e-8, 1e-40];
/// The corrections of a point before its proof is given up.
const MAX_CORRECTIONS: usize = 4;

/// A complex number with a bound on its error. After an overflow the bound is not finite.
#[derive(Clone, Copy, Default)]
struct Disc {
    middle: Complex,
    radius: f64,
}

fn above(z: Complex) -> f64 {
    z.norm().sqrt() * UPWARDS + TINY
}

impl Disc {
    fn rounded(middle: Complex) -> Disc {
        Disc { middle, radius: ROUNDING * middle.size() + TINY }
    }

    fn bound(self) -> f64 {
        (above(self.middle) + self.radius) * UPWARDS
    }

    fn plus(self, other: Disc) -> Disc {
        let sum = Disc::rounded(self.middle + other.middle);
        Disc { radius: (sum.radius + self.radius + other.radius) * UPWARDS, ..sum }
    }

    fn times(self, other: Disc) -> Disc {
        let product = Disc::rounded(self.middle * other.middle);
        let spread = self.bound() * other.radius + above(other.middle) * self.radius;
        Disc { radius: (product.radius + spread) * UPWARDS, ..product }
    }
}

/// Holds one regular solution.
pub(super) struct Certified {
    pub center: Vec<Complex>,
    /// The real and the imaginary part of each coordinate, between two ends.
    pub sides: Vec<[[Dyadic; 2]; 2]>,
    pub is_real: bool,
}

/// A square system, rounded and exact.
pub(super) struct Certifier<'a> {
    pub system: &'a System,
    pub equations: &'a [Exact],
    pub bits: i64,
    pub cx: &'a Context,
}

/// Y·F(x), divided by 2^exponent.
struct Correction {
    discs: Vec<Disc>,
    exponent: i64,
}

impl Correction {
    /// The binary logarithm of its weighted norm, rounded up.
    fn size(&self, weights: &[f64]) -> f64 {
        let norm = greatest(self.discs.iter().zip(weights).map(|(disc, weight)| disc.bound() / weight));
        (norm * UPWARDS).log2() + self.exponent as f64
    }

    fn apply(&self, point: &mut [[Dyadic; 2]]) {
        for (x, disc) in point.iter_mut().zip(&self.discs) {
            for (part, change) in x.iter_mut().zip(disc.middle.to_dyadics()) {
                *part = &*part - &change.shifted(self.exponent).floor(self.exponent - 2 * GUARD_BITS);
            }
        }
    }
}

fn to_complex([re, im]: &[Dyadic; 2]) -> Complex {
    Complex::of_floats([&Float::exact(re), &Float::exact(im)], 0)
}

impl Certifier<'_> {
    /// The Jacobian matrix on a polydisc, by rows.
    fn jacobian(&self, region: &[Disc]) -> Vec<Disc> {
        let n = region.len();
        let mut monomials = [&[Disc { middle: Complex::ONE, radius: 0.0 }], region].concat();
        for &[a, b] in &self.system.products {
            monomials.push(monomials[a].times(monomials[b]));
        }
        let mut matrix = vec![Disc::default(); n * n];
        for (row, slopes) in matrix.chunks_exact_mut(n).zip(&self.system.slopes) {
            for slope in slopes {
                row[slope.variable] =
                    row[slope.variable].plus(Disc::rounded(slope.coefficient).times(monomials[slope.monomial]));
            }
        }
        matrix
    }

    /// Y, by columns.
    fn inverse(&self, center: &[Complex]) -> Vec<Vec<Complex>> {
        let n = center.len();
        let mut matrix = Square::zero(n);
        let region = Vec::from_iter(center.iter().map(|&x| Disc::rounded(x)));
        matrix.entries = self.jacobian(&region).into_iter().map(|entry| entry.middle).collect();
        matrix.factor(&Vec::from_iter(center.iter().map(|x| x.size() + f64::EPSILON)));
        let column = |k: usize| {
            let mut column = vec![Complex::ZERO; n];
            column[k] = Complex::ONE;
            matrix.solve(&mut column);
            column
        };
        (0..n).map(column).collect()
    }

    /// Whether q is small enough on the polydisc of these radii, which are also the weights.
    fn contracts(&self, inverse: &[Vec<Complex>], center: &[Complex], radii: &[f64]) -> Result<bool> {
        let n = center.len();
        let region = Vec::from_iter(center.iter().zip(radii).map(|(&middle, &radius)| Disc { middle, radius }));
        let jacobian = self.jacobian(&region);
        let mut pace = self.cx.pace();
        for row in 0..n {
            pace.step(n * n)?;
            let mut entries = vec![Disc::default(); n];
            entries[row].middle = -Complex::ONE;
            for (column, slopes) in inverse.iter().zip(jacobian.chunks_exact(n)) {
                let weight = Disc { middle: column[row], radius: 0.0 };
                entries.iter_mut().zip(slopes).for_each(|(entry, &slope)| *entry = entry.plus(weight.times(slope)));
            }
            let reach: f64 =
                entries.iter().zip(radii).map(|(entry, radius)| entry.bound() * (radius / radii[row])).sum();
            if reach.is_nan() || reach * UPWARDS > MAX_CONTRACTION {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn correction(&self, inverse: &[Vec<Complex>], point: &[[Dyadic; 2]], precision: i64) -> Result<Correction> {
        let products = &self.system.products[..self.system.value_products];
        let _memory =
            self.cx.charge((products.len() + 2 * point.len()) as f64 * (precision / 4 + 4 * GUARD_BITS) as f64)?;
        let ball = |value: &Dyadic| exact(&Float::exact(value)).shortened(precision);
        let mut monomials = vec![ComplexBall::integer(1, precision)];
        monomials.extend(point.iter().map(|x| ComplexBall::from(x.each_ref().map(ball))));
        let mut pace = self.cx.pace();
        for &[a, b] in products {
            pace.step(precision as usize)?;
            monomials.push(&monomials[a] * &monomials[b]);
        }
        let mut values = Vec::new();
        for (row, terms) in self.system.rows.iter().zip(self.equations) {
            let mut sum = ComplexBall::integer(0, precision);
            for (&(monomial, _), term) in row.iter().zip(terms) {
                pace.step(precision as usize)?;
                let coefficient = Ball::new(Float::exact(&term.coefficient), term.coefficient.top() - precision);
                sum = &sum + &monomials[monomial].scaled(&coefficient);
            }
            values.push(sum);
        }
        // Values that are exactly zero must not ask for an absurd exponent.
        let exponent =
            values.iter().flat_map(|value| [&value.re, &value.im]).map(magnitude).fold(-2 * precision, i64::max);
        let mut discs = vec![Disc::default(); point.len()];
        for (ComplexBall { re, im }, column) in values.iter().zip(inverse) {
            let mut value = Disc::rounded(Complex::of_floats([&re.middle, &im.middle], -exponent));
            value.radius += 4.0 * (re.error().max(im.error()) - exponent as f64).exp2();
            for (disc, &middle) in discs.iter_mut().zip(column) {
                *disc = disc.plus(Disc { middle, radius: 0.0 }.times(value));
            }
        }
        Ok(Correction { discs, exponent })
    }

    /// `None` if no proof is found: the solution may be singular, or too ill-conditioned for hardware floats.
    pub(super) fn certify(&self, start: &[Complex]) -> Result<Option<Certified>> {
        let mut center = start.to_vec();
        for _ in 0..MAX_CORRECTIONS {
            let size = largest(&center);
            if !size.is_finite() {
                break;
            }
            let mut point = Vec::from_iter(center.iter().map(|x| x.to_dyadics()));
            let inverse = self.inverse(&center);
            let correction = self.correction(&inverse, &point, 3 * GUARD_BITS)?;
            if !correction.discs.iter().all(|disc| disc.bound().is_finite()) {
                break;
            }
            for floor in WEIGHT_FLOORS {
                // The scaling has made 1 the usual size, which also serves at the origin.
                let weights = Vec::from_iter(center.iter().map(|x| x.size().max(floor * size.max(1.0))));
                let share = (INFLATION * correction.size(&weights).exp2()).max(LEAST_RADIUS);
                let radii = Vec::from_iter(weights.iter().map(|weight| share * weight));
                if self.contracts(&inverse, &center, &radii)? {
                    correction.apply(&mut point);
                    return self.narrow(&inverse, &center, &radii, point);
                }
            }
            correction.apply(&mut point);
            center = point.iter().map(to_complex).collect();
        }
        Ok(None)
    }

    /// Iterates the contraction. The solution is within 1/8 of the radii from the centre, so every iterate stays inside.
    fn narrow(
        &self,
        inverse: &[Vec<Complex>],
        center: &[Complex],
        radii: &[f64],
        mut point: Vec<[Dyadic; 2]>,
    ) -> Result<Option<Certified>> {
        let origin = Vec::from_iter(center.iter().map(|x| x.to_dyadics()));
        // A part that may be zero has no significant digits, and is narrowed to twice as many places.
        let floor = -2 * self.bits;
        // The conjugate of the solution is one too, and if it lies in the polydisc then it is the same. Otherwise some
        // imaginary part of the centre is farther from zero than from that of the solution.
        let is_real = center.iter().zip(radii).all(|(x, radius)| x.im.abs() <= radius / 4.0);
        let mut last = 0;
        loop {
            let correction = self.correction(inverse, &point, 3 * GUARD_BITS - last)?;
            // The distance from the solution is below 2^share of the radii, since 1/(1 - q) ≤ 2.
            let share = correction.size(radii).ceil() + 2.0;
            let is_inside = |k: usize| {
                let offset = to_complex(&[0, 1].map(|part| &point[k][part] - &origin[k][part]));
                above(offset) <= radii[k] / 4.0
            };
            if share.is_nan() || share >= (last + 2) as f64 || !(0..point.len()).all(is_inside) {
                return Ok(None);
            }
            last = (last - 1).min(share as i64 - 1);
            let errors = Vec::from_iter(radii.iter().map(|radius| radius.log2().ceil() as i64 + share as i64));
            let holds_zero = |part: &Dyadic, error: i64| part.mantissa.is_zero() || part.top() <= error + 1;
            let is_narrow = |part: &Dyadic, error: i64| {
                error <= if holds_zero(part, error) { floor } else { part.top() - 2 - self.bits }
            };
            let is_done = point
                .iter()
                .zip(&errors)
                .all(|([re, im], &error)| is_narrow(re, error) && (is_real || is_narrow(im, error)));
            if is_done {
                let side = |part: &Dyadic, error: i64| {
                    let middle = part.floor(error);
                    [&middle - &Dyadic::power_of_two(error), &middle + &Dyadic::power_of_two(error + 1)]
                };
                let sides = |([re, im], &error): (&[Dyadic; 2], &i64)| {
                    [side(re, error), if is_real { Default::default() } else { side(im, error) }]
                };
                let sides = Vec::from_iter(point.iter().zip(&errors).map(sides));
                return Ok(Some(Certified { center: point.iter().map(to_complex).collect(), sides, is_real }));
            }
            correction.apply(&mut point);
        }
    }
}
