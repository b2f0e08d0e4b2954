//! Units for the variables, in which the coefficients of each equation are of similar sizes.
//!
//! The variance of the logarithms of the coefficients within each equation is minimised, one variable at a time. The
//! units are powers of two, so the scaled system is exact.

use super::system::Exact;
use crate::control::{Context, Result};

/// Passes over the variables. The units only need to be roughly right.
const PASSES: usize = 30;

/// Replaces each variable x by 2^unit·x, and returns those exponents.
pub(super) fn balance(equations: &mut [Exact], variables: usize, cx: &Context) -> Result<Vec<i64>> {
    let logarithms = |terms: &Exact| Vec::from_iter(terms.iter().map(|term| term.coefficient.log2()));
    let mut sizes = Vec::from_iter(equations.iter().map(logarithms));
    let mut units = vec![0.0; variables];
    let mut pace = cx.pace();
    for variable in (0..PASSES).flat_map(|_| 0..variables) {
        let mut covariance = 0.0;
        let mut variance = 0.0;
        for (terms, sizes) in equations.iter().zip(&sizes) {
            pace.step(terms.len())?;
            let mean = terms.iter().map(|term| term.exponents[variable] as f64).sum::<f64>() / terms.len() as f64;
            for (term, size) in terms.iter().zip(sizes) {
                let deviation = term.exponents[variable] as f64 - mean;
                covariance += deviation * size;
                variance += deviation * deviation;
            }
        }
        let change = if variance > 0.0 { -covariance / variance } else { 0.0 };
        units[variable] += change;
        for (term, size) in equations.iter().flatten().zip(sizes.iter_mut().flatten()) {
            *size += change * term.exponents[variable] as f64;
        }
    }
    let units = Vec::from_iter(units.into_iter().map(|unit| unit.round() as i64));
    for term in equations.iter_mut().flatten() {
        let shift = term.exponents.iter().zip(&units).map(|(&exponent, unit)| exponent as i64 * unit).sum();
        term.coefficient = term.coefficient.shifted(shift);
    }
    Ok(units)
}
