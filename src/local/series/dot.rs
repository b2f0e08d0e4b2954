//! The sum of products that gives one homogeneous part of a product of series.
//!
//! The products are put over one denominator, so a part costs one reduction to lowest terms, not one for each pair.
//! Long sums are split among the threads.

use crate::control::{Context, Result};
use crate::poly::sparse::{Builder, add_exponents};
use crate::poly::{Base, Fraction, Poly, Ring, Sparse, with_base};
use rustc_hash::FxHashMap;

/// Up to this many products of terms, a pair is multiplied in place: trades hashing against setting up a product.
const SHORT: usize = 64;
/// The cost of a pair of parts, and of a product of two of their terms if the coefficients are short.
const PAIR_NANOS: f64 = 200.0;
const TERM_NANOS: f64 = 20.0;
/// Two products of words.
const BIT_PRODUCTS_PER_NANO: f64 = 8192.0;

/// Σ a·b over the pairs, whose polynomials belong to the ring.
pub(super) fn dot<'a>(ring: &Ring, pairs: impl Iterator<Item = (&'a Poly, &'a Poly)>, cx: &Context) -> Result<Poly> {
    with_base!(ring, d => {
        let pairs = pairs.map(|(a, b)| (a.value(d), b.value(d)));
        let pairs: Vec<_> = pairs.filter(|(a, b)| !a.num.is_zero() && !b.num.is_zero()).collect();
        Ok(ring.wrap(sum(&ring.sparse_zero(d), &pairs, cx)?))
    })
}

type Pair<'a, D> = (&'a Fraction<D>, &'a Fraction<D>);

fn sum<D: Base>(zero: &Sparse<D>, pairs: &[Pair<D>], cx: &Context) -> Result<Fraction<D>> {
    let d = &zero.domain;
    if pairs.iter().flat_map(|&(a, b)| [a, b]).flat_map(|part| &part.den).any(|den| !den.is_constant()) {
        return Fraction::sum(cx.map(0.0, pairs, |(a, b)| a.mul(b, cx))?, cx);
    }
    let one = d.one();
    let mut pace = cx.pace();
    let mut common = d.one();
    let mut denominators = Vec::with_capacity(pairs.len());
    let mut work = 0.0;
    for (a, b) in pairs {
        let [first, second] = [a, b].map(|part| part.den.as_ref().map_or(&one, |den| &den.coeffs[0]));
        let product = d.mul(first, second);
        let cofactor = d.divide(&common, &product);
        if cofactor.is_none() {
            let mut missing = [product.clone()];
            d.divide_all_exact(&mut missing, &d.content([&common, &product].into_iter()));
            common = d.mul(&common, &missing[0]);
        }
        let limbs = (d.bits(&a.num.coeffs[0]) * d.bits(&b.num.coeffs[0])) as f64 / BIT_PRODUCTS_PER_NANO;
        work += PAIR_NANOS + (a.num.len() * b.num.len()) as f64 * (TERM_NANOS + limbs);
        pace.step(64 + d.bits(&common))?;
        // A cofactor stays right for as long as the common denominator keeps its length.
        denominators.push((product, cofactor, d.bits(&common)));
    }
    let share = pairs.len().div_ceil(cx.threads_for(work)).max(1);
    let partial = |start: usize| {
        let cofactors = denominators[start..].iter().map(|(product, cofactor, bits)| match cofactor {
            Some(cofactor) if *bits == d.bits(&common) => cofactor.clone(),
            _ => d.divide(&common, product).unwrap_or_default(),
        });
        accumulate(zero, pairs[start..].iter().zip(cofactors).take(share), cx)
    };
    let mut parts = cx.map(work, (0..pairs.len()).step_by(share), partial)?;
    parts.push(zero.clone());
    Fraction::new(Sparse::sum(parts, cx)?, zero.constant_like(common.clone()), cx)
}

/// Σ cofactor·a·b over the numerators.
fn accumulate<'a, D: Base>(
    zero: &Sparse<D>,
    pairs: impl Iterator<Item = (&'a Pair<'a, D>, D::Elem)>,
    cx: &Context,
) -> Result<Sparse<D>> {
    let d = &zero.domain;
    let vars = zero.vars();
    let mut pace = cx.pace();
    let mut long = zero.clone();
    let mut slots = FxHashMap::<Vec<u64>, usize>::default();
    let mut sums = Vec::<D::Sum>::new();
    let mut left = vec![0; vars];
    let mut product = vec![0; vars];
    for ((a, b), cofactor) in pairs {
        let (a, b) = if a.num.len() <= b.num.len() { (&a.num, &b.num) } else { (&b.num, &a.num) };
        if a.len() * b.len() > SHORT {
            long = long.add(&a.clone().scale(&cofactor).mul(b, cx)?);
            continue;
        }
        for (i, c) in a.coeffs.iter().enumerate() {
            let scaled = (!d.is_one(&cofactor)).then(|| d.mul(c, &cofactor));
            a.layout.unpack(a.monomial(i), &mut left);
            for (j, other) in b.coeffs.iter().enumerate() {
                b.layout.unpack(b.monomial(j), &mut product);
                for (exponent, &more) in product.iter_mut().zip(&left) {
                    *exponent = add_exponents(*exponent, more)?;
                }
                let slot = slots.get(&product).copied().unwrap_or_else(|| {
                    slots.insert(product.clone(), sums.len());
                    sums.push(D::Sum::default());
                    sums.len() - 1
                });
                d.add_mul(&mut sums[slot], scaled.as_ref().unwrap_or(c), other);
            }
            pace.step(b.len() * (16 + d.bits(c)))?;
        }
    }
    let mut builder = Builder::new(d, vars);
    slots.iter().for_each(|(exponents, &slot)| builder.push(exponents, d.take(&mut sums[slot])));
    Ok(builder.finish().add(&long))
}
