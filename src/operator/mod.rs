//! Operator algebras, and linear differential and difference systems.
//!
//! All are left modules over a ring some of whose variables are operators, and are completed by the engine of
//! [`basis`](crate::basis). In a system the independent variables are parameters of that ring, and the unknown
//! functions are the components.

mod algebra;
mod approximation;
mod boundary;
mod jets;
mod product;
mod series;
mod space;
mod system;

pub use algebra::{OperatorAlgebra, Parametrization};
pub use approximation::{Approximation, Grid};
pub use series::SeriesSolution;
pub use space::{FormTerm, LinearForm, Unknowns};
pub use system::{FormCone, PdeSystem};
pub(crate) use {
    product::{product, split_terms, sum},
    space::{Space, SystemKind},
};
