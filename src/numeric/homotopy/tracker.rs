//! Following one solution of (1 - s)·F + s·G = 0 in projective space, as s moves.
//!
//! Each step expands the path as a power series. By Fabry's theorem the ratio of its last coefficients locates the
//! nearest singularity, which bounds the step and sums the tail of the series. Newton's method corrects the prediction,
//! and must contract at once. A step costs two eliminations, and one substitution for each coefficient.

use super::system::System;
use crate::control::{Context, Pace, Result};
use crate::numeric::hardware::linear::{Square, inner, subtract_multiple};
use crate::numeric::hardware::{Complex, greatest, largest};

/// The degree of the series of a step: trades the cost of a step against its length.
pub(super) const ORDER: usize = 5;
/// A step goes at most this part of the way to the nearest singularity.
const TRUST: f64 = 0.7;
/// The second correction must be below this part of the first.
const CONTRACTION: f64 = 0.05;
/// Errors are relative to each coordinate. One that is below so many times its rounding error counts as that size, up
/// to a part of the largest, since it may be zero.
const FLOOR_PER_ERROR: f64 = 1e8;
const MIN_FLOOR: f64 = 1e-100;
const MAX_FLOOR: f64 = 1e-6;
/// Where rounding errors move the point by more than this, the path is lost.
const MAX_NOISE: f64 = 1e-4;
/// A correction within so many times the effect of rounding errors says nothing.
const NOISE_MARGIN: f64 = 8.0;
/// The most steps along a line, along a short piece of a spiral, that are refused in a row, and that are refused
/// for their rounding errors.
const MAX_LINE_STEPS: usize = 2000;
const MAX_SPIRAL_STEPS: usize = 200;
const MAX_REFUSALS: usize = 30;
const NOISY_REFUSALS: usize = 3;
/// After a refusal, steps regain their length by this factor at a time, and at least this part of it on a new curve.
const RECOVERY: f64 = 1.5;
const FRESH_CAUTION: f64 = 0.25;

/// How s depends on the real parameter u of a step.
#[derive(Clone, Copy)]
pub(super) enum Curve {
    /// s + u·direction.
    Line(Complex),
    /// s·exp(u·direction). A branch point at s = 0 is infinitely far in u.
    Spiral(Complex),
}

impl Curve {
    fn at(self, s: Complex, u: f64) -> Complex {
        match self {
            Curve::Line(direction) => s + direction * u,
            Curve::Spiral(direction) => s * (direction * u).exp(),
        }
    }

    fn series(self, s: Complex, order: usize) -> Vec<Complex> {
        match self {
            Curve::Line(direction) => vec![s, direction],
            Curve::Spiral(direction) => {
                let mut terms = vec![s];
                (1..=order).for_each(|k| terms.push(terms[k - 1] * direction * (1.0 / k as f64)));
                terms
            }
        }
    }
}

/// The system has the rows of F and then those of G, homogeneous in one more variable than either has rows.
pub(super) struct Tracker<'a> {
    system: &'a System,
    pub point: Vec<Complex>,
    pub s: Complex,
    /// How far rounding errors move the point, relative to its coordinates.
    pub noise: f64,
    /// The error that a prediction aims at.
    pub tolerance: f64,
    /// The linear form that stays constant.
    patch: Vec<Complex>,
    /// The sizes of the coordinates, and the least size of each.
    sizes: Vec<f64>,
    floors: Vec<f64>,
    /// At the last point of Newton's method, as is the matrix.
    monomials: Vec<Complex>,
    jacobian: Square,
    /// The coefficients of each monomial, and of each row of G - F.
    series: Vec<Complex>,
    differences: Vec<Complex>,
    order: usize,
    /// Shortens the steps after one was refused.
    caution: f64,
    work: usize,
    pace: Pace<'a>,
}

impl<'a> Tracker<'a> {
    /// About its memory, with series of some order.
    pub(super) fn bytes(system: &System, order: usize) -> f64 {
        let entries = (system.products.len() + 3 * system.variables) as f64 * (order + 3) as f64;
        size_of::<Complex>() as f64 * (entries + system.variables.pow(2) as f64)
    }

    pub(super) fn new(system: &'a System, tolerance: f64, cx: &'a Context) -> Self {
        Tracker {
            system,
            point: Vec::new(),
            s: Complex::ZERO,
            noise: 0.0,
            tolerance,
            patch: Vec::new(),
            sizes: Vec::new(),
            floors: vec![MAX_FLOOR; system.variables],
            monomials: Vec::new(),
            jacobian: Square::zero(system.variables),
            series: Vec::new(),
            differences: Vec::new(),
            order: 0,
            caution: 1.0,
            work: system.work(),
            pace: cx.pace(),
        }
    }

