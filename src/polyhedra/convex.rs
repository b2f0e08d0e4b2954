//! Convex hulls of points in any dimension, by Barber, Dobkin and Huhdanpaa's Quickhull on a double description.
//!
//! Each point waits at one facet that it sees, and the farthest goes in first, so most points are never added.

use super::cone::Cone;
use super::vectors::{Vector, bytes, dot};
use crate::control::{Context, Result};

/// Adds points to the cone of the inequalities that earlier points satisfy. The place of a facet that all of them
/// violate, if one is `known`, saves the search for it.
pub(super) fn add_points(hull: &mut Cone, mut points: Vec<Vector>, known: Option<usize>, cx: &Context) -> Result<()> {
    let work = points.first().map_or(0, |point| bytes(point));
    let _memory = cx.charge(work as f64 * points.len() as f64)?;
    let mut pace = cx.pace();
    let mut kept_lines = 0;
    while let Some(line) = hull.lines.get(kept_lines) {
        pace.step(work * points.len())?;
        let distances = points.iter().map(|point| dot(&line.vector, point).abs());
        match distances.zip(&points).zip(0..).max() {
            Some(((distance, _), farthest)) if !distance.is_zero() => hull.cut(points.swap_remove(farthest))?,
            _ => kept_lines += 1,
        }
    }
    let mut facets: Vec<usize> = known.map_or_else(|| (0..hull.rays.len()).collect(), |facet| vec![facet]);
    let mut waiting = 0;
    loop {
        for point in points {
            pace.step(work * facets.len())?;
            if let Some(&seen) = facets.iter().find(|&&i| dot(&hull.rays[i].vector, &point).is_negative()) {
                hull.rays[seen].waiting.push(point);
                waiting += 1;
            }
        }
        if waiting == 0 {
            return Ok(());
        }
        let mut places = facets.iter().copied().chain((0..hull.rays.len()).rev());
        let place = places.find(|&place| !hull.rays[place].waiting.is_empty()).expect("a point waits");
        let facet = &mut hull.rays[place];
        // Of several points as far, the least is a vertex.
        let values = facet.waiting.iter().map(|point| dot(&facet.vector, point));
        let (_, farthest) = values.zip(&facet.waiting).zip(0..).min().expect("a point waits");
        let apex = facet.waiting.swap_remove(farthest);
        points = hull.cut_off(place, apex)?.into_iter().flat_map(|facet| facet.waiting).collect();
        waiting -= points.len() + 1;
        // What saw a facet that is gone, and is still outside, sees one through the new point.
        facets = hull.rays_on(hull.constraints.len() - 1).to_vec();
    }
}

/// The points and directions of a hull that are extreme, leaving out the first `skipped`, which span its lines.
pub(super) fn extreme_points(hull: &Cone, skipped: usize, cx: &Context) -> Result<Vec<Vector>> {
    let all: Vec<usize> = (0..hull.constraints.len()).collect();
    let mut pace = cx.pace();
    let mut extreme = Vec::new();
    for &index in &all[skipped..] {
        // A point inside a face lies on fewer facets than a vertex of that face.
        let facets = hull.rays_on(index);
        let candidates =
            facets.iter().map(|&facet| &hull.rays[facet].tight).min_by_key(|tight| tight.len()).unwrap_or(&all);
        pace.step(candidates.len() * (facets.len() + 1))?;
        let lies_on_more = |other: &usize| {
            *other >= skipped
                && hull.rays_on(*other).len() > facets.len()
                && facets.iter().all(|&facet| hull.rays[facet].tight.binary_search(other).is_ok())
        };
        if !candidates.iter().any(lies_on_more) {
            extreme.push(hull.constraints[index].clone());
        }
    }
    Ok(extreme)
}
