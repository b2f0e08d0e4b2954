//! Local algebra and power series.

mod curves;
mod multiplicity;
mod series;
mod singularities;
pub(crate) mod weil;

pub use curves::PuiseuxBranch;
pub use series::{Series, SeriesFactors};
pub use singularities::LocalDimension;
pub use weil::{ElementaryFunction, WeilAlgebra};
