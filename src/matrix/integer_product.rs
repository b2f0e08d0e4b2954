//! The product of integer matrices: a chooser over inner products, floating point and modular images.

use super::padic::modular_product;
use crate::arith::vector::floats::{Digits, MAX_INNER, digit_products};
use crate::arith::{Block, Int};
use crate::coeff::{Domain, Integers};
use crate::control::{Context, Result};

/// From this least dimension on, packing for floating point pays, and from this one on, images of long entries do.
const FLOAT_SIZE: usize = 12;
const MODULAR_SIZE: usize = 24;
/// The part of the product that is formed between two checkpoints.
const STRIP_ROWS: usize = 192;
const STRIP_PRODUCTS: usize = 1 << 27;
/// Nanoseconds for one product of digits.
const FLOAT_NANOS: f64 = 0.05;

/// The entries in two's complement and the bits of the longest, if all are inline.
fn words(entries: &[Int]) -> Option<(Vec<u64>, u32)> {
    Int::are_inline(entries).then_some(())?;
    let values = || entries.iter().map(|entry| entry.small().unwrap_or_default());
    let magnitudes = values().fold(0, |all, value| all | value.unsigned_abs());
    Some((values().map(i64::cast_unsigned).collect(), u64::BITS - magnitudes.leading_zeros()))
}

/// Σ value·2^shift.
fn joined(parts: impl Iterator<Item = (i64, u32)>) -> Int {
    let mut low = 0u128;
    let mut high = 0i64;
    for (value, shift) in parts {
        let (sum, carry) = low.overflowing_add((i128::from(value) << shift).cast_unsigned());
        low = sum;
        high += (i128::from(value) >> (128 - shift).min(127)) as i64 + i64::from(carry);
    }
    Int::from_wide(low, high)
}

fn in_floats([a, b]: [&[u64]; 2], digits: Digits, block: Block, cx: &Context) -> Result<Vec<Int>> {
    let Block { rows, inner, columns, .. } = block;
    let work = FLOAT_NANOS * (digits.products() * rows * inner * columns) as f64;
    let height = rows.div_ceil(cx.threads_for(work)).min(STRIP_ROWS);
    let width = (STRIP_PRODUCTS / (height * inner * digits.products())).clamp(8, 1024).next_multiple_of(8);
    let shifts: Vec<u32> = digits.shifts().collect();
    let mut product = vec![Int::ZERO; rows * columns];
    cx.map(work, product.chunks_mut(height * columns).zip(a.chunks(height * inner)), |(strip, a)| {
        for first in (0..columns).step_by(width) {
            cx.check()?;
            let part = Block { rows: a.len() / inner, columns: width.min(columns - first), ..block };
            let planes = digit_products([a, &b[first..]], 0, digits, part);
            let slots = strip.chunks_mut(columns).flat_map(|row| &mut row[first..][..part.columns]);
            for (place, slot) in slots.enumerate() {
                let parts = planes[place..].iter().copied().step_by(part.rows * part.columns);
                *slot =
                    if shifts.len() == 1 { planes[place].into() } else { joined(parts.zip(shifts.iter().copied())) };
            }
        }
        Ok(())
    })?;
    Ok(product)
}

/// The product of small matrices of inline integers, if its sums fit two words.
#[inline]
pub(super) fn in_words([a, b]: [&[Int]; 2], block: Block) -> Option<Vec<Int>> {
    let Block { rows, inner, columns, .. } = block;
    let word = |entry: &Int| entry.small().unwrap_or_default();
    let bits = |entries: &[Int]| Int::are_inline(entries).then(|| Int::most_bits(entries) as u32);
    let sum_bits = Some(bits(a)? + bits(b)? + inner.checked_ilog2()? + 1).filter(|&bits| bits < i128::BITS)?;
    let mut product = Vec::with_capacity(rows * columns);
    for row in a.chunks_exact(inner) {
        if sum_bits < i64::BITS && columns <= FLOAT_SIZE {
            let mut sums = [0; FLOAT_SIZE];
            for (factor, other) in row.iter().map(word).zip(b.chunks_exact(columns)) {
                sums.iter_mut().zip(other).for_each(|(sum, entry)| *sum += factor * word(entry));
            }
            product.extend(sums[..columns].iter().map(|&sum: &i64| Int::from(sum)));
            continue;
        }
        let term = |j: usize, k: usize| i128::from(word(&row[k])) * i128::from(word(&b[k * columns + j]));
        product.extend((0..columns).map(|j| Int::from((0..inner).map(|k| term(j, k)).sum::<i128>())));
    }
    Some(product)
}

/// For whole matrices with entries, row after row.
pub(super) fn product([a, b]: [&[Int]; 2], block: Block, cx: &Context) -> Result<Vec<Int>> {
    let Block { rows, inner, columns, .. } = block;
    let least = rows.min(inner).min(columns);
    let [a_bytes, b_bytes] = [a, b].map(|entries| entries.iter().map(Int::heap_bytes).max().unwrap_or(0));
    let _memory =
        cx.charge((rows * columns) as f64 * (56 + a_bytes + b_bytes) as f64 + 8.0 * (a.len() + b.len()) as f64)?;
    if least < FLOAT_SIZE
        && rows * inner * columns < STRIP_PRODUCTS / 16
        && let Some(product) = in_words([a, b], block)
    {
        return Ok(product);
    }
    if least >= FLOAT_SIZE
        && inner <= MAX_INNER
        && let Some(((a, a_bits), (b, b_bits))) = words(a).zip(words(b))
    {
        return in_floats([&a, &b], Digits::new([a_bits, b_bits]), block, cx);
    }
    if least >= MODULAR_SIZE {
        return modular_product([a, b], block, cx);
    }
    let each = Integers.product_cost(8.0 * a_bytes as f64, 8.0 * b_bytes as f64);
    cx.map(each * (rows * inner * columns) as f64, 0..rows * columns, |place| {
        let mut sum = Default::default();
        let column = b[place % columns..].iter().step_by(columns);
        a[place / columns * inner..][..inner].iter().zip(column).for_each(|(x, y)| Integers.add_mul(&mut sum, x, y));
        Ok(Integers.take(&mut sum))
    })
}
