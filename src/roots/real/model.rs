//! A polynomial on one interval, as a short polynomial on [0, 1] with a bound on the difference.
//!
//! Only the bits that matter on the interval are kept, and only the terms that reach them. The degree then follows
//! the number of roots nearby, not that of the polynomial, so deep subdivision is cheap.

use super::shift::Shifter;
use crate::arith::Int;
use crate::control::Result;
use crate::roots::number::{Dyadic, Float, Rounding::Nearest, scaled};
use crate::roots::univariate::Univariate;

/// The cost of a step of Horner's rule on short numbers.
const STEP_NANOS: f64 = 50.0;
/// The cost of a product of two short floats.
const PRODUCT_NANOS: f64 = 200.0;
/// Two products of words.
const BIT_PRODUCTS_PER_NANO: f64 = 8192.0;

/// p(low + width·x) = 2^unit·(Σ coeffs[k]·x^k + δ), where the magnitudes of δ's coefficients sum to at most `error`.
/// That sum does not grow when δ is restricted to a part of [0, 1].
pub(super) struct Model {
    pub coeffs: Vec<Int>,
    pub unit: i64,
    error: f64,
    /// The size from which a Bernstein coefficient has a sign that counts, less that of the error.
    margin: f64,
}

/// The sign changes among the Bernstein coefficients whose sign counts, and whether that is all of them.
pub(super) struct Variations {
    pub count: usize,
    pub decided: bool,
}

/// How many Taylor coefficients at `low` give the polynomial on the interval up to 2^error, by Cauchy's estimate on
/// the best of some larger circles.
pub(super) fn terms_needed(poly: &Univariate, low: &Dyadic, width: &Dyadic, error: i64) -> usize {
    let low = low.log2();
    let width = width.log2();
    let mut best = poly.degree() + 1;
    let mut ratio = 1.0;
    loop {
        let near = low.min(width + ratio);
        let far = low.max(width + ratio);
        let excess = (poly.majorant(far + (near - far).exp2().ln_1p() / std::f64::consts::LN_2) + 2 - error) as f64;
        best = best.min((excess / ratio).max(0.0) as usize + 2);
        if ratio > low - width + 16.0 {
            return best;
        }
        ratio += (ratio / 2.0).min((low - width - ratio) / 2.0).max(1.0);
    }
}

impl Model {
    /// The model with an error of about 2^error, from the polynomial itself. `low` is positive.
    pub(super) fn new(poly: &Univariate, low: &Dyadic, width: &Dyadic, error: i64, shifter: &Shifter) -> Result<Model> {
        let cx = shifter.cx;
        let radius = (low + width).log2();
        let terms = poly.relevant(radius, error);
        let precision = poly.precision(radius, error, cx)?;
        let len = poly.terms().take(terms).last().map_or(1, |(degree, _)| degree + 1);
        let count = terms_needed(poly, low, width, error).min(len);
        let step = STEP_NANOS + (precision * (64 + low.mantissa.bits() as i64)) as f64 / BIT_PRODUCTS_PER_NANO;
        let direct = step * (count * len.min(terms * count)) as f64;
        let product = PRODUCT_NANOS + (precision as f64 / 64.0).powf(1.6);
        let (series, factor) = if direct < Shifter::cost(len, precision) + 2.0 * product * (len + count) as f64 {
            (poly.taylor(low, count, radius, error, cx)?, Float::exact(width))
        } else {
            // p(low·(1 + x)), where a unit lost in each coefficient grows to less than (1 + width/low)^len.
            let unit = error - poly.log_len() - (len as f64 * (radius - low.log2())) as i64 - 3;
            let _memory = cx.charge(len as f64 * (precision as usize + len) as f64 / 4.0)?;
            let low = Float::exact(low);
            let mut coeffs = vec![Int::ZERO; len];
            let mut power = Float::scaled(&Int::ONE, 0, precision);
            let mut reached = 0;
            for (degree, coefficient) in poly.terms().take(terms) {
                cx.check()?;
                match degree - std::mem::replace(&mut reached, degree) {
                    gap @ 0..4 => (0..gap).for_each(|_| power.multiply(&low)),
                    gap => power.multiply(&low.power(gap, precision, cx)?),
                }
                coeffs[degree] = coefficient.times(&power, precision, Nearest).0.to_dyadic().in_units(unit);
            }
            let series = shifter.shift(&coeffs)?[..count].iter().map(|c| Float::scaled(c, unit, precision)).collect();
            (series, Float::exact(width).over(&low, precision, Nearest).0)
        };
        let mut power = Float::scaled(&Int::ONE, 0, precision);
        let mut coeffs = Vec::with_capacity(count);
        for mut coefficient in series {
            cx.check()?;
            coefficient.multiply(&power);
            coeffs.push(coefficient.to_dyadic().in_units(error));
            power.multiply(&factor);
        }
        Ok(Model { coeffs, unit: error, error: count as f64 + 4.0, margin: poly.log_len() as f64 + 3.0 }.coarsened(0))
    }

