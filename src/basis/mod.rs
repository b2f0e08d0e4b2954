//! Involutive bases, Gröbner bases and Hilbert series.
//!
//! Ideals over Q and F_p are completed by [`f4`], modulo primes. Small ones, and all over other coefficients and
//! algebras, go to a [`classical`] completion; [`strategy`] chooses. Both keep their terms in a table of [`monomials`].
//! A [`Basis`] holds the reduced Gröbner basis, from which [`involutive`] lists the minimal Janet basis on request.
//!
//! The modules are declared in groups, and each imports only from its own group and those before it, in no circle.

// What the engines share.
mod bits;
mod homogenize;
mod monitor;
mod monomials;
mod problem;
mod race;

// The engines.
mod classical;
mod f4;
mod hilbert;
mod ore;

// From generators to a basis.
mod conversion;
mod groebner;
mod lift;
mod parametric;
mod strategy;

// What is built on bases.
mod boolean;
mod ideal;
mod image;
mod involutive;
mod module;
mod quotient;
mod standard;
mod strong;

pub use boolean::*;
pub use groebner::Basis;
pub use hilbert::{Hilbert, HilbertSeries};
pub use ideal::*;
pub(crate) use image::Reduction;
pub use involutive::*;
pub use module::{Betti, JanetRows, Lift, ModuleOrder, Resolution, Submodule, Subquotient};
pub(crate) use module::{Free, ModuleMonomial, SparseRow};
pub(crate) use ore::Action;
pub(crate) use quotient::{Solutions, Univariate, parametrize, parametrize_within};
pub(crate) use standard::LocalBlock;
pub use standard::{LocalOrder, StandardBasis};
pub use strong::UnluckyPrimes;
