//! Variables that a linear equation gives, which are removed before any other method starts.

use super::algebra::Polynomial;
use super::formula::{Formula, Knowledge, Mode, PolyId, Store};
use super::model::Model;
use crate::control::{Context, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// An equation is not put in if that would give a term a higher degree than this.
const MAX_SUBSTITUTED_DEGREE: u64 = 64;
/// With fewer conjuncts, the formula is put together after each substitution: trades that time against the chance that
/// merged atoms give a cheaper equation.
const LONG_CONJUNCTION: usize = 100;

/// Variables with the linear equations that have removed them, in that order.
pub(crate) type Solved = Vec<(usize, Arc<Polynomial>)>;

/// Gives the variables that were removed their values.
pub(crate) fn restore(mut model: Model, solved: &Solved, cx: &Context) -> Result<Model> {
    solved.iter().rev().try_for_each(|(var, linear)| model.solve(*var, linear, cx))?;
    Ok(model)
}

/// Equations are solved in the order of this.
fn cost(store: &Store, equation: PolyId) -> (u64, usize) {
    let entry = store.poly(equation);
    (entry.total_degree, entry.poly.len())
}

/// The unknown that an equation is best solved for: it is linear in that, and its initial is constant. `users` gives
/// the conjuncts that hold a variable.
fn pivot(
    store: &Store,
    equation: PolyId,
    is_unknown: &dyn Fn(usize) -> bool,
    users: &dyn Fn(usize) -> Vec<Formula>,
) -> Option<usize> {
    let entry = store.poly(equation);
    let is_pivot =
        |&&(var, degree): &&(usize, u64)| degree == 1 && is_unknown(var) && entry.poly.initial(var).is_constant();
    // The variable that occurs least and lowest spreads the fewest terms.
    let spread = |&(var, _): &(usize, u64)| {
        let users = users(var);
        let degree = |&part: &Formula| store.as_atom(part).map_or(1, |atom| store.poly(atom.0).degree(var));
        (users.iter().map(degree).max().unwrap_or(0), users.len(), var)
    };
    let (degree, _, var) = entry.degrees.iter().filter(is_pivot).map(spread).min()?;
    (entry.total_degree == 1 || degree.saturating_mul(entry.total_degree) <= MAX_SUBSTITUTED_DEGREE).then_some(var)
}

/// The equation among the conjuncts that is cheapest to solve for one of the variables, and that variable.
pub(crate) fn linear_equation(store: &Store, conjuncts: &[Formula], variables: &[usize]) -> Option<(usize, PolyId)> {
    let mut equations: Vec<PolyId> = conjuncts.iter().filter_map(|&part| store.as_equation(part)).collect();
    crate::sort::by_key(&mut equations, |&equation| cost(store, equation));
    let users = |var| conjuncts.iter().copied().filter(|&part| store.has_variable(part, var)).collect();
    let is_unknown = |var| variables.contains(&var);
    equations.into_iter().find_map(|equation| Some((pivot(store, equation, &is_unknown, &users)?, equation)))
}

/// A conjunction in which a substitution touches only the conjuncts that hold its variable.
#[derive(Default)]
struct Conjunction {
    conjuncts: FxHashSet<Formula>,
    users: FxHashMap<usize, FxHashSet<Formula>>,
    /// The equations that have not been tried, the cheapest on top. Some may have been removed since.
    untried: BinaryHeap<Reverse<((u64, usize), Formula)>>,
}

impl Conjunction {
    fn add(&mut self, store: &Store, formula: Formula) {
        for part in store.flat_parts(Mode::All, formula) {
            if self.conjuncts.insert(part) {
                store.free_variables(part).iter().for_each(|&var| _ = self.users.entry(var).or_default().insert(part));
                self.untried.extend(store.as_equation(part).map(|equation| Reverse((cost(store, equation), part))));
            }
        }
    }

    fn remove(&mut self, store: &Store, part: Formula) {
        self.conjuncts.remove(&part);
        store.free_variables(part).iter().for_each(|&var| _ = self.users.entry(var).or_default().remove(&part));
    }

    fn users(&self, var: usize) -> Vec<Formula> {
        self.users.get(&var).into_iter().flatten().copied().collect()
    }
}

/// Removes variables by the linear equations of a long conjunction, in one sweep, and adds those to `solved`. A short
/// conjunction stays as it is. Putting it together again after each variable would take quadratic time and memory.
pub(crate) fn sweep_equations(
    store: &mut Store,
    formula: Formula,
    variables: &[usize],
    solved: &mut Solved,
    cx: &Context,
) -> Result<Formula> {
    if store.flat_parts(Mode::All, formula).len() < LONG_CONJUNCTION {
        return Ok(formula);
    }
    let unknowns: FxHashSet<usize> = variables.iter().copied().collect();
    let before = solved.len();
    let mut conjunction = Conjunction::default();
    conjunction.add(store, formula);
    while let Some(Reverse((_, part))) = conjunction.untried.pop() {
        store.check(cx)?;
        let Some(equation) = store.as_equation(part).filter(|_| conjunction.conjuncts.contains(&part)) else {
            continue;
        };
        let Some(var) = pivot(store, equation, &|var| unknowns.contains(&var), &|var| conjunction.users(var)) else {
            continue;
        };
        let linear = store.poly(equation).poly.clone();
        for user in crate::sort::distinct(conjunction.users(var)) {
            conjunction.remove(store, user);
            let image = store.at_linear_root(user, var, &linear, cx)?;
            conjunction.add(store, image);
        }
        solved.push((var, linear));
    }
    Ok(if solved.len() == before { formula } else { store.and(Vec::from_iter(conjunction.conjuncts)) })
}

/// The formula without those of the variables that its linear equations give, and those equations.
pub(crate) fn solve_equations(
    store: &mut Store,
    mut formula: Formula,
    variables: &[usize],
    cx: &Context,
) -> Result<(Formula, Solved)> {
    let mut solved = Solved::new();
    loop {
        formula = store.simplify(formula, &mut Knowledge::default(), cx)?;
        let before = solved.len();
        formula = sweep_equations(store, formula, variables, &mut solved, cx)?;
        while let Some((var, equation)) = linear_equation(store, &store.flat_parts(Mode::All, formula), variables) {
            store.check(cx)?;
            let linear = store.poly(equation).poly.clone();
            formula = store.at_linear_root(formula, var, &linear, cx)?;
            solved.push((var, linear));
        }
        if solved.len() == before {
            return Ok((formula, solved));
        }
    }
}
