//! The choice of the next step on a conjunction: the one that makes the fewest copies of it.

use super::counting::has_root;
use super::substitution::{Substitution, TestPoints, test_points};
use super::symmetry::{Symmetries, symmetries};
use super::{Eliminator, Reach};
use crate::control::Result;
use crate::real::algebra::{Polynomial, for_each_term, signed_remainder, vanishing_at, variable};
use crate::real::formula::{Formula, Mode, Node, PolyId, Signs, Store};

/// The costs of steps, in halves of a copy. See also [`TestPoints::count`].
const LINEAR_EQUATION_COST: u64 = 3;
const SYMMETRY_COST: u64 = 2;
const QUADRATIC_EQUATION_COST: u64 = 7;
/// What a step costs more if it raises the degrees of the other variables of the block.
const DEGREE_COST: u64 = 6;

enum Step {
    /// Into the cases of a conjunct.
    Split(Formula),
    /// By the roots of an equation of degree 1 or 2.
    Equation(usize, PolyId),
    Substitute(usize, TestPoints),
}

impl Eliminator<'_, '_> {
    /// Cases that are simpler and together equivalent under the quantifier, unless the plan has no step left.
    pub(super) fn step(
        &mut self,
        case: Formula,
        conjuncts: &[Formula],
        variables: &[usize],
    ) -> Result<Option<Vec<Formula>>> {
        if self.plan.reach == Reach::Nothing {
            return Ok(None);
        }
        if let Some(lowered) = self.lower_degree(case, variables)? {
            return Ok(Some(vec![lowered]));
        }
        if let (Reach::Counting, &[var]) = (self.plan.reach, variables)
            && let Some(cases) = self.count_roots(conjuncts, var)?
        {
            return Ok(Some(cases));
        }
        let cheapest = self.cheapest_step(conjuncts, variables);
        if cheapest.as_ref().is_none_or(|step| step.0 > SYMMETRY_COST)
            && let Some(cases) = self.fix_by_symmetry(case, variables)?
        {
            return Ok(Some(cases));
        }
        let Some((_, step)) = cheapest else { return Ok(None) };
        Ok(Some(match step {
            Step::Split(disjunction) => {
                let cases = self.store.parts(Mode::Any, disjunction);
                cases.into_iter().map(|part| self.replace_conjunct(conjuncts, disjunction, part)).collect()
            }
            Step::Equation(var, poly) => {
                let equation = self.store.with_signs(poly, Signs::ZERO);
                let rest = self.replace_conjunct(conjuncts, equation, Formula::TRUE);
                let mut cases =
                    Substitution { store: self.store, var, cx: self.cx }.at_roots(rest, poly, Signs::NONZERO)?;
                let mut degenerate = vec![rest];
                for (_, coefficient) in self.store.poly(poly).poly.coefficients(var) {
                    degenerate.push(self.store.condition(coefficient, Signs::ZERO, self.cx)?);
                }
                cases.push(self.store.and(degenerate));
                cases
            }
            Step::Substitute(var, tests) => {
                let (own, others): (Vec<_>, Vec<_>) =
                    conjuncts.iter().partition(|&&part| self.store.has_variable(part, var));
                let [own, others] = [own, others].map(|parts| self.store.and(parts));
                let cases = Substitution { store: self.store, var, cx: self.cx }.eliminate(own, &tests)?;
                cases.into_iter().map(|case| self.store.and([case, others])).collect()
            }
        }))
    }

    fn replace_conjunct(&mut self, conjuncts: &[Formula], old: Formula, new: Formula) -> Formula {
        self.store.and(conjuncts.iter().map(|&part| if part == old { new } else { part }).collect::<Vec<_>>())
    }

    /// The atoms in which a variable is free, unless some are under a quantifier.
    fn atoms_with(&self, conjuncts: &[Formula], var: usize) -> Option<Vec<(PolyId, Signs)>> {
        let mut atoms = Vec::new();
        for &conjunct in conjuncts.iter().filter(|&&part| self.store.has_variable(part, var)) {
            for part in self.store.reachable(conjunct, &|part| self.store.has_variable(part, var)) {
                match *self.store.node(part) {
                    _ if !self.store.has_variable(part, var) => {}
                    Node::Atom(poly, signs) => atoms.push((poly, signs)),
                    Node::Junction(..) => {}
                    Node::Quantified(..) => return None,
                }
            }
        }
        Some(atoms)
    }

