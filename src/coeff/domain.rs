//! The coefficient trait that kernels are generic over.
//!
//! A ring is an object apart from its elements. Fractions never appear here: a polynomial over Q or over a field of
//! rational functions is a numerator and a denominator over one of these domains.

use crate::arith::Int;
use crate::arith::convolution::integer_product_cost;
use crate::control::{Context, Result};
use std::convert::Infallible;
use std::fmt::Debug;
use std::hash::Hash;

/// The way back to Z from Z or from residues, whose products may therefore be formed in Z. It is no homomorphism.
pub(crate) trait Lift<Elem>: Sync {
    /// The integer of least magnitude with this image.
    fn lift(&self, a: &Elem) -> Int;
}

/// What a domain has in place of a lift.
impl<Elem> Lift<Elem> for Infallible {
    fn lift(&self, _: &Elem) -> Int {
        match *self {}
    }
}

/// An integral domain with gcds; or Z/n, in which only the ring operations and quotients by units have a meaning.
pub(crate) trait Domain: Clone + Debug + Send + Sync + 'static {
    /// Canonical, so that equal elements are equal values. The default is zero.
    type Elem: Clone + Debug + Default + Ord + Hash + Send + Sync + 'static;
    /// A sum of products whose reduction is put off. The default is zero.
    type Sum: Default + Send;

    fn characteristic(&self) -> Int;
    /// The one homomorphism from Z.
    fn embed(&self, value: &Int) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// The quotient, if the non-zero `b` divides `a`.
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem>;
    fn add_mul(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem);
    /// The value of the sum, which is left zero.
    fn take(&self, sum: &mut Self::Sum) -> Self::Elem;

    /// Sums of products of dense polynomials, lowest coefficient first: for each list in `sums`, the sum of
    /// `operands[i]·operands[j]` over its pairs. An operand that occurs several times is transformed once. Each
    /// result has the length of its longest product, so it may end in zeros.
    fn convolve(
        &self,
        operands: &[&[Self::Elem]],
        sums: &[&[(usize, usize)]],
        cx: &Context,
    ) -> Result<Vec<Vec<Self::Elem>>>;

    /// The lift, if every element is the image of an integer.
    fn as_lift(&self) -> Option<&impl Lift<Self::Elem>> {
        None::<&Infallible>
    }

    /// Nanoseconds to add the product of two elements of these [`bits`](Self::bits) to a sum.
    fn product_cost(&self, a_bits: f64, b_bits: f64) -> f64 {
        integer_product_cost(a_bits, b_bits)
    }

    /// The integers or residues that an element is spread over in a dense product.
    fn convolution_stride(&self) -> usize {
        1
    }

    /// Whether elements grow with the operations that make them.
    fn grows(&self) -> bool {
        self.characteristic().is_zero()
    }

    /// Whether a product of non-zero elements may vanish.
    #[inline]
    fn has_zero_divisors(&self) -> bool {
        false
    }

    /// Fails for a zero divisor, and names the factor of the modulus that it reveals.
    #[inline]
    fn check_regular(&self, _a: &Self::Elem) -> Result<()> {
        Ok(())
    }

    /// a^(p^times) in characteristic p. A negative number takes roots.
    fn frobenius(&self, a: &Self::Elem, _times: isize) -> Self::Elem {
        a.clone()
    }

    fn zero(&self) -> Self::Elem {
        Self::Elem::default()
    }

    #[inline]
    fn one(&self) -> Self::Elem {
        self.embed(&Int::ONE)
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    #[inline]
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    #[inline]
    fn embed_owned(&self, value: Int) -> Self::Elem {
        self.embed(&value)
    }

    /// The image of low + 2^128·high.
    #[inline]
    fn embed_wide(&self, low: u128, high: i64) -> Self::Elem {
        self.embed_owned(Int::from_wide(low, high))
    }

    fn is_field(&self) -> bool {
        true
    }

    /// The scalar by which a non-zero polynomial with these coefficients, the leading one first, is divided to
    /// normalise it: primitive with a positive leading coefficient over Z, monic over a field.
    fn content<'a>(&self, mut coeffs: impl Iterator<Item = &'a Self::Elem>) -> Self::Elem {
        coeffs.next().cloned().unwrap_or_default()
    }

    /// The unit by which a non-zero element is divided to normalise it: its sign over Z, itself in a field.
    fn unit(&self, a: &Self::Elem) -> Self::Elem {
        a.clone()
    }

    /// Divides each value by a non-zero scalar, and tells whether it divides them all.
    fn divide_all(&self, values: &mut [Self::Elem], divisor: &Self::Elem) -> bool {
        self.divide(&self.one(), divisor).map(|inverse| self.scale(values, &inverse)).is_some()
    }

    /// As [`divide_all`](Self::divide_all) for a scalar that is known to divide.
    fn divide_all_exact(&self, values: &mut [Self::Elem], divisor: &Self::Elem) {
        self.divide_all(values, divisor);
    }

    /// The length of `a` as an integer, or of its longest coordinate, which the cost and the memory of arithmetic follow.
    fn bits(&self, a: &Self::Elem) -> usize;

    /// The memory that `a` holds beyond its own word.
    #[inline]
    fn heap_bytes(&self, _a: &Self::Elem) -> usize {
        0
    }

    fn pow(&self, a: &Self::Elem, exponent: u64) -> Self::Elem {
        let mut power = if exponent == 0 { self.one() } else { a.clone() };
        for bit in (0..exponent.checked_ilog2().unwrap_or(0)).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// 1, a, .., a^(count-1).
    fn powers(&self, a: &Self::Elem, count: usize) -> Vec<Self::Elem> {
        std::iter::successors(Some(self.one()), |power| Some(self.mul(power, a))).take(count).collect()
    }

    /// `values *= factor`.
    fn scale(&self, values: &mut [Self::Elem], factor: &Self::Elem) {
        values.iter_mut().for_each(|value| *value = self.mul(value, factor));
    }

    /// `target -= factor·source`, over their common length.
    fn sub_scaled(&self, target: &mut [Self::Elem], source: &[Self::Elem], factor: &Self::Elem) {
        target.iter_mut().zip(source).for_each(|(t, s)| *t = self.sub(t, &self.mul(s, factor)));
    }

    /// `target -= (low + high·x)·source` as polynomials, as far as the non-empty target goes: one step of Euclid.
    fn sub_linear(&self, target: &mut [Self::Elem], source: &[Self::Elem], [low, high]: [&Self::Elem; 2]) {
        self.sub_scaled(target, source, low);
        self.sub_scaled(&mut target[1..], source, high);
    }

    /// The inner product over the common length.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let mut sum = Self::Sum::default();
        a.iter().zip(b).for_each(|(a, b)| self.add_mul(&mut sum, a, b));
        self.take(&mut sum)
    }

    /// The product of two dense polynomials; empty if either is.
    fn product(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Vec<Self::Elem>> {
        let second = usize::from(!std::ptr::eq(a, b));
        Ok(self.convolve(&[a, b][..=second], &[&[(0, second)]], cx)?.swap_remove(0))
    }
}
