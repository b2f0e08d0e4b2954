//! A determinant, divided by its known factors, along a line modulo a prime.
//!
//! The points of the line are the lanes of the vector kernels. Each distinct monomial costs one product a point, each
//! term another, and the determinant a third of the cube of its order.

use crate::arith::{Fp, Int};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::matrix::images::Cramer;
use crate::poly::dense::{Dense, Tree};
use crate::poly::images::Problem;
use crate::poly::{Poly, Sparse};
use rustc_hash::FxHashMap;

/// Points that are evaluated together.
const LANES: usize = 32;

/// The entries of a square matrix and then some further polynomials, prepared for evaluation.
pub(super) struct Plan {
    order: usize,
    /// Monomial k + 1 is an earlier one times a coordinate; monomial 0 is 1.
    products: Vec<(usize, usize)>,
    /// The monomials and the coefficients of each polynomial.
    terms: Vec<Vec<(usize, Int)>>,
}

impl Plan {
    /// The coordinates are the symbols `vars`, and no others occur.
    pub(super) fn new(block: &Matrix, further: &[Poly], vars: &[usize], cx: &Context) -> Result<Plan> {
        let (mut products, mut known, mut terms) = (Vec::new(), FxHashMap::default(), Vec::new());
        for poly in block.entries().iter().chain(further) {
            let mut own = Vec::new();
            cx.check()?;
            cx.afford(8.0 * LANES as f64 * products.len() as f64)?;
            poly.for_each_term(|exponents, coeff| {
                let factors = vars.iter().enumerate().flat_map(|(i, &var)| (0..exponents[var]).map(move |_| i));
                let times = |monomial: usize, coordinate: usize| {
                    *known.entry((monomial, coordinate)).or_insert_with(|| {
                        products.push((monomial, coordinate));
                        products.len()
                    })
                };
                own.push((factors.fold(0, times), coeff));
            });
            terms.push(own);
        }
        Ok(Plan { order: block.rows(), products, terms })
    }
}

/// A plan modulo a prime, for polynomials up to a degree along lines.
pub(super) struct Lines<'a> {
    plan: &'a Plan,
    f: &'a Fp,
    /// The negatives of the coefficients.
    terms: Vec<Vec<(usize, u64)>>,
    nodes: &'a [u64],
    tree: Tree<'a, Fp>,
    weights: Vec<u64>,
    cx: &'a Context,
}

impl<'a> Lines<'a> {
    /// There are more distinct `nodes` than the degree.
    pub(super) fn new(plan: &'a Plan, f: &'a Fp, nodes: &'a [u64], cx: &'a Context) -> Result<Self> {
        let negated =
            |own: &Vec<(usize, Int)>| own.iter().map(|(monomial, c)| (*monomial, f.neg(&f.embed(c)))).collect();
        let tree = Tree::new(Dense::new(f, cx), nodes)?;
        Ok(Lines {
            plan,
            f,
            terms: plan.terms.iter().map(negated).collect(),
            nodes,
            weights: tree.weights()?,
            tree,
            cx,
        })
    }

    /// The field products for one line.
    pub(super) fn work(&self) -> f64 {
        let terms = self.plan.products.len() + self.terms.iter().map(Vec::len).sum::<usize>();
        self.nodes.len() as f64 * (terms as f64 + Cramer { size: self.plan.order, sides: 0 }.work() + 2e3)
    }

    /// The values of the determinant, and then of each further polynomial, at `point` plus each node times `direction`.
    pub(super) fn values(&self, point: &[u64], direction: &[u64]) -> Result<Vec<Vec<u64>>> {
        let (f, order) = (self.f, self.plan.order);
        let mut values = vec![Vec::new(); 1 + self.terms.len() - order * order];
        for nodes in self.nodes.chunks(LANES) {
            let w = nodes.len();
            let along = |(a, b): (&u64, &u64)| nodes.iter().map(|z| f.add(a, &f.mul(b, z))).collect::<Vec<_>>();
            let (coordinates, mut monomials) = (point.iter().zip(direction).map(along).collect::<Vec<_>>(), vec![1; w]);
            for &(parent, coordinate) in &self.plan.products {
                let end = monomials.len();
                monomials.extend_from_within(parent * w..(parent + 1) * w);
                f.mul_each(&mut monomials[end..], &coordinates[coordinate]);
            }
            let mut rows = vec![0; self.terms.len() * w];
            for (row, terms) in rows.chunks_mut(w).zip(&self.terms) {
                terms.iter().for_each(|(monomial, c)| f.sub_scaled(row, &monomials[monomial * w..][..w], c));
            }
            let further = rows.split_off(order * order * w);
            let determinants = Cramer { size: order, sides: 0 }.images(f, rows, w, self.cx)?.0;
            for (all, row) in values.iter_mut().zip([&determinants[..]].into_iter().chain(further.chunks(w))) {
                all.extend_from_slice(row);
            }
        }
        Ok(values)
    }

    /// The polynomial in one variable with these values at the nodes.
    pub(super) fn interpolate(&self, mut values: Vec<u64>) -> Result<Sparse<Fp>> {
        self.f.mul_each(&mut values, &self.weights);
        Ok(Sparse::zero(self.f, 1).undense(0, self.tree.combine(&values)?))
    }

    /// The determinant over these powers of the further polynomials; `None` if one of those vanishes at a node.
    pub(super) fn quotient(&self, point: &[u64], direction: &[u64], powers: &[u64]) -> Result<Option<Sparse<Fp>>> {
        let (f, mut values, mut divisor) = (self.f, self.values(point, direction)?, vec![1; self.nodes.len()]);
        for (row, &power) in values[1..].iter().zip(powers) {
            (0..power).for_each(|_| f.mul_each(&mut divisor, row));
        }
        if divisor.contains(&0) {
            return Ok(None);
        }
        f.invert_all(&mut divisor);
        f.mul_each(&mut values[0], &divisor);
        self.interpolate(values.swap_remove(0)).map(Some)
    }
}
