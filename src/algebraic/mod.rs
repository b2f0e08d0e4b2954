//! Questions about algebraic numbers and their fields: norms, minimal polynomials, primitive elements, splitting fields,
//! absolute factors and embeddings.

mod absolute;
mod embeddings;
mod norm;
mod primitive;
mod splitting;

pub use absolute::{AbsoluteFactor, AbsoluteFactorization};
pub use embeddings::FieldEmbedding;
pub use primitive::PrimitiveElement;
pub use splitting::SplittingField;

use crate::control::Result;
use crate::poly::{Coefficients, Order, Ring};

/// The ring in one variable.
pub(crate) fn line(coefficients: &Coefficients, name: &str) -> Result<Ring> {
    Ring::new(coefficients.clone(), &[name], Order::Lex)
}

/// The first of a, b, .., s, a1, b1, .. that is not taken.
pub(crate) fn unused_name(is_taken: &dyn Fn(&str) -> bool) -> String {
    let round = |index: usize| ('a'..='s').map(move |c| if index == 0 { c.into() } else { format!("{c}{index}") });
    (0..).flat_map(round).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Ring {
    /// A name for a further generator.
    pub(crate) fn unused_name(&self) -> String {
        unused_name(&|name| self.place_of(name).is_some())
    }

    /// The ring over a subfield of the tower in which all other names are variables, in their order.
    fn unwound_to(&self, subfield: &Coefficients) -> Result<Ring> {
        let generators = &self.names()[self.symbols().len() + subfield.generators().len()..];
        Ring::assemble(subfield.clone(), [self.symbols(), generators].concat(), Vec::new(), Order::Lex)
    }
}
