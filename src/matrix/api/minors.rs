//! Jacobian matrices and minors.

use super::Matrix;
use crate::control::{AUTO, Context, Result};
use crate::poly::factor::subsets;
use crate::poly::{Poly, Ring};

/// An estimate for a minor or a derivative without its terms.
const ENTRY_BYTES: f64 = 160.0;

fn binomial(count: usize, size: usize) -> f64 {
    (0..size.min(count - size)).map(|i| (count - i) as f64 / (i + 1) as f64).product()
}

impl Ring {
    /// The matrix with a row for each polynomial, and in it the derivative by each variable.
    pub fn jacobian(&self, polys: &[Poly], cx: &Context) -> Result<Matrix> {
        self.derivatives(polys, &Vec::from_iter(0..self.vars()), cx)
    }

    /// Some columns of that.
    pub(crate) fn derivatives(&self, polys: &[Poly], vars: &[usize], cx: &Context) -> Result<Matrix> {
        polys.iter().try_for_each(|poly| self.check_same(poly.ring()))?;
        let memory = cx.charge(ENTRY_BYTES * polys.len() as f64 * vars.len() as f64)?;
        let entries =
            cx.map(0.0, polys.iter().flat_map(|poly| vars.iter().map(move |&var| (poly, var))), |(poly, var)| {
                let derivative = poly.derivative(var, cx)?;
                memory.grow(derivative.bytes()).map(|()| derivative)
            })?;
        Matrix::new(self, polys.len(), vars.len(), entries)
    }
}

impl Matrix {
    /// The determinants of all square submatrices of a size, zeros too: by their rows, and then by their columns, in
    /// lexicographic order. There are none if the matrix is smaller, and that of size 0 is 1.
    pub fn minors(&self, size: usize, cx: &Context) -> Result<Vec<Poly>> {
        if size > self.rows().min(self.columns()) {
            return Ok(Vec::new());
        }
        self.afford_entries(cx)?;
        let count = binomial(self.rows(), size) * binomial(self.columns(), size);
        let memory = cx.charge(count * (ENTRY_BYTES + (size * size_of::<usize>()) as f64))?;
        let mut minors = Vec::new();
        for rows in subsets(self.rows(), size) {
            cx.report("minors", minors.len(), count as usize)?;
            let work = binomial(self.columns(), size) * (size as f64).powi(3) * ENTRY_BYTES;
            minors.extend(cx.map(work, subsets(self.columns(), size), |columns| {
                let entry = |i: usize, j: usize| self.entries()[rows[i] * self.columns() + columns[j]].clone();
                let minor = Matrix::from_fn(self.ring(), size, size, entry).det_by(AUTO, cx)?;
                cx.check()?;
                memory.grow(minor.bytes()).map(|()| minor)
            })?);
        }
        Ok(minors)
    }
}
