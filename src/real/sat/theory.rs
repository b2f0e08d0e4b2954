//! Whether a conjunction has a solution, and if not, which of its conjuncts conflict.
//!
//! Cheap methods go first: linear equations, intervals, the linear relaxation, and cases. A covering decides the rest.

use super::bounds::Bounds;
use super::origins::Origins;
use super::simplex::Simplex;
use crate::arith::Rational;
use crate::control::{Context, Result};
use crate::real::algebra::vanishing_at;
use crate::real::cad::{Heuristic, Role, Search, variable_order};
use crate::real::equations::{Solved, linear_equation, restore};
use crate::real::formula::{Formula, Mode, Node, Signs, Store};
use crate::real::groups::connected;
use crate::real::model::Model;

/// Cases are nested at most this deep, and the covering takes those that are left.
const MAX_CASE_DEPTH: usize = 24;

#[derive(Clone)]
pub(super) struct Constraint {
    pub formula: Formula,
    pub origins: Origins,
}

pub(super) enum Verdict {
    Solution(Model),
    Conflict(Origins),
}

pub(super) struct Theory<'s, 'a> {
    pub store: &'s mut Store<'a>,
    pub heuristic: Heuristic,
    /// The origins from this place on stand for cases.
    pub first_case: usize,
    pub cx: &'s Context,
}

/// A covering of a conjunction: a solution, or the places of the conjuncts that conflict.
pub(super) fn cover(
    store: &mut Store,
    conjuncts: &[Formula],
    heuristic: Heuristic,
    hints: &[(usize, Rational)],
    cx: &Context,
) -> Result<std::result::Result<Model, Vec<usize>>> {
    let whole = store.and(conjuncts);
    let free = conjuncts.iter().flat_map(|&part| store.free_variables(part)).copied().collect();
    let order =
        variable_order(store, whole, &[(Role::Quantified(Mode::Any), crate::sort::distinct(free))], heuristic, cx)?;
    let variables: Vec<usize> = order.iter().map(|level| level.0).collect();
    let mut search = Search::new(store, conjuncts, &order, cx)?;
    search.witnesses = Some(Vec::new());
    search.hints =
        variables.iter().map(|&var| hints.iter().find(|hint| hint.0 == var).map(|hint| hint.1.clone())).collect();
    let covering = search.run()?;
    let witness = search.witnesses.and_then(|mut found| found.pop());
    Ok(witness.map(|point| Model::of_point(store.vars, &variables, point)).ok_or(covering.conjuncts))
}

impl Theory<'_, '_> {
    pub(super) fn check(&mut self, mut constraints: Vec<Constraint>, depth: usize) -> Result<Verdict> {
        let mut solved = Solved::new();
        let bounds = loop {
            if let Some(conflict) = self.solve_equations(&mut constraints, &mut solved)? {
                return Ok(Verdict::Conflict(conflict));
            }
            let atoms: Vec<_> =
                constraints.iter().filter_map(|c| Some((self.store.as_atom(c.formula)?, &c.origins))).collect();
            let mut bounds = Bounds::default();
            if let Some(conflict) = bounds.propagate(self.store, &atoms, self.cx)? {
                return Ok(Verdict::Conflict(conflict));
            }
            let pinned = self.pinned(&bounds)?;
            if pinned.is_empty() {
                break bounds;
            }
            constraints.extend(pinned);
        };
        let formulas: Vec<Formula> = constraints.iter().map(|constraint| constraint.formula).collect();
        let variables: Vec<usize> = (0..self.store.vars).collect();
        let mut relaxed = Vec::new();
        for group in connected(self.store, &formulas, &variables).0 {
            let own: Vec<Constraint> = group.into_iter().map(|place| constraints[place].clone()).collect();
            match self.relax(&own, &bounds)? {
                Ok(values) => relaxed.push((own, values)),
                Err(conflict) => return Ok(Verdict::Conflict(conflict)),
            }
        }
        let mut model = Model::new(self.store.vars);
        for (own, values) in relaxed {
            match self.check_connected(own, values, depth)? {
                Verdict::Solution(part) => model.merge(part),
                conflict => return Ok(conflict),
            }
        }
        restore(model, &solved, self.cx).map(Verdict::Solution)
    }

