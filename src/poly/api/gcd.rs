//! Gcds and lcms.

use super::Poly;
use crate::control::{Algorithm, Context, Result};
use crate::poly::gcd::Method;
use crate::poly::with_base;

impl Poly {
    /// The greatest common divisor: with a positive leading coefficient over Z, monic over a field, and zero for two
    /// zeros. Algorithms: `dense`, `zippel`, `ben-or-tiwari`, `remainders`.
    pub fn gcd(&self, other: &Poly, cx: &Context) -> Result<Poly> {
        self.gcd_by(other, cx.algorithm(), cx)
    }

    pub(crate) fn gcd_by(&self, other: &Poly, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&other.ring)?;
        if Method::forced(algorithm)?.is_none()
            && let Some(gcd) = self.ring.directly(0, &|target| target.gcd(self, other), cx)?
        {
            return Ok(gcd);
        }
        with_base!(self.ring, d => {
            let [gcd, ..] = self.value(d).num.gcd_by(&other.value(d).num, Method::forced(algorithm)?, cx)?;
            self.ring.normal_associate(gcd, cx)
        })
    }

    /// The [`gcd`](Self::gcd), and the two operands divided by it; three zeros for two zeros.
    pub fn gcd_cofactors(&self, other: &Poly, cx: &Context) -> Result<(Poly, Poly, Poly)> {
        self.gcd_cofactors_by(other, cx.algorithm(), cx)
    }

    pub(crate) fn gcd_cofactors_by(
        &self,
        other: &Poly,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<(Poly, Poly, Poly)> {
        let ring = &self.ring;
        ring.check_same(&other.ring)?;
        with_base!(ring, d => {
            let [gcd, a, b] = self.value(d).num.gcd_by(&other.value(d).num, Method::forced(algorithm)?, cx)?;
            let unit = ring.normalizer(&gcd);
            let cofactor = |part: crate::poly::Sparse<_>, of: &Poly| ring.quotient(part.mul(&unit, cx)?, of.value(d).denominator().into_owned(), cx);
            Ok((ring.quotient(gcd, unit.clone(), cx)?, cofactor(a, self)?, cofactor(b, other)?))
        })
    }

    /// The least common multiple, normalised as the [`gcd`](Self::gcd) is; zero if an operand is.
    pub fn lcm(&self, other: &Poly, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&other.ring)?;
        with_base!(self.ring, d => {
            let [_, part, _] = self.value(d).num.gcd_by(&other.value(d).num, Method::forced(cx.algorithm())?, cx)?;
            self.ring.normal_associate(part.mul(&other.value(d).num, cx)?, cx)
        })
    }
}