    /// Drops this many low bits, and the leading terms that are then within the error.
    pub(super) fn coarsened(mut self, bits: i64) -> Model {
        if bits > 0 {
            self.coeffs.iter_mut().for_each(|c| *c = scaled(c, -bits));
            self.error = self.error * (-bits.min(60) as f64).exp2() + self.coeffs.len() as f64;
            self.unit += bits;
        }
        while let [_, .., last] = &self.coeffs[..]
            && last.bits() <= 2
        {
            self.coeffs.pop();
            self.error += 4.0;
        }
        self
    }

    /// The size of the error, in units.
    pub(super) fn noise(&self) -> i64 {
        self.error.log2() as i64 + 2
    }

    /// The size, in units, of the smaller of the values at the ends.
    pub(super) fn least_end(&self) -> i64 {
        self.coeffs[0].bits().min(self.coeffs.iter().fold(Int::ZERO, |sum, c| &sum + c).bits()) as i64
    }

    /// Whether the values at the ends stand so far above the error that bisection can go on.
    pub(super) fn is_sharp(&self) -> bool {
        self.least_end() > self.noise() + self.margin as i64 + 16
    }

    /// The models on the two halves.
    pub(super) fn halves(&self, shifter: &Shifter) -> Result<[Model; 2]> {
        let degree = self.coeffs.len() as i64 - 1;
        let left: Vec<Int> = self.coeffs.iter().zip(0..).map(|(c, k)| scaled(c, degree - k)).collect();
        let right = shifter.shift(&left)?;
        Ok([left, right].map(|mut coeffs| {
            coeffs.iter_mut().for_each(|c| *c = scaled(c, -degree));
            Model { error: self.error + coeffs.len() as f64, coeffs, ..*self }.coarsened(0)
        }))
    }

    /// Descartes's rule. A decided count of 0 or 1 is the number of roots of the true polynomial p, of degree n.
    ///
    /// For 0, the model is farther from zero than the error. For 1, with the change after the index m and the degree
    /// d, x(1 - x)q' + (dx - m - 1/2)q has Bernstein coefficients (i - m - 1/2)·b_i of one sign, and δ adds less than
    /// 2n times the error to it. So p/(x^(m + 1/2)·(1 - x)^(d - m - 1/2)) is monotonic.
    pub(super) fn variations(&self, shifter: &Shifter) -> Result<Variations> {
        let degree = self.coeffs.len() - 1;
        let least = self.error.log2() + self.margin;
        let reversed: Vec<Int> = self.coeffs.iter().rev().cloned().collect();
        let mut found = Variations { count: 0, decided: true };
        let mut sign = None;
        let mut binomial = 0.0;
        for (i, weighted) in shifter.shift(&reversed)?.iter().enumerate() {
            if weighted.bits() as f64 - 1.0 > least + binomial {
                found.count += usize::from(sign.replace(weighted.is_negative()) == Some(!weighted.is_negative()));
            } else {
                found.decided = false;
            }
            binomial += ((degree - i) as f64 / (i + 1) as f64).log2();
        }
        Ok(found)
    }

    /// Where Newton's step for q/q' leads from 0, in units of 2^-bits. It converges quadratically to a cluster of any
    /// size.
    pub(super) fn cluster(&self, bits: i64) -> Option<Int> {
        let [a, b, c, ..] = &self.coeffs[..] else { return None };
        let denominator = &scaled(&(a * c), 1) - &(b * b);
        (!denominator.is_zero()).then(|| scaled(&(a * b), bits).div_rem(&denominator).0)
    }

    /// The one root of the model in [0, 1], by Newton's method in hardware floats, with bisection to keep it inside.
    pub(super) fn estimate(&self) -> f64 {
        let top = self.coeffs.iter().map(Int::bits).max().unwrap_or(0) as f64;
        let float = |c: &Int| {
            let skipped = c.bits().saturating_sub(64);
            let size = Int::bit_field(&c.magnitude(), skipped, 64) as f64 * (skipped as f64 - top).exp2();
            if c.is_negative() == self.coeffs[0].is_negative() { size } else { -size }
        };
        let coeffs: Vec<f64> = self.coeffs.iter().map(float).collect();
        let mut low = 0.0;
        let mut high = 1.0;
        let mut x = 0.5;
        for _ in 0..64 {
            let (value, slope) = coeffs.iter().rev().fold((0.0, 0.0), |(v, s), c| (v * x + c, s * x + v));
            let next: f64 = x - value / slope;
            if (next - x).abs() < 1e-10 {
                return next;
            }
            *(if value > 0.0 { &mut low } else { &mut high }) = x;
            x = if low < next && next < high { next } else { (low + high) / 2.0 };
        }
        x
    }
}
