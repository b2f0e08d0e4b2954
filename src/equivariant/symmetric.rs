//! The symmetric algebra on the differentials of a Fermat curve, by Molien's formula.
//!
//! The differentials have one basis element for each weight (u, v) with u, v >= 1 and u + v < n. The trace of 1, ts or
//! s on a weight space of their symmetric algebra is a mean over the diagonal group, which is taken one cyclic subgroup
//! at a time. Most subgroups share their determinant with others, and many traces coincide, so a multiplicity is a
//! short integer combination of a few series that all irreducibles share.

use super::cyclotomic::divisors;
use super::molien::{Cycles, Determinant};
use super::rational::Poles;
use super::table::Table;
use super::{ADDITION_NANOS, FermatCurve, Irreducible};
use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::control::{Charge, Context, Result, fail};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The work before the first coefficient grows as n², and beyond this degree takes many minutes.
const MAX_DEGREE: u64 = 4096;

fn gcd(a: usize, b: usize) -> usize {
    gcd_words(a as u64, b as u64) as usize
}

/// A generator of each cyclic subgroup of order e of (Z/e)²: the projective line over Z/e.
fn projective_line(e: usize) -> impl Iterator<Item = [usize; 2]> {
    divisors(e).into_iter().flat_map(move |alpha| {
        let lift = move |beta| (beta..e).step_by(e / alpha).find(|&beta| gcd(alpha, beta) == 1);
        (0..e / alpha).filter_map(lift).map(move |beta| [alpha, beta])
    })
}

/// How many differentials have each value of uα + vβ modulo e, in O(n) steps.
fn eigenvalues(n: usize, e: usize, [alpha, beta]: [usize; 2]) -> Vec<i64> {
    // For fixed u the values run along a cycle of step β. `starts` counts the runs that start at a value, less those
    // that have just ended; `counts` begins as the count of the last value of each cycle, from which the rest follow.
    let cycles = gcd(beta, e);
    let period = e / cycles;
    let mut position = vec![0; e];
    let walk = |cycle: usize| (0..period).map(move |j| (cycle + j * beta) % e);
    (0..cycles).for_each(|cycle| walk(cycle).enumerate().for_each(|(j, k)| position[k] = j));
    let mut starts = vec![0; e];
    let mut counts = vec![0; cycles];
    for u in 1..n - 1 {
        let first = (u * alpha + beta) % e;
        let length = n - 1 - u;
        starts[first] += 1;
        starts[(first + length * beta) % e] -= 1;
        counts[first % cycles] += ((position[first] + length) / period) as i64;
    }
    for (cycle, mut count) in counts.into_iter().enumerate() {
        for k in walk(cycle) {
            count += starts[k];
            starts[k] = count;
        }
    }
    starts
}

/// The elements that generate one cyclic subgroup, each times 1, ts or s.
struct Subgroup {
    determinant: usize,
    /// The generator that has this determinant multiplies the weight (κ, λ) by ζ^(κα + λβ).
    generator: [usize; 2],
}

/// The determinants that Molien's formula needs for some irreducibles.
pub(super) struct Molien {
    n: usize,
    determinants: Vec<Determinant>,
    /// For the traces of 1, ts and s; empty where no irreducible asks.
    cosets: [Vec<Subgroup>; 3],
}

impl Molien {
    pub(super) fn new(curve: &FermatCurve, irreducibles: &[Irreducible], cx: &Context) -> Result<Molien> {
        if curve.degree() > MAX_DEGREE {
            fail!(
                Limit,
                "n = {} is too large for the symmetric algebra and the ideal: the limit is {MAX_DEGREE}",
                curve.degree()
            );
        }
        let n = curve.degree() as usize;
        let mut molien = Molien { n, determinants: Vec::new(), cosets: Default::default() };
        let needs = |coset: usize| irreducibles.iter().any(|irreducible| irreducible.projection().0[coset] != 0);
        let transposition = needs(1);
        let cycle = needs(2);
        for e in divisors(n) {
            molien.add_diagonal(e, cx)?;
            let cycles = |degree, sign, weights: &mut dyn Iterator<Item = (usize, usize)>| {
                let mut multiplicities = vec![0; e];
                weights.for_each(|(weight, count)| multiplicities[weight % e] += count as i64);
                Cycles { degree, sign, multiplicities }
            };
            if transposition {
                // ts negates the differentials of weight (u, u), and swaps the others in pairs of weight u + v.
                let fixed = cycles(1, -1, &mut (1..=(n - 1) / 2).map(|u| (u, 1)));
                let pairs = cycles(2, 1, &mut (3..n).map(|sum| (sum, (sum - 1) / 2)));
                molien.add_coset(1, Determinant { order: e, factors: vec![fixed, pairs] });
            }
            if cycle {
                // s permutes them in threes of weight 0, but for the one of weight (n/3, n/3).
                let fixed = cycles(1, 1, &mut std::iter::once((n / 3, usize::from(n.is_multiple_of(3)))));
                let triples = cycles(3, 1, &mut std::iter::once((0, curve.genus() as usize / 3)));
                molien.add_coset(2, Determinant { order: e, factors: vec![fixed, triples] });
            }
        }
        Ok(molien)
    }

