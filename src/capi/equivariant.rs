//! Equivariant Hilbert series in the C ABI.
