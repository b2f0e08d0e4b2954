//! What the modular scheme keeps between requests: for each prime and each batch of points, two consecutive remainders of
//! low degree and the scales so far. A later index below them needs no evaluation and few Euclidean steps.

use super::Request;
use super::modular::{HALF_GCD_DEGREE, Subresultants};
use super::scales::Scales;
use crate::arith::Fp;
use crate::control::{Context, Result};
use crate::poly::images::{Place, Reconstruction};
use crate::poly::{Base, Sparse};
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
    grid: Vec<u64>,
    seed: u64,
    /// The first remainder that is kept has at most this degree.
    pub degree: usize,
    table: Mutex<FxHashMap<Vec<u64>, Restart>>,
}

/// Names a batch exactly, or one `lane` of it.
pub(super) fn key(f: &Fp, place: Place<u64>, lane: Option<usize>) -> Vec<u64> {
    [&[f.modulus(), place.start as u64, lane.map_or(u64::MAX, |lane| lane as u64)], place.corner].concat()
}

fn covers(grid: &[u64], degrees: &[u64]) -> bool {
    grid.iter().zip(degrees).all(|(own, needed)| own >= needed)
}

impl Restarts {
    /// Does the work of `images` and keeps what serves later requests. `None`, with nothing done, if the request stops
    /// before a remainder that is worth keeping, or the memory is short.
    pub(super) fn start<D: Base>(
        problem: Subresultants,
        inputs: &[&Sparse<D>],
        images: &Reconstruction<D>,
        cx: &Context,
    ) -> Result<Option<(Self, Vec<Sparse<D>>)>> {
        let (request, length) = (problem.request, problem.degrees[1]);
        if images.is_sparse() || problem.half_gcd || length >= HALF_GCD_DEGREE {
            return Ok(None);
        }
        // The resultant's grid serves the lower indices too, and is taken where it is hardly larger.
        let lowest = Subresultants { request: &Request { indices: vec![0], principal: false }, ..problem };
        let lowest = Reconstruction::new(inputs, &lowest, &lowest, cx)?;
        let wide = lowest.volume() < 1.3 * images.volume() && covers(lowest.degrees(), images.degrees());
        let grid = if wide { &lowest } else { images };
        let row_bytes = grid.volume() / images.volume() * images.bytes() / request.len() as f64;
        let fitting = (MAX_BYTES / row_bytes / 2.0 - 2.0) as usize;
        let degree = (length / 3).clamp(MIN_DEGREE, MAX_DEGREE).min(length).min(fitting);
        let bytes = row_bytes * (2 * degree + 4) as f64;
        let useful = request.indices[0] + 2 < degree && request.len() < degree * degree / 2;
        if !useful || cx.afford(2.0 * bytes + 6.0 * images.bytes()).is_err() {
            return Ok(None);
        }
        let _memory = cx.charge(bytes)?;
        let kept = Restarts { grid: grid.degrees().to_vec(), seed: cx.rng().word(), degree, table: Mutex::default() };
        let problem = Subresultants { restarts: Some(&kept), ..problem };
        let values = Reconstruction::new(inputs, &problem, &problem, cx)?.on_grid(&kept.grid, kept.seed).run(cx)?;
        Ok(Some((kept, values)))
    }

    /// Does the work of `images` from what was kept; `None` unless that applies, and beats them and `rival` nanoseconds.
    pub(super) fn resume<D: Base>(
        &self,
        problem: Subresultants,
        inputs: &[&Sparse<D>],
        images: &Reconstruction<D>,
        rival: f64,
        cx: &Context,
    ) -> Result<Option<Vec<Sparse<D>>>> {
        if problem.request.indices.last() >= Some(&self.degree) || !covers(&self.grid, images.degrees()) {
            return Ok(None);
        }
        let problem = Subresultants { restarts: Some(self), resuming: true, ..problem };
        let resumed = Reconstruction::new(inputs, &problem, &problem, cx)?.on_grid(&self.grid, self.seed);
        let pays = resumed.cost() <= rival.min(1.1 * images.cost()) && resumed.bytes() <= MAX_BYTES;
        pays.then(|| resumed.run(cx)).transpose()
    }

    pub(super) fn table(&self) -> MutexGuard<'_, FxHashMap<Vec<u64>, Restart>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
