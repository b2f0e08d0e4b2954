//! Nonlinear differential algebra over Q: elimination, and what follows from it.
//!
//! `jets` ranks the derivatives, `polynomial` computes with them, and `chain` reduces. `splitting` and `decomposition`
//! take a system apart, and every other file asks a question of the parts.

mod ansatz;
mod chain;
mod decomposition;
mod elementary;
mod index;
mod integrals;
mod jets;
mod linear;
mod mayer;
mod naming;
mod polynomial;
mod quotient;
mod series;
mod splitting;
mod standard;
mod symmetries;
mod system;
mod tropical;

pub use index::DaeComponent;
pub use linear::JanetCase;
pub use mayer::MayerBracket;
pub use series::ComponentSeries;
pub use symmetries::{LieSymmetries, StructureConstant};
pub use system::{DifferentialComponent, DifferentialSystem};
pub use tropical::Tropicalization;
pub(crate) use {
    elementary::Elementary,
    jets::{Function, Jet, Jets},
    polynomial::JetPoly,
    quotient::Quotient,
};
