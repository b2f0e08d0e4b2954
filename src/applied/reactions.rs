//! The differential equations of a reaction network under mass-action kinetics.
//!
//! A reaction runs at its rate constant times the product of the concentrations of its reactants, and changes each species
//! by the difference of its two coefficients. The linear forms that no reaction changes are the kernel of the matrix of
//! those differences. The cost is that of this kernel. After a survey by Dickenstein of biochemical reaction networks.

use super::rationals::fraction;
use crate::arith::Int;
use crate::control::{AUTO, Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring};

/// The equations of a reaction network. They lie in a ring over Q whose variables are the species, and whose parameters
/// are the rate constants that have names. Both are in the order of their first occurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MassAction {
    /// The variables, which stand for the concentrations.
    pub species: Vec<Poly>,
    /// The derivative of each concentration. Their common zeros are the steady states.
    pub equations: Vec<Poly>,
    /// A basis of the linear forms that no reaction changes, in reduced echelon form and with integer coefficients.
    pub conservation_laws: Vec<Poly>,
}

/// Species by their indices, each with its coefficient. One may occur more than once.
pub(crate) type Complex = Vec<(usize, u32)>;

pub(crate) enum Rate {
    /// The index of a name.
    Named(usize),
    /// A numerator and a denominator that is not zero.
    Number(Int, Int),
}

pub(crate) struct Reaction {
    pub reactants: Complex,
    pub products: Complex,
    pub rate: Rate,
}

impl MassAction {
    pub(crate) fn new(species: &[String], rates: &[String], reactions: &[Reaction], cx: &Context) -> Result<Self> {
        let ring = Ring::with_parameters(Coefficients::Rationals, rates, species, Order::DegRevLex)?;
        let mut species = ring.generators_within(cx)?;
        let rates = species.split_off(ring.vars());
        let mut terms = vec![Vec::new(); species.len()];
        let mut changes = Vec::new();
        for (row, reaction) in reactions.iter().enumerate() {
            cx.check()?;
            let mut speed = match &reaction.rate {
                Rate::Named(index) => rates[*index].clone(),
                Rate::Number(numerator, denominator) => fraction(&ring, numerator, denominator, cx)?,
            };
            for &(index, coefficient) in &reaction.reactants {
                speed = speed.mul_by(&species[index].pow(coefficient.into(), cx)?, AUTO, cx)?;
            }
            for (complex, sign) in [(&reaction.reactants, -1), (&reaction.products, 1)] {
                for &(index, coefficient) in complex {
                    let change = sign * i64::from(coefficient);
                    terms[index].push(speed.scale(change, cx)?);
                    changes.push((row, index, change));
                }
            }
        }
        let equations = cx.map(0.0, &terms, |terms| ring.sum(terms, cx))?;
        let conservation_laws = conservation_laws(&ring, &species, reactions.len(), &changes, cx)?;
        Ok(MassAction { species, equations, conservation_laws })
    }
}

/// `changes` lists a reaction, a species, and an amount that the one adds to the other.
fn conservation_laws(
    ring: &Ring,
    species: &[Poly],
    reactions: usize,
    changes: &[(usize, usize, i64)],
    cx: &Context,
) -> Result<Vec<Poly>> {
    let numbers = Ring::new(Coefficients::Integers, &[""; 0], Order::default())?;
    let entries = cx.map(0.0, changes, |&(row, column, change)| Ok((row, column, numbers.constant(change))))?;
    let kernel = Matrix::sparse(&numbers, reactions, species.len(), entries, cx)?.nullspace_by(AUTO, cx)?;
    // Networks usually name the free forms of their substances first. Then each row is the total of one of them.
    let laws = kernel.transpose().echelon_by(AUTO, cx)?.matrix.to_ring(ring, cx)?;
    laws.afford_entries(cx)?;
    cx.map(0.0, laws.entries().chunks(species.len()), |row| Ok(ring.dot(row, species, cx)?.content(cx)?.1))
}
