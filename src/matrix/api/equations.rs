//! Linear equations, given as polynomials of degree 1 in the variables of their ring.

use super::Matrix;
use super::reduced::{Goal, Reduction};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::determinant::Method;
use crate::matrix::sparse::Row;
use crate::matrix::sparse::reduction::ReducedRows;
use crate::poly::sparse::Builder;
use crate::poly::{Base, Order, POLY_BYTES, Poly, Ring, Sparse, with_base};
use rustc_hash::FxHashMap;

/// The coefficients of the variables in an equation, and after them its constant term, all without its denominator.
fn coefficients<D: Base>(equation: &Sparse<D>, ring: &Ring, field: &Ring) -> Option<Row<Poly>> {
    let unknowns = ring.vars();
    let mut builders = FxHashMap::default();
    let mut factors = Vec::new();
    for (term, coeff) in equation.coeffs.iter().enumerate() {
        equation.layout.list_factors(equation.monomial(term), &mut factors);
        let (variables, parameters) = factors.split_at(factors.partition_point(|&(symbol, _)| symbol < unknowns));
        let column = match variables {
            [] => unknowns,
            [(var, 1)] => *var,
            _ => return None,
        };
        let monomial: Vec<_> = parameters.iter().map(|&(symbol, exponent)| (symbol - unknowns, exponent)).collect();
        let builder = builders.entry(column).or_insert_with(|| Builder::new(&equation.domain, field.symbols().len()));
        builder.push_factors(&monomial, coeff.clone());
    }
    Some(
        crate::sort::entries(builders)
            .into_iter()
            .map(|(column, builder)| (column, field.wrap(builder.finish())))
            .collect(),
    )
}

/// The rows of an echelon form, each divided by its pivot.
fn divided_rows(matrix: &Matrix, method: Option<Method>, cx: &Context) -> Result<ReducedRows<Poly>> {
    let echelon = Reduction::dense(matrix, Goal::From(0), method, cx)?.into_echelon(matrix, cx)?;
    let inverse = echelon.denominator.reciprocal()?;
    let entries = echelon.matrix.nonzero_entries(cx)?;
    cx.map(1e4 * entries.len() as f64, entries.chunk_by(|a, b| a.0 == b.0), |row| {
        let divided = |(_, j, entry): &(_, usize, Poly)| Ok((*j, entry.mul_by(&inverse, AUTO, cx)?));
        Ok((row[0].1, row[1..].iter().map(divided).collect::<Result<_>>()?))
    })
}

impl Ring {
    /// The general solution of linear equations in the variables: a value for each variable, for generic parameters.
    ///
    /// The earliest variables that can be are solved for. The others stay free, and are their own values. Over Z the
    /// values lie in the same ring over Q. The algorithms are those of [`Matrix::solve`].
    pub fn solve_linear(&self, equations: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        equations.iter().try_for_each(|equation| self.check_same(equation.ring()))?;
        let ring = self.over_fractions()?;
        let field =
            Ring::assemble(ring.coefficients().clone(), Vec::new(), ring.parameters().to_vec(), Order::default())?;
        let unknowns = ring.vars();
        let memory = cx.charge((unknowns * 2 * POLY_BYTES) as f64)?;
        let mut entries = Vec::new();
        for (i, equation) in equations.iter().enumerate() {
            cx.check()?;
            let Some(row) = with_base!(ring, d => coefficients(&equation.value(d).num, &ring, &field)) else {
                fail!(
                    BadArgument,
                    "equation {} is not linear in the variables; make its other names parameters",
                    i + 1
                );
            };
            memory.grow(row.iter().map(|(_, entry)| entry.bytes() + POLY_BYTES).sum())?;
            entries.extend(row.into_iter().map(|(j, entry)| (i, j, entry)));
        }
        let matrix = Matrix::of_sorted_entries(&field, [equations.len(), unknowns + 1], entries);
        let method = Method::forced(cx.algorithm())?;
        let rows = match matrix.sparsely_reduced(unknowns, method, cx)? {
            Some(rows) => rows,
            None => divided_rows(&matrix, method, cx)?,
        };
        if rows.last().is_some_and(|(pivot, _)| *pivot == unknowns) {
            fail!(Undefined, "the system is inconsistent: it has no solution");
        }

        let symbols = ring.symbols().len();
        let places: Vec<usize> = (unknowns..symbols).collect();
        let mut values: Vec<Poly> = (0..unknowns).map(|var| ring.symbol(var)).collect();
        for (pivot, row) in rows {
            let term = |(column, entry): (usize, Poly)| {
                let coefficient =
                    with_base!(ring, d => ring.wrap(entry.value(d).clone().neg().spread(&places, symbols)));
                values.get(column).map_or_else(|| Ok(coefficient.clone()), |free| free.mul_by(&coefficient, AUTO, cx))
            };
            values[pivot] = ring.sum(&row.into_iter().map(term).collect::<Result<Vec<_>>>()?, cx)?;
            memory.grow(values[pivot].bytes())?;
        }
        Ok(values)
    }
}
