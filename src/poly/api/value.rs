//! The value of a public polynomial, over whichever domain its ring has, and in the form that made it.

use crate::arith::{Fp, Int};
use crate::coeff::{Finite, Integers, NumberField, identified, identified_mut, identified_ref};
use crate::poly::sparse::Layout;
use crate::poly::{Base, Fraction, Sparse};
use once_cell::race::OnceBox;
use std::any::TypeId;

/// A list of coefficients may be this much longer than twice the number of terms.
const DENSE_SLACK: u64 = 16;

enum Form {
    Integers(Fraction<Integers>),
    Word(Fraction<Fp>),
    Finite(Fraction<Finite>),
    Algebraic(Fraction<NumberField>),
    /// In a ring of one symbol: the coefficients, lowest first, the last not zero.
    DenseIntegers(Vec<Int>),
    DenseWord(Vec<u64>),
}

fn is_domain<D: Base, E: Base>() -> bool {
    TypeId::of::<D>() == TypeId::of::<E>()
}

/// In every method, D is the domain that the form was made with.
impl Form {
    fn sparse<D: Base>(fraction: Fraction<D>) -> Form {
        match () {
            _ if is_domain::<D, Integers>() => Form::Integers(identified(fraction)),
            _ if is_domain::<D, Fp>() => Form::Word(identified(fraction)),
            _ if is_domain::<D, Finite>() => Form::Finite(identified(fraction)),
            _ => Form::Algebraic(identified(fraction)),
        }
    }

    fn dense<D: Base>(coeffs: Vec<D::Elem>) -> Form {
        if is_domain::<D, Fp>() { Form::DenseWord(identified(coeffs)) } else { Form::DenseIntegers(identified(coeffs)) }
    }

    #[inline]
    fn as_sparse<D: Base>(&self) -> Option<&Fraction<D>> {
        match self {
            Form::Integers(fraction) if is_domain::<D, Integers>() => Some(identified_ref(fraction)),
            Form::Word(fraction) if is_domain::<D, Fp>() => Some(identified_ref(fraction)),
            Form::Finite(fraction) if is_domain::<D, Finite>() => Some(identified_ref(fraction)),
            Form::Algebraic(fraction) if is_domain::<D, NumberField>() => Some(identified_ref(fraction)),
            _ => None,
        }
    }

    #[inline]
    fn as_dense<D: Base>(&self) -> Option<&Vec<D::Elem>> {
        match self {
            Form::DenseIntegers(coeffs) if is_domain::<D, Integers>() => Some(identified_ref(coeffs)),
            Form::DenseWord(coeffs) if is_domain::<D, Fp>() => Some(identified_ref(coeffs)),
            _ => None,
        }
    }
}

/// Most kernels take terms, and those of small calls in one variable take a list of coefficients. Each converts a value
/// once, and leaves the result for the next.
pub(super) struct Value {
    stored: Form,
    converted: OnceBox<Form>,
}

impl Value {
    pub(super) fn new<D: Base>(fraction: Fraction<D>) -> Value {
        Value { stored: Form::sparse(fraction), converted: OnceBox::new() }
    }

    /// A value that is only there to be overwritten.
    pub(super) fn blank() -> Value {
        Value { stored: Form::DenseWord(Vec::new()), converted: OnceBox::new() }
    }

    #[inline]
    pub(super) fn terms<D: Base>(&self, d: &D) -> &Fraction<D> {
        self.stored.as_sparse().unwrap_or_else(|| self.converted_terms(d))
    }

    #[cold]
    fn converted_terms<D: Base>(&self, d: &D) -> &Fraction<D> {
        let coeffs = || self.stored.as_dense::<D>().cloned().unwrap_or_default();
        let form =
            self.converted.get_or_init(|| Box::new(Form::sparse(Sparse::zero(d, 1).undense(0, coeffs()).into())));
        form.as_sparse().expect("the other form of coefficients is terms")
    }

