//! Involutive structure.
