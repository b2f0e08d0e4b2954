//! Bounds on the degrees of a gcd, and the choice of its main variable.

use crate::coeff::{Domain, Field, Homomorphism};
use crate::control::{Context, Result, Rng};
use crate::poly::Sparse;
use crate::poly::dense::Dense;
use crate::poly::images::{Support, coefficients_in};

/// What Euclid's algorithm holds for each coefficient of its operands.
const BYTES_A_COEFFICIENT: f64 = 64.0;

/// For each variable, the degree of the gcd of images in it alone; `None` if the point lowers an operand's degree.
///
/// Replacing x by a multiple of x changes no degree, so one value for each term serves all the variables.
pub(super) fn bounds<D: Domain, F: Field>(
    map: &Homomorphism<D, F>,
    operands: [&Sparse<D>; 2],
    degrees: &[Vec<u64>; 2],
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<u64>>> {
    let vars: Vec<usize> = (0..operands[0].vars()).collect();
    let support = Support::new(&operands, &vars, cx)?;
    coefficients_in(map, &operands)
        .map_or(Ok(None), |coeffs| at_a_point(&map.target, &support, &coeffs, degrees, rng, cx))
}

fn at_a_point<F: Field>(
    f: &F,
    support: &Support,
    coeffs: &[F::Elem],
    degrees: &[Vec<u64>; 2],
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<u64>>> {
    let vars: Vec<usize> = (0..degrees[0].len()).collect();
    let mut values = support.monomials_at(f, &vars.iter().map(|_| f.random_unit(rng)).collect::<Vec<_>>());
    f.mul_each(&mut values, coeffs);
    let bounds = cx.map((2 * values.len() * vars.len()) as f64, vars, |var| {
        let _memory = cx.charge(BYTES_A_COEFFICIENT * (degrees[0][var] as f64 + degrees[1][var] as f64))?;
        let [a, b] = [0, 1].map(|i| {
            let (mut image, span) = (vec![f.zero(); degrees[i][var] as usize + 1], support.spans[i].clone());
            for (&exponent, value) in support.exponents[var][span.clone()].iter().zip(&values[span]) {
                image[exponent as usize] = f.add(&image[exponent as usize], value);
            }
            image
        });
        if [&a, &b].iter().any(|image| f.is_zero(&image[image.len() - 1])) {
            return Ok(None);
        }
        Ok(Some(Dense::new(f, cx).gcd(a, b)?.len() as u64 - 1))
    })?;
    Ok(bounds.into_iter().collect())
}

/// Short leading coefficients keep the scaled gcd short, and a high degree spreads its terms over many coefficients.
pub(super) fn main_variable<D: Domain>(operands: [&Sparse<D>; 2], degrees: &[Vec<u64>; 2], bounds: &[u64]) -> usize {
    let leading_terms = |i: usize, var: usize| operands[i].exponents_of(var).filter(|&e| e == degrees[i][var]).count();
    let score =
        |var: usize| (leading_terms(0, var).min(leading_terms(1, var)) as f64).sqrt() / (bounds[var] as f64 + 1.0);
    (0..bounds.len()).map(|var| (score(var), var)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, var)| var)
}
