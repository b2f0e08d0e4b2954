//! Determinants and products of numeric matrices so small that no method is worth choosing.

use crate::arith::{Block, Fp, Int};
use crate::coeff::{Domain, Integers};

/// The largest order whose residues are eliminated on the stack, with one inversion in all.
pub(super) const MAX_ORDER: usize = 12;
/// Up to this order, expansion by the first row takes fewer steps than an elimination.
const EXPANDED_ORDER: usize = 3;
/// Three factors of this length, and the six terms, fit two words.
const EXPANDED_BITS: u32 = 41;

fn expanded<T: Clone>(entries: &[T], [mul, add, sub]: [fn(&T, &T) -> T; 3]) -> Option<T> {
    let minor = |a, d, b, c| sub(&mul(a, d), &mul(b, c));
    match entries {
        [a] => Some(a.clone()),
        [a, b, c, d] => Some(minor(a, d, b, c)),
        [a, b, c, d, e, f, g, h, i] => {
            let outer = add(&mul(a, &minor(e, i, f, h)), &mul(c, &minor(d, h, e, g)));
            Some(sub(&outer, &mul(b, &minor(d, i, f, g))))
        }
        _ => None,
    }
}

/// For an order from 1 to [`EXPANDED_ORDER`], and entries of a few words.
#[inline]
pub(super) fn integer_determinant(entries: &[Int]) -> Option<Int> {
    let words = &mut [0i128; EXPANDED_ORDER * EXPANDED_ORDER];
    let words = words.get_mut(..entries.len())?;
    let short = |entry: &Int| entry.small().filter(|value| value.unsigned_abs() >> EXPANDED_BITS == 0);
    if words.iter_mut().zip(entries).all(|(slot, entry)| short(entry).map(|value| *slot = value.into()).is_some()) {
        return expanded(words, [|a, b| a * b, |a, b| a + b, |a, b| a - b]).map(Int::from);
    }
    let is_short = entries.iter().all(|entry| Integers.heap_bytes(entry) <= 1 << 10);
    is_short.then(|| expanded(entries, [|a, b| a * b, |a, b| a + b, |a, b| a - b])).flatten()
}

/// For an order from 1 to [`MAX_ORDER`].
pub(super) fn residue_determinant(f: &Fp, entries: &[u64], order: usize) -> Option<u64> {
    let cross = |a: u64, d: u64, b: u64, c: u64| {
        f.reduce(u128::from(a) * u128::from(d) + u128::from(f.neg(&b)) * u128::from(c))
    };
    match *entries {
        [a] => return Some(a),
        [a, b, c, d] => return Some(cross(a, d, b, c)),
        [a, b, c, d, e, k, g, h, i] => {
            return Some(f.plus(cross(a, cross(e, i, k, h), b, cross(d, i, k, g)), f.times(c, cross(d, h, e, g))));
        }
        _ => {}
    }
    let storage = &mut [0; MAX_ORDER * MAX_ORDER];
    let rows = storage.get_mut(..entries.len()).filter(|_| order > 0)?;
    rows.copy_from_slice(entries);
    // Each step multiplies the rows below by its pivot. The products of the pivots so far undo that.
    let mut pivots = 1;
    let mut scale = 1;
    for k in 0..order - 1 {
        let Some(found) = (k..order).find(|&i| rows[i * order + k] != 0) else { return Some(0) };
        if found != k {
            (k..order).for_each(|j| rows.swap(k * order + j, found * order + j));
            scale = f.neg(&scale);
        }
        let (upper, lower) = rows.split_at_mut((k + 1) * order);
        let (&pivot, tail) = upper[k * order + k..].split_first()?;
        for row in lower.chunks_exact_mut(order) {
            let (&mut below, rest) = row[k..].split_first_mut()?;
            rest.iter_mut().zip(tail).for_each(|(entry, &above)| *entry = cross(pivot, *entry, below, above));
        }
        scale = f.times(scale, pivots);
        pivots = f.times(pivots, pivot);
    }
    f.divide(&rows[rows.len() - 1], &scale)
}

/// The product of small matrices, by inner products.
pub(super) fn residue_product(f: &Fp, [a, b]: [&[u64]; 2], block: Block) -> Vec<u64> {
    let Block { rows, inner, columns, .. } = block;
    let mut product = Vec::with_capacity(rows * columns);
    for row in a.chunks_exact(inner) {
        product.extend((0..columns).map(|j| f.short_dot((0..inner).map(|k| (row[k], b[k * columns + j])), inner)));
    }
    product
}
