//! A calculation in characteristic zero: traced modulo one prime, replayed modulo many, and reconstructed.
//!
//! A trace inherits the bad luck of its prime, and its replays cannot notice. So the result must also agree with a
//! whole run modulo a further prime, which follows no trace. All primes are drawn afresh between 2^49 and 2^50.

use crate::arith::{Fp, Int, Reducer};
use crate::basis::f4::{F4, Image, Mode, Shape, Trace};
use crate::basis::monitor::{Monitor, UNWATCHED};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::modular::{Driver, Fractions, Kernel, Outcome, Prime, PrimeImage, Residues, Schedule};
use std::sync::Arc;
use std::time::Instant;

/// The traces that may prove unlucky before the caller turns to a sure method.
const ATTEMPTS: u32 = 6;
/// A replay is about so many times faster than the run that it follows.
const REPLAY_SPEEDUP: f64 = 8.0;
/// What a replay is taken to cost before any run has been timed.
const FIRST_NANOS: f64 = 1e5;
/// An input coefficient is held as an integer, as digits and as residues.
const COPIES: usize = 3;

pub(super) type Calculation<'a, F> =
    &'a (dyn Fn(&mut F4<F>, Image<<F as Domain>::Elem>) -> Result<Option<Image<<F as Domain>::Elem>>> + Sync);

/// The shape of a result, and the rational numbers of each of its polynomials.
pub(super) type Lifted = (Arc<Shape>, Vec<Fractions>);

/// Input that has images in prime fields.
pub(super) trait Source: Sync {
    /// The driver for a calculation that takes `nanos` in a prime field.
    fn driver<'a>(&'a self, nanos: f64, cx: &'a Context) -> Driver<'a>;
    /// The input at the first ideal above a prime, unless it loses a term there.
    fn reduce(&self, f: &Fp) -> Result<Option<Image<u64>>>;
    /// The residues of the result's rational numbers, from the result at that ideal. Any others follow the traces.
    fn complete(&self, prime: &Prime, first: Image<u64>, traces: &[Trace], cx: &Context) -> Result<Option<Residues>>;
    /// The number of rational numbers in a coefficient.
    fn degree(&self) -> usize;
}

struct Rational<'a> {
    shape: &'a Arc<Shape>,
    integers: Reducer<'a>,
}

impl Source for Rational<'_> {
    fn driver<'a>(&'a self, _: f64, cx: &'a Context) -> Driver<'a> {
        Driver::random(cx)
    }

    fn reduce(&self, f: &Fp) -> Result<Option<Image<u64>>> {
        let residues = self.integers.residues(f);
        if residues.contains(&0) {
            return Ok(None);
        }
        let mut rest = &residues[..];
        let coeffs =
            self.shape.rows.iter().filter_map(|row| rest.split_off(..row.len()).map(<[u64]>::to_vec)).collect();
        Ok(Some(Image { shape: self.shape.clone(), coeffs }))
    }

    fn complete(&self, _: &Prime, first: Image<u64>, _: &[Trace], _: &Context) -> Result<Option<Residues>> {
        Ok(Some(first.coeffs))
    }

    fn degree(&self) -> usize {
        1
    }
}

struct Lifting<'a> {
    source: &'a dyn Source,
    calculation: Calculation<'a, Fp>,
    exact: bool,
    monitor: Monitor<'a>,
    cx: &'a Context,
}

impl<'a> Lifting<'a> {
    /// A run that follows no trace.
    fn whole_run(&self, prime: &Prime, mode: Mode) -> Result<Option<Image<u64>>> {
        let Some(input) = self.source.reduce(&prime.field)? else { return Ok(None) };
        (self.calculation)(&mut F4::new(&prime.field, mode, prime.seed, self.monitor, self.cx), input)
    }

