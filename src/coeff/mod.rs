//! The domains that coefficients lie in, and the homomorphisms between them.
//!
//! | Domain | Stands for |
//! |---|---|
//! | [`Integers`] | Z, and the numerators of Q |
//! | [`Fp`](crate::arith::Fp) | prime fields below 2^63, with vector kernels |
//! | [`Finite`] | every other finite ring: large prime fields, Z/n and GF(p^k) |
//! | [`NumberField`] | Q(a), and towers of such extensions |
//!
//! Extensions compute with short vectors of their own. That their polynomials are irreducible is checked where rings
//! are built, since it takes factoring.

mod domain;
mod field;
mod finite;
mod homomorphism;
mod integers;
mod number_field;
mod row_space;
mod spread;
mod substitute;
#[cfg(test)]
pub(crate) mod tests;
mod word_field;

pub(crate) use domain::{Domain, Lift};
pub(crate) use field::Field;
pub(crate) use finite::{Embedding, Finite};
pub(crate) use homomorphism::{Homomorphism, identified, identified_mut, identified_ref};
pub(crate) use integers::Integers;
pub(crate) use number_field::{Algebraic, NumberField, ResidueField, Splitting, first_inverse_row};
pub(crate) use row_space::{RowSpace, left_inverse};
pub(crate) use substitute::Substitute;
