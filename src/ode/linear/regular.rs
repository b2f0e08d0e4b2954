//! Regular solutions of linear systems at the origin, after Abramov and Khmelnov.
//!
//! Write the system as Σ x^j·A_j(θ). Its exponents are roots of det A_0, but that may vanish. EG-elimination then
//! replaces a row by a combination that x divides, until the determinant is not zero. Each step shortens a row, so
//! there are at most as many as the rows' degrees in x add up to. The new rows may have more solutions, so both are
//! imposed.

use super::euler::{Row, THETA, X, lowered};
use super::exponents::{Root, classes, distance};
use super::forms::LinearEquations;
use super::frobenius::{self, Ansatz};
use crate::control::{AUTO, Context, Result, fail};
use crate::ode::equations::Equation;
use crate::ode::fractions::{add_product, product, zeros};
use crate::ode::vectors::from_columns;
use crate::poly::{Poly, Ring};

/// A solution x^λ·(s_1, s_2, ..) of a linear system, with polynomials s_i in x and log(x).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegularSolution {
    /// The constant λ.
    pub exponent: Poly,
    /// The first terms for each unknown, in alphabetical order. Their second variable, such as `log_x`, is the
    /// logarithm.
    pub series: Vec<Poly>,
    /// The minimal polynomial of the algebraic number in it, if there is one. Each of its roots then gives a solution.
    pub algebraic: Vec<Poly>,
}

/// A polynomial in x and θ, with the second variable named as the logarithm.
pub(super) fn with_logarithm(series: &Poly) -> Result<Poly> {
    let ring = series.ring();
    let stem: String = ring.variables()[X].chars().filter(|c| c.is_alphanumeric()).collect();
    series.rename(&ring.variables()[THETA..], &[ring.fresh_name(&format!("log_{stem}"))])
}

/// The outcome of EG-elimination.
struct Embracing {
    /// As many as there are unknowns, and their parts free of x are independent.
    rows: Vec<Row>,
    /// The polynomial in θ by which each replaced row was multiplied. At its roots, the new row does not imply the old.
    multipliers: Vec<Poly>,
    /// The sum of the powers of x that were divided out.
    shifts: u64,
}

fn lowest_parts(rows: &[Row], cx: &Context) -> Result<Vec<Row>> {
    cx.map(0.0, rows, |row| row.iter().map(|entry| entry.coefficient(X, 0, cx)).collect())
}

fn length(row: &Row) -> Option<u64> {
    row.iter().filter_map(|entry| entry.degree(X).ok().flatten()).max()
}

/// Σ weights[i](θ)·rows[i], where v(θ)·x^j = x^j·v(θ + j).
fn left_combination(ring: &Ring, weights: &[Poly], rows: &[Row], cx: &Context) -> Result<Row> {
    let mut sum = zeros(ring, rows[0].len(), cx)?;
    for (weight, row) in weights.iter().zip(rows).filter(|(weight, _)| !weight.is_zero()) {
        for (sum, entry) in sum.iter_mut().zip(row) {
            for (part, power) in entry.coefficients(X, cx)?.iter().zip(0u64..).filter(|(part, _)| !part.is_zero()) {
                let moved = weight.taylor_shift(THETA, &ring.constant(power), cx)?;
                add_product(sum, &product(&moved, &ring.monomial(&[power]), cx)?, part, cx)?;
            }
        }
    }
    Ok(sum)
}

impl Embracing {
    fn new(ring: &Ring, rows: &[Row], cx: &Context) -> Result<Embracing> {
        let unknowns = rows[0].len();
        let mut system = Embracing { rows: rows.to_vec(), multipliers: Vec::new(), shifts: 0 };
        loop {
            system.rows.retain(|row| length(row).is_some());
            if system.rows.len() < unknowns {
                fail!(Undefined, "there are fewer independent equations than unknowns, so a function is arbitrary");
            }
            let kernel = from_columns(ring, &lowest_parts(&system.rows, cx)?, cx)?.nullspace_by(AUTO, cx)?;
            if kernel.columns() == 0 {
                return Ok(system);
            }
            let weights = (0..kernel.rows()).map(|row| kernel.entry(row, 0).cloned()).collect::<Result<Vec<_>>>()?;
            let involved = (0..weights.len()).filter(|&row| !weights[row].is_zero());
            let longest =
                involved.max_by_key(|&row| length(&system.rows[row])).expect("a vector of a basis is not zero");
            let combination = left_combination(ring, &weights, &system.rows, cx)?;
            system.rows[longest] = lowered(&combination, cx)?;
            system.shifts += length(&combination).unwrap_or(0) - length(&system.rows[longest]).unwrap_or(0);
            system.multipliers.push(weights[longest].clone());
        }
    }
}

pub(crate) fn regular_solutions(
    ring: &Ring,
    equations: &[Equation],
    terms: usize,
    cx: &Context,
) -> Result<Vec<RegularSolution>> {
    let (ring, mut rows) = LinearEquations::new(ring, equations, false, cx)?.euler_rows(cx)?;
    let embracing = Embracing::new(&ring, &rows, cx)?;
    let indicial = from_columns(&ring, &lowest_parts(&embracing.rows, cx)?, cx)?.det_by(AUTO, cx)?;
    let multipliers = cx.map(0.0, &embracing.multipliers, |multiplier| Ok(multiplier.factor(cx)?.factors))?.concat();
    if !embracing.multipliers.is_empty() {
        rows.extend(embracing.rows);
    }
    let mut solutions = Vec::new();
    for class in classes(&indicial.factor(cx)?.factors, cx)? {
        // A row that was replaced can fail only at a root of its multiplier, and the given rows show that a few levels
        // on.
        let mut last_singular = class.width;
        for (factor, _) in &multipliers {
            if let Some(level) = distance(&class.factor, &factor.monic(cx)?, cx)? {
                last_singular = last_singular.max(embracing.shifts.saturating_add_signed(level));
            }
        }
        let root = Root::of(&class.factor, cx)?;
        let ansatz = Ansatz { least: &root.value, last_singular, logarithms: class.size, is_normalised: true };
        for solution in frobenius::solutions(&rows, ansatz, terms, cx)? {
            solutions.push(RegularSolution {
                exponent: with_logarithm(&solution.exponent)?,
                series: solution.series.iter().map(with_logarithm).collect::<Result<_>>()?,
                algebraic: Vec::from_iter(root.minimal.clone()),
            });
        }
    }
    Ok(solutions)
}
