//! Guesses a solution by least squares, and makes it exact.
//!
//! The method of Levenberg and Marquardt drives the violations of the atoms to zero, with a margin inside inequalities.
//! The point is then rounded, and a covering starts from it. That moves the coordinates which equations determine onto
//! their exact roots, so the result is a proof whatever floating point did.

use super::floats::{FloatAtom, FloatFormula, Tree, nearby};
use super::theory::cover;
use crate::control::{Context, Result, Rng};
use crate::real::cad::Heuristic;
use crate::real::formula::{Formula, Mode, Signs, Store};
use crate::real::model::Model;
use std::time::{Duration, Instant};

/// The normal equations are dense, so there may be no more variables than this.
const MOST_VARIABLES: usize = 200;
const ITERATIONS: usize = 120;
/// Inequalities are met by one of these margins, which the starts take in turn.
const MARGINS: [f64; 3] = [1e-2, 1e-4, 1e-3];
/// The time for making a guess exact, beyond what it took to find.
const EXACT_TIME: Duration = Duration::from_millis(20);

/// By how much a value misses the signs of an atom.
fn violation(atom: &FloatAtom, value: f64, margin: f64) -> f64 {
    match atom.signs & Signs::NONZERO {
        Signs::POSITIVE => (value - margin).min(0.0),
        Signs::NEGATIVE => (value + margin).max(0.0),
        Signs::NONZERO => (value.abs() - margin).min(0.0) * value.signum(),
        _ => value,
    }
}

/// The atoms of the cases that are nearest to holding.
fn choose(tree: &Tree, squares: &impl Fn(usize) -> f64, chosen: &mut Vec<usize>) {
    match tree {
        Tree::Atom(atom) => chosen.push(*atom),
        Tree::Junction(Mode::All, parts) => parts.iter().for_each(|part| choose(part, squares, chosen)),
        Tree::Junction(Mode::Any, parts) => {
            let nearest = parts.iter().map(|part| (part.penalty(squares), part)).min_by(|a, b| a.0.total_cmp(&b.0));
            nearest.into_iter().for_each(|(_, part)| choose(part, squares, chosen));
        }
    }
}

/// Solves a positive definite system by Cholesky's method, in place. Only the lower triangle is read.
fn solve(matrix: &mut [Vec<f64>], vector: &mut [f64]) {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for i in 0..vector.len() {
        let (above, row) = matrix.split_at_mut(i);
        let row = &mut row[0];
        for (j, other) in above.iter().enumerate() {
            row[j] = (row[j] - dot(&row[..j], other)) / other[j];
        }
        row[i] = (row[i] - dot(&row[..i], row)).sqrt();
        vector[i] = (vector[i] - dot(&row[..i], vector)) / row[i];
    }
    for i in (0..vector.len()).rev() {
        vector[i] /= matrix[i][i];
        (0..i).for_each(|j| vector[j] -= matrix[i][j] * vector[i]);
    }
}

/// A point at which the violations are far below the margin, if the descent from a start reaches one.
fn descend(formula: &FloatFormula, mut point: Vec<f64>, margin: f64, cx: &Context) -> Result<Option<Vec<f64>>> {
    let largest = |atom: &FloatAtom| atom.terms.iter().map(|term| term.0.abs()).fold(0.0, f64::max);
    let scales: Vec<f64> = formula.atoms.iter().map(|atom| 1.0 / largest(atom)).collect();
    let violations = |point: &[f64]| -> Vec<f64> {
        formula
            .atoms
            .iter()
            .zip(&scales)
            .map(|(atom, scale)| violation(atom, scale * atom.value(point), margin))
            .collect()
    };
    let total = |violations: &[f64]| {
        formula.conjuncts.iter().map(|tree| tree.penalty(&|atom| violations[atom].powi(2))).sum::<f64>()
    };
    let mut current = violations(&point);
    let mut damping = 1.0;
    for _ in 0..ITERATIONS {
        cx.check()?;
        if total(&current) < (1e-4 * margin).powi(2) {
            return Ok(Some(point));
        }
        let mut chosen = Vec::new();
        formula.conjuncts.iter().for_each(|tree| choose(tree, &|atom| current[atom].powi(2), &mut chosen));
        let mut normal = vec![vec![0.0; point.len()]; point.len()];
        let mut step = vec![0.0; point.len()];
        for place in chosen.into_iter().filter(|&atom| current[atom] != 0.0) {
            let atom = &formula.atoms[place];
            let slopes: Vec<_> = atom
                .variables
                .iter()
                .zip(atom.gradient(&point))
                .map(|(&var, slope)| (var, slope * scales[place]))
                .collect();
            for &(i, slope) in &slopes {
                step[i] -= slope * current[place];
                slopes.iter().for_each(|&(j, other)| normal[i][j] += slope * other);
            }
        }
        (0..point.len()).for_each(|i| normal[i][i] += damping);
        solve(&mut normal, &mut step);
        let moved: Vec<f64> = point.iter().zip(step).map(|(value, change)| value + change).collect();
        let tried = violations(&moved);
        if moved.iter().all(|value| value.is_finite()) && total(&tried) < total(&current) {
            (point, current) = (moved, tried);
            damping /= 4.0;
        } else {
            damping *= 5.0;
        }
    }
    Ok(None)
}

/// Goes on until it has a model or meets a limit. `None` if the formula does not suit it.
pub(super) fn guess(store: &mut Store, formula: Formula, rng: &mut Rng, cx: &Context) -> Result<Option<Model>> {
    let Some(floats) = FloatFormula::new(store, formula).filter(|floats| floats.variables.len() <= MOST_VARIABLES)
    else {
        return Ok(None);
    };
    while cx.deadline().is_some() {
        let started = Instant::now();
        let margin = MARGINS[rng.below(MARGINS.len() as u64) as usize];
        let radius = 4f64.powi(rng.below(3) as i32 - 1);
        let start = floats.variables.iter().map(|_| radius * (rng.below(2001) as f64 / 1000.0 - 1.0)).collect();
        let Some(point) = descend(&floats, start, margin, cx)? else { continue };
        let hints: Vec<_> =
            floats.variables.iter().zip(point).map(|(&var, value)| (var, nearby(value, 1e-3 * margin))).collect();
        let conjuncts = store.parts(Mode::All, formula);
        let exact = |cx: &Context| cover(store, &conjuncts, Heuristic::Chained, &hints, cx);
        if let Some(Ok(model)) = cx.within(EXACT_TIME + 4 * started.elapsed(), exact)? {
            return Ok(Some(model));
        }
    }
    Ok(None)
}
