//! The cofactors of a subresultant. The steps of the classical chain are linear, so they carry the cofactor along.

use crate::control::{Context, Result};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::{Base, Sparse};

/// The determinantal u and v with u·a + v·b = S_k, for deg a >= deg b > k.
pub(super) fn cofactors<D: Base>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    var: usize,
    k: u64,
    cx: &Context,
) -> Result<[Sparse<D>; 2]> {
    let ring = Polynomials(a, cx);
    // Each member of the chain is held with its cofactor of a.
    let (mut upper, mut lower) = ([a.clone(), a.one_like()], [b.clone(), a.zero_like()]);
    let (mut divisor, mut principal, mut regular) =
        (a.one_like(), b.initial(var).pow(a.degree(var) - b.degree(var), cx)?, lower.clone());
    let [subresultant, u] = loop {
        let (d, gap) = (lower[0].degree(var), upper[0].degree(var) - lower[0].degree(var));
        cx.report("cofactors", (b.degree(var) - d) as usize, (b.degree(var) - k) as usize)?;
        let parts =
            ring.pseudo_divide(&upper[0].dense_coefficients(var, cx)?, &lower[0].dense_coefficients(var, cx)?, true)?;
        let [quotient, remainder] = parts.map(|coefficients| a.assemble(var, coefficients));
        let u = ring.dot(&[(&lower[0].initial(var).pow(gap + 1, cx)?, &upper[1]), (&quotient.neg(), &lower[1])])?;
        divisor = ring.signed(divisor, gap % 2 == 0);
        let next = [remainder.div_exact(&divisor, cx)?, u.div_exact(&divisor, cx)?];
        let e = next[0].degree(var);
        if k == d - 1 {
            break next;
        }
        if next[0].is_zero() || k > e {
            break [a.zero_like(), a.zero_like()];
        }
        let (above, below) = (next[0].initial(var).pow(d - e - 1, cx)?, principal.pow(d - e - 1, cx)?);
        let similar =
            [next[0].mul(&above, cx)?.div_exact(&below, cx)?, next[1].mul(&above, cx)?.div_exact(&below, cx)?];
        if k == e {
            break similar;
        }
        divisor = below.mul(&principal, cx)?.mul(&regular[0].initial(var), cx)?;
        principal = similar[0].initial(var);
        (upper, lower) = (std::mem::replace(&mut regular, similar), next);
    };
    let v = subresultant.sub(&u.mul(a, cx)?).div_exact(b, cx)?;
    Ok([u, v])
}
