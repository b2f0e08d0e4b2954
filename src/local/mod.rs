//! Local algebra and power series.

mod multiplicity;
mod series;
pub(crate) mod weil;

pub use series::{Series, SeriesFactors};
pub use weil::{ElementaryFunction, WeilAlgebra};
