//! Quotients of finite dimension: their monomials and multiplication, changes of order, and parametrisations.

mod fglm;
mod krylov;
mod parametrize;
mod products;
mod staircase;

pub(super) use fglm::change_order;
pub(crate) use parametrize::{Solutions, Univariate, parametrize};
pub(super) use staircase::Staircase;

use super::Basis;
use crate::arith::Domain;
use crate::control::{Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Sparse, with_base};

/// What an entry of a matrix takes, even if it is zero.
const ENTRY_BYTES: f64 = 160.0;

impl Basis {
    fn staircase(&self, cx: &Context) -> Result<Staircase> {
        match Staircase::new(&self.leading, self.ring.vars(), self.ring.rows(), usize::MAX, cx)? {
            Some(staircase) => Ok(staircase),
            None => fail!(Undefined, "the quotient is not finite: the ideal has infinitely many solutions"),
        }
    }

    fn monomial(&self, exponents: &[u64]) -> Poly {
        let exponents = [exponents, &vec![0; self.ring.parameters().len()]].concat();
        with_base!(self.ring, d => self.ring.wrap(Sparse::term(d, &exponents, d.one())))
    }

    /// The monomials outside the leading ideal, ascending: a basis of the quotient, which must be finite.
    pub fn monomials(&self, cx: &Context) -> Result<Vec<Poly>> {
        let staircase = self.staircase(cx)?;
        cx.afford(2.0 * ENTRY_BYTES * staircase.len() as f64)?;
        staircase.monomials.iter().map(|m| cx.check().map(|()| self.monomial(m))).collect()
    }

    /// The matrix of multiplication by `poly` on a finite quotient. Column j holds the coordinates of its product with
    /// the j-th of the [`monomials`](Self::monomials). The eigenvalues are the values of `poly` at the solutions.
    pub fn multiplication_matrix(&self, poly: &Poly, cx: &Context) -> Result<Matrix> {
        let (staircase, factor, ring) = (self.staircase(cx)?, self.normal_form(poly, cx)?, &self.ring);
        let (size, unforced) = (staircase.len(), &cx.unforced());
        let _memory = cx.charge(2.0 * ENTRY_BYTES * (size as f64).powi(2))?;
        let products = staircase.monomials.iter().map(|m| self.monomial(m).mul(&factor, unforced));
        let mut entries = vec![ring.constant(0); size * size];
        for (j, column) in self.normal_forms(&products.collect::<Result<Vec<_>>>()?, cx)?.iter().enumerate() {
            with_base!(ring, d => {
                let column = column.value(d);
                for (exponents, coeff) in column.num.split_leading(ring.vars()) {
                    cx.check()?;
                    let i = staircase.place(&exponents).expect("a normal form lies outside the leading ideal");
                    entries[i * size + j] = ring.quotient(coeff, column.denominator().into_owned(), unforced)?;
                }
            });
        }
        Matrix::new(ring, size, size, entries)
    }
}