    /// The coefficients over Z or a word-size field, if there is one symbol, no denominator, and few of them are zero.
    #[inline]
    pub(super) fn coefficients<D: Base>(&self) -> Option<&[D::Elem]> {
        if let Some(coeffs) = self.stored.as_dense::<D>().or_else(|| self.converted.get()?.as_dense::<D>()) {
            return Some(coeffs);
        }
        let Fraction { num, den: None } = self.stored.as_sparse::<D>()? else { return None };
        (num.vars() == 1).then(|| self.converted_coefficients(num)).flatten()
    }

    #[cold]
    fn converted_coefficients<D: Base>(&self, poly: &Sparse<D>) -> Option<&[D::Elem]> {
        let len = poly.monomials.first().map_or(0, |degree| degree + 1);
        if len > 2 * poly.len() as u64 + DENSE_SLACK {
            return None;
        }
        let convert = || {
            let mut coeffs = vec![poly.domain.zero(); len as usize];
            poly.exponents_of(0).zip(&poly.coeffs).for_each(|(exponent, c)| coeffs[exponent as usize] = c.clone());
            Box::new(Form::dense::<D>(coeffs))
        };
        self.converted.get_or_init(convert).as_dense::<D>().map(Vec::as_slice)
    }

    /// The coefficients, if it was made from them.
    #[inline]
    pub(super) fn stored_coefficients<D: Base>(&self) -> Option<&[D::Elem]> {
        self.stored.as_dense::<D>().map(Vec::as_slice)
    }

    /// Makes it zero, and tells whether the memory that it keeps for its next terms is at most so many words.
    #[inline(always)]
    pub(super) fn clear(&mut self, words: usize) -> bool {
        fn clear_terms<D: Base>(fraction: &mut Fraction<D>) -> usize {
            fraction.den = None;
            fraction.num.monomials.clear();
            fraction.num.coeffs.clear();
            fraction.num.monomials.capacity() + fraction.num.coeffs.capacity()
        }
        fn clear_list<E>(coeffs: &mut Vec<E>) -> usize {
            coeffs.clear();
            coeffs.capacity()
        }
        if self.converted.get().is_some() {
            self.converted = OnceBox::new();
        }
        match &mut self.stored {
            Form::Integers(fraction) => clear_terms(fraction) <= words,
            Form::Word(fraction) => clear_terms(fraction) <= words,
            Form::DenseIntegers(coeffs) => clear_list(coeffs) <= words,
            Form::DenseWord(coeffs) => clear_list(coeffs) <= words,
            Form::Finite(_) | Form::Algebraic(_) => false,
        }
    }

    /// The terms of a blank or cleared value over Z or a word-size field, to be filled in this layout.
    #[inline]
    pub(super) fn terms_mut<D: Base>(&mut self, d: &D, layout: Layout) -> &mut Sparse<D> {
        if self.stored.as_sparse::<D>().is_none() {
            self.stored = Form::sparse(Sparse::with_capacity(d, layout, 0).into());
        }
        let terms: &mut Sparse<D> = match &mut self.stored {
            Form::Integers(fraction) if is_domain::<D, Integers>() => identified_mut(&mut fraction.num),
            Form::Word(fraction) if is_domain::<D, Fp>() => identified_mut(&mut fraction.num),
            _ => unreachable!("small calls have plain domains"),
        };
        terms.domain = d.clone();
        terms.layout = layout;
        terms
    }

    /// The same for its list of coefficients.
    #[inline]
    pub(super) fn coefficients_mut<D: Base>(&mut self) -> &mut Vec<D::Elem> {
        if self.stored.as_dense::<D>().is_none() {
            self.stored = Form::dense::<D>(Vec::new());
        }
        match &mut self.stored {
            Form::DenseIntegers(coeffs) if is_domain::<D, Integers>() => identified_mut(coeffs),
            Form::DenseWord(coeffs) if is_domain::<D, Fp>() => identified_mut(coeffs),
            _ => unreachable!("small calls have plain domains"),
        }
    }
}
