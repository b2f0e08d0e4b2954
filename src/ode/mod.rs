//! Ordinary differential and difference equations: what the outputs of a model determine, and solutions.

mod equations;
mod evaluation;
mod fractions;
pub(crate) mod hyperexponential;
mod identifiability;
pub(crate) mod linear;
mod newton;
pub(crate) mod series;
mod vectors;

pub(crate) use equations::{Equation, Expression, Notation, Step, Symbol};
pub use hyperexponential::Hyperexponential;
pub(crate) use identifiability::Model;
pub use identifiability::{Identifiability, Identifiable, IdentifiableFunctions, ModelVerdict};
pub use linear::{FormalSolution, FormalSolutions, RationalSolutions, RegularSolution};
pub use series::TaylorPolynomial;
