//! Equations brought into triangular form by a Gröbner basis, before a decomposition.
//!
//! Iterated resultants have many factors that belong to no solution. A lexicographic basis has the equations of the
//! projection itself, and is often linear in the variables that are to go.

use super::algebra::{InRing, Polynomial, renumbered};
use super::formula::{Formula, Mode, Signs, Store};
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Coefficients, Order};

/// The polynomial of a conjunct that is an equation. One that has been factored is a disjunction.
pub(crate) fn equation_of(store: &Store, conjunct: Formula, cx: &Context) -> Result<Option<Polynomial>> {
    let factors = store.parts(Mode::Any, conjunct).into_iter().map(|case| store.as_equation(case));
    let Some(factors) = factors.collect::<Option<Vec<_>>>().filter(|factors| !factors.is_empty()) else {
        return Ok(None);
    };
    let factors: Vec<_> = factors.into_iter().map(|id| Polynomial::clone(&store.poly(id).poly)).collect();
    Polynomial::product(&factors, cx).map(Some)
}

/// An equivalent conjunction, whose equations are a basis that eliminates these variables. `None` unless it has several.
pub(crate) fn with_basis(
    store: &mut Store,
    formula: Formula,
    eliminated: &[usize],
    cx: &Context,
) -> Result<Option<Formula>> {
    let mut equations = Vec::new();
    let mut parts = Vec::new();
    for conjunct in store.flat_parts(Mode::All, formula) {
        match equation_of(store, conjunct, cx)? {
            Some(equation) => equations.push(equation),
            None => parts.push(conjunct),
        }
    }
    if equations.len() < 2 {
        return Ok(None);
    }
    let mut order = store.free_variables(formula).to_vec();
    crate::sort::by_cached_key(&mut order, |var| !eliminated.contains(var));
    let place = |var: usize| order.iter().position(|&other| other == var).unwrap_or(0);
    let ordered = equations.iter().map(|poly| cx.check().map(|()| renumbered(poly, order.len(), &place)));
    let ordered = ordered.collect::<Result<Vec<Polynomial>>>()?;
    let system = InRing::new(&ordered.iter().collect::<Vec<_>>(), Coefficients::Rationals, Order::Lex)?;
    for element in Basis::new_by(&system.ring, &system.polys, AUTO, &cx.certifying())?.groebner() {
        let poly = renumbered(&element.value(&Integers).num, store.vars, &|own| order[system.variables[own]]);
        parts.push(store.condition(poly, Signs::ZERO, cx)?);
    }
    Ok(Some(store.and(parts)))
}
