//! Circuits of Hadamard and Toffoli gates as sums over paths, after Gerdt, Kragler and Prokopenya.
//!
//! Each of the h Hadamard gates puts a new path variable on its wire, and adds input·output to the phase φ. Then
//! ⟨b|U|a⟩ = (N0 - N1)/√2^h, where Nk counts the paths from a to b with φ = k. One entry is found by that count. For all
//! 4^n entries it is cheaper to apply the gates to integer vectors.

use super::ring::{BooleanRing, ONE, Terms};
use super::{Bits, Method, count};
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// The memory for a variable of a ring.
const VARIABLE_BYTES: f64 = 256.0;
/// The memory for an entry of the matrix, and for each distinct value, apart from the digits.
const ENTRY_BYTES: f64 = 48.0;
const VALUE_BYTES: usize = 512;

/// A gate on qubits, which are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gate {
    /// The Hadamard gate.
    Hadamard(usize),
    /// Flips the target if all controls are 1. With one control this is CNOT, and with none it is NOT.
    Toffoli {
        /// Any number of qubits other than the target.
        controls: Vec<usize>,
        /// The qubit that is flipped.
        target: usize,
    },
}

/// A quantum circuit of Hadamard and Toffoli gates.
///
/// As text it is a table with a row for each qubit and a column for each step. An entry is `H`, `C` for a control, `N`
/// for a target, or `1` for a bare wire.
///
/// ```
/// use eliminant::{Circuit, Context};
///
/// let bell: Circuit = "H C / 1 N".parse()?;
/// assert_eq!(bell.polynomials(&Context::new())?.phase.to_string(), "x1*a1");
/// assert_eq!(bell.amplitude(&"10".parse()?, &"11".parse()?, &Context::new())?, (-1).into());
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    qubits: usize,
    gates: Vec<Gate>,
}

/// The Boolean system of a circuit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CircuitPolynomials {
    /// Over F_2 in lexicographic order: the path variables xh, .., x1, the inputs a1, .., an, and the outputs b1, .., bn.
    pub ring: Ring,
    /// For each qubit, what its wire carries at the end plus its output. These vanish on the paths from a to b.
    pub equations: Vec<Poly>,
    /// A path has the sign (-1)^phase.
    pub phase: Poly,
}

impl Circuit {
    /// The circuit that applies these gates in turn.
    pub fn new(qubits: usize, gates: Vec<Gate>) -> Result<Circuit> {
        for (i, gate) in gates.iter().enumerate() {
            let (controls, target) = match gate {
                Gate::Hadamard(target) => (&[][..], target),
                Gate::Toffoli { controls, target } => (&controls[..], target),
            };
            if let Some(qubit) = controls.iter().chain([target]).find(|&&qubit| qubit >= qubits) {
                fail!(BadArgument, "gate {i} is on qubit {qubit}, but the circuit has {qubits}, numbered from 0");
            }
            if controls.contains(target) {
                fail!(BadArgument, "gate {i} has qubit {target} as its target and as a control");
            }
        }
        Ok(Circuit { qubits, gates })
    }

    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The number h of Hadamard gates. Amplitudes are integers over √2^h.
    pub fn hadamards(&self) -> usize {
        self.gates.iter().filter(|gate| matches!(gate, Gate::Hadamard(_))).count()
    }

    /// The path variables from the last, and then a variable for each qubit under each of these letters.
    fn ring(&self, letters: &[char], order: Order, cx: &Context) -> Result<Ring> {
        cx.afford(VARIABLE_BYTES * self.qubits as f64 * letters.len() as f64)?;
        let paths = (1..=self.hadamards()).rev().map(|i| format!("x{i}"));
        let ends = letters.iter().flat_map(|letter| (1..=self.qubits).map(move |i| format!("{letter}{i}")));
        Ring::assemble(Coefficients::Modular(2.into()), paths.chain(ends).collect(), Vec::new(), order)
    }

    /// The equations and the phase, for polynomials on the wires at both ends.
    fn trace(
        &self,
        mut wires: Vec<Terms>,
        outputs: &[Terms],
        boolean: &mut BooleanRing,
    ) -> Result<(Vec<Terms>, Terms)> {
        let mut phase = Terms::new();
        let mut path = self.hadamards();
        for (done, gate) in self.gates.iter().enumerate() {
            boolean.cx.report("gates", done, self.gates.len())?;
            match gate {
                Gate::Hadamard(qubit) => {
                    path -= 1;
                    let input = std::mem::replace(&mut wires[*qubit], vec![boolean.monomial([path])?]);
                    boolean.add_product(&mut phase, &wires[*qubit], &input)?;
                }
                Gate::Toffoli { controls, target } => {
                    let mut product = vec![ONE];
                    for &control in controls {
                        let factor = std::mem::take(&mut product);
                        boolean.add_product(&mut product, &factor, &wires[control])?;
                    }
                    boolean.add_product(&mut wires[*target], &[ONE], &product)?;
                }
            }
        }
        wires.iter_mut().zip(outputs).try_for_each(|(wire, output)| boolean.add_product(wire, &[ONE], output))?;
        Ok((wires, phase))
    }

