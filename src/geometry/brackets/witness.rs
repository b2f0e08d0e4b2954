//! A figure of distinct points, modulo a large prime, that meets the hypotheses of an incidence theorem.
//!
//! It shows which brackets the hypotheses force to zero, and that the conditions of a proof can be met. The points are
//! placed one by one, those with the fewest incidences last, so a figure that cannot be built in some order is missed.

use super::{Bracket, Incidence, Theorem};
use crate::arith::{Fp, primes};
use crate::coeff::{Domain, Field};
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::triangular::TriangularKind;

const ATTEMPTS: u64 = 24;

pub(super) struct Witness {
    f: Fp,
    points: Vec<[u64; 3]>,
}

/// The points in the order of their placing, each with the hypotheses that it completes.
fn schedule<'a>(theorem: &'a Theorem, rng: &mut Rng) -> Vec<(usize, Vec<&'a Incidence>)> {
    let mut open: Vec<&Incidence> = theorem.hypotheses.iter().collect();
    let mut steps: Vec<_> = Vec::new();
    let mut points: Vec<usize> = (if theorem.is_metric { 2 } else { 0 }..theorem.points).collect();
    let count =
        |open: &[&Incidence], point: usize| open.iter().filter(|incidence| incidence.points.contains(&point)).count();
    while let Some(i) = (0..points.len()).min_by_key(|&i| (count(&open, points[i]), rng.word())) {
        let point = points.swap_remove(i);
        steps.push((point, open.extract_if(.., |incidence| incidence.points.contains(&point)).collect()));
    }
    steps.reverse();
    steps
}

impl Witness {
    /// The attempts are the same at every call.
    pub(super) fn new(theorem: &Theorem, cx: &Context) -> Result<Option<Witness>> {
        let f = primes::cached()[0];
        let ring = Ring::assemble(
            Coefficients::Modular(f.modulus().into()),
            vec!["x".into(), "y".into()],
            Vec::new(),
            Order::Lex,
        )?;
        'attempts: for attempt in 0..ATTEMPTS {
            let mut witness = Witness { f, points: vec![[0; 3]; theorem.points] };
            let mut rng = Rng::new(attempt);
            if theorem.is_metric {
                let i = f.root_of_unity(2);
                witness.points[..2].copy_from_slice(&[[i, f.neg(&1), 0], [f.neg(&i), f.neg(&1), 0]]);
            }
            for (point, incidences) in schedule(theorem, &mut rng) {
                match witness.place(&ring, point, &incidences, &mut rng, cx)? {
                    Some(place) => witness.points[point] = place,
                    None => continue 'attempts,
                }
            }
            return Ok(Some(witness));
        }
        Ok(None)
    }

    /// A new point with these incidences; random lines take up whatever freedom they leave.
    fn place(
        &self,
        ring: &Ring,
        point: usize,
        incidences: &[&Incidence],
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Option<[u64; 3]>> {
        let mut coordinates: Vec<Vec<Poly>> =
            self.points.iter().map(|p| p.iter().map(|&c| ring.constant(c)).collect()).collect();
        coordinates[point] = [ring.generators(), vec![ring.constant(1)]].concat();
        let mut equations = cx.map(0.0, incidences, |Incidence { relation, points }| {
            relation.determinant(&points.iter().map(|&p| &coordinates[p][..]).collect::<Vec<_>>(), cx)
        })?;
        for _ in 0..=2 {
            let components =
                ring.triangular_decomposition_by(&equations, &[], TriangularKind::Generic, AUTO, cx)?.components;
            if components.first().is_none_or(|component| component.dimension == 0) {
                let linear =
                    components.iter().filter(|c| c.equations.iter().all(|poly| poly.total_degree() == Some(1)));
                for component in linear {
                    let value =
                        |var: usize| Ok(component.equations[1 - var].coefficient(var, 0, cx)?.neg().as_integer());
                    if let (Some(x), Some(y)) = (value(0)?, value(1)?) {
                        let place = [self.f.embed(&x), self.f.embed(&y), 1];
                        if !self.points.contains(&place) {
                            return Ok(Some(place));
                        }
                    }
                }
                break;
            }
            // Through a point that is known to be on a conic, a line meets it again over the same field.
            let known =
                incidences.iter().flat_map(|incidence| &incidence.points).map(|&p| self.points[p]).find(|p| p[2] == 1);
            let through =
                known.filter(|_| incidences.iter().any(|incidence| incidence.relation == super::Relation::Conic));
            let mut random = || [self.f.random(rng), self.f.random(rng), 1];
            let ends = [through.unwrap_or_else(&mut random), random()].map(|p| p.map(|c| ring.constant(c)));
            equations.push(super::Relation::Collinear.determinant(&[&ends[0], &ends[1], &coordinates[point]], cx)?);
        }
        Ok(None)
    }

    pub(super) fn is_zero(&self, bracket: &Bracket) -> bool {
        let f = &self.f;
        let [a, b, c] = bracket.map(|point| self.points[point]);
        let minor = |(i, j): (usize, usize)| f.sub(&f.mul(&b[i], &c[j]), &f.mul(&b[j], &c[i]));
        f.dot(&a, &[(1, 2), (2, 0), (0, 1)].map(minor)) == 0
    }
}
