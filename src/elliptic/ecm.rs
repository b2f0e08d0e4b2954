//! Lenstra's elliptic curve method, for the factors of an integer that the rho method does not reach.
//!
//! It takes Suyama's curves in Montgomery's form. The first stage multiplies a point by every prime power up to a
//! bound, and the second tries one further prime by baby steps and giant steps. The effort is bounded, and reaches
//! about 20 digits.

use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::arith::primes::is_prime;
use crate::control::{Context, Result};

/// The bounds of the first stage, each with its number of curves. They suit factors of 15, 20 and 25 digits; the last
/// has a fraction of the curves that it would need, which trades those factors against the wait for a refusal.
const ROUNDS: [(u64, usize); 3] = [(2_000, 30), (11_000, 100), (50_000, 30)];
/// A number of more bits gets fewer curves, in proportion.
const FULL_EFFORT_BITS: usize = 256;
/// The bound of the second stage over that of the first, at which both take about as long.
const SECOND_STAGE_RATIO: u64 = 40;
/// The giant step, which has few residues that are coprime to it.
const GIANT_STEP: u64 = 2310;

/// The coordinates X and Z.
type Point = [Int; 2];

/// By² = x³ + Ax² + x modulo n.
struct Montgomery<'a> {
    n: &'a Int,
    /// (A + 2)/4.
    constant: Int,
}

impl Montgomery<'_> {
    fn mul(&self, a: &Int, b: &Int) -> Int {
        (a * b).modulo(self.n)
    }

    fn double(&self, [x, z]: &Point) -> Point {
        let [sum, difference] = [x + z, x - z].map(|value| self.mul(&value, &value));
        let gap = &sum - &difference;
        [self.mul(&sum, &difference), self.mul(&gap, &(&difference + &(&self.constant * &gap)))]
    }

    /// The sum of two points whose difference is the third.
    fn add(&self, [x1, z1]: &Point, [x2, z2]: &Point, [x, z]: &Point) -> Point {
        let first = self.mul(&(x1 - z1), &(x2 + z2));
        let second = self.mul(&(x1 + z1), &(x2 - z2));
        [(&first + &second, z), (&first - &second, x)].map(|(value, scale)| self.mul(&(&value * &value), scale))
    }

    /// Montgomery's ladder, for a positive multiple.
    fn multiple(&self, point: &Point, multiple: u64) -> Point {
        let mut pair = [point.clone(), self.double(point)];
        for bit in (0..multiple.ilog2()).rev() {
            let sum = self.add(&pair[0], &pair[1], point);
            pair = if multiple >> bit & 1 == 1 { [sum, self.double(&pair[1])] } else { [self.double(&pair[0]), sum] };
        }
        let [result, _] = pair;
        result
    }

    /// X/Z, or the divisor of n that prevents it.
    fn affine(&self, [x, z]: &Point) -> std::result::Result<Int, Int> {
        z.inverse_mod(self.n).map(|inverse| self.mul(x, &inverse)).ok_or_else(|| z.gcd(self.n))
    }

    /// A divisor of n, which holds each prime modulo which the order of the point is below `bound`.
    fn second_stage(&self, point: &Point, bound: u64, cx: &Context) -> Result<Int> {
        let mut babies = Vec::new();
        for step in (1..GIANT_STEP / 2).filter(|&step| gcd_words(step, GIANT_STEP) == 1) {
            cx.check()?;
            match self.affine(&self.multiple(point, step)) {
                Ok(x) => babies.push(x),
                Err(divisor) => return Ok(divisor),
            }
        }
        let stride = self.multiple(point, GIANT_STEP);
        let mut giants = [stride.clone(), self.double(&stride)];
        for _ in 0..bound.div_ceil(GIANT_STEP) {
            cx.check()?;
            // Two points with one x have the sum or the difference zero.
            let meetings = |x: Int| babies.iter().fold(Int::ONE, |product, baby| self.mul(&product, &(&x - baby)));
            let divisor = self.affine(&giants[0]).map_or_else(|divisor| divisor, |x| meetings(x).gcd(self.n));
            if !divisor.is_one() {
                return Ok(divisor);
            }
            giants = [giants[1].clone(), self.add(&giants[1], &stride, &giants[0])];
        }
        Ok(Int::ONE)
    }
}

/// The divisor of n that Suyama's curve with the parameter σ finds, which may be 1 or n.
fn try_curve(n: &Int, sigma: u64, bound: u64, cx: &Context) -> Result<Int> {
    let u = Int::from(sigma * sigma - 5);
    let v = Int::from(4 * sigma);
    let denominator = &(&u.pow(3) * &v) << 4;
    let Some(inverse) = denominator.inverse_mod(n) else { return Ok(denominator.gcd(n)) };
    let numerator = &(&v - &u).pow(3) * &(&(&u * &Int::from(3u64)) + &v);
    let curve = Montgomery { n, constant: (&numerator * &inverse).modulo(n) };
    let mut point = [u.pow(3), v.pow(3)];
    for prime in (2..=bound).filter(|&number| is_prime(number)) {
        cx.check()?;
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)));
    }
    curve.second_stage(&point, SECOND_STAGE_RATIO * bound, cx)
}

/// A proper divisor of a composite number without small factors, if one is within reach.
pub(super) fn divisor_of(n: &Int, cx: &Context) -> Result<Option<Int>> {
    let bounds: Vec<u64> = ROUNDS.iter().flat_map(|&(bound, curves)| std::iter::repeat_n(bound, curves)).collect();
    let curves = bounds.len() * FULL_EFFORT_BITS / n.bits().max(FULL_EFFORT_BITS);
    for (done, &bound) in bounds[..curves].iter().enumerate() {
        cx.report("factoring the order", done, curves)?;
        // Smaller parameters give singular curves.
        let divisor = try_curve(n, 6 + done as u64, bound, cx)?;
        if !divisor.is_one() && divisor != *n {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}
