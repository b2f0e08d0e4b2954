//! Polynomial and rational solutions of differential, difference and q-difference systems.
//!
//! In one variable, a scalar equation for each unknown [bounds](super::bounds) its denominator and its degree, and the
//! numerators follow from a linear system. In several, as by Barkatou, Cluzeau and El Hajj, the solutions for the first
//! variable are combined with weights in the others, and the next system is solved for those weights.

use super::bounds::Scalar;
use super::forms::LinearEquations;
use super::operator::{Row, add_multiple, trimmed};
use super::system::System;
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::ode::equations::Equation;
use crate::ode::fractions::{add_product, cleared, in_ring, product, quotient, ring_of, zeros};
use crate::ode::vectors::{column_relations, combination, coordinates};
use crate::poly::{POLY_BYTES, Poly, Ring};
use std::ops::Range;

/// The polynomials that are held at once for each term of an image, on its way into the linear system.
const COPIES: f64 = 8.0;

/// All rational solutions of a linear system: a particular one, plus any combination of a basis.
///
/// Each solution has a rational function for each unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalSolutions {
    /// In alphabetical order.
    pub unknowns: Vec<String>,
    /// Empty if there is no solution, and zeros if the system is homogeneous.
    pub particular: Vec<Poly>,
    /// For the homogeneous system, over the constants.
    pub basis: Vec<Vec<Poly>>,
}

/// The polynomials in these of a field's symbols, over the others.
fn polynomials_in(field: &Ring, symbols: Range<usize>) -> Result<Ring> {
    let mut others = field.symbols().to_vec();
    let variables: Vec<String> = others.drain(symbols).collect();
    ring_of(field.coefficients(), &others, &variables)
}

/// For vectors of rational functions, columns that are free of the ring's variables, and have the same linear relations
/// with weights that are free of them.
fn separated(vectors: &[Vec<Poly>], ring: &Ring, field: &Ring, cx: &Context) -> Result<Matrix> {
    let mut polynomials = vec![Vec::new(); vectors.len()];
    for component in 0..vectors.first().map_or(0, Vec::len) {
        let entries: Vec<Poly> = vectors.iter().map(|vector| vector[component].clone()).collect();
        let entries = in_ring(&cleared(&entries, cx)?, ring, cx)?;
        polynomials.iter_mut().zip(entries).for_each(|(vector, entry)| vector.push(entry));
    }
    coordinates(field, &polynomials, cx)
}

/// The value of each row at a function in the place of one unknown.
fn images(System { operator, rows }: &System, unknown: usize, function: &Poly, cx: &Context) -> Result<Vec<Poly>> {
    let mut images = zeros(&operator.field, rows.len(), cx)?;
    let mut power = function.clone();
    for order in 0..rows.iter().map(Vec::len).max().unwrap_or(0) {
        if order > 0 {
            power = operator.apply(&power, cx)?;
        }
        for (image, row) in images.iter_mut().zip(rows).filter(|(_, row)| order < row.len()) {
            add_product(image, &row[order][unknown], &power, cx)?;
        }
    }
    Ok(images)
}

/// A basis of the solutions in one variable, over the functions of the others. Each has a coefficient 1 at a place
/// where the others have 0.
fn solve(system: &System, unknowns: usize, is_polynomial: bool, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let operator = &system.operator;
    let field = &operator.field;
    let terms: usize = system.rows.iter().flatten().flatten().map(|entry| entry.flattened()[0].len()).sum();
    let mut ansatz = Vec::new();
    for (unknown, coefficients) in operator.annihilators(&system.rows, unknowns, cx)?.iter().enumerate() {
        let scalar = Scalar::new(operator, coefficients, cx)?;
        let Some(excess) = scalar.degree_bound()? else { continue };
        let (denominator, degree) =
            if is_polynomial { (field.constant(1), 0) } else { scalar.universal_denominator()? };
        let count = (i128::from(degree) + i128::from(excess) + 1).max(0);
        let size = ansatz.len() as f64 + count as f64;
        // A shift spreads a monomial over all lower degrees. A derivative keeps it within a band.
        let band = || COPIES * (degree as f64 + 1.0) * terms as f64;
        let height = if operator.shift.is_some() { size } else { band().min(size) };
        cx.afford(size * height * POLY_BYTES as f64)?;
        let mut function = denominator.reciprocal()?;
        for _ in 0..count {
            cx.check()?;
            ansatz.push((unknown, function.clone()));
            function = product(&function, &field.symbol(operator.var), cx)?;
        }
    }
    let images = cx.map(0.0, &ansatz, |(unknown, function)| images(system, *unknown, function, cx))?;
    let line = polynomials_in(field, operator.var..operator.var + 1)?;
    cx.map(0.0, column_relations(&separated(&images, &line, field, cx)?, cx)?, |weights| {
        let mut solution = zeros(field, unknowns, cx)?;
        for (weight, (unknown, function)) in weights.iter().zip(&ansatz) {
            add_product(&mut solution[*unknown], weight, function, cx)?;
        }
        Ok(solution)
    })
}

