//! Exact polynomial elimination.
//!
//! A [`Ring`] reads [`Poly`] and [`Matrix`] values from text. Every operation that may take long takes a [`Context`],
//! which holds its threads and limits, and returns a [`Result`].
//!
//! ```
//! use eliminant::{Coefficients, Context, Order, Ring};
//!
//! let cx = Context::new();
//! let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex)?;
//! let (a, b) = (ring.parse("x^2 + y^2 - 1", &cx)?, ring.parse("x*y - 2", &cx)?);
//! assert_eq!(a.resultant(&b, ring.index_of("y")?, &cx)?.to_string(), "x^4 - x^2 + 4");
//! # Ok::<(), eliminant::Error>(())
//! ```

#![warn(missing_docs)]

mod arith;
mod basis;
mod capi;
mod control;
mod equivariant;
mod geometry;
mod local;
mod matrix;
mod operator;
mod poly;
mod resultant;
mod roots;
mod text;
mod triangular;

pub use basis::*;
pub use control::{Context, Error, ErrorKind, Progress, Result};
pub use equivariant::*;
pub use geometry::*;
pub use local::*;
pub use matrix::{Echelon, Lu, Matrix};
pub use num_bigint::BigInt;
pub use operator::*;
pub use poly::{Coefficients, Factorization, Order, Poly, Ring, Term};
pub use resultant::*;
pub use roots::*;
pub use text::*;
pub use triangular::*;
