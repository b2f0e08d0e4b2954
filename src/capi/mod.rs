//! The C ABI: one file for each family of functions, and no mathematics. `include/eliminant.h` is generated from it.
//!
//! Handles and outputs arrive as optional references, so NULL needs no unsafe code; that they are otherwise valid is
//! the C caller's promise. Arrays and strings are read in [`raw`] alone.

mod basis;
mod boolean;
mod call;
mod containers;
mod context;
mod dixon;
mod equivariant;
mod factor;
mod geometry;
mod handle;
mod ideal;
mod interpolation;
mod involutive;
mod local;
mod matrix;
mod module;
mod operator;
mod pde;
mod poly;
mod raw;
mod resultant;
mod ring;
mod roots;
mod slices;
mod stack;
mod terms;
mod triangular;
