//! Reading and printing. Both take time linear in the text, apart from sorting terms.

mod boolean;
mod coefficients;
mod decode;
mod digits;
mod division;
mod exponent;
mod expression;
mod factor;
mod geometry;
mod inference;
mod lexer;
mod local;
pub(crate) mod names;
mod operator;
mod order;
mod outline;
mod print;
mod read;
mod sum;

pub use decode::read_text;
pub use geometry::*;
pub(crate) use print::listed;
pub use read::Reader;
