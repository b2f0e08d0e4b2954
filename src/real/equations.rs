//! Variables that a linear equation gives, which are removed before any other method starts.

use super::algebra::Polynomial;
use super::formula::{Formula, Knowledge, Mode, PolyId, Store};
use super::model::Model;
use crate::control::{Context, Result};
use std::sync::Arc;

/// An equation is not put in if that would give a term a higher degree than this.
const MAX_SUBSTITUTED_DEGREE: u64 = 64;

/// Variables with the linear equations that have removed them, in that order.
pub(crate) type Solved = Vec<(usize, Arc<Polynomial>)>;

/// Gives the variables that were removed their values.
pub(crate) fn restore(mut model: Model, solved: &Solved, cx: &Context) -> Result<Model> {
    solved.iter().rev().try_for_each(|(var, linear)| model.solve(*var, linear, cx))?;
    Ok(model)
}

/// The equation among the conjuncts that is cheapest to solve for one of the variables: it is linear in that, and its
/// initial is constant.
pub(crate) fn linear_equation(store: &Store, conjuncts: &[Formula], variables: &[usize]) -> Option<(usize, PolyId)> {
    let mut equations: Vec<PolyId> = conjuncts.iter().filter_map(|&part| store.as_equation(part)).collect();
    crate::sort::by_key(&mut equations, |&id| (store.poly(id).total_degree, store.poly(id).poly.len()));
    for equation in equations {
        let entry = store.poly(equation);
        let is_pivot = |&&(var, degree): &&(usize, u64)| {
            degree == 1 && variables.contains(&var) && entry.poly.initial(var).is_constant()
        };
        // The variable that occurs least and lowest spreads the fewest terms.
        let spread = |&(var, _): &(usize, u64)| {
            let users = conjuncts.iter().filter(|&&part| store.has_variable(part, var));
            let degree = |&part: &Formula| store.as_atom(part).map_or(1, |atom| store.poly(atom.0).degree(var));
            (users.clone().map(degree).max().unwrap_or(0), users.count(), var)
        };
        if let Some((degree, _, var)) = entry.degrees.iter().filter(is_pivot).map(spread).min()
            && (entry.total_degree == 1 || degree.saturating_mul(entry.total_degree) <= MAX_SUBSTITUTED_DEGREE)
        {
            return Some((var, equation));
        }
    }
    None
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
