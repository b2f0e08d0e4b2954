//! Zippel's sparse interpolation: one variable after another, on the support found for those before.
//!
//! A coefficient that vanishes at the random start is missed, so the caller checks the result. Takes about n·d·t
//! points for n variables of degree d and t terms.

use super::{Axis, Probe, Solver, Support};
use crate::coeff::Field;
use crate::control::{Result, Rng};
use crate::poly::Sparse;
use crate::poly::sparse::Builder;

impl<F: Field> Probe<'_, F> {
    /// The outputs, of at most these degrees; `None` on bad luck.
    pub(crate) fn zippel(&self, degrees: &[u64], rng: &mut Rng) -> Result<Option<Vec<Sparse<F>>>> {
        let (f, vars, start, size) =
            (self.f, degrees.len(), self.random_point(rng), self.f.size_clamped().min(1 << 62));
        let mut shapes = vec![Sparse::constant(f, vars, f.one()); self.problem.outputs()];
        for (var, &degree) in degrees.iter().enumerate() {
            if degree + 1 >= size {
                return Ok(None);
            }
            let mut ratio = self.random_point(rng);
            ratio[var..].fill(f.one());
            let support = Support::new(&shapes.iter().collect::<Vec<_>>(), &(0..vars).collect::<Vec<_>>(), self.cx)?;
            let _memory = self.cx.charge(16.0 * (degree as f64 + 1.0) * support.terms() as f64)?;
            let (monomials, ratios) = (support.monomials_at(f, &ratio), self.support.monomials_at(f, &ratio));
            let Some(solver) = Solver::new(self.ring(), &support, &monomials)? else { return Ok(None) };
            let offset = rng.below(size - 1);
            let nodes: Vec<F::Elem> = (0..=degree).map(|i| f.nth(1 + (offset + i) % (size - 1))).collect();
            let images = self.cx.map(10.0 * (nodes.len() * self.support.terms()) as f64, &nodes, |node| {
                let mut point = start.clone();
                point[var] = node.clone();
                solver.solve(self.progression(&point, &ratios), &point)
            })?;
            let Some(mut values) = images.into_iter().collect::<Option<Vec<_>>>().map(|rows| rows.concat()) else {
                return Ok(None);
            };
            Axis::new(self.ring(), &nodes, support.terms())?.interpolate(&mut values, support.terms())?;
            for (shape, span) in shapes.iter_mut().zip(&support.spans) {
                let mut builder = Builder::new(f, vars);
                for (i, term) in span.clone().enumerate() {
                    let mut exponents = shape.exponents(i);
                    for exponent in (0..=degree).rev() {
                        exponents[var] = exponent;
                        builder.push(&exponents, values[exponent as usize * support.terms() + term].clone());
                    }
                }
                *shape = builder.finish();
            }
        }
        Ok(Some(shapes))
    }
}
