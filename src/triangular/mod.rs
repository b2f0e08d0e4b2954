//! Triangular decompositions.
