//! The multihomogeneous Bézout number: the coefficient of Π y_j^(n_j) in Π_i Σ_j d_ij·y_j, for blocks of n_j variables
//! in which equation i has the degree d_ij.
//!
//! The product is expanded one equation at a time, keeping only the terms that can still reach that monomial. So the
//! cost follows the number of blocks that are open at once. From *The m-Bézout Bound and Distance Geometry*, by Bartzos,
//! Emiris and others.

use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::poly::{Poly, Ring};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// A bound on the isolated solutions of a square system, counted with multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MultihomogeneousBezout {
    /// The bound.
    pub number: BigInt,
    /// If each equation joins two blocks, with the same degree in both: the orientations of that graph in which each
    /// block has as many outgoing edges as variables. The bound is this count times the product of the degrees.
    pub orientations: Option<BigInt>,
}

/// The blocks that occur in an equation, each with the degree in it.
type BlockDegrees = Vec<(usize, Int)>;

/// The sum, over the ways to give each equation to a block so that each gets its size, of the products of the degrees.
fn assignments(mut rows: Vec<BlockDegrees>, sizes: &[usize], cx: &Context) -> Result<Int> {
    let mut left = vec![0; sizes.len()];
    rows.iter().flatten().for_each(|&(block, _)| left[block] += 1);
    let mut states = FxHashMap::from_iter([(sizes.to_vec(), Int::ONE)]);
    let mut opened = vec![false; sizes.len()];
    let total = rows.len();
    let mut pace = cx.pace();
    // Next comes the equation that opens the fewest blocks, and then the one that is nearest to closing one.
    let urgency = |row: &BlockDegrees, opened: &[bool], left: &[usize]| {
        (row.iter().filter(|(block, _)| !opened[*block]).count(), row.iter().map(|&(block, _)| left[block]).min())
    };
    while let Some(next) = (0..rows.len()).min_by_key(|&i| urgency(&rows[i], &opened, &left)) {
        cx.report("equations", total - rows.len(), total)?;
        let row = rows.swap_remove(next);
        let memory = cx.charge(0.0)?;
        let mut successors = FxHashMap::default();
        row.iter().for_each(|&(block, _)| (opened[block], left[block]) = (true, left[block] - 1));
        for (needs, count) in &states {
            for (chosen, degree) in row.iter().filter(|(block, _)| needs[*block] > 0) {
                pace.step(16 + sizes.len())?;
                if row.iter().all(|&(block, _)| needs[block] - usize::from(block == *chosen) <= left[block]) {
                    let mut needs = needs.clone();
                    needs[*chosen] -= 1;
                    let sum: &mut Int = successors.entry(needs).or_default();
                    if sum.is_zero() {
                        memory.grow(2 * (128 + 8 * sizes.len() + count.heap_bytes()))?;
                    }
                    *sum = &*sum + &(count * degree);
                }
            }
        }
        states = successors;
    }
    Ok(states.remove(&vec![0; sizes.len()]).unwrap_or_default())
}

impl Ring {
    /// The multihomogeneous Bézout number of as many equations as variables, for a partition of the variables into
    /// blocks, each a list of their indices.
    pub fn multihomogeneous_bezout(
        &self,
        equations: &[Poly],
        blocks: &[Vec<usize>],
        cx: &Context,
    ) -> Result<MultihomogeneousBezout> {
        equations.iter().try_for_each(|equation| self.check_same(equation.ring()))?;
        let mut owners = vec![None; self.vars()];
        for (block, &var) in blocks.iter().enumerate().flat_map(|(i, block)| block.iter().map(move |var| (i, var))) {
            self.check_variable(var)?;
            if owners[var].replace(block).is_some() {
                fail!(BadArgument, "the variable {} occurs twice in the partition", self.variables()[var]);
            }
        }
        if let Some(var) = owners.iter().position(Option::is_none) {
            fail!(BadArgument, "the variable {} is in no block of the partition", self.variables()[var]);
        }
        if equations.len() != self.vars() {
            fail!(
                BadArgument,
                "a Bézout number needs as many equations as variables, not {} for {}",
                equations.len(),
                self.vars()
            );
        }
        let row = |equation: &Poly| {
            let mut degrees = vec![0; blocks.len()];
            equation.for_each_term(|exponents, _| {
                let sums = blocks.iter().map(|block| block.iter().map(|&var| i128::from(exponents[var])).sum());
                degrees.iter_mut().zip(sums).for_each(|(degree, sum): (&mut i128, _)| *degree = (*degree).max(sum));
            });
            Ok(degrees.into_iter().map(Int::from).enumerate().filter(|(_, degree)| !degree.is_zero()).collect())
        };
        let mut rows: Vec<BlockDegrees> = cx.map(0.0, equations, row)?;
        let sizes: Vec<usize> = blocks.iter().map(Vec::len).collect();
        let is_graph = rows.iter().all(|row| matches!(&row[..], [(_, a), (_, b)] if a == b));
        let mut factor = Int::ONE;
        for row in rows.iter_mut().filter(|_| is_graph) {
            factor = &factor * &row[0].1;
            row.iter_mut().for_each(|(_, degree)| *degree = Int::ONE);
        }
        let count = assignments(rows, &sizes, cx)?;
        Ok(MultihomogeneousBezout {
            number: (&(&count * &factor)).into(),
            orientations: is_graph.then(|| (&count).into()),
        })
    }
}
