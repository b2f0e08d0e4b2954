//! Subresultants from images, with the bounds that prove them.
//!
//! A point or a prime that kills a leading coefficient is unlucky. One that only changes the degrees of the remainders
//! is not: subresultants are determinants, and such an image just leaves the lockstep and is computed alone.

use super::Request;
use super::half_gcd::Quotients;
use super::scales::Scales;
use crate::arith::{Field, Fp};
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::images::{Bounds, Images, Problem, euclid, hadamard_bits, lane, set_lane};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// From this degree on, a half-gcd beats the classical steps on one image.
const HALF_GCD_DEGREE: usize = 3000;

/// The greatest degree at which an image is kept for later: trades memory against the indices that it serves.
const RESTART_DEGREE: usize = 200;

/// For each prime, two consecutive remainders of low degree and the scales so far. With numbers as coefficients, a
/// later index below them skips nearly all the Euclidean steps.
#[derive(Default)]
pub(super) struct Restarts(Mutex<FxHashMap<u64, Restart>>);

type Restart = ([Vec<u64>; 2], Scales<Fp>);

impl Restarts {
    fn table(&self) -> MutexGuard<'_, FxHashMap<u64, Restart>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The inputs are the coefficients of a, then those of b.
pub(super) struct Subresultants<'a> {
    pub degrees: [usize; 2],
    pub request: &'a Request,
    /// Whether every image must take the half-gcd.
    pub half_gcd: bool,
    /// Only where each prime has a single image.
    pub restarts: Option<&'a Restarts>,
}

impl Subresultants<'_> {
    fn lockstep(&self, f: &Fp, operands: [Vec<u64>; 2], regular: &mut [bool], cx: &Context) -> Result<Vec<u64>> {
        let (request, width, mut starts) = (self.request, regular.len(), vec![usize::MAX; self.degrees[1] + 1]);
        let mut rows = 0;
        for &k in &request.indices {
            (starts[k], rows) = (rows, rows + request.powers(k).count());
        }
        let known = self.restarts.and_then(|restarts| restarts.table().get(&f.modulus()).cloned());
        let (mut saving, mut previous) = (self.restarts.filter(|_| known.is_none()), None);
        let known = known.filter(|([upper, _], _)| request.indices.last() < Some(&(upper.len() - 1)));
        let (operands, mut scales) = known.unwrap_or_else(|| (operands, Scales::new(f, self.degrees[0], width)));
        let mut outputs = vec![0; rows * width];
        let mut visit = |remainder: &[u64]| {
            let degree = remainder.len() / width - 1;
            if let Some(restarts) = saving.filter(|_| degree <= RESTART_DEGREE.min(self.degrees[1] / 3))
                && let Some(upper) = previous.replace(remainder.to_vec())
            {
                restarts.table().insert(f.modulus(), ([upper, remainder.to_vec()], scales.clone()));
                saving = None;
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
        euclid::remainders(f, operands, regular, &mut visit, cx)?;
        Ok(outputs)
    }
}

impl Problem<Fp> for Subresultants<'_> {
    fn outputs(&self) -> usize {
        self.request.len()
    }

    fn work(&self) -> f64 {
        let ([m, n], k) = (self.degrees.map(|degree| degree as f64), self.request.indices[0] as f64);
        1.3 * (m * n - k * k).min(5e3 * m) + 25.0 * m + 2.0 * self.outputs() as f64
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        let (a, b) = values.split_at((self.degrees[0] + 1) * width);
        let lucky: Vec<bool> = (0..width).map(|i| a[a.len() - width + i] != 0 && b[b.len() - width + i] != 0).collect();
        let together = !self.half_gcd && width > 1 && self.degrees[1] < euclid::LOCKSTEP_DEGREE;
        let mut regular: Vec<bool> = lucky.iter().map(|&lucky| lucky && together).collect();
        let mut outputs = if together {
            self.lockstep(f, [a.to_vec(), b.to_vec()], &mut regular, cx)?
        } else {
            vec![0; self.outputs() * width]
        };
        for i in (0..width).filter(|&i| lucky[i] && !regular[i]) {
            let (operands, ring) = ([a, b].map(|rows| lane(rows, width, i)), Dense::new(f, cx));
            let image = match self.half_gcd || self.degrees[1] >= HALF_GCD_DEGREE {
                true => Quotients::new(ring, operands)?.coefficients(ring, self.request)?,
                false => self.lockstep(f, operands, &mut [true], cx)?,
            };
            set_lane(&mut outputs, width, i, image);
        }
        Ok((outputs, lucky))
    }
}

impl Bounds for Subresultants<'_> {
    /// In every term of a coefficient of S_k, the subscripts of its n - k factors from a and m - k from b have the same
    /// sum w. So any slope λ gives the bound (n-k)·max(d_i + λi) + (m-k)·max(e_j + λj) - λw, which is convex in λ.
    fn degree(&self, inputs: &[f64]) -> f64 {
        let ([m, n], (a, b)) = (self.degrees.map(|degree| degree as f64), inputs.split_at(self.degrees[0] + 1));
        let reach = 2.0 * inputs.iter().filter(|d| d.is_finite()).fold(1.0, |most: f64, d| most.max(d.abs()));
        let support = |degrees: &[f64], slope: f64| {
            degrees.iter().zip(0..).map(|(d, i)| d + slope * f64::from(i)).fold(f64::MIN, f64::max)
        };
        let bound = |k: usize| {
            let (powers, k) = (self.request.powers(k), k as f64);
            let weights = [powers.start(), powers.end()]
                .map(|&power| (m - k) * (n - k) + k * (m + n - 2.0 * k - 1.0) + power as f64);
            let at = |slope: f64| {
                (n - k) * support(a, slope) + (m - k) * support(b, slope) - (slope * weights[0]).min(slope * weights[1])
            };
            let (mut low, mut high) = (-reach, reach);
            while high - low > reach * 1e-13 + 0.01 / (m * n) {
                let (left, right) = (low + (high - low) * 0.45, high - (high - low) * 0.45);
                (low, high) = if at(left) < at(right) { (low, right) } else { (left, high) };
            }
            at(low).min(at(0.0))
        };
        self.request.indices.iter().map(|&k| bound(k)).fold(f64::MIN, f64::max)
    }

    fn bits(&self, inputs: &[f64]) -> Vec<f64> {
        let ([m, n], (a, b)) = (self.degrees, inputs.split_at(self.degrees[0] + 1));
        let [a, b] = [a, b].map(|row| hadamard_bits(row.iter().copied()));
        self.request.coefficients().map(|(k, _)| (n - k) as f64 * a + (m - k) as f64 * b).collect()
    }
}
