//! A prover for plane geometry: from polynomials, from constructions, and by brackets for incidences.

mod arrangement;
pub(crate) mod brackets;
mod cases;
mod components;
pub(crate) mod construction;
mod counterexample;
mod discovery;
mod figure;
mod functions;
mod measures;
mod order;
mod plane;
mod position;
mod prove;
mod questions;
mod real_point;
mod samples;
mod sketch;
mod steps;
mod system;
mod turns;
mod words;

pub use brackets::BracketProof;
pub use construction::Construction;
pub use prove::{Proof, Verdict};
pub use questions::{Branch, Finding, GeometryAnswer};
pub use real_point::Coordinate;
pub use sketch::Shape;
