//! Operations on ideals.
