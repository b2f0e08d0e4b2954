//! Equivariant Hilbert series.
