//! Solutions of linear differential and difference equations, which [`forms`] reads.
//!
//! Series at the origin come from operators in [`euler`]'s θ, by [`frobenius`]'s method. Rational solutions come from
//! the pseudo-linear rows of [`operator`].

mod bounds;
mod euler;
mod exponents;
mod formal;
mod forms;
mod frobenius;
mod operator;
mod rational;
mod regular;
mod system;

pub(crate) use formal::formal_solutions;
pub use formal::{FormalSolution, FormalSolutions};
pub use rational::RationalSolutions;
pub(crate) use rational::rational_solutions;
pub use regular::RegularSolution;
pub(crate) use regular::regular_solutions;
