//! What the modular scheme keeps between requests: for each prime and each batch of points, two consecutive remainders of
//! low degree and the scales so far. A later index below them needs no evaluation and few Euclidean steps.

use super::scales::Scales;
use crate::arith::Fp;
use crate::poly::images::Place;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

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
    pub(super) fn new(grid: Vec<u64>, seed: u64, degree: usize) -> Self {
        Restarts { grid, seed, degree, table: Mutex::default() }
    }

    pub(super) fn table(&self) -> MutexGuard<'_, FxHashMap<Vec<u64>, Restart>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
