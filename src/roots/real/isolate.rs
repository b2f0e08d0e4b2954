//! Isolation of the positive roots of a square-free polynomial without a dyadic root.
//!
//! Root radii say where to look (Imbach and Pan). There, Descartes's rule runs on [`Model`]s, with bisection, and
//! with Newton steps where bisection does not split a cluster (after Sagraloff and Mehlhorn). A Newton step only
//! chooses where to cut: all three parts are tested as any others are.

use super::model::{Model, terms_needed};
use super::refine::{Bracket, Secant};
use super::shift::Shifter;
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::roots::number::{Dyadic, Float};
use crate::roots::radii::Annulus;
use crate::roots::univariate::Univariate;

/// Bits that a model keeps beyond those asked for: trades its length against how often it is computed afresh.
const GUARD: i64 = 56;
/// Beyond this, the polynomial itself refines faster than longer models do.
const MODEL_BITS: i64 = 128;
/// Bisections that split off no root before a Newton step is tried.
const PATIENCE: u32 = 3;
/// A model of this many terms is always worth building; a longer one must be within eight times the polynomial's.
const SHORT_MODEL: usize = 200;
/// The bits of a root that an estimate in hardware floats usually has right.
const HARDWARE_BITS: i64 = 40;

struct Node {
    low: Dyadic,
    width: Dyadic,
    model: Option<Model>,
    /// About the size of the values at the ends, if that is known.
    size: Option<i64>,
    /// The count of the parent, and for how many generations it has stayed.
    count: usize,
    stalled: u32,
    /// The bits that the next Newton step tries to gain.
    speed: i64,
}

#[derive(Default)]
struct Outcome {
    root: Option<Bracket>,
    children: Vec<Node>,
}

impl From<Vec<Node>> for Outcome {
    fn from(children: Vec<Node>) -> Outcome {
        Outcome { root: None, children }
    }
}

impl Node {
    fn new(low: Dyadic, high: &Dyadic) -> Node {
        Node { width: high - &low, low, model: None, size: None, count: 0, stalled: 0, speed: 4 }
    }
}

struct Search<'a> {
    poly: &'a Univariate,
    bits: i64,
    shifter: Shifter<'a>,
    cx: &'a Context,
}

/// The sign changes of the coefficients: a bound on the number of positive roots, of the same parity.
pub(super) fn sign_changes(poly: &Univariate) -> usize {
    poly.terms().zip(poly.terms().skip(1)).filter(|((_, a), (_, b))| a.is_negative() != b.is_negative()).count()
}

/// Brackets for the positive roots, in no order, given annuli that hold all roots. They have about `bits` correct
/// bits where that is cheap.
pub(super) fn positive_roots(poly: &Univariate, annuli: &[Annulus], bits: i64, cx: &Context) -> Result<Vec<Bracket>> {
    let mut roots = Vec::new();
    let mut nodes = Vec::new();
    let changes = sign_changes(poly);
    for Annulus { inner, outer, count } in annuli.iter().filter(|_| changes > 0) {
        if *count > 1 && changes > 1 {
            nodes.push(Node::new(inner.clone(), outer));
        } else if poly.nonzero_value(inner, None, cx)?.is_negative()
            != poly.nonzero_value(outer, None, cx)?.is_negative()
        {
            roots.push(Bracket { low: inner.clone(), high: outer.clone() });
        }
    }
    let search = Search { poly, bits: bits.min(MODEL_BITS), shifter: Shifter::new(cx), cx };
    let mut memory = cx.charge(0.0)?;
    while !nodes.is_empty() && roots.len() < changes {
        cx.report("real roots", roots.len(), 0)?;
        let models = || nodes.iter().map(|node: &Node| node.model.as_ref().map_or(&poly.coeffs, |model| &model.coeffs));
        let work = models().map(|coeffs| 3.0 * Shifter::cost(coeffs.len(), coeffs[0].bits() as i64)).sum();
        let held = nodes.iter().flat_map(|node| &node.model).flat_map(|model| &model.coeffs);
        memory.set(3 * held.map(|c| 8 + c.heap_bytes()).sum::<usize>())?;
        for outcome in cx.map(work, std::mem::take(&mut nodes), |node| search.visit(node))? {
            roots.extend(outcome.root);
            nodes.extend(outcome.children);
        }
    }
    Ok(roots)
}

