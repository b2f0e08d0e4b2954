//! Roots of polynomials and solutions of systems.
