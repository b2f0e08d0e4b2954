//! Dixon resultants.
