//! Isolation of all complex roots by Aberth's iteration on a secular equation, after Bini and Robol.
//!
//! For distinct nodes b_i and the weights W_i = p(b_i)/(lc·Π(b_i - b_j)), the roots solve 1 + Σ W_i/(x - b_i) = 0.
//! Hardware floats solve that as far as they can, and the nodes move there; only the values p(b_i) need more bits. By
//! Gershgorin's theorem, disjoint discs of radius n·|W_i| around the nodes hold one root each, and that is the proof.

use super::wide::Wide;
use super::{Point, evaluate};
use crate::control::{Context, Result};
use crate::roots::number::Float;
use crate::roots::radii::rough_radii;
use crate::roots::univariate::Univariate;

/// Nodes that agree in this many bits are subtracted exactly.
const CLOSE: i64 = 12;
/// A node is left alone once its disc is this many bits smaller than the distance to the next node.
const SETTLED: f64 = 16.0;
/// The bits of the secular equation that are trusted.
const TRUSTED: i64 = 38;
/// Sweeps between two moves of the nodes: enough to use up the trusted bits on a cluster.
const SWEEPS: usize = 60;
/// The memory for each approximation of a root.
const NODE_BYTES: f64 = 400.0;
/// One node's term in the sums at another.
const INTERACTION_NANOS: f64 = 100.0;
/// Rounds that are allowed before any cluster is counted.
const SPARE_ROUNDS: f64 = 100.0;
/// A node that coincides with another is moved by this many bits below its size.
const NUDGE_BITS: f64 = 30.0;

struct Node {
    point: Point,
    rough: Wide,
    /// The value of the polynomial, and the size of its error.
    value: Option<(Wide, i64)>,
}

/// What a node knows of the others.
struct Surroundings {
    /// The differences from those that are close, ascending by index.
    close: Vec<(usize, Wide)>,
    /// At most the size of the distance to the nearest.
    gap: i64,
    value: (Wide, i64),
    weight: Wide,
    /// Above the size of the radius of its disc.
    radius: f64,
}

impl Node {
    fn new(point: Point) -> Node {
        Node { rough: Wide::from_point(&point), point, value: None }
    }
}

/// Nodes on the circles of the Newton polygon, but for those that the known real roots take.
fn starting_nodes(poly: &Univariate, real: Vec<Point>) -> Vec<Node> {
    let mut radii = rough_radii(poly);
    let mut nodes = real.into_iter().map(Node::new).collect::<Vec<_>>();
    for size in nodes.iter().map(|node| node.rough.log2()) {
        let above = radii.partition_point(|&radius| radius < size).min(radii.len() - 1);
        radii.remove(above - usize::from(above > 0 && size - radii[above - 1] < radii[above] - size));
    }
    for (index, circle) in radii.chunk_by(|a, b| a == b).enumerate() {
        // The golden angle spreads the circles that have few nodes, and no node starts on an axis of symmetry.
        let angle = |i: usize| (std::f64::consts::TAU * i as f64 + 2.39996 * index as f64 + 0.7) / circle.len() as f64;
        nodes.extend((0..circle.len()).map(|i| Node::new(Wide::polar(circle[i], angle(i)).to_point())));
    }
    nodes
}

/// `None` if another node is at the same point.
fn survey(poly: &Univariate, nodes: &[Node], i: usize, cx: &Context) -> Result<Option<Surroundings>> {
    let node = &nodes[i];
    let mut close = Vec::new();
    let mut gap = i64::MAX;
    let mut product = Wide::from_floats(&[Float::scaled(&poly.coeffs[poly.degree()], 0, 64), Float::zero(2)]);
    for (j, other) in nodes.iter().enumerate().filter(|&(j, _)| j != i) {
        let mut difference = node.rough - other.rough;
        if difference.size() < node.rough.size() - CLOSE {
            difference = Wide::from_point(&[0, 1].map(|part| &node.point[part] - &other.point[part]));
            close.push((j, difference));
        }
        (product, gap) = (product * difference, gap.min(difference.size() - 1));
    }
    if product.is_zero() {
        return Ok(None);
    }
    let allowed = product.size() + gap - 64 - poly.log_len();
    let value = match node.value {
        Some((value, error)) if error <= allowed || error < value.size() - 56 => (value, error),
        _ => (Wide::from_floats(&evaluate(poly, &node.point, 1, allowed - 32, cx)?[0]), allowed - 32),
    };
    // One bit covers adding the error, and one all rounding in hardware.
    let radius = value.0.log2().max(value.1 as f64) - product.log2() + poly.log_len() as f64 + 2.0;
    Ok(Some(Surroundings { close, gap, value, weight: value.0 * product.inverse(), radius }))
}

