//! Kronecker's method: substitute powers of one variable, factor, and try every subset. Exponential, but sure.

use super::next_subset;
use crate::control::{Context, Result};
use crate::poly::sparse::mul_exponents;
use crate::poly::{Base, Sparse};

/// The factors of a square-free polynomial.
pub(super) fn factors<D: Base>(poly: &Sparse<D>, cx: &Context) -> Result<Vec<Sparse<D>>> {
    let radices: Vec<u64> = poly.degrees().iter().map(|degree| degree + 1).collect();
    radices.iter().try_fold(1, |size, &radix| mul_exponents(size, radix))?;
    let image = poly.map_monomials(1, |old, new| {
        new[0] = old.iter().zip(&radices).rev().fold(0, |key, (e, radix)| key * radix + e)
    });
    let mut parts: Vec<_> = image
        .factors(cx)?
        .into_iter()
        .flat_map(|(factor, count)| std::iter::repeat_n(factor, count as usize))
        .collect();
    let (mut rest, mut factors, mut subset) = (poly.clone(), Vec::new(), vec![0]);
    while 2 * subset.len() <= parts.len() {
        let product = Sparse::product(&subset.iter().map(|&i| parts[i].clone()).collect::<Vec<_>>(), cx)?;
        let candidate = product.map_monomials(poly.vars(), |old, new| {
            let mut key = old[0];
            new.iter_mut().zip(&radices).for_each(|(e, radix)| (*e, key) = (key % radix, key / radix));
        });
        if let Some(quotient) = rest.divide(&candidate, cx)? {
            subset.iter().rev().for_each(|&i| drop(parts.remove(i)));
            factors.push(candidate);
            (rest, subset) = (quotient, (0..subset.len()).collect());
        } else if !next_subset(&mut subset, parts.len()) {
            subset = (0..=subset.len()).collect();
        }
    }
    factors.push(rest);
    Ok(factors)
}
