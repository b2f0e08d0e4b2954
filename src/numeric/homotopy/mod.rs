//! Homotopy continuation: the solutions of a square system, and the singularities of a path.

mod certify;
mod endgame;
mod scaling;
mod singularity;
mod solve;
mod system;
mod tracker;

pub(crate) use singularity::path_singularity;
pub use singularity::{NearestSingularity, series_singularity};
pub use solve::{HomotopySolutions, SingularEnd, homotopy_solve};
