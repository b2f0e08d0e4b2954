//! The gcd by a primitive remainder sequence. It is slow, but needs no evaluation points and cannot fail.

use crate::control::{Context, Result};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::{Base, Sparse};

/// A gcd, up to a unit.
pub(super) fn gcd<D: Base>(a: &Sparse<D>, b: &Sparse<D>, cx: &Context) -> Result<Sparse<D>> {
    if a.is_zero() || b.is_zero() {
        return Ok(a.add(b));
    }
    let first = a.occurring().first().copied().min(b.occurring().first().copied());
    let Some(var) = first else {
        return Ok(a.constant_like(a.domain.content(a.coeffs.iter().chain(&b.coeffs))));
    };
    let split = |poly: &Sparse<D>| {
        poly.domain.check_regular(&poly.initial(var).leading())?;
        let content = poly.content_in(var, cx)?;
        Ok((poly.div_exact(&content, cx)?.dense_coefficients(var, cx)?, content))
    };
    let ((mut r, first), (mut s, second)) = (split(a)?, split(b)?);
    if r.len() < s.len() {
        std::mem::swap(&mut r, &mut s);
    }
    loop {
        let [_, remainder] = Polynomials(a, cx).pseudo_divide(&r, &s, false)?;
        if remainder.is_empty() {
            return a.assemble(var, s).mul(&first.gcd(&second, cx)?, cx);
        }
        r = std::mem::replace(&mut s, split(&a.assemble(var, remainder))?.0);
    }
}
