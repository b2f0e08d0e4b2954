//! A calculation over Q: traced modulo one prime, replayed modulo many, and reconstructed.
//!
//! A trace inherits the bad luck of its prime, and its replays cannot notice. So the result must also agree with a
//! whole run modulo a further prime, which follows no trace. All primes are drawn afresh between 2^49 and 2^50.

use super::rational::{Reconstruction, Row};
use crate::arith::crt::Crt;
use crate::arith::{Fp, Int, Reducer, primes};
use crate::basis::engine::{Monitor, UNWATCHED};
use crate::basis::f4::{Coeffs, F4, Image, Mode, Shape, Trace};
use crate::control::{Context, Result, Rng};
use std::sync::Arc;

/// The traces that may prove unlucky before the caller turns to a sure method.
const ATTEMPTS: usize = 6;
/// A trace is given up once so many more replays have left it than have followed it.
const STRAYS: usize = 3;
/// Each round adds one prime for so many: trades needless primes against failed reconstructions.
const GROWTH: usize = 12;

pub(super) type Calculation<'a> = &'a (dyn Fn(&mut F4<Fp>, Image<u64>) -> Result<Option<Image<u64>>> + Sync);

struct Source<'a> {
    shape: &'a Arc<Shape>,
    integers: Reducer<'a>,
    calculation: Calculation<'a>,
}

pub(crate) struct Primes {
    rng: Rng,
    used: rustc_hash::FxHashSet<u64>,
}

impl Primes {
    pub fn new(cx: &Context) -> Primes {
        Primes { rng: cx.rng(), used: Default::default() }
    }

    /// A new prime, and a seed for the run modulo it.
    pub fn draw(&mut self) -> (Fp, u64) {
        loop {
            let candidate = self.rng.word() >> 14 | 1 << 49 | 1;
            if primes::is_prime(candidate) && self.used.insert(candidate) {
                return (Fp::new(candidate), self.rng.word());
            }
        }
    }
}

/// The first primes that a context with this seed would draw.
#[cfg(test)]
pub(super) fn first_primes(seed: u64, count: usize) -> Vec<u64> {
    let mut primes = Primes { rng: Rng::new(seed), used: Default::default() };
    (0..count).map(|_| primes.draw().0.modulus()).collect()
}

impl Source<'_> {
    /// Nothing, if the prime divides a coefficient or leaves the trace.
    fn image(&self, (f, seed): &(Fp, u64), mode: Mode, monitor: Monitor, cx: &Context) -> Result<Option<Image<u64>>> {
        let residues = self.integers.residues(f);
        if residues.contains(&0) {
            return Ok(None);
        }
        let mut rest = &residues[..];
        let coeffs =
            self.shape.rows.iter().filter_map(|row| rest.split_off(..row.len()).map(<[u64]>::to_vec)).collect();
        (self.calculation)(&mut F4::new(f, mode, *seed, monitor, cx), Image { shape: self.shape.clone(), coeffs })
    }
}

/// The shape and the coefficients of the result. With `exact`, the shape is that of a run without random steps.
pub(super) fn lift(
    input: Image<Int>,
    calculation: Calculation,
    exact: bool,
    monitor: Monitor,
    cx: &Context,
) -> Result<Option<(Arc<Shape>, Vec<Row>)>> {
    let integers: Vec<Int> = input.coeffs.into_iter().flatten().collect();
    let _memory = cx.charge(integers.iter().map(|value| 24.0 + 3.0 * value.heap_bytes() as f64).sum())?;
    let source = Source { shape: &input.shape, integers: Reducer::new(&integers), calculation };
    let mut primes = Primes::new(cx);
    for _ in 0..ATTEMPTS {
        let (checking, learning, mut traces) = (primes.draw(), primes.draw(), Vec::new());
        let Some(check) = source.image(&checking, Mode::Random, monitor, cx)? else { continue };
        // Where all is told by the shape, there will be no replay.
        let trivial = !exact && check.coeffs.iter().all(|row| row.is_empty() || row[..] == [1]);
        let mode = if trivial { Mode::Random } else { Mode::Learn { traces: &mut traces, random: !exact } };
        let started = std::time::Instant::now();
        let Some(first) = source.image(&learning, mode, monitor, cx)? else { continue };
        if first.shape != check.shape {
            continue;
        }
        let _memory = cx.charge(traces.iter().map(|trace| trace.bytes() as f64).sum())?;
        let replays =
            Replays { source: &source, traces: &traces, nanos: started.elapsed().as_nanos() as f64 / 8.0, cx };
        if let Some(rows) = replays.reconstruct((learning.0, first), (checking.0, check.coeffs), &mut primes)? {
            return Ok(Some((check.shape, rows)));
        }
    }
    Ok(None)
}

struct Replays<'a> {
    source: &'a Source<'a>,
    traces: &'a [Trace],
    /// An estimate for one.
    nanos: f64,
    cx: &'a Context,
}

impl Replays<'_> {
    /// Adds primes until every row is reconstructed, unless the trace or the check proves unlucky.
    fn reconstruct(
        &self,
        first: (Fp, Image<u64>),
        check: (Fp, Coeffs<u64>),
        primes: &mut Primes,
    ) -> Result<Option<Vec<Row>>> {
        let (cx, shape, mut serial) = (self.cx, first.1.shape, self.cx.clone());
        serial.set_threads(1);
        let (mut fields, mut images, mut strays) = (vec![first.0], vec![first.1.coeffs], 0);
        let mut rows: Vec<Option<Row>> = shape.rows.iter().map(|_| None).collect();
        let (mut memory, results) = (cx.charge(0.0)?, cx.charge(0.0)?);
        loop {
            let reconstruction =
                Reconstruction { fields: &fields, images: &images, crt: Crt::new(&fields, cx)?, check: &check, cx };
            if !reconstruction.advance(&mut rows, &results)? {
                return Ok(None);
            }
            let open = |row: &usize| rows[*row].is_none();
            let terms: usize = (0..rows.len()).filter(open).map(|row| shape.rows[row].len() + 4).sum();
            if terms == 0 {
                return Ok(Some(rows.into_iter().flatten().collect()));
            }
            let forget = |image: &mut Coeffs<u64>| {
                (0..rows.len()).filter(|row| !open(row)).for_each(|row| image[row] = Vec::new())
            };
            images.iter_mut().for_each(forget);
            let count = fields.len().div_ceil(GROWTH);
            let count = count.next_multiple_of(cx.threads_for(self.nanos * 2.0 * count as f64));
            memory.set((8 * terms + 24 * rows.len()) * (fields.len() + count))?;
            cx.report("primes", fields.len(), 0)?;
            let replay = |prime: (Fp, u64)| {
                let image = self.source.image(&prime, Mode::Replay(self.traces), UNWATCHED, &serial)?;
                Ok(image.filter(|image| image.shape == shape).map(|mut image| {
                    forget(&mut image.coeffs);
                    (prime.0, image.coeffs)
                }))
            };
            for image in cx.map(self.nanos * count as f64, (0..count).map(|_| primes.draw()), replay)? {
                strays += usize::from(image.is_none());
                image.into_iter().for_each(|(field, coeffs)| _ = (fields.push(field), images.push(coeffs)));
            }
            if strays > fields.len() + STRAYS {
                return Ok(None);
            }
        }
    }
}
