//! The real solutions of a formula, or a point in each connected component of them.

use super::cad::{HEURISTICS, Heuristic, Role, Search, variable_order};
use super::equations::{restore, solve_equations};
use super::finite::finite_solutions;
use super::formula::{Formula, Store};
use super::lower::Lowered;
use super::model::{Exact, Model};
use super::qe::Memory;
use super::questions::{FIRST_TURN, RealFormula};
use crate::arith::Rational;
use crate::control::{AUTO, Context, Result, first_answer};
use crate::roots::{Interval, RealRoot};

/// The value of a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealValue {
    /// The variable.
    pub name: String,
    /// An enclosure, to the digits that were asked for.
    pub value: Interval,
    /// A fraction, or `root(POLYNOMIAL, K)` for the k-th real root of its minimal polynomial. Formulas read both.
    pub exact: String,
    /// The number itself.
    pub root: RealRoot,
}

/// Points at which a formula holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealPoints {
    /// Whether these are all. If not, there are infinitely many, and each connected component has at least one of these.
    pub finite: bool,
    /// In lexicographic order, with the variables in the order of their names.
    pub points: Vec<Vec<RealValue>>,
}

impl RealValue {
    pub(super) fn new(name: &str, model: &mut Model, var: usize, digits: u64, cx: &Context) -> Result<RealValue> {
        let Exact { root, polynomial, place } = model.value(var, digits, cx)?;
        let value = root.interval();
        let exact = match value.is_exact() {
            true => Rational::new(value.ends[0].clone(), value.denominator.clone()).to_string(),
            false => format!("root({}, {})", polynomial.to_text(cx)?, place + 1),
        };
        Ok(RealValue { name: name.into(), value, exact, root })
    }
}

/// A sample of each cell of a covering on which the formula holds. Cells are connected, so no component is missed.
fn samples(
    store: &Store,
    formula: Formula,
    variables: &[usize],
    heuristic: Heuristic,
    cx: &Context,
) -> Result<(Vec<Model>, bool)> {
    let order = variable_order(store, formula, &[(Role::Free, variables.to_vec())], heuristic, cx)?;
    let mut search = Search::new(store, &[formula], &order, cx)?;
    search.witnesses = Some(Vec::new());
    let is_finite = search.run()?.region.is_finite(variables.len());
    let variables: Vec<usize> = order.iter().map(|level| level.0).collect();
    let witnesses = search.witnesses.into_iter().flatten();
    Ok((witnesses.map(|point| Model::of_point(store.vars, &variables, point)).collect(), is_finite))
}

impl RealFormula {
    /// All solutions in the free variables if they are finitely many, and otherwise at least one in each connected
    /// component of them.
    pub fn points(&self, digits: u64, cx: &Context) -> Result<RealPoints> {
        crate::roots::number::bits_for(digits)?;
        let Lowered { mut store, formula, names, places, .. } = self.lowered(&mut Memory::default(), AUTO, cx)?;
        let all: Vec<usize> = self.free.iter().map(|var| places[var]).collect();
        // The solutions are a graph over those in the variables that linear equations leave, with the same components.
        let (formula, solved) = solve_equations(&mut store, formula, &all, cx)?;
        let left: Vec<usize> = all.iter().copied().filter(|&var| solved.iter().all(|step| step.0 != var)).collect();
        let (models, finite) = first_answer(&[4, 1, 1, 1], FIRST_TURN, cx, &mut |number, cx| match number {
            0 if store.free_variables(formula).len() < left.len() => Ok(None),
            0 => Ok(finite_solutions(&store, formula, cx)?.map(|models| (models, true))),
            _ => samples(&store, formula, &left, HEURISTICS[number - 1], cx).map(Some),
        })?;
        let mut points: Vec<Vec<RealValue>> = Vec::new();
        for model in models {
            let mut model = restore(model, &solved, cx)?;
            let point = all.iter().map(|&var| RealValue::new(&names[var], &mut model, var, digits, cx));
            let point = point.collect::<Result<Vec<_>>>()?;
            let mut places = 0..points.len();
            while !places.is_empty() {
                let middle = places.start + places.len() / 2;
                places =
                    if precedes(&point, &points[middle], cx)? { places.start..middle } else { middle + 1..places.end };
            }
            points.insert(places.start, point);
        }
        Ok(RealPoints { finite, points })
    }
}

fn precedes(a: &[RealValue], b: &[RealValue], cx: &Context) -> Result<bool> {
    match a.iter().zip(b).find(|(a, b)| a.exact != b.exact) {
        Some((a, b)) => Ok(super::numbers::compare(&a.root, &b.root, cx)?.is_lt()),
        None => Ok(false),
    }
}
