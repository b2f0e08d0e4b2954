//! Factors of univariate polynomials over a number field.
//!
//! Lenstra's method finds them from the factors modulo one prime ideal. It works at the precision that factors usually
//! need, and proves a factor irreducible by the degrees of its images. What that leaves open goes to Trager's method,
//! which always decides, but factors a norm whose degree is larger by that of the field.

mod ideal;
mod lenstra;
mod trager;

use crate::coeff::NumberField;
use crate::control::{Context, Result};
use crate::poly::Sparse;

/// The factors of a square-free polynomial in `var` alone.
pub(super) fn factors(poly: &Sparse<NumberField>, var: usize, cx: &Context) -> Result<Vec<Sparse<NumberField>>> {
    let mut factors = Vec::new();
    for piece in lenstra::pieces(&poly.domain, &poly.to_dense(var, cx)?, cx)? {
        let sparse = poly.undense(var, piece.coeffs);
        if piece.is_irreducible {
            factors.push(sparse);
        } else {
            factors.extend(trager::factors(&sparse, var, cx)?);
        }
    }
    Ok(factors)
}
