//! Roots of polynomials and solutions of systems. Every answer is exact, or an enclosure that is proved.

mod bezout;
mod bounds;
mod complex;
mod decimal;
mod distance;
mod interval;
pub(crate) mod number;
mod radii;
pub(crate) mod real;
mod solve;
mod univariate;

pub use bezout::MultihomogeneousBezout;
pub use complex::ComplexRoot;
pub(crate) use complex::Wide;
pub use distance::DoubleEigenvalue;
pub(crate) use interval::fraction;
pub use interval::{ComplexBox, Interval};
pub use real::RealRoot;
pub(crate) use solve::enclosures;
pub use solve::{SolutionSet, SolveOptions, UnivariateRepresentation};
