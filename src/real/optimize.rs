//! Exact infima and suprema: the values that the objective takes form a set on a line, which elimination describes.
//!
//! Where the optimum is sure to be attained, the search among critical points takes turns with that.

use super::algebra::renumbered;
use super::critical::critical_points;
use super::formula::{Formula, Mode, Store};
use super::lower::{ByZero, Lowered, lower, pin};
use super::model::Model;
use super::numbers::compare;
use super::point::{Coordinate, roots_above, simplest_between};
use super::points::RealValue;
use super::qe::{Memory, eliminate};
use super::questions::{FIRST_TURN, RealFormula};
use super::sat::satisfy;
use crate::control::{AUTO, Context, Result, fail, first_answer};
use crate::roots::RealRoot;
use std::cmp::Ordering;

/// An objective with constraints, written `OBJECTIVE, FORMULA`.
///
/// ```
/// use eliminant::{Context, Optimization};
///
/// let cx = Context::new();
/// let least = Optimization::parse("x + y, x^2 + y^2 <= 1", &cx)?.minimize(6, &cx)?;
/// assert_eq!((&*least.value, &*least.exact), ("-1.41421", "root(x^2 - 2, 1)"));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Optimization {
    /// The constraints, and that the objective equals a further variable.
    pub(crate) graph: RealFormula,
    pub(crate) objective: usize,
}

/// An infimum or a supremum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// A decimal, `-infinity` or `infinity`. The infimum over no point is `infinity`, and the supremum `-infinity`.
    pub value: String,
    /// Whether the objective takes the value.
    pub attained: bool,
    /// As in [`RealValue::exact`], or the same as an infinite value.
    pub exact: String,
    /// A point at which it is attained, if there is one.
    pub point: Vec<RealValue>,
}

/// An end of a set on a line.
enum End<T> {
    Empty,
    Unbounded,
    /// With whether the set has it.
    At(T, bool),
}

/// The lower or the upper end of the set of a formula in one variable.
fn end_of(store: &Store, set: Formula, var: usize, is_upper: bool, cx: &Context) -> Result<End<Coordinate>> {
    let mut roots: Vec<Coordinate> = Vec::new();
    for factor in store.factors_in(set) {
        for mut root in roots_above(&mut [], &renumbered(&store.poly(factor).poly, 1, &|_| 0), cx)?.roots {
            let mut place = 0;
            while place < roots.len() && super::point::compare(&mut [], &mut roots[place], &mut root, cx)?.is_lt() {
                place += 1;
            }
            roots.insert(place, root);
        }
    }
    if is_upper {
        roots.reverse();
    }
    let holds = |value: Coordinate| Model::of_point(store.vars, &[var], vec![value]).satisfies(store, set, cx);
    // From outside inwards: the sector before each root, and then the root.
    for place in 0..=roots.len() {
        let (outer, inner) = roots.split_at_mut(place);
        let ends = [outer.last_mut(), inner.first_mut()];
        let [low, high] = if is_upper {
            let [a, b] = ends;
            [b, a]
        } else {
            ends
        };
        if holds(Coordinate::Rational(simplest_between(&mut [], low, high, cx)?))? {
            return Ok(outer.last().map_or(End::Unbounded, |root| End::At(root.clone(), false)));
        }
        if let Some(root) = inner.first()
            && holds(root.clone())?
        {
            return Ok(End::At(root.clone(), true));
        }
    }
    Ok(End::Empty)
}

impl Optimization {
    /// The infimum, to so many digits and exactly.
    pub fn minimize(&self, digits: u64, cx: &Context) -> Result<Optimum> {
        self.optimum(false, digits, cx)
    }

    /// The supremum, to so many digits and exactly.
    pub fn maximize(&self, digits: u64, cx: &Context) -> Result<Optimum> {
        self.optimum(true, digits, cx)
    }

    fn optimum(&self, is_upper: bool, digits: u64, cx: &Context) -> Result<Optimum> {
        crate::roots::number::bits_for(digits)?;
        let RealFormula { terms, root, free } = &self.graph;
        let wanted = [&free[..], &[self.objective]].concat();
        let Lowered { mut store, formula, places, names, .. } =
            lower(terms, *root, &wanted, ByZero::Undefined, cx, cx)?;
        let objective = places[&self.objective];
        let variables: Vec<usize> = free.iter().map(|var| places[var]).collect();
        let mut memory = Memory::default();
        let found = first_answer(&[1, 1], FIRST_TURN, cx, &mut |method, cx| match method {
            0 => by_elimination(&mut store, &mut memory, formula, (objective, &variables), is_upper, cx).map(Some),
            _ => critical_points(&mut store, formula, objective, &variables, is_upper, cx)?
                .map(|models| best_of(models, objective, is_upper, cx))
                .transpose(),
        })?;
        let (mut model, attained) = match found {
            End::At(model, attained) => (model, attained),
            end => {
                let value =
                    String::from(if matches!(end, End::Unbounded) == is_upper { "infinity" } else { "-infinity" });
                return Ok(Optimum { exact: value.clone(), value, attained: false, point: Vec::new() });
            }
        };
        let mut point = Vec::new();
        for var in variables.into_iter().filter(|_| attained) {
            point.push(RealValue::new(&names[var], &mut model, var, digits, cx)?);
        }
        let RealValue { value, exact, .. } = RealValue::new("", &mut model, objective, digits, cx)?;
        Ok(Optimum { value: value.to_decimal(digits), attained, exact, point })
    }
}

/// The model has the value of the objective, and a point if that is attained.
fn by_elimination(
    store: &mut Store,
    memory: &mut Memory,
    formula: Formula,
    (objective, variables): (usize, &[usize]),
    is_upper: bool,
    cx: &Context,
) -> Result<End<Model>> {
    let taken = store.quantified(Mode::Any, variables, formula);
    let taken = eliminate(store, memory, taken, AUTO, cx)?;
    let number = match end_of(store, taken, objective, is_upper, cx)? {
        End::Empty => return Ok(End::Empty),
        End::Unbounded => return Ok(End::Unbounded),
        End::At(number, false) => return Ok(End::At(Model::of_point(store.vars, &[objective], vec![number]), false)),
        End::At(number, true) => number,
    };
    let is_optimal = pin(store, objective, &number, cx)?;
    let optimal = store.and([formula, is_optimal]);
    let optimal = store.without_outer_quantifiers(optimal);
    let optimal = eliminate(store, memory, optimal, AUTO, cx)?;
    satisfy(store, optimal, cx)?
        .map_or_else(|| fail!(Internal, "no point attains the optimum"), |model| Ok(End::At(model, true)))
}

fn best_of(models: Vec<Model>, objective: usize, is_upper: bool, cx: &Context) -> Result<End<Model>> {
    let better = if is_upper { Ordering::Greater } else { Ordering::Less };
    let mut best: Option<(RealRoot, Model)> = None;
    for mut model in models {
        let value = model.value(objective, 1, cx)?.root;
        if best.as_ref().map_or(Ok(better), |best| compare(&value, &best.0, cx))? == better {
            best = Some((value, model));
        }
    }
    Ok(best.map_or(End::Empty, |best| End::At(best.1, true)))
}
