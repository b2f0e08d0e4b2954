//! The proof of a lifted basis of homogeneous generators over Q, by enough primes for a bound on any error.
//!
//! F4 completes such generators a degree at a time. The claim for a degree is that the remainders of the sources of its
//! matrix, by the claimed elements of lower degree, have the claimed elements of this degree as their echelon form. A
//! prime at which that holds shows that the rank is no lower over Q. It also divides the numerator of what is left of each
//! source once the new elements have reduced it too.
//!
//! What is left is a sum over chains of rows, of products with one coefficient from each row. So the heaviest chains bound
//! its denominator and its size, and it is zero once the product of the primes exceeds those.

use super::lifting::Lifted;
use crate::arith::coprime::{coprime_base, remove_powers};
use crate::arith::{Fp, Int, Reducer};
use crate::basis::f4::{Coeffs, F4, Image, Mode, Task, Trace};
use crate::basis::monitor::Monitor;
use crate::coeff::{Domain, Field};
use crate::control::{Context, Result};
use crate::modular::{Driver, Kernel, Outcome, Prime, Schedule};
use crate::poly::order::Rows;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// Rows of integers, each of which stands for its quotient by its leading one.
struct Generation {
    integers: Vec<Int>,
    lengths: Vec<usize>,
    leads: Vec<usize>,
}

impl Generation {
    fn new<'a>(rows: impl Iterator<Item = (&'a [Int], usize)>) -> Generation {
        let mut generation = Generation { integers: Vec::new(), lengths: Vec::new(), leads: Vec::new() };
        for (row, lead) in rows {
            generation.integers.extend_from_slice(row);
            generation.lengths.push(row.len());
            generation.leads.push(lead);
        }
        generation
    }

    /// Each row of such a list, with the place of its leading entry.
    fn rows<'a, T>(&'a self, mut entries: &'a [T]) -> impl Iterator<Item = (&'a [T], usize)> {
        let row = move |&length: &usize| entries.split_off(..length).expect("there is an entry for each term");
        self.lengths.iter().map(row).zip(self.leads.iter().copied())
    }

    fn denominator(&self) -> Int {
        self.rows(&self.integers).fold(Int::ONE, |common, (row, lead)| common.lcm(&row[lead]).abs())
    }

    /// No coefficient exceeds 2 to this power.
    fn magnitude(&self) -> usize {
        self.rows(&self.integers).map(|(row, lead)| Int::most_bits(row) + 1 - row[lead].bits()).max().unwrap_or(0)
    }

    /// The monic rows, unless the prime divides a denominator.
    fn image(&self, f: &Fp, integers: &Reducer) -> Option<Coeffs<u64>> {
        let residues = integers.residues(f);
        let mut scales: Vec<u64> = self.rows(&residues).map(|(row, lead)| row[lead]).collect();
        if scales.contains(&0) {
            return None;
        }
        Field::invert_all(f, &mut scales);
        let monic = |((row, _), scale): ((&[u64], usize), &u64)| {
            let mut row = row.to_vec();
            Domain::scale(f, &mut row, scale);
            row
        };
        Some(self.rows(&residues).zip(&scales).map(monic).collect())
    }
}

/// For each matrix, a bound on the bits of the numerators of what is left of its sources. Nothing if one is absurd.
fn error_bits(trace: &Trace, generations: &[Generation], cx: &Context) -> Result<Option<Vec<f64>>> {
    // The denominators of the generations share most factors, and in a coprime base no factor is counted twice.
    let denominators: Vec<Int> = generations.iter().map(Generation::denominator).collect();
    let base = coprime_base(&denominators, cx)?;
    // A chain can go on in no more ways than there are rows, so this much for each link makes up for their number.
    let branching = (trace.height() + 2).next_power_of_two().ilog2() as usize;
    let weight = |(generation, mut denominator): (&Generation, Int)| {
        let magnitude = u32::try_from(generation.magnitude() + branching).unwrap_or(u32::MAX);
        base.iter().map(|factor| remove_powers(&mut denominator, factor)).chain([magnitude]).collect()
    };
    let weights: Vec<Vec<u32>> = generations.iter().zip(denominators).map(weight).collect();
    let units: Vec<f64> = base.iter().map(Int::log2).chain([1.0]).collect();
    let bits = |step: usize| {
        let chains = trace.heaviest_chains(step, &weights, cx)?;
        // The new elements are reduced among themselves, so a chain ends with at most one of them.
        let totals = chains.iter().zip(&weights[step + 1]).map(|(&chain, &last)| f64::from(chain) + f64::from(last));
        Ok((!chains.contains(&u32::MAX)).then(|| totals.zip(&units).map(|(total, unit)| total * unit).sum()))
    };
    Ok(cx.map(trace.bytes() as f64, 0..generations.len() - 1, bits)?.into_iter().collect())
}

