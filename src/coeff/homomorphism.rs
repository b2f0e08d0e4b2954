//! Maps from one domain to another. No element changes its domain in any other way, except by an explicit
//! [`Lift`](super::Lift).

use super::{Algebraic, Domain, Embedding, Field, Finite, Integers, NumberField, ResidueField, Splitting};
use crate::arith::{Fp, Int};
use std::any::Any;
use std::sync::Arc;

/// It takes whole slices, so that choosing the map costs nothing for each element.
type SliceMap<A, B> = Box<dyn Fn(&[A]) -> Option<Vec<B>> + Send + Sync>;

/// A homomorphism from S to T; or, if S is a number field, from those of its elements that are integral at a prime.
pub(crate) struct Homomorphism<S: Domain, T: Domain> {
    pub target: T,
    /// Whether it embeds a finite field in a larger one.
    pub extends: bool,
    image: SliceMap<S::Elem, T::Elem>,
    preimage: Option<SliceMap<T::Elem, S::Elem>>,
}

impl<S: Domain, T: Domain> Homomorphism<S, T> {
    /// Nothing, if the prime divides a denominator.
    pub(crate) fn images(&self, elements: &[S::Elem]) -> Option<Vec<T::Elem>> {
        (self.image)(elements)
    }

    /// Nothing, unless the map is injective and they all are images.
    pub(crate) fn preimages(&self, elements: &[T::Elem]) -> Option<Vec<S::Elem>> {
        self.preimage.as_ref()?(elements)
    }
}

impl<F: Field> Homomorphism<F, F> {
    pub(crate) fn identity(field: &F) -> Self {
        let copy = |elements: &[F::Elem]| Some(elements.to_vec());
        Homomorphism { target: field.clone(), extends: false, image: Box::new(copy), preimage: Some(Box::new(copy)) }
    }
}

impl Homomorphism<Integers, Fp> {
    pub(crate) fn modulo(field: Fp) -> Self {
        let image = Box::new(move |values: &[Int]| Some(Integers::reduce(values, &field)));
        Homomorphism { target: field, extends: false, image, preimage: None }
    }
}

impl Homomorphism<Fp, Finite> {
    /// The inclusion of the prime field.
    pub(crate) fn into_extension(target: Finite) -> Self {
        let [up, down] = [target.clone(), target.clone()];
        let image = move |residues: &[u64]| Some(residues.iter().map(|&residue| up.embed(&residue.into())).collect());
        let residue = move |element: &Int| {
            let digits = down.digits(element);
            digits[0].to_u64().filter(|_| digits[1..].iter().all(Int::is_zero))
        };
        let preimage = move |elements: &[Int]| elements.iter().map(&residue).collect();
        Homomorphism { target, extends: true, image: Box::new(image), preimage: Some(Box::new(preimage)) }
    }
}

impl Homomorphism<Finite, Finite> {
    pub(crate) fn along(source: &Finite, embedding: Arc<Embedding>) -> Self {
        let target = embedding.target.clone();
        let up = (source.clone(), embedding);
        let down = up.clone();
        let image = move |elements: &[Int]| Some(elements.iter().map(|a| up.1.image(&up.0, a)).collect());
        let preimage = move |elements: &[Int]| elements.iter().map(|b| down.1.preimage(&down.0, b)).collect();
        Homomorphism { target, extends: true, image: Box::new(image), preimage: Some(Box::new(preimage)) }
    }
}

impl Homomorphism<NumberField, Fp> {
    /// The reduction at a prime ideal of degree 1.
    pub(crate) fn to_prime_field(splitting: &Arc<Splitting>, ideal: &ResidueField) -> Self {
        let target = splitting.prime;
        let span = ideal.span.clone();
        let splitting = splitting.clone();
        let image = Box::new(move |elements: &[Algebraic]| splitting.digits(elements, span.clone()));
        Homomorphism { target, extends: false, image, preimage: None }
    }
}

impl Homomorphism<NumberField, Finite> {
    /// The reduction at a prime ideal whose residue field is `target`.
    pub(crate) fn to_residue_field(splitting: &Arc<Splitting>, ideal: &ResidueField, target: &Finite) -> Self {
        let span = ideal.span.clone();
        let splitting = splitting.clone();
        let field = target.clone();
        let image = move |elements: &[Algebraic]| {
            let digits = splitting.digits(elements, span.clone())?;
            Some(digits.chunks(span.len()).map(|digits| field.with_word_digits(digits)).collect())
        };
        Homomorphism { target: target.clone(), extends: false, image: Box::new(image), preimage: None }
    }
}

/// The identity, for generic code that has found out which domain it has: A and B must be one type. What then runs on
/// the value is compiled for that domain alone.
pub(crate) fn identified<A: 'static, B: 'static>(value: A) -> B {
    let mut slot = Some(value);
    (&mut slot as &mut dyn Any).downcast_mut().and_then(Option::take).expect("the two domains are the same")
}

/// As [`identified`], for a reference.
#[inline(always)]
pub(crate) fn identified_ref<A: 'static, B: 'static>(value: &A) -> &B {
    (value as &dyn Any).downcast_ref().expect("the two domains are the same")
}

/// As [`identified`], for a mutable reference.
#[inline(always)]
pub(crate) fn identified_mut<A: 'static, B: 'static>(value: &mut A) -> &mut B {
    (value as &mut dyn Any).downcast_mut().expect("the two domains are the same")
}
