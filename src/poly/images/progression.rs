//! Images along a geometric progression of points, and interpolation from them on a known support.
//!
//! At the points start·ratio^k a term contributes a geometric sequence, so each further point costs one product a term,
//! and the coefficients solve a transposed Vandermonde system.

use super::{Problem, Support};
use crate::coeff::{Domain, Field};
use crate::control::{Context, Result, Rng};
use crate::poly::Sparse;
use crate::poly::dense::{Dense, Tree};

/// Points whose values are held at a time, over all inputs.
const ROUND_VALUES: usize = 1 << 20;

/// A problem with its inputs in one field.
pub(crate) struct Probe<'a, F: Field> {
    pub f: &'a F,
    pub support: &'a Support,
    pub coeffs: &'a [F::Elem],
    pub problem: &'a dyn Problem<F>,
    pub cx: &'a Context,
}

pub(crate) struct Progression<'a, F: Field> {
    probe: &'a Probe<'a, F>,
    /// Of every input term, at the next point.
    values: Vec<F::Elem>,
    ratios: &'a [F::Elem],
    /// For each output, its values so far.
    pub outputs: Vec<Vec<F::Elem>>,
}

impl<'a, F: Field> Probe<'a, F> {
    pub(crate) fn ring(&self) -> Dense<'a, F> {
        Dense::new(self.f, self.cx)
    }

    pub(crate) fn random_point(&self, rng: &mut Rng) -> Vec<F::Elem> {
        self.support.exponents.iter().map(|_| self.f.random_unit(rng)).collect()
    }

    /// `ratios` are the values of the input monomials at the ratio.
    pub(crate) fn progression(&'a self, start: &[F::Elem], ratios: &'a [F::Elem]) -> Progression<'a, F> {
        let mut values = self.support.monomials_at(self.f, start);
        self.f.mul_each(&mut values, self.coeffs);
        Progression { probe: self, values, ratios, outputs: vec![Vec::new(); self.problem.outputs()] }
    }

    /// The outputs with the monomials of `shapes`, one for each; `None` if a point is unlucky or the shapes are wrong.
    pub(crate) fn on_shapes(&self, shapes: &[Sparse<F>], rng: &mut Rng) -> Result<Option<Vec<Sparse<F>>>> {
        let (f, start, ratio) = (self.f, self.random_point(rng), self.random_point(rng));
        let support = Support::new(&shapes.iter().collect::<Vec<_>>(), &(0..start.len()).collect::<Vec<_>>(), self.cx)?;
        let nodes = support.monomials_at(f, &ratio);
        let Some(solver) = Solver::new(self.ring(), &support, &nodes)? else { return Ok(None) };
        let ratios = self.support.monomials_at(f, &ratio);
        let Some(coeffs) = solver.solve(self.progression(&start, &ratios), &start)? else { return Ok(None) };
        Ok(Some(
            shapes
                .iter()
                .zip(&support.spans)
                .map(|(shape, span)| shape.with_coeffs(f, coeffs[span.clone()].to_vec()))
                .collect(),
        ))
    }
}

impl<F: Field> Progression<'_, F> {
    /// Goes on to at least `count` points, and tells whether all were lucky.
    pub(crate) fn extend_to(&mut self, count: usize) -> Result<bool> {
        let Probe { f, support, problem, cx, .. } = *self.probe;
        let (inputs, step) = (support.spans.len(), support.batch_width());
        cx.afford(8.0 * count as f64 * problem.outputs() as f64)?;
        while let Some(missing) =
            self.outputs.first().and_then(|known| count.checked_sub(known.len())).filter(|&n| n > 0)
        {
            let most = (ROUND_VALUES / inputs).min((1 << 26) / (support.terms() + 1)).max(step);
            let points =
                if missing == 1 || f.cost() > 5.0 { missing.min(most) } else { missing.min(most).next_multiple_of(8) };
            let (mut jobs, mut rest) = (Vec::new(), &mut self.values[..]);
            for span in &support.spans {
                jobs.extend(rest.split_off_mut(..span.len()).map(|values| (values, &self.ratios[span.clone()])));
            }
            let rows = cx.map((points * support.terms()) as f64 * f.cost(), jobs, |(values, ratios)| {
                let mut sums = vec![f.zero(); points];
                if !values.is_empty() {
                    f.power_sums(values, ratios, &mut sums);
                }
                Ok(sums)
            })?;
            let batches = cx.map(points as f64 * problem.work() * f.cost(), (0..points).step_by(step), |start| {
                let width = step.min(points - start);
                problem.images(f, rows.iter().flat_map(|row| &row[start..start + width]).cloned().collect(), width, cx)
            })?;
            for (images, lucky) in batches {
                if lucky.contains(&false) {
                    return Ok(false);
                }
                self.outputs
                    .iter_mut()
                    .zip(images.chunks(lucky.len()))
                    .for_each(|(known, row)| known.extend_from_slice(row));
            }
        }
        Ok(true)
    }
}

/// The transposed Vandermonde systems of a support that has one polynomial for each output, or one for all.
pub(crate) struct Solver<'a, F: Field> {
    ring: Dense<'a, F>,
    support: &'a Support,
    systems: Vec<(Tree<'a, F>, Vec<<F as Domain>::Elem>)>,
}

impl<'a, F: Field> Solver<'a, F> {
    /// `nodes` are the values of the monomials at the ratio; `None` if two of one polynomial coincide.
    pub(crate) fn new(ring: Dense<'a, F>, support: &'a Support, nodes: &'a [F::Elem]) -> Result<Option<Self>> {
        let _memory = ring.cx.charge(8.0 * nodes.len() as f64 * (nodes.len() as f64 + 2.0).log2())?;
        let systems = ring.cx.map(1e3 * nodes.len() as f64, &support.spans, |span| {
            let tree = Tree::new(ring, &nodes[span.clone()])?;
            Ok((tree.weights()?, tree))
        })?;
        let distinct = systems.iter().all(|(weights, _)| !weights.contains(&ring.domain.zero()));
        Ok(distinct.then(|| Solver {
            ring,
            support,
            systems: systems.into_iter().map(|(w, tree)| (tree, w)).collect(),
        }))
    }

    /// The coefficients, output after output; `None` if a point is unlucky or one more contradicts the support.
    pub(crate) fn solve(&self, mut progression: Progression<F>, start: &[F::Elem]) -> Result<Option<Vec<F::Elem>>> {
        let (f, spans) = (self.ring.domain, &self.support.spans);
        if !progression.extend_to(spans.iter().map(|span| span.len()).max().unwrap_or(0) + 1)? {
            return Ok(None);
        }
        let mut scales = self.support.monomials_at(f, start);
        f.invert_all(&mut scales);
        let parts =
            self.ring.cx.map(1e3 * scales.len() as f64, progression.outputs.iter().enumerate(), |(output, sums)| {
                let (tree, weights) = &self.systems[output % spans.len()];
                if !f.is_zero(&f.dot(&tree.product, sums)) {
                    return Ok(None);
                }
                let mut coeffs = tree.solve_power_sums(sums, weights)?;
                f.mul_each(&mut coeffs, &scales[spans[output % spans.len()].clone()]);
                Ok(Some(coeffs))
            })?;
        Ok(parts.into_iter().collect::<Option<Vec<_>>>().map(|parts| parts.concat()))
    }
}
