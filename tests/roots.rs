//! Roots, systems, multiplicities and series, against their definitions and the papers' checked values.

#[allow(dead_code)]
#[path = "algebra/support.rs"]
mod support;

mod roots {
    mod clusters;
    mod complex;
    mod distance;
    mod elimination;
    mod kepler;
    mod maximum;
    mod multiplicity;
    mod orbit_space;
    mod order;
    mod positivity;
    mod radii;
    mod reactions;
    mod real;
    mod scripts;
    mod semialgebraic;
    mod series;
    mod solve;
    mod stability;
    mod tools;
    mod weil;
}
