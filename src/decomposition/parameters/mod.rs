//! Systems whose parameters take all their values, and not only generic ones.
//!
//! Here the parameters are the last variables of a flat ring, and their values range over an algebraic closure. Sets of
//! values are described in a ring that has just the parameters, as its variables.

mod comprehensive;
mod discriminant;
mod linear;
mod system;
mod triangular;

pub use comprehensive::Segment;
pub use discriminant::{DiscriminantVariety, GenericSolution};
pub use linear::{LinearCase, RankCase};
pub use system::Cases;
pub use triangular::TriangularCell;
