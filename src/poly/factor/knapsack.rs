//! Van Hoeij's recombination, fed gradually as by Hart, van Hoeij and Novocin.
//!
//! The coefficients of f·g'/g add when factors g multiply, and are small for a true factor. So the 0-1 vectors of the
//! true factors are short in a lattice that has the leading bits of these coefficients as further columns. Only
//! vectors that are provably not needed are dropped, so modular factors that the rest cannot tell apart belong together.

use super::{classes, hensel};
use crate::arith::Int;
use crate::arith::lattice::{ENTRY_BITS, Lattice};
use crate::coeff::Finite;
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::sort;

/// Bits fed between two reductions: trades their number against the precision of the floats.
const STEP_BITS: usize = 22;

type Factors = Option<Vec<Vec<Int>>>;

pub(super) struct Knapsack {
    /// A row is the weighted counts of the modular factors, then one entry for each coefficient used.
    lattice: Lattice,
    count: usize,
    /// Exceeds the rounding error of a true factor's entry, so that each entry of its vector is at most this.
    weight: i64,
    /// The logarithm of a bound on each coefficient, with its power, smallest first.
    bounds: Vec<(f64, usize)>,
}

/// Coefficient j of f/(x - α) is both Σ_(i>j) a_i·α^(i-j-1) and -Σ_(i<=j) of the same. One is small for |α| below any
/// radius, and the other above it.
fn coefficient_bound(sizes: &[f64], j: usize) -> f64 {
    let side = |range: std::ops::Range<usize>, radius: f64| {
        range.map(|i| sizes[i] + (i as f64 - j as f64 - 1.0) * radius).fold(f64::MIN, f64::max)
    };
    let reach = sizes.iter().copied().fold(1.0, f64::max) + 1.0;
    let (mut low, mut high) = (-reach, reach);
    while (high - low) * sizes.len() as f64 > 1.0 {
        let radius = (low + high) / 2.0;
        *if side(j + 1..sizes.len(), radius) < side(0..j + 1, radius) { &mut low } else { &mut high } = radius;
    }
    side(j + 1..sizes.len(), low).max(side(0..j + 1, low)) + 2.0 * (sizes.len() as f64).log2() + 0.01
}

impl Knapsack {
    pub(super) fn new(poly: &[Int], count: usize) -> Self {
        let (sizes, weight): (Vec<f64>, _) = (poly.iter().map(Int::log2).collect(), count as i64 / 2 + 2);
        let mut bounds: Vec<_> = (0..poly.len() - 2).map(|j| (coefficient_bound(&sizes, j), j)).collect();
        sort::by(&mut bounds, |a, b| a.0.total_cmp(&b.0));
        let rows = (0..count).map(|i| (0..count).map(|j| if i == j { weight } else { 0 }).collect()).collect();
        Knapsack { lattice: Lattice { rows, width: count }, count, weight, bounds }
    }

    /// Feeds what this precision offers, and puts each partition that the lattice suggests to `test`.
    pub(super) fn solve(
        &mut self,
        poly: &[Int],
        lifted: &[Vec<Int>],
        modulus: &Finite,
        test: &dyn Fn(Vec<Vec<usize>>) -> Result<Factors>,
        cx: &Context,
    ) -> Result<Factors> {
        let (ring, total, mut tested) =
            (Dense::new(modulus, cx), crate::coeff::Domain::characteristic(modulus), usize::MAX);
        let image = hensel::reduced(modulus, poly);
        let work = 300.0 * (lifted.len() * poly.len()) as f64;
        let _memory = cx.charge((lifted.len() * poly.len() * (8 + total.heap_bytes())) as f64)?;
        let data = cx.map(work, lifted, |g| ring.mul(&ring.quotient(&image, g)?, &ring.derivative(g)))?;
        for (bound, power) in self.bounds.clone() {
            let available = (total.log2() - bound).floor();
            if available < 12.0 + (self.weight as f64).log2() {
                break;
            }
            cx.report("recombining factors", self.count - self.lattice.rows.len().min(self.count), self.count)?;
            let values: Vec<Int> = data.iter().map(|row| row.get(power).cloned().unwrap_or_default()).collect();
            self.feed(&values, &total, available as usize, cx)?;
            let parts = classes(
                &(0..self.count)
                    .map(|j| self.lattice.rows.iter().map(|row| row[j]).collect::<Vec<_>>())
                    .collect::<Vec<_>>(),
            );
            if parts.len() <= self.lattice.rows.len() && parts.len() < tested {
                tested = parts.len();
                if let Some(factors) = test(parts)? {
                    return Ok(Some(factors));
                }
            }
        }
        Ok(None)
    }

    /// Adds a column of values modulo `modulus`, scaled to more and more bits, up to `available`.
    fn feed(&mut self, values: &[Int], modulus: &Int, available: usize, cx: &Context) -> Result<()> {
        let (width, weight) = (self.lattice.width + 1, self.weight);
        let bound = (weight * weight) as u64 * width as u64;
        // Beyond the new entry, a row carries the multiple of the modulus in it.
        let mut rows: Vec<Vec<i64>> = self.lattice.rows.iter().map(|row| [row, &[0, 0][..]].concat()).collect();
        rows.insert(0, [vec![0; width], vec![1]].concat());
        let (mut lattice, mut bits, before) = (Lattice { rows, width }, 0, self.lattice.rows.clone());
        while bits < available {
            bits = available.min(bits + STEP_BITS);
            let scaled: Vec<Int> =
                values.iter().map(|value| (&(value << bits) + &(modulus >> 1)).div_rem(modulus).0).collect();
            for row in &mut lattice.rows {
                let entry = scaled.iter().zip(&*row).fold(&Int::from(row[width]) << bits, |sum, (value, count)| {
                    &sum + &(value * &(count / weight).into())
                });
                let Some(entry) = entry.small().filter(|_| entry.bits() < ENTRY_BITS - 4) else { return Ok(()) };
                row[width - 1] = entry;
            }
            let Some(lengths) = lattice.reduce(cx)? else { return Ok(()) };
            if lengths.last().is_some_and(|&length| length > bound as f64) {
                lattice.drop_longer_than(bound, cx)?;
            }
            // A column that leaves the basis as it was would only raise the bound.
            if !lattice.rows.iter().map(|row| &row[..self.count]).eq(before.iter().map(|row| &row[..self.count]))
                && lattice.rows.len() <= before.len()
            {
                self.lattice = Lattice { rows: lattice.rows.iter().map(|row| row[..width].to_vec()).collect(), width };
            }
        }
        Ok(())
    }
}
