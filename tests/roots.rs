//! Roots, systems, multiplicities and series, against their definitions and the papers' checked values.

#[allow(dead_code)]
#[path = "algebra/support.rs"]
mod support;

mod roots {
    mod complex;
    mod distance;
    mod multiplicity;
    mod radii;
    mod real;
    mod series;
    mod solve;
    mod tools;
    mod weil;
}
