//! Proofs of incidence theorems by products of brackets, after Richter-Gebert and Roozemond.
//!
//! The bracket [A, B, C] is the determinant of three points in homogeneous coordinates. Each incidence gives equations
//! between two products of brackets, and a certificate is a list of such equations whose product cancels to one for the
//! conclusion. [`search`] finds it, and [`check`], which knows nothing of where the equations come from, confirms it.

mod check;
mod search;
mod witness;

use crate::control::{AUTO, Context, Result};
use crate::matrix::Matrix;
use crate::poly::Poly;
use std::collections::BTreeSet;

/// Three points by their indices.
pub(crate) type Bracket = [usize; 3];

/// The product of the first brackets equals that of the second.
pub(crate) type Equation = [Vec<Bracket>; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// Of three points.
    Collinear,
    /// Of the lines through three pairs of points.
    Concurrent,
    /// Of six points; four lie on a circle if they lie on a conic with the two circular points.
    Conic,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Incidence {
    pub relation: Relation,
    pub points: Vec<usize>,
}

pub(crate) struct Theorem {
    pub points: usize,
    /// Whether the first two points are the circular points at infinity, (±i, -1, 0).
    pub is_metric: bool,
    pub hypotheses: Vec<Incidence>,
    pub conclusion: Incidence,
}

/// A checked proof of an incidence theorem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BracketProof {
    /// One equation a line, with the incidence that it follows from; the last line gives the conclusion.
    pub certificate: String,
    /// The non-degeneracy conditions, in words: no bracket that is cancelled may be zero.
    pub conditions: Vec<String>,
    /// Whether a figure was found, modulo a large prime, that meets the hypotheses and the conditions. If not, they may
    /// contradict each other, and the proof may be empty.
    pub realized: bool,
}

/// A certificate that has passed the check.
pub(crate) struct Checked {
    pub equations: Vec<Equation>,
    /// For each equation but the last, the hypothesis that it follows from.
    pub reasons: Vec<usize>,
    /// Sorted; they must not be zero.
    pub brackets: Vec<Bracket>,
    pub realized: bool,
}

/// The bracket with its points in order, and whether that changes its sign.
fn sorted(bracket: Bracket) -> (Bracket, bool) {
    let [a, b, c] = bracket;
    let mut sorted = bracket;
    sorted.sort_unstable();
    (sorted, (a > b) ^ (a > c) ^ (b > c))
}

fn cross(u: &[Poly], v: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    [(1, 2), (2, 0), (0, 1)]
        .into_iter()
        .map(|(i, j)| u[i].mul_by(&v[j], AUTO, cx)?.sub(&u[j].mul_by(&v[i], AUTO, cx)?, cx))
        .collect()
}

impl Relation {
    /// The determinant that vanishes just if points with these homogeneous coordinates are so related.
    fn determinant(self, points: &[&[Poly]], cx: &Context) -> Result<Poly> {
        let squares = |p: &&[Poly]| {
            [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]
                .into_iter()
                .map(|(i, j)| p[i].mul_by(&p[j], AUTO, cx))
                .collect()
        };
        let rows: Vec<Vec<Poly>> = match self {
            Relation::Collinear => points.iter().map(|point| point.to_vec()).collect(),
            Relation::Concurrent => points.chunks(2).map(|pair| cross(pair[0], pair[1], cx)).collect::<Result<_>>()?,
            Relation::Conic => points.iter().map(squares).collect::<Result<_>>()?,
        };
        Matrix::new(points[0][0].ring(), rows.len(), rows.len(), rows.concat())?.det_by(AUTO, cx)
    }
}

impl Theorem {
    /// The sets of points that the hypotheses put on one line, where two shared points make two lines one.
    fn lines(&self) -> Vec<BTreeSet<usize>> {
        let mut lines: Vec<BTreeSet<usize>> = Vec::new();
        for hypothesis in self.hypotheses.iter().filter(|hypothesis| hypothesis.relation == Relation::Collinear) {
            let mut line: BTreeSet<usize> = hypothesis.points.iter().copied().collect();
            while let Some(same) = lines.iter().position(|other| other.intersection(&line).count() > 1) {
                line.extend(lines.swap_remove(same));
            }
            lines.push(line);
        }
        lines
    }

    /// A checked certificate, if the search finds one.
    pub(crate) fn prove(&self, cx: &Context) -> Result<Option<Checked>> {
        let witness = witness::Witness::new(self, cx)?;
        let lines = self.lines();
        let is_zero = |bracket: &Bracket| {
            lines.iter().any(|line| bracket.iter().all(|point| line.contains(point)))
                || witness.as_ref().is_some_and(|witness| witness.is_zero(bracket))
        };
        search::certificate(self, &is_zero, cx)?.map(|equations| self.check(equations, cx)).transpose()
    }
}
