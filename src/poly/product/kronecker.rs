//! Products by Kronecker substitution: keys become the exponents of one dense polynomial. Costs O(M(number of keys)).
//!
//! Reversing commutes with products, so the dense lists run from the greatest key down, as the terms do.

use super::keys::{Terms, View};
use crate::arith::Domain;
use crate::control::{Context, Result, prefer_huge_pages};
use std::borrow::Cow;

/// The coefficients of all keys from the first to the last.
pub(crate) fn spread<'a, D: Domain>(d: &D, terms: View<'a, u64, D::Elem>, cx: &Context) -> Result<Cow<'a, [D::Elem]>> {
    let (top, len) = (terms.keys[0], terms.keys[0] - terms.keys[terms.len() - 1] + 1);
    if len == terms.len() as u64 {
        return Ok(Cow::Borrowed(terms.coeffs));
    }
    cx.afford(8.0 * len as f64)?;
    let mut dense = Vec::with_capacity(len as usize);
    prefer_huge_pages(&dense);
    for (&key, coeff) in terms.keys.iter().zip(terms.coeffs) {
        dense.resize((top - key) as usize, d.zero());
        dense.push(coeff.clone());
    }
    Ok(Cow::Owned(dense))
}

/// The terms of a dense list that starts at the key `top`.
pub(crate) fn gather<D: Domain>(d: &D, mut dense: Vec<D::Elem>, top: u64) -> Terms<u64, D::Elem> {
    let count = dense.iter().filter(|c| !d.is_zero(c)).count();
    let mut keys = Vec::with_capacity(count);
    prefer_huge_pages(&keys);
    if count == dense.len() {
        keys.extend((0..count as u64).map(|i| top - i));
    } else {
        keys.extend((0..dense.len()).filter(|&i| !d.is_zero(&dense[i])).map(|i| top - i as u64));
        dense.retain(|c| !d.is_zero(c));
        dense.shrink_to_fit();
    }
    Terms { keys, coeffs: dense }
}

pub(super) fn multiply<D: Domain>(d: &D, [a, b]: [View<u64, D::Elem>; 2], cx: &Context) -> Result<Terms<u64, D::Elem>> {
    let top = a.keys[0] + b.keys[0];
    let _memory = cx.charge(8.0 * top as f64)?;
    if std::ptr::eq(a.coeffs, b.coeffs) {
        let a = spread(d, a, cx)?;
        return Ok(gather(d, d.product(&a, &a, cx)?, top));
    }
    let (a, b) = cx.join(top as f64, || spread(d, a, cx), || spread(d, b, cx))?;
    Ok(gather(d, d.product(&a, &b, cx)?, top))
}
