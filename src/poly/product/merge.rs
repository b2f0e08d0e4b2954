//! Sums of products whose shorter factors have few terms in all, as in an expansion by minors.
//!
//! Each such term gives a shifted copy of the longer factor, already sorted. The copies are merged in a balanced tree,
//! in machine integers and without a branch on the order. Costs O(log k) a product for k copies.

use crate::coeff::{Domain, Lift};
use crate::control::{Context, Result};
use crate::poly::sparse::Sparse;
use std::hint::select_unpredictable;
use std::ops::{Add, BitAnd, Mul, Neg};

/// With more copies, adding into a table beats the levels of the tree.
const MAX_COPIES: usize = 32;
/// The products of one call, which passes no checkpoint and uses one thread.
const MAX_PRODUCTS: usize = 1 << 21;

/// The terms of the longest copy that are merged at a time, so that all the lists stay in cache.
const WINDOW: usize = 256;

trait Word:
    Copy
    + Default
    + From<i64>
    + Into<i128>
    + Add<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + BitAnd<Output = Self>
{
}

impl Word for i64 {}
impl Word for i128 {}

/// One more than each packed monomial, with its coefficient, descending. Two keys of zero end the list.
type List<W> = Vec<(u64, W)>;

/// A term, and what is left of the monomials and coefficients that it multiplies.
struct Row<'a, E> {
    shift: u64,
    factor: i64,
    monomials: &'a [u64],
    coeffs: &'a [E],
}

/// The least word stands for every coefficient that is too long.
#[inline(always)]
fn word<D: Domain>(d: &D, coeff: &D::Elem) -> i64 {
    d.as_lift().and_then(|lift| lift.lift(coeff).small()).unwrap_or(i64::MIN)
}

/// Takes the products from the monomial `least` up off the rows.
fn merged<D: Domain, W: Word>(d: &D, rows: &mut [Row<D::Elem>], least: u64, spare: &mut Vec<List<W>>) -> List<W> {
    if let [Row { shift, factor, monomials, coeffs }] = rows {
        let (mut list, count) = (spare.pop().unwrap_or_default(), monomials.partition_point(|m| m + *shift >= least));
        let (terms, shift, factor) = (monomials[..count].iter().zip(*coeffs), *shift + 1, W::from(*factor));
        list.clear();
        list.extend(terms.map(|(m, c)| (m + shift, W::from(word(d, c)) * factor)));
        list.extend([(0, W::default()); 2]);
        (*monomials, *coeffs) = (&monomials[count..], &coeffs[count..]);
        return list;
    }
    let (upper, lower) = rows.split_at_mut(rows.len() / 2);
    let (a, b) = (merged(d, upper, least, spare), merged(d, lower, least, spare));
    let (mut list, mut i, mut j, mut len) = (spare.pop().unwrap_or_default(), 0, 0, 0);
    list.resize(list.len().max(a.len() + b.len()), Default::default());
    let (mut x, mut y) = (a[0].0, b[0].0);
    while x | y != 0 {
        let (left, right, mask) = (x >= y, y >= x, |taken: bool| -W::from(i64::from(taken)));
        list[len] = (x.max(y), (a[i].1 & mask(left)) + (b[j].1 & mask(right)));
        // The next keys are read before they are known to be needed, so that the comparisons do not wait for them.
        (x, y) = (select_unpredictable(left, a[i + 1].0, x), select_unpredictable(right, b[j + 1].0, y));
        (i, j, len) = (i + usize::from(left), j + usize::from(right), len + 1);
    }
    list.truncate(len);
    list.extend([(0, W::default()); 2]);
    spare.extend([a, b]);
    list
}

/// Nothing, if an exponent has outgrown the layout of `model`.
fn gathered<D: Domain, W: Word>(model: &Sparse<D>, rows: &mut [Row<D::Elem>]) -> Option<Sparse<D>> {
    let (d, most) = (&model.domain, rows.iter().map(|row| row.coeffs.len()).sum());
    let (mut sum, mut seen, mut spare) = (Sparse::with_capacity(d, model.layout, most), 0, Vec::new());
    while rows.iter().any(|row| !row.coeffs.is_empty()) {
        let least = rows.iter().filter_map(|row| Some(row.monomials.get(WINDOW)? + row.shift)).max().unwrap_or(0);
        let list = merged::<D, W>(d, rows, least, &mut spare);
        for &(key, coeff) in &list[..list.len() - 2] {
            let coeff = d.embed_wide(coeff.into() as u128, (coeff.into() >> 127) as i64);
            seen |= key - 1;
            if !d.is_zero(&coeff) {
                sum.push(&[key - 1], coeff);
            }
        }
        spare.push(list);
    }
    sum.monomials.shrink_to_fit();
    sum.coeffs.shrink_to_fit();
    (seen & model.layout.guards() == 0).then_some(sum)
}

/// For at least one pair of non-zero factors. Nothing, unless monomials and coefficients are single words, and the
/// method pays.
pub(super) fn sum_of_products<D: Domain>(pairs: &[[&Sparse<D>; 2]], cx: &Context) -> Result<Option<Sparse<D>>> {
    let model = pairs[0][0];
    let copies: usize = pairs.iter().map(|[a, b]| a.len().min(b.len())).sum();
    let products: usize = pairs.iter().map(|[a, b]| a.len().saturating_mul(b.len()).min(MAX_PRODUCTS + 1)).sum();
    let one_word = model.layout.words() == 1 && !model.layout.is_listed();
    let fits = one_word && pairs.iter().flatten().all(|poly| poly.layout == model.layout);
    if model.domain.as_lift().is_none() || !fits || copies > MAX_COPIES || products > MAX_PRODUCTS {
        return Ok(None);
    }
    cx.check()?;
    let (d, _memory) = (&model.domain, cx.charge(48.0 * products as f64)?);
    let (mut rows, mut bits) = (Vec::with_capacity(copies), 0);
    for &[a, b] in pairs {
        let lengths =
            [a, b].map(|poly| poly.coeffs.iter().fold(0, |seen, c| seen | word(d, c).unsigned_abs()).ilog2() + 1);
        if lengths.contains(&64) {
            return Ok(None);
        }
        let (short, Sparse { monomials, coeffs, .. }) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let terms = short.monomials.iter().zip(&short.coeffs);
        rows.extend(terms.map(|(&shift, c)| Row { shift, factor: word(d, c), monomials, coeffs }));
        bits = bits.max(lengths[0] + lengths[1]);
    }
    Ok(match bits + copies.next_power_of_two().ilog2() {
        ..=63 => gathered::<D, i64>(model, &mut rows),
        64..=127 => gathered::<D, i128>(model, &mut rows),
        _ => None,
    })
}
