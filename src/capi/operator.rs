//! Operator algebras.
