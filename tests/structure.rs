//! Operations on ideals, involutive structure and Boolean rings, against their definitions.

#[allow(dead_code)]
#[path = "algebra/support.rs"]
mod support;

mod structure {
    mod boolean;
    mod divisions;
    mod hilbert;
    mod ideals;
    mod papers;
    mod parameters;
    mod pommaret;
    mod tools;
}
