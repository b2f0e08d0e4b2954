//! The C ABI: one file for each family of functions, and no mathematics. `include/eliminant.h` is generated from it.
//! Operations of the usual shapes are declared in `operations/`, and their functions are generated into [`declared`].
//!
//! Handles and outputs arrive as optional references, so NULL needs no unsafe code; that they are otherwise valid is
//! the C caller's promise. Arrays and strings are read in [`raw`] alone.

// The header lists the functions in this order.
mod status;

mod handle;
mod spares;

mod context;

mod call;
mod containers;
mod raw;
mod slices;
mod stack;
mod state;

mod ring;

mod poly;
mod terms;

mod in_place;
mod words;

mod interpolation;

mod matrix;

mod resultant;

mod basis;
mod boolean;
mod constructible;
mod ideal;
mod involutive;
mod module;

mod operator;
mod pde;

mod dixon;
mod triangular;

mod geometry;

mod real;
mod roots;

mod local;

mod equivariant;

mod laurent;

mod black_box;
mod store;
mod stream;

mod declared;
