//! The magnitudes of all roots, from Graeffe's root squaring and the Newton polygon.
//!
//! A step replaces p(x)·p(-x) by a polynomial in x², in n²/4 short products with bounded errors. The polygon then
//! gives the squared radii within a fixed factor, whose root is the nearer to 1 the more steps were taken. From *Root
//! Radii and Subdivision for Polynomial Root-Finding*, by Imbach and Pan.

use super::interval::Interval;
use super::number::Rounding::{self, Down, Up};
use super::number::{Dyadic, Float, Unary, scaled};
use super::univariate::{Univariate, dense, with_roots};
use crate::arith::Int;
use crate::coeff::{Domain, Integers};
use crate::control::{Context, Result, fail};
use crate::poly::Poly;

/// The precision at which a product of mantissas needs no allocation.
const WORD: i64 = 60;
/// The low bits of a product of such mantissas that are dropped, so that sums fit two words. They are below its error.
const DROPPED: i64 = 48;
/// Exponents double with each step, and must stay within a word.
const MAX_DIGITS: u64 = 8;
/// The memory for a term, apart from its digits.
const TERM_BYTES: f64 = 100.0;
/// Each squaring doubles the binary exponents, which must stay within a word.
const MAX_EXPONENT_BITS: u32 = 58;

/// A ring around zero that holds `count` roots, with multiplicity, and none on its edges.
pub(crate) struct Annulus {
    pub inner: Dyadic,
    pub outer: Dyadic,
    pub count: usize,
}

/// A coefficient that is below 2^top in magnitude, and within 2^error of mantissa·2^(top - precision).
struct Term {
    degree: usize,
    mantissa: Int,
    top: i64,
    error: i64,
}

/// The polynomial whose roots are the 2^steps-th powers of the given ones, without its terms that are exactly zero.
struct Iterate {
    terms: Vec<Term>,
    precision: i64,
    steps: u32,
}

impl Term {
    /// From value·2^unit with an error of at most 2^error.
    fn new(degree: usize, value: &Int, unit: i64, error: i64, precision: i64) -> Term {
        let bound = &value.abs() + &scaled(&Int::ONE, (error - unit).max(0));
        let top = bound.bits() as i64 + unit;
        Term { degree, mantissa: scaled(value, unit + precision - top), top, error: error.max(top - precision) + 1 }
    }

    /// Whether the magnitude is at least 2^(top - 2).
    fn is_sharp(&self) -> bool {
        self.error < self.top - 4
    }
}

impl Iterate {
    fn new(coeffs: &[Int], precision: i64) -> Iterate {
        let term = |(i, c): (usize, &Int)| Term::new(i, &scaled(c, 8), -8, i64::MIN / 2, precision);
        Iterate {
            terms: coeffs.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(term).collect(),
            precision,
            steps: 0,
        }
    }

    fn step(&mut self, cx: &Context) -> Result<()> {
        let degree = self.terms.last().map_or(0, |term| term.degree);
        let precision = self.precision;
        let _memory = cx.charge(degree as f64 * (TERM_BYTES + precision as f64 / 4.0))?;
        let mut slots = vec![None; degree + 1];
        let mut tops = vec![i64::MIN / 2; degree + 1];
        for term in &self.terms {
            (slots[term.degree], tops[term.degree]) = (Some(term), term.top);
        }
        let coefficient = |k: usize| {
            let offsets = 0..=k.min(degree - k);
            let largest = offsets.clone().map(|j| tops[k - j] + tops[k + j]).max().unwrap_or(0);
            let mut sums = <[<Integers as Domain>::Sum; 2]>::default();
            let mut short = 0i128;
            let least = largest.saturating_sub(precision + 32);
            let mut worst = i64::MIN;
            let mut count = 0u64;
            for j in offsets.filter(|j| tops[k - j] + tops[k + j] >= least) {
                let (Some(a), Some(b)) = (slots[k - j], slots[k + j]) else { continue };
                let shift = a.top + b.top - largest + i64::from(j > 0);
                match (a.mantissa.small(), b.mantissa.small()) {
                    (Some(a), Some(b)) if precision == WORD => {
                        let product = (i128::from(a) * i128::from(b)) >> (DROPPED - shift).min(127);
                        short += if j % 2 == 0 { product } else { -product };
                    }
                    _ => Integers.add_mul(&mut sums[j % 2], &a.mantissa, &scaled(&b.mantissa, shift)),
                }
                (worst, count) = (worst.max(a.top + b.error).max(a.error + b.top), count + 1);
            }
            // Each product occurs twice and has three sources of error; those that were skipped sum to less than one.
            let error = worst.max(largest.saturating_sub(precision)) + i64::from((8 * count + 1).ilog2()) + 1;
            let (value, unit) = match precision {
                WORD => (Int::from(short), largest - 2 * precision + DROPPED),
                _ => (&Integers.take(&mut sums[0]) - &Integers.take(&mut sums[1]), largest - 2 * precision),
            };
            let value = if k.is_multiple_of(2) { value } else { -&value };
            Ok((count > 0).then(|| Term::new(k, &value, unit, error, precision)))
        };
        let work = (degree as f64).powi(2) * (1.0 + (precision as f64 / 128.0).powf(1.6));
        self.terms = cx.map(work, 0..=degree, coefficient)?.into_iter().flatten().collect();
        self.steps += 1;
        Ok(())
    }

    /// The vertices of the upper hull of the points (degree, top).
    fn polygon(&self) -> Vec<&Term> {
        let mut hull: Vec<&Term> = Vec::new();
        for term in &self.terms {
            while let [.., a, b] = hull[..]
                && i128::from(b.top - a.top) * (term.degree - a.degree) as i128
                    <= i128::from(term.top - a.top) * (b.degree - a.degree) as i128
            {
                hull.pop();
            }
            hull.push(term);
        }
        hull
    }

