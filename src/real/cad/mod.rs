//! Cylindrical algebraic decomposition.
//!
//! `covering` finds the value of a formula as a `region`, projecting only what each sample needs. To write a region as a
//! formula, `decomposition` decomposes the free variables by its few polynomials, and `description` and `minimize` pick
//! short sign conditions for its cells.

mod covering;
mod decomposition;
mod description;
mod line;
mod matrix;
mod minimize;
mod order;
mod projection;
mod region;
mod stacks;
mod table;

pub(crate) use covering::{Role, Search};
pub(crate) use description::describe;
pub(crate) use order::{HEURISTICS, Heuristic, prenex, variable_order};
pub(crate) use region::{INFINITE, Region, Value};
pub(crate) use stacks::{PlaneStack, plane_stacks};