/// Whether the candidate is proved to be the reduced basis of homogeneous generators, in an order by total degree.
///
/// A wrong candidate of the right shape is rejected by one prime after another, which ends as a limit that is met.
pub(super) fn is_proved(
    input: &Image<Int>,
    (shape, rows): &Lifted,
    order: &Rows,
    monitor: Monitor,
    cx: &Context,
) -> Result<bool> {
    let mut driver = Driver::random(cx);
    let first = driver.prime()?;
    let f = &first.field;
    let coeffs: Coeffs<u64> = input.coeffs.iter().map(|row| row.iter().map(|c| f.embed(c)).collect()).collect();
    if coeffs.iter().any(|row| row.contains(&0)) {
        return Ok(false);
    }
    let started = Instant::now();
    let mut traces = Vec::new();
    let mut f4 = F4::new(f, Mode::Audit(&mut traces), first.seed, monitor, cx);
    let image = f4.run(Image { shape: input.shape.clone(), coeffs }, order, Task::Complete(None))?;
    let nanos = started.elapsed().as_nanos() as f64;
    let trace = &traces[0];
    let Some(places) = trace.generations().filter(|_| image.is_some_and(|image| image.shape == *shape)) else {
        return Ok(false);
    };
    if rows.iter().any(|row| row.numerators[0] != row.denominator) {
        return Ok(false);
    }

    // Each integer is copied, and held once more as digits.
    let integers = input.coeffs.iter().chain(rows.iter().map(|row| &row.numerators)).flatten();
    let bytes: usize = integers.map(|value| size_of::<Int>() + value.heap_bytes()).sum();
    let _memory = cx.charge((trace.bytes() + 2 * bytes) as f64)?;
    let given = Generation::new(input.coeffs.iter().map(Vec::as_slice).zip(trace.input_leads()));
    let claimed = |places: &Vec<usize>| Generation::new(places.iter().map(|&place| (&rows[place].numerators[..], 0)));
    let generations: Vec<Generation> = [given].into_iter().chain(places.iter().map(claimed)).collect();
    let reducers: Vec<Reducer> = generations.iter().map(|generation| Reducer::new(&generation.integers)).collect();
    let Some(needed) = error_bits(trace, &generations, cx)? else { return Ok(false) };

    // A matrix is left out once its own primes suffice, and one that never is has had them all.
    let covered: Vec<AtomicUsize> = needed.iter().map(|_| AtomicUsize::new(0)).collect();
    let mut serial = cx.clone();
    serial.set_threads(1);
    let audit = |prime: &Prime| {
        let f = &prime.field;
        let is_open = |(covered, &needed): (&AtomicUsize, &f64)| covered.load(Relaxed) as f64 <= needed + 1.0;
        let wanted: Vec<bool> = covered.iter().zip(&needed).map(is_open).collect();
        let last = wanted.iter().rposition(|&is_wanted| is_wanted).map_or(0, |step| step + 1);
        let images = generations[..=last].iter().zip(&reducers).map(|(rows, integers)| rows.image(f, integers));
        let Some(mut images) = images.collect::<Option<Vec<_>>>() else { return Ok(Outcome::Rejected) };
        if !trace.confirms(f, images.remove(0), images, &wanted, &serial)? {
            return Ok(Outcome::Rejected);
        }
        for (covered, _) in covered.iter().zip(wanted).filter(|(_, is_wanted)| *is_wanted) {
            covered.fetch_add(f.modulus_bits() - 1, Relaxed);
        }
        Ok(Outcome::Image(vec![Vec::new()]))
    };
    let most = needed.iter().copied().fold(0.0, f64::max);
    driver.bounded(&Kernel::new(&audit, Schedule::ThreadEach { nanos }), 0, most)?;
    Ok(true)
}
