//! Division with remainder in a monomial order, through a heap.
//!
//! A key is the values of the order's rows, made non-negative, followed by the exponents. Keys then add, compare as
//! the order does, and divide field by field.

use crate::control::Result;
use crate::poly::arithmetic::Arithmetic;
use crate::poly::order::Rows;
use crate::poly::product::heap::Frontier;
use crate::poly::product::keys::{Key, Terms};
use crate::poly::sparse::{Layout, add_exponents};
use crate::sort;

/// Exponents with their coefficient.
pub(crate) type TermList<V> = Vec<(Vec<u64>, V)>;
/// A scale s, a quotient q and a remainder r with s·a = q·b + r.
pub(crate) type Outcome<V> = (V, [TermList<V>; 2]);
/// Splits a coefficient into a quotient by the divisor's leading coefficient and a remainder.
pub(crate) type Euclid<'a, V> = Option<&'a dyn Fn(&V, &V) -> (V, V)>;

/// Divides a by the non-zero b. Without `euclid`, a is scaled as far as needed to leave no term of the remainder
/// divisible by the leading monomial of b; with it, the scale is 1 and such terms have reduced coefficients.
pub(crate) fn divide_with_remainder<A: Arithmetic>(
    ring: &A,
    mut operands: [TermList<A::Value>; 2],
    order: &Rows,
    euclid: Euclid<A::Value>,
) -> Result<Outcome<A::Value>> {
    let (vars, rows) = (operands[1][0].0.len(), order.non_negative(ring.context())?);
    let mut pace = ring.context().pace();
    for terms in &mut operands {
        for (exponents, _) in terms.iter_mut() {
            pace.step(rows.len() * vars)?;
            let weight = |row: &Vec<u64>| {
                row.iter().zip(&*exponents).map(|(&w, &e)| u128::from(w) * u128::from(e)).sum::<u128>()
            };
            let weights = rows.iter().map(|row| add_exponents(weight(row).min(1 << 63) as u64, 0));
            *exponents = weights.chain(exponents.iter().map(|&e| Ok(e))).collect::<Result<_>>()?;
        }
        sort::by(terms, |a, b| b.0.cmp(&a.0));
    }
    let max = operands.iter().flatten().flat_map(|(exponents, _)| exponents).copied().max().unwrap_or(0);
    let mut layout = Layout::new(rows.len() + vars, max);
    loop {
        if let Some((scale, mut results)) =
            (if layout.words() <= 2 { attempt::<[u64; 2], A> } else { attempt::<Box<[u64]>, A> })(
                ring, &operands, layout, euclid,
            )?
        {
            results.iter_mut().flatten().for_each(|(exponents, _)| drop(exponents.drain(..rows.len())));
            return Ok((scale, results));
        }
        layout = Layout::new(layout.vars(), add_exponents(layout.max(), 1)?);
    }
}

/// None if an exponent outgrows the layout.
fn attempt<K: Key, A: Arithmetic>(
    ring: &A,
    [a, b]: &[TermList<A::Value>; 2],
    layout: Layout,
    euclid: Euclid<A::Value>,
) -> Result<Option<Outcome<A::Value>>> {
    let (cx, words, guards) = (ring.context(), layout.words(), layout.guards());
    let pack = |(exponents, _): &(Vec<u64>, A::Value)| {
        let (mut key, mut packed) = (K::zero(words), Vec::new());
        layout.pack(exponents, &mut packed);
        key.words_mut()[..words].copy_from_slice(&packed);
        key
    };
    let [a_keys, b_keys]: [Vec<K>; 2] = [a, b].map(|terms| terms.iter().map(pack).collect());
    let minus_b: Vec<A::Value> = b[1..].iter().map(|(_, coeff)| ring.neg(coeff)).collect();
    let (mut quotient, mut remainder, mut scale) =
        (Terms::<K, A::Value>::default(), Terms::<K, A::Value>::default(), ring.one());
    let (mut frontier, mut read, memory) = (Frontier::new(&b_keys[1..], K::zero(words)), 0, cx.charge(0.0)?);
    while let Some(key) = a_keys.get(read).max(frontier.peek()).cloned() {
        cx.check()?;
        if key.words().iter().any(|word| word & guards != 0) {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        while let Some((i, j)) = frontier.pop_equal(&key, &quotient.keys) {
            pairs.push((&minus_b[i], &quotient.coeffs[j]));
        }
        if a_keys.get(read) == Some(&key) {
            pairs.push((&a[read].1, &scale));
            read += 1;
        }
        let mut coeff = ring.dot(&pairs)?;
        let mut monomial = key.clone();
        monomial.words_mut().iter_mut().zip(b_keys[0].words()).for_each(|(x, y)| *x = x.wrapping_sub(*y));
        if !ring.is_zero(&coeff) && monomial.words().iter().all(|word| word & guards == 0) {
            let multiple;
            if let Some(euclid) = euclid {
                (multiple, coeff) = euclid(&coeff, &b[0].1);
            } else {
                let factor;
                ((factor, multiple), coeff) = (ring.cancel(&coeff, &b[0].1)?, ring.zero());
                if factor != ring.one() {
                    memory.grow(quotient.keys.len() * ring.bytes(&factor) / 8)?;
                    for value in quotient.coeffs.iter_mut().chain(&mut remainder.coeffs).chain([&mut scale]) {
                        *value = ring.mul(value, &factor)?;
                    }
                }
            }
            if !ring.is_zero(&multiple) {
                memory.grow(64 + 8 * layout.vars() + ring.bytes(&multiple))?;
                quotient.push(monomial, multiple);
                frontier.offer(0, &quotient.keys);
            }
        }
        if !ring.is_zero(&coeff) {
            memory.grow(64 + 8 * layout.vars() + ring.bytes(&coeff))?;
            remainder.push(key, coeff);
        }
    }
    let unpack = |key: &K| {
        let mut exponents = vec![0; layout.vars()];
        layout.unpack(key.words(), &mut exponents);
        exponents
    };
    Ok(Some((scale, [quotient, remainder].map(|terms| terms.keys.iter().map(unpack).zip(terms.coeffs).collect()))))
}