    /// The radius that an edge stands for, moved outward by 2^slack in the iterate, and rounded outward to `bits`.
    fn radius(&self, [a, b]: [&Term; 2], slack: i64, bits: i64) -> Dyadic {
        let rounding: Rounding = if slack < 0 { Down } else { Up };
        let run = (b.degree - a.degree) as i64;
        let slope = Float::integer(a.top - b.top + slack * run).over(&Float::integer(run), 128, rounding).0;
        slope.shifted(-i64::from(self.steps)).apply(Unary::Exp2, bits, rounding).to_dyadic()
    }

    /// The first and last edges of the runs between those vertices at which Pellet's test holds. A sharp vertex
    /// outweighs all other terms together where each side of the polygon falls by four bits a degree.
    fn runs(&self) -> Vec<[[&Term; 2]; 2]> {
        let mut runs: Vec<[[&Term; 2]; 2]> = Vec::new();
        for edge in self.polygon().windows(2).map(|pair| [pair[0], pair[1]]) {
            match runs.last_mut() {
                Some([_, last]) if !edge[0].is_sharp() || slope(edge) - slope(*last) < 8.5 => *last = edge,
                _ => runs.push([edge, edge]),
            }
        }
        runs
    }
}

/// The binary logarithm of the radius that an edge stands for.
fn slope([a, b]: [&Term; 2]) -> f64 {
    (a.top - b.top) as f64 / (b.degree - a.degree) as f64
}

/// For each root of a polynomial that does not vanish at zero, a guess at the binary logarithm of its magnitude.
pub(crate) fn rough_radii(poly: &Univariate) -> Vec<f64> {
    let edge = |pair: &[&Term]| vec![slope([pair[0], pair[1]]); pair[1].degree - pair[0].degree];
    Iterate::new(&poly.coeffs, WORD).polygon().windows(2).flat_map(edge).collect()
}

/// Disjoint annuli that hold all roots of a polynomial that does not vanish at zero. If `tight` holds, it takes steps
/// at low precision while they shrink the annuli that hold several roots.
pub(crate) fn annuli(poly: &Univariate, tight: bool, cx: &Context) -> Result<Vec<Annulus>> {
    let mut iterate = Iterate::new(&poly.coeffs, WORD);
    let mut before = f64::INFINITY;
    // Steps fill a sparse polynomial in, and its terms tell enough.
    while tight && iterate.steps < 7 && 16 * poly.term_count() > poly.degree() {
        let crowded = iterate.runs().into_iter().filter(|[first, last]| last[1].degree - first[0].degree > 1);
        let octaves = crowded.map(|[first, last]| slope(last) - slope(first) + 8.0).sum::<f64>();
        let octaves = octaves / f64::from(1 << iterate.steps);
        if octaves == 0.0 || before - octaves < 0.4 {
            break;
        }
        before = octaves;
        iterate.step(cx)?;
    }
    let mut annuli: Vec<Annulus> = Vec::new();
    for [first, last] in iterate.runs() {
        cx.check()?;
        let inner = iterate.radius(first, -4, 6).askew(false);
        let outer = iterate.radius(last, 4, 6).askew(true);
        let count = last[1].degree - first[0].degree;
        match annuli.last_mut() {
            Some(previous) if inner <= previous.outer => {
                (previous.outer, previous.count) = (outer, previous.count + count)
            }
            _ => annuli.push(Annulus { inner, outer, count }),
        }
    }
    Ok(annuli)
}

impl Poly {
    /// The magnitudes of all complex roots of a polynomial over Q in one variable, ascending and with multiplicity.
    ///
    /// Each interval is narrower than 10^-`digits` times the magnitude, for at most 8 digits. No root is computed.
    pub fn root_radii(&self, digits: u64, cx: &Context) -> Result<Vec<Interval>> {
        let bits = super::number::bits_for(digits)? - 17;
        if digits > MAX_DIGITS {
            fail!(Limit, "root radii have at most {MAX_DIGITS} digits; the complex roots give more");
        }
        let coeffs = dense(with_roots(self, "root radii")?, cx)?;
        let zeros = coeffs.iter().take_while(|c| c.is_zero()).count();
        // The polygon gives each radius within the factor 2n, and sharp vertices cost two more bits.
        let slack = i64::from(coeffs.len().ilog2()) + 4;
        let steps = bits as u32 + slack.ilog2() + 2;
        let longest = coeffs.iter().map(Int::bits).max().unwrap_or(0) + 8 * coeffs.len();
        if longest.ilog2() + steps > MAX_EXPONENT_BITS {
            fail!(Limit, "the coefficients are too long for root radii to {digits} digits");
        }
        let mut precision = WORD + 6 * i64::from(steps);
        loop {
            let mut iterate = Iterate::new(&coeffs[zeros..], precision);
            let is_sharp = |iterate: &Iterate| iterate.polygon().iter().all(|term| term.is_sharp());
            while iterate.steps < steps && is_sharp(&iterate) {
                cx.report("root squaring", iterate.steps as usize, steps as usize)?;
                iterate.step(cx)?;
            }
            if is_sharp(&iterate) {
                let edge = |pair: &[&Term]| {
                    let [low, high] = [-slack, slack].map(|slack| iterate.radius([pair[0], pair[1]], slack, bits + 8));
                    vec![Interval::between(&low, &high); pair[1].degree - pair[0].degree]
                };
                let radii = iterate.polygon().windows(2).flat_map(edge).collect();
                return Ok([vec![Interval::zero(); zeros], radii].concat());
            }
            precision *= 2;
        }
    }
}
