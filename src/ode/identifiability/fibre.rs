//! The parameters and initial values that give the outputs of one trajectory, as in the method of Hong, Ovchinnikov,
//! Pogudin and Yap. An unknown is globally identifiable if it has one value on this fibre.
//!
//! The equations are the first Taylor coefficients of the model, with those of the states as further variables. A
//! transcendence basis keeps the values of the trajectory. That makes the fibre finite, and changes no verdict: what is
//! algebraic over a field does not become rational by adjoining independent elements. The cost is that of F4.

use super::local::Local;
use super::residues::{residue, residue_ring};
use super::trajectory::Trajectory;
use crate::arith::binary_power;
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::ode::fractions::{add_product, product, zeros};
use crate::poly::{Order, POLY_BYTES, Poly, Ring, Sparse};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// What is known of the unknowns before the fibre is computed.
#[derive(Clone)]
pub(super) struct Knowledge {
    /// Whether each has only the value of the trajectory.
    pub is_fixed: Vec<bool>,
    /// Polynomials modulo the prime that vanish on the fibre. Their variables are an inverse for each output, and then
    /// the parameters.
    pub constraints: Vec<Poly>,
}

/// The numerator and the denominator of a right side.
type Side = [Sparse<Integers>; 2];

struct Fibre<'a> {
    trajectory: &'a Trajectory<'a>,
    ring: Ring,
    /// The first terms of each state, parameter and input.
    series: Vec<Vec<Poly>>,
    cx: &'a Context,
}

/// For each state, the highest order of its terms that those of the outputs depend on; nothing if they depend on none.
fn orders_of_states(rates: &[Side], outputs: &[Side], orders: &[usize], cx: &Context) -> Result<Vec<Option<usize>>> {
    let mut needed = vec![None; rates.len()];
    let mut pending: Vec<(&Side, usize)> = outputs.iter().zip(orders.iter().copied()).collect();
    while let Some((side, order)) = pending.pop() {
        cx.check()?;
        for state in side.iter().flat_map(Sparse::occurring).filter(|&var| var < rates.len()) {
            if needed[state] < Some(order) {
                needed[state] = Some(order);
                pending.extend(order.checked_sub(1).map(|lower| (&rates[state], lower)));
            }
        }
    }
    Ok(needed)
}

impl Fibre<'_> {
    fn multiply(&self, a: &[Poly], b: &[Poly], terms: usize) -> Result<Vec<Poly>> {
        let mut result = zeros(&self.ring, terms.min(a.len() + b.len() - 1), self.cx)?;
        for (i, a) in a.iter().enumerate().take(terms) {
            result[i..].iter_mut().zip(b).try_for_each(|(sum, b)| add_product(sum, a, b, self.cx))?;
        }
        Ok(result)
    }

    fn power(&self, base: &[Poly], exponent: u64, terms: usize) -> Result<Vec<Poly>> {
        binary_power(&base.to_vec(), exponent, |a, b| self.multiply(a, b, terms))
    }

    /// The first terms of a polynomial in the states, the parameters and the inputs.
    fn expand(&self, poly: &Sparse<Integers>, terms: usize) -> Result<Vec<Poly>> {
        let mut summands = vec![Vec::new(); terms];
        let mut powers = FxHashMap::default();
        for (index, coefficient) in poly.coeffs.iter().enumerate() {
            let mut series = vec![self.ring.integer(coefficient)];
            for (leaf, exponent) in poly.exponents(index).into_iter().enumerate().filter(|&(_, exponent)| exponent > 0)
            {
                let power = match powers.entry((leaf, exponent)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(self.power(&self.series[leaf], exponent, terms)?),
                };
                series = self.multiply(&series, power, terms)?;
            }
            summands.iter_mut().zip(series).for_each(|(summands, term)| summands.push(term));
        }
        summands.iter().map(|summands| self.ring.sum(summands, self.cx)).collect()
    }

    /// The terms of denominator·left - numerator, and the first term of the denominator.
    fn equate(&self, left: &[Poly], [numerator, denominator]: &Side) -> Result<(Vec<Poly>, Poly)> {
        let denominator = self.expand(denominator, left.len())?;
        let cleared = self.multiply(left, &denominator, left.len())?;
        let numerator = self.expand(numerator, left.len())?;
        let equations = cleared.iter().zip(&numerator).map(|(a, b)| a.sub(b, self.cx)).collect::<Result<_>>()?;
        Ok((equations, denominator[0].clone()))
    }
}

