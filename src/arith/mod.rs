//! Integers, fractions, word-size primes, vector kernels, number-theoretic transforms and Chinese remaindering.

pub(crate) mod convolution;
pub(crate) mod coprime;
pub(crate) mod crt;
mod digits;
mod factoring;
mod integer;
pub(crate) mod lattice;
mod level;
pub(crate) mod ntt;
pub(crate) mod number_theory;
mod power;
pub(crate) mod primes;
mod rational;
pub(crate) mod residues;
pub(crate) mod short_vectors;
pub(crate) mod vector;
mod word_field;

pub(crate) use digits::Reducer;
pub(crate) use factoring::factors_of;
pub(crate) use integer::Int;
pub(crate) use integer::mpz::IntSum;
pub(crate) use level::Level;
pub(crate) use power::binary_power;
pub(crate) use rational::Rational;
pub(crate) use vector::matrices::Block;
pub(crate) use word_field::{Fp, WideSum};
