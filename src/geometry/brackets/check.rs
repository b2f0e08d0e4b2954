//! The checker of certificates.
//!
//! It uses none of the search's formulas. Each equation is expanded in the coordinates of its points, and must be a
//! multiple of the determinant that defines a hypothesis. The last must be the conclusion's determinant, times at most
//! one bracket. The rest is counting brackets and signs.

use super::witness::Witness;
use super::{Bracket, Checked, Equation, Incidence, Relation, Theorem, sorted};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

/// A side of k brackets expands to 6^k terms.
const MAX_BRACKETS: usize = 6;

/// An equation as a polynomial in the coordinates of its points.
struct Expansion<'a> {
    points: Vec<usize>,
    coordinates: Vec<Poly>,
    difference: Poly,
    cx: &'a Context,
}

impl<'a> Expansion<'a> {
    fn new(equation: &Equation, cx: &'a Context) -> Result<Self> {
        let points = sort::distinct(equation.concat().into_flattened());
        let names = (0..3 * points.len()).map(|i| format!("x{i}")).collect();
        let ring = Ring::assemble(Coefficients::Integers, names, Vec::new(), Order::Lex)?;
        let mut expansion = Expansion { points, coordinates: ring.generators(), difference: ring.constant(0), cx };
        let [left, right] = equation.each_ref().map(|side| {
            side.iter().try_fold(ring.constant(1), |product, b| {
                product.mul_by(&expansion.determinant(Relation::Collinear, b)?, AUTO, cx)
            })
        });
        expansion.difference = left?.sub(&right?, cx)?;
        Ok(expansion)
    }

    /// For points of the equation.
    fn determinant(&self, relation: Relation, points: &[usize]) -> Result<Poly> {
        let place = |point: &usize| &self.coordinates[3 * self.points.partition_point(|known| known < point)..][..3];
        relation.determinant(&points.iter().map(place).collect::<Vec<_>>(), self.cx)
    }

    /// The difference of the sides over the determinant of an incidence, if that divides it.
    fn cofactor(&self, Incidence { relation, points }: &Incidence) -> Result<Option<Poly>> {
        if !points.iter().all(|point| self.points.contains(point)) {
            return Ok(None);
        }
        let determinant = self.determinant(*relation, points)?;
        if determinant.is_zero() { Ok(None) } else { self.difference.try_div_by(&determinant, AUTO, self.cx) }
    }

    /// Whether the equation implies the incidence; and if so, the bracket that must not be zero for that.
    fn implies(&self, incidence: &Incidence) -> Result<Option<Option<Bracket>>> {
        let Some(cofactor) = self.cofactor(incidence)?.filter(|cofactor| !cofactor.is_zero()) else { return Ok(None) };
        if cofactor.is_constant() {
            return Ok(Some(None));
        }
        let own =
            self.points.iter().enumerate().filter(|(i, _)| cofactor.degree(3 * i).is_ok_and(|degree| degree > Some(0)));
        let Ok(bracket) = Bracket::try_from(own.map(|(_, point)| *point).collect::<Vec<_>>()) else { return Ok(None) };
        let rest = cofactor.try_div_by(&self.determinant(Relation::Collinear, &bracket)?, AUTO, self.cx)?;
        Ok(rest.is_some_and(|rest| rest.is_constant()).then_some(Some(bracket)))
    }
}

impl Theorem {
    /// Fails unless the equations prove the conclusion wherever their brackets are not zero.
    pub(crate) fn check(&self, equations: Vec<Equation>, cx: &Context) -> Result<Checked> {
        let mut exponents = FxHashMap::<Bracket, i64>::default();
        let mut is_negative = false;
        let mut reasons = Vec::new();
        if equations.is_empty() {
            fail!(Undefined, "the certificate is empty");
        }
        for (i, equation) in equations.iter().enumerate() {
            if equation.iter().any(|side| side.len() > MAX_BRACKETS) {
                fail!(Limit, "equation {} of the certificate has more than {MAX_BRACKETS} brackets on one side", i + 1);
            }
            let expansion = Expansion::new(equation, cx)?;
            let is_last = i + 1 == equations.len();
            if is_last {
                let Some(cofactor) = expansion.implies(&self.conclusion)? else {
                    fail!(Undefined, "the last equation of the certificate does not imply the conclusion");
                };
                cofactor.into_iter().for_each(|bracket| _ = exponents.entry(bracket).or_default());
            } else {
                let follows =
                    |(k, hypothesis)| expansion.cofactor(hypothesis).map(|found| found.map(|_| k)).transpose();
                match self.hypotheses.iter().enumerate().find_map(follows) {
                    Some(reason) => reasons.push(reason?),
                    None => fail!(Undefined, "equation {} of the certificate follows from no hypothesis", i + 1),
                }
            }
            for (side, exponent) in equation.iter().zip(if is_last { [-1, 1] } else { [1, -1] }) {
                for (bracket, is_odd) in side.iter().copied().map(sorted) {
                    *exponents.entry(bracket).or_default() += exponent;
                    is_negative ^= is_odd;
                }
            }
        }
        if exponents.values().any(|&exponent| exponent != 0) {
            fail!(Undefined, "the brackets of the certificate do not cancel to its last equation");
        }
        if is_negative {
            fail!(Undefined, "the certificate gives its last equation with the wrong sign");
        }
        let brackets = sort::distinct(exponents.into_keys().collect());
        let lines = self.lines();
        let is_flat = |&[a, b, c]: &Bracket| {
            a == b || b == c || lines.iter().any(|line| [a, b, c].iter().all(|p| line.contains(p)))
        };
        if brackets.iter().any(is_flat) {
            fail!(Undefined, "the certificate cancels a bracket that is zero by the hypotheses");
        }
        let realized =
            Witness::new(self, cx)?.is_some_and(|witness| !brackets.iter().any(|bracket| witness.is_zero(bracket)));
        Ok(Checked { equations, reasons, brackets, realized })
    }
}
