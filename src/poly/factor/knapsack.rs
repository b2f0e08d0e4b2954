//! Van Hoeij's recombination, fed gradually as by Hart, van Hoeij and Novocin.
//!
//! The coefficients of f·g'/g add when factors g multiply, and are small for a true factor. So the 0-1 vectors of the
//! true factors are short in a lattice that has the leading bits of these coefficients as further columns. Only
//! vectors that are provably not needed are dropped, so modular factors that the rest cannot tell apart belong together.

use super::classes;
use super::traces::{Bounds, Traces};
use crate::arith::Int;
use crate::arith::short_vectors::FloatLattice;
use crate::control::{Context, Result};

/// Bits fed between two reductions: trades their number against the precision of the floats.
const STEP_BITS: usize = 20;
/// A column with fewer bits than this, beyond its rounding error, is not worth a reduction.
const LEAST_BITS: f64 = 10.0;
/// Setting r factors apart takes about this many times r² bits, after Belabas.
const BITS_A_PAIR: f64 = 0.12;
/// Many coefficients tell nothing new, so the precision is chosen to let the first few suffice.
const EXPECTED_COLUMNS: usize = 12;

/// Lists of modular factors that belong together.
pub(super) type Classes = Vec<Vec<usize>>;

pub(super) struct Knapsack {
    /// A row is the weighted counts of the modular factors, then one entry for each coefficient used.
    lattice: FloatLattice,
    count: usize,
    /// Exceeds the rounding error of a true factor's entry, so that each entry of its vector is at most this.
    weight: f64,
}

/// The bits of a modulus that is likely to set so many factors apart.
pub(super) fn likely_precision(bounds: &mut Bounds, count: usize) -> f64 {
    let columns: Vec<f64> =
        (0..EXPECTED_COLUMNS).map_while(|rank| bounds.nth(rank)).map(|column| column.bits).collect();
    let needed = BITS_A_PAIR * (count * count) as f64;
    let wasted = LEAST_BITS + 2.0 * (count as f64).log2();
    let with_first = |used: usize| (needed + columns[..used].iter().sum::<f64>()) / used as f64;
    let best = (1..=columns.len()).map(|used| with_first(used).max(columns[used - 1])).fold(f64::MAX, f64::min);
    // The very first coefficients often vanish for every factor, as in a polynomial in x².
    let third = columns.get(2).or(columns.last()).copied().unwrap_or(f64::MAX);
    best.max(third + STEP_BITS as f64) + wasted
}

impl Knapsack {
    pub(super) fn new(count: usize) -> Self {
        let weight = (count / 2 + 2) as f64;
        Knapsack { lattice: FloatLattice::scalar(count, weight), count, weight }
    }

    /// The classes, once the lattice holds nothing but their sums.
    pub(super) fn partition(&self) -> Option<Classes> {
        let column = |factor: usize| self.lattice.rows.iter().map(|row| row[factor]).collect::<Vec<f64>>();
        let parts = classes(&(0..self.count).map(column).collect::<Vec<_>>());
        (parts.len() <= self.lattice.rows.len()).then_some(parts)
    }

    /// Feeds what the precision of the traces offers, and puts each new partition to `test`. It stops early if a
    /// partition outlasts `patience` further coefficients, since then the precision is more likely to be at fault.
    pub(super) fn solve<T>(
        &mut self,
        traces: &mut Traces,
        bounds: &mut Bounds,
        patience: usize,
        test: &dyn Fn(Classes) -> Result<Option<T>>,
        cx: &Context,
    ) -> Result<Option<T>> {
        let modulus = traces.modulus();
        let mut tested = usize::MAX;
        let mut outlasted = 0;
        for column in (0..).map_while(|rank| bounds.nth(rank)) {
            let available = (modulus.log2() - column.bits).floor();
            if available < LEAST_BITS + self.weight.log2() || outlasted > patience {
                break;
            }
            cx.report("recombining factors", self.count - self.lattice.rows.len().min(self.count), self.count)?;
            self.feed(traces.coefficients(column, cx)?, &modulus, available as usize, cx)?;
            match self.partition() {
                Some(parts) if parts.len() < tested => {
                    tested = parts.len();
                    outlasted = 0;
                    if let Some(found) = test(parts)? {
                        return Ok(Some(found));
                    }
                }
                Some(_) => outlasted += 1,
                None => {}
            }
        }
        Ok(None)
    }

    /// Adds a column of values modulo `modulus`, scaled to more and more bits, up to `available`.
    fn feed(&mut self, values: Vec<Int>, modulus: &Int, available: usize, cx: &Context) -> Result<()> {
        let count = self.count;
        let weight = self.weight;
        let last = self.lattice.width();
        let bound = weight * weight * (last + 1) as f64;
        let mut lattice = self.lattice.with_modulus_column();
        // What rounding has left of each value, in units of 1/modulus.
        let mut rests: Vec<Int> = values.iter().map(|value| value.symmetric_modulo(modulus)).collect();
        let mut fed = 0;
        while fed < available && lattice.rows.len() > 1 {
            let step = STEP_BITS.min(available - fed);
            fed += step;
            let next_digit = |rest: &mut Int| {
                let scaled = &*rest << step;
                *rest = scaled.symmetric_modulo(modulus);
                (&scaled - rest).div_exact(modulus).small().unwrap_or_default()
            };
            let digits: Vec<i64> = rests.iter_mut().map(next_digit).collect();
            let mut largest = 0.0f64;
            for row in &mut lattice.rows {
                let term =
                    |(weighted, &digit): (&f64, &i64)| i128::from((weighted / weight) as i64) * i128::from(digit);
                let entry = (i128::from(row[last] as i64) << step) + row.iter().zip(&digits).map(term).sum::<i128>();
                row[last] = entry as f64;
                largest = largest.max(row[last].abs());
            }
            if largest * largest <= bound {
                continue;
            }
            if !lattice.reduce(cx)? {
                break;
            }
            lattice.drop_longer_than(bound, cx)?;
            // A column that leaves the basis as it was would only raise the bound.
            let counts = |lattice: &FloatLattice| Vec::from_iter(lattice.rows.iter().map(|row| row[..count].to_vec()));
            if lattice.rows.len() <= self.lattice.rows.len() && counts(&lattice) != counts(&self.lattice) {
                self.lattice = lattice.clone();
            }
        }
        Ok(())
    }
}