    /// Moves to a point, on the patch that is orthogonal to it.
    pub(super) fn place(&mut self, point: &[Complex], s: Complex) {
        let scale = 1.0 / greatest(point.iter().map(|x| x.norm())).sqrt();
        self.s = s;
        self.point.clear();
        self.point.extend(point.iter().map(|&x| x * scale));
        self.patch.clear();
        self.patch.extend(self.point.iter().map(|x| x.conjugate()));
        self.sizes.clear();
        self.sizes.extend(self.point.iter().zip(&self.floors).map(|(x, floor)| x.size().max(*floor)));
    }

    /// Keeps the first coordinate at 1, so that the others are the affine ones.
    pub(super) fn make_affine(&mut self) {
        let scale = self.point[0].inverse();
        self.point.iter_mut().for_each(|x| *x = *x * scale);
        self.sizes.iter_mut().for_each(|size| *size *= scale.abs());
        self.patch.fill(Complex::ZERO);
        self.patch[0] = Complex::ONE;
    }

    /// The size of a change of the point, relative to its coordinates.
    pub(super) fn size(&self, change: &[Complex]) -> f64 {
        greatest(change.iter().zip(&self.sizes).map(|(change, size)| change.size() / size))
    }

    /// One step of Newton's method. Returns its size.
    pub(super) fn newton(&mut self) -> Result<f64> {
        self.pace.step(self.work)?;
        let width = self.system.variables;
        let equations = width - 1;
        self.system.monomials(&self.point, &mut self.monomials);
        let mut change = vec![Complex::ZERO; width];
        let mut errors = vec![Complex::ZERO; width];
        self.jacobian.entries.fill(Complex::ZERO);
        for (index, row) in self.jacobian.entries.chunks_exact_mut(width).take(equations).enumerate() {
            for (own, share) in [(index, Complex::ONE - self.s), (equations + index, self.s)] {
                let mut value = Complex::ZERO;
                let mut size = 0.0;
                for &(monomial, coefficient) in &self.system.rows[own] {
                    let term = coefficient * self.monomials[monomial];
                    value += term;
                    size += term.size();
                }
                change[index] += share * value;
                errors[index].re += f64::EPSILON * share.size() * size;
                for slope in &self.system.slopes[own] {
                    row[slope.variable] += share * slope.coefficient * self.monomials[slope.monomial];
                }
            }
            // Equal errors in all rows could cancel, so each has a direction of its own.
            errors[index].im = errors[index].re * ((index * index % 7) as f64 - 2.5) / 2.0;
        }
        self.jacobian.entries[equations * width..].copy_from_slice(&self.patch);
        self.jacobian.factor(&self.sizes);
        self.jacobian.solve(&mut change);
        self.jacobian.solve(&mut errors);
        for (k, error) in errors.iter().enumerate() {
            self.floors[k] = (FLOOR_PER_ERROR * error.size()).clamp(MIN_FLOOR, MAX_FLOOR);
        }
        self.noise = self.size(&errors).max(f64::EPSILON);
        subtract_multiple(&mut self.point, Complex::ONE, &change);
        Ok(self.size(&change))
    }

    /// Whether a correction is as small as rounding errors let it be.
    pub(super) fn is_noise(&self, correction: f64) -> bool {
        correction <= NOISE_MARGIN * self.noise && self.noise <= MAX_NOISE
    }

    /// Applies Newton's method until only rounding errors are left. False if a step fails to contract by this factor.
    pub(super) fn polish(&mut self, contraction: f64) -> Result<bool> {
        let mut last = f64::MAX;
        loop {
            let correction = self.newton()?;
            if self.is_noise(correction) {
                return Ok(true);
            }
            if correction >= contraction * last {
                return Ok(false);
            }
            last = correction;
        }
    }

    /// The coefficients of u^k in the coordinates, after [`expand`](Self::expand).
    pub(super) fn coefficients(&self, k: usize) -> Vec<Complex> {
        (1..=self.system.variables).map(|monomial| self.series[monomial * (self.order + 1) + k]).collect()
    }

