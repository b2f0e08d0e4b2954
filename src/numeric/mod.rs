//! Symbolic-numeric computation: real numbers to any number of digits, zeros of real functions, homotopy continuation
//! and interpolation from rounded values. Hardware floats only search; what is called proved rests on balls.

pub(crate) mod hardware;
mod homotopy;
pub(crate) mod real;
pub(crate) mod sparse;
pub(crate) mod zeros;

pub(crate) use homotopy::path_singularity;
pub use homotopy::{HomotopySolutions, NearestSingularity, SingularEnd, homotopy_solve, series_singularity};
pub use real::RealDigits;
pub use sparse::{NumericInterpolant, NumericTerm, interpolate_black_box};
pub use zeros::{BoxZeros, UndecidedBox, characteristic_bisection};
