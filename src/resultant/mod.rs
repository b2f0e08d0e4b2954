//! Subresultant chains and resultants.
//!
//! For degrees m and n and 0 <= k < min(m, n), S_k(a, b) is the determinant polynomial of the rows y^(n-k-1)·a, .., a,
//! y^(m-k-1)·b, .., b. The kernels take coefficient lists, lowest first, with m >= n >= 1.

mod api;
mod bezout;
mod chain;
mod cofactors;
mod dixon;
mod ducos;
mod engine;
mod extended_gcd;
mod half_gcd;
mod modular;
mod partial_fractions;
mod restarts;
mod resume;
mod scales;

pub use chain::Chain;
pub use dixon::*;
pub use partial_fractions::{PartialFraction, PartialFractions};

/// A part of a chain: for each index, whether the whole subresultant is meant or only its principal coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Request {
    /// Ascending.
    indices: Vec<usize>,
    principal: bool,
}

impl Request {
    /// The powers of y that are wanted of S_k.
    fn powers(&self, k: usize) -> std::ops::RangeInclusive<usize> {
        (if self.principal { k } else { 0 })..=k
    }

    /// Every wanted coefficient, as (index, power).
    fn coefficients(&self) -> impl Iterator<Item = (usize, usize)> {
        self.indices.iter().flat_map(|&k| self.powers(k).map(move |power| (k, power)))
    }

    fn len(&self) -> usize {
        self.indices.iter().map(|&k| self.powers(k).count()).sum()
    }
}
