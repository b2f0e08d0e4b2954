//! Local identifiability, by Sedoglavic's rank test.
//!
//! An unknown takes finitely many values for given outputs just if its differential is a combination of those of the
//! outputs' Taylor coefficients. For N unknowns, h terms and a circuit of L gates, this costs O(N·h²·L + N³).

use super::model::Model;
use super::trajectory::Trajectory;
use crate::coeff::RowSpace;
use crate::control::{Context, Result};

pub(super) struct Local {
    /// For each unknown.
    pub is_identifiable: Vec<bool>,
    /// Whether each unknown belongs to a transcendence basis over the outputs, which has as many parameters as it can.
    pub is_free: Vec<bool>,
    /// For each output, the first order whose term depends algebraically on earlier ones. The terms up to those orders
    /// determine all others rationally.
    pub orders: Vec<usize>,
}

impl Local {
    pub fn new(trajectory: &mut Trajectory, cx: &Context) -> Result<Local> {
        let model = trajectory.model;
        // This many terms suffice if the outputs share the work evenly, and N + 1 always do.
        let mut terms = model.unknowns().div_ceil(model.outputs.len()) + 1;
        loop {
            trajectory.extend(terms, cx)?;
            if let Some(local) = Local::within(trajectory, terms, cx)? {
                return Ok(local);
            }
            terms = (2 * terms).min(model.unknowns() + 1);
        }
    }

    /// Nothing, if the last term of some output still raises the rank.
    fn within(trajectory: &Trajectory, terms: usize, cx: &Context) -> Result<Option<Local>> {
        let model = trajectory.model;
        let unknowns = model.unknowns();
        let _memory =
            cx.charge(8.0 * unknowns as f64 * (model.outputs.len() as f64 * (terms as f64 + 3.0) + unknowns as f64))?;
        let nanos = unknowns as f64 * (terms * terms) as f64 * model.circuit.gates.len() as f64;
        let columns = cx.map(nanos, 0..unknowns, |unknown| trajectory.sensitivities(unknown, terms, cx))?;
        let mut span = RowSpace::new(&trajectory.f);
        let mut orders = vec![None; model.outputs.len()];
        for k in 0..terms {
            for (output, order) in orders.iter_mut().enumerate().filter(|(_, order)| order.is_none()) {
                cx.check()?;
                let rank = span.rank();
                span.insert(columns.iter().map(|column| column[output][k]).collect());
                *order = (span.rank() == rank).then_some(k);
            }
        }
        let Some(orders) = orders.into_iter().collect() else { return Ok(None) };
        let is_unit = |row: &[u64]| row.iter().filter(|&&entry| entry != 0).count() == 1;
        let is_identifiable = (0..unknowns).map(|unknown| span.with_pivot(unknown).is_some_and(is_unit)).collect();
        let is_free = (0..unknowns).map(|unknown| span.with_pivot(unknown).is_none()).collect();
        Ok(Some(Local { is_identifiable, is_free, orders }))
    }
}

/// A bound on the degree of a polynomial that vanishes at every point where the test errs.
///
/// Over a common denominator Q, let the right sides have degree at most d. The derivative of a term of order k is a
/// polynomial of degree at most (2k + 2)·d over a power of Q. The test rests on at most N + 1 minors, each of at most N
/// rows of orders up to N.
pub(super) fn degree_of_bad_points(model: &Model) -> f64 {
    let degrees = model
        .rates
        .iter()
        .chain(&model.outputs)
        .map(|side| side.flattened().map(|part| part.degrees().iter().map(|&degree| degree as f64).sum::<f64>()));
    let (numerators, denominators) =
        degrees.fold((0.0, 0.0), |(most, sum), [above, below]| (above.max(most), sum + below));
    let unknowns = model.unknowns() as f64;
    (unknowns + 1.0) * unknowns * (2.0 * unknowns + 2.0) * (numerators + denominators + 1.0)
}
