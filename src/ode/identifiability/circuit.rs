//! The right sides of a model as one circuit of sums, products and inverses, in which equal gates are shared.

use crate::arith::{Int, binary_power};
use crate::control::{Context, Result};
use crate::ode::equations::{Expression, Semantics, Symbol};
use crate::poly::Ring;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Operands are earlier gates.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Integer(Int),
    /// A state, a parameter or an input. These are the first gates, in the model's order.
    Leaf,
    Negate(usize),
    Add(usize, usize),
    Multiply(usize, usize),
    Invert(usize),
}

#[derive(Default)]
pub(super) struct Circuit {
    pub gates: Vec<Gate>,
    /// Whether each gate is constant in time.
    pub is_constant: Vec<bool>,
    /// The gate of each right side.
    pub results: Vec<usize>,
}

pub(super) struct Builder<'a> {
    circuit: Circuit,
    known: FxHashMap<Gate, usize>,
    field: &'a Ring,
}

impl Builder<'_> {
    /// For expressions in the symbols of the field.
    pub fn compile(
        expressions: &[Expression],
        field: &Ring,
        parameters: Range<usize>,
        cx: &Context,
    ) -> Result<Circuit> {
        let leaves = field.symbols().len();
        let is_constant = (0..leaves).map(|leaf| parameters.contains(&leaf)).collect();
        let circuit = Circuit { gates: vec![Gate::Leaf; leaves], is_constant, results: Vec::new() };
        let mut builder = Builder { circuit, known: FxHashMap::default(), field };
        for expression in expressions {
            let result = expression.evaluate(&mut builder, cx)?;
            builder.circuit.results.push(result);
        }
        Ok(builder.circuit)
    }

    fn gate(&mut self, gate: Gate) -> usize {
        let Circuit { gates, is_constant, .. } = &mut self.circuit;
        *self.known.entry(gate).or_insert_with_key(|gate| {
            is_constant.push(match *gate {
                Gate::Negate(a) | Gate::Invert(a) => is_constant[a],
                Gate::Add(a, b) | Gate::Multiply(a, b) => is_constant[a] && is_constant[b],
                _ => true,
            });
            gates.push(gate.clone());
            gates.len() - 1
        })
    }
}

impl Semantics for Builder<'_> {
    type Value = usize;

    fn number(&mut self, fraction: &[Int; 2]) -> Result<usize> {
        let [numerator, denominator] = fraction.clone().map(|integer| self.gate(Gate::Integer(integer)));
        let inverse = self.invert(denominator)?;
        self.multiply(numerator, inverse)
    }

    fn symbol(&mut self, symbol: &Symbol, _: Vec<usize>) -> Result<usize> {
        self.field.symbol_index(&symbol.name)
    }

    fn negate(&mut self, a: usize) -> Result<usize> {
        Ok(self.gate(Gate::Negate(a)))
    }

    fn add(&mut self, a: usize, b: usize) -> Result<usize> {
        Ok(self.gate(Gate::Add(a.min(b), a.max(b))))
    }

    fn multiply(&mut self, a: usize, b: usize) -> Result<usize> {
        Ok(self.gate(Gate::Multiply(a.min(b), a.max(b))))
    }

    fn invert(&mut self, a: usize) -> Result<usize> {
        Ok(self.gate(Gate::Invert(a)))
    }

    fn raise(&mut self, a: usize, exponent: u64) -> Result<usize> {
        if exponent == 0 {
            return Ok(self.gate(Gate::Integer(Int::ONE)));
        }
        binary_power(&a, exponent, |&a, &b| self.multiply(a, b))
    }
}
