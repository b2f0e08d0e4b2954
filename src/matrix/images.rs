//! Determinants and Cramer's rule at a batch of points.

use super::field::FieldLu;
use crate::arith::Fp;
use crate::coeff::Field;
use crate::control::{Context, Result};
use crate::poly::images::{Images, Lockstep, Problem, complete_lanes, lane};

/// Up to this order, one image a lane beats one blocked elimination after another.
const LOCKSTEP_SIZE: usize = 100;

/// The outputs of [`Outputs::Cramer`](super::bounds::Outputs::Cramer), the numerators row after row. With right-hand
/// sides, a point where the determinant vanishes is unlucky.
pub(crate) struct Cramer {
    pub size: usize,
    pub sides: usize,
}

impl Cramer {
    /// Crout's method with the same pivots in all lanes; a lane that they do not suit is marked.
    fn lockstep(&self, f: &Fp, values: &[u64], w: usize, cx: &Context) -> Result<Lockstep<u64>> {
        let (n, columns, mut regular) = (self.size, self.size + self.sides, vec![true; w]);
        // L is kept by rows and U by columns, so that both run along the inner index of each product.
        let (mut storage, mut order) = (vec![0; (n + columns) * n * w + 8], (0..n).collect::<Vec<_>>());
        let skipped = storage.as_ptr().addr().wrapping_neg() % 64 / 8;
        let (lower, upper) = storage[skipped..][..(n + columns) * n * w].split_at_mut(n * n * w);
        let (mut determinant, mut inverses) = (vec![1; w], Vec::with_capacity(n * w));
        for k in 0..n {
            cx.check()?;
            for &i in &order[k..] {
                let (known, target) = lower[i * n * w..].split_at_mut(k * w);
                target[..w].copy_from_slice(&values[(i * columns + k) * w..][..w]);
                f.sub_dot_lanes(&mut target[..w], known, &upper[k * n * w..]);
            }
            let usable =
                |&i: &usize| lower[(i * n + k) * w..][..w].iter().zip(&regular).any(|(&c, &regular)| regular && c != 0);
            let offset = order[k..].iter().position(usable).unwrap_or(0);
            if offset != 0 {
                order.swap(k, k + offset);
                f.scale(&mut determinant, &f.neg(&1));
            }
            let (row, pivot) = lower[order[k] * n * w..][..(k + 1) * w].split_at(k * w);
            regular.iter_mut().zip(pivot).for_each(|(regular, &c)| *regular &= c != 0);
            f.mul_each(&mut determinant, pivot);
            inverses.clear();
            inverses.extend_from_slice(pivot);
            f.invert_all(&mut inverses);
            for j in k + 1..columns {
                let (known, target) = upper[j * n * w..].split_at_mut(k * w);
                target[..w].copy_from_slice(&values[(order[k] * columns + j) * w..][..w]);
                f.sub_dot_lanes(&mut target[..w], row, known);
                f.mul_each(&mut target[..w], &inverses);
            }
        }
        let (triangle, sides) = upper.split_at_mut(n * n * w);
        let mut outputs = vec![0; (1 + n * self.sides) * w];
        for (side, x) in sides.chunks_mut(n * w).enumerate() {
            for k in (0..n).rev() {
                let (earlier, known) = x.split_at_mut(k * w);
                f.sub_mul_lanes(earlier, &triangle[k * n * w..], &known[..w]);
                outputs[(1 + k * self.sides + side) * w..][..w].copy_from_slice(&known[..w]);
            }
        }
        f.mul_lanes(&mut outputs[w..], &determinant);
        outputs[..w].copy_from_slice(&determinant);
        Ok((outputs, regular))
    }
}

impl Problem<Fp> for Cramer {
    fn outputs(&self) -> usize {
        1 + self.size * self.sides
    }

    fn work(&self) -> f64 {
        let (n, sides) = (self.size as f64, self.sides as f64);
        n * n * (n / 4.0 + sides + 18.0) + 100.0 * n
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        let n = self.size;
        let together = (width > 1 && n <= LOCKSTEP_SIZE).then(|| self.lockstep(f, &values, width, cx)).transpose()?;
        complete_lanes(together, [self.outputs(), width], |i| {
            let lu = FieldLu::new(f, lane(&values, width, i), n, n + self.sides, cx)?;
            let determinant = if lu.pivots.last() == Some(&(n - 1)) { lu.determinant() } else { 0 };
            let mut numerators = if determinant != 0 && self.sides > 0 { lu.reduced()? } else { Vec::new() };
            f.scale(&mut numerators, &determinant);
            Ok((determinant != 0 || self.sides == 0).then(|| [vec![determinant], numerators].concat()))
        })
    }
}
