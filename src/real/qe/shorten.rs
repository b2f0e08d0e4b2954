//! The thorough simplifier. Its methods are exact but may take for ever, so each has a time, and the shortest result wins.

use super::Memory;
use super::cylindrical::by_decomposition;
use crate::control::{Context, Result};
use crate::real::algebra::pseudo_divide;
use crate::real::cad::Heuristic;
use crate::real::formula::{Formula, Knowledge, Mode, Node, PolyId, Store};
use crate::real::sat::satisfy;
use std::time::{Duration, Instant};

/// The time that each method may take on any formula, and what is added for each of its terms up to the most.
const LEAST_TIME: Duration = Duration::from_millis(100);
const TERM_TIME: Duration = Duration::from_millis(4);
const MOST_TIME: Duration = Duration::from_millis(1200);
/// The part of its time that pruning may spend on one question.
const QUESTIONS: u32 = 20;
/// Parts deeper than this are not pruned.
const MAX_DEPTH: usize = 16;
/// Nor is a formula of more terms, or an atom of a higher degree, reduced by equations.
const MOST_REDUCED: u64 = 2000;
/// A formula of more terms than this is worth a second order of the variables.
const READABLE_SIZE: u64 = 40;

/// A short formula that is equivalent to one without quantifiers. `spent` is the time that it took to find that.
pub(crate) fn shorten(
    store: &mut Store,
    memory: &mut Memory,
    formula: Formula,
    spent: Duration,
    cx: &Context,
) -> Result<Formula> {
    let mut best = store.simplify(formula, &mut Knowledge::default(), cx)?;
    let for_terms = TERM_TIME.saturating_mul(store.size(best).min(u32::MAX.into()) as u32);
    let mut time = (LEAST_TIME + for_terms.min(MOST_TIME)).max(spent / 2);
    best = reduced(store, best, &mut Vec::new(), 0, cx)?;
    let mut is_decomposed = memory.shortest.contains(&best);
    for heuristic in [Heuristic::Brown, Heuristic::Chained] {
        if best.truth().is_some() || (is_decomposed && store.size(best) <= READABLE_SIZE) {
            break;
        }
        let started = Instant::now();
        if let Some(found) =
            cx.within(share_of(time, cx), |cx| by_decomposition(store, memory, best, heuristic, cx))?.flatten()
        {
            let found = reduced(store, found, &mut Vec::new(), 0, cx)?;
            best = if store.size(found) <= store.size(best) { found } else { best };
            is_decomposed = true;
            time = time.min(4 * started.elapsed());
        }
        if !memory.shortest.contains(&best) || store.size(best) > READABLE_SIZE {
            let end = Instant::now() + share_of(time, cx);
            let pruned = Pruner { store, end, question: time / QUESTIONS, cx }.prune(best, Formula::TRUE, 0)?;
            let pruned = store.simplify(pruned, &mut Knowledge::default(), cx)?;
            if pruned == best && !is_decomposed {
                break;
            }
            best = pruned;
        }
    }
    Ok(best)
}

/// Replaces atoms by their remainders by the equations around them, where those are shorter.
fn reduced(
    store: &mut Store,
    formula: Formula,
    equations: &mut Vec<PolyId>,
    depth: usize,
    cx: &Context,
) -> Result<Formula> {
    if depth > MAX_DEPTH || store.size(formula) > MOST_REDUCED {
        return Ok(formula);
    }
    let mut best = formula;
    match *store.node(formula) {
        Node::Atom(poly, signs) => {
            for &equation in equations.iter() {
                let divisor = store.poly(equation).poly.clone();
                for (var, degree) in store.poly(equation).degrees.clone() {
                    let initial = divisor.initial(var);
                    if initial.is_constant() && (degree..=MOST_REDUCED).contains(&store.poly(poly).degree(var)) {
                        let division = pseudo_divide(&store.poly(poly).poly, &divisor, var, false, cx)?;
                        let is_negated = initial.leading().is_negative() && division.steps % 2 == 1;
                        let remainder = store.condition(division.remainder, signs.mirrored_if(is_negated), cx)?;
                        best = if store.size(remainder) < store.size(best) { remainder } else { best };
                    }
                }
            }
            if best != formula {
                best = reduced(store, best, equations, depth + 1, cx)?;
            }
        }
        Node::Junction(mode, _) => {
            let known = equations.len();
            let mut parts = store.parts(mode, formula);
            crate::sort::by_key(&mut parts, |&part| (store.as_equation(part).is_none(), store.size(part)));
            for part in &mut parts {
                *part = reduced(store, *part, equations, depth + 1, cx)?;
                let assumed = store.not_if(mode == Mode::Any, *part);
                equations.extend(store.as_equation(assumed));
            }
            equations.truncate(known);
            best = store.junction(mode, parts);
        }
        Node::Quantified(..) => {}
    }
    Ok(best)
}

/// A time that leaves most of the caller's, since a long answer is better than none.
fn share_of(time: Duration, cx: &Context) -> Duration {
    cx.deadline().map_or(time, |deadline| time.min(deadline.saturating_duration_since(Instant::now()) / 3))
}

/// Removes the parts that the rest makes redundant, after Dillig, Dillig and Aiken.
struct Pruner<'s, 'a> {
    store: &'s mut Store<'a>,
    end: Instant,
    question: Duration,
    cx: &'s Context,
}

impl Pruner<'_, '_> {
    fn is_impossible(&mut self, parts: [Formula; 2]) -> Result<bool> {
        let formula = self.store.and(parts);
        let time = self.question.min(self.end.saturating_duration_since(Instant::now()));
        Ok(matches!(self.cx.within(time, |cx| satisfy(self.store, formula, cx))?, Some(None)))
    }

    /// A formula that is equivalent where `context` holds.
    fn prune(&mut self, formula: Formula, context: Formula, depth: usize) -> Result<Formula> {
        let Node::Junction(mode, _) = *self.store.node(formula) else { return Ok(formula) };
        let mut parts = self.store.parts(mode, formula);
        crate::sort::by_key(&mut parts, |&part| std::cmp::Reverse(self.store.size(part)));
        let is_disjunction = mode == Mode::Any;
        // Whole parts go first, and then what is inside the others.
        for is_inside in [false, true] {
            for place in 0..parts.len() {
                if Instant::now() >= self.end || depth > MAX_DEPTH {
                    break;
                }
                let part = std::mem::replace(&mut parts[place], Formula::constant(!mode.decisive()));
                let others = self.store.junction(mode, parts.clone());
                let others = self.store.not_if(is_disjunction, others);
                let critical = self.store.and([context, others]);
                let deciding = self.store.not_if(!is_disjunction, part);
                if is_inside {
                    parts[place] = self.prune(part, critical, depth + 1)?;
                } else if !self.is_impossible([critical, deciding])? {
                    parts[place] = part;
                }
            }
        }
        Ok(self.store.junction(mode, parts))
    }
}
