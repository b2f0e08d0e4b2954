//! The extended gcd in one variable: by half-gcd over a prime field, and otherwise from the cofactors of a resultant.

use crate::control::{AUTO, Context, Result, fail};
use crate::poly::Poly;

impl Poly {
    /// g, u and v with u·`self` + v·`other` = g, where g is a gcd as polynomials in the variable, and u and v have the
    /// least degrees. With constant coefficients in a field, g is monic. Otherwise it is the gcd times the least factor,
    /// free of the variable, that clears the denominators of u and v; its leading coefficient is normalised.
    pub fn extended_gcd(&self, other: &Poly, var: usize, cx: &Context) -> Result<(Poly, Poly, Poly)> {
        let ring = self.ring();
        ring.check_same(other.ring())?;
        ring.check_variable(var)?;
        if let Some(parts) = self.dense_extended_gcd(other, var, cx)? {
            return Ok(parts.into());
        }
        let ((gcd, a, b), zero, one) = (self.gcd_cofactors_by(other, AUTO, cx)?, ring.constant(0), ring.constant(1));
        let (u, v) = match (a.degree(var)?, b.degree(var)?) {
            (None, None) => return Ok((gcd, a, b)),
            (_, Some(0)) => (zero, one),
            (Some(0), _) => (one, zero),
            (Some(_), Some(_)) => a.subresultants(&b, var, cx)?.cofactors_by(0, AUTO, cx)?,
            _ => fail!(Internal, "the cofactor of a zero operand is not a unit"),
        };
        let (_, u, v) = u.gcd_cofactors_by(&v, AUTO, cx)?;
        // u·a + v·b is free of the variable, so the constant terms give it.
        let term = |u: &Poly, a: &Poly| u.coefficient(var, 0, cx)?.mul_by(&a.coefficient(var, 0, cx)?, AUTO, cx);
        let whole = term(&u, &a)?.add(&term(&v, &b)?, cx)?.mul_by(&gcd, AUTO, cx)?;
        let (normal, _, unit) = ring.constant(0).gcd_cofactors_by(&whole, AUTO, cx)?;
        Ok((normal, u.div_exact_by(&unit, AUTO, cx)?, v.div_exact_by(&unit, AUTO, cx)?))
    }
}
