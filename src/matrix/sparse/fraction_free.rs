//! The fraction-free LU decomposition of a sparse matrix.
//!
//! Bareiss's step multiplies every row by the pivot and divides it by the one before, even where the row has no entry
//! in the pivot's column. Those factors telescope, so after Lee and Saunders a row only remembers its last step, and
//! is brought up to date when it is next needed. Every entry that is formed is a minor.

use super::markowitz::{Pivot, Remaining, by_blocks};
use super::{Row, merged, pattern};
use crate::control::{AUTO, Context, Result};
use crate::poly::{POLY_BYTES, Poly, Ring};

/// One pivot, with its row of U and its column of L. The indices are those of the given matrix.
pub(in crate::matrix) struct Step {
    pub row: usize,
    pub column: usize,
    pub pivot: Poly,
    pub right: Row<Poly>,
    pub below: Vec<(usize, Poly)>,
}

pub(in crate::matrix) fn steps(ring: &Ring, rows: Vec<Row<Poly>>, columns: usize, cx: &Context) -> Result<Vec<Step>> {
    let mul = |a: &Poly, b: &Poly| a.mul_by(b, AUTO, cx);
    let one = ring.constant(1);
    // For each row, the pivot of the last step that changed it.
    let mut divisors = vec![one.clone(); rows.len()];
    let schedule = by_blocks(&pattern(&rows), columns, columns, cx)?;
    let mut remaining = Remaining::new(rows, schedule, |entry| entry.bytes() + POLY_BYTES, cx)?;
    let memory = cx.charge(0.0)?;
    let mut steps: Vec<Step> = Vec::new();
    while let Some(Pivot { row, column, value, rest, below }) = remaining.next_pivot() {
        cx.report("eliminating", steps.len(), columns.min(divisors.len()))?;
        let previous = steps.last().map_or(&one, |step| &step.pivot);
        let current = |entry: &Poly, row: usize| match divisors[row] == *previous {
            true => Ok(entry.clone()),
            false => mul(entry, previous)?.div_exact_by(&divisors[row], AUTO, cx),
        };
        let pivot = current(&value, row)?;
        let right: Row<Poly> = rest.iter().map(|(j, entry)| Ok((*j, current(entry, row)?))).collect::<Result<_>>()?;
        // The factor that would bring a row up to date cancels against the division by the previous pivot.
        let work = (below.len() * (right.len() + 1)) as f64 * (1e3 + (pivot.bytes() as f64 / 16.0).powi(2));
        let updated = cx.map(work, below, |(index, entry, own)| {
            let row = merged(own, &right, |own, above| {
                let scaled = own.map_or_else(|| Ok(ring.constant(0)), |own| mul(&own, &pivot))?;
                let minor = above.map_or_else(|| Ok(scaled.clone()), |above| scaled.sub(&mul(&entry, above)?, cx))?;
                (!minor.is_zero()).then(|| minor.div_exact_by(&divisors[index], AUTO, cx)).transpose()
            })?;
            Ok((index, current(&entry, index)?, row))
        })?;
        let mut below = Vec::with_capacity(updated.len());
        for (index, entry, row) in updated {
            divisors[index] = pivot.clone();
            remaining.put_back(index, row)?;
            below.push((index, entry));
        }
        memory.grow(below.iter().chain(&right).map(|(_, entry)| entry.bytes() + POLY_BYTES).sum())?;
        steps.push(Step { row, column, pivot, right, below });
    }
    Ok(steps)
}
