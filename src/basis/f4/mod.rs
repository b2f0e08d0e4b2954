//! Faugère's F4 over finite fields, and Traverso's traces of it.
//!
//! A [`run`] selects [`pairs`], builds their matrix ([`symbolic`]) and has it solved ([`solver`]). A [`trace`] keeps of
//! each matrix the rows that gave new elements, so that another prime costs only their linear algebra.

mod combinations;
mod dense;
mod divisors;
mod numbers;
mod order;
mod pairs;
mod profile;
mod run;
mod shape;
mod solver;
mod sorter;
mod sparse;
mod store;
mod symbolic;
mod system;
mod trace;

pub(super) use run::{Missing, is_by_total_degree};
pub(super) use shape::{Coeffs, Image, Shape};
pub(super) use trace::Trace;

use super::monitor::Monitor;
use crate::coeff::Substitute;
use crate::control::{Context, Result, Rng};
use crate::poly::order::Rows;
use numbers::Numbers;
use run::{Kept, Options, Run};
use std::sync::Arc;

/// What to make of some polynomials. Results are monic and tail-reduced.
#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    /// The reduced Gröbner basis, ascending. The first weights of the order are all positive. For homogeneous input,
    /// the Hilbert series may tell what is missing.
    Complete(Option<Missing<'a>>),
    /// The same for a module, whose component is the exponent of this variable. Monomials in different components
    /// must not divide each other.
    CompleteModule(usize),
    /// The same, for any order, if the input is a Gröbner basis.
    Interreduce,
    /// For a reduced basis, the elements with these ascending leading monomials.
    Extend(&'a [Vec<u64>]),
}

impl Task<'_> {
    fn targets(&self) -> &[Vec<u64>] {
        if let Task::Extend(targets) = self { targets } else { &[] }
    }
}

pub(super) enum Mode<'a> {
    /// Matrices may be reduced by random combinations of their rows.
    Random,
    Exact,
    /// Either of those, and each task leaves a trace.
    Learn {
        traces: &'a mut Vec<Trace>,
        random: bool,
    },
    /// Exact, and each task leaves a trace with all the rows that a proof in another field must reduce.
    Audit(&'a mut Vec<Trace>),
    /// Each task follows the next trace.
    Replay(&'a [Trace]),
}

/// Carries out tasks in one field. A calculation that is written against it can be traced and replayed as a whole.
pub(super) struct F4<'a, F: Substitute> {
    pub f: &'a F,
    pub rng: Rng,
    /// Whether any task could have erred by chance.
    pub probable: bool,
    pub cx: &'a Context,
    mode: Mode<'a>,
    monitor: Monitor<'a>,
}

impl<'a, F: Substitute> F4<'a, F> {
    pub fn new(f: &'a F, mode: Mode<'a>, seed: u64, monitor: Monitor<'a>, cx: &'a Context) -> Self {
        F4 { f, rng: Rng::new(seed), probable: false, cx, mode, monitor }
    }

    /// Nothing, if a replay leaves its trace: then one of the two primes is unlucky.
    pub fn run(&mut self, input: Image<F::Elem>, order: &Rows, task: Task) -> Result<Option<Image<F::Elem>>> {
        let mut numbers = Numbers::new(self.f, input.coeffs, Rng::new(self.rng.word()), self.cx)?;
        if let Mode::Replay(traces) = &mut self.mode {
            return match traces.split_off_first() {
                Some(trace) if trace.input == input.shape && trace.targets == task.targets() => trace.replay(numbers),
                _ => Ok(None),
            };
        }
        let options = Options {
            random: matches!(self.mode, Mode::Random | Mode::Learn { random: true, .. }),
            kept: match self.mode {
                Mode::Learn { .. } => Kept::Useful,
                Mode::Audit(_) => Kept::Evidence,
                _ => Kept::Nothing,
            },
        };
        let (mut run, orders) = Run::new(&input.shape, order, &mut numbers, options, self.monitor, self.cx)?;
        let results = match task {
            Task::Complete(missing) => run.complete(missing, None)?,
            Task::CompleteModule(component) => run.complete(None, Some(component))?,
            Task::Interreduce => run.interreduce()?,
            Task::Extend(targets) => run.extend(targets)?,
        };
        run.release();
        let shape = Arc::new(run.shape(&results)?);
        self.probable |= run.probable;
        let (store, steps) = run.finish();
        let coeffs = numbers.coefficients(&store, &results);
        if let Mode::Learn { traces, .. } | Mode::Audit(traces) = &mut self.mode {
            let targets = task.targets().to_vec();
            let output = shape.clone();
            traces.push(Trace { input: input.shape, targets, orders, store, steps, results, output });
        }
        Ok(Some(Image { shape, coeffs }))
    }
}
