//! Where a path ends, as s tends to 0.
//!
//! Near the end a path is a series in a root of s. It is visited at values of s that fall geometrically. Where it is
//! nearly linear in s, Newton's method lands on a regular solution. Where the homogenising coordinate falls like a
//! fixed power of s, it diverges. If it becomes too ill-conditioned before either, it is followed around s = 0 until it
//! closes, and by Cauchy's formula its mean is the end. None of this is a proof.

use super::tracker::{Curve, Tracker};
use crate::control::Result;
use crate::numeric::hardware::linear::inner;
use crate::numeric::hardware::{Complex, greatest, largest};
use std::f64::consts::TAU;

/// The first value of s that is visited, the ratio of each to the next, and their number.
const FIRST_VISIT: f64 = 1.0 / 64.0;
const VISIT_RATIO: f64 = 16.0;
const MAX_VISITS: usize = 100;
/// A path whose affine coordinates exceed the reciprocal of this is taken to diverge.
const AT_INFINITY: f64 = 1e-12;
/// A path that moves less than this between visits has arrived.
const AT_REST: f64 = 1e-13;
/// A path is followed while it moves by so many times its rounding errors.
const LEAST_SIGNAL: f64 = 30.0;
/// The least exponent of divergence that is believed, and how much it may differ between visits.
const LEAST_VALUATION: f64 = 0.02;
const STEADY: f64 = 0.02;
/// Loops start where rounding errors are below this.
const LOOP_NOISE: f64 = 1e-9;
const SAMPLES_PER_LOOP: usize = 8;
const MAX_WINDING: usize = 64;
/// A path has closed, and two estimates of its end agree, within this.
pub(super) const AGREEMENT: f64 = 1e-5;

pub(super) enum End {
    /// The affine coordinates, and an estimate of their error.
    Finite(Vec<Complex>, f64),
    Diverged,
    Lost,
}

struct Visit {
    point: Vec<Complex>,
    s: Complex,
    noise: f64,
    /// The power of s that the homogenising coordinate is like.
    valuation: f64,
}

/// Of a projective point with a largest coordinate of about 1.
fn end_at(point: &[Complex], error: f64) -> End {
    let size = point[0].abs();
    if size <= AT_INFINITY.max(error) {
        return End::Diverged;
    }
    End::Finite(point[1..].iter().map(|&x| x / point[0]).collect(), error / (size * size))
}

fn distance(a: &[Complex], b: &[Complex]) -> f64 {
    greatest(a.iter().zip(b).map(|(&a, &b)| (a - b).size()))
}

/// The multiple of a point that lies on the patch of another.
fn beside(point: &[Complex], other: &[Complex]) -> Vec<Complex> {
    let scale = inner(other, other) / inner(other, point);
    point.iter().map(|&x| x * scale).collect()
}

/// Whether the last visits show one positive valuation.
fn is_diverging(visits: &[Visit]) -> bool {
    let [.., before, last] = visits else { return false };
    last.valuation > LEAST_VALUATION && (last.valuation - before.valuation).abs() < STEADY * last.valuation
}

/// Follows the path from a solution at s = 1.
pub(super) fn track(tracker: &mut Tracker, start: &[Complex]) -> Result<End> {
    let inwards = Curve::Spiral(-Complex::ONE);
    tracker.place(start, Complex::ONE);
    tracker.newton()?;
    if !tracker.follow(Curve::Line(-Complex::ONE), 1.0 - FIRST_VISIT)? {
        return Ok(End::Lost);
    }
    let mut visits: Vec<Visit> = Vec::new();
    let mut last_speed = 0.0;
    while visits.len() < MAX_VISITS && tracker.polish(0.5)? {
        tracker.expand(inwards, 2)?;
        let [point, speed, bend] = [0, 1, 2].map(|k| tracker.coefficients(k));
        let s = tracker.s;
        let noise = tracker.noise;
        let pace = tracker.size(&speed);
        visits.push(Visit { s, noise, valuation: -(speed[0] / point[0]).re, point: point.clone() });
        if point[0].size() < AT_INFINITY && is_diverging(&visits) {
            return Ok(End::Diverged);
        }
        // With x = a + b·s + c·s², the coefficients in u are -b·s - 2c·s² and b·s/2 + 2c·s².
        let quadratic = Vec::from_iter(speed.iter().zip(&bend).map(|(&speed, &bend)| bend + speed * 0.5));
        let limit = Vec::from_iter((0..point.len()).map(|k| point[k] + speed[k] + quadratic[k]));
        let slack = tracker.tolerance.cbrt() * largest(&speed);
        if largest(&quadratic) <= slack {
            tracker.place(&limit, Complex::ZERO);
            if tracker.polish(tracker.tolerance.sqrt())?
                && distance(&beside(&tracker.point, &limit), &limit) <= slack + AT_REST
            {
                return Ok(end_at(&tracker.point, tracker.noise * tracker.point[0].size()));
            }
            tracker.place(&point, s);
            tracker.newton()?;
        }
        // Further on, the path would be that of the rounding errors, which split a multiple solution.
        if noise > AT_REST && pace < LEAST_SIGNAL * noise {
            break;
        }
        // A path may also be slow because it has not yet left its start.
        let is_slowing = std::mem::replace(&mut last_speed, largest(&speed)) >= largest(&speed);
        if is_slowing && largest(&speed) < AT_REST * point[0].size() {
            return Ok(end_at(&point, MAX_WINDING as f64 * largest(&speed) + noise));
        }
        if !tracker.follow(inwards, VISIT_RATIO.ln())? {
            break;
        }
    }
    by_loops(tracker, &visits)
}

