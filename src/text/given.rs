//! The names that a reader knows before it sees a text.

use super::names::split;
use crate::control::Result;
use crate::poly::{Coefficients, Ring};

/// The names that a reader is given.
pub(super) struct Given {
    /// The variables, if they are given, and then the parameters and the algebraic generators.
    symbols: Vec<String>,
    coefficients: Option<Coefficients>,
    variables: Option<usize>,
}

impl Given {
    /// From lists of names between commas.
    pub(super) fn new(variables: Option<&str>, parameters: &str) -> Result<Given> {
        let parameters = split(parameters)?;
        let variables = variables.map(split).transpose()?;
        let count = variables.as_ref().map(Vec::len);
        Ok(Given {
            symbols: [variables.unwrap_or_default(), parameters].concat(),
            coefficients: None,
            variables: count,
        })
    }

    pub(super) fn with_generators_of(mut self, coefficients: Option<&Coefficients>) -> Given {
        let names = coefficients.map(Coefficients::generator_names).unwrap_or_default();
        self.coefficients = coefficients.cloned();
        self.symbols.extend(names.into_iter().map(String::from));
        self
    }

    pub(super) fn variables(&self) -> Option<&[String]> {
        self.variables.map(|count| &self.symbols[..count])
    }

    pub(super) fn parameters(&self) -> &[String] {
        let generators = self.coefficients.as_ref().map_or(0, |field| field.generators().len());
        &self.symbols[self.variables.unwrap_or(0)..self.symbols.len() - generators]
    }

    pub(super) fn known(&self) -> Known<'_> {
        let field = self.coefficients.as_ref().map_or(Field::Open, Field::Given);
        Known { names: &self.symbols, is_complete: self.variables.is_some(), field }
    }

    /// A matrix is no equation, so what stands before its `=` is a label whatever the variables are.
    pub(super) fn known_to_matrix(&self) -> Known<'_> {
        Known { is_complete: true, ..self.known() }
    }
}

/// What is settled about the coefficients before the text is seen.
#[derive(Clone, Copy)]
pub(super) enum Field<'a> {
    Open,
    /// Those of a reader, whose ring is still to be made.
    Given(&'a Coefficients),
    OfRing(&'a Coefficients),
}

impl<'a> Field<'a> {
    pub(super) fn coefficients(self) -> Option<&'a Coefficients> {
        if let Field::Given(coefficients) | Field::OfRing(coefficients) = self { Some(coefficients) } else { None }
    }
}

/// The names that were declared before the text was seen.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub names: &'a [String],
    /// Whether the text can have no others.
    pub is_complete: bool,
    pub field: Field<'a>,
}

impl<'a> Known<'a> {
    pub(super) const NOTHING: Known<'static> = Known { names: &[], is_complete: false, field: Field::Open };

    pub(super) fn ring(ring: &'a Ring) -> Self {
        Known { names: ring.names(), is_complete: true, field: Field::OfRing(ring.coefficients()) }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }
}
