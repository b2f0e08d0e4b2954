//! Quotients of finite dimension: their monomials and multiplication, and parametrisations.

mod parametrize;

pub(crate) use parametrize::{Solutions, Univariate, parametrize, parametrize_within};

use super::conversion::Staircase;
use super::groebner::Basis;
use super::involutive::slicing::{self, Side};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, with_base};

/// What an entry of a matrix takes, even if it is zero.
const ENTRY_BYTES: f64 = 160.0;

impl Basis {
    fn check_finite(&self) -> Result<()> {
        let powers = self.leading.iter().filter(|m| m.len() == 1).count();
        if powers < self.ring.vars() && !self.leading.iter().any(Vec::is_empty) {
            fail!(Undefined, "the quotient is not finite: the ideal has infinitely many solutions");
        }
        Ok(())
    }

    /// The monomials outside the leading ideal, ascending: a basis of the quotient, which must be finite.
    pub fn monomials(&self, cx: &Context) -> Result<Vec<Poly>> {
        self.check_finite()?;
        let memory = cx.charge(0.0)?;
        let listing = slicing::cones(&self.leading, self.ring.vars(), Side::Quotient, &memory, cx)?;
        cx.map(0.0, listing.ascending(self.ring.rows(), cx)?, |place| Ok(self.ring.monomial(listing.vertex(place))))
    }

    /// The matrix of multiplication by `poly` on a finite quotient. Column j holds the coordinates of its product with
    /// the j-th of the [`monomials`](Self::monomials). The eigenvalues are the values of `poly` at the solutions.
    pub fn multiplication_matrix(&self, poly: &Poly, cx: &Context) -> Result<Matrix> {
        self.check_finite()?;
        let factor = self.normal_form(poly, cx)?;
        let ring = &self.ring;
        let staircase = Staircase::new(&self.leading, ring.vars(), ring.rows(), usize::MAX, cx)?.expect("it is finite");
        let size = staircase.len();
        let _memory = cx.charge(2.0 * ENTRY_BYTES * (size as f64).powi(2))?;
        let products = staircase.monomials.iter().map(|m| ring.monomial(m).mul_by(&factor, AUTO, cx));
        let mut entries = vec![ring.constant(0); size * size];
        for (j, column) in self.normal_forms(&products.collect::<Result<Vec<_>>>()?, cx)?.iter().enumerate() {
            with_base!(ring, d => {
                let column = column.value(d);
                for (exponents, coeff) in column.num.split_leading(ring.vars()) {
                    cx.check()?;
                    let i = staircase.place(&exponents).expect("a normal form lies outside the leading ideal");
                    entries[i * size + j] = ring.quotient(coeff, column.denominator().into_owned(), cx)?;
                }
            });
        }
        Matrix::new(ring, size, size, entries)
    }
}
