//! Normal forms of Hamiltonians by Lie transforms.
//!
//! `series` has the Poisson series and `lie` the transform. The two normal forms differ only in how they grade a
//! Hamiltonian and solve the homological equation: `deprit` by a small parameter and harmonics, `birkhoff` by the degree
//! and the monomials in the normal `modes`.

mod birkhoff;
mod deprit;
mod expand;
mod lie;
mod modes;
mod series;

pub use birkhoff::{BirkhoffForm, birkhoff};
pub use deprit::{DepritForm, PoissonTerm, lie_deprit};
pub use modes::NormalMode;
