//! Number fields, finite fields and Z/n through the public API.

mod domains {
    mod algebraic;
    mod cases;
    mod laws;
    mod support;
}
