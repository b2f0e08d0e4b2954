//! Greatest common divisors of sparse polynomials.

mod remainders;

use super::{Base, Sparse};
use crate::control::{Context, Result};

impl<D: Base> Sparse<D> {
    /// The gcd g, with a positive leading coefficient over Z and monic over a field, and the quotients by it.
    pub(crate) fn gcd_cofactors(&self, other: &Self, cx: &Context) -> Result<[Self; 3]> {
        let gcd = remainders::gcd(self, other, cx)?;
        if gcd.is_zero() {
            return Ok([gcd.clone(), gcd.clone(), gcd]);
        }
        let unit = gcd.domain.unit(&gcd.coeffs[0]);
        let gcd = gcd.unscale(&unit);
        Ok([gcd.clone(), self.div_exact(&gcd, cx)?, other.div_exact(&gcd, cx)?])
    }

    pub(crate) fn gcd(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.gcd_cofactors(other, cx).map(|[gcd, ..]| gcd)
    }

    /// The gcd of at least one polynomial.
    pub(crate) fn gcd_of(mut polys: Vec<Self>, cx: &Context) -> Result<Self> {
        polys.sort_by_key(Self::len);
        polys.iter().try_fold(polys[0].zero_like(), |gcd, poly| if gcd.is_one() { Ok(gcd) } else { gcd.gcd(poly, cx) })
    }

    /// The gcd of the coefficients of the powers of `var`, for a non-zero polynomial.
    pub(crate) fn content_in(&self, var: usize, cx: &Context) -> Result<Self> {
        Self::gcd_of(self.coefficients(var).into_iter().map(|(_, c)| c).collect(), cx)
    }
}
