//! Products by Kronecker substitution: keys become the exponents of one dense polynomial. Costs O(M(number of keys)).
//!
//! Reversing commutes with products, so the dense lists run from the greatest key down, as the terms do.

use super::keys::{Terms, View};
use crate::coeff::Domain;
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
pub(crate) fn gather<D: Domain>(d: &D, mut dense: Vec<D::Elem>, top: u64, cx: &Context) -> Result<Terms<u64, D::Elem>> {
    const TASK: usize = 1 << 16;
    let work = 2.0 * dense.len() as f64;
    let counts = cx.map(work, dense.chunks(TASK), |chunk| Ok(chunk.iter().filter(|c| !d.is_zero(c)).count()))?;
    let mut keys = cx.defaults::<u64>(counts.iter().sum())?;
    let mut rest = &mut keys[..];
    let parts = counts.iter().map(|&count| rest.split_off_mut(..count).unwrap_or_default());
    cx.map(work, dense.chunks_mut(TASK).zip(parts).enumerate(), |(task, (chunk, keys))| {
        let (mut kept, first) = (0, top - (task * TASK) as u64);
        if keys.len() == chunk.len() {
            keys.iter_mut().zip(0..).for_each(|(key, i)| *key = first - i);
            return Ok(());
        }
        for i in 0..chunk.len() {
            if !d.is_zero(&chunk[i]) {
                keys[kept] = first - i as u64;
                chunk.swap(kept, i);
                kept += 1;
            }
        }
        Ok(())
    })?;
    if keys.len() < dense.len() {
        let mut kept = 0;
        for (start, count) in (0..).step_by(TASK).zip(counts) {
            match dense[kept..].split_at_mut(start - kept) {
                (zeros, terms) if zeros.len() >= count => zeros[..count].swap_with_slice(&mut terms[..count]),
                _ => dense[kept..start + count].rotate_left(start - kept),
            }
            kept += count;
        }
        dense.truncate(kept);
        dense.shrink_to_fit();
    }
    Ok(Terms { keys, coeffs: dense })
}

pub(super) fn multiply<D: Domain>(d: &D, [a, b]: [View<u64, D::Elem>; 2], cx: &Context) -> Result<Terms<u64, D::Elem>> {
    let top = a.keys[0] + b.keys[0];
    let _memory = cx.charge(8.0 * top as f64)?;
    if std::ptr::eq(a.coeffs, b.coeffs) {
        let a = spread(d, a, cx)?;
        return gather(d, d.product(&a, &a, cx)?, top, cx);
    }
    let (a, b) = cx.join(top as f64, || spread(d, a, cx), || spread(d, b, cx))?;
    cx.in_pool(20.0 * top as f64, || gather(d, d.product(&a, &b, cx)?, top, cx))
}
