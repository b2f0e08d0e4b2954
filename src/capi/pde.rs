//! Linear differential and difference systems.
