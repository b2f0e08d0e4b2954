//! The integer hull of a polygon, by continued fractions.
//!
//! The first and the last column that hold an integer point come from a Euclidean descent between two edges. Between
//! them, the hull under each edge consists of the points that come closer to it than all before, and these are reached
//! by the one-sided approximations of its slope. For m edges with numbers of b bits it takes O(m·(b + log m))
//! operations, however large or thin the polygon is.

use super::vectors::{Vector, bytes};
use crate::arith::Int;
use crate::control::{Context, Pace, Result};
use crate::sort;

/// The bound (slope·x + offset)/den, with den > 0. It bounds y for an upper edge, and -y for a lower one.
#[derive(Clone)]
struct Edge {
    slope: Int,
    offset: Int,
    den: Int,
}

/// The columns from `first` to `last`, over which neither side has a corner.
struct Strip<'a> {
    first: Int,
    last: Int,
    edges: [&'a Edge; 2],
}

impl Edge {
    fn numerator(&self, x: &Int) -> Int {
        &(&self.slope * x) + &self.offset
    }

    fn floor(&self, x: &Int) -> Int {
        self.numerator(x).div_floor(&self.den)
    }

    fn mirrored(&self) -> Edge {
        Edge { slope: -&self.slope, ..self.clone() }
    }

    /// The work of a step on its numbers.
    fn work(&self) -> usize {
        (8 + self.den.heap_bytes()) * (8 + self.offset.heap_bytes())
    }

    /// The constant and the slope of a positive multiple of the height between an upper and a lower edge.
    fn gap(&self, other: &Edge) -> [Int; 2] {
        [(&self.offset, &other.offset), (&self.slope, &other.slope)].map(|(a, b)| &(a * &other.den) + &(b * &self.den))
    }
}

/// The least and the greatest integer x with b + a·x >= 0 for all pairs [b, a], which bound it on both sides.
pub(super) fn interval(bounds: impl Iterator<Item = [Int; 2]>) -> Option<[Int; 2]> {
    let mut first: Option<Int> = None;
    let mut last: Option<Int> = None;
    for [constant, slope] in bounds {
        if slope.is_negative() {
            last = last.into_iter().chain([constant.div_floor(&-&slope)]).min();
        } else if !slope.is_zero() {
            first = first.max(Some(-&constant.div_floor(&slope)));
        } else if constant.is_negative() {
            return None;
        }
    }
    Some([first?, last?]).filter(|[first, last]| first <= last)
}

/// The edges that are lowest on some of the columns, each with its first column. They come by falling slope.
fn envelope<'a>(edges: &'a [Edge], [first, last]: &[Int; 2], pace: &mut Pace) -> Result<Vec<(Int, &'a Edge)>> {
    let mut pieces: Vec<(Int, &Edge)> = Vec::with_capacity(edges.len());
    for edge in edges {
        let start = loop {
            pace.step(edge.work())?;
            let Some((earlier_start, earlier)) = pieces.last() else { break Some(first.clone()) };
            let excess = &(&edge.offset * &earlier.den) - &(&earlier.offset * &edge.den);
            let descent = &(&earlier.slope * &edge.den) - &(&edge.slope * &earlier.den);
            if !descent.is_zero() {
                let start = &excess.div_floor(&descent) + &Int::ONE;
                if start > *earlier_start {
                    break Some(start);
                }
            } else if !excess.is_negative() {
                break None;
            }
            pieces.pop();
        };
        pieces.extend(start.filter(|start| start <= last).map(|start| (start, edge)));
    }
    Ok(pieces)
}

/// The strips between an upper and a lower envelope, from left to right.
fn strips<'a>(sides: &[Vec<(Int, &'a Edge)>; 2], last: &Int) -> Vec<Strip<'a>> {
    let end = last + &Int::ONE;
    let mut places = [0, 0];
    let mut first = sides[0][0].0.clone();
    let mut strips = Vec::with_capacity(sides[0].len() + sides[1].len());
    while first < end {
        let ends = [0, 1].map(|side| sides[side].get(places[side] + 1).map_or(&end, |piece| &piece.0));
        let next = ends[0].min(ends[1]);
        strips.push(Strip { first, last: next - &Int::ONE, edges: [0, 1].map(|side| sides[side][places[side]].1) });
        places = [0, 1].map(|side| places[side] + usize::from(ends[side] == next));
        first = next.clone();
    }
    strips
}

