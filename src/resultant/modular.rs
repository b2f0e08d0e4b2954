//! Subresultants from images, with the bounds that prove them.
//!
//! A point or a prime that kills a leading coefficient is unlucky. One that only changes the degrees of the remainders
//! is not: subresultants are determinants, and such an image just leaves the lockstep and is computed alone.

use super::Request;
use super::half_gcd::Quotients;
use super::restarts::{self, Restart, Restarts};
use super::scales::Scales;
use crate::arith::Fp;
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::images::euclid::Event;
use crate::poly::images::{Bounds, Images, Lockstep, Place, Problem, complete_lanes, euclid, hadamard_bits, lane};
use std::cell::LazyCell;

/// From this degree on, a half-gcd beats the classical steps on one image.
pub(super) const HALF_GCD_DEGREE: usize = 3000;

/// The inputs are the coefficients of a, then those of b.
#[derive(Clone, Copy)]
pub(super) struct Subresultants<'a> {
    pub degrees: [usize; 2],
    pub request: &'a Request,
    /// Whether every image must take the half-gcd.
    pub half_gcd: bool,
    pub restarts: Option<&'a Restarts>,
    /// Whether an earlier request has filled them, for the estimate of the work.
    pub resuming: bool,
}

/// The two operands in the rows of a batch, and the lanes in which both keep their degrees.
pub(super) fn operands(values: &[u64], degree: usize, width: usize) -> ([Vec<u64>; 2], Vec<bool>) {
    let (a, b) = values.split_at((degree + 1) * width);
    ([a.to_vec(), b.to_vec()], (0..width).map(|i| a[a.len() - width + i] != 0 && b[b.len() - width + i] != 0).collect())
}

impl Subresultants<'_> {
    /// Resumes the images that have this key in the table, or else starts from their values and leaves them there.
    fn lockstep(
        &self,
        f: &Fp,
        key: Option<Vec<u64>>,
        values: &dyn Fn() -> Vec<u64>,
        width: usize,
        cx: &Context,
    ) -> Result<Lockstep<u64>> {
        let (request, mut starts, mut rows) = (self.request, vec![usize::MAX; self.degrees[1] + 1], 0);
        for &k in &request.indices {
            (starts[k], rows) = (rows, rows + request.powers(k).count());
        }
        let entry = self.restarts.zip(key);
        let known = entry.as_ref().and_then(|(restarts, key)| restarts.table().get(key).cloned());
        let keep = entry.as_ref().filter(|_| known.is_none()).map(|(restarts, _)| restarts.degree);
        let known = known.filter(|known| request.indices.last() < Some(&(known.pair[0].len() / width - 1)));
        let Restart { pair, mut scales, mut regular } = known.unwrap_or_else(|| {
            let (pair, regular) = operands(&values(), self.degrees[0], width);
            Restart { pair, scales: Scales::new(f, self.degrees[0], width), regular }
        });
        let (mut outputs, mut previous, mut kept) = (vec![0; rows * width], None, None);
        let floor = request.indices.last().copied().max(keep).unwrap_or(0);
        let mut visit = |event: Event<u64>| {
            if let Event::NormalSteps(run, last) = event {
                scales.pass(f, run, last);
            }
            let Event::Remainder(remainder) = event else { return true };
            let degree = remainder.len() / width - 1;
            if kept.is_none()
                && Some(degree) <= keep
                && let Some(upper) = previous.replace(remainder.to_vec())
            {
                kept = previous.take().map(|lower| ([upper, lower], scales.clone()));
            }
            scales.next(
                f,
                degree,
                &remainder[degree * width..],
                |k| starts[k] != usize::MAX,
                |k, factors| {
                    let wanted = remainder.get(request.powers(k).start() * width..).unwrap_or_default();
                    let target = &mut outputs[starts[k] * width..][..wanted.len()];
                    target.copy_from_slice(wanted);
                    f.mul_lanes(target, factors);
                },
            );
            degree > request.indices[0]
        };
        euclid::remainders(f, pair, &mut regular, floor, &mut visit, cx)?;
        if let Some(((restarts, key), (pair, scales))) = entry.zip(kept) {
            restarts.table().insert(key, Restart { pair, scales, regular: regular.clone() });
        }
        Ok((outputs, regular))
    }

    fn batch(
        &self,
        f: &Fp,
        place: Option<Place<u64>>,
        values: &dyn Fn() -> Vec<u64>,
        width: usize,
        cx: &Context,
    ) -> Result<Images<Fp>> {
        let (values, ring) = (LazyCell::new(values), Dense::new(f, cx));
        let key = |lane| place.filter(|_| self.restarts.is_some()).map(|place| restarts::key(f, place, lane));
        let together = (!self.half_gcd && width > 1 && self.degrees[1] < euclid::LOCKSTEP_DEGREE)
            .then(|| self.lockstep(f, key(None), &|| values.clone(), width, cx));
        complete_lanes(together.transpose()?, [self.outputs(), width], |i| {
            if self.half_gcd || self.degrees[1] >= HALF_GCD_DEGREE {
                let (pair, lucky) = operands(&lane(&values, width, i), self.degrees[0], 1);
                return lucky[0].then(|| Quotients::new(ring, pair)?.coefficients(ring, self.request)).transpose();
            }
            let (image, lucky) = self.lockstep(f, key(Some(i)), &|| lane(&values, width, i), 1, cx)?;
            Ok(lucky[0].then_some(image))
        })
    }
}

