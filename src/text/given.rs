//! The names that a reader knows before it sees a text.

use super::names::split;
use crate::control::Result;
use crate::poly::{Coefficients, Ring};

/// The names that a reader is given.
pub(super) struct Given {
    /// The variables, if they are given, and then the parameters and the algebraic generators.
    symbols: Vec<String>,
    generators: usize,
    variables: Option<usize>,
}

impl Given {
    /// From lists of names between commas.
    pub(super) fn new(variables: Option<&str>, parameters: &str) -> Result<Given> {
        let parameters = split(parameters)?;
        let variables = variables.map(split).transpose()?;
        let count = variables.as_ref().map(Vec::len);
        Ok(Given { symbols: [variables.unwrap_or_default(), parameters].concat(), generators: 0, variables: count })
    }

    pub(super) fn with_generators_of(mut self, coefficients: Option<&Coefficients>) -> Given {
        let names = coefficients.map(Coefficients::generator_names).unwrap_or_default();
        self.generators = names.len();
        self.symbols.extend(names.into_iter().map(String::from));
        self
    }

    pub(super) fn variables(&self) -> Option<&[String]> {
        self.variables.map(|count| &self.symbols[..count])
    }

    pub(super) fn parameters(&self) -> &[String] {
        &self.symbols[self.variables.unwrap_or(0)..self.symbols.len() - self.generators]
    }

    pub(super) fn known(&self) -> Known<'_> {
        Known { names: &self.symbols, is_complete: self.variables.is_some() }
    }
}

/// The names that were declared before the text was seen.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub names: &'a [String],
    /// Whether the text can have no others.
    pub is_complete: bool,
}

impl<'a> Known<'a> {
    pub(super) const NOTHING: Known<'static> = Known { names: &[], is_complete: false };

    pub(super) fn ring(ring: &'a Ring) -> Self {
        Known { names: ring.names(), is_complete: true }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }
}
