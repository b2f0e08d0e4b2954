//! The quantifiers that are left, by a cylindrical decomposition.

use super::{Eliminator, Memory};
use crate::control::{Context, Result};
use crate::real::cad::{Heuristic, Region, Role, Search, Value, describe, prenex, variable_order};
use crate::real::formula::{Formula, Mode, Node, Store};
use crate::real::sat::satisfy;
use std::time::{Duration, Instant};

/// A full decomposition, which gives shorter formulas than a partial one, may take this long, or this many times as
/// long as the search before it.
const FULL_TIME: Duration = Duration::from_millis(150);
const FULL_FACTOR: u32 = 4;

/// Each value that is `wanted` and that a formula takes on its free variables, with the formula for where it does.
/// The blocks give the roles of all its variables, and the first block is free.
pub(crate) fn formulas_of(
    store: &mut Store,
    formula: Formula,
    blocks: &[(Role, Vec<usize>)],
    heuristic: Heuristic,
    wanted: &dyn Fn(Value) -> bool,
    cx: &Context,
) -> Result<Vec<(Value, Formula)>> {
    let started = Instant::now();
    let order = variable_order(store, formula, blocks, heuristic, cx)?;
    let mut search = Search::new(store, &[formula], &order, cx)?;
    let region = search.run()?.region;
    if let Region::Constant(value) = region {
        return Ok(wanted(value).then_some((value, Formula::TRUE)).into_iter().collect());
    }
    let free: Vec<usize> = order[..blocks[0].1.len()].iter().map(|level| level.0).collect();
    let mut description =
        |is_partial, cx: &Context| describe(store, &mut search.table, (&region, &free), wanted, is_partial, cx);
    let time = FULL_TIME.max(FULL_FACTOR * started.elapsed());
    match cx.within(time, |cx| description(false, cx))? {
        Some(formulas) => Ok(formulas),
        None => description(true, cx),
    }
}

/// An equivalent formula without quantifiers. `None` if it has no prenex form as it stands.
pub(super) fn by_decomposition(
    store: &mut Store,
    memory: &mut Memory,
    formula: Formula,
    heuristic: Heuristic,
    cx: &Context,
) -> Result<Option<Formula>> {
    let Some(bound) = prenex(store, formula) else { return Ok(None) };
    let blocks = [vec![(Role::Free, store.free_variables(formula).to_vec())], bound].concat();
    let found = formulas_of(store, formula, &blocks, heuristic, &|value| value > 0, cx)?;
    let result = found.first().map_or(Formula::FALSE, |found| found.1);
    let result = store.simplify(result, &mut Default::default(), cx)?;
    memory.shortest.extend([result, store.not(result)]);
    Ok(Some(result))
}

impl Eliminator<'_, '_> {
    pub(super) fn decompose(&mut self, formula: Formula) -> Result<Formula> {
        // What is known of the free variables spares the cells where it fails.
        let free = self.store.free_variables(formula).to_vec();
        let mut conjuncts = vec![formula];
        for &(poly, signs) in self.known.facts() {
            let entry = self.store.poly(poly);
            if entry.degrees.iter().all(|factor| free.contains(&factor.0))
                && (signs == crate::real::formula::Signs::ZERO || entry.total_degree <= 2)
            {
                conjuncts.push(self.store.with_signs(poly, signs));
            }
        }
        let assumed = self.store.and(conjuncts);
        let result = match (self.memory.decided.get(&assumed), self.store.node(assumed)) {
            (Some(&known), _) => known,
            (_, &Node::Quantified(Mode::Any, _, body)) if free.is_empty() && !self.store.has_quantifier(body) => {
                Formula::constant(satisfy(self.store, body, self.cx)?.is_some())
            }
            _ => match by_decomposition(self.store, self.memory, assumed, self.plan.heuristic, self.cx)? {
                Some(result) => result,
                None => self.eliminate_from_inside(assumed)?,
            },
        };
        self.memory.decided.insert(assumed, result);
        self.simplify(result)
    }
}
