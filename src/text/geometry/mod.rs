//! The construction language, and incidence theorems with their certificates.

mod construction;
mod incidence;

pub use incidence::{check_incidence, prove_incidence};
