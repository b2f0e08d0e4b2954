//! Roots and solutions.