/// The end of a path that could not be followed further.
fn by_loops(tracker: &mut Tracker, visits: &[Visit]) -> Result<End> {
    /// At a finite end the valuation falls to zero, but so slowly for a high winding number that it looks steady.
    const CLEAR_VALUATION: f64 = 0.1;
    /// So many of the last visits may be spoilt by rounding errors, if the path is as far out as this before them.
    const SPOILT_VISITS: usize = 4;
    const FAR: f64 = 1e-5;
    let is_clear = |end: usize| {
        let last = &visits[end];
        is_diverging(&visits[..=end])
            && last.valuation > CLEAR_VALUATION
            && (end + 1 == visits.len() || last.point[0].size() < FAR)
    };
    if (0..visits.len()).rev().take(SPOILT_VISITS + 1).any(is_clear) {
        return Ok(End::Diverged);
    }
    let Some(last) = visits.iter().rposition(|visit| visit.noise <= LOOP_NOISE) else { return Ok(End::Lost) };
    let patch = &visits[last].point;
    let mut previous: Option<Orbit> = None;
    // The means on two circles estimate the error.
    for visit in visits[last.saturating_sub(1)..].iter().take(4) {
        let orbit = orbit(tracker, visit, patch)?;
        if let (Some(orbit), Some(previous)) = (&orbit, &previous) {
            let error = distance(&orbit.mean, &previous.mean);
            // A path with negative powers of s on these circles has a mean too, but it widens.
            if error <= AGREEMENT && orbit.width <= previous.width.max(LEAST_SIGNAL * visit.noise) {
                return Ok(end_at(&orbit.mean, error.max(visit.noise).max(AT_REST)));
            }
        }
        previous = orbit;
    }
    Ok(if is_diverging(visits) { End::Diverged } else { End::Lost })
}

/// The path above a circle around s = 0.
struct Orbit {
    mean: Vec<Complex>,
    width: f64,
}

/// Follows the circle of a visit until the path closes. The mean is taken on the patch of a point.
fn orbit(tracker: &mut Tracker, visit: &Visit, patch: &[Complex]) -> Result<Option<Orbit>> {
    tracker.place(&visit.point, visit.s);
    tracker.newton()?;
    let mut sum = vec![Complex::ZERO; patch.len()];
    let mut squares = sum.clone();
    let mut farthest = 0.0f64;
    for sample in 1..=MAX_WINDING * SAMPLES_PER_LOOP {
        if !(tracker.follow(Curve::Spiral(Complex::I), TAU / SAMPLES_PER_LOOP as f64)? && tracker.polish(0.5)?) {
            break;
        }
        for (k, x) in beside(&tracker.point, patch).into_iter().enumerate() {
            sum[k] += x;
            squares[k] += x * x;
        }
        let gap = distance(&beside(&tracker.point, &visit.point), &visit.point);
        farthest = farthest.max(gap);
        if sample % SAMPLES_PER_LOOP == 0 && gap <= (AGREEMENT * farthest).max(SAMPLES_PER_LOOP as f64 * visit.noise) {
            let share = 1.0 / sample as f64;
            let mean = Vec::from_iter(sum.into_iter().map(|sum| sum * share));
            // A loop around further branch points averages several ends, and then the mean of a square is no square.
            let variance = greatest(squares.iter().zip(&mean).map(|(&square, &x)| (square * share - x * x).size()));
            return Ok((variance <= AGREEMENT * farthest + LOOP_NOISE).then_some(Orbit { mean, width: farthest }));
        }
    }
    Ok(None)
}
