//! Involutive bases.
