//! Products by Kronecker substitution: keys become the exponents of one dense polynomial. Costs O(M(number of keys)).

use super::keys::{Terms, View};
use crate::arith::Domain;
use crate::control::{Context, Result, prefer_huge_pages};

/// The dense polynomial with these terms.
pub(crate) fn spread<D: Domain>(d: &D, terms: View<u64, D::Elem>, cx: &Context) -> Result<Vec<D::Elem>> {
    let len = terms.keys.first().map_or(0, |key| key + 1);
    cx.afford(8.0 * len as f64)?;
    let mut dense = Vec::with_capacity(len as usize);
    prefer_huge_pages(&dense);
    for (&key, coeff) in terms.keys.iter().zip(terms.coeffs).rev() {
        dense.resize(key as usize, d.zero());
        dense.push(coeff.clone());
    }
    Ok(dense)
}

/// The terms of a dense polynomial.
pub(crate) fn gather<D: Domain>(d: &D, mut dense: Vec<D::Elem>) -> Terms<u64, D::Elem> {
    let mut keys = Vec::with_capacity(dense.iter().filter(|c| !d.is_zero(c)).count());
    prefer_huge_pages(&keys);
    keys.extend((0..dense.len()).rev().filter(|&key| !d.is_zero(&dense[key])).map(|key| key as u64));
    if keys.len() < dense.len() {
        dense.retain(|c| !d.is_zero(c));
        dense.shrink_to_fit();
    }
    dense.reverse();
    Terms { keys, coeffs: dense }
}

pub(super) fn multiply<D: Domain>(d: &D, [a, b]: [View<u64, D::Elem>; 2], cx: &Context) -> Result<Terms<u64, D::Elem>> {
    let _memory = cx.charge(8.0 * (a.keys[0] as f64 + b.keys[0] as f64))?;
    if std::ptr::eq(a.coeffs, b.coeffs) {
        let a = spread(d, a, cx)?;
        return Ok(gather(d, d.product(&a, &a, cx)?));
    }
    let (a, b) = cx.join(2.0 * a.keys[0] as f64, || spread(d, a, cx), || spread(d, b, cx))?;
    Ok(gather(d, d.product(&a, &b, cx)?))
}