    /// The polynomials whose zeros are the paths through the circuit, and the phase of a path.
    pub fn polynomials(&self, cx: &Context) -> Result<CircuitPolynomials> {
        let ring = self.ring(&['a', 'b'], Order::Lex, cx)?;
        let mut boolean = BooleanRing::new(&ring, cx)?;
        let ends = (self.hadamards()..ring.vars()).map(|var| Ok(vec![boolean.monomial([var])?]));
        let mut inputs = ends.collect::<Result<Vec<Terms>>>()?;
        let outputs = inputs.split_off(self.qubits);
        let (equations, phase) = self.trace(inputs, &outputs, &mut boolean)?;
        let equations = boolean.export(&equations)?;
        let phase = boolean.export(&[phase])?.swap_remove(0);
        Ok(CircuitPolynomials { ring: ring.clone(), equations, phase })
    }

    /// The integer √2^h·⟨output|U|input⟩, by counting paths, for any number of qubits. Algorithms: `f4`, `points`.
    pub fn amplitude(&self, Bits(input): &Bits, Bits(output): &Bits, cx: &Context) -> Result<BigInt> {
        if let Some(state) = [input, output].iter().find(|state| state.len() != self.qubits) {
            fail!(BadArgument, "a state has {} bits for {} qubits", state.len(), self.qubits);
        }
        let ring = self.ring(&[], Order::DegRevLex, cx)?;
        let method = Method::forced(cx.algorithm())?;
        let constants = |state: &[bool]| state.iter().map(|&bit| vec![ONE; usize::from(bit)]).collect::<Vec<_>>();
        let mut boolean = BooleanRing::new(&ring, cx)?;
        let (mut equations, phase) = self.trace(constants(input), &constants(output), &mut boolean)?;
        let all = count(&equations, ring.vars(), method, &mut boolean)?;
        equations.push(phase);
        let even = count(&equations, ring.vars(), method, &mut boolean)?;
        Ok((&(&(&even + &even) - &all)).into())
    }

    /// The integer matrix √2^h·U. Rows are outputs and columns inputs, as binary numbers whose highest digit is qubit 0.
    pub fn matrix(&self, cx: &Context) -> Result<Matrix> {
        let entries = (2.0 * self.qubits as f64).exp2();
        let _memory = cx.charge((entries * (ENTRY_BYTES + self.hadamards() as f64 / 8.0)).min(f64::MAX))?;
        let size = 1usize << self.qubits;
        let mask = |qubit: &usize| 1usize << (self.qubits - 1 - qubit);
        let ring = Ring::assemble(Coefficients::Integers, Vec::new(), Vec::new(), Order::default())?;
        // Every gate is symmetric, so a row is the image of a unit vector under the gates in reverse.
        let rows = cx.map(entries * self.gates.len() as f64 * 2.0, 0..size, |output| {
            let mut row = vec![Int::ZERO; size];
            let mut pace = cx.pace();
            row[output] = Int::ONE;
            for gate in self.gates.iter().rev() {
                pace.step(4 * size)?;
                match gate {
                    Gate::Hadamard(qubit) => {
                        for block in row.chunks_exact_mut(2 * mask(qubit)) {
                            let (low, high) = block.split_at_mut(mask(qubit));
                            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (&*a + b, &*a - b));
                        }
                    }
                    Gate::Toffoli { controls, target } => {
                        let set = controls.iter().map(mask).fold(mask(target), |set, bit| set | bit);
                        (0..size)
                            .filter(|state| state & set == set)
                            .for_each(|state| row.swap(state, state ^ mask(target)));
                    }
                }
            }
            Ok(row)
        })?;
        // Few values occur, and equal entries share their memory.
        let mut known = FxHashMap::<Int, Poly>::default();
        let mut entries = Vec::new();
        let memory = cx.charge(0.0)?;
        for row in rows {
            cx.check()?;
            let before = known.len();
            entries.extend(
                row.into_iter().map(|value| known.entry(value).or_insert_with_key(|v| ring.integer(v)).clone()),
            );
            memory.grow((known.len() - before) * (VALUE_BYTES + self.hadamards() / 8))?;
        }
        Matrix::new(&ring, size, size, entries)
    }
}
