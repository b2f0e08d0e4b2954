//! Division of polynomials whose terms hold few of many variables, exact or with a remainder.
//!
//! Lists of factors are merged through a heap, at a cost of O(f·log m) for each product of one of the divisor's m
//! terms with a term of the quotient, where terms have f factors.

use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::poly::arithmetic::{Arithmetic, Scalars};
use crate::poly::order::Rows;
use crate::poly::product::Method;
use crate::poly::product::heap::Frontier;
use crate::poly::product::listed::{Listing, STEP_WORK, occurring, prefers_full};
use crate::poly::quotient::remainder::Euclid;
use crate::poly::sparse::{Builder, LISTED_MAX, Layout, Sparse};

/// What becomes of a term that the divisor's leading term does not divide.
enum Rule<'a, E> {
    /// It ends the division. So does a term of the quotient beyond the differences of these degrees.
    Exact { degrees: [&'a [u64]; 2] },
    /// It joins the remainder, as in [`divide_with_remainder`](super::divide_with_remainder).
    Remainder { order: &'a Rows, euclid: Euclid<'a, E> },
}

/// The exact quotient, if there is one. `degrees` are those of both operands, and the divisor's are not the greater.
pub(super) fn divide<D: Domain>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    degrees: [&[u64]; 2],
    forced: Option<Method>,
    cx: &Context,
) -> Result<Option<Sparse<D>>> {
    let (factors, max) = a.layout.measure(&a.monomials);
    let occurring = occurring(degrees);
    if max > LISTED_MAX || prefers_full(occurring.len(), factors, forced) {
        let quotient = a.narrowed(&occurring, cx)?.divide_by(&b.narrowed(&occurring, cx)?, forced, cx)?;
        return quotient.map(|quotient| quotient.widened(&occurring, a.vars(), cx)).transpose();
    }
    Ok(by_heap(a, b, &Rule::Exact { degrees }, cx)?.map(|[_, quotient, _]| quotient))
}

/// A constant s, a quotient q and a remainder r with s·a = q·b + r, as [`divide_with_remainder`] finds them, for an
/// order on all of many variables. Nothing, if an exponent or a weighted degree is beyond [`LISTED_MAX`].
///
/// [`divide_with_remainder`]: super::divide_with_remainder
pub(crate) fn divide_listed_with_remainder<D: Domain>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    order: &Rows,
    euclid: Euclid<D::Elem>,
    cx: &Context,
) -> Result<Option<[Sparse<D>; 3]>> {
    by_heap(a, b, &Rule::Remainder { order, euclid }, cx)
}

/// The monomials of an operand from the largest down, and the indices of their terms.
fn arranged<D: Domain>(poly: &Sparse<D>, order: Option<&Rows>) -> Option<(Vec<Listing>, Vec<usize>)> {
    let mut keys = Listing::of_all(poly.layout, &poly.monomials, order)?;
    let terms = order.map_or_else(|| (0..poly.len()).collect(), |order| order.sort(poly));
    Some((terms.iter().map(|&term| std::mem::take(&mut keys[term])).collect(), terms))
}

/// The polynomial with these terms, in as many variables as `model`.
fn collected<D: Domain>(model: &Sparse<D>, keys: &[Listing], coeffs: Vec<D::Elem>, cx: &Context) -> Result<Sparse<D>> {
    let mut factors = Vec::new();
    let mut layout = Layout::fitted(model.vars(), 0, 0);
    for key in keys {
        key.list_factors(model.vars(), &mut factors);
        layout = layout.holding(factors.len(), factors.iter().fold(0, |bits, factor| bits | factor.1));
    }
    // Sorting takes an index and a copy.
    cx.afford(keys.len() as f64 * 16.0 * (layout.words() + 2) as f64)?;
    let mut builder = Builder::with_capacity(&model.domain, layout, keys.len());
    for (key, coeff) in keys.iter().zip(coeffs) {
        key.list_factors(model.vars(), &mut factors);
        builder.push_factors(&factors, coeff);
    }
    Ok(builder.finish())
}

