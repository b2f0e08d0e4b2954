//! The matrices of a run, kept so that other coefficients cost only their linear algebra.

use super::numbers::{Linear, Numbers, Step};
use super::shape::{Coeffs, Image, Shape};
use super::store::Store;
use crate::coeff::Substitute;
use crate::control::{Context, Result, Rng};
use std::sync::Arc;

pub(crate) struct Trace {
    pub(super) input: Arc<Shape>,
    pub(super) targets: Vec<Vec<u64>>,
    /// The order of the terms of each input polynomial.
    pub(super) orders: Vec<Vec<u32>>,
    pub(super) store: Store,
    pub(super) steps: Vec<Step>,
    pub(super) results: Vec<u32>,
    pub(super) output: Arc<Shape>,
}

impl Trace {
    pub fn bytes(&self) -> usize {
        self.store.bytes() + self.steps.iter().map(Step::bytes).sum::<usize>()
    }

    /// Repeats the linear algebra on other coefficients; nothing, if a matrix gives other terms than it did.
    pub(super) fn replay<F: Substitute>(&self, mut numbers: Numbers<F>) -> Result<Option<Image<F::Elem>>> {
        numbers.load(&self.store, &self.orders)?;
        for step in &self.steps {
            if !numbers.repeat(step, &self.store)? {
                return Ok(None);
            }
            numbers.commit(&self.store, step.first)?;
        }
        Ok(Some(Image { shape: self.output.clone(), coeffs: numbers.coefficients(&self.store, &self.results) }))
    }

    /// The place of the leading term in each input polynomial.
    pub fn input_leads(&self) -> impl Iterator<Item = usize> {
        self.orders.iter().map(|order| order[0] as usize)
    }

    /// For each matrix, the places in the result of its rows. Nothing if some row is not part of the result.
    pub fn generations(&self) -> Option<Vec<Vec<usize>>> {
        let mut places = vec![None; self.store.elements.len()];
        self.results.iter().enumerate().for_each(|(place, &element)| places[element as usize] = Some(place));
        let rows = |step: &Step| places[step.first as usize..][..step.patterns.len()].iter().copied().collect();
        let generations: Vec<Vec<usize>> = self.steps.iter().map(rows).collect::<Option<_>>()?;
        (generations.iter().map(Vec::len).sum::<usize>() == self.results.len()).then_some(generations)
    }

    /// Whether each matrix that is `wanted` gives the rows that are claimed for it. Later ones use the claimed rows.
    pub fn confirms<F: Substitute>(
        &self,
        f: &F,
        input: Coeffs<F::Elem>,
        claimed: Vec<Coeffs<F::Elem>>,
        wanted: &[bool],
        cx: &Context,
    ) -> Result<bool> {
        let mut numbers = Numbers::new(f, input, Rng::new(f.size_clamped()), cx)?;
        numbers.load(&self.store, &self.orders)?;
        for ((step, rows), &is_wanted) in self.steps.iter().zip(claimed).zip(wanted) {
            if is_wanted && !(numbers.repeat(step, &self.store)? && numbers.pending == rows) {
                return Ok(false);
            }
            numbers.pending = rows;
            numbers.commit(&self.store, step.first)?;
        }
        Ok(true)
    }

    /// The heaviest chains of one matrix. A chain is a source, a reducer of one of its terms, a reducer of one of the
    /// terms of that, and so on. A row weighs as its generation does: the input is the first, and each matrix gives one.
    ///
    /// A weight has several components, and each has its own heaviest chain.
    pub fn heaviest_chains(&self, step: usize, weights: &[Vec<u32>], cx: &Context) -> Result<Vec<u32>> {
        let matrix = &self.steps[step].matrix;
        let width = weights[0].len();
        let _memory = cx.charge((matrix.unknowns.len() * width * size_of::<u32>()) as f64)?;
        let mut reached = vec![0; matrix.unknowns.len() * width];
        let mut heaviest = vec![0; width];
        let mut chain = vec![0u32; width];
        let mut pace = cx.pace();
        // Reducers follow from left to right, so every chain into the head of one is known by its turn.
        let reducers = matrix.unknowns.iter().filter(|&&row| (row as usize) < matrix.rows.len());
        for (turn, &number) in matrix.sources.iter().chain(reducers).enumerate() {
            let row = matrix.rows[number as usize];
            let generation = self.steps.partition_point(|step| step.first <= row.element);
            chain.clone_from(&weights[generation]);
            if turn >= matrix.sources.len() {
                let before = &reached[row.head as usize * width..];
                chain.iter_mut().zip(before).for_each(|(own, &before)| *own = own.saturating_add(before));
            }
            let raise =
                |weights: &mut [u32]| weights.iter_mut().zip(&chain).for_each(|(old, &new)| *old = new.max(*old));
            raise(&mut heaviest);
            matrix.for_each_term(number, &self.store, |column, _| raise(&mut reached[column * width..][..width]));
            pace.step(width * (1 + self.store.elements[row.element as usize].terms as usize))?;
        }
        Ok(heaviest)
    }

    /// The most rows of a matrix, with those that it gives.
    pub fn height(&self) -> usize {
        self.steps.iter().map(|step| step.matrix.rows.len() + step.patterns.len()).max().unwrap_or(0)
    }
}
