//! Polynomials in one variable as lists of machine words.

use super::Poly;
use crate::arith::Int;
use crate::coeff::Domain;
use crate::control::{Context, Result, fail};
use crate::poly::{Base, Ring, with_base};

impl Poly {
    /// The polynomial in one variable with these coefficients, lowest power first.
    pub fn from_words(ring: &Ring, var: usize, coefficients: &[i64], cx: &Context) -> Result<Poly> {
        ring.check_variable(var)?;
        if let Some(poly) =
            ring.directly(8 * coefficients.len(), &|target| target.with_words(ring, coefficients), cx)?
        {
            return Ok(poly);
        }
        cx.afford(coefficients.len() as f64 * (64 + ring.symbols().len().min(256)) as f64)?;
        with_base!(ring, d => {
            Ok(ring.wrap(ring.sparse_zero(d).undense(var, coefficients.iter().map(|&c| d.embed_owned(c.into())).collect())))
        })
    }

    /// The coefficients of a polynomial in one variable alone, lowest power first, if they are integers that fit.
    /// Residues lie in `0..p`.
    pub fn to_words(&self, var: usize, cx: &Context) -> Result<Vec<i64>> {
        self.ring.check_variable(var)?;
        fn words<D: Base>(d: &D, coeffs: &[D::Elem]) -> Option<Result<Vec<i64>>> {
            let integers: Option<Vec<Int>> = coeffs.iter().map(|c| d.representative(c)).collect();
            Some(integers?.iter().map(Int::to_word).collect())
        }
        let found = with_base!(self.ring, d => match self.stored_list(d) {
            Some(coeffs) => words(d, coeffs),
            None if self.is_only_in(var) => words(d, &self.value(d).num.to_dense(var, cx)?),
            None => None,
        });
        found.unwrap_or_else(|| {
            fail!(Unsupported, "the coefficients of the powers of the variable are not all integers")
        })
    }
}
