//! Polynomial rings: coefficients, named variables and parameters, and a monomial order.

use super::order::Rows;
use super::{BaseKind, Coefficients, Order, names};
use crate::control::{Result, excerpt, fail};
use rustc_hash::FxHashMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Many algorithms store an exponent for each in every term, so for those far fewer are practical.
pub(crate) const MAX_SYMBOLS: usize = 1 << 20;

/// A polynomial ring. Clones are cheap, and rings that were built alike are equal.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Data>);

#[derive(Debug)]
struct Data {
    coefficients: Coefficients,
    /// The variables, the parameters, and the algebraic generators. The first two are the symbols.
    names: Vec<String>,
    symbols: usize,
    vars: usize,
    order: Order,
    base: BaseKind,
    rows: Rows,
    indices: FxHashMap<String, usize>,
}

impl Ring {
    /// The ring of polynomials in the named variables.
    pub fn new(coefficients: Coefficients, variables: &[impl AsRef<str>], order: Order) -> Result<Ring> {
        Ring::with_parameters(coefficients, &[""; 0], variables, order)
    }

    /// The ring of polynomials whose coefficients are rational functions of the parameters.
    pub fn with_parameters(
        coefficients: Coefficients,
        parameters: &[impl AsRef<str>],
        variables: &[impl AsRef<str>],
        order: Order,
    ) -> Result<Ring> {
        let variables = variables.iter().map(|name| names::canonical(name.as_ref())).collect::<Result<_>>()?;
        let parameters = parameters.iter().map(|name| names::canonical(name.as_ref())).collect::<Result<_>>()?;
        Ring::assemble(coefficients, variables, parameters, order)
    }

    /// The ring over Q(parameters) or F_p(parameters), or over the plain coefficients when there are no parameters.
    /// The names have been checked to be readable.
    pub(crate) fn assemble(
        coefficients: Coefficients,
        variables: Vec<String>,
        parameters: Vec<String>,
        order: Order,
    ) -> Result<Ring> {
        if coefficients == Coefficients::Integers && !parameters.is_empty() {
            fail!(BadArgument, "parameters need a field of coefficients: use the rationals, not the integers");
        }
        let (vars, symbols) = (variables.len(), [variables, parameters].concat());
        if symbols.len() > MAX_SYMBOLS {
            fail!(Limit, "there are {} variables and parameters; the limit is {MAX_SYMBOLS}", symbols.len());
        }
        let mut indices = FxHashMap::default();
        if let Some((_, name)) = symbols.iter().enumerate().find(|&(i, name)| indices.insert(name.clone(), i).is_some())
        {
            fail!(BadArgument, "the name {name} is declared twice");
        }
        if let Some(name) = coefficients.generator_names().into_iter().find(|&name| indices.contains_key(name)) {
            fail!(BadArgument, "the name {name} is an algebraic number, so it cannot be a variable or a parameter too");
        }
        let (coefficients, base) = coefficients.checked()?;
        let rows = order.rows(vars)?;
        let mut names = symbols;
        let symbols = names.len();
        names.extend(coefficients.generator_names().into_iter().map(String::from));
        Ok(Ring(Arc::new(Data { coefficients, names, symbols, vars, order, base, rows, indices })))
    }

    /// The numbers under the coefficients.
    pub fn coefficients(&self) -> &Coefficients {
        &self.0.coefficients
    }

    /// The names of the variables, the largest first. Operations take a variable by its index here.
    pub fn variables(&self) -> &[String] {
        &self.0.names[..self.0.vars]
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.symbols()[self.0.vars..]
    }

    /// The monomial order.
    pub fn order(&self) -> &Order {
        &self.0.order
    }

    /// The index of a variable.
    pub fn index_of(&self, variable: &str) -> Result<usize> {
        match self.find(variable) {
            Some(index) if index < self.vars() => Ok(index),
            Some(_) => fail!(BadArgument, "{variable} is a parameter, not a variable"),
            None if self.find_generator(variable).is_some() => {
                fail!(BadArgument, "{variable} is an algebraic number, not a variable")
            }
            None => fail!(BadArgument, "unknown variable {variable}; {}", self.describe_variables()),
        }
    }

    /// A phrase for messages.
    pub(crate) fn describe_variables(&self) -> String {
        let names: Vec<String> = self.variables().iter().take(12).map(|name| excerpt(name)).collect();
        match self.vars() {
            0 => "there are no variables".into(),
            count => format!("the variables are {}{}", names.join(", "), if count > 12 { ", .." } else { "" }),
        }
    }

