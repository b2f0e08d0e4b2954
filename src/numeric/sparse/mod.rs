//! Sparse polynomials from rounded values.
//!
//! At the powers of a point on the unit torus, the values of a polynomial are a sum of geometric sequences, one for each
//! term. Prony's method finds their ratios, and rounding finds the exponents. From *Symbolic-numeric sparse
//! interpolation of multivariate polynomials*, by Giesbrecht, Labahn and Lee. The cost does not depend on the degree.

mod black_box;
mod fit;
mod prony;
mod roots_of_unity;

pub use black_box::interpolate_black_box;
pub use fit::{NumericInterpolant, NumericTerm};
pub(crate) use roots_of_unity::from_samples;
