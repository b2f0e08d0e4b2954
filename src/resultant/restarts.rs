//! What the modular scheme keeps between requests: for each prime and each batch of points, two consecutive remainders of
//! low degree and the scales so far. A later index below them needs no evaluation and few Euclidean steps.

use super::Request;
use super::scales::Scales;
use crate::arith::Fp;
use crate::control::Context;
use crate::poly::images::Place;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The greatest degree of a remainder that is kept: trades memory and later steps against the indices that it serves.
const MAX_DEGREE: usize = 200;
/// The least, so that a short chain has a few indices to serve.
const MIN_DEGREE: usize = 6;
/// The most memory that one chain keeps in this way.
const MAX_BYTES: f64 = 64e6;

#[derive(Clone)]
pub(super) struct Restart {
    pub pair: [Vec<u64>; 2],
    /// Before the second remainder.
    pub scales: Scales<Fp>,
    /// The lanes for which all this holds.
    pub regular: Vec<bool>,
}

pub(super) struct Restarts {
    /// The degrees of the grid and the seed of its points, which every run with this table must have.
    pub grid: Vec<u64>,
    pub seed: u64,
    /// The first remainder that is kept has at most this degree.
    pub degree: usize,
    table: Mutex<FxHashMap<Vec<u64>, Restart>>,
}

/// Names a batch exactly, or one `lane` of it.
pub(super) fn key(f: &Fp, place: Place<u64>, lane: Option<usize>) -> Vec<u64> {
    [&[f.modulus(), place.start as u64, lane.map_or(u64::MAX, |lane| lane as u64)], place.corner].concat()
}

impl Restarts {
    /// An empty table for a chain of this length, whose images have `points` points over all primes. `None` if the
    /// request stops before a remainder that is worth keeping, or the memory is short.
    pub(super) fn new(request: &Request, length: usize, grid: &[u64], points: f64, cx: &Context) -> Option<Self> {
        let fitting = (MAX_BYTES / 16.0 / points - 2.0) as usize;
        let degree = (length / 3).clamp(MIN_DEGREE, MAX_DEGREE).min(length).min(fitting);
        let needed = 8.0 * points * (2 * degree + 4 + 3 * request.len()) as f64;
        let useful =
            request.indices[0] + 2 < degree && request.len() < degree * degree / 2 && cx.afford(2.0 * needed).is_ok();
        useful.then(|| Restarts { grid: grid.to_vec(), seed: cx.rng().word(), degree, table: Mutex::default() })
    }

    /// Whether it helps with a request whose outputs have these degrees.
    pub(super) fn serves(&self, request: &Request, degrees: &[u64]) -> bool {
        request.indices.last() < Some(&self.degree) && degrees.iter().zip(&self.grid).all(|(needed, own)| needed <= own)
    }

    pub(super) fn table(&self) -> MutexGuard<'_, FxHashMap<Vec<u64>, Restart>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