/// The scale, the quotient and the remainder. Nothing, if the rule ends the division or a list outgrows its words.
fn by_heap<D: Domain>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    rule: &Rule<D::Elem>,
    cx: &Context,
) -> Result<Option<[Sparse<D>; 3]>> {
    let d = &a.domain;
    let order = match rule {
        Rule::Remainder { order, .. } if !order.is_lex() => Some(*order),
        _ => None,
    };
    let memory = cx.charge([a, b].iter().map(|poly| Listing::bytes_of_all(poly.layout, &poly.monomials)).sum())?;
    let Some((a_keys, a_terms)) = arranged(a, order) else { return Ok(None) };
    let Some((b_keys, b_terms)) = arranged(b, order) else { return Ok(None) };
    let leading = &b.coeffs[b_terms[0]];
    let inverse = d.divide(&d.one(), leading);

    let (mut quotient_keys, mut quotient) = (Vec::new(), Vec::<D::Elem>::new());
    let (mut remainder_keys, mut remainder) = (Vec::new(), Vec::new());
    let mut scale = d.one();
    let mut frontier = Frontier::new(&b_keys[1..], Listing::default());
    let mut read = 0;
    let mut sum = D::Sum::default();
    let mut factors = Vec::new();
    let mut pace = cx.pace();
    while let Some(key) = a_keys.get(read).max(frontier.peek()).cloned() {
        // The next coefficient of s·a - q·b.
        pace.step(STEP_WORK)?;
        while let Some((i, j)) = frontier.pop_equal(&key, &quotient_keys) {
            pace.step(STEP_WORK + d.heap_bytes(&quotient[j]))?;
            d.add_mul(&mut sum, &b.coeffs[b_terms[i + 1]], &quotient[j]);
        }
        let mut coeff = d.neg(&d.take(&mut sum));
        if a_keys.get(read) == Some(&key) {
            coeff = d.add(&coeff, &d.mul(&a.coeffs[a_terms[read]], &scale));
            read += 1;
        }
        if d.is_zero(&coeff) {
            continue;
        }
        if !key.fits() {
            return Ok(None);
        }

        if let Some(monomial) = key.over(&b_keys[0], a.vars()) {
            if let Rule::Exact { degrees: [a_degrees, b_degrees] } = rule {
                monomial.list_factors(a.vars(), &mut factors);
                if factors.iter().any(|&(var, exponent)| exponent + b_degrees[var] > a_degrees[var]) {
                    return Ok(None);
                }
            }
            let multiple;
            (multiple, coeff) = match (rule, &inverse) {
                (_, Some(inverse)) => (d.mul(&coeff, inverse), d.zero()),
                (Rule::Exact { .. }, _) => d.divide(&coeff, leading).map_or((d.zero(), coeff), |q| (q, d.zero())),
                (Rule::Remainder { euclid: Some(euclid), .. }, _) => euclid(&coeff, leading),
                (Rule::Remainder { euclid: None, .. }, _) => {
                    // Everything so far is scaled, so that the leading coefficient divides this one.
                    let (factor, multiple) = Scalars(d, cx).cancel(&coeff, leading)?;
                    if !d.is_one(&factor) {
                        pace.step(quotient.len() + remainder.len())?;
                        memory.grow((quotient.len() + remainder.len()) * d.bits(&factor) / 8)?;
                        d.scale(&mut quotient, &factor);
                        d.scale(&mut remainder, &factor);
                        scale = d.mul(&scale, &factor);
                    }
                    (multiple, d.zero())
                }
            };
            if !monomial.fits() {
                return Ok(None);
            }
            if !d.is_zero(&multiple) {
                memory.grow(monomial.bytes() + d.heap_bytes(&multiple))?;
                quotient_keys.push(monomial);
                quotient.push(multiple);
                frontier.offer(0, &quotient_keys);
            }
        }
        if !d.is_zero(&coeff) {
            if let Rule::Exact { .. } = rule {
                return Ok(None);
            }
            memory.grow(key.bytes() + d.heap_bytes(&coeff))?;
            remainder_keys.push(key);
            remainder.push(coeff);
        }
    }
    let quotient = collected(a, &quotient_keys, quotient, cx)?;
    Ok(Some([a.constant_like(scale), quotient, collected(a, &remainder_keys, remainder, cx)?]))
}
