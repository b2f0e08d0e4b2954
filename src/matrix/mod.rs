//! Matrices of polynomials.

mod surface;

pub use surface::Matrix;