    fn cheapest_step(&self, conjuncts: &[Formula], variables: &[usize]) -> Option<(u64, Step)> {
        let store = &*self.store;
        let reach = self.plan.reach;
        let bound_degree =
            |poly: &Polynomial| variables.iter().map(|&var| poly.degree(var)).fold(0, u64::saturating_add);
        let raised = if variables.len() > 1 { DEGREE_COST } else { 0 };
        let mut steps: Vec<((u64, u64), Step)> = Vec::new();
        for &conjunct in conjuncts {
            if let Node::Junction(Mode::Any, parts) = store.node(conjunct) {
                // A case is worth its copy if it brings an equation, or a quantifier to lift, or drops the variables.
                let is_useful = |part: Formula| {
                    let is_free = |part| !variables.iter().any(|&var| store.has_variable(part, var));
                    let helps = |inner| {
                        store.as_equation(inner).is_some() && !is_free(inner)
                            || matches!(store.node(inner), Node::Quantified(Mode::Any, ..))
                    };
                    is_free(part) || store.parts(Mode::All, part).into_iter().any(helps)
                };
                if parts.iter().all(|&part| is_useful(part)) {
                    steps.push(((parts.len() as u64, 0), Step::Split(conjunct)));
                }
            }
            let Some(poly) = store.as_equation(conjunct) else { continue };
            let entry = store.poly(poly);
            for &(var, degree) in entry.degrees.iter().filter(|factor| variables.contains(&factor.0)) {
                let initial = entry.poly.initial(var);
                let cost = match degree {
                    1 => LINEAR_EQUATION_COST + bound_degree(&initial).min(2),
                    2 if reach >= Reach::Quadratic => {
                        QUADRATIC_EQUATION_COST + raised + u64::from(!initial.is_constant())
                    }
                    _ => continue,
                };
                let users = conjuncts.iter().filter(|&&part| store.has_variable(part, var));
                let degrees = users.map(|&part| {
                    store.as_atom(part).map_or(2, |atom| store.poly(atom.0).degree(var).saturating_pow(2))
                });
                let growth = degrees.fold(0, u64::saturating_add).saturating_mul(entry.poly.len() as u64);
                steps.push(((cost, growth), Step::Equation(var, poly)));
            }
        }
        for &var in variables {
            let Some(atoms) = self.atoms_with(conjuncts, var) else { continue };
            let Some(tests) = test_points(store, &atoms, var) else { continue };
            let is_linear = tests.points.iter().all(|point| store.poly(point.poly).degree(var) == 1);
            // A variable of one atom leaves only that atom's projection.
            let is_alone = atoms.len() == 1;
            let cost = if is_alone { 2 } else { tests.count(store, var) + if is_linear { 1 } else { 1 + raised } };
            let needed = match is_linear {
                _ if cost <= LINEAR_EQUATION_COST => Reach::Equations,
                true => Reach::Linear,
                false => Reach::Quadratic,
            };
            if reach >= needed {
                let size = atoms.iter().map(|atom| store.poly(atom.0).poly.len() as u64).sum();
                steps.push(((cost, size), Step::Substitute(var, tests)));
            }
        }
        steps.into_iter().min_by_key(|step| step.0).map(|step| (step.0.0, step.1))
    }

    /// The cases for the values that a symmetry leaves to the variable of the highest degrees.
    fn fix_by_symmetry(&mut self, case: Formula, variables: &[usize]) -> Result<Option<Vec<Formula>>> {
        let Symmetries { shifted, scaled } = symmetries(self.store, case, variables, self.cx)?;
        let atoms = self.store.atoms(case);
        let degrees =
            |&var: &usize| atoms.iter().map(|atom| self.store.poly(atom.0).degree(var)).fold(0, u64::saturating_add);
        let (var, values) = match [shifted, scaled].map(|found| found.into_iter().max_by_key(degrees)) {
            [Some(var), _] => (var, 0..=0),
            [None, Some(var)] => (var, -1..=1),
            _ => return Ok(None),
        };
        let fixed = |value: i64| {
            self.store.at_linear_root(case, var, &vanishing_at(self.store.vars, var, &value.into()), self.cx)
        };
        values.map(fixed).collect::<Result<_>>().map(Some)
    }

