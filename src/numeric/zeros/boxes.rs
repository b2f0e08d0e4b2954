//! All zeros in a box, by bisection with proofs.
//!
//! A box is dropped if a function keeps its sign on it, and settled if Krawczyk's operator proves one zero in it.
//! Otherwise it is cut down to what the operator leaves, and halved. The number of boxes grows exponentially with the
//! number of variables, but not with the digits, since the operator narrows a zero once it is alone.

use super::krawczyk::{Equations, is_inside};
use crate::control::{Context, Result, fail};
use crate::numeric::real::balls::exact;
use crate::numeric::real::enclose::{Doubt, Edge};
use crate::numeric::real::program::Program;
use crate::numeric::real::{GUARD_BITS, interval, refusal};
use crate::roots::Interval;
use crate::roots::number::{Ball, Float};
use crate::sort;
use std::cmp::Ordering;

/// A box is tested with a rim of 2^this times its width, so that a zero on a face is inside.
const RIM: i64 = -4;
/// No side shrinks below 2^this of its width in one step, or rounding errors would soon exceed it.
const LEAST_SHARE: i64 = -3;
/// The memory of one side of a box, apart from its digits.
const SIDE_BYTES: usize = 200;

/// The real zeros of a system in a box.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoxZeros {
    /// The names of the coordinates, in natural order: x2 before x10.
    pub variables: Vec<String>,
    /// Disjoint boxes that are proved to hold one zero each, in ascending order.
    pub zeros: Vec<Vec<Interval>>,
    /// Every other zero lies in one of these.
    pub undecided: Vec<UndecidedBox>,
    /// Whether nothing is undecided.
    pub proved: bool,
}

/// A small box that may hold zeros: it is near a multiple one, a pole, or the edge of a function's domain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UndecidedBox {
    /// Its least corner, which is exact.
    pub low: Vec<Interval>,
    /// Its greatest corner.
    pub high: Vec<Interval>,
}

/// The lower and the upper end of each side.
type Sides = Vec<[Float; 2]>;

enum Verdict {
    Empty,
    /// The only zero that the box can hold.
    Zero(Vec<Ball>),
    /// What is left of the box.
    Open(Sides),
}

fn extreme(a: &Float, b: &Float, side: Ordering) -> Float {
    if a.compare(b) == side { a.clone() } else { b.clone() }
}

fn width([low, high]: &[Float; 2]) -> Float {
    high - low
}

fn sides_of(balls: &[Ball]) -> Sides {
    balls.iter().map(|ball| [ball.lower(), ball.upper()]).collect()
}

fn meet(a: &Sides, b: &Sides) -> bool {
    a.iter().zip(b).all(|(a, b)| a[0].compare(&b[1]).is_le() && b[0].compare(&a[1]).is_le())
}

fn with_rim(side: &[Float; 2], share: i64) -> [Float; 2] {
    let rim = width(side).shifted(share);
    [&side[0] - &rim, &side[1] + &rim]
}

struct Search<'a> {
    equations: Equations<'a>,
    bits: i64,
    /// The binary logarithms of the widths of the whole box.
    scales: Vec<f64>,
    cx: &'a Context,
}

impl Search<'_> {
    /// The binary logarithm of the size that a coordinate is measured against.
    fn unit(&self, index: usize, side: &[Float; 2]) -> f64 {
        side[0].log2().max(side[1].log2()).max(self.scales[index].min(0.0))
    }

    /// Enough to tell the ends of each side well apart, and to see a double zero from there.
    fn precision(&self, sides: &Sides) -> i64 {
        let depths = sides.iter().enumerate().map(|(index, side)| self.unit(index, side) - width(side).log2());
        2 * depths.fold(0.0, f64::max) as i64 + GUARD_BITS
    }

    fn examine(&self, sides: Sides) -> Result<Verdict> {
        let precision = self.precision(&sides);
        let balls = |sides: &Sides| Vec::from_iter(sides.iter().map(|[low, high]| Ball::between(low, high)));
        let values = self.equations.values.run(&balls(&sides), precision, Edge::Cut, &mut |_, _| {}, self.cx)?;
        let excludes = |value: &_| match value {
            Ok(ball) => !Ball::contains_zero(ball),
            Err(doubt) => matches!(doubt, Doubt::Undefined(_)),
        };
        if values.iter().any(excludes) {
            return Ok(Verdict::Empty);
        }
        let mut doubts = values.iter().filter_map(|value| value.as_ref().err());
        if let Some(&doubt) = doubts.find(|doubt| matches!(doubt, Doubt::Overflow | Doubt::NegativeBase)) {
            return Err(refusal(doubt, "on a part of the box, a function"));
        }
        let sides = Sides::from_iter(
            sides.iter().map(|side| side.each_ref().map(|end| end.rounded(precision.max(end.precision())))),
        );
        let region = balls(&sides.iter().map(|side| with_rim(side, RIM)).collect());
        let Some(image) = self.equations.image(&region, precision, precision, self.cx)? else {
            return Ok(Verdict::Open(sides));
        };
        let reach = sides_of(&image);
        if !meet(&reach, &sides) {
            return Ok(Verdict::Empty);
        }
        if image.iter().zip(&region).all(|(inner, outer)| is_inside(inner, outer)) {
            // An enclosure far narrower than the rim can meet another only if both hold the same zero.
            let goal = |index: usize, x: &Ball| {
                let size =
                    if x.contains_zero() { self.scales[index].min(0.0) - self.bits as f64 } else { x.middle.log2() };
                (size - self.bits as f64).min(width(&sides[index]).log2() + 2.0 * RIM as f64)
            };
            if let Some(zero) = self.equations.refine(image, precision, &goal, self.cx)? {
                return Ok(if meet(&sides_of(&zero), &sides) { Verdict::Zero(zero) } else { Verdict::Empty });
            }
        }
        let cut = |(side, reach): (&[Float; 2], &[Float; 2])| {
            let rim = width(side).shifted(LEAST_SHARE);
            let low = extreme(&side[0], &(&reach[0] - &rim), Ordering::Greater);
            [low, extreme(&side[1], &(&reach[1] + &rim), Ordering::Less)]
        };
        Ok(Verdict::Open(sides.iter().zip(&reach).map(cut).collect()))
    }

    /// The side that is widest for its share of the whole box, unless all are below half the digits.
    fn side_to_halve(&self, sides: &Sides) -> Option<usize> {
        let widths = Vec::from_iter(sides.iter().map(|side| width(side).log2()));
        let is_wide = |&index: &usize| {
            widths[index] > self.unit(index, &sides[index]).min(self.scales[index]) - (self.bits / 2) as f64
        };
        let share = |index: usize| widths[index] - self.scales[index];
        (0..sides.len()).filter(is_wide).max_by(|&a, &b| share(a).total_cmp(&share(b)))
    }
}

