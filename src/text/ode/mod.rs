//! The operations on ordinary differential and difference equations, each of which starts from a text.

mod doubts;
mod equations;
mod models;
mod solutions;

pub use models::*;
pub use solutions::*;
