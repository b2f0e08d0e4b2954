//! Linear algebra on vectors of rational functions: their coordinates, relations and combinations.

use super::fractions::{add_product, quotient, zeros};
use crate::control::{AUTO, Context, Result};
use crate::matrix::Matrix;
use crate::poly::{POLY_BYTES, Poly, Ring};
use rustc_hash::FxHashMap;

/// The matrix with these columns, which have one length.
pub(super) fn from_columns(ring: &Ring, columns: &[Vec<Poly>], cx: &Context) -> Result<Matrix> {
    let rows = columns.first().map_or(0, Vec::len);
    cx.afford(rows as f64 * columns.len() as f64 * POLY_BYTES as f64)?;
    Ok(Matrix::from_fn(ring, rows, columns.len(), |i, j| columns[j][i].clone()))
}

/// A basis of the linear relations among vectors of constants. There is one for each vector that depends on those
/// before it, which has the coefficient 1 there, and 0 in the others.
pub(super) fn relations(ring: &Ring, vectors: &[Vec<Poly>], cx: &Context) -> Result<Vec<Vec<Poly>>> {
    column_relations(&from_columns(ring, vectors, cx)?, cx)
}

/// The [`relations`] among the columns of a matrix.
pub(super) fn column_relations(matrix: &Matrix, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let ring = matrix.ring();
    let echelon = matrix.echelon_by(AUTO, cx)?;
    let dependent = (0..matrix.columns()).filter(|column| echelon.pivots.binary_search(column).is_err());
    let dependent: Vec<usize> = dependent.collect();
    cx.afford(dependent.len() as f64 * matrix.columns() as f64 * POLY_BYTES as f64)?;
    cx.map(0.0, dependent, |column| {
        let mut relation = zeros(ring, matrix.columns(), cx)?;
        relation[column] = ring.constant(1);
        for (row, &pivot) in echelon.pivots.iter().enumerate() {
            relation[pivot] = quotient(&echelon.matrix.entry(row, column)?.neg(), &echelon.denominator, cx)?;
        }
        Ok(relation)
    })
}

/// The coefficients of vectors of polynomials, as a matrix over `ring`. It has a column for each vector, and a row for
/// each place and monomial that occurs. It is stored sparsely, since for a differential operator it is a narrow band.
pub(super) fn coordinates(ring: &Ring, vectors: &[Vec<Poly>], cx: &Context) -> Result<Matrix> {
    let mut places = FxHashMap::default();
    let mut entries = Vec::new();
    for (index, vector) in vectors.iter().enumerate() {
        for (component, poly) in vector.iter().enumerate() {
            cx.afford((entries.len() + poly.term_count()) as f64 * POLY_BYTES as f64)?;
            let denominator = poly.denominator();
            for (monomial, coefficient) in poly.numerator().terms_in_variables() {
                cx.check()?;
                let next = places.len();
                let place = *places.entry((component, monomial)).or_insert(next);
                entries.push((place, index, quotient(&coefficient, &denominator, cx)?.to_ring(ring, cx)?));
            }
        }
    }
    Matrix::sparse(ring, places.len(), vectors.len(), entries, cx)
}

/// Σ weights[k]·vectors[k], for at least one vector.
pub(super) fn combination(weights: &[Poly], vectors: &[Vec<Poly>], cx: &Context) -> Result<Vec<Poly>> {
    let mut sum = zeros(weights[0].ring(), vectors[0].len(), cx)?;
    for (weight, vector) in weights.iter().zip(vectors).filter(|(weight, _)| !weight.is_zero()) {
        sum.iter_mut().zip(vector).try_for_each(|(sum, entry)| add_product(sum, weight, entry, cx))?;
    }
    Ok(sum)
}
