//! Equivariant Hilbert series: how often an irreducible representation of a curve's automorphism group occurs in each
//! degree of its canonical ring, of the symmetric algebra on its differentials, and of its canonical ideal.

mod canonical;
mod characters;
mod chevalley_weil;
mod cyclotomic;
mod fermat;
mod irreducible;
mod molien;
mod rational;
mod series;
mod symmetric;
mod table;

pub use characters::{Automorphism, ConjugacyClass, Symmetry};
pub use chevalley_weil::Ramification;
pub use fermat::FermatCurve;
pub use irreducible::{Irreducible, Rho};
pub use rational::RationalSeries;
pub use series::FermatRing;

/// What one coefficient of a result takes beyond its digits, with room for the caller to convert it.
const COEFFICIENT_BYTES: f64 = 160.0;
/// One addition of integers that are a few words long, for the choice of threads.
const ADDITION_NANOS: f64 = 30.0;
