//! Krawczyk's operator for real equations.
//!
//! For a box X with the middle m, and any matrix Y, K(X) = m - Y·f(m) + (I - Y·f'(X))·(X - m) holds every zero in X. If
//! it lies inside X, then Y·f has opposite signs on opposite faces, which is the condition of Poincaré and Miranda, and
//! there is just one zero. Applied again and again it converges quadratically. One step costs O(n³) operations.

use crate::control::{Context, Result, fail};
use crate::numeric::real::GUARD_BITS;
use crate::numeric::real::balls::{exact, integer};
use crate::numeric::real::enclose::{MAX_PRECISION, Plan};
use crate::numeric::real::program::Program;
use crate::roots::number::{Ball, Float};

/// The floats of a matrix entry that are held at once, in all copies.
const FLOATS_PER_ENTRY: f64 = 6.0;

/// As many equations as variables.
pub(super) struct Equations<'a> {
    pub values: Plan<'a>,
    /// The values, and then the Jacobian matrix by columns.
    jet: Plan<'a>,
}

/// Whether the first ball lies in the interior of the second.
pub(super) fn is_inside(inner: &Ball, outer: &Ball) -> bool {
    // Rounding moves the ends outwards, so those of the outer ball cannot be compared with.
    let distance = inner - &exact(&outer.middle);
    let radius = (outer - &exact(&outer.middle)).shortened(GUARD_BITS).upper();
    let reach = if distance.middle.is_negative() { distance.lower().negated() } else { distance.upper() };
    (&reach + &reach.clone().shifted(-8)).compare(&radius).is_lt()
}

impl<'a> Equations<'a> {
    pub(super) fn new(program: &'a mut Program, outputs: &[usize], cx: &Context) -> Result<Self> {
        let mut jet = outputs.to_vec();
        for variable in 0..outputs.len() {
            cx.afford(2.0 * program.bytes as f64 + 8.0 * (outputs.len() as f64).powi(2))?;
            jet.extend(program.derivatives(outputs, variable, cx)?);
        }
        Ok(Equations { values: Plan::new(program, outputs), jet: Plan::new(program, &jet) })
    }

    /// K(X), or `None` if the equations may not be smooth on X or their matrix is singular. The matrix needs only the
    /// bits by which the box is narrow.
    pub(super) fn image(
        &self,
        region: &[Ball],
        precision: i64,
        slope_bits: i64,
        cx: &Context,
    ) -> Result<Option<Vec<Ball>>> {
        let n = region.len();
        let _memory = cx.charge(FLOATS_PER_ENTRY * (n * n) as f64 * (slope_bits / 8 + GUARD_BITS) as f64)?;
        let Some(jet) = self.jet.enclose(region, slope_bits, cx)? else { return Ok(None) };
        let slope = |row: usize, column: usize| &jet[n + column * n + row];
        let middles = (0..n).map(|row| (0..n).map(|column| slope(row, column).middle.rounded(slope_bits)).collect());
        let Some(inverse) = inverse(middles.collect(), slope_bits, cx)? else { return Ok(None) };
        let middle = Vec::from_iter(region.iter().map(|x| exact(&x.middle)));
        let Some(values) = self.values.enclose(&middle, precision, cx)? else { return Ok(None) };
        let offsets = Vec::from_iter(region.iter().zip(&middle).map(|(x, m)| x - m));
        let mut image = Vec::new();
        let mut pace = cx.pace();
        for (row, weights) in inverse.iter().enumerate() {
            let weights = Vec::from_iter(weights.iter().map(exact));
            let mut sum = middle[row].clone().shortened(precision);
            for column in 0..n {
                let mut entry = integer(i64::from(row == column), slope_bits);
                for (k, weight) in weights.iter().enumerate() {
                    pace.step(precision as usize)?;
                    entry = &entry - &(weight * slope(k, column));
                }
                sum = &(&sum - &(&weights[column] * &values[column])) + &(&entry * &offsets[column]);
            }
            image.push(sum);
        }
        Ok(image.iter().all(Ball::is_finite).then_some(image))
    }

    /// Narrows a box that holds a simple zero, until the radius of each coordinate is below 2^goal of it.
    pub(super) fn refine(
        &self,
        mut region: Vec<Ball>,
        mut precision: i64,
        goal: &dyn Fn(usize, &Ball) -> f64,
        cx: &Context,
    ) -> Result<Option<Vec<Ball>>> {
        /// Steps in a row that gain less than a bit, each at a higher precision, before the box is given up.
        const MAX_STALLS: usize = 6;
        let lack = |region: &[Ball]| {
            let lacks = region.iter().enumerate().map(|(index, x)| x.error() - goal(index, x));
            lacks.fold(f64::NEG_INFINITY, f64::max)
        };
        let widest = |region: &[Ball]| region.iter().map(Ball::error).fold(f64::NEG_INFINITY, f64::max);
        let mut stalls = 0;
        while lack(&region) > 0.0 {
            if stalls == MAX_STALLS {
                return Ok(None);
            }
            if precision > MAX_PRECISION {
                fail!(Limit, "a zero needs more than {MAX_PRECISION} bits");
            }
            let Some(image) = self.image(&region, precision, precision / 2 + GUARD_BITS, cx)? else { return Ok(None) };
            let before = widest(&region);
            // Both hold the zero.
            region = region
                .into_iter()
                .zip(image)
                .map(|(old, new)| if new.error() < old.error() { new } else { old })
                .collect();
            let gain = before - widest(&region);
            stalls = if gain >= 1.0 { 0 } else { stalls + 1 };
            // The next step can gain twice as much as this one.
            let size = region.iter().map(|x| x.middle.log2()).fold(0.0, f64::max);
            let wanted = size - widest(&region) + (2.0 * gain).min(lack(&region)).max(0.0);
            let least = if stalls == 0 { precision } else { precision + precision / 2 };
            precision = least.max(wanted.min(MAX_PRECISION as f64) as i64 + GUARD_BITS);
        }
        Ok(Some(region))
    }
}

/// An approximate inverse, by Gauss–Jordan elimination.
fn inverse(mut rows: Vec<Vec<Float>>, precision: i64, cx: &Context) -> Result<Option<Vec<Vec<Float>>>> {
    let n = rows.len();
    for (index, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|column| Float::integer(i64::from(column == index)).rounded(precision)));
    }
    let mut pace = cx.pace();
    for column in 0..n {
        let largest = (column..n).max_by(|&a, &b| rows[a][column].log2().total_cmp(&rows[b][column].log2()));
        rows.swap(column, largest.unwrap_or(column));
        if rows[column][column].top().is_none() {
            return Ok(None);
        }
        let scale = &Float::integer(1) / &rows[column][column];
        let pivot = Vec::from_iter(rows[column].iter().map(|entry| entry * &scale));
        for row in &mut rows {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot).skip(column) {
                pace.step(precision as usize)?;
                entry.decrease(&(&factor * above));
            }
        }
        rows[column] = pivot;
    }
    Ok(Some(rows.into_iter().map(|mut row| row.split_off(n)).collect()))
}
