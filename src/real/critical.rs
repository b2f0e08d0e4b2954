//! An optimum among critical points, where it is sure to be attained.
//!
//! It is attained if the constraints are closed and no direction leads to infinity within them without worsening the
//! objective. There the gradients of the objective, of the equations and of some inequalities that hold with equality
//! are dependent (Fritz John). Each choice of those inequalities gives a system of equations. If they all have finitely
//! many solutions, the best of these is the optimum. That costs far less than a decomposition in many variables.

use super::algebra::{InRing, Polynomial, for_each_term, term_degree, total_degree, variable};
use super::finite::finite_solutions;
use super::formula::{Formula, Mode, Signs, Store};
use super::model::Model;
use super::sat::satisfy;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::matrix::Matrix;
use crate::poly::factor::next_subset;
use crate::poly::sparse::Builder;
use crate::poly::{Coefficients, Order};

/// The choices of inequalities are exponentially many in this.
const MOST_INEQUALITIES: usize = 12;

/// The terms of the highest total degree.
fn top_form(poly: &Polynomial) -> Polynomial {
    let degree = total_degree(poly);
    let mut builder = Builder::new(&Integers, poly.vars());
    for_each_term(poly, |factors, coefficient| {
        if term_degree(factors) == degree {
            builder.push_factors(factors, coefficient.clone());
        }
    });
    builder.finish()
}

/// Whether the conditions can hold at points that go to infinity. If so, their top forms meet them in the limit.
fn may_escape(
    store: &mut Store,
    conditions: &[(Polynomial, Signs)],
    variables: &[usize],
    cx: &Context,
) -> Result<bool> {
    let moves = variables.iter().map(|&var| store.condition(variable(store.vars, var), Signs::NONZERO, cx));
    let moves = moves.collect::<Result<Vec<_>>>()?;
    let mut limits = vec![store.or(moves)];
    for (poly, signs) in conditions {
        limits.push(store.condition(top_form(poly), *signs, cx)?);
    }
    let direction = store.and(limits);
    let direction = store.quantified(Mode::Any, variables, direction);
    Ok(super::qe::eliminate(store, &mut Default::default(), direction, AUTO, cx)? != Formula::FALSE)
}

/// That the gradients of some polynomials are dependent.
fn dependence(store: &mut Store, polys: &[&Polynomial], variables: &[usize], cx: &Context) -> Result<Formula> {
    let size = polys.len();
    let mut minors = Vec::new();
    let mut columns: Vec<usize> = (0..size).collect();
    while size <= variables.len() {
        let entries: Vec<_> =
            polys.iter().flat_map(|poly| columns.iter().map(|&place| poly.derivative(variables[place]))).collect();
        let moved = InRing::new(&entries.iter().collect::<Vec<_>>(), Coefficients::Integers, Order::default())?;
        let minor = Matrix::new(&moved.ring, size, size, moved.polys.clone())?.det_by(AUTO, cx)?;
        minors.push(store.condition(moved.back(&minor), Signs::ZERO, cx)?);
        if !next_subset(&mut columns, variables.len()) {
            break;
        }
    }
    Ok(store.and(minors))
}

/// Points that meet a formula and hold an optimal one, unless there is none at all. `None` if the method does not apply.
/// The formula says that `objective` is a polynomial in the variables, and these must meet weak inequalities and equations.
pub(super) fn critical_points(
    store: &mut Store,
    formula: Formula,
    objective: usize,
    variables: &[usize],
    is_upper: bool,
    cx: &Context,
) -> Result<Option<Vec<Model>>> {
    let (graph, constraints): (Vec<_>, Vec<_>) =
        store.parts(Mode::All, formula).into_iter().partition(|&part| store.has_variable(part, objective));
    let graph = if let [only] = graph[..] { store.as_equation(only) } else { None };
    let Some(graph) = graph.map(|poly| store.poly(poly).poly.clone()) else { return Ok(None) };
    let atom = |&part: &Formula| store.as_atom(part).filter(|atom| atom.1.meets(Signs::ZERO));
    let Some(atoms) = constraints.iter().map(atom).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let mut conditions: Vec<_> =
        atoms.iter().map(|atom| (Polynomial::clone(&store.poly(atom.0).poly), atom.1)).collect();
    let (equations, inequalities): (Vec<usize>, Vec<usize>) =
        (0..atoms.len()).partition(|&place| atoms[place].1 == Signs::ZERO);
    let initial = graph.initial(objective);
    if graph.degree(objective) > 1 || !initial.is_constant() || inequalities.len() > MOST_INEQUALITIES {
        return Ok(None);
    }
    let function = graph.coefficient(objective, 0).scale(&-&initial.leading());
    conditions.push((function.clone(), Signs::NONPOSITIVE.mirrored_if(is_upper)));
    if function.is_constant() || may_escape(store, &conditions, variables, cx)? {
        return Ok(None);
    }
    let feasible = store.and(constraints);
    let mut models = Vec::new();
    for choice in (0..1usize << inequalities.len()).filter(|choice| choice.count_ones() as usize <= variables.len()) {
        let chosen = inequalities.iter().zip(0..).filter(|&(_, bit)| choice >> bit & 1 == 1).map(|(place, _)| place);
        let mut polys = vec![&function];
        let mut parts = vec![feasible];
        for &place in equations.iter().chain(chosen) {
            polys.push(&conditions[place].0);
            parts.push(store.with_signs(atoms[place].0, Signs::ZERO));
        }
        parts.push(dependence(store, &polys, variables, cx)?);
        let critical = store.and(parts);
        let is_complete = store.free_variables(critical).len() == variables.len();
        match if is_complete { finite_solutions(store, critical, cx)? } else { None } {
            Some(found) => models.extend(found),
            None if satisfy(store, critical, cx)?.is_none() => {}
            None => return Ok(None),
        }
    }
    models.iter_mut().try_for_each(|model| model.solve(objective, &graph, cx))?;
    Ok(Some(models))
}
