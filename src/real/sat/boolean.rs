//! Conflict-driven search: a SAT solver proposes signs, and each conflict of the theory comes back as a clause.
//!
//! A polynomial has two Boolean variables, for `<= 0` and `>= 0`. Only the atoms that the proposal needs to make the
//! formula true go to the theory.

use super::origins::Origins;
use super::simplex::Simplex;
use super::theory::{Constraint, Theory, Verdict};
use crate::control::{Context, Result, fail};
use crate::real::algebra::{for_each_term, variable};
use crate::real::cad::Heuristic;
use crate::real::formula::{Formula, Mode, Node, PolyId, Signs, Store};
use crate::real::model::Model;
use crate::sort;
use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

/// About what the solver keeps for a variable or a short clause.
const CLAUSE_BYTES: f64 = 128.0;

/// The state of a search, which can go on after a limit has stopped it.
pub(super) struct Abstraction {
    formula: Formula,
    solver: BasicSolver,
    /// Each implies its formula.
    literals: FxHashMap<Formula, Lit>,
    /// `<= 0` and `>= 0`.
    sides: FxHashMap<PolyId, [Lit; 2]>,
    /// Variables whose signs the solver chooses as well.
    signed: Vec<PolyId>,
    simplex: Simplex,
}

impl Abstraction {
    pub(super) fn new(store: &Store, formula: Formula, cx: &Context) -> Result<Abstraction> {
        let mut own = Abstraction {
            formula,
            solver: BasicSolver::default(),
            literals: FxHashMap::default(),
            sides: FxHashMap::default(),
            signed: Vec::new(),
            simplex: Simplex::default(),
        };
        let parts = store.reachable(formula, &|_| true);
        cx.afford(4.0 * CLAUSE_BYTES * parts.len() as f64)?;
        for part in parts {
            cx.check()?;
            let literal = match store.node(part) {
                &Node::Atom(poly, signs) => {
                    let [at_most, at_least] = own.sides(poly);
                    match signs {
                        Signs::NONPOSITIVE => at_most,
                        Signs::NONNEGATIVE => at_least,
                        Signs::NEGATIVE => !at_least,
                        Signs::POSITIVE => !at_most,
                        Signs::ZERO => own.gate(Mode::All, vec![at_most, at_least]),
                        _ => own.gate(Mode::Any, vec![!at_most, !at_least]),
                    }
                }
                Node::Junction(mode, parts) => own.gate(*mode, parts.iter().map(|part| own.literals[part]).collect()),
                Node::Quantified(..) => unreachable!("quantifiers have been eliminated"),
            };
            own.literals.insert(part, literal);
        }
        own.clause(vec![own.literals[&formula]]);
        // Above one threshold of a form, it is above the lower ones.
        let mut polys: Vec<PolyId> = own.sides.keys().copied().collect();
        sort::by_key(&mut polys, |&poly| (store.poly(poly).form, &store.poly(poly).threshold));
        for pair in polys.windows(2).filter(|pair| store.poly(pair[0]).form == store.poly(pair[1]).form) {
            own.clause(vec![!own.sides[&pair[0]][0], !own.sides[&pair[1]][1]]);
        }
        Ok(own)
    }

    /// The same, with the signs of the variables in products left to the solver. Zeros then make products vanish, and
    /// the other signs bound them, which often refutes a formula without a covering.
    pub(super) fn with_signs(store: &mut Store, formula: Formula, cx: &Context) -> Result<Abstraction> {
        let mut variables = Vec::new();
        for (poly, _) in store.atoms(formula) {
            for_each_term(&store.poly(poly).poly, |factors, _| {
                variables.extend(factors.iter().filter(|_| factors.len() > 1).map(|factor| factor.0));
            });
        }
        let mut own = Abstraction::new(store, formula, cx)?;
        for var in sort::distinct(variables) {
            let zero = store.condition(variable(store.vars, var), Signs::ZERO, cx)?;
            own.signed.extend(store.as_equation(zero));
        }
        own.signed.clone().into_iter().for_each(|poly| _ = own.sides(poly));
        Ok(own)
    }

