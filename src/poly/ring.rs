//! Polynomial rings: coefficients, named variables and parameters, and a monomial order.

use super::order::Rows;
use super::{BaseKind, Order, names};
use crate::arith::{BigFp, Fp, Int, Integers};
use crate::control::{Result, excerpt, fail};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Many algorithms store an exponent for each in every term, so for those far fewer are practical.
pub(crate) const MAX_SYMBOLS: usize = 1 << 20;
/// Testing a longer modulus for primality would take many seconds, without a checkpoint.
const MAX_MODULUS_BITS: usize = 1 << 13;

/// The numbers that a ring's coefficients are, or are rational functions over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coefficients {
    /// Z.
    Integers,
    /// Q.
    Rationals,
    /// The field with this prime number of elements.
    Modular(BigInt),
}

/// A polynomial ring. Clones are cheap, and rings that were built alike are equal.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Data>);

#[derive(Debug)]
struct Data {
    coefficients: Coefficients,
    /// The variables, then the parameters.
    symbols: Vec<String>,
    vars: usize,
    order: Order,
    base: BaseKind,
    rows: Rows,
    indices: FxHashMap<String, usize>,
}

impl Coefficients {
    fn base(&self) -> Result<BaseKind> {
        let Coefficients::Modular(modulus) = self else { return Ok(BaseKind::Integers(Integers)) };
        let p = Int::from(modulus);
        if p.bits() > MAX_MODULUS_BITS {
            fail!(Limit, "the modulus has {} bits; the limit is {MAX_MODULUS_BITS}", p.bits());
        }
        if !p.is_prime() {
            fail!(BadArgument, "the modulus {p} is not prime");
        }
        Ok(p.to_u64()
            .filter(|p| p >> 63 == 0)
            .map_or_else(|| BaseKind::Big(BigFp::new(p)), |p| BaseKind::Word(Fp::new(p))))
    }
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
        let (base, rows) = (coefficients.base()?, order.rows(vars)?);
        Ok(Ring(Arc::new(Data { coefficients, symbols, vars, order, base, rows, indices })))
    }

    /// The numbers under the coefficients.
    pub fn coefficients(&self) -> &Coefficients {
        &self.0.coefficients
    }

    /// The names of the variables, the largest first. Operations take a variable by its index here.
    pub fn variables(&self) -> &[String] {
        &self.0.symbols[..self.0.vars]
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.0.symbols[self.0.vars..]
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

    pub(crate) fn vars(&self) -> usize {
        self.0.vars
    }

    /// The variables, then the parameters: the variables of the ring's [`Sparse`](super::Sparse) polynomials.
    pub(crate) fn symbols(&self) -> &[String] {
        &self.0.symbols
    }

    pub(crate) fn find(&self, symbol: &str) -> Option<usize> {
        self.0.indices.get(symbol).copied()
    }

    pub(crate) fn base(&self) -> &BaseKind {
        &self.0.base
    }

    pub(crate) fn rows(&self) -> &Rows {
        &self.0.rows
    }

    /// Whether the coefficients form a field, which they do except over Z.
    pub(crate) fn has_field(&self) -> bool {
        self.0.coefficients != Coefficients::Integers
    }

    /// This ring, or the same over Q if it is over Z.
    pub(crate) fn over_fractions(&self) -> Result<Ring> {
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
            (a, b) if a.coefficients != b.coefficients => "coefficients",
            (a, b) if a.symbols != b.symbols || a.vars != b.vars => "variables or parameters",
            _ => "monomial orders",
        };
        fail!(BadArgument, "the operands belong to different rings: their {difference} differ")
    }

    fn identity(&self) -> (&Coefficients, &[String], usize, &Order) {
        (&self.0.coefficients, &self.0.symbols, self.0.vars, &self.0.order)
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Ring) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.identity() == other.identity()
    }
}

impl Eq for Ring {}

impl Hash for Ring {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
