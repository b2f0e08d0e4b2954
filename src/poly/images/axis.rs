//! Interpolation along one variable, for many polynomials at once.

use crate::arith::Block;
use crate::coeff::Field;
use crate::control::Result;
use crate::poly::dense::{Dense, Tree};

/// Up to this many nodes, a product by the inverse Vandermonde matrix beats the tree, once a few fibres share it.
const MATRIX_NODES: usize = 1500;

/// From this many nodes on, a transform beats that product, where the nodes may be roots of unity.
pub(super) const TRANSFORM_NODES: usize = 32;

pub(crate) struct Axis<'a, F: Field> {
    ring: Dense<'a, F>,
    tree: Tree<'a, F>,
    weights: Vec<F::Elem>,
    /// Row k holds coefficient k of every Lagrange polynomial; then the transpose. Empty if the tree is used.
    matrices: [Vec<F::Elem>; 2],
}

/// Nanoseconds for one value along an axis of this length, at `cost` a product, by a transform.
pub(super) fn transform_cost(len: f64, cost: f64) -> f64 {
    2.5 + 1.2 * len.log2() * cost
}

/// The same for any nodes.
pub(super) fn cost(len: f64, cost: f64) -> f64 {
    (3.0 + 0.7 * len * cost).min(12.0 * (len + 2.0).log2().powi(2) * cost.max(0.25))
}

impl<'a, F: Field> Axis<'a, F> {
    /// For distinct nodes, and about `fibres` polynomials.
    pub(crate) fn new(ring: Dense<'a, F>, nodes: &'a [F::Elem], fibres: usize) -> Result<Self> {
        let (f, len, tree) = (ring.domain, nodes.len(), Tree::new(ring, nodes)?);
        let (weights, mut matrices) = (tree.weights()?, [Vec::new(), Vec::new()]);
        if len <= MATRIX_NODES && fibres >= 4 + len / 64 {
            ring.cx.afford(16.0 * (len * len) as f64)?;
            // Synthetic division of the nodes' product by every x - node at once.
            let (mut matrix, minus): (_, Vec<_>) = (vec![f.one(); len * len], nodes.iter().map(|x| f.neg(x)).collect());
            for k in (1..len).rev() {
                let (lower, upper) = matrix[(k - 1) * len..].split_at_mut(len);
                lower.fill(tree.product[k].clone());
                f.sub_mul_lanes(lower, upper, &minus);
            }
            f.mul_lanes(&mut matrix, &weights);
            let transpose = (0..len).flat_map(|i| super::lane(&matrix, len, i)).collect();
            matrices = [matrix, transpose];
        }
        Ok(Axis { ring, tree, weights, matrices })
    }

    /// Turns values into coefficients in an array indexed by (anything, node, `0..inner`).
    pub(crate) fn interpolate(&self, values: &mut [F::Elem], inner: usize) -> Result<()> {
        let (f, cx, len) = (self.ring.domain, self.ring.cx, self.weights.len());
        let work = values.len() as f64 * cost(len as f64, f.cost());
        if len == 1 || values.is_empty() {
            return Ok(());
        }
        if self.matrices[0].is_empty() {
            let fibres = cx.map(work, 0..values.len() / len, |i| {
                let mut fibre = super::lane(&values[i / inner * len * inner..][..len * inner], inner, i % inner);
                f.mul_each(&mut fibre, &self.weights);
                self.tree.combine(&fibre)
            })?;
            for (i, fibre) in fibres.into_iter().enumerate() {
                let padded = fibre.into_iter().chain(std::iter::repeat(f.zero()));
                super::set_lane(&mut values[i / inner * len * inner..][..len * inner], inner, i % inner, padded);
            }
            return Ok(());
        }
        let block = if inner == 1 { 64 * len } else { len * inner };
        let job = |block: &mut [F::Elem]| {
            let known = block.to_vec();
            block.fill(f.zero());
            if inner == 1 {
                f.mat_mul(block, &known, &self.matrices[1], Block::whole(known.len() / len, len, len));
                return Ok(());
            }
            let rows = block.chunks_mut(32 * inner).zip(self.matrices[0].chunks(32 * len));
            let product = |(out, rows): (&mut [F::Elem], &[F::Elem])| {
                f.mat_mul(out, rows, &known, Block::whole(rows.len() / len, len, inner));
                Ok(())
            };
            cx.map(f.cost() * (known.len() * len) as f64, rows, product).map(drop)
        };
        cx.map(work, values.chunks_mut(block), job).map(drop)
    }
}
