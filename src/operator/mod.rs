//! Linear differential and difference systems, and operator algebras.