/// Aberth's correction to the offset of a root from its node; `None` if the equation cannot tell it from a root.
fn correction(nodes: &[Node], around: &[Surroundings], offsets: &[Wide], i: usize) -> Option<Wide> {
    let own = &around[i];
    let offset = offsets[i];
    let mut close = around[i].close.iter().peekable();
    let mut sum = Wide::ONE;
    let mut slope = Wide::default();
    let mut repulsion = Wide::default();
    let mut largest = 0;
    for j in (0..nodes.len()).filter(|&j| j != i) {
        let apart = close.next_if(|(k, _)| *k == j).map_or_else(|| nodes[i].rough - nodes[j].rough, |close| close.1);
        let inverse = (apart + offset).inverse();
        let term = around[j].weight * inverse;
        (sum, slope, largest) = (sum + term, slope - term * inverse, largest.max(term.size()));
        if !offsets[j].is_zero() {
            repulsion = repulsion + inverse - (apart + offset - offsets[j]).inverse();
        }
    }
    // The polynomial is this value times the product of x - b_j over the other nodes.
    let value = offset * sum + own.weight;
    let noise = own.weight.size().max(offset.size() + largest) - TRUSTED;
    (value.size() > noise).then(|| value * (sum + offset * slope + value * repulsion).inverse())
}

/// A point, the size of a radius around it that holds a root, and that of a far larger one that holds no other.
pub(super) type Isolation = (Point, i64, i64);

impl Surroundings {
    fn is_settled(&self) -> bool {
        self.radius <= self.gap as f64 - SETTLED
    }
}

fn survey_all(poly: &Univariate, nodes: &[Node], cx: &Context) -> Result<Vec<Option<Surroundings>>> {
    cx.map(INTERACTION_NANOS * (nodes.len() as f64).powi(2), 0..nodes.len(), |i| survey(poly, nodes, i, cx))
}

fn discs(nodes: Vec<Node>, around: Vec<Surroundings>) -> Vec<Isolation> {
    nodes.into_iter().zip(around).map(|(node, own)| (node.point, own.radius.ceil() as i64, own.gap - 2)).collect()
}

/// The discs around one point for each root, if the points are near enough to the roots.
pub(super) fn prove(poly: &Univariate, points: Vec<Point>, cx: &Context) -> Result<Option<Vec<Isolation>>> {
    let nodes: Vec<Node> = points.into_iter().map(Node::new).collect();
    let around = survey_all(poly, &nodes, cx)?.into_iter().map(|own| own.filter(Surroundings::is_settled));
    Ok(around.collect::<Option<_>>().map(|around| discs(nodes, around)))
}

/// The roots of a square-free polynomial of degree at least 2 that does not vanish at zero, unless the iteration does
/// not converge, which no theorem excludes. `real` are near the real roots.
pub(super) fn isolate(poly: &Univariate, real: Vec<Point>, cx: &Context) -> Result<Option<Vec<Isolation>>> {
    let n = poly.degree();
    let _memory = cx.charge(NODE_BYTES * poly.degree() as f64)?;
    let mut nodes = starting_nodes(poly, real);
    // A round gains several bits on a cluster, and no two roots are closer than Mahler's bound.
    let rounds = SPARE_ROUNDS + n as f64 * (poly.majorant(0.0) + poly.log_len()) as f64;
    for round in 0..rounds as u64 {
        let around = survey_all(poly, &nodes, cx)?;
        if let Some(i) = around.iter().position(Option::is_none) {
            let nudge = Wide::polar(nodes[i].rough.size().max(-(1 << 20)) as f64 - NUDGE_BITS, round as f64).to_point();
            nodes[i] = Node::new([0, 1].map(|part| &nodes[i].point[part] + &nudge[part]));
            continue;
        }
        let around: Vec<Surroundings> = around.into_iter().flatten().collect();
        let mut active: Vec<usize> = (0..n).filter(|&i| !around[i].is_settled()).collect();
        if active.is_empty() {
            return Ok(Some(discs(nodes, around)));
        }
        let mut offsets = vec![Wide::default(); n];
        let mut pace = cx.pace();
        let settled = n - active.len();
        for _ in 0..SWEEPS {
            cx.report("complex roots", settled, n)?;
            for i in std::mem::take(&mut active) {
                pace.step(16 * n)?;
                if let Some(step) = correction(&nodes, &around, &offsets, i) {
                    offsets[i] = offsets[i] - step;
                    active.extend((step.size() > offsets[i].size() - TRUSTED).then_some(i));
                }
            }
        }
        for ((node, own), offset) in nodes.iter_mut().zip(&around).zip(offsets) {
            node.value = Some(own.value);
            if !offset.is_zero() {
                let offset = offset.to_point();
                *node = Node::new([0, 1].map(|part| &node.point[part] + &offset[part]));
            }
        }
    }
    Ok(None)
}
