//! An input-output equation that is never expanded as a whole, but gives its terms from the highest weight down.
//!
//! The parameters of the trajectory are generic. With their values the determinant is short, and shows which monomials
//! in the jets occur, which factors are extraneous, and whether the trajectory fixes the ratios of all coefficients.
//! The parts of the equation then follow from those of the determinant as in a division of power series.

use super::constraints::{Kernel, coefficients};
use super::graded::{GradedDeterminant, parts, top_weight};
use super::input_output::Jet;
use super::residues::residue;
use super::resultant::{Determinant, determinant};
use super::trajectory::Trajectory;
use crate::control::{AUTO, Context, Result};
use crate::matrix::Matrix;
use crate::ode::fractions::{add_product, product, quotient};
use crate::poly::Poly;

pub(super) struct EquationByWeights {
    determinant: GradedDeterminant,
    /// The greatest weight in the determinant.
    top: u64,
    /// The parts of its extraneous factor, and those of the equation so far, from the highest weight down.
    extraneous: Vec<Poly>,
    found: Vec<Poly>,
}

impl EquationByWeights {
    /// Nothing if only the whole equation will do.
    pub fn new(
        Determinant { matrix, leader, suspects }: &Determinant,
        jets: &[Jet],
        trajectory: &mut Trajectory,
        cx: &Context,
    ) -> Result<Option<EquationByWeights>> {
        let ring = matrix.ring();
        let parameters = trajectory.model.parameters.clone();
        let values: Vec<_> = parameters.clone().map(|leaf| (leaf, residue(ring, trajectory.leaf(leaf, 0)))).collect();
        let entries = cx.map(0.0, matrix.entries(), |entry| entry.substitute(&values, cx))?;
        let image = determinant(&Matrix::new(ring, matrix.rows(), matrix.columns(), entries)?, cx)?;
        if image.is_zero() {
            return Ok(None);
        }
        let (mut unexplained, equation) = image.content_in(*leader, cx)?;
        let mut extraneous = ring.constant(1);
        for suspect in suspects {
            let divisor = suspect.substitute(&values, cx)?;
            while !divisor.is_constant() {
                let (_, rest, missing) = unexplained.gcd_cofactors_by(&divisor, AUTO, cx)?;
                if !missing.is_constant() {
                    break;
                }
                unexplained = rest;
                extraneous = product(&extraneous, suspect, cx)?;
            }
        }
        // A monomial changes no coefficient, but a factor with several terms could have any.
        if unexplained.term_count() > 1
            || Kernel::new(&coefficients(&equation, parameters, cx)?, jets, trajectory, cx)?.free.len() > 1
        {
            return Ok(None);
        }
        let mut pieces = parts(&trajectory.f, &extraneous, jets);
        let piece = |weight: u64| pieces.remove(&weight).map_or_else(|| ring.constant(0), |piece| ring.wrap(piece));
        Ok(Some(EquationByWeights {
            determinant: GradedDeterminant::new(&trajectory.f, matrix, jets, cx)?,
            top: top_weight(&image, jets),
            extraneous: (0..=top_weight(&extraneous, jets)).rev().map(piece).collect(),
            found: Vec::new(),
        }))
    }

    pub fn bytes(&self) -> usize {
        self.determinant.bytes() + self.found.iter().map(Poly::bytes).sum::<usize>()
    }

    /// The terms of the next weight, up to a factor that all parts share and whose terms differ only in the parameters.
    pub fn next_part(&mut self, cx: &Context) -> Result<Option<&Poly>> {
        if (self.found.len() + self.extraneous.len()) as u64 > self.top + 1 {
            return Ok(None);
        }
        let mut rest = self.determinant.part(self.top - self.found.len() as u64, cx)?;
        for (lower, earlier) in self.extraneous[1..].iter().zip(self.found.iter().rev()) {
            add_product(&mut rest, &lower.neg(), earlier, cx)?;
        }
        self.found.push(quotient(&rest, &self.extraneous[0], cx)?);
        Ok(self.found.last())
    }
}
