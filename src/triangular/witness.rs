//! Witness points: a generic point of every irreducible component of the solutions, modulo a random prime.
//!
//! Most of the work of the incremental solver goes into special cases that hold no component. A case in which no
//! witness lies can be dropped, if only the components are wanted.
//!
//! A component of dimension k meets k random hyperplanes in points that are isolated in that section. Below the top
//! dimension the section has larger parts too. It is then cut out by as many random combinations of the equations as
//! there are dimensions left, and each isolated point lies on the curve that all but the last of those leave outside
//! the last. That curve meets the section in finitely many points.

use super::regular_chain::RegularChain;
use super::solver::Solver;
use super::space::Space;
use crate::arith::Fp;
use crate::basis::{Ideal, Reduction};
use crate::coeff::Field;
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::dense::{Dense, Modulus};
use crate::poly::{Order, Poly, Ring, Sparse};
use crate::sort;
use std::cmp::Reverse;

/// Conjugate points: each coordinate is a polynomial in any root of an irreducible one.
struct Point {
    modulus: Vec<u64>,
    coordinates: Vec<Vec<u64>>,
}

pub(crate) struct Witnesses {
    reduction: Reduction,
    /// That of the images of polynomials.
    ring: Ring,
    points: Vec<Point>,
}

impl Point {
    /// From a chain whose least variable is a last one that separates the points; nothing if it does not.
    fn new(f: &Fp, chain: &RegularChain, cx: &Context) -> Result<Option<Point>> {
        let dense = Dense::new(f, cx);
        let Some((lowest, others)) = chain.0.split_first() else { return Ok(None) };
        let mut coordinates = Vec::new();
        for element in others.iter().rev() {
            let is_solved = element.degree == 1 && element.initial.is_constant();
            if !is_solved || element.symbols[1..].iter().any(|&symbol| symbol != lowest.var) {
                return Ok(None);
            }
            let tail = element.poly.coefficient(element.var, 0, cx)?;
            let value = tail.neg().div_exact_by(&element.initial, AUTO, cx)?;
            coordinates.push(dense.trimmed(value.value(f).num.to_dense(lowest.var, cx)?));
        }
        let modulus = dense.normalized(lowest.poly.value(f).num.to_dense(lowest.var, cx)?);
        Ok(Some(Point { modulus, coordinates }))
    }

    fn is_zero_of(&self, poly: &Sparse<Fp>, cx: &Context) -> Result<bool> {
        let f = &poly.domain;
        let dense = Dense::new(f, cx);
        let modulus = Modulus::new(dense, self.modulus.clone())?;
        let degrees = poly.degrees();
        let Some(last) = degrees.iter().rposition(|&degree| degree > 0) else { return Ok(poly.is_zero()) };
        let _memory = cx.charge(8.0 * self.modulus.len() as f64 * degrees.iter().map(|&d| d as f64).sum::<f64>())?;
        let mut powers = Vec::new();
        for (coordinate, &degree) in self.coordinates.iter().zip(&degrees) {
            let mut own = vec![vec![1]];
            for exponent in 0..degree as usize {
                own.push(modulus.mul(&own[exponent], coordinate)?);
            }
            powers.push(own);
        }

        // Terms that differ only in the last variable are neighbours, and share the products by the others.
        let mut groups: Vec<(Vec<u64>, Vec<u64>)> = Vec::new();
        poly.for_each_term(|exponents, coeff| {
            if groups.last().is_none_or(|(outer, _)| outer[..] != exponents[..last]) {
                groups.push((exponents[..last].to_vec(), vec![0; modulus.degree()]));
            }
            let power = &powers[last][exponents[last] as usize];
            let (_, sum) = groups.last_mut().expect("the term has its group");
            f.sub_scaled(&mut sum[..power.len()], power, coeff);
        });
        let mut total = Vec::new();
        for (outer, sum) in groups {
            cx.check()?;
            let mut factors = outer.iter().zip(&powers).filter(|(exponent, _)| **exponent > 0);
            let product = factors.try_fold(dense.trimmed(sum), |product, (&exponent, own)| {
                modulus.mul(&product, &own[exponent as usize])
            })?;
            total = dense.add(total, &product);
        }
        Ok(total.is_empty())
    }
}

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

    /// Whether a witness is a zero of the polynomial in the quasi-component of the chain.
    pub(super) fn meet(&self, poly: &Poly, chain: &RegularChain, cx: &Context) -> Result<bool> {
        let zeros = chain.polys().chain([poly]).map(|poly| (poly, true));
        let units = chain.0.iter().map(|element| (&element.initial, false));
        let mut conditions: Vec<(&Poly, bool)> = zeros.chain(units).collect();
        sort::by_key(&mut conditions, |(poly, _)| poly.term_count());
        let mut candidates: Vec<&Point> = self.points.iter().collect();
        for (poly, must_vanish) in conditions {
            let image = &self.reduction.polys(&self.ring, std::slice::from_ref(poly))[0];
            for point in std::mem::take(&mut candidates) {
                if point.is_zero_of(&image.value(&self.reduction.field).num, cx)? == must_vanish {
                    candidates.push(point);
                }
            }
            if candidates.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
