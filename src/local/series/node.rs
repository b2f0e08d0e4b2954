//! The graph behind lazy series: each node has a rule, its operands, and the parts that it has computed.
//!
//! Part k of a node needs only the parts up to k of its operands. Extending and dropping use a list, not recursion,
//! so a chain of any length is safe. No lock is held while computing: a node's state is copied, which shares its
//! polynomials, and put back even if the work was interrupted.

use super::relaxed::Square;
use super::rules::Rule;
use super::{Grading, Series};
use crate::control::{Context, Result};
use crate::poly::{Poly, with_base};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The memory for a homogeneous part, apart from its terms.
const PART_BYTES: usize = 200;

/// Homogeneous parts, from degree 0.
pub(super) type Parts = Vec<Poly>;

/// A product of powers of operands.
#[derive(Clone, Default)]
pub(super) struct Power {
    pub parts: Parts,
    /// What is known of its later parts.
    pub squares: Vec<Square>,
}

#[derive(Clone, Default)]
pub(super) struct State {
    /// The series that the node stands for, all of the same length.
    pub outputs: [Parts; 2],
    /// The products of powers of operands that a rule has needed, by their exponents.
    pub powers: FxHashMap<Vec<u64>, Power>,
    /// What is known of later parts of the rule's product.
    pub squares: Vec<Square>,
}

pub(super) struct Node {
    pub grading: Arc<Grading>,
    pub rule: Rule,
    operands: Vec<Series>,
    state: Mutex<State>,
}

impl Node {
    pub(super) fn new(grading: &Arc<Grading>, rule: Rule, operands: Vec<Series>) -> Arc<Node> {
        Arc::new(Node { grading: grading.clone(), rule, operands, state: Mutex::default() })
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn known(&self) -> usize {
        self.state().outputs[0].len()
    }

    /// Computes the first `count` parts of this node and of all below it.
    pub(super) fn extend(&self, count: usize, cx: &Context) -> Result<()> {
        let mut pending = vec![self];
        let memory = cx.charge(0.0)?;
        while let Some(&node) = pending.last() {
            cx.check()?;
            if let Some(operand) = node.operands.iter().find(|operand| operand.node.known() < count) {
                pending.push(&operand.node);
                continue;
            }
            pending.pop();
            cx.afford(PART_BYTES as f64 * count.saturating_sub(node.known()) as f64)?;
            let operands: Vec<Parts> = node.operands.iter().map(|operand| operand.known_parts(count)).collect();
            let mut state = node.state().clone();
            let outcome = (state.outputs[0].len()..count).try_for_each(|degree| {
                cx.report("degrees", degree, count)?;
                let parts = node.rule.next(&node.grading, &operands, &mut state, cx)?;
                let bytes =
                    parts.iter().map(|part| with_base!(part.ring(), d => part.value(d).num.bytes())).sum::<usize>();
                state.outputs.iter_mut().zip(parts).for_each(|(output, part)| output.push(part));
                memory.grow(PART_BYTES + bytes * (2 + state.powers.len()))
            });
            let mut kept = node.state();
            if state.outputs[0].len() > kept.outputs[0].len() {
                *kept = state;
            }
            outcome?;
        }
        Ok(())
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.operands);
        while let Some(series) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(series.node) {
                orphans.append(&mut node.operands);
            }
        }
    }
}
