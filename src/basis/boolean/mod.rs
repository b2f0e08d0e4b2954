//! Boolean rings.
