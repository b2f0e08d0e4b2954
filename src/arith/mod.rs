//! Integers, finite fields, vector kernels, number-theoretic transforms and Chinese remaindering.

mod big_field;
pub(crate) mod convolution;
pub(crate) mod crt;
mod digits;
mod domain;
mod extension;
mod field;
mod gmp;
mod integer;
mod integers;
pub(crate) mod lattice;
pub(crate) mod ntt;
pub(crate) mod number_theory;
pub(crate) mod primes;
mod row_space;
pub(crate) mod vector;
mod word_field;

pub(crate) use big_field::BigFp;
pub(crate) use digits::Reducer;
pub(crate) use domain::Domain;
pub(crate) use extension::Gf;
pub(crate) use field::{Block, Field};
pub(crate) use integer::Int;
pub(crate) use integers::Integers;
pub(crate) use row_space::RowSpace;
pub(crate) use word_field::Fp;
#[cfg(test)]
pub(crate) mod tests;