    /// Takes a power of a variable as the variable, if it has no other powers.
    fn lower_degree(&mut self, case: Formula, variables: &[usize]) -> Result<Option<Formula>> {
        let cx = self.cx;
        let atoms = self.store.atoms(case);
        for &var in variables {
            let own = variable(self.store.vars, var);
            // A condition on its sign alone carries over: it picks one of the real roots.
            let sign_condition =
                self.store.parts(Mode::All, case).into_iter().filter_map(|part| self.store.as_atom(part));
            let sign_condition = sign_condition.into_iter().find(|atom| *self.store.poly(atom.0).poly == own);
            let mut stride = 0;
            for atom in atoms.iter().filter(|&&atom| Some(atom) != sign_condition) {
                for_each_term(&self.store.poly(atom.0).poly, |factors, _| {
                    let exponent = factors.iter().find(|factor| factor.0 == var).map_or(0, |factor| factor.1);
                    stride = crate::arith::number_theory::gcd_words(stride, exponent);
                });
            }
            if stride < 2 || sign_condition.is_some_and(|own| self.occurs_nested(case, own)) {
                continue;
            }
            let range = sign_condition.map_or(Signs::ANY, |atom| atom.1);
            let range = if stride % 2 == 0 { range.of_square() } else { range };
            let replacement = &mut |store: &mut Store, poly: PolyId, signs: Signs| {
                if Some((poly, signs)) == sign_condition {
                    return Ok(Formula::TRUE);
                }
                let lowered = store.poly(poly).poly.map_monomials(store.vars, |old, new| {
                    new.copy_from_slice(old);
                    new[var] /= stride;
                });
                store.condition(lowered, signs, cx)
            };
            let lowered = self.store.replace_atoms(case, var, replacement, cx)?;
            let range = self.store.condition(own, range, cx)?;
            return Ok(Some(self.store.and([lowered, range])));
        }
        Ok(None)
    }

    /// Whether an atom also stands inside a conjunct.
    fn occurs_nested(&self, case: Formula, atom: (PolyId, Signs)) -> bool {
        let compound = self.store.parts(Mode::All, case).into_iter().filter(|&part| self.store.as_atom(part).is_none());
        compound.into_iter().any(|part| self.store.atoms(part).contains(&atom))
    }

    /// The cases of an equation of a degree above 2 and other atoms: its initial vanishes, or its roots are counted.
    fn count_roots(&mut self, conjuncts: &[Formula], var: usize) -> Result<Option<Vec<Formula>>> {
        let (own, mut others): (Vec<_>, Vec<_>) =
            conjuncts.iter().partition(|&&part| self.store.has_variable(part, var));
        let Some(mut atoms) = own.iter().map(|&part| self.store.as_atom(part)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        crate::sort::by_key(&mut atoms, |atom| (atom.1 != Signs::ZERO, self.store.poly(atom.0).degree(var)));
        let equation = self.store.poly(atoms[0].0).poly.clone();
        if atoms[0].1 != Signs::ZERO || equation.degree(var) <= 2 {
            return Ok(None);
        }
        let initial = equation.initial(var);
        let mut conditions = Vec::new();
        for &(poly, signs) in &atoms[1..] {
            conditions.push((signed_remainder(&self.store.poly(poly).poly, &equation, var, self.cx)?, signs));
        }
        let Some(counted) = has_root(self.store, &equation, &conditions, var, self.cx)? else { return Ok(None) };
        let vanishes = self.store.condition(initial.clone(), Signs::ZERO, self.cx)?;
        let leading = initial.mul(&variable(self.store.vars, var).pow(equation.degree(var), self.cx)?, self.cx)?;
        let tail = self.store.condition(equation.sub(&leading), Signs::ZERO, self.cx)?;
        let degenerate = self.store.and([vanishes, tail]);
        let old = self.store.with_signs(atoms[0].0, Signs::ZERO);
        others.extend([self.store.not(vanishes), counted]);
        Ok(Some(vec![self.store.and(others), self.replace_conjunct(conjuncts, old, degenerate)]))
    }
}
