//! The order of the variables of a decomposition, within what the quantifiers allow.
//!
//! These are the first steps of the heuristics in `triangular/projection.rs`. A covering projects little of what those
//! would, so only the polynomials of the input are measured.

use super::covering::Role;
use crate::control::{Context, Result};
use crate::real::algebra::{for_each_term, term_degree};
use crate::real::formula::{Formula, Mode, Node, Store};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Heuristic {
    /// First project the least sum of degrees.
    Gmods,
    /// First project the least degree; then the least total degree of a term with the variable; then the fewest such.
    Brown,
    /// Keep the variables of each polynomial together, so that an atom is settled early.
    Chained,
}

pub(crate) const HEURISTICS: [Heuristic; 3] = [Heuristic::Brown, Heuristic::Chained, Heuristic::Gmods];

#[derive(Clone, Copy, Default)]
struct Measure {
    degree: u64,
    degree_sum: u64,
    term_degree: u64,
    terms: u64,
}

/// The variables of the blocks, outermost first, with each block in the order of the heuristic.
pub(crate) fn variable_order(
    store: &Store,
    formula: Formula,
    blocks: &[(Role, Vec<usize>)],
    heuristic: Heuristic,
    cx: &Context,
) -> Result<Vec<(usize, Role)>> {
    let polys = store.factors_in(formula);
    let mut measures: FxHashMap<usize, Measure> = FxHashMap::default();
    for &poly in &polys {
        for &(var, degree) in &store.poly(poly).degrees {
            let measure = measures.entry(var).or_default();
            measure.degree = measure.degree.max(degree);
            measure.degree_sum = measure.degree_sum.saturating_add(degree);
        }
        for_each_term(&store.poly(poly).poly, |factors, _| {
            let total = term_degree(factors);
            for factor in factors {
                let measure = measures.entry(factor.0).or_default();
                measure.term_degree = measure.term_degree.max(total);
                measure.terms += 1;
            }
        });
    }
    let mut order: Vec<(usize, Role)> = Vec::new();
    for (role, variables) in blocks {
        let mut sorted = variables.clone();
        sort::by_key(&mut sorted, |var| {
            let own = measures.get(var).copied().unwrap_or_default();
            let first = if heuristic == Heuristic::Gmods { own.degree_sum } else { own.degree };
            std::cmp::Reverse((first, own.term_degree, own.terms))
        });
        let mut unplaced: FxHashSet<usize> = sorted.iter().copied().collect();
        while heuristic == Heuristic::Chained && !sorted.is_empty() {
            cx.check()?;
            // The next is the variable that leaves the fewest others missing from some polynomial.
            let mut missing: FxHashMap<usize, usize> = FxHashMap::default();
            for &poly in &polys {
                let open =
                    || store.poly(poly).degrees.iter().map(|factor| factor.0).filter(|var| unplaced.contains(var));
                let count = open().count();
                if store.poly(poly).degrees.len() > 1 {
                    open().for_each(|var| {
                        _ = missing.entry(var).and_modify(|least| *least = count.min(*least)).or_insert(count)
                    });
                }
            }
            let place = (0..sorted.len()).min_by_key(|&place| missing.get(&sorted[place])).unwrap_or(0);
            unplaced.remove(&sorted[place]);
            order.push((sorted.remove(place), *role));
        }
        order.extend(sorted.into_iter().map(|var| (var, *role)));
    }
    Ok(order)
}

/// The blocks of quantifiers of a prenex form, outermost first. `None` if a variable is bound in two places.
pub(crate) fn prenex(store: &Store, formula: Formula) -> Option<Vec<(Role, Vec<usize>)>> {
    let bound = store.bound_variables(formula);
    if sort::distinct(bound.clone()).len() < bound.len() {
        return None;
    }
    // Even blocks are existential. Each quantifier joins the first block of its mode that is not outside its parents'.
    let mut depths: FxHashMap<Formula, usize> = FxHashMap::default();
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for part in store.reachable(formula, &|part| store.has_quantifier(part)).into_iter().rev() {
        let mut depth = depths.get(&part).copied().unwrap_or(0);
        let inner = match store.node(part) {
            Node::Atom(..) => continue,
            Node::Junction(_, parts) => &parts[..],
            Node::Quantified(mode, variables, body) => {
                depth += usize::from((depth % 2 == 0) != (*mode == Mode::Any));
                blocks.resize(blocks.len().max(depth + 1), Vec::new());
                blocks[depth].extend(variables.iter());
                std::slice::from_ref(body)
            }
        };
        for &part in inner {
            depths.entry(part).and_modify(|known| *known = depth.max(*known)).or_insert(depth);
        }
    }
    let roles = [Mode::Any, Mode::All].map(Role::Quantified).into_iter().cycle();
    Some(roles.zip(blocks).filter(|block| !block.1.is_empty()).collect())
}
