//! Real algebra: formulas with inequalities and quantifiers.
//!
//! A reader builds `terms`, which `lower` turns into a `formula` on polynomials. `qe` eliminates its quantifiers and
//! `sat` finds a `model`; both end in the decompositions of `cad`, whose samples are the algebraic points of `point`.
//! Floating point only guesses and draws.

pub(crate) mod algebra;
mod bases;
mod cad;
mod critical;
mod equations;
mod finite;
pub(crate) mod formula;
mod groups;
mod lower;
pub(crate) mod model;
mod numbers;
mod optimize;
mod picture;
mod point;
mod points;
pub(crate) mod qe;
mod questions;
pub(crate) mod sat;
pub(crate) mod script;
pub(crate) mod terms;

pub use optimize::{Optimization, Optimum};
pub use points::{RealPoints, RealValue};
pub use questions::{RealFormula, SolutionCount};
pub use script::SmtScript;
