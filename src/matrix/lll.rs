//! Lenstra, Lenstra and Lovász's reduction of a lattice with entries of any size.
//!
//! Nearly all the work is steered by floats, as by Schnorr and Euchner, and each row has an exponent of its own. The
//! integral algorithm of de Weger then proves the result, and completes it where the floats were too short.

use super::Rows;
use super::hermite::sub_multiple;
use crate::arith::Int;
use crate::arith::lattice::dot;
use crate::coeff::{Domain, Integers};
use crate::control::{Context, Result};

/// Lovász's constant and the bound on the Gram–Schmidt coefficients, in hundredths. The floats aim a little further.
const DELTA: u64 = 99;
const ETA: u64 = 51;
const FLOAT_DELTA: f64 = 0.992;
const FLOAT_ETA: f64 = 0.505;
/// An inner product this far below the lengths of its rows has lost too many bits, and is computed exactly.
const CANCELLED: f64 = 1e-7;
/// Size reductions in a row that fail to shorten a vector, before the floats are given up.
const STALLS: u32 = 12;
const MANTISSA_BITS: i64 = 52;

/// value·2^exponent, where a result beyond the range of floats saturates.
fn scaled(value: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

/// value/2^exponent.
fn approximation(value: &Int, exponent: i64) -> f64 {
    if let Some(word) = value.small() {
        return scaled(word as f64, -exponent);
    }
    let skipped = value.bits() - 63;
    let leading = Int::bit_field(&value.magnitude(), skipped, 63) as f64;
    scaled(if value.is_negative() { -leading } else { leading }, skipped as i64 - exponent)
}

/// A vector with its Gram–Schmidt data. Those that relate it to vector j are scaled by the exponents of both.
#[derive(Default)]
struct Vector {
    exact: Vec<Int>,
    floats: Vec<f64>,
    exponent: i64,
    coefficients: Vec<f64>,
    /// The squared length of its part that is orthogonal to the earlier ones.
    height: f64,
}

impl Vector {
    fn approximate(&mut self) {
        self.exponent = self.exact.iter().map(Int::bits).max().unwrap_or(0) as i64;
        self.floats.clear();
        self.floats.extend(self.exact.iter().map(|entry| approximation(entry, self.exponent)));
    }

    /// Sets the coefficients, and returns the squared lengths of its projections away from 0, 1, .. earlier vectors.
    fn project(&mut self, earlier: &[Vector]) -> Vec<f64> {
        let mut products = Vec::with_capacity(earlier.len());
        let mut lengths = vec![dot(&self.floats, &self.floats)];
        self.coefficients.clear();
        for (j, other) in earlier.iter().enumerate() {
            let mut inner = dot(&self.floats, &other.floats);
            if inner.abs() < CANCELLED && self.exponent + other.exponent > MANTISSA_BITS - 8 {
                inner = approximation(&Integers.dot(&self.exact, &other.exact), self.exponent + other.exponent);
            }
            products.push(inner - dot(&other.coefficients[..j], &products));
            self.coefficients.push(products[j] / other.height);
            lengths.push(lengths[j] - self.coefficients[j] * products[j]);
        }
        lengths
    }

    /// One pass of size reduction, which gains about a mantissa. False if there was nothing to do.
    fn shorten(&mut self, earlier: &[Vector]) -> bool {
        let mut has_changed = false;
        for (j, other) in earlier.iter().enumerate().rev() {
            let gap = self.exponent - other.exponent;
            let coefficient = self.coefficients[j];
            if scaled(coefficient.abs(), gap) <= FLOAT_ETA || !coefficient.is_finite() {
                continue;
            }
            // The nearest integer, as a word times a power of two.
            let shift = (coefficient.abs().log2() as i64 + gap - MANTISSA_BITS).max(0);
            let word = scaled(coefficient, gap - shift).round();
            let factor = Int::from(word as i64);
            sub_multiple(&mut self.exact, &other.exact, &if shift == 0 { factor } else { &factor << shift as usize });
            let step = scaled(word, shift - gap);
            self.coefficients.iter_mut().zip(&other.coefficients[..j]).for_each(|(own, other)| *own -= step * other);
            has_changed = true;
        }
        has_changed
    }
}

/// Reduces as far as floats can, and drops the vectors that become zero.
fn in_floats(rows: Rows<Int>, cx: &Context) -> Result<Rows<Int>> {
    let mut vectors: Vec<Vector> = rows.into_iter().map(|exact| Vector { exact, ..Vector::default() }).collect();
    vectors.iter_mut().for_each(Vector::approximate);
    // Each exchange shrinks a potential, whose logarithm this bounds. More steps than that go round in circles.
    let bits: i64 = vectors.iter().map(|vector| vector.exponent + 16).sum();
    let mut steps = 200.0 * vectors.len() as f64 * bits as f64;
    let mut k = 0;
    let mut reached = 0;
    'reducing: while k < vectors.len() && steps > 0.0 {
        steps -= 1.0;
        reached = reached.max(k);
        cx.report("reducing", reached, vectors.len())?;
        let (earlier, [vector, ..]) = vectors.split_at_mut(k) else { break };
        let mut stalls = 0;
        let lengths = loop {
            let lengths = vector.project(earlier);
            let before = vector.exponent;
            if !vector.shorten(earlier) {
                break lengths;
            }
            cx.check()?;
            vector.approximate();
            stalls += u32::from(vector.exponent >= before);
            if stalls > STALLS {
                break 'reducing;
            }
        };
        if vector.exponent == 0 {
            vectors.remove(k);
            continue;
        }
        // It sinks to the first place where its projection is not much shorter than what stands there.
        let stays_above = |j: usize| {
            scaled(FLOAT_DELTA * earlier[j].height, 2 * (earlier[j].exponent - vector.exponent)) <= lengths[j]
        };
        let place = (0..k).rfind(|&j| stays_above(j)).map_or(0, |j| j + 1);
        // A projection that has cancelled is tiny. The vector that then follows will take its place.
        vector.height = lengths[place].max(lengths[0] * f64::EPSILON);
        vectors[place..=k].rotate_right(1);
        k = place + 1;
    }
    Ok(vectors.into_iter().map(|vector| vector.exact).collect())
}

