//! Guesses a solution by local search on short numbers, after Li and Cai.
//!
//! A move gives one variable a value that makes a false atom true. The move that satisfies the most weight is taken,
//! and where none gains, the false conjuncts get more weight. A guess counts only once it has been checked exactly.

use super::floats::{FloatAtom, FloatFormula, nearby};
use crate::control::{Context, Result, Rng};
use crate::real::formula::{Formula, Signs, Store};
use crate::real::model::Model;

/// The steps from one start, for each variable.
const STEPS_PER_VARIABLE: usize = 60;
/// A variable rests for up to this many steps after a move.
const REST: u64 = 4;
/// The most false conjuncts whose moves are compared in one step.
const SAMPLED: usize = 3;
/// Values beyond this and its reciprocal are not tried, since sums would lose their small terms.
const LARGEST: f64 = 1e5;
/// What floating point takes for zero.
const TOLERANCE: f64 = 1e-9;

struct Walk<'f> {
    formula: &'f FloatFormula,
    point: Vec<f64>,
    truths: Vec<bool>,
    /// The atoms and the conjuncts in which each variable occurs.
    atoms_of: Vec<Vec<usize>>,
    conjuncts_of: Vec<Vec<usize>>,
    /// The atoms of each conjunct.
    members: Vec<Vec<usize>>,
    weights: Vec<f64>,
}

fn holds(atom: &FloatAtom, point: &[f64]) -> bool {
    let value = atom.value(point);
    atom.signs.meets(if value.abs() < TOLERANCE {
        Signs::ZERO
    } else if value > 0.0 {
        Signs::POSITIVE
    } else {
        Signs::NEGATIVE
    })
}

/// Values at and around the roots of an atom in one variable.
fn candidates(atom: &FloatAtom, point: &[f64], var: usize) -> Vec<f64> {
    let roots = match atom.along(point, var) {
        Some([c, b, 0.0]) => vec![-c / b],
        Some([c, b, a]) => [-1.0, 1.0].map(|sign| (sign * (b * b - 4.0 * a * c).sqrt() - b) / (2.0 * a)).to_vec(),
        None => Vec::new(),
    };
    let mut values = Vec::new();
    for root in roots.into_iter().filter(|root| root.is_finite()) {
        values.extend(atom.signs.meets(Signs::ZERO).then_some(root));
        if atom.signs != Signs::ZERO {
            values.extend([root.floor() + 1.0, root.ceil() - 1.0]);
            values.extend((root.abs() <= 1.0 && root != 0.0).then_some(root / 2.0));
        }
    }
    // Where the variable cannot help yet, another value of it may let the others.
    if values.is_empty() {
        values.extend([0.0, 1.0, -1.0, 2.0 * point[var]]);
    }
    values.retain(|&value| value != point[var] && (value == 0.0 || (1.0 / LARGEST..LARGEST).contains(&value.abs())));
    values
}

impl<'f> Walk<'f> {
    fn new(formula: &'f FloatFormula) -> Walk<'f> {
        let count = formula.variables.len();
        let mut atoms_of = vec![Vec::new(); count];
        let mut conjuncts_of = vec![Vec::new(); count];
        let mut members = Vec::new();
        for (place, atom) in formula.atoms.iter().enumerate() {
            atom.variables.iter().for_each(|&var| atoms_of[var].push(place));
        }
        for (place, conjunct) in formula.conjuncts.iter().enumerate() {
            let mut own = Vec::new();
            conjunct.atoms(&mut own);
            let own = crate::sort::distinct(own);
            let variables = own.iter().flat_map(|&atom| &formula.atoms[atom].variables).copied().collect();
            crate::sort::distinct(variables).into_iter().for_each(|var: usize| conjuncts_of[var].push(place));
            members.push(own);
        }
        Walk {
            formula,
            point: vec![0.0; count],
            truths: Vec::new(),
            atoms_of,
            conjuncts_of,
            members,
            weights: Vec::new(),
        }
    }

    fn set(&mut self, var: usize, value: f64) {
        self.point[var] = value;
        self.atoms_of[var].iter().for_each(|&atom| self.truths[atom] = holds(&self.formula.atoms[atom], &self.point));
    }

    /// The fewest atoms of a conjunct that must become true.
    fn distance(&self, conjunct: usize) -> f64 {
        self.formula.conjuncts[conjunct].penalty(&|atom| f64::from(!self.truths[atom]))
    }

    fn cost(&self, var: usize) -> f64 {
        self.conjuncts_of[var].iter().map(|&conjunct| self.weights[conjunct] * self.distance(conjunct)).sum()
    }

    /// Whether a walk from a new start ends at a solution.
    fn run(&mut self, rng: &mut Rng, cx: &Context) -> Result<bool> {
        let density = rng.below(4);
        self.point
            .iter_mut()
            .for_each(|value| *value = if rng.below(3) < density { 1.0 + (rng.below(4) / 3) as f64 } else { 0.0 });
        self.truths = self.formula.atoms.iter().map(|atom| holds(atom, &self.point)).collect();
        self.weights = vec![1.0; self.members.len()];
        let mut rests = vec![0; self.point.len()];
        for step in 1..=(STEPS_PER_VARIABLE * self.point.len()) as u64 {
            let failing: Vec<usize> =
                (0..self.members.len()).filter(|&conjunct| self.distance(conjunct) > 0.0).collect();
            if failing.is_empty() {
                return Ok(true);
            }
            let mut best: Option<(f64, usize, f64)> = None;
            for _ in 0..SAMPLED.min(failing.len()) {
                cx.check()?;
                let mut atoms = self.members[failing[rng.below(failing.len() as u64) as usize]].clone();
                atoms.retain(|&atom| !self.truths[atom]);
                let atom = &self.formula.atoms[atoms[rng.below(atoms.len() as u64) as usize]];
                for &var in atom.variables.iter().filter(|&&var| rests[var] < step) {
                    let (old, before) = (self.point[var], self.cost(var));
                    for value in candidates(atom, &self.point, var) {
                        self.set(var, value);
                        // Whole numbers are preferred, and chance breaks ties.
                        let gain = before - self.cost(var) - 0.2 * f64::from(value.fract() != 0.0)
                            + 1e-3 * rng.below(100) as f64;
                        best = best.filter(|best| best.0 >= gain).or(Some((gain, var, value)));
                    }
                    self.set(var, old);
                }
            }
            if best.is_none_or(|best| best.0 < 0.5) {
                failing.iter().for_each(|&conjunct| self.weights[conjunct] += 1.0);
            }
            if let Some((_, var, value)) = best.filter(|best| best.0 > -0.5 || rng.below(4) == 0) {
                self.set(var, value);
                rests[var] = step + rng.below(REST);
            }
        }
        Ok(false)
    }
}

/// Goes on until it has a model or meets a limit. `None` if the formula does not suit it.
pub(super) fn guess(store: &Store, formula: Formula, rng: &mut Rng, cx: &Context) -> Result<Option<Model>> {
    let Some(floats) = FloatFormula::new(store, formula) else { return Ok(None) };
    let mut walk = Walk::new(&floats);
    while cx.deadline().is_some() {
        cx.check()?;
        if walk.run(rng, cx)? {
            let mut model = Model::new(store.vars);
            for (&var, &value) in floats.variables.iter().zip(&walk.point) {
                model.assign(var, nearby(value, 1e-12 * (1.0 + value.abs())));
            }
            if model.satisfies(store, formula, cx)? {
                return Ok(Some(model));
            }
        }
    }
    Ok(None)
}
