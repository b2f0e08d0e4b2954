//! Elliptic curves over finite fields: which are supersingular, and one with a given number of points.

mod class_polynomial;
mod ecm;
mod field;
mod given_order;
mod norms;
mod radicals;
mod supersingular;
mod twists;

pub use class_polynomial::hilbert_class_polynomial;
pub use given_order::curve_of_order;
pub use supersingular::is_supersingular;
pub use twists::EllipticCurve;
