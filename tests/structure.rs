//! Operations on ideals, involutive structure and Boolean rings, against their definitions.

#[path = "structure/ideals.rs"]
mod ideals;
#[allow(dead_code)]
#[path = "algebra/support.rs"]
mod support;