    /// Finds the power series of the path. Each coefficient solves equations with the matrix of the last Newton step.
    pub(super) fn expand(&mut self, curve: Curve, order: usize) -> Result<()> {
        let system = self.system;
        let equations = system.variables - 1;
        let products = &system.products[..system.value_products];
        let first_product = 1 + system.variables;
        let length = order + 1;
        let s = curve.series(self.s, order);
        self.order = order;
        self.series.clear();
        self.series.resize((first_product + products.len()) * length, Complex::ZERO);
        self.differences.resize(equations * length, Complex::ZERO);
        system.monomials(&self.point, &mut self.monomials);
        // The coefficients of one degree in all monomials.
        let mut layer = self.monomials[..first_product + products.len()].to_vec();
        let mut change = vec![Complex::ZERO; layer.len()];
        let value = |row: usize, layer: &[Complex]| {
            system.rows[row].iter().fold(Complex::ZERO, |sum, &(monomial, c)| sum + c * layer[monomial])
        };
        for k in 1..=order {
            self.pace.step(self.work + k * products.len())?;
            self.series.chunks_exact_mut(length).zip(&layer).for_each(|(own, &coefficient)| own[k - 1] = coefficient);
            for (row, own) in self.differences.chunks_exact_mut(length).enumerate() {
                own[k - 1] = value(equations + row, &layer) - value(row, &layer);
            }
            // The coefficients of degree k, as they would be if those of the variables were zero.
            layer[..first_product].fill(Complex::ZERO);
            for (index, &[a, b]) in products.iter().enumerate() {
                let ends = layer[a] * self.monomials[b] + self.monomials[a] * layer[b];
                let pairs = self.series[a * length..][1..k].iter().zip(self.series[b * length..][1..k].iter().rev());
                layer[first_product + index] = pairs.fold(ends, |sum, (&a, &b)| sum + a * b);
            }
            for (row, own) in self.differences.chunks_exact(length).enumerate() {
                let fixed = (Complex::ONE - self.s) * value(row, &layer) + self.s * value(equations + row, &layer);
                change[1 + row] =
                    -s[1..].iter().zip(own[..k].iter().rev()).fold(fixed, |sum, (&s, &own)| sum + s * own);
            }
            change[1 + equations] = Complex::ZERO;
            self.jacobian.solve(&mut change[1..first_product]);
            for (index, &[a, b]) in products.iter().enumerate() {
                change[first_product + index] = change[a] * self.monomials[b] + self.monomials[a] * change[b];
            }
            layer.iter_mut().zip(&change).for_each(|(own, &change)| *own += change);
        }
        self.series.chunks_exact_mut(length).zip(&layer).for_each(|(own, &coefficient)| own[order] = coefficient);
        Ok(())
    }

    /// Takes one step of at most `room`, and returns its length; `None` if the path is lost.
    fn step(&mut self, curve: Curve, room: f64) -> Result<Option<f64>> {
        self.expand(curve, ORDER)?;
        let [before, last] = [ORDER - 1, ORDER].map(|k| self.coefficients(k));
        // The reciprocal of the nearest singularity in u.
        let ratio = inner(&before, &last) * (1.0 / inner(&before, &before).re.max(f64::MIN_POSITIVE));
        let accurate = (self.tolerance / self.size(&last)).powf(1.0 / ORDER as f64);
        let is_exact = largest(&last) <= f64::EPSILON * self.tolerance;
        let reach = if is_exact { accurate } else { accurate.min(TRUST / ratio.abs()) };
        let start = self.s;
        let mut length = room.min(self.caution * reach);
        for refusals in 0..MAX_REFUSALS {
            let tail = if is_exact { Complex::ONE } else { (Complex::ONE - ratio * length).inverse() };
            let predict =
                |own: &[Complex]| own[..ORDER].iter().rev().fold(own[ORDER] * tail, |sum, &c| sum * length + c);
            let predicted = self.series.chunks_exact(ORDER + 1).skip(1).take(self.system.variables).map(predict);
            self.place(&Vec::from_iter(predicted), curve.at(start, length));
            let first = self.newton()?;
            let second = self.newton()?;
            let is_near = first <= self.tolerance.sqrt() + NOISE_MARGIN * self.noise;
            if is_near && (self.is_noise(second) || (second <= CONTRACTION * first && self.noise <= MAX_NOISE)) {
                if second <= CONTRACTION * CONTRACTION * first || self.is_noise(second) {
                    self.caution = (RECOVERY * self.caution).min(1.0);
                }
                return Ok(Some(length));
            }
            // Shorter steps do not help where rounding errors are the cause.
            if self.noise > MAX_NOISE && first <= NOISE_MARGIN * self.noise && refusals >= NOISY_REFUSALS {
                break;
            }
            self.caution /= 2.0;
            length /= 2.0;
        }
        Ok(None)
    }

    /// Follows a curve for a length of u, from a point of the last Newton step. False if the path is lost.
    pub(super) fn follow(&mut self, curve: Curve, length: f64) -> Result<bool> {
        let steps = if matches!(curve, Curve::Line(_)) { MAX_LINE_STEPS } else { MAX_SPIRAL_STEPS };
        let mut room = length;
        self.caution = self.caution.max(FRESH_CAUTION);
        for _ in 0..steps {
            if room <= 0.0 {
                return Ok(true);
            }
            match self.step(curve, room)? {
                Some(taken) if taken > f64::EPSILON * (length - room) => room -= taken,
                _ => break,
            }
        }
        Ok(false)
    }
}
