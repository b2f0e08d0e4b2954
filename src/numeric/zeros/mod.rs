//! Zeros of continuous real functions, by generalisations of the intermediate value theorem.
//!
//! From *Survey on Generalizations of the Intermediate Value Theorem and Applications*, by Vrahatis.

mod boxes;
mod characteristic;
mod krawczyk;
mod trisection;

pub(crate) use boxes::all_zeros;
pub use boxes::{BoxZeros, UndecidedBox};
pub use characteristic::characteristic_bisection;
pub(crate) use trisection::trisection;
