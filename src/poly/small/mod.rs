//! Kernels for operands so small that setting up a method would cost more than the arithmetic.
//!
//! They serve Z and the word-size fields. They pass no checkpoint and declare no memory, and write into vectors that
//! the caller lends, so a run of small calls need not allocate.

mod coprime;
mod euclid;
mod integers;
mod residues;
mod terms;

pub(crate) use coprime::common_term;
pub(crate) use integers::from_images;
pub(crate) use terms::{SHORT_PRODUCT, product_of_terms, sum_of_terms};

use super::Base;
use crate::arith::Int;
use crate::control::Context;

/// Up to this length, one pass over the stack beats the methods for long polynomials.
pub(crate) const SHORT: usize = 64;

/// Z or a word-size field. Lists of coefficients start with the lowest, and do not end in zero.
pub(crate) trait Plain: Base {
    /// The memory that the values hold beyond their words.
    fn heap_total(values: &[Self::Elem]) -> usize;

    fn embed_word(&self, value: i64) -> Self::Elem {
        self.embed_owned(Int::from(value))
    }

    /// Appends `a[i] ± b[i]` over their common length.
    fn append_sums(&self, a: &[Self::Elem], b: &[Self::Elem], subtract: bool, out: &mut Vec<Self::Elem>);

    /// Appends each value times a factor.
    fn append_multiples(&self, values: &[Self::Elem], factor: &Self::Elem, out: &mut Vec<Self::Elem>);

    /// Appends the product of two non-zero polynomials, unless a method for long ones is faster.
    fn append_product(&self, a: &[Self::Elem], b: &[Self::Elem], out: &mut Vec<Self::Elem>) -> Option<()>;

    /// The value of a polynomial. The caller has checked that it fits in memory.
    fn value_at(&self, coeffs: &[Self::Elem], point: &Self::Elem, cx: &Context) -> Option<Self::Elem>;

    /// Appends the normalised gcd of two non-zero polynomials, if it is easy to find.
    fn append_gcd(&self, a: &[Self::Elem], b: &[Self::Elem], out: &mut Vec<Self::Elem>, cx: &Context) -> Option<()>;

    /// The resultant of two non-zero polynomials, if they are short.
    fn short_resultant(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Option<Self::Elem>;
}

/// Fills an empty list with the sum or the difference of two others.
#[inline]
pub(crate) fn sum_of_coefficients<D: Plain>(d: &D, [a, b]: [&[D::Elem]; 2], subtract: bool, out: &mut Vec<D::Elem>) {
    out.reserve(a.len().max(b.len()));
    d.append_sums(a, b, subtract, out);
    if a.len() > b.len() {
        out.extend_from_slice(&a[b.len()..]);
    } else if a.len() < b.len() {
        out.extend(b[a.len()..].iter().map(|c| if subtract { d.neg(c) } else { c.clone() }));
    } else {
        while out.pop_if(|last| d.is_zero(last)).is_some() {}
    }
}

/// If the base of a ring is [`Plain`], `$body` with `$d` bound to it; else `None`.
macro_rules! with_plain {
    ($ring:expr, $d:ident => $body:expr) => {
        match $ring.base() {
            $crate::poly::BaseKind::Integers($d) => $body,
            $crate::poly::BaseKind::Word($d) => $body,
            _ => None,
        }
    };
}
pub(crate) use with_plain;
