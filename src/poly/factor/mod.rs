//! Factorisation into irreducibles, over Z, finite fields and number fields.
//!
//! A factor is accepted only after an exact division, and is irreducible because one of its images is, or because no
//! smaller union of its modular factors can be one. So every result is proved.

mod algebraic;
mod degrees;
mod finite;
mod hensel;
mod integer;
mod knapsack;
mod kronecker;
mod leading;
mod multivariate;
mod series;
mod sparse_hensel;
mod square_free;
#[cfg(test)]
mod tests;
mod traces;

use super::dense::Dense;
use super::{Base, BaseKind, Sparse};
use crate::arith::Fp;
use crate::coeff::{Field, Finite, Integers, identified, identified_ref};
use crate::control::{Context, Result};

/// Polynomials with their multiplicities.
pub(crate) type Powers<D> = Vec<(Sparse<D>, u64)>;

/// Numbers the classes of equal items, and lists the members of each.
fn classes<T: PartialEq>(items: &[T]) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for (i, item) in items.iter().enumerate() {
        match classes.iter_mut().find(|class| items[class[0]] == *item) {
            Some(class) => class.push(i),
            None => classes.push(vec![i]),
        }
    }
    classes
}

/// Steps to the next subset of `0..count` of the same size, and tells whether there is one.
pub(crate) fn next_subset(subset: &mut [usize], count: usize) -> bool {
    let size = subset.len();
    let Some(i) = (0..size).rfind(|&i| subset[i] + size - i < count) else { return false };
    let first = subset[i] + 1;
    subset[i..].iter_mut().zip(first..).for_each(|(member, next)| *member = next);
    true
}

/// The subsets of `0..count` of a size, in lexicographic order.
pub(crate) fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |subset: &Vec<usize>| {
        let mut subset = subset.clone();
        next_subset(&mut subset, count).then_some(subset)
    };
    std::iter::successors((size <= count).then(|| (0..size).collect()), next)
}

/// The factors of a primitive square-free polynomial in `var` alone.
fn univariate<D: Base>(poly: &Sparse<D>, var: usize, cx: &Context) -> Result<Vec<Sparse<D>>> {
    fn over_field<F: Field>(poly: &Sparse<F>, var: usize, cx: &Context) -> Result<Vec<Sparse<F>>> {
        let ring = Dense::new(&poly.domain, cx);
        let factors = ring.irreducible_factors(ring.normalized(poly.to_dense(var, cx)?), &mut cx.rng())?;
        Ok(factors.into_iter().map(|factor| poly.undense(var, factor)).collect())
    }
    fn over_integers(poly: &Sparse<Integers>, var: usize, cx: &Context) -> Result<Vec<Sparse<Integers>>> {
        let factors = integer::factors(Dense::new(&Integers, cx).normalized(poly.to_dense(var, cx)?), cx)?;
        Ok(factors.into_iter().map(|factor| poly.undense(var, factor)).collect())
    }
    match poly.domain.kind() {
        BaseKind::Integers(_) => over_integers(identified_ref(poly), var, cx).map(identified),
        BaseKind::Word(_) => over_field::<Fp>(identified_ref(poly), var, cx).map(identified),
        BaseKind::Finite(_) => over_field::<Finite>(identified_ref(poly), var, cx).map(identified),
        BaseKind::Algebraic(_) => algebraic::factors(identified_ref(poly), var, cx).map(identified),
    }
}

impl<D: Base> Sparse<D> {
    /// The distinct normalised irreducible factors of a non-zero polynomial, without its scalar content.
    pub(crate) fn factors(&self, cx: &Context) -> Result<Powers<D>> {
        let mut factors: Powers<D> = Vec::new();
        for (piece, var, multiplicity) in square_free::pieces(self, cx)? {
            let irreducibles = match piece.occurring()[..] {
                _ if piece.degree(var) == 1 => vec![piece],
                [_] => univariate(&piece, var, cx)?,
                _ => multivariate::factors(&piece, var, cx)?,
            };
            for factor in irreducibles.into_iter().map(Sparse::normalized) {
                match factors.iter_mut().find(|(known, _)| *known == factor) {
                    Some((_, count)) => *count += multiplicity,
                    None => factors.push((factor, multiplicity)),
                }
            }
        }
        Ok(factors)
    }
}
