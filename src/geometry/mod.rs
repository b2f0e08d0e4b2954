//! A prover for plane geometry: from polynomials, from constructions, and by brackets for incidences.

pub(crate) mod brackets;
pub(crate) mod construction;
mod discovery;
mod figure;
mod functions;
mod measures;
mod plane;
mod prove;
mod questions;
mod steps;
mod system;
mod words;

pub use brackets::BracketProof;
pub use construction::Construction;
pub use prove::{Proof, Verdict};
pub use questions::{Branch, Finding, GeometryAnswer};