    fn literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, mut literals: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut literals);
    }

    fn sides(&mut self, poly: PolyId) -> [Lit; 2] {
        self.sides.get(&poly).copied().unwrap_or_else(|| {
            let sides = [self.literal(), self.literal()];
            self.clause(sides.to_vec());
            self.sides.insert(poly, sides);
            sides
        })
    }

    fn gate(&mut self, mode: Mode, mut parts: Vec<Lit>) -> Lit {
        let gate = self.literal();
        if mode == Mode::All {
            parts.into_iter().for_each(|part| self.clause(vec![!gate, part]));
        } else {
            parts.push(!gate);
            self.clause(parts);
        }
        gate
    }

    fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Atoms that hold in the proposal and imply the formula.
    fn implicant(&self, store: &Store) -> Vec<(PolyId, Signs)> {
        let mut needed: FxHashMap<PolyId, Signs> = FxHashMap::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![self.formula];
        // Disjunctions wait until all that is certain is known, since that may satisfy them.
        let mut choices = Vec::new();
        while let Some(part) = pending.pop().or_else(|| {
            let parts: &[Formula] = choices.pop()?;
            let is_met = |part| {
                store
                    .as_atom(part)
                    .is_some_and(|(poly, signs)| needed.get(&poly).is_some_and(|own| own.is_within(signs)))
            };
            let holding = parts.iter().copied().filter(|part| self.is_true(self.literals[part]));
            holding.min_by_key(|&part| if seen.contains(&part) || is_met(part) { 0 } else { store.size(part) })
        }) {
            match store.node(part) {
                _ if !seen.insert(part) => {}
                &Node::Atom(poly, signs) => {
                    let strict = if self.is_true(self.sides[&poly][0]) { Signs::NEGATIVE } else { Signs::POSITIVE };
                    let own = needed.entry(poly).or_insert(Signs::ANY);
                    *own = *own & if signs == Signs::NONZERO { strict } else { signs };
                }
                Node::Junction(Mode::All, parts) => pending.extend(parts.iter()),
                Node::Junction(Mode::Any, parts) => choices.push(parts),
                Node::Quantified(..) => {}
            }
        }
        for &poly in &self.signed {
            let sign = match self.sides[&poly].map(|side| self.is_true(side)) {
                [true, true] => Signs::ZERO,
                [true, false] => Signs::NEGATIVE,
                _ => Signs::POSITIVE,
            };
            needed.insert(poly, sign);
        }
        sort::entries(needed)
    }

    /// Forbids the atoms of a conflict.
    fn learn(&mut self, atoms: &[(PolyId, Signs)], conflict: &Origins) {
        let mut clause = Vec::new();
        for (_, (poly, signs)) in atoms.iter().enumerate().filter(|&(place, _)| conflict.has(place)) {
            let [at_most, at_least] = self.sides[poly];
            match *signs {
                Signs::NEGATIVE => clause.push(at_least),
                Signs::POSITIVE => clause.push(at_most),
                Signs::NONPOSITIVE => clause.push(!at_most),
                Signs::NONNEGATIVE => clause.push(!at_least),
                _ => clause.extend([!at_most, !at_least]),
            }
        }
        self.clause(clause);
    }

    pub(super) fn solve(&mut self, store: &mut Store, heuristic: Heuristic, cx: &Context) -> Result<Option<Model>> {
        let watched = cx.clone();
        self.solver.cb_mut().set_stop(move || watched.check().is_err());
        loop {
            store.check(cx)?;
            cx.afford(CLAUSE_BYTES * self.solver.num_clauses() as f64)?;
            match self.solver.solve_limited(&[]) {
                answer if answer == lbool::FALSE => return Ok(None),
                answer if answer == lbool::TRUE => {}
                _ => {
                    cx.check()?;
                    fail!(Limit, "the search was stopped");
                }
            }
            let atoms = self.implicant(store);
            self.simplex.clear_bounds();
            for (place, &atom) in atoms.iter().enumerate() {
                self.simplex.require(store, atom, &Origins::of(place));
            }
            if let Some(conflict) = self.simplex.conflict(cx)? {
                self.learn(&atoms, &conflict);
                continue;
            }
            let constraint = |(place, &(poly, signs))| Constraint {
                formula: store.with_signs(poly, signs),
                origins: Origins::of(place),
            };
            let constraints = atoms.iter().enumerate().map(constraint).collect();
            match (Theory { store, heuristic, first_case: atoms.len(), cx }).check(constraints, 0)? {
                Verdict::Solution(model) => return Ok(Some(model)),
                Verdict::Conflict(conflict) => self.learn(&atoms, &conflict),
            }
        }
    }
}
