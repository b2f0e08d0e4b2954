//! The solutions of a formula whose equations have finitely many, from their univariate representation.

use super::algebra::{InRing, Polynomial, renumbered, variable};
use super::bases::equation_of;
use super::formula::{Formula, Mode, Store};
use super::model::Model;
use super::point::roots_above;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::{Coefficients, Order, Poly};
use crate::roots::SolveOptions;

/// All points at which a formula without quantifiers holds. `None` unless it is a conjunction whose equations have
/// finitely many complex solutions in its variables.
pub(crate) fn finite_solutions(store: &Store, formula: Formula, cx: &Context) -> Result<Option<Vec<Model>>> {
    let mut equations: Vec<Polynomial> = Vec::new();
    for part in store.flat_parts(Mode::All, formula) {
        equations.extend(equation_of(store, part, cx)?);
    }
    let variables = store.free_variables(formula);
    if variables.is_empty() || equations.len() < variables.len() {
        return Ok(None);
    }
    let system = InRing::new(&equations.iter().collect::<Vec<_>>(), Coefficients::Rationals, Order::default())?;
    if system.variables != variables {
        return Ok(None);
    }
    let solutions = system.ring.solve(&system.polys, &SolveOptions::default(), &cx.certifying())?;
    let Some(found) = solutions.representation else { return Ok((solutions.dimension < 0).then(Vec::new)) };
    // The first coordinate is the root t, and each further one is linear above it.
    let width = variables.len() + 1;
    let parts = |poly: &Poly| {
        let value = poly.value(&Integers);
        [&value.num, &*value.denominator()].map(|part| renumbered(part, width, &|_| 0))
    };
    let [divisor, divisor_scale] = parts(&found.denominator);
    let mut models = Vec::new();
    for root in roots_above(&mut [], &parts(&found.polynomial)[0], cx)?.roots {
        let mut point = vec![root];
        for numerator in &found.numerators {
            let [dividend, dividend_scale] = parts(numerator);
            let initial = divisor.mul(&dividend_scale, cx)?;
            let linear = variable(width, point.len()).mul(&initial, cx)?.sub(&dividend.mul(&divisor_scale, cx)?);
            let coordinate = roots_above(&mut point, &linear, cx)?.roots;
            point.extend(coordinate);
        }
        let mut model = Model::new(store.vars);
        model.append(variables.iter().copied().zip(1..), point);
        if model.satisfies(store, formula, cx)? {
            models.push(model);
        }
    }
    Ok(Some(models))
}
