//! Proofs in geometry.
