//! The denominators of the rows along lines in the space of parameters.
//!
//! A random combination of the functions of a row is a fraction P/Q, where Q is their common denominator. For its
//! values y at N nodes z with Lagrange weights w, the sum Σ w·y·Q(z)·z^k vanishes just until k = N - 1 - deg P. So Q is
//! the recurrence of the moments Σ w·y·z^k.

use super::BlackBox;
use crate::arith::Fp;
use crate::coeff::{Domain, Field};
use crate::control::{Result, Rng};
use crate::poly::dense::{Dense, Tree};

/// Moments beyond twice its degree that a recurrence must explain.
const SPARE: usize = 2;

/// A row along a line.
#[derive(Clone)]
pub(super) struct Profile {
    /// Monic.
    pub denominator: Vec<u64>,
    /// The greatest degree of the functions times the denominator, which is one of them.
    pub degree: usize,
}

/// Points on a line, with their Lagrange weights.
pub(super) struct Nodes {
    places: Vec<u64>,
    weights: Vec<u64>,
}

pub(super) struct Lines<'a> {
    pub black_box: &'a BlackBox<'a>,
    /// The factors of the combination.
    factors: Vec<u64>,
}

impl<'a> Lines<'a> {
    pub fn new(black_box: &'a BlackBox<'a>, rng: &mut Rng) -> Lines<'a> {
        let factors =
            (0..black_box.lengths.iter().copied().max().unwrap_or(0)).map(|_| black_box.f.random_unit(rng)).collect();
        Lines { black_box, factors }
    }

    fn ring(&self) -> Dense<'a, Fp> {
        Dense::new(self.black_box.f, self.black_box.cx)
    }

    /// Adds random places, up to `count`.
    pub fn nodes(&self, mut places: Vec<u64>, count: usize, rng: &mut Rng) -> Result<Nodes> {
        places.resize_with(count, || self.black_box.f.random_unit(rng));
        let weights = Tree::new(self.ring(), &places)?.weights()?;
        Ok(Nodes { places, weights })
    }

    /// The combination of each row at start + place·direction.
    fn sample(&self, [start, direction]: [&[u64]; 2], place: u64) -> Result<Option<Vec<u64>>> {
        let f = self.black_box.f;
        let point: Vec<u64> = start.iter().zip(direction).map(|(&s, &d)| f.plus(s, f.times(place, d))).collect();
        Ok((self.black_box.at)(&point)?
            .map(|rows| rows.iter().map(|row| f.dot(row, &self.factors[..row.len()])).collect()))
    }

    fn moments(&self, nodes: &Nodes, samples: &[Vec<u64>], row: usize, count: usize) -> Vec<u64> {
        let f = self.black_box.f;
        let mut values: Vec<u64> =
            samples.iter().zip(&nodes.weights).map(|(sample, &w)| f.times(sample[row], w)).collect();
        let mut moments = vec![0; count];
        f.power_sums(&mut values, &nodes.places, &mut moments);
        moments
    }

    /// Unless there are too few nodes.
    fn profile(&self, nodes: &Nodes, samples: &[Vec<u64>], row: usize) -> Result<Option<Profile>> {
        let (f, count) = (self.black_box.f, samples.len());
        let moments = self.moments(nodes, samples, row, 3 * count / 2 + 1);
        // The recurrence holds for the more moments, the less the numerator exceeds the denominator.
        for length in [7 * count / 8, count / 2] {
            if let Some(denominator) = self.ring().minimal_polynomial(&moments[..length], SPARE)? {
                let first =
                    moments.windows(denominator.len()).take(count).position(|window| f.dot(window, &denominator) != 0);
                return Ok(first.map(|first| Profile { denominator, degree: count - 1 - first }));
            }
        }
        Ok(None)
    }

    /// The profile of each row, with ever more nodes; nothing on bad luck.
    pub fn survey(&self, line: [&[u64]; 2], rng: &mut Rng) -> Result<Option<Vec<Profile>>> {
        let (cx, rows) = (self.black_box.cx, self.black_box.lengths.len());
        let (mut places, mut samples, mut profiles) = (Vec::new(), Vec::new(), vec![None; rows]);
        let mut memory = cx.charge(0.0)?;
        while profiles.iter().any(Option::is_none) {
            let count = 8 + 4 * samples.len() / 3;
            memory.set(count * (8 * rows + 256))?;
            let nodes = self.nodes(places, count, rng)?;
            let new = &nodes.places[samples.len()..];
            let new = cx.map((new.len() * self.black_box.nanos) as f64, new, |&place| self.sample(line, place))?;
            if new.contains(&None) || nodes.weights.contains(&0) {
                return Ok(None);
            }
            samples.extend(new.into_iter().flatten());
            let complete = |(row, known): (usize, Option<Profile>)| match known {
                None => self.profile(&nodes, &samples, row),
                known => Ok(known),
            };
            profiles = cx.map((rows * count * count) as f64, profiles.into_iter().enumerate(), complete)?;
            places = nodes.places;
        }
        Ok(profiles.into_iter().collect())
    }

    /// Q(end)/Q(start) for some rows, given with the total degree of their Q; nothing on bad luck.
    pub fn ratios(
        &self,
        start: &[u64],
        end: &[u64],
        nodes: &Nodes,
        rows: &[(usize, usize)],
    ) -> Result<Option<Vec<u64>>> {
        let f = self.black_box.f;
        let direction: Vec<u64> = end.iter().zip(start).map(|(&a, &b)| f.minus(a, b)).collect();
        let samples = nodes.places.iter().map(|&place| self.sample([start, &direction], place));
        let Some(samples) = samples.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let ratio = |&(row, degree): &(usize, usize)| {
            let denominator = self.ring().minimal_polynomial(&self.moments(nodes, &samples, row, 2 * degree), 0)?;
            Ok(denominator.filter(|q| q[0] != 0).and_then(|q| f.divide(&self.ring().evaluate(&q, &1), &q[0])))
        };
        rows.iter().map(ratio).collect()
    }
}
