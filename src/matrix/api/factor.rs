//! Fraction-free LU, the determinant and the characteristic polynomial.

use super::Matrix;
use crate::control::{Algorithm, Context, Result, fail};
use crate::matrix::bareiss::{Elimination, Pivoting};
use crate::matrix::determinant::{Method, determinant};
use crate::matrix::{characteristic, owned, scalars};
use crate::poly::arithmetic::{Polynomials, Scalars};
use crate::poly::{Order, Poly, Ring, Sparse, with_base};

/// Pr·A·Pc = L·D⁻¹·U for an m×n matrix A of rank r.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fflu {
    /// The rank r.
    pub rank: usize,
    /// Row i of Pr·A is this row of A.
    pub row_order: Vec<usize>,
    /// Column j of A·Pc is this column of A.
    pub column_order: Vec<usize>,
    /// L: m×r, zero above its diagonal.
    pub lower: Matrix,
    /// D: r×r and diagonal, with the products of consecutive pivots.
    pub diagonal: Matrix,
    /// U: r×n, with the pivots on its diagonal and zero below.
    pub upper: Matrix,
    /// The last pivot; 1 for rank 0.
    pub denominator: Poly,
}

impl Matrix {
    /// The fraction-free LU decomposition, for any shape and rank.
    ///
    /// The algorithm names the pivots: `bareiss` (the default) takes the fewest terms in the remaining block,
    /// `bareiss-column` the fewest in its first non-zero column, and `bareiss-plain` the first non-zero entry there.
    /// `markowitz` keeps the factors sparse, and is the default for a [sparse](Self::sparse) matrix of over 150 rows.
    pub fn fflu(&self, cx: &Context) -> Result<Fflu> {
        let (ring, m, n) = (&self.ring, self.rows, self.columns);
        let names = [
            ("bareiss", Some(Pivoting::Full)),
            ("bareiss-column", Some(Pivoting::Column)),
            ("bareiss-plain", Some(Pivoting::Plain)),
            ("markowitz", None),
        ];
        let default = if self.was_given_sparsely() { None } else { Some(Pivoting::Full) };
        let Some(pivoting) = cx.algorithm().among("fraction-free LU", &names)?.unwrap_or(default) else {
            return self.sparse_fflu(cx);
        };
        cx.afford(8.0 * (m + n) as f64)?;
        with_base!(ring, d => {
            let (model, cleared) = (ring.sparse_zero(d), self.cleared(d, n.max(1), cx)?);
            let view = if n == 0 { vec![Vec::new(); m] } else { cleared.view() };
            let e = if let Some(numbers) = scalars(&view, cx)? {
                let mut e = Elimination::new(numbers, n);
                e.run(&Scalars(d, cx), pivoting, n)?;
                let rows = e.rows.into_iter().map(|row| row.into_iter().map(|c| model.constant_like(c)).collect()).collect();
                Elimination { rows, row_order: e.row_order, column_order: e.column_order, rank: e.rank, odd: e.odd }
            } else {
                let mut e = Elimination::new(owned(&view), n);
                e.run(&Polynomials(&model, cx), pivoting, n)?;
                e
            };
            let _memory = cx.charge(2.0 * e.rows.iter().flatten().map(|entry| entry.bytes() + 200).sum::<usize>() as f64)?;
            let (r, zero, pivot) = (e.rank, ring.constant(0), |step| e.divisor(&Polynomials(&model, cx), step));
            let lower = cx.map(0.0, 0..m * r, |k| match (k / r, k % r) {
                (i, j) if j > i => Ok(zero.clone()),
                (i, j) => ring.quotient(e.rows[i][j].clone(), cleared.denominators[e.row_order[i]].clone(), cx),
            })?;
            let products = cx.map(0.0, 0..r, |k| Ok(ring.wrap(pivot(k).mul(&pivot(k + 1), cx)?)))?;
            Ok(Fflu {
                lower: Matrix::new(ring, m, r, lower)?,
                diagonal: Matrix::from_fn(ring, r, r, |i, j| if i == j { products[i].clone() } else { zero.clone() }),
                upper: Matrix::from_fn(ring, r, n, |i, j| if j < i { zero.clone() } else { ring.wrap(e.rows[i][j].clone()) }),
                denominator: ring.wrap(pivot(r)),
                rank: r,
                row_order: e.row_order,
                column_order: e.column_order,
            })
        })
    }

    /// The determinant; 1 for the empty matrix.
    ///
    /// Algorithms: `bareiss`, `bareiss-column`, `bareiss-plain`, `minors`, `modular`, `sparse`, `p-adic`, `pencil`,
    /// `markowitz`.
    pub fn det(&self, cx: &Context) -> Result<Poly> {
        self.det_by(cx.algorithm(), cx)
    }

    pub(crate) fn det_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        self.check_square("the determinant")?;
        self.determinant_by(Method::forced(algorithm)?, cx)
    }

    pub(super) fn determinant_by(&self, method: Option<Method>, cx: &Context) -> Result<Poly> {
        if self.rows == 0 {
            return Ok(self.ring.constant(1));
        }
        if let Some(value) = self.sparse_determinant(method, cx)? {
            return Ok(value);
        }
        if let Some(value) = self.numeric_determinant(method, cx)? {
            return Ok(value);
        }
        with_base!(self.ring, d => {
            let cleared = self.cleared(d, self.columns, cx)?;
            self.ring.quotient(determinant(&cleared.view(), method, cx)?, Sparse::product(&cleared.denominators, cx)?, cx)
        })
    }

    /// det(t - A), where t is the named variable. If the ring lacks it, the result lies in a ring with t as its first
    /// variable, and a block order. Algorithms: `modular`, `berkowitz`.
    pub fn charpoly(&self, variable: &str, cx: &Context) -> Result<Poly> {
        self.charpoly_by(variable, cx.algorithm(), cx)
    }

    pub(crate) fn charpoly_by(&self, variable: &str, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        self.check_square("the characteristic polynomial")?;
        let (own, n) = (&self.ring, self.rows);
        let ring = if own.find(variable).is_some() {
            own.clone()
        } else {
            let variables = [&[variable.to_string()], own.variables()].concat();
            let order = Order::Block(vec![(Order::Lex, 1), (own.order().clone(), own.vars())]);
            Ring::with_parameters(own.coefficients().clone(), own.parameters(), &variables, order)?
        };
        let (var, added) = if ring.vars() > own.vars() { (0, 1) } else { (own.index_of(variable)?, 0) };
        self.afford_entries(cx)?;
        if added == 0 && self.entries().iter().any(|entry| entry.degree(var).is_ok_and(|degree| degree > Some(0))) {
            fail!(
                BadArgument,
                "the variable {variable} occurs in the matrix: name another for the characteristic polynomial"
            );
        }
        if n == 0 {
            return Ok(ring.constant(1));
        }
        with_base!(own, d => {
            // For A = B/c, the coefficient of t^k is B's over c^(n-k).
            let cleared = self.cleared(d, n * n, cx)?;
            let (den, targets): (_, Vec<usize>) = (&cleared.denominators[0], (added..ring.symbols().len()).collect());
            let moved = |poly: Sparse<_>| poly.spread(&targets, ring.symbols().len());
            let coefficients = characteristic::coefficients(&cleared.view(), algorithm, cx)?.into_iter().zip(0..);
            let coefficients = cx.map(0.0, coefficients, |(c, k)| c.mul(&den.pow(k, cx)?, cx).map(moved))?;
            ring.quotient(ring.sparse_zero(d).assemble(var, coefficients), moved(den.pow(n as u64, cx)?), cx)
        })
    }
}
