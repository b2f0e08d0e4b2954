//! Determinants and products of numeric matrices so small that no method is worth choosing.

use crate::arith::{Block, Fp, Int};
use crate::coeff::{Domain, Integers};
use crate::poly::small::from_images;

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

/// From as many primes as Hadamard's bound asks for, if the entries are words.
fn by_images(entries: &[Int], order: usize) -> Option<Int> {
    (order <= MAX_ORDER && Int::are_inline(entries)).then_some(())?;
    let square = |entry: &Int| (entry.small().unwrap_or_default() as f64).powi(2);
    let bits: f64 = entries.chunks(order).map(|row| row.iter().map(square).sum::<f64>().max(1.0).log2() / 2.0).sum();
    from_images(bits as usize + 3, |f| {
        let storage = &mut [0; MAX_ORDER * MAX_ORDER];
        storage.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = f.embed(entry));
        Some(eliminated(f, &mut storage[..entries.len()], order))
    })
}

/// For an order from 1 to [`MAX_ORDER`], and short entries.
#[inline]
pub(super) fn integer_determinant(entries: &[Int], order: usize) -> Option<Int> {
    if order > EXPANDED_ORDER {
        return by_images(entries, order);
    }
    let words = &mut [0i128; EXPANDED_ORDER * EXPANDED_ORDER];
    let words = words.get_mut(..entries.len())?;
    let short = |entry: &Int| entry.small().filter(|value| value.unsigned_abs() >> EXPANDED_BITS == 0);
    if words.iter_mut().zip(entries).all(|(slot, entry)| short(entry).map(|value| *slot = value.into()).is_some()) {
        return expanded(words, [|a, b| a * b, |a, b| a + b, |a, b| a - b]).map(Int::from);
    }
    let is_short = entries.iter().all(|entry| Integers.heap_bytes(entry) <= 1 << 10);
    is_short.then(|| expanded(entries, [|a, b| a * b, |a, b| a + b, |a, b| a - b])).flatten()
}

/// a·d - b·c.
#[inline(always)]
fn minor(f: &Fp, [a, d]: [u64; 2], [b, c]: [u64; 2]) -> u64 {
    f.reduce(u128::from(a) * u128::from(d) + u128::from(f.neg(&b)) * u128::from(c))
}

/// Makes the first `order` columns of as many rows triangular, without inversions. Returns their determinant as a
/// numerator and a denominator.
fn eliminated(f: &Fp, rows: &mut [u64], order: usize) -> [u64; 2] {
    let width = rows.len() / order;
    // Each step multiplies the rows below by its pivot. The products of the pivots so far undo that.
    let mut pivots = 1;
    let mut scale = 1;
    for k in 0..order - 1 {
        let Some(found) = (k..order).find(|&i| rows[i * width + k] != 0) else { return [0, 1] };
        if found != k {
            (k..width).for_each(|j| rows.swap(k * width + j, found * width + j));
            scale = f.neg(&scale);
        }
        let (upper, lower) = rows.split_at_mut((k + 1) * width);
        let pivot = upper[k * width + k];
        for row in lower.chunks_exact_mut(width) {
            let below = row[k];
            let pairs = row[k + 1..].iter_mut().zip(&upper[k * width + k + 1..]);
            pairs.for_each(|(entry, &above)| *entry = minor(f, [pivot, *entry], [below, above]));
        }
        scale = f.times(scale, pivots);
        pivots = f.times(pivots, pivot);
    }
    [rows[(order - 1) * (width + 1)], scale]
}

/// For an order from 1 to [`MAX_ORDER`].
pub(super) fn residue_determinant(f: &Fp, entries: &[u64], order: usize) -> Option<u64> {
    match *entries {
        [a] => return Some(a),
        [a, b, c, d] => return Some(minor(f, [a, d], [b, c])),
        [a, b, c, d, e, k, g, h, i] => {
            let first_two = minor(f, [a, minor(f, [e, i], [k, h])], [b, minor(f, [d, i], [k, g])]);
            return Some(f.plus(first_two, f.times(c, minor(f, [d, h], [e, g]))));
        }
        _ => {}
    }
    let storage = &mut [0; MAX_ORDER * MAX_ORDER];
    let rows = storage.get_mut(..entries.len()).filter(|_| order > 0)?;
    rows.copy_from_slice(entries);
    let [numerator, denominator] = eliminated(f, rows, order);
    f.divide(&numerator, &denominator)
}

/// The X with A·X = B, if A is regular and both have from 1 to [`MAX_ORDER`] columns.
pub(super) fn residue_solution(f: &Fp, [a, b]: [&[u64]; 2], order: usize) -> Option<Vec<u64>> {
    let sides = b.len().checked_div(order).filter(|&sides| sides > 0 && order.max(sides) <= MAX_ORDER)?;
    let width = order + sides;
    let rows = &mut [0; 2 * MAX_ORDER * MAX_ORDER][..order * width];
    for (row, (a, b)) in rows.chunks_exact_mut(width).zip(a.chunks_exact(order).zip(b.chunks_exact(sides))) {
        row[..order].copy_from_slice(a);
        row[order..].copy_from_slice(b);
    }
    (eliminated(f, rows, order)[0] != 0).then_some(())?;
    // One inversion serves all pivots: that of their product, which is taken apart from the last pivot up.
    let mut earlier = [1; MAX_ORDER + 1];
    (0..order).for_each(|i| earlier[i + 1] = f.times(earlier[i], rows[i * (width + 1)]));
    let mut inverse = f.inv(&earlier[order]);
    let mut solution = vec![0; b.len()];
    for (i, row) in rows.chunks_exact(width).enumerate().rev() {
        let reciprocal = f.times(inverse, earlier[i]);
        inverse = f.times(inverse, row[i]);
        for side in 0..sides {
            let known = f.short_dot((i + 1..order).map(|j| (row[j], solution[j * sides + side])), order);
            solution[i * sides + side] = f.times(f.minus(row[order + side], known), reciprocal);
        }
    }
    Some(solution)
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
