//! When the modular scheme keeps [`Restarts`] for later requests, and when it resumes from them.

use super::Request;
use super::modular::{HALF_GCD_DEGREE, Subresultants};
use super::restarts::Restarts;
use crate::control::{Context, Result};
use crate::poly::images::Reconstruction;
use crate::poly::{Base, Sparse};

/// The greatest degree of a remainder that is kept: trades memory and later steps against the indices that it serves.
const MAX_DEGREE: usize = 200;
/// The least, so that a short chain has a few indices to serve.
const MIN_DEGREE: usize = 6;
/// The most memory that one chain keeps in this way.
const MAX_BYTES: f64 = 64e6;

fn covers(grid: &[u64], degrees: &[u64]) -> bool {
    grid.iter().zip(degrees).all(|(own, needed)| own >= needed)
}

/// Does the work of `images` and keeps what serves later requests. `None`, with nothing done, if the request stops
/// before a remainder that is worth keeping, or the memory is short.
pub(super) fn start<D: Base>(
    problem: Subresultants,
    inputs: &[&Sparse<D>],
    images: &Reconstruction<D>,
    cx: &Context,
) -> Result<Option<(Restarts, Vec<Sparse<D>>)>> {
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
    let kept = Restarts::new(grid.degrees().to_vec(), cx.rng().word(), degree);
    let problem = Subresultants { restarts: Some(&kept), ..problem };
    let values = Reconstruction::new(inputs, &problem, &problem, cx)?.on_grid(&kept.grid, kept.seed).run(cx)?;
    Ok(Some((kept, values)))
}

/// Does the work of `images` from what was kept; `None` unless that applies, and beats them and `rival` nanoseconds.
pub(super) fn resume<D: Base>(
    kept: &Restarts,
    problem: Subresultants,
    inputs: &[&Sparse<D>],
    images: &Reconstruction<D>,
    rival: f64,
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    if problem.request.indices.last() >= Some(&kept.degree) || !covers(&kept.grid, images.degrees()) {
        return Ok(None);
    }
    let problem = Subresultants { restarts: Some(kept), resuming: true, ..problem };
    let resumed = Reconstruction::new(inputs, &problem, &problem, cx)?.on_grid(&kept.grid, kept.seed);
    let pays = resumed.cost() <= rival.min(1.1 * images.cost()) && resumed.bytes() <= MAX_BYTES;
    pays.then(|| resumed.run(cx)).transpose()
}
