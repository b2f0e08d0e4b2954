//! Determinants of Laurent polynomials, by taking a monomial out of each row and each column.

use super::Matrix;
use crate::control::{Context, Result, fail};
use crate::poly::{Laurent, Ring};

/// What the exponents of one row and one column take, for each variable.
const BYTES_A_VARIABLE: f64 = 32.0;

/// The least exponent of each variable among some monomials; zeros if there are none.
fn least(vars: usize, monomials: &mut dyn Iterator<Item = Vec<i128>>) -> Vec<i128> {
    monomials.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect()).unwrap_or_else(|| vec![0; vars])
}

/// The valuations of a non-zero entry, less these exponents.
fn valuations_over(entry: &Laurent, exponents: &[i128]) -> Option<Vec<i128>> {
    let differences = entry.valuations().iter().zip(exponents).map(|(&own, exponent)| i128::from(own) - exponent);
    (!entry.is_zero()).then(|| differences.collect())
}

impl Laurent {
    /// The determinant of the square matrix with these rows; 1 if there are none. The algorithms are those of
    /// [`Matrix::det`].
    pub fn det(ring: &Ring, rows: &[Vec<Laurent>], cx: &Context) -> Result<Laurent> {
        let size = rows.len();
        if let Some(row) = rows.iter().find(|row| row.len() != size) {
            fail!(BadArgument, "the determinant needs a square matrix, but this one is {size} by {}", row.len());
        }
        rows.iter().flatten().try_for_each(|entry| ring.check_same(entry.ring()))?;
        let vars = ring.vars();
        let memory = cx.charge(BYTES_A_VARIABLE * size as f64 * vars as f64)?;

        let one = vec![0; vars];
        let of_row = |row: &Vec<Laurent>| least(vars, &mut row.iter().filter_map(|entry| valuations_over(entry, &one)));
        let row_monomials = cx.map(0.0, rows, |row| Ok(of_row(row)))?;
        let column_monomials = cx.map(0.0, 0..size, |j| {
            Ok(least(vars, &mut (0..size).filter_map(|i| valuations_over(&rows[i][j], &row_monomials[i]))))
        })?;

        let mut entries = Vec::with_capacity(size * size);
        for (row, row_monomial) in rows.iter().zip(&row_monomials) {
            for (entry, column_monomial) in row.iter().zip(&column_monomials) {
                let monomial: Vec<i128> = row_monomial.iter().zip(column_monomial).map(|(a, b)| a + b).collect();
                let poly = entry.over_monomial(&monomial, cx)?;
                memory.grow(poly.bytes())?;
                entries.push(poly);
            }
        }
        let det = Matrix::new(ring, size, size, entries)?.det_by(cx.algorithm(), cx)?;
        let taken_out = |var: usize| row_monomials.iter().chain(&column_monomials).map(|monomial| monomial[var]).sum();
        Laurent::shifted(&det, (0..vars).map(taken_out).collect(), cx)
    }
}