    /// Splits conjunctions, and removes variables by linear equations.
    fn solve_equations(&mut self, constraints: &mut Vec<Constraint>, solved: &mut Solved) -> Result<Option<Origins>> {
        let variables: Vec<usize> = (0..self.store.vars).collect();
        loop {
            self.store.check(self.cx)?;
            for Constraint { formula, origins } in std::mem::take(constraints) {
                if formula == Formula::FALSE {
                    return Ok(Some(origins));
                }
                let parts = self.store.parts(Mode::All, formula).into_iter();
                constraints.extend(parts.map(|formula| Constraint { formula, origins: origins.clone() }));
            }
            let formulas: Vec<Formula> = constraints.iter().map(|constraint| constraint.formula).collect();
            let Some((var, equation)) = linear_equation(self.store, &formulas, &variables) else { return Ok(None) };
            let place = formulas.iter().position(|&formula| self.store.as_equation(formula) == Some(equation));
            let used = constraints.remove(place.expect("the equation is a constraint"));
            let linear = self.store.poly(equation).poly.clone();
            for constraint in constraints.iter_mut() {
                if self.store.has_variable(constraint.formula, var) {
                    constraint.formula = self.store.at_linear_root(constraint.formula, var, &linear, self.cx)?;
                    constraint.origins.add(&used.origins);
                }
            }
            solved.push((var, linear));
        }
    }

    /// Equations for the variables that have only one value left.
    fn pinned(&mut self, bounds: &Bounds) -> Result<Vec<Constraint>> {
        let mut equations = Vec::new();
        for var in crate::sort::distinct(bounds.0.keys().copied().collect()) {
            if let [Some(low), Some(high)] = &bounds.0[&var].0
                && low.value == high.value
            {
                let formula =
                    self.store.condition(vanishing_at(self.store.vars, var, &low.value), Signs::ZERO, self.cx)?;
                equations.push(Constraint { formula, origins: low.origins.with(&high.origins) });
            }
        }
        Ok(equations)
    }

    /// A solution of the linear relaxation, in which each monomial has the bounds that its variables give it.
    fn relax(
        &mut self,
        constraints: &[Constraint],
        bounds: &Bounds,
    ) -> Result<std::result::Result<Vec<(usize, Rational)>, Origins>> {
        let mut simplex = Simplex::default();
        for constraint in constraints {
            if let Some(atom) = self.store.as_atom(constraint.formula) {
                simplex.require(self.store, atom, &constraint.origins);
            }
        }
        for monomial in simplex.monomials().into_iter().filter(|factors| !matches!(factors[..], [(_, 1)])) {
            for (end, strict) in bounds.of_monomial(&monomial).0.into_iter().zip([Signs::POSITIVE, Signs::NEGATIVE]) {
                if let Some(end) = end {
                    let signs = if end.is_strict { strict } else { strict | Signs::ZERO };
                    simplex.require_of_monomial(&monomial, &end.value, signs, &end.origins);
                }
            }
        }
        Ok(simplex.conflict(self.cx)?.map_or_else(|| Ok(simplex.values()), Err))
    }

    fn check_connected(
        &mut self,
        mut constraints: Vec<Constraint>,
        relaxed: Vec<(usize, Rational)>,
        depth: usize,
    ) -> Result<Verdict> {
        let formulas: Vec<Formula> = constraints.iter().map(|constraint| constraint.formula).collect();
        let mut guess = Model::new(self.store.vars);
        relaxed.into_iter().for_each(|(var, value)| guess.assign(var, value));
        let whole = self.store.and(formulas.clone());
        if guess.satisfies(self.store, whole, self.cx)? {
            return Ok(Verdict::Solution(guess));
        }
        let has_equations = |&place: &usize| match self.store.node(formulas[place]) {
            Node::Junction(_, cases) => cases.iter().any(|&case| self.store.as_equation(case).is_some()),
            _ => false,
        };
        let split = (0..formulas.len()).filter(has_equations).min_by_key(|&place| self.store.size(formulas[place]));
        let Some(place) = split.filter(|_| depth < MAX_CASE_DEPTH) else {
            return Ok(match cover(self.store, &formulas, self.heuristic, &[], self.cx)? {
                Ok(model) => Verdict::Solution(model),
                Err(places) => Verdict::Conflict(
                    places.into_iter().fold(Origins::default(), |all, place| all.with(&constraints[place].origins)),
                ),
            });
        };
        let Constraint { formula, mut origins } = constraints.remove(place);
        let case_origin = self.first_case + depth;
        for case in self.store.parts(Mode::Any, formula) {
            let assumed =
                [&constraints[..], &[Constraint { formula: case, origins: Origins::of(case_origin) }]].concat();
            match self.check(assumed, depth + 1)? {
                Verdict::Conflict(conflict) if conflict.has(case_origin) => origins.add(&conflict),
                // A conflict without the case is one of all cases.
                verdict => return Ok(verdict),
            }
        }
        origins.remove(case_origin);
        Ok(Verdict::Conflict(origins))
    }
}
