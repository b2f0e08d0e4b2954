//! The binary form, in which results are kept. `docs/storing.md` specifies it.
//!
//! A file is an [`envelope`] around one value, which [`write`](mod@write) encodes and [`read`] decodes. The reader trusts
//! nothing: it checks every length against the bytes that are left, and rebuilds each value through its invariants.

mod envelope;
mod file;
mod read;
mod write;

use crate::basis::Basis;
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use crate::resultant::Chain;
use num_bigint::BigInt;

/// Lists and records are read and freed by recursion, so they may be nested only this deep.
const MAX_NESTING: usize = 32;
/// Up to this many names, a term has an exponent for each. Beyond, it lists those that occur.
const FULL_NAMES: usize = 16;

/// The first byte of a value. These numbers never change.
mod tag {
    pub const RING: u8 = 1;
    pub const POLY: u8 = 2;
    pub const MATRIX: u8 = 3;
    pub const BASIS: u8 = 4;
    pub const CHAIN: u8 = 5;
    pub const INTEGER: u8 = 6;
    pub const TEXT: u8 = 7;
    pub const TRUTH: u8 = 8;
    pub const LIST: u8 = 9;
    pub const RECORD: u8 = 10;

    /// The forms of a matrix.
    pub const ALL_ENTRIES: u8 = 0;
    pub const ALL_INTEGERS: u8 = 1;
    pub const NONZERO_ENTRIES: u8 = 2;

    /// What is known about a basis.
    pub const PROVED: u8 = 0;
    pub const PROBABLE: u8 = 1;
    pub const PROBABLE_WITH_GENERATORS: u8 = 2;
}

/// A value that has a binary form. That is the same on every platform, and every later release reads it.
///
/// ```
/// use eliminant::{Basis, Context, Reader, Stored};
///
/// let cx = Context::new();
/// let (ring, generators) = Reader::default().polys("x^2 - y, y^2 - 1", &cx)?;
/// let bytes = Stored::Basis(Basis::new(&ring, &generators, &cx)?).to_bytes(&cx)?;
/// let Stored::Basis(basis) = Stored::from_bytes(&bytes, &cx)? else { unreachable!() };
/// assert_eq!(basis.normal_form(&ring.parse("x^5", &cx)?, &cx)?.to_string(), "x");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Stored {
    /// A ring.
    Ring(Ring),
    /// A polynomial, with its ring.
    Poly(Poly),
    /// A matrix, with its ring.
    Matrix(Matrix),
    /// A basis, with whether it is proved. A probable one keeps its generators if it was completed from those.
    Basis(Basis),
    /// A subresultant chain, with all that it has computed.
    Chain(Chain),
    /// An integer.
    Integer(BigInt),
    /// A text.
    Text(String),
    /// A truth value.
    Truth(bool),
    /// Any number of values.
    List(Vec<Stored>),
    /// Values under names.
    Record(Vec<(String, Stored)>),
}

impl Stored {
    /// The binary form.
    pub fn to_bytes(&self, cx: &Context) -> Result<Vec<u8>> {
        write::encoded(self, envelope::opening(), cx).map(envelope::sealed)
    }

    /// The value of a binary form. One that is cut short, altered or from a newer release is a
    /// [`Parse`](crate::ErrorKind::Parse) error.
    pub fn from_bytes(bytes: &[u8], cx: &Context) -> Result<Stored> {
        read::decoded(envelope::contents(bytes, cx)?, cx)
    }

    /// Whether the first eight bytes of a file, or all of a shorter one, are those of the binary form or nearly so.
    pub fn recognizes(start: &[u8]) -> bool {
        envelope::is_marked(start)
    }
}
