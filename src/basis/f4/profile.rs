//! Which sources of a matrix are needed, once random combinations have found the pivots of its echelon form.
//!
//! The remainders are independent just where their entries in the pivot columns are. Substituting backwards, with a lane
//! for each pivot, gives those entries for all sources at once. So the cost follows the rank, not the number of sources.

use super::dense::DenseEchelon;
use super::solver::Solver;
use super::system::System;
use crate::arith::vector::triangular::{MAX_WIDTH, Substitution};
use crate::coeff::Substitute;
use crate::control::Result;

impl<F: Substitute> Solver<'_, F> {
    /// The reducers from the right, then the sources: each row's unknown is minus its tail.
    fn by_rows(&self) -> Result<Substitution> {
        let matrix = self.matrix;
        let mut pace = self.cx.pace();
        let reducers = matrix.unknowns.iter().rev().filter(|&&row| (row as usize) < matrix.rows.len());
        let targets: Vec<u32> = reducers.chain(&matrix.sources).copied().collect();
        let mut starts = vec![0];
        let mut runs = Vec::with_capacity(matrix.products);
        for &row in &targets {
            pace.step(self.store.elements[matrix.rows[row as usize].element as usize].terms as usize + 1)?;
            matrix.for_each_term(row, self.store, |column, place| runs.push([place as u32, matrix.unknowns[column]]));
            starts.push(runs.len());
        }
        Ok(Substitution { targets, starts, runs, picks: vec![Substitution::LAST; matrix.rows.len() + matrix.free] })
    }

    /// The first independent sources, by their places in the request, for these pivots among the free columns.
    pub fn independent_sources(&self, pivots: &[u32]) -> Result<Vec<usize>> {
        let f = self.f;
        let matrix = self.matrix;
        let order = self.smallest_first();
        let _memory =
            self.cx.charge((8 * matrix.products + 3 * order.len() * pivots.len() * f.element_bytes()) as f64)?;
        let system = System::Columns(self.by_rows()?);
        let parts = self.cx.map(pivots.len() as f64 * self.lane_cost(), pivots.chunks(MAX_WIDTH), |pivots| {
            let fill = |values: &mut [F::Elem], width: usize| {
                for (lane, &pivot) in pivots.iter().enumerate() {
                    f.set_lane(&mut values[(matrix.rows.len() + pivot as usize) * width..], lane, f.one());
                }
                0
            };
            self.substituted(&system, pivots.len(), fill, |values, width| {
                let mut entries = Vec::with_capacity(order.len() * pivots.len());
                for row in order.iter().map(|&place| matrix.sources[place] as usize) {
                    let head = matrix.unknowns[matrix.rows[row].head as usize] as usize * width;
                    let tail = row * width;
                    entries.extend(
                        (0..pivots.len()).map(|i| f.sub(&f.lane(&values[head..], i), &f.lane(&values[tail..], i))),
                    );
                }
                entries
            })
        })?;
        let mut echelon = DenseEchelon::new(pivots.len());
        let mut useful = Vec::new();
        for first in (0..order.len()).step_by(MAX_WIDTH) {
            let mut batch = Vec::new();
            for row in first..order.len().min(first + MAX_WIDTH) {
                parts.iter().for_each(|part| {
                    batch.extend_from_slice(&part[row * (part.len() / order.len())..][..part.len() / order.len()])
                });
            }
            let independent = echelon.insert(f, &mut batch, self.cx)?;
            useful.extend(order[first..].iter().zip(independent).filter(|(_, new)| *new).map(|(&place, _)| place));
            if useful.len() == pivots.len() {
                break;
            }
        }
        Ok(useful)
    }
}
