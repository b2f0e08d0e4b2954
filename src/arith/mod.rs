//! Integers, finite fields, vector kernels, number-theoretic transforms and Chinese remaindering.

mod big_field;
pub(crate) mod convolution;
pub(crate) mod crt;
mod digits;
mod domain;
mod extension;
mod gmp;
mod integer;
pub(crate) mod lattice;
pub(crate) mod ntt;
pub(crate) mod number_theory;
pub(crate) mod primes;
pub(crate) mod vector;
mod word_field;

pub(crate) use big_field::BigFp;
pub(crate) use digits::Reducer;
pub(crate) use domain::{Block, Domain, Field, Integers};
pub(crate) use extension::Gf;
pub(crate) use integer::Int;
pub(crate) use word_field::Fp;
#[cfg(test)]
pub(crate) mod tests;