/// The system for the weights of a combination of these vectors, where the weights are free of the earlier variables.
fn on_weights(System { operator, rows }: &System, basis: &[Vec<Poly>], cx: &Context) -> Result<System> {
    let field = &operator.field;
    let earlier = polynomials_in(field, 0..operator.var)?;
    let mut result = Vec::new();
    for row in rows {
        let mut substituted = Row::new();
        for unknown in 0..basis[0].len() {
            let mut power: Row = vec![basis.iter().map(|vector| vector[unknown].clone()).collect()];
            for coefficients in row {
                add_multiple(&mut substituted, &coefficients[unknown], &power, cx)?;
                power = operator.raised(&power, cx)?;
            }
        }
        // Each monomial in the earlier variables gives an equation of its own.
        let entries: Vec<Vec<Poly>> = substituted.concat().into_iter().map(|entry| vec![entry]).collect();
        let equations = separated(&entries, &earlier, field, cx)?;
        equations.afford_entries(cx)?;
        for equation in equations.entries().chunks(entries.len()) {
            result.push(trimmed(equation.chunks(basis.len()).map(<[Poly]>::to_vec).collect()));
        }
    }
    Ok(System { operator: operator.clone(), rows: result })
}

/// The combinations of the vectors that are polynomials in all variables.
fn polynomial_combinations(basis: &[Vec<Poly>], ring: &Ring, field: &Ring, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let mut numerators = in_ring(&cleared(&[basis.concat(), vec![field.constant(1)]].concat(), cx)?, ring, cx)?;
    let denominator = numerators.pop().expect("1 was put last");
    let remainders = cx.map(0.0, &numerators, |numerator| Ok(numerator.div_rem(&denominator, cx)?.1))?;
    let remainders: Vec<Vec<Poly>> = remainders.chunks(basis[0].len()).map(<[Poly]>::to_vec).collect();
    let relations = column_relations(&coordinates(ring, &remainders, cx)?, cx)?;
    cx.map(0.0, relations, |weights| combination(&in_ring(&weights, field, cx)?, basis, cx))
}

pub(crate) fn rational_solutions(
    ring: &Ring,
    equations: &[Equation],
    is_polynomial: bool,
    cx: &Context,
) -> Result<RationalSolutions> {
    let linear = LinearEquations::new(ring, equations, false, cx)?;
    let field = &linear.field;
    let systems = linear.systems(cx)?;
    let mut basis = solve(&systems[0], linear.unknowns.len() + 1, is_polynomial, cx)?;
    for system in &systems[1..] {
        if !basis.is_empty() {
            let weights = solve(&on_weights(system, &basis, cx)?, basis.len(), is_polynomial, cx)?;
            basis = cx.map(0.0, weights, |weights| combination(&weights, &basis, cx))?;
        }
    }
    if is_polynomial && systems.len() > 1 && !basis.is_empty() {
        basis = polynomial_combinations(&basis, &polynomials_in(field, 0..systems.len())?, field, cx)?;
    }

    // The last entry of each vector is the constant by which the terms without an unknown are multiplied.
    let constants: Vec<Poly> = basis.iter_mut().filter_map(Vec::pop).collect();
    let mut particular = Vec::new();
    if let Some(chosen) = constants.iter().rposition(|constant| !constant.is_zero()) {
        particular = cx.map(0.0, basis.remove(chosen), |entry| quotient(&entry, &constants[chosen], cx))?;
        for (vector, constant) in basis[..chosen].iter_mut().zip(&constants) {
            vector
                .iter_mut()
                .zip(&particular)
                .try_for_each(|(entry, part)| add_product(entry, &constant.neg(), part, cx))?;
        }
    }
    if linear.forms.iter().all(|(form, _)| form.constant.is_zero()) {
        particular = zeros(field, linear.unknowns.len(), cx)?;
    }
    Ok(RationalSolutions { unknowns: linear.unknowns, particular, basis })
}
