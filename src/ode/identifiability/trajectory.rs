//! One solution of a model modulo a prime, for random parameters, initial values and inputs, as power series in time.
//!
//! Each coefficient follows from those before it, so n terms cost O(n²) products for each gate of the circuit, and so
//! do their derivatives by one unknown.

use super::circuit::Gate;
use super::model::Model;
use crate::arith::Fp;
use crate::coeff::Field;
use crate::control::{Context, Result, Rng, fail};
use crate::modular::RandomPrimes;

/// A denominator vanishes at a random point with a probability of its degree over 2^49, so more tries are of no use.
const ATTEMPTS: usize = 8;

/// A series for each gate. That of a constant has one term.
type Series = Vec<Vec<u64>>;

#[derive(Clone)]
pub(super) struct Trajectory<'a> {
    pub model: &'a Model,
    pub f: Fp,
    series: Series,
    terms: usize,
    /// Gives the further terms of the inputs.
    rng: Rng,
}

/// The coefficient of t^k in a product, from the terms that the factors have so far.
fn convolution(f: &Fp, a: &[u64], b: &[u64], k: usize) -> u64 {
    let first = (k + 1).saturating_sub(b.len());
    let end = a.len().min(k + 1);
    if first >= end {
        return 0;
    }
    let pairs = a[first..end].iter().copied().zip(b[k + 1 - end..=k - first].iter().rev().copied());
    f.short_dot(pairs, end - first)
}

fn term(series: &[u64], k: usize) -> u64 {
    series.get(k).copied().unwrap_or(0)
}

impl<'a> Trajectory<'a> {
    pub fn random(model: &'a Model, cx: &Context) -> Result<Trajectory<'a>> {
        let mut primes = RandomPrimes::new(cx);
        for _ in 0..ATTEMPTS {
            let (f, seed) = primes.draw();
            let series = vec![Vec::new(); model.circuit.gates.len()];
            let mut trajectory = Trajectory { model, f, series, terms: 0, rng: Rng::new(seed) };
            if trajectory.step().is_some() {
                return Ok(trajectory);
            }
        }
        fail!(Undefined, "a denominator of the model vanished at each of {ATTEMPTS} random points")
    }

    /// Adds a term. Nothing if it divides by zero, which only the first can.
    fn step(&mut self) -> Option<()> {
        let Trajectory { model, f, series, terms: k, rng } = self;
        let circuit = &model.circuit;
        let k = *k;
        let over_k = f.inv(&(k.max(1) as u64));
        for (index, gate) in
            circuit.gates.iter().enumerate().filter(|&(index, _)| k == 0 || !circuit.is_constant[index])
        {
            let coefficient = match *gate {
                Gate::Integer(ref value) => f.embed(value),
                Gate::Leaf if k > 0 && index < model.states() => {
                    f.times(term(&series[circuit.results[index]], k - 1), over_k)
                }
                Gate::Leaf => f.random_unit(rng),
                Gate::Negate(a) => f.neg(&series[a][k]),
                Gate::Add(a, b) => f.plus(term(&series[a], k), term(&series[b], k)),
                Gate::Multiply(a, b) => convolution(f, &series[a], &series[b], k),
                Gate::Invert(a) if k == 0 => (series[a][0] != 0).then(|| f.inv(&series[a][0]))?,
                Gate::Invert(a) => f.neg(&f.times(series[index][0], convolution(f, &series[a], &series[index], k))),
            };
            series[index].push(coefficient);
        }
        self.terms += 1;
        Some(())
    }

    /// Makes sure of so many terms.
    pub fn extend(&mut self, terms: usize, cx: &Context) -> Result<()> {
        cx.afford(16.0 * terms as f64 * self.series.len() as f64)?;
        while self.terms < terms {
            cx.check()?;
            self.step();
        }
        Ok(())
    }

    /// The coefficient of t^k in a state, a parameter or an input.
    pub fn leaf(&self, leaf: usize, k: usize) -> u64 {
        term(&self.series[leaf], k)
    }

    /// The coefficient of t^k in an output.
    pub fn output(&self, output: usize, k: usize) -> u64 {
        term(&self.series[self.model.circuit.results[self.model.states() + output]], k)
    }

    /// The derivatives of the outputs' first terms by a parameter, or by the initial value of a state.
    pub fn sensitivities(&self, unknown: usize, terms: usize, cx: &Context) -> Result<Series> {
        let Trajectory { model, f, series, .. } = self;
        let circuit = &model.circuit;
        let mut tangents: Series = vec![Vec::new(); series.len()];
        for k in 0..terms {
            cx.check()?;
            let over_k = f.inv(&(k.max(1) as u64));
            for (index, gate) in
                circuit.gates.iter().enumerate().filter(|&(index, _)| k == 0 || !circuit.is_constant[index])
            {
                let varied = |a: usize, b: usize| {
                    f.plus(convolution(f, &tangents[a], &series[b], k), convolution(f, &series[a], &tangents[b], k))
                };
                let coefficient = match *gate {
                    Gate::Leaf if k > 0 && index < model.states() => {
                        f.times(term(&tangents[circuit.results[index]], k - 1), over_k)
                    }
                    Gate::Leaf | Gate::Integer(_) => u64::from(index == unknown),
                    Gate::Negate(a) => f.neg(&tangents[a][k]),
                    Gate::Add(a, b) => f.plus(term(&tangents[a], k), term(&tangents[b], k)),
                    Gate::Multiply(a, b) => varied(a, b),
                    // a·w = 1 does not vary, and the term that is sought is the only one missing from its variation.
                    Gate::Invert(a) => f.neg(&f.times(series[index][0], varied(a, index))),
                };
                tangents[index].push(coefficient);
            }
        }
        let padded = |&result: &usize| (0..terms).map(|k| term(&tangents[result], k)).collect();
        Ok(circuit.results[model.states()..].iter().map(padded).collect())
    }
}