/// Adds a box to a list, joined with those that are near it.
fn absorb(clusters: &mut Vec<Sides>, mut sides: Sides) {
    loop {
        let widened = |sides: &Sides| Sides::from_iter(sides.iter().map(|side| with_rim(side, 0)));
        let near = widened(&sides);
        let Some(place) = clusters.iter().rposition(|cluster| meet(&widened(cluster), &near)) else { break };
        for (side, other) in sides.iter_mut().zip(clusters.swap_remove(place)) {
            *side = [extreme(&side[0], &other[0], Ordering::Less), extreme(&side[1], &other[1], Ordering::Greater)];
        }
    }
    clusters.push(sides);
}

/// By the first sides that do not meet. The order of overlapping enclosures is not transitive, so the ends are rounded.
fn ascending(boxes: &mut [Sides], bits: i64) {
    let key = |side: &[Float; 2]| {
        let holds_zero = !side[0].is_positive() && !side[1].is_negative();
        if holds_zero { Float::zero(2) } else { side[0].rounded(bits * 3 / 4) }
    };
    sort::by(boxes, |a, b| {
        a.iter().zip(b).map(|(a, b)| key(a).compare(&key(b))).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
}

/// `ranges` holds the lower and the upper end for each variable. At most `limit` boxes are examined.
pub(crate) fn all_zeros(
    program: &mut Program,
    outputs: &[usize],
    ranges: &[[Ball; 2]],
    bits: i64,
    limit: u64,
    cx: &Context,
) -> Result<BoxZeros> {
    let variables = program.names.clone();
    let whole = Sides::from_iter(ranges.iter().map(|[low, high]| [low.lower(), high.upper()]));
    let scales = whole.iter().map(|side| width(side).log2()).collect();
    let search = Search { equations: Equations::new(program, outputs, cx)?, bits, scales, cx };
    let mut open = vec![whole];
    let mut zeros: Vec<Sides> = Vec::new();
    let mut clusters: Vec<Sides> = Vec::new();
    let mut memory = cx.charge(0.0)?;
    let mut examined = 0;
    while let Some(sides) = open.pop() {
        if examined == limit {
            fail!(Limit, "{limit} boxes were not enough; allow more, or shrink the box; the zeros may not be isolated");
        }
        examined += 1;
        memory.set((open.len() + zeros.len() + clusters.len()) * ranges.len() * (SIDE_BYTES + bits as usize / 2))?;
        match search.examine(sides)? {
            Verdict::Empty => {}
            Verdict::Zero(zero) => {
                let zero = sides_of(&zero);
                if !zeros.iter().rev().any(|known| meet(known, &zero)) {
                    zeros.push(zero);
                }
            }
            Verdict::Open(mut lower) => match search.side_to_halve(&lower) {
                Some(index) => {
                    let middle = (&lower[index][0].rounded(search.precision(&lower)) + &lower[index][1]).shifted(-1);
                    let mut upper = lower.clone();
                    upper[index][0] = middle.clone();
                    lower[index][1] = middle;
                    open.extend([upper, lower]);
                }
                None => absorb(&mut clusters, lower),
            },
        }
    }
    ascending(&mut zeros, bits);
    ascending(&mut clusters, bits);
    let corner = |sides: &Sides, end: usize| -> Result<Vec<Interval>> {
        sides.iter().map(|side| interval(&exact(&side[end]), cx)).collect()
    };
    let undecided = clusters.iter().map(|sides| Ok(UndecidedBox { low: corner(sides, 0)?, high: corner(sides, 1)? }));
    let undecided = undecided.collect::<Result<Vec<_>>>()?;
    if let Some(first) = undecided.first().filter(|_| cx.certifies()) {
        let near = Vec::from_iter(first.low.iter().map(|x| x.to_decimal(6))).join(", ");
        fail!(Unsupported, "there is no proof near ({near}), where a zero may be multiple or a function not smooth");
    }
    let enclosure = |sides: &Sides| sides.iter().map(|[low, high]| interval(&Ball::between(low, high), cx)).collect();
    let zeros = zeros.iter().map(enclosure).collect::<Result<_>>()?;
    Ok(BoxZeros { variables, zeros, proved: undecided.is_empty(), undecided })
}
