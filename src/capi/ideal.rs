//! Ideals.