/// Gram–Schmidt data as integers.
struct Integral {
    rows: Rows<Int>,
    /// The Gram determinants of the first 0, 1, .. rows.
    minors: Vec<Int>,
    /// Coefficient (i, j), times minor j + 1.
    coefficients: Rows<Int>,
}

impl Integral {
    /// Adds the data of the next row, and tells whether it is independent of those before.
    fn extend(&mut self, cx: &Context) -> Result<bool> {
        let k = self.coefficients.len();
        let mut own: Vec<Int> = Vec::with_capacity(k + 1);
        for j in 0..=k {
            cx.check()?;
            let other = self.coefficients.get(j).unwrap_or(&own);
            let step = |entry: Int, i: usize| {
                (&(&entry * &self.minors[i + 1]) - &(&own[i] * &other[i])).div_exact(&self.minors[i])
            };
            own.push((0..j).fold(Integers.dot(&self.rows[k], &self.rows[j]), step));
        }
        self.minors.extend(own.pop());
        self.coefficients.push(own);
        Ok(!self.minors[k + 1].is_zero())
    }

    fn size_reduce(&mut self, k: usize, j: usize) {
        let minor = &self.minors[j + 1];
        let coefficient = &self.coefficients[k][j];
        if &coefficient.abs() * &100u64.into() <= minor * &ETA.into() {
            return;
        }
        let rest = coefficient.symmetric_modulo(minor);
        let nearest = (coefficient - &rest).div_exact(minor);
        for table in [&mut self.rows, &mut self.coefficients] {
            let (earlier, later) = table.split_at_mut(k);
            sub_multiple(&mut later[0], &earlier[j], &nearest);
        }
        self.coefficients[k][j] = rest;
    }

    /// Exchanges rows k - 1 and k, unless they meet Lovász's condition.
    fn exchange(&mut self, k: usize) -> bool {
        let between = self.coefficients[k][k - 1].clone();
        let [before, old, after] = [k - 1, k, k + 1].map(|i| &self.minors[i]);
        let new = (&(before * after) + &(&between * &between)).div_exact(old);
        if &new * &100u64.into() >= old * &DELTA.into() {
            return false;
        }
        self.rows.swap(k - 1, k);
        self.coefficients.swap(k - 1, k);
        self.coefficients[k - 1].pop();
        self.coefficients[k].push(between.clone());
        for row in &mut self.coefficients[k + 1..] {
            let former = std::mem::take(&mut row[k]);
            row[k] = (&(after * &row[k - 1]) - &(&between * &former)).div_exact(old);
            row[k - 1] = (&(&new * &former) + &(&between * &row[k])).div_exact(after);
        }
        self.minors[k] = new;
        true
    }
}

/// A reduced basis of the lattice that the rows span; nothing if they are dependent and floats did not resolve that.
pub(crate) fn reduced(rows: Rows<Int>, cx: &Context) -> Result<Option<Rows<Int>>> {
    let bytes = |rows: &Rows<Int>| rows.iter().flatten().map(|entry| 24 + entry.heap_bytes()).max().unwrap_or(0) as f64;
    let count = rows.len() as f64;
    let _memory = cx.charge(count * (bytes(&rows) * rows.first().map_or(0, Vec::len) as f64 + 8.0 * count))?;
    let rows = in_floats(rows, cx)?;
    // A Gram determinant is as long as all its rows twice, and the coefficients are as long as it.
    let bits: usize = rows.iter().map(|row| row.iter().map(Int::bits).max().unwrap_or(0) + 8).sum();
    let _memory = cx.charge((rows.len() as f64).powi(2) * (bits as f64 / 16.0 + 16.0))?;
    let mut data = Integral { rows, minors: vec![Int::ONE], coefficients: Vec::new() };
    let mut k = 0;
    while k < data.rows.len() {
        cx.report("proving the reduction", data.coefficients.len(), data.rows.len())?;
        if k == data.coefficients.len() && !data.extend(cx)? {
            return Ok(None);
        }
        (0..k).rev().for_each(|j| data.size_reduce(k, j));
        k = if k > 0 && data.exchange(k) { k - 1 } else { k + 1 };
    }
    Ok(Some(data.rows))
}