/// Whether each unknown has one value on the fibre.
pub(super) fn unique_unknowns(
    trajectory: &Trajectory,
    local: &Local,
    knowledge: &Knowledge,
    cx: &Context,
) -> Result<Vec<bool>> {
    let model = trajectory.model;
    let states = model.states();
    let rates: Vec<Side> = model.rates.iter().map(Poly::flattened).collect();
    let outputs: Vec<Side> = model.outputs.iter().map(Poly::flattened).collect();
    let orders = &local.orders;
    let needed = orders_of_states(&rates, &outputs, orders, cx)?;
    let top = orders.iter().copied().max().unwrap_or(0);
    let mut trajectory = trajectory.clone();
    trajectory.extend(top + 1, cx)?;
    cx.afford((top + 1) as f64 * model.names().len() as f64 * POLY_BYTES as f64)?;

    // Every term of a state that is itself an output is known.
    let is_observed: Vec<bool> = (0..states).map(|state| model.outputs.contains(&model.field.symbol(state))).collect();
    let is_variable = |leaf: usize, k: usize| match leaf {
        _ if leaf < states => !is_observed[leaf] && Some(k) <= needed[leaf] && (k > 0 || !knowledge.is_fixed[leaf]),
        _ => model.parameters.contains(&leaf) && k == 0 && !knowledge.is_fixed[leaf],
    };
    // Higher terms are larger, so that each equation tends to be solved for its highest one.
    let inverses = states + 2 * outputs.len();
    let terms = (0..=top).rev().flat_map(|k| (0..model.unknowns()).map(move |leaf| (leaf, k)));
    let variables: FxHashMap<(usize, usize), usize> =
        terms.filter(|&(leaf, k)| is_variable(leaf, k)).zip(inverses..).collect();
    let ring = residue_ring(&trajectory.f, inverses + variables.len(), Order::DegRevLex)?;
    let series = cx.map(0.0, 0..model.names().len(), |leaf| {
        let term = |k| {
            variables.get(&(leaf, k)).map_or_else(|| residue(&ring, trajectory.leaf(leaf, k)), |&var| ring.symbol(var))
        };
        Ok((0..if model.parameters.contains(&leaf) { 1 } else { top + 1 }).map(term).collect())
    })?;
    let fibre = Fibre { trajectory: &trajectory, ring, series, cx };
    let ring = &fibre.ring;

    let mut sides = Vec::new();
    for (state, order) in
        needed.iter().enumerate().filter_map(|(state, order)| Some((state, order.filter(|&k| k > 0)?)))
    {
        let derivative = (1..=order).map(|k| fibre.series[state][k].scale(k as i64, cx)).collect::<Result<Vec<_>>>()?;
        sides.push(fibre.equate(&derivative, &rates[state])?);
    }
    for (output, &order) in orders.iter().enumerate() {
        let observed: Vec<Poly> = (0..=order).map(|k| residue(ring, fibre.trajectory.output(output, k))).collect();
        sides.push(fibre.equate(&observed, &outputs[output])?);
    }
    let (equations, mut denominators): (Vec<Vec<Poly>>, Vec<Poly>) = sides.into_iter().unzip();
    let mut equations = equations.concat();
    denominators.retain(|denominator| !denominator.is_constant());
    let mut inverted = Vec::new();
    for denominator in denominators {
        if !inverted.contains(&denominator) {
            equations.push(product(&denominator, &ring.symbol(inverted.len()), cx)?.add_word(-1, cx)?);
            inverted.push(denominator);
        }
    }
    let parameters = model.parameters.clone().map(|leaf| fibre.series[leaf][0].clone());
    let images: Vec<Poly> =
        (inverses - outputs.len()..inverses).map(|var| ring.symbol(var)).chain(parameters).collect();
    equations.extend(cx.map(0.0, &knowledge.constraints, |constraint| constraint.map(ring, &images, cx))?);

    let basis = Basis::new_by(ring, &equations, AUTO, cx)?;
    let initial: Vec<Poly> = fibre.series[..model.unknowns()].iter().map(|series| series[0].clone()).collect();
    Ok(basis.normal_forms(&initial, cx)?.iter().map(Poly::is_constant).collect())
}