    fn add_coset(&mut self, coset: usize, determinant: Determinant) {
        self.cosets[coset].push(Subgroup { determinant: self.determinants.len(), generator: [1, 0] });
        self.determinants.push(determinant);
    }

    /// Adds the cyclic subgroups of order e of the diagonal group.
    fn add_diagonal(&mut self, e: usize, cx: &Context) -> Result<()> {
        // From eigenvalues to a determinant, and the power of the generator that has it.
        let mut known = FxHashMap::<Vec<i64>, (usize, usize)>::default();
        let memory = cx.charge(0.0)?;
        for generator in projective_line(e) {
            cx.report("cyclic subgroups", self.cosets[0].len(), 0)?;
            let multiplicities = eigenvalues(self.n, e, generator);
            if !known.contains_key(&multiplicities) {
                let before = known.len();
                for unit in (1..=e).filter(|&unit| gcd(unit, e) == 1) {
                    let conjugate = (0..e).map(|k| multiplicities[k * unit % e]).collect();
                    known.entry(conjugate).or_insert((self.determinants.len(), unit));
                }
                memory.grow(8 * e * (known.len() - before))?;
                let factors = vec![Cycles { degree: 1, sign: 1, multiplicities: multiplicities.clone() }];
                self.determinants.push(Determinant { order: e, factors });
            }
            let (determinant, unit) = known[&multiplicities];
            self.cosets[0].push(Subgroup { determinant, generator: generator.map(|entry| entry * unit % e) });
        }
        Ok(())
    }

    /// The least common multiple of the determinants.
    pub(super) fn poles(&self, cx: &Context) -> Result<Poles> {
        let mut poles = Poles::default();
        self.determinants
            .iter()
            .try_for_each(|determinant| cx.check().map(|()| determinant.divide_into(&mut poles)))?;
        Ok(poles)
    }

    /// Expands every term of the formula times `seed`, into coefficients of about `bits` bits.
    pub(super) fn expand<'a>(
        &'a self,
        seed: &[Int],
        terms: usize,
        bits: f64,
        cx: &'a Context,
    ) -> Result<Expansion<'a>> {
        let count = self.determinants.len();
        let done = AtomicUsize::new(0);
        let size = self.determinants.iter().map(|determinant| determinant.order).sum::<usize>() as f64 * terms as f64;
        let memory = cx.charge(size * (48.0 + bits / 8.0))?;
        let traces = cx.map(size * self.n as f64 * ADDITION_NANOS, &self.determinants, |determinant| {
            cx.report("Molien series", done.load(Relaxed), count)?;
            determinant.traces(seed, terms, cx).inspect(|_| _ = done.fetch_add(1, Relaxed))
        })?;
        let mut numbers = FxHashMap::<Vec<Int>, usize>::default();
        let mut number = |series| {
            let next = numbers.len();
            cx.check().map(|()| *numbers.entry(series).or_insert(next))
        };
        let indices =
            traces.into_iter().map(|traces| traces.into_iter().map(&mut number).collect()).collect::<Result<_>>()?;
        let mut series = vec![Vec::new(); numbers.len()];
        numbers.into_iter().for_each(|(trace, i)| series[i] = trace);
        let bits = series.iter().flatten().map(Int::bits).max().unwrap_or(0);
        Ok(Expansion { molien: self, series, bits, indices, _memory: memory })
    }
}

/// The terms of Molien's formula as series.
pub(super) struct Expansion<'a> {
    molien: &'a Molien,
    /// The distinct traces.
    series: Vec<Vec<Int>>,
    /// The length of their largest coefficient.
    bits: usize,
    /// Which of them belongs to each determinant and each power of ζ.
    indices: Vec<Vec<usize>>,
    _memory: Charge<'a>,
}

impl Expansion<'_> {
    /// The seed times the series of one irreducible.
    pub(super) fn series(&self, irreducible: &Irreducible, cx: &Context) -> Result<Vec<Int>> {
        let n = self.molien.n as i64;
        let (factors, order) = irreducible.projection();
        let [kappa, lambda, _] = irreducible.weight.map(|entry| entry as usize);
        let mut counts = vec![0; self.series.len()];
        // The first mean is over n² elements, and the other two are over n.
        for (subgroups, factor) in self.molien.cosets.iter().zip([factors[0], n * factors[1], n * factors[2]]) {
            for &Subgroup { determinant, generator: [alpha, beta] } in subgroups {
                let indices = &self.indices[determinant];
                counts[indices[(kappa * alpha + lambda * beta) % indices.len()]] += factor;
            }
        }
        // The counts add up to less than 2^64 in magnitude.
        let mut sums = Table::new(self.series[0].len(), 1, self.bits as f64 + 64.0, cx)?;
        let mut pace = cx.pace();
        for (series, count) in self.series.iter().zip(counts).filter(|(_, count)| *count != 0) {
            sums.add_series(series, count)?;
        }
        let size = Int::from(n * n * order);
        sums.into_integers()?
            .iter()
            .map(|sum| pace.step(16 + sum.heap_bytes()).map(|()| sum.div_exact(&size)))
            .collect()
    }
}
