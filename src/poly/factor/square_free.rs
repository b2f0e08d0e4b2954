//! Square-free decomposition by Yun's algorithm, one variable at a time.
//!
//! In characteristic p it sees only the factors whose derivative is not zero, and their multiplicities modulo p. What
//! is left goes on to another variable; once all derivatives vanish it is a p-th power.

use super::Powers;
use crate::control::{Context, Result};
use crate::poly::{Base, Sparse};
use crate::sort;

/// A variable whose derivative is not zero: one of degree 1, else one that leaves little to impose on the factors.
fn main_variable<D: Base>(poly: &Sparse<D>, p: u64) -> Option<usize> {
    let degrees = poly.degrees();
    let separates = |&var: &usize| degrees[var] > 0 && (p == 0 || poly.exponents_of(var).any(|e| e % p != 0));
    let leading_terms = |var: usize| poly.exponents_of(var).filter(|&e| e == degrees[var]).count();
    (0..poly.vars()).filter(separates).min_by_key(|&var| (degrees[var] > 1, leading_terms(var), degrees[var]))
}

/// Square-free pieces whose powers multiply to the polynomial, up to a scalar. Each is primitive and separable in the
/// variable given with it. In characteristic p they may share factors.
pub(super) fn pieces<D: Base>(poly: &Sparse<D>, cx: &Context) -> Result<Vec<(Sparse<D>, usize, u64)>> {
    let ([low, _], d, p) = (poly.extremes(), &poly.domain, poly.domain.characteristic().to_u64().unwrap_or(0));
    let powers = low.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
    let mut pieces: Vec<_> =
        powers.map(|(var, &exponent)| (Sparse::power_of(d, poly.vars(), var, 1), var, exponent)).collect();
    let shifted = poly.clone().shift_down(&low);
    // Over a number field, a monic multiple would have the norm of the leading coefficient as its denominator.
    let mut pending = vec![(if d.is_field() && d.grows() { shifted } else { shifted.normalized() }, 1)];
    while let Some((poly, scale)) = pending.pop() {
        if poly.is_constant() {
            continue;
        }
        let Some(var) = main_variable(&poly, p) else {
            let mut root = poly
                .map_monomials(poly.vars(), |old, new| new.iter_mut().zip(old).for_each(|(new, old)| *new = old / p));
            root.coeffs.iter_mut().for_each(|c| *c = d.frobenius(c, -1));
            pending.push((root, scale * p));
            continue;
        };
        let content = poly.content_in(var, cx)?;
        let primitive = poly.div_exact(&content, cx)?;
        pending.push((content, scale));
        if primitive.degree(var) == 1 {
            pieces.push((primitive, var, scale));
            continue;
        }
        let [mut rest, mut remaining, mut weighted] = primitive.gcd_cofactors(&primitive.derivative(var), cx)?;
        if rest.is_constant() {
            pieces.push((primitive, var, scale));
            continue;
        }
        for multiplicity in 1.. {
            if remaining.is_constant() {
                break;
            }
            let piece;
            [piece, remaining, weighted] = remaining.gcd_cofactors(&weighted.sub(&remaining.derivative(var)), cx)?;
            if !piece.is_constant() {
                if p != 0 {
                    rest = rest.div_exact(&piece.pow(multiplicity - 1, cx)?, cx)?;
                }
                pieces.push((piece, var, multiplicity * scale));
            }
        }
        pending.extend((p != 0).then_some((rest, scale)));
    }
    Ok(pieces)
}

impl<D: Base> Sparse<D> {
    /// For each multiplicity that occurs in a non-zero polynomial, the product of its factors with that multiplicity.
    pub(crate) fn square_free(&self, cx: &Context) -> Result<Powers<D>> {
        let mut coprime: Powers<D> = Vec::new();
        for (mut piece, _, multiplicity) in pieces(self, cx)? {
            for i in (0..coprime.len()).filter(|_| !self.domain.grows()) {
                let common;
                [common, coprime[i].0, piece] = coprime[i].0.gcd_cofactors(&piece, cx)?;
                coprime.extend((!common.is_constant()).then(|| (common, coprime[i].1 + multiplicity)));
            }
            coprime.push((piece, multiplicity));
        }
        coprime.retain(|(piece, _)| !piece.is_constant());
        sort::by_key(&mut coprime, |(_, multiplicity)| *multiplicity);
        let product = |run: &[(Self, u64)]| {
            Ok((
                Self::product(&run.iter().map(|(piece, _)| piece.clone()).collect::<Vec<_>>(), cx)?.normalized(),
                run[0].1,
            ))
        };
        coprime.chunk_by(|a, b| a.1 == b.1).map(product).collect()
    }
}
