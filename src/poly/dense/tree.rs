//! Evaluation and interpolation at many points, over a tree of products of x - point. Costs O(M(n) log n).

use super::{Coeffs, Dense};
use crate::coeff::Field;
use crate::control::Result;

pub(crate) struct Tree<'a, F: Field> {
    ring: Dense<'a, F>,
    points: &'a [F::Elem],
    /// The product of x - point.
    pub product: Coeffs<F>,
    children: Option<Box<[Tree<'a, F>; 2]>>,
}

impl<'a, F: Field> Tree<'a, F> {
    pub(crate) fn new(ring: Dense<'a, F>, points: &'a [F::Elem]) -> Result<Self> {
        // A leaf takes quadratic time, but in slice operations.
        if points.len() <= if ring.domain.cost() < 0.5 { 256 } else { 48 } {
            return Ok(Tree { ring, points, product: ring.with_roots(points)?, children: None });
        }
        let (left, right) = points.split_at(points.len() / 2);
        let (left, right) =
            ring.cx.join(100.0 * points.len() as f64, || Tree::new(ring, left), || Tree::new(ring, right))?;
        Ok(Tree {
            ring,
            points,
            product: ring.mul(&left.product, &right.product)?,
            children: Some(Box::new([left, right])),
        })
    }

    fn work(&self) -> f64 {
        300.0 * self.points.len() as f64
    }

    /// The values of a polynomial at the points.
    pub(crate) fn evaluate(&self, poly: &[F::Elem]) -> Result<Coeffs<F>> {
        let (f, remainder) = (self.ring.domain, self.ring.rem(poly.to_vec(), &self.product)?);
        if let Some([left, right]) = self.children.as_deref() {
            let (lower, upper) =
                self.ring.cx.join(self.work(), || left.evaluate(&remainder), || right.evaluate(&remainder))?;
            return Ok([lower, upper].concat());
        }
        let (minus, len): (Coeffs<F>, _) = (self.points.iter().map(|point| f.neg(point)).collect(), self.points.len());
        let (mut values, mut next) = (vec![f.zero(); len], vec![f.zero(); len]);
        for coeff in remainder.iter().rev().filter(|_| len > 0) {
            next.fill(coeff.clone());
            f.sub_mul_lanes(&mut next, &values, &minus);
            std::mem::swap(&mut values, &mut next);
        }
        Ok(values)
    }

    /// 1/product'(point) for each point: the weights of Lagrange's formula. A repeated point has weight zero.
    pub(crate) fn weights(&self) -> Result<Coeffs<F>> {
        let mut weights = self.evaluate(&self.ring.derivative(&self.product))?;
        self.ring.domain.invert_all(&mut weights);
        Ok(weights)
    }

    /// Σ weighted[i]·product/(x - points[i]): the interpolant, when these are the values times the weights.
    pub(crate) fn combine(&self, weighted: &[F::Elem]) -> Result<Coeffs<F>> {
        let (f, len) = (self.ring.domain, self.points.len());
        if let Some([left, right]) = self.children.as_deref() {
            let (low, high) = weighted.split_at(left.points.len());
            let (low, high) = self.ring.cx.join(self.work(), || left.combine(low), || right.combine(high))?;
            let sum = f.convolve(&[&low, &right.product, &high, &left.product], &[&[(0, 1), (2, 3)]], self.ring.cx)?;
            return Ok(self.ring.trimmed(sum.concat()));
        }
        // The sum of the fractions has the power sums as its expansion at infinity.
        let mut sums = vec![f.zero(); len];
        f.power_sums(&mut weighted.to_vec(), self.points, &mut sums);
        sums.reverse();
        Ok(self.ring.trimmed(f.product(&sums, &self.product, self.ring.cx)?.into_iter().skip(len).collect()))
    }

    /// Solves the transposed Vandermonde system Σ c[i]·points[i]^k = sums[k], for k below the number of points.
    pub(crate) fn solve_power_sums(&self, sums: &[F::Elem], weights: &[F::Elem]) -> Result<Coeffs<F>> {
        let (f, len) = (self.ring.domain, self.points.len());
        let reversed: Coeffs<F> = sums[..len].iter().rev().cloned().collect();
        let numerator: Coeffs<F> = f.product(&reversed, &self.product, self.ring.cx)?.into_iter().skip(len).collect();
        let mut solution = self.evaluate(self.ring.stripped(&numerator))?;
        f.mul_each(&mut solution, weights);
        Ok(solution)
    }
}
