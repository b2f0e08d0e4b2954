//! The matrix product.

use super::Matrix;
use crate::arith::Block;
use crate::coeff::{Field, identified, identified_ref};
use crate::control::{Context, Result, fail};
use crate::matrix::{Rows, View, field, integer_product, lifted, scalars};
use crate::poly::{Base, BaseKind, Sparse, with_base};

/// From this inner dimension on, numbers are multiplied by images.
const MODULAR_INNER: usize = 16;

fn over_field<F: Field>(
    f: &F,
    a: &Rows<F::Elem>,
    b: &Rows<F::Elem>,
    block: Block,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    field::product(f, &a.concat(), &b.concat(), block, cx)
}

/// The product, row after row, of the rows of one factor and the columns of the other.
fn product<D: Base>(rows: &View<D>, columns: &View<D>, cx: &Context) -> Result<Vec<Sparse<D>>> {
    let (model, block) = (rows[0][0], Block::whole(rows.len(), rows[0].len(), columns.len()));
    let (d, len) = (&model.domain, block.rows * block.columns);
    if let Some((a, b)) = scalars(rows, cx)?
        .zip(scalars(columns, cx)?)
        .filter(|_| block.inner.min(block.rows).min(block.columns) >= MODULAR_INNER)
    {
        let b = (0..block.inner).map(|k| b.iter().map(|column| column[k].clone()).collect()).collect();
        let values: Option<Vec<D::Elem>> = match d.kind() {
            BaseKind::Word(f) => Some(identified(over_field(&f, identified_ref(&a), identified_ref(&b), block, cx)?)),
            BaseKind::Finite(f) if f.degree() > 1 => {
                Some(identified(over_field(&f, identified_ref(&a), identified_ref(&b), block, cx)?))
            }
            _ => match lifted(d, &a).zip(lifted(d, &b)) {
                Some((a, b)) => {
                    Some(integer_product::product([&a, &b], block, cx)?.into_iter().map(|c| d.embed_owned(c)).collect())
                }
                None => None,
            },
        };
        if let Some(values) = values {
            return Ok(values.into_iter().map(|value| model.constant_like(value)).collect());
        }
    }
    let memory = cx.charge(0.0)?;
    cx.map((len * block.inner) as f64 * model.mul_cost(columns[0][0]), 0..len, |k| {
        let pairs: Vec<_> =
            rows[k / block.columns].iter().copied().zip(columns[k % block.columns].iter().copied()).collect();
        let entry = model.sum_of_products(&pairs, cx)?;
        memory.grow(entry.bytes()).map(|()| entry)
    })
}

impl Matrix {
    /// The product.
    pub fn mul(&self, other: &Matrix, cx: &Context) -> Result<Matrix> {
        let (ring, m, n) = (&self.ring, self.rows, other.columns);
        ring.check_same(&other.ring)?;
        if self.columns != other.rows {
            fail!(Undefined, "a {m}×{} matrix cannot be multiplied by a {}×{n} matrix", self.columns, other.rows);
        }
        cx.check()?;
        if let Some(product) = self.small_product(other) {
            return Ok(product);
        }
        if [self, other].iter().any(|factor| factor.stored_sparsely().is_some() && factor.is_sparse()) {
            return self.sparse_product(other, cx);
        }
        let is_empty = m.min(n).min(self.columns) == 0;
        if !is_empty && let Some(product) = self.numeric_product(other, cx)? {
            return Ok(product);
        }
        let _memory = cx.charge(400.0 * m as f64 * n as f64)?;
        if is_empty {
            return Ok(Matrix::from_fn(ring, m, n, |_, _| ring.constant(0)));
        }
        let transposed = other.transpose();
        with_base!(ring, d => {
            let (a, b) = (self.cleared(d, self.columns, cx)?, transposed.cleared(d, self.columns, cx)?);
            let entries = product(&a.view(), &b.view(), cx)?.into_iter().enumerate();
            let entry = |(k, num): (usize, _)| ring.quotient(num, a.denominators[k / n].mul(&b.denominators[k % n], cx)?, cx);
            Matrix::new(ring, m, n, cx.map(300.0 * (m * n) as f64, entries, entry)?)
        })
    }
}