    /// Nothing, if the trace or the check proves unlucky.
    fn attempt(&self, driver: &mut Driver<'a>) -> Result<Option<Lifted>> {
        let Lifting { source, cx, .. } = *self;
        let checking = driver.prime()?;
        let mut traces = Vec::new();
        let mut learn = |prime: &Prime| self.whole_run(prime, Mode::Learn { traces: &mut traces, random: !self.exact });
        let timed_check = || {
            let started = Instant::now();
            Ok((self.whole_run(&checking, Mode::Random)?, started.elapsed().as_nanos() as f64 / REPLAY_SPEEDUP))
        };
        // Each of the two whole runs is partly serial, so they go side by side where the second prime is known.
        let is_abreast = source.degree() == 1 && cx.threads_for(FIRST_NANOS) > 1;
        let early = is_abreast.then(|| driver.prime()).transpose()?;
        let ((check, nanos), learnt) = match &early {
            Some(prime) => cx.join(FIRST_NANOS, timed_check, || learn(prime))?,
            None => (timed_check()?, None),
        };
        let Some(check) = check else { return Ok(None) };
        let shape = check.shape.clone();
        // Where all is told by the shape, there will be no replay.
        if !self.exact && check.coeffs.iter().all(|row| row.is_empty() || row[..] == [1]) {
            let other = if is_abreast { learnt } else { self.whole_run(&driver.prime()?, Mode::Random)? };
            let agrees = other.is_some_and(|other| other.shape == shape && other.coeffs == check.coeffs);
            let row = |row: &Vec<u64>| {
                let coordinates = (0..source.degree() * row.len()).map(|i| Int::from(u64::from(i == 0)));
                Fractions { numerators: coordinates.collect(), denominator: Int::ONE }
            };
            return Ok(agrees.then(|| (shape.clone(), check.coeffs.iter().map(row).collect())));
        }

        // Now that the cost of an image is known, it may pay to wait for primes that split further.
        let mut patient = (source.degree() > 1).then(|| source.driver(nanos, cx));
        let driver = patient.as_mut().unwrap_or(driver);
        let learning = early.map_or_else(|| driver.prime(), Ok)?;
        let learnt = if is_abreast { learnt } else { learn(&learning)? };
        let Some(first) = learnt.filter(|image| image.shape == shape) else { return Ok(None) };
        let _memory = cx.charge(traces.iter().map(|trace| trace.bytes() as f64).sum())?;
        let completed = |prime: &Prime, image| {
            Ok(source.complete(prime, image, &traces, cx)?.map(|rows| PrimeImage { field: prime.field, rows }))
        };
        let (Some(check), Some(first)) = (completed(&checking, check)?, completed(&learning, first)?) else {
            return Ok(None);
        };

        // Replays side by side share the threads better than the steps of one replay do.
        let mut serial = cx.clone();
        serial.set_threads(1);
        let replay = |prime: &Prime| {
            let Some(input) = source.reduce(&prime.field)? else { return Ok(Outcome::Rejected) };
            let mut f4 = F4::new(&prime.field, Mode::Replay(&traces), prime.seed, UNWATCHED, &serial);
            let Some(image) = (self.calculation)(&mut f4, input)?.filter(|image| image.shape == shape) else {
                return Ok(Outcome::Stray);
            };
            Ok(source.complete(prime, image, &traces, &serial)?.map_or(Outcome::Stray, Outcome::Image))
        };
        let kernel = Kernel::new(&replay, Schedule::ThreadEach { nanos: nanos * source.degree() as f64 });
        Ok(driver.checked(&kernel, Some(first), &check)?.map(|rows| (shape.clone(), rows)))
    }
}

/// Nothing, if one attempt after another was unlucky. With `exact`, the shape is that of a run without random steps.
pub(super) fn lift_from(
    source: &dyn Source,
    calculation: Calculation<Fp>,
    exact: bool,
    monitor: Monitor,
    cx: &Context,
) -> Result<Option<Lifted>> {
    let lifting = Lifting { source, calculation, exact, monitor, cx };
    source.driver(FIRST_NANOS, cx).retry(ATTEMPTS, |driver| lifting.attempt(driver))
}

/// The same over Q.
pub(super) fn lift(
    input: Image<Int>,
    calculation: Calculation<Fp>,
    exact: bool,
    monitor: Monitor,
    cx: &Context,
) -> Result<Option<Lifted>> {
    let integers: Vec<Int> = input.coeffs.into_iter().flatten().collect();
    let bytes: usize = integers.iter().map(|value| size_of::<Int>() + value.heap_bytes()).sum();
    let _memory = cx.charge((COPIES * bytes) as f64)?;
    lift_from(&Rational { shape: &input.shape, integers: Reducer::new(&integers) }, calculation, exact, monitor, cx)
}
