//! The four domains under every ring, and the one place where a run-time ring becomes a type.

use crate::arith::{Fp, Int};
use crate::coeff::{Algebraic, Domain, Finite, Integers, NumberField};

/// Z also serves Q, and each also serves the rational functions over it.
#[derive(Clone, Debug)]
pub(crate) enum BaseKind {
    Integers(Integers),
    Word(Fp),
    Finite(Finite),
    Algebraic(NumberField),
}

/// A domain that public polynomials are built on.
pub(crate) trait Base: Domain {
    fn kind(&self) -> BaseKind;

    /// The integer that is shown to users: the residue in `0..p`, or the integer itself. Nothing for an element that is
    /// the image of none.
    fn representative(&self, a: &Self::Elem) -> Option<Int>;
}

impl Base for Integers {
    fn kind(&self) -> BaseKind {
        BaseKind::Integers(*self)
    }

    #[inline]
    fn representative(&self, a: &Int) -> Option<Int> {
        Some(a.clone())
    }
}

impl Base for Fp {
    fn kind(&self) -> BaseKind {
        BaseKind::Word(*self)
    }

    #[inline]
    fn representative(&self, a: &u64) -> Option<Int> {
        Some((*a).into())
    }
}

impl Base for Finite {
    fn kind(&self) -> BaseKind {
        BaseKind::Finite(self.clone())
    }

    fn representative(&self, a: &Int) -> Option<Int> {
        let mut digits = crate::coeff::Field::digits(self, a);
        digits[1..].iter().all(Int::is_zero).then(|| digits.swap_remove(0))
    }
}

impl Base for NumberField {
    fn kind(&self) -> BaseKind {
        BaseKind::Algebraic(self.clone())
    }

    fn representative(&self, a: &Algebraic) -> Option<Int> {
        let is_integer = a.numerators().len() <= 1 && a.denominator().is_one();
        is_integer.then(|| a.numerators().first().cloned().unwrap_or_default())
    }
}

/// Evaluates `$body` with `$d` bound to a reference to the base domain of a ring.
macro_rules! with_base {
    ($ring:expr, $d:ident => $body:expr) => {
        match $ring.base() {
            $crate::poly::BaseKind::Integers($d) => $body,
            $crate::poly::BaseKind::Word($d) => $body,
            $crate::poly::BaseKind::Finite($d) => $body,
            $crate::poly::BaseKind::Algebraic($d) => $body,
        }
    };
}
pub(crate) use with_base;

/// If a [`BaseKind`] is a finite field, `Some($body)` with `$f` bound to a reference to it.
macro_rules! with_finite_field {
    ($kind:expr, $f:ident => $body:expr) => {
        match $kind {
            $crate::poly::BaseKind::Word($f) => Some($body),
            $crate::poly::BaseKind::Finite($f) if !$crate::coeff::Domain::has_zero_divisors($f) => Some($body),
            _ => None,
        }
    };
}
pub(crate) use with_finite_field;
