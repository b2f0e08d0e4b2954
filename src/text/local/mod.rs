//! Decimals, and elementary functions.

mod decimal;
mod function;
