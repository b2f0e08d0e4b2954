//! Ideals taken apart: their prime and primary components, and the cases of their parameters.
//!
//! All of it is built from Gröbner bases and factoring. A branch that can hold no component is recognised modulo a
//! prime, and only what is left is computed over Q.

mod absolute;
mod atlas;
mod branch;
mod chains;
mod components;
mod constructible;
mod fibration;
mod finite;
mod inseparable;
mod monomial;
mod parameters;
mod primary;
mod primes;
mod saturation;
mod shadow;
mod steps;
mod toric;

pub use absolute::{AbsolutePrime, AbsolutePrimes};
pub use components::{Components, Property};
pub use constructible::{Constructible, LocallyClosed};
pub use parameters::{Cases, DiscriminantVariety, GenericSolution, LinearCase, RankCase, Segment, TriangularCell};
pub use primary::PrimaryComponent;
pub(crate) use steps::Steps;
