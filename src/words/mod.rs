//! Polynomials in words: the shuffle and stuffle algebras, their Lyndon bases, and the multiple harmonic sums,
//! polylogarithms and zeta values that they describe.

mod asymptotics;
mod combination;
mod double_shuffle;
mod lyndon;
mod polynomial;
mod product;
mod zeta;

pub(crate) use combination::{Combination, Letter};
pub use polynomial::{LyndonExpansion, LyndonVariable, WordPolynomial};
pub use product::WordProduct;
