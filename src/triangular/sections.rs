//! Finds witness points, by cutting the solutions with random hyperplanes.
//!
//! A component of dimension k meets k random hyperplanes in points that are isolated in that section. Below the top
//! dimension the section has larger parts too. It is then cut out by as many random combinations of the equations as
//! there are dimensions left, and each isolated point lies on the curve that all but the last of those leave outside
//! the last. That curve meets the section in finitely many points.

use super::solver::Solver;
use super::space::Space;
use super::witness::{Point, Witnesses};
use crate::arith::Fp;
use crate::basis::{Ideal, Reduction};
use crate::coeff::Field;
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::{Order, Poly, Ring};
use crate::sort;
use std::cmp::Reverse;

/// Equations with random coefficients, in a ring of the symbols and a last variable for a separating form.
struct Sections<'a> {
    ring: Ring,
    field: Fp,
    rng: Rng,
    cx: &'a Context,
}

impl Sections<'_> {
    /// The first polynomial plus random multiples of the others.
    fn combination(&mut self, polys: &[Poly]) -> Result<Poly> {
        let mut terms = polys.to_vec();
        for term in &mut terms[1..] {
            *term = term.mul_by(&self.ring.constant(self.field.random_unit(&mut self.rng)), AUTO, self.cx)?;
        }
        self.ring.sum(&terms, self.cx)
    }

    /// A random affine equation in these variables.
    fn hyperplane(&mut self, vars: impl Iterator<Item = usize>) -> Result<Poly> {
        let terms: Vec<Poly> = vars.map(|var| self.ring.symbol(var)).chain([self.ring.constant(1)]).collect();
        self.combination(&terms)
    }

    /// Equations for finitely many zeros of `equations` and `linear`, among which are the isolated ones. The linear
    /// ones leave `codimension` dimensions, and the others come by descending degree.
    fn isolated(&mut self, equations: &[Poly], linear: &[Poly], codimension: usize) -> Result<Vec<Poly>> {
        let mut curve = (0..codimension).map(|i| self.combination(&equations[i..])).collect::<Result<Vec<_>>>()?;
        let last = Ideal::new(&self.ring, &curve.split_off(codimension - 1))?;
        curve.extend_from_slice(linear);
        let outside = Ideal::new(&self.ring, &curve)?.saturation_by(&last, AUTO, self.cx)?;
        Ok([outside.groebner(), equations].concat())
    }

    /// The zeros of a system that has finitely many, unless a random choice was unlucky.
    fn points(&self, system: &[Poly]) -> Result<Option<Vec<Point>>> {
        let space = &Space::of(&self.ring)?;
        let system = space.import(system)?;
        let Some((chains, _)) = Solver::new(space, &[], self.cx).by_basis(&system)? else { return Ok(None) };
        chains.iter().map(|chain| Point::new(&self.field, chain, self.cx)).collect()
    }
}

impl Witnesses {
    /// Nothing over a field that has no large prime field for an image.
    pub(super) fn new(space: &Space, equations: &[Poly], cx: &Context) -> Result<Option<Witnesses>> {
        let Some(reduction) = Reduction::new(&space.ring, cx) else { return Ok(None) };
        let ring = reduction.ring(&space.ring)?;
        let symbols = ring.vars();
        let names = ring.variables().iter().cloned().chain(["#".to_string()]).collect();
        let with_form = Ring::assemble(ring.coefficients().clone(), names, Vec::new(), Order::DegRevLex)?;
        let mut equations = cx.map(0.0, reduction.polys(&ring, equations), |poly| poly.to_ring(&with_form, cx))?;
        equations.retain(|equation| !equation.is_zero());
        sort::by_cached_key(&mut equations, |equation| Reverse(equation.total_degree()));
        let mut sections = Sections { ring: with_form, field: reduction.field, rng: cx.rng(), cx };

        let mut linear = (space.unknowns..symbols)
            .map(|generic| sections.hyperplane(generic..=generic))
            .collect::<Result<Vec<_>>>()?;
        // The last variable is still free here. It then becomes a form in the others.
        let whole = Ideal::new(&sections.ring, &[&equations[..], &linear].concat())?;
        let top = (whole.dimension_by(AUTO, cx)?.dimension - 1).max(-1);
        linear.push(sections.hyperplane(0..=symbols)?);

        let mut points = Vec::new();
        for dimension in 0..(top + 1) as usize {
            let codimension = space.unknowns - dimension;
            // By Krull's theorem no component is higher than the number of equations.
            if codimension <= equations.len() {
                let system = if dimension as i64 == top {
                    [&equations[..], &linear].concat()
                } else {
                    sections.isolated(&equations, &linear, codimension)?
                };
                let Some(found) = sections.points(&system)? else { return Ok(None) };
                points.extend(found);
            }
            linear.push(sections.hyperplane(0..space.unknowns)?);
        }
        Ok(Some(Witnesses { reduction, ring, points }))
    }
}