/// The least x >= 0 with an integer point between two edges, which do not cross at a positive x to open there.
fn first_in_wedge(mut upper: Edge, mut lower: Edge, pace: &mut Pace) -> Result<Option<Int>> {
    // For each exchange of the axes, the edge that gives the column from the row.
    let mut exchanges: Vec<Edge> = Vec::new();
    let innermost = loop {
        pace.step(upper.work())?;
        // After a shift and a shear, the upper edge starts at a height in [0, 1) and has a slope in [0, 1).
        let (height, offset) = upper.offset.div_rem(&upper.den);
        let (shear, slope) = upper.slope.div_rem(&upper.den);
        upper = Edge { slope, offset, den: upper.den };
        lower.offset = &lower.offset + &(&height * &lower.den);
        lower.slope = &lower.slope + &(&shear * &lower.den);
        if !lower.offset.is_negative() {
            break Int::ZERO;
        }
        if upper.gap(&lower)[0].is_negative() {
            return Ok(None);
        }
        if !lower.slope.is_negative() {
            // The wedge holds a horizontal ray, and opens until it reaches the row above or the row below.
            let distances = [(&upper.den - &upper.offset, &upper.slope), (-&lower.offset, &lower.slope)];
            let moving = distances.iter().filter(|(_, slope)| !slope.is_zero());
            let Some(x) = moving.map(|(distance, slope)| distance.div_ceil(slope)).min() else {
                return Ok(None);
            };
            break x;
        }
        if upper.slope.is_zero() || lower.slope.cmp_abs(&lower.den).is_ge() {
            // It closes between two parallel lines of the lattice.
            return Ok(None);
        }
        // Both slopes lie in (0, 1), so there are fewer rows than columns. The rows from 1 on become the columns.
        let right = Edge { offset: &lower.den + &lower.offset, slope: lower.den, den: -&lower.slope };
        lower = Edge { offset: &upper.offset - &upper.den, slope: -&upper.den, den: upper.slope };
        upper = right;
        exchanges.push(lower.clone());
    };
    exchanges.iter().try_rfold(innermost, |row, left| pace.step(left.work()).map(|()| -&left.floor(&row))).map(Some)
}

/// The first of some columns that has an integer point between an upper and a lower edge.
fn first_column(edges: [&Edge; 2], first: &Int, last: &Int, pace: &mut Pace) -> Result<Option<Int>> {
    let bounds = [edges[0].gap(edges[1]), [-first, Int::ONE], [last.clone(), -&Int::ONE]];
    let Some([first, last]) = interval(bounds.into_iter()) else { return Ok(None) };
    let [upper, lower] = edges.map(|edge| Edge { offset: edge.numerator(&first), ..edge.clone() });
    Ok(first_in_wedge(upper, lower, pace)?.map(|x| &x + &first).filter(|x| *x <= last))
}

/// Appends the columns of the corners of the hull under an edge, from `first` to where it is closest to the edge.
fn approach(edge: &Edge, first: &Int, last: &Int, columns: &mut Vec<Int>, pace: &mut Pace) -> Result<()> {
    let mut x = first.clone();
    columns.push(x.clone());
    let mut slack = edge.numerator(first).modulo(&edge.den);
    // Two neighbouring approximations: so many columns on, the slack falls by the gain, or rises by the loss.
    let mut gain_step = Int::ONE;
    let mut gain = (-&edge.slope).modulo(&edge.den);
    let mut loss_step = Int::ZERO;
    let mut loss = edge.den.clone();
    while !gain.is_zero() {
        pace.step(edge.work())?;
        if gain <= slack {
            let repeats = slack.div_floor(&gain).min((last - &x).div_floor(&gain_step));
            if !repeats.is_zero() {
                x = &x + &(&repeats * &gain_step);
                slack = &slack - &(&repeats * &gain);
                columns.push(x.clone());
            }
        }
        let (quotient, remainder) = loss.div_rem(&gain);
        if slack.is_zero() || remainder.is_zero() || gain_step > last - &x {
            break;
        }
        loss = remainder;
        loss_step = &loss_step + &(&quotient * &gain_step);
        // The first intermediate approximation that fits the slack, or else the last before the gain is used up.
        let quotient = (&gain - &slack).div_ceil(&loss).min((&gain - &Int::ONE).div_floor(&loss));
        gain = &gain - &(&quotient * &loss);
        gain_step = &gain_step + &(&quotient * &loss_step);
    }
    Ok(())
}

