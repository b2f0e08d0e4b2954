//! Geometric words for a polynomial: a simple claim about the first points of a figure that is equivalent to it.

use super::figure::Figure;
use super::plane::Vector;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Poly, Ring};
use crate::triangular::ranked::{bytes, without};

/// Claims are sought among this many points, of coordinates up to this size: there are about n⁴/3 claims.
const POINTS: usize = 7;
const POINT_BYTES: usize = 1000;

pub(super) struct Phrasebook<'a> {
    /// A polynomial, a subject, and what is said of that where the polynomial is zero and where it is not.
    claims: Vec<(Poly, String, [&'static str; 2])>,
    /// What the figure keeps from zero anyway.
    nonzero: Vec<Poly>,
    cx: &'a Context,
}

impl<'a> Phrasebook<'a> {
    /// The points that it speaks of.
    pub(super) fn points<'f>(figure: &'f Figure) -> Vec<&'f (String, Vector)> {
        figure.points.iter().filter(|(_, point)| bytes(point) <= POINT_BYTES).take(POINTS).collect()
    }

    /// The polynomials `assumed` are not zero either.
    pub(super) fn new(figure: &Figure<'a>, ring: &Ring, assumed: &[Poly]) -> Result<Self> {
        let plane = figure.plane;
        let mut claims = Vec::new();
        let points = Self::points(figure);
        let pairs: Vec<(usize, usize)> = (0..points.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
        let sides = plane.0.map(0.0, &pairs, |&(i, j)| plane.between(&points[i].1, &points[j].1))?;
        let squares = plane.0.map(0.0, &sides, |side| plane.dot(side, side))?;
        let name = |i: usize| &points[i].0;
        for (&(i, j), square) in pairs.iter().zip(&squares) {
            claims.push((square.clone(), format!("{} and {}", name(i), name(j)), ["coincide", "are distinct"]));
        }
        for (&(i, j), k) in pairs.iter().flat_map(|pair| (pair.1 + 1..points.len()).map(move |k| (pair, k))) {
            let subject = format!("{}, {} and {}", name(i), name(j), name(k));
            claims.push((
                plane.orientation([i, j, k].map(|n| &points[n].1))?,
                subject,
                ["are collinear", "are not collinear"],
            ));
        }
        for (a, b) in (0..pairs.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let [first, second] = [pairs[a], pairs[b]].map(|(i, j)| format!("({}, {})", name(i), name(j)));
            let [lines, lengths] = ["line", "length"].map(|kind| format!("{kind}{first} and {kind}{second}"));
            claims.push((
                plane.dot(&sides[a], &sides[b])?,
                lines.clone(),
                ["are perpendicular", "are not perpendicular"],
            ));
            claims.push((plane.cross(&sides[a], &sides[b])?, lines, ["are parallel", "are not parallel"]));
            claims.push((squares[a].sub(&squares[b], plane.0)?, lengths, ["are equal", "differ"]));
        }
        claims.retain(|(poly, ..)| !poly.is_zero());
        claims.iter_mut().for_each(|(poly, ..)| *poly = figure.numerators(ring, [&*poly]).swap_remove(0));
        let [_, nonzero] = figure.system(ring, usize::MAX)?;
        Ok(Phrasebook { claims, nonzero: [&nonzero, assumed].concat(), cx: plane.0 })
    }

    /// Every polynomial, with words for its vanishing.
    pub(super) fn properties(self) -> impl Iterator<Item = (Poly, String)> {
        self.claims.into_iter().map(|(poly, subject, [predicate, _])| (poly, format!("{subject} {predicate}")))
    }

    /// Words for the vanishing of an irreducible polynomial, or for the opposite.
    pub(super) fn say(&self, factor: &Poly, vanishes: bool) -> Result<Option<String>> {
        let cx = self.cx;
        for (poly, subject, predicates) in &self.claims {
            if let Some(rest) = poly.try_div_by(factor, AUTO, cx)?
                && [factor]
                    .into_iter()
                    .chain(&self.nonzero)
                    .try_fold(rest, |rest, other| without(&rest, other, cx))?
                    .is_constant()
            {
                return Ok(Some(format!("{subject} {}", predicates[usize::from(!vanishes)])));
            }
        }
        Ok(None)
    }
}
