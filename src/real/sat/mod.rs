//! A point at which a formula without quantifiers holds, or the proof that there is none.
//!
//! The conflict-driven search in `boolean` is complete. A covering of the whole formula, the solutions of its
//! equations, and the guesses of `numeric` and `walk` take turns with it, since each is far faster on some inputs.

mod boolean;
mod bounds;
mod floats;
mod numeric;
mod origins;
mod simplex;
mod theory;
mod walk;

use super::cad::Heuristic;
use super::equations::{restore, solve_equations};
use super::finite::finite_solutions;
use super::formula::{Formula, Store};
use super::model::Model;
use crate::control::{Context, Result, fail, first_answer};
use boolean::Abstraction;
use std::time::Duration;
use theory::cover;

/// The first turn of a method with a share of 1.
const FIRST_TURN: Duration = Duration::from_millis(2);

#[derive(Clone, Copy, Debug)]
enum Method {
    Conflicts(Heuristic),
    /// The same search, which also chooses the signs of variables.
    Signs,
    Covering(Heuristic),
    Equations,
    Numeric,
    Walk,
}

/// With their shares of the time.
const METHODS: [(Method, u32); 8] = [
    (Method::Conflicts(Heuristic::Brown), 4),
    (Method::Walk, 2),
    (Method::Numeric, 2),
    (Method::Equations, 2),
    (Method::Signs, 3),
    (Method::Covering(Heuristic::Gmods), 1),
    (Method::Conflicts(Heuristic::Chained), 3),
    (Method::Covering(Heuristic::Chained), 1),
];

/// A model has been checked exactly against the formula.
pub(crate) fn satisfy(store: &mut Store, formula: Formula, cx: &Context) -> Result<Option<Model>> {
    let variables = store.free_variables(formula).to_vec();
    let (reduced, solved) = solve_equations(store, formula, &variables, cx)?;
    let found = match reduced.truth() {
        Some(truth) => truth.then(|| Model::new(store.vars)),
        None => search(store, reduced, cx)?,
    };
    let Some(model) = found else { return Ok(None) };
    let mut model = restore(model, &solved, cx)?;
    if !model.satisfies(store, formula, cx)? {
        fail!(Internal, "a model has failed its check");
    }
    Ok(Some(model))
}

fn search(store: &mut Store, formula: Formula, cx: &Context) -> Result<Option<Model>> {
    let mut abstraction = Abstraction::new(store, formula, cx)?;
    let mut signed = None;
    let mut rng = cx.rng();
    let mut guesses = 0;
    first_answer(&METHODS.map(|method| method.1), FIRST_TURN, cx, &mut |number, cx| {
        // Guessing never ends by itself, so it stops once the other methods have all met a limit.
        guesses = if matches!(METHODS[number].0, Method::Numeric | Method::Walk) { guesses + 1 } else { 0 };
        if guesses > 2 {
            return Ok(None);
        }
        Ok(match METHODS[number].0 {
            Method::Conflicts(heuristic) => Some(abstraction.solve(store, heuristic, cx)?),
            Method::Signs => {
                let own = signed.take().map_or_else(|| Abstraction::with_signs(store, formula, cx), Ok)?;
                Some(signed.insert(own).solve(store, Heuristic::Brown, cx)?)
            }
            Method::Covering(heuristic) => Some(cover(store, &[formula], heuristic, &[], cx)?.ok()),
            Method::Equations => finite_solutions(store, formula, cx)?.map(|mut models| models.pop()),
            Method::Numeric => numeric::guess(store, formula, &mut rng, cx)?.map(Some),
            Method::Walk => walk::guess(store, formula, &mut rng, cx)?.map(Some),
        })
    })
}
