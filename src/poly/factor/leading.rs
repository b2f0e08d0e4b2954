//! Shares the leading coefficient among the factors, after Kaltofen, so that they are lifted with no more than their own.
//!
//! Lifting in one further variable gives each factor's leading coefficient in that variable, and these tell where each
//! irreducible factor of the whole one goes. Where images have common factors a share may be too large, which costs
//! only time; one that is too small, at an unlucky point, fails the final division.

use super::multivariate::{except, series_in};
use crate::coeff::{Field, Homomorphism};
use crate::control::{Context, Result};
use crate::poly::dense::{Coeffs, Dense};
use crate::poly::{Base, Sparse};

/// A leading coefficient with fewer terms is not worth factoring.
const FEW_TERMS: usize = 5;

/// For each of the monic `local` factors of the image at a point, the leading coefficient of its lift in variable `var`,
/// as a polynomial in the distance from the point.
fn leading_in<F: Field>(
    image: &Sparse<F>,
    point: &[F::Elem],
    var: usize,
    local: &[Coeffs<F>],
    cx: &Context,
) -> Result<Option<Vec<Coeffs<F>>>> {
    let (ring, series) = (Dense::new(&image.domain, cx), series_in(image, point, var, cx)?);
    let (len, whole) = (series.len(), ring.trimmed(ring.series_coefficient(&series, series[0].len() - 1)));
    let Some(lifted) = ring.lift_factors(series, local)? else { return Ok(None) };
    let own = |factor: &Vec<Coeffs<F>>| {
        let content = (0..factor[0].len() - 1).try_fold(whole.clone(), |content, power| {
            ring.gcd(content, ring.trimmed(ring.mul_low(&ring.series_coefficient(factor, power), &whole, len)?))
        })?;
        ring.quotient(&whole, &content)
    };
    lifted.iter().map(own).collect::<Result<_>>().map(Some)
}

/// For each local factor, a divisor of the leading coefficient in variable 0 that its true factor's divides.
/// `image` is the polynomial in the field of the point, with the same monomials. `None` on bad luck.
pub(super) fn shares<D: Base, F: Field>(
    poly: &Sparse<D>,
    map: &Homomorphism<D, F>,
    image: &Sparse<F>,
    point: &[F::Elem],
    local: &[Coeffs<F>],
    cx: &Context,
) -> Result<Option<Vec<Sparse<D>>>> {
    let (ring, whole) = (Dense::new(&image.domain, cx), poly.initial(0));
    // One variable is lifted without interpolation. The last condition keeps the recursion shallow.
    if poly.vars() == 2 || whole.len() < FEW_TERMS || 4 * whole.len() > 3 * poly.len() {
        return Ok(Some(vec![whole; local.len()]));
    }
    let scalar = whole.constant_like(whole.scalar_content());
    let (mut shares, mut known) = (vec![scalar; local.len()], vec![None; poly.vars()]);
    for (part, multiplicity) in whole.factors(cx)? {
        let occurring = part.occurring();
        let var = occurring.iter().copied().find(|&var| known[var].is_some()).unwrap_or(occurring[0]);
        if known[var].is_none() {
            known[var] = leading_in(image, point, var, local, cx)?;
        }
        let Some(trace) = part.mapped(map) else { return Ok(None) };
        let trace = trace.evaluate(&except(point, var)).to_dense(var, cx)?;
        let trace = ring.taylor_shift(&trace, &point[var])?;
        let Some(leading) = known[var].as_ref().filter(|_| trace.len() > 1) else { return Ok(None) };
        for (share, mut rest) in shares.iter_mut().zip(leading.iter().cloned()) {
            // In an extension the part may split further, so any common factor counts.
            for _ in 0..multiplicity {
                let common = ring.gcd(rest.clone(), trace.clone())?;
                if common.len() == 1 {
                    break;
                }
                (*share, rest) = (share.mul(&part, cx)?, ring.quotient(&rest, &common)?);
            }
        }
    }
    Ok(Some(shares))
}
