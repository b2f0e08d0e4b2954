//! The three domains under every ring, and the one place where a run-time ring becomes a type.

use super::Fraction;
use crate::arith::{BigFp, Domain, Fp, Int, Integers};

/// Z also serves Q, and each also serves the rational functions over it.
#[derive(Clone, Debug)]
pub(crate) enum BaseKind {
    Integers(Integers),
    Word(Fp),
    Big(BigFp),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Integers(Fraction<Integers>),
    Word(Fraction<Fp>),
    Big(Fraction<BigFp>),
}

/// A domain that public polynomials are built on.
pub(crate) trait Base: Domain {
    fn kind(&self) -> BaseKind;
    fn wrap(fraction: Fraction<Self>) -> Value;
    fn unwrap(value: &Value) -> Option<&Fraction<Self>>;

    /// The integer that is shown to users: the residue in `0..p`, or the integer itself.
    fn representative(&self, a: &Self::Elem) -> Int;
}

macro_rules! base {
    ($domain:ty, $variant:ident, $a:ident => $representative:expr) => {
        impl Base for $domain {
            fn kind(&self) -> BaseKind {
                BaseKind::$variant(Clone::clone(self))
            }

            fn wrap(fraction: Fraction<Self>) -> Value {
                Value::$variant(fraction)
            }

            fn unwrap(value: &Value) -> Option<&Fraction<Self>> {
                if let Value::$variant(fraction) = value { Some(fraction) } else { None }
            }

            #[inline]
            fn representative(&self, $a: &Self::Elem) -> Int {
                $representative
            }
        }
    };
}

base!(Integers, Integers, a => a.clone());
base!(Fp, Word, a => (*a).into());
base!(BigFp, Big, a => a.clone());

/// Evaluates `$body` with `$d` bound to a reference to the base domain of a ring.
macro_rules! with_base {
    ($ring:expr, $d:ident => $body:expr) => {
        match $ring.base() {
            $crate::poly::BaseKind::Integers($d) => $body,
            $crate::poly::BaseKind::Word($d) => $body,
            $crate::poly::BaseKind::Big($d) => $body,
        }
    };
}
pub(crate) use with_base;

/// If a [`BaseKind`] is a prime field, `Some($body)` with `$f` bound to a reference to it.
macro_rules! with_prime_field {
    ($kind:expr, $f:ident => $body:expr) => {
        match $kind {
            $crate::poly::BaseKind::Integers(_) => None,
            $crate::poly::BaseKind::Word($f) => Some($body),
            $crate::poly::BaseKind::Big($f) => Some($body),
        }
    };
}
pub(crate) use with_prime_field;
