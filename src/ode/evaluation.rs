//! The values of expressions as rational functions.

use super::equations::{Semantics, Symbol};
use super::fractions::{inverse, product, rational};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::poly::{Poly, Ring};

/// The value of a symbol with these arguments.
pub(super) type Lookup<'a> = &'a dyn Fn(&Symbol, &[Poly]) -> Result<Poly>;

pub(super) struct Evaluation<'a> {
    pub field: &'a Ring,
    pub lookup: Lookup<'a>,
    pub cx: &'a Context,
}

impl Semantics for Evaluation<'_> {
    type Value = Poly;

    fn number(&mut self, fraction: &[Int; 2]) -> Result<Poly> {
        rational(self.field, fraction, self.cx)
    }

    fn symbol(&mut self, symbol: &Symbol, arguments: Vec<Poly>) -> Result<Poly> {
        (self.lookup)(symbol, &arguments)
    }

    fn negate(&mut self, a: Poly) -> Result<Poly> {
        Ok(a.neg())
    }

    fn add(&mut self, a: Poly, b: Poly) -> Result<Poly> {
        a.add(&b, self.cx)
    }

    fn multiply(&mut self, a: Poly, b: Poly) -> Result<Poly> {
        product(&a, &b, self.cx)
    }

    fn invert(&mut self, a: Poly) -> Result<Poly> {
        inverse(&a)
    }

    fn raise(&mut self, a: Poly, exponent: u64) -> Result<Poly> {
        a.pow(exponent, self.cx)
    }
}