/// The corners of the hull of the integer points under an envelope, from the column `first` to the column `last`.
fn chain(pieces: &[(Int, &Edge)], first: &Int, last: &Int, pace: &mut Pace) -> Result<Vec<[Int; 2]>> {
    let mut corners: Vec<[Int; 2]> = Vec::new();
    let mut columns = Vec::new();
    for (place, (start, edge)) in pieces.iter().enumerate() {
        let start = start.max(first);
        let end = pieces.get(place + 1).map_or(last.clone(), |next| (&next.0 - &Int::ONE).min(last.clone()));
        if *start > end {
            continue;
        }
        approach(edge, start, &end, &mut columns, pace)?;
        let from_left = columns.len();
        approach(&edge.mirrored(), &-&end, &-&columns[from_left - 1], &mut columns, pace)?;
        columns[from_left..].reverse();
        columns[from_left..].iter_mut().for_each(Int::negate);
        columns.dedup();
        for x in columns.drain(..) {
            pace.step(edge.work())?;
            let y = edge.floor(&x);
            while let [.., [ax, ay], [bx, by]] = &corners[..]
                && &(by - ay) * &(&x - ax) <= &(&y - ay) * &(bx - ax)
            {
                corners.pop();
            }
            corners.push([x, y]);
        }
    }
    Ok(corners)
}

/// The vertices of the integer hull of a polygon that is bounded in every direction. Two of them may come twice.
pub(super) fn polygon_vertices(constraints: &[Vector], cx: &Context) -> Result<Vec<Vector>> {
    // An edge has at most about one corner for each bit of its slope.
    let _memory = cx.charge(constraints.iter().map(|row| ((row[2].bits() + 2) * 2 * bytes(row)) as f64).sum())?;
    let pace = &mut cx.pace();
    let mut sides: [Vec<Edge>; 2] = Default::default();
    for row in constraints.iter().filter(|row| !row[2].is_zero()) {
        let edge = Edge { slope: row[1].clone(), offset: row[0].clone(), den: row[2].abs() };
        sides[usize::from(!row[2].is_negative())].push(edge);
    }
    for side in &mut sides {
        sort::by(side, |a, b| (&b.slope * &a.den).cmp(&(&a.slope * &b.den)));
    }
    // Where no vertical edge ends the polygon, the steepest edges of the two sides cross.
    let [upper, lower] = &sides;
    let steepest = upper.first().zip(lower.first()).into_iter().chain(upper.last().zip(lower.last()));
    let vertical = constraints.iter().filter(|row| row[2].is_zero()).map(|row| [row[0].clone(), row[1].clone()]);
    let Some(range) = interval(steepest.map(|(a, b)| a.gap(b)).chain(vertical)) else { return Ok(Vec::new()) };
    let envelopes = [envelope(upper, &range, pace)?, envelope(lower, &range, pace)?];
    let strips = strips(&envelopes, &range[1]);

    let from_left = |strip: &Strip| first_column(strip.edges, &strip.first, &strip.last, pace).transpose();
    let Some(first) = strips.iter().find_map(from_left).transpose()? else { return Ok(Vec::new()) };
    let from_right = |strip: &Strip| {
        first_column(strip.edges.map(Edge::mirrored).each_ref(), &-&strip.last, &-&strip.first, pace).transpose()
    };
    let last = -&strips.iter().rev().find_map(from_right).expect("the first column has a point")?;

    // Both chains end inside the polygon, so by convexity they stay inside.
    let top = chain(&envelopes[0], &first, &last, pace)?.into_iter().map(|[x, y]| vec![Int::ONE, x, y]);
    let bottom = chain(&envelopes[1], &first, &last, pace)?.into_iter().map(|[x, y]| vec![Int::ONE, x, -&y]);
    Ok(top.chain(bottom).collect())
}