    #[inline]
    pub(crate) fn vars(&self) -> usize {
        self.0.vars
    }

    /// The variables, then the parameters: the variables of the ring's [`Sparse`](super::Sparse) polynomials.
    #[inline]
    pub(crate) fn symbols(&self) -> &[String] {
        &self.0.names[..self.0.symbols]
    }

    /// The symbols, then the algebraic generators: one for each exponent of a [`Term`](super::Term).
    #[inline]
    pub(crate) fn names(&self) -> &[String] {
        &self.0.names
    }

    /// The index of an algebraic generator among them.
    pub(crate) fn find_generator(&self, name: &str) -> Option<usize> {
        self.0.names[self.0.symbols..].iter().position(|generator| generator == name)
    }

    pub(crate) fn find(&self, symbol: &str) -> Option<usize> {
        self.0.indices.get(symbol).copied()
    }

    #[inline]
    pub(crate) fn base(&self) -> &BaseKind {
        &self.0.base
    }

    pub(crate) fn rows(&self) -> &Rows {
        &self.0.rows
    }

    /// Whether units may be divided by, as in a field. They may except over Z; over Z/n a zero divisor is an error.
    pub(crate) fn has_field(&self) -> bool {
        !matches!(self.0.coefficients, Coefficients::Integers)
    }

    /// Fails over Z/n for a composite n.
    pub(crate) fn check_domain(&self) -> Result<()> {
        if let Coefficients::Residues(modulus) = self.coefficients() {
            let modulus = excerpt(&modulus.to_string());
            fail!(Unsupported, "this needs coefficients without zero divisors, but the modulus {modulus} is not prime");
        }
        Ok(())
    }

    /// Whether the coefficients are Z, Q or a number field, where modular methods lift their results.
    pub(crate) fn has_characteristic_zero(&self) -> bool {
        self.coefficients().characteristic().is_none()
    }

    /// The same symbols and order over other coefficients.
    pub(crate) fn over(&self, coefficients: &Coefficients) -> Result<Ring> {
        Ring::assemble(
            coefficients.clone(),
            self.variables().to_vec(),
            self.parameters().to_vec(),
            self.order().clone(),
        )
    }

    /// The same symbols and coefficients in another order.
    pub(crate) fn ordered(&self, order: Order) -> Result<Ring> {
        Ring::assemble(self.coefficients().clone(), self.variables().to_vec(), self.parameters().to_vec(), order)
    }

    /// This ring, or the same over Q if it is over Z. Z/n has no such field.
    pub(crate) fn over_fractions(&self) -> Result<Ring> {
        self.check_domain()?;
        if self.has_field() {
            return Ok(self.clone());
        }
        Ring::assemble(Coefficients::Rationals, self.variables().to_vec(), Vec::new(), self.order().clone())
    }

    pub(crate) fn check_variable(&self, var: usize) -> Result<()> {
        if var >= self.vars() {
            fail!(BadArgument, "there is no variable with index {var}: the ring has {}", self.vars());
        }
        Ok(())
    }

    pub(crate) fn check_same(&self, other: &Ring) -> Result<()> {
        let difference = match (&*self.0, &*other.0) {
            _ if self == other => return Ok(()),
            (a, b) if a.coefficients != b.coefficients => {
                let [a, b] = [a, b].map(|ring| ring.coefficients.name());
                fail!(BadArgument, "the operands belong to different rings: their coefficients differ, {a} and {b}")
            }
            (a, b) if a.names != b.names || a.vars != b.vars => "variables or parameters",
            _ => "monomial orders",
        };
        fail!(BadArgument, "the operands belong to different rings: their {difference} differ")
    }

    /// Whether the other is a clone of this one.
    #[inline]
    pub(crate) fn is_shared_with(&self, other: &Ring) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn identity(&self) -> (&Coefficients, &[String], usize, &Order) {
        (&self.0.coefficients, &self.0.names, self.0.vars, &self.0.order)
    }
}

impl PartialEq for Ring {
    #[inline]
    fn eq(&self, other: &Ring) -> bool {
        #[cold]
        fn are_alike(a: &Ring, b: &Ring) -> bool {
            a.identity() == b.identity()
        }
        self.is_shared_with(other) || are_alike(self, other)
    }
}

impl Eq for Ring {}

impl Hash for Ring {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