impl Problem<Fp> for Subresultants<'_> {
    fn outputs(&self) -> usize {
        self.request.len()
    }

    fn work(&self) -> f64 {
        let resumed = self.restarts.filter(|_| self.resuming).map(|restarts| [restarts.degree; 2]);
        let ([m, n], k) = (resumed.unwrap_or(self.degrees).map(|degree| degree as f64), self.request.indices[0] as f64);
        1.3 * (m * n - k * k).min(5e3 * m) + 25.0 * m + 2.0 * self.outputs() as f64
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        self.batch(f, None, &|| values.clone(), width, cx)
    }

    fn images_at(
        &self,
        f: &Fp,
        place: Place<u64>,
        values: &dyn Fn() -> Vec<u64>,
        width: usize,
        cx: &Context,
    ) -> Result<Images<Fp>> {
        self.batch(f, Some(place), values, width, cx)
    }
}

/// In every term of the coefficient of y^j in S_k, the subscripts of the factors add up to this plus j.
pub(super) fn weight([m, n]: [usize; 2], k: usize) -> f64 {
    let [m, n, k] = [m, n, k].map(|x| x as f64);
    (m - k) * (n - k) + k * (m + n - 2.0 * k - 1.0)
}

/// A bound on the degree of a product of r coefficients a_i and s coefficients b_j, of degrees d_i and e_j, whose
/// subscripts add up to a w between the `weights`. Any slope λ gives r·max(d_i + λi) + s·max(e_j + λj) - λw, which is
/// convex in λ.
pub(super) fn isobaric_degree([a, b]: [&[f64]; 2], [r, s]: [usize; 2], weights: [f64; 2]) -> f64 {
    let reach = 2.0 * a.iter().chain(b).filter(|d| d.is_finite()).fold(1.0, |most: f64, d| most.max(d.abs()));
    let support = |degrees: &[f64], slope: f64| {
        degrees.iter().zip(0..).map(|(d, i)| d + slope * f64::from(i)).fold(f64::MIN, f64::max)
    };
    let at = |slope: f64| {
        r as f64 * support(a, slope) + s as f64 * support(b, slope) - (slope * weights[0]).min(slope * weights[1])
    };
    let (mut low, mut high) = (-reach, reach);
    while high - low > reach * 1e-13 + 0.01 / (a.len() * b.len()) as f64 {
        let (left, right) = (low + (high - low) * 0.45, high - (high - low) * 0.45);
        (low, high) = if at(left) < at(right) { (low, right) } else { (left, high) };
    }
    at(low).min(at(0.0))
}

impl Bounds for Subresultants<'_> {
    fn degree(&self, inputs: &[f64]) -> f64 {
        let ([m, n], (a, b)) = (self.degrees, inputs.split_at(self.degrees[0] + 1));
        let bound = |k: usize| {
            let weights = [*self.request.powers(k).start(), k].map(|power| weight(self.degrees, k) + power as f64);
            isobaric_degree([a, b], [n - k, m - k], weights)
        };
        self.request.indices.iter().map(|&k| bound(k)).fold(f64::MIN, f64::max)
    }

    fn orders(&self, _: usize) -> Vec<usize> {
        self.request.coefficients().map(|(k, _)| self.degrees[0] + self.degrees[1] - 2 * k).collect()
    }

    fn bits(&self, inputs: &[f64]) -> Vec<f64> {
        let ([m, n], (a, b)) = (self.degrees, inputs.split_at(self.degrees[0] + 1));
        let [a, b] = [a, b].map(|row| hadamard_bits(row.iter().copied()));
        self.request.coefficients().map(|(k, _)| (n - k) as f64 * a + (m - k) as f64 * b).collect()
    }
}
