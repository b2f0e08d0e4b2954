//! The value of a public polynomial, over whichever domain its ring has.

use crate::arith::Fp;
use crate::coeff::{Finite, Integers, NumberField, identified, identified_ref};
use crate::poly::{Base, Fraction};
use std::any::TypeId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Integers(Fraction<Integers>),
    Word(Fraction<Fp>),
    Finite(Fraction<Finite>),
    Algebraic(Fraction<NumberField>),
}

impl Value {
    pub(super) fn new<D: Base>(fraction: Fraction<D>) -> Value {
        match TypeId::of::<D>() {
            domain if domain == TypeId::of::<Integers>() => Value::Integers(identified(fraction)),
            domain if domain == TypeId::of::<Fp>() => Value::Word(identified(fraction)),
            domain if domain == TypeId::of::<Finite>() => Value::Finite(identified(fraction)),
            _ => Value::Algebraic(identified(fraction)),
        }
    }

    /// D is the domain that it was made with.
    #[inline]
    pub(super) fn over<D: Base>(&self) -> &Fraction<D> {
        match self {
            Value::Integers(fraction) => identified_ref(fraction),
            Value::Word(fraction) => identified_ref(fraction),
            Value::Finite(fraction) => identified_ref(fraction),
            Value::Algebraic(fraction) => identified_ref(fraction),
        }
    }
}