impl Search<'_> {
    fn visit(&self, mut node: Node) -> Result<Outcome> {
        let high = &node.low + &node.width;
        let guard = self.bits + GUARD + node.speed;
        let model = match node.model.take() {
            Some(model) if model.is_sharp() && model.least_end() > node.speed + GUARD => {
                let spare = model.least_end() - guard;
                model.coarsened(if spare > 16 { spare } else { 0 })
            }
            _ if self.is_dominated(&node.low, &high) => return Ok(Outcome::default()),
            _ if high.log2() - node.low.log2() > 1.6 => {
                let middle = Dyadic::power_of_two(((high.log2() + node.low.log2()) / 2.0).round() as i64).askew(true);
                return Ok(vec![Node::new(node.low, &middle), Node::new(middle, &high)].into());
            }
            _ => {
                let first = self.poly.nonzero_value(&node.low, node.size.map(|size| size - 32), self.cx)?.top();
                let second = self.poly.nonzero_value(&high, first.map(|size| size - 32), self.cx)?.top();
                let error = first.min(second).unwrap_or(0) - guard - self.poly.log_len();
                // A sparse polynomial is cheap to evaluate, so it is cut until its models are short.
                if terms_needed(self.poly, &node.low, &node.width, error) > SHORT_MODEL + 8 * self.poly.term_count() {
                    let middle = node.low.middle(&high);
                    return Ok(vec![Node::new(node.low, &middle), Node::new(middle, &high)].into());
                }
                Model::new(self.poly, &node.low, &node.width, error, &self.shifter)?
            }
        };
        let variations = model.variations(&self.shifter)?;
        if variations.decided && variations.count < 2 {
            let root = if variations.count == 1 { Some(self.locate(&node, model)?) } else { None };
            return Ok(Outcome { root, children: Vec::new() });
        }
        node.stalled = if variations.count == node.count { node.stalled + 1 } else { 0 };
        (node.count, node.size) = (variations.count, Some(model.unit + model.least_end()));
        if node.count > 1
            && node.stalled >= PATIENCE
            && let Some(parts) = self.jump(&node, &model)
        {
            return Ok(parts.into());
        }
        let [left, right] = model.halves(&self.shifter)?;
        let width = node.width.shifted(-1);
        let half = |low, model| Node { low, width: width.clone(), model: Some(model), ..node };
        Ok(vec![half(node.low.clone(), left), half(&node.low + &width, right)].into())
    }

    /// Whether one term outweighs all those of the other sign at both ends, and so, by convexity, between them.
    fn is_dominated(&self, low: &Dyadic, high: &Dyadic) -> bool {
        let ends = [low.log2(), high.log2()];
        let sizes: Vec<_> = self.poly.terms().map(|(i, c)| (i as f64, c.log2(), c.is_negative())).collect();
        let at = |&(i, size, _): &(f64, f64, bool), x: f64| size + i * x;
        let Some(leader) = sizes.iter().max_by(|a, b| at(a, ends[0]).total_cmp(&at(b, ends[0]))) else { return false };
        ends.iter().all(|&x| {
            let slack = 1e-13 * (1.0 + leader.1 + self.poly.degree() as f64 * (1.0 + x.abs()));
            let others = sizes.iter().filter(|term| term.2 != leader.2);
            others.map(|term| (at(term, x) - at(leader, x) + slack).exp2()).sum::<f64>() < 0.99
        })
    }

    /// Cuts out the small interval where a cluster seems to lie.
    fn jump(&self, node: &Node, model: &Model) -> Option<Vec<Node>> {
        let cell = model.cluster(node.speed + 2)?;
        let unit = -node.speed - 2;
        let [start, end] = [-1i64, 2].map(|offset| Dyadic::new(&cell + &Int::from(offset), unit));
        let zero = Dyadic::default();
        let one = Dyadic::power_of_two(0);
        let start = start.max(zero.clone());
        let end = end.min(one.clone());
        let part = |from: &Dyadic, to: &Dyadic, stalled, speed| {
            let low = &node.low + &(from * &node.width);
            let width = &(to - from) * &node.width;
            let size = node.size.map(|size| size - node.count as i64 * node.speed);
            (from < to).then_some(Node { low, width, model: None, size, count: node.count, stalled, speed })
        };
        let inner = part(&start, &end, PATIENCE, 2 * node.speed)?;
        let slower = (node.speed / 2).max(4);
        Some([part(&zero, &start, 0, slower), Some(inner), part(&end, &one, 0, slower)].into_iter().flatten().collect())
    }

    /// The one root of a node, as closely as its model tells.
    fn locate(&self, node: &Node, model: Model) -> Result<Bracket> {
        let estimate = model.estimate();
        let floor = Some(model.noise());
        let sum = model.coeffs.iter().fold(Int::ZERO, |sum, c| &sum + c);
        let values = [&model.coeffs[0], &sum].map(|value| Float::scaled(value, 0, 64));
        let mut bracket = Bracket { low: Dyadic::default(), high: Dyadic::power_of_two(0) };
        let target = node.low.top() - node.width.top() - self.bits - 3;
        if target < 0 {
            let poly = &Univariate::new(model.coeffs);
            let mut secant = Secant { poly, floor, bracket: &mut bracket, values, cx: self.cx };
            // Two signs confirm the estimate.
            let cell = Dyadic::power_of_two(-HARDWARE_BITS);
            let guess = Dyadic::from_f64(estimate, 0).floor(-HARDWARE_BITS - 1);
            let confirmed = secant.cut(&guess - &cell, 2 * HARDWARE_BITS)? == Some(true)
                && secant.cut(&guess + &cell, HARDWARE_BITS)? == Some(false);
            secant.narrow(target, if confirmed { HARDWARE_BITS - 4 } else { 4 })?;
        }
        let [low, high] = [bracket.low, bracket.high].map(|end| &node.low + &(&end * &node.width));
        Ok(Bracket { low, high })
    }
}
