//! The coefficients of f·g'/g for the modular factors g of f, and bounds on them for true factors.
//!
//! Those at the two ends have the smallest bounds. Each follows from its outer neighbours by a recurrence, so only as
//! many are computed as the knapsack asks for.

use crate::arith::Int;
use crate::coeff::{Domain, Finite};
use crate::control::{Context, Result};

/// The end of a polynomial that coefficients are counted from.
#[derive(Clone, Copy)]
enum End {
    Lowest,
    Highest,
}

/// One coefficient of f·g'/g.
#[derive(Clone, Copy)]
pub(super) struct Column {
    end: End,
    distance: usize,
    /// The logarithm of its bound.
    pub bits: f64,
}

/// The columns from both ends inwards, the one with the smaller bound first.
pub(super) struct Bounds {
    /// The logarithms of the coefficients of f.
    sizes: Vec<f64>,
    listed: Vec<Column>,
    /// The next one from each end.
    waiting: [Column; 2],
}

/// Coefficient j of f/(x - α) is both Σ_(i>j) a_i·α^(i-j-1) and -Σ_(i<=j) of the same. One is small for |α| below any
/// radius, and the other above it.
fn column(sizes: &[f64], end: End, distance: usize) -> Column {
    let j = match end {
        End::Lowest => distance,
        End::Highest => (sizes.len() - 2).saturating_sub(distance),
    };
    let side = |range: std::ops::Range<usize>, radius: f64| {
        range.map(|i| sizes[i] + (i as f64 - j as f64 - 1.0) * radius).fold(f64::MIN, f64::max)
    };
    let above = |radius: f64| side(j + 1..sizes.len(), radius);
    let below = |radius: f64| side(0..j + 1, radius);
    // A bisection finds the logarithm of the radius at which the two bounds meet.
    let mut high = sizes.iter().copied().fold(1.0, f64::max) + 1.0;
    let mut low = -high;
    while (high - low) * sizes.len() as f64 > 1.0 {
        let radius = (low + high) / 2.0;
        *if above(radius) < below(radius) { &mut low } else { &mut high } = radius;
    }
    Column { end, distance, bits: above(low).max(below(low)) + 2.0 * (sizes.len() as f64).log2() + 0.01 }
}

impl Bounds {
    /// For a degree of at least 2.
    pub(super) fn new(poly: &[Int]) -> Bounds {
        let sizes: Vec<f64> = poly.iter().map(Int::log2).collect();
        // The highest coefficient only tells the degree of g.
        let waiting = [column(&sizes, End::Lowest, 0), column(&sizes, End::Highest, 1)];
        Bounds { sizes, listed: Vec::new(), waiting }
    }

    pub(super) fn nth(&mut self, rank: usize) -> Option<Column> {
        while self.listed.len() <= rank && self.listed.len() + 2 < self.sizes.len() {
            let is_highest = self.waiting[1].bits <= self.waiting[0].bits;
            let next = &mut self.waiting[usize::from(is_highest)];
            self.listed.push(*next);
            *next = column(&self.sizes, next.end, next.distance + 1);
        }
        self.listed.get(rank).copied()
    }
}

/// The power series f·g'/g at one end.
struct Series {
    /// g and g', from that end on, over the first coefficient of g.
    divisor: Vec<Int>,
    derivative: Vec<Int>,
    known: Vec<Int>,
}

pub(super) struct Traces<'a> {
    ring: &'a Finite,
    poly: &'a [Int],
    factors: &'a [Vec<Int>],
    /// For each end, those of all factors once they are needed.
    series: [Vec<Series>; 2],
}

impl<'a> Traces<'a> {
    /// For monic factors whose constant terms are units.
    pub(super) fn new(ring: &'a Finite, poly: &'a [Int], factors: &'a [Vec<Int>]) -> Self {
        Traces { ring, poly, factors, series: [Vec::new(), Vec::new()] }
    }

    pub(super) fn modulus(&self) -> Int {
        self.ring.characteristic()
    }

    fn start(&self, factor: &[Int], end: End) -> Series {
        let ring = self.ring;
        let mut divisor = factor.to_vec();
        if let End::Lowest = end {
            let inverse = factor[0].inverse_mod(&self.modulus()).unwrap_or_default();
            divisor.iter_mut().for_each(|c| *c = ring.mul(c, &inverse));
        }
        let mut derivative: Vec<Int> = (1u64..).zip(&divisor[1..]).map(|(power, c)| c * &power.into()).collect();
        if let End::Highest = end {
            divisor.reverse();
            derivative.reverse();
        }
        Series { divisor, derivative, known: Vec::new() }
    }

    /// One coefficient for each factor.
    pub(super) fn coefficients(&mut self, Column { end, distance, .. }: Column, cx: &Context) -> Result<Vec<Int>> {
        let Traces { ring, poly, factors, .. } = *self;
        if self.series[end as usize].is_empty() {
            self.series[end as usize] = factors.iter().map(|factor| self.start(factor, end)).collect();
        }
        cx.afford((factors.len() * (distance + 1) * (8 + self.modulus().heap_bytes())) as f64)?;
        let of_poly = |distance: usize| match end {
            End::Lowest => &poly[distance],
            End::Highest => &poly[poly.len() - 1 - distance],
        };
        let mut pace = cx.pace();
        let extend = |Series { divisor, derivative, known }: &mut Series| {
            while known.len() <= distance {
                pace.step(divisor.len() * divisor[0].bits().max(64))?;
                // The series times g is f·g'.
                let [mut product, mut earlier] = [Default::default(), Default::default()];
                let places = (0..=known.len()).rev();
                derivative.iter().zip(places).for_each(|(c, place)| ring.add_mul(&mut product, c, of_poly(place)));
                divisor[1..].iter().zip(known.iter().rev()).for_each(|(c, term)| ring.add_mul(&mut earlier, c, term));
                known.push(ring.sub(&ring.take(&mut product), &ring.take(&mut earlier)));
            }
            Ok(known[distance].clone())
        };
        self.series[end as usize].iter_mut().map(extend).collect()
    }
}
