//! Reading and printing. Both take time linear in the text, apart from sorting terms.

mod coefficients;
mod decode;
mod expression;
mod lexer;
pub(crate) mod names;
mod order;
mod outline;
mod print;
mod read;

pub use decode::decode;
pub use read::Reader;
