//! Reading and printing. Both take time linear in the text, apart from sorting terms.

mod coefficients;
mod decode;
mod exponent;
mod expression;
mod factor;
mod inference;
mod lexer;
pub(crate) mod names;
mod order;
mod outline;
mod print;
mod read;
mod sum;

pub use decode::decode;
pub use read::Reader;
