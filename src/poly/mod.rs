//! Polynomial rings: representations, products, quotients, interpolation, gcds and factors.
//!
//! [`Sparse`] over a [`Base`] domain is what the kernels compute with. A public [`Poly`] is a [`Fraction`] of two of
//! them, whose variables are the ring's variables followed by its parameters.

mod api;
pub(crate) mod arithmetic;
mod base;
pub(crate) mod black_box;
mod coefficients;
pub(crate) mod dense;
mod evaluation;
pub(crate) mod factor;
mod fraction;
mod gcd;
pub(crate) mod images;
pub(crate) mod names;
pub(crate) mod order;
pub(crate) mod product;
mod quotient;
mod ring;
pub(crate) mod small;
pub(crate) mod sparse;

pub use api::{Factorization, FractionFactorization, Laurent, LaurentFactorization, Poly, Term};
pub(crate) use api::{POLY_BYTES, Point, SMALL_BYTES, Target, check_field_degree};
pub(crate) use base::{Base, BaseKind, with_base, with_finite_field};
pub use coefficients::{Coefficients, Extension};
pub(crate) use fraction::Fraction;
pub use order::Order;
pub(crate) use ring::MAX_SYMBOLS;
pub use ring::Ring;
pub(crate) use sparse::Sparse;

#[cfg(test)]
mod listed_tests;
#[cfg(test)]
pub(crate) mod testing;
