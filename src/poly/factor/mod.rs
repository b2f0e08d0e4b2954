//! Factorisation.

mod finite;
