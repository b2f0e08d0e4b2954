//! Elliptic curves, and polynomials in words with their zeta values.

#[path = "arithmetic/elliptic.rs"]
mod elliptic;
#[path = "arithmetic/words.rs"]
mod words;
