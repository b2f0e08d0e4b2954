//! Reading and printing. Both take time linear in the text, apart from sorting terms.
//!
//! A text goes through these steps:
//!
//! 1. `source` makes it one-dimensional and free of markup, by the files in `dialect`. Where it holds numbers such as
//!    `sqrt(2)`, `algebraic` writes them in the generators of their field.
//! 2. `outline` finds its ring, its parts and its names, with `script` for the statements of other systems.
//! 3. `list` and `matrix` read its shape, and `grammar` each expression. All take their tokens from `lexer`.
//! 4. A meaning of the grammar computes the value: `polynomial`, `operator`, or `postfix` for a program.

mod algebraic;
mod boolean;
mod coefficients;
mod decode;
mod decouple;
mod dialect;
mod differential;
mod digits;
mod division;
mod doubts;
mod entries;
mod exponent;
mod formula;
mod fractions;
mod function;
mod geometry;
mod given;
mod grammar;
mod held;
mod inference;
mod laurent;
mod lexer;
mod list;
mod market;
mod matrix;
pub(crate) mod names;
mod number;
mod numeric;
mod ode;
mod open_sum;
mod operator;
mod order;
mod outline;
mod polynomial;
mod postfix;
mod powers;
mod print;
mod reactions;
mod read;
mod script;
mod smt;
mod source;
mod streamed;
mod words;

pub use decode::read_text;
pub use decouple::decouple;
pub use fractions::Conditional;
pub use geometry::*;
pub use numeric::*;
pub use ode::*;
pub(crate) use print::listed;
pub use reactions::mass_action;
pub use read::Reader;
pub use streamed::Expansion;
pub use words::{read_word_polynomial, read_words};
