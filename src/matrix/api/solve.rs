//! Echelon forms, and what follows from them: rank, solutions, inverse, adjugate and nullspace.
//!
//! Results are over the fractions of the ring, as a matrix and a denominator in lowest terms, so they do not depend on
//! the algorithm. The denominator is monic over a field, and has a positive leading coefficient over Z.

use super::Matrix;
use super::reduced::{Goal, Placement, Reduction};
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::matrix::determinant::Method;
use crate::poly::Poly;

/// The reduced row echelon form of a matrix: `matrix`/`denominator`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Echelon {
    /// Of the same shape as the original.
    pub matrix: Matrix,
    /// The least common denominator, which is also every pivot of `matrix`.
    pub denominator: Poly,
    /// The columns of the pivots: the first independent ones. There are as many as the rank.
    pub pivots: Vec<usize>,
}

impl Matrix {
    fn reduced(&self, goal: Goal, algorithm: Algorithm, cx: &Context) -> Result<Reduction> {
        Reduction::new(self, goal, Method::forced(algorithm)?, cx)
    }

    /// The rank. Here and below, the algorithms are those of [`det`](Self::det) except
    /// `minors` and `pencil`.
    pub fn rank(&self, cx: &Context) -> Result<usize> {
        self.rank_by(cx.algorithm(), cx)
    }

    pub(crate) fn rank_by(&self, algorithm: Algorithm, cx: &Context) -> Result<usize> {
        let tall = if self.rows < self.columns { &self.transpose() } else { self };
        if Method::forced(algorithm)?.is_none() && tall.is_sparse() && tall.has_independent_image(cx)? {
            return Ok(tall.columns);
        }
        Ok(tall.reduced(Goal::Pivots, algorithm, cx)?.pivots.len())
    }

    /// The first independent rows and the first independent columns.
    pub fn rank_profile(&self, cx: &Context) -> Result<(Vec<usize>, Vec<usize>)> {
        self.rank_profile_by(cx.algorithm(), cx)
    }

    pub(crate) fn rank_profile_by(&self, algorithm: Algorithm, cx: &Context) -> Result<(Vec<usize>, Vec<usize>)> {
        Ok((
            self.transpose().reduced(Goal::Pivots, algorithm, cx)?.pivots,
            self.reduced(Goal::Pivots, algorithm, cx)?.pivots,
        ))
    }

    /// The reduced row echelon form.
    pub fn echelon(&self, cx: &Context) -> Result<Echelon> {
        self.echelon_by(cx.algorithm(), cx)
    }

    pub(crate) fn echelon_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Echelon> {
        self.reduced(Goal::From(0), algorithm, cx)?.into_echelon(self, cx)
    }

    /// A matrix whose columns are a basis of the solutions of A·x = 0, one for each column without a pivot.
    pub fn nullspace(&self, cx: &Context) -> Result<Matrix> {
        self.nullspace_by(cx.algorithm(), cx)
    }

    pub(crate) fn nullspace_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Matrix> {
        let reduced = self.reduced(Goal::From(0), algorithm, cx)?;
        let placement = Placement {
            shape: [self.columns, reduced.free.len()],
            rows: &reduced.pivots,
            columns: &Vec::from_iter(0..reduced.free.len()),
            is_negated: true,
            ones: &Vec::from_iter(reduced.free.iter().copied().zip(0..)),
        };
        reduced.placed(placement, cx)
    }

    /// The solution and its denominator, if there is one.
    fn try_solve(&self, right: &Matrix, algorithm: Algorithm, cx: &Context) -> Result<Option<(Matrix, Poly)>> {
        if Method::forced(algorithm)?.is_none()
            && let Some(solution) = self.small_solution(right)
        {
            return cx.check().map(|()| Some(solution));
        }
        let reduced = self.beside(right, cx)?.reduced(Goal::From(self.columns), algorithm, cx)?;
        if reduced.pivots.last() >= Some(&self.columns) {
            return Ok(None);
        }
        let placement = Placement {
            shape: [self.columns, right.columns],
            rows: &reduced.pivots,
            columns: &Vec::from_iter(0..right.columns),
            is_negated: false,
            ones: &[],
        };
        Ok(Some((reduced.placed(placement, cx)?, reduced.denominator)))
    }

    /// X and d with A·X = d·B, for any shape and rank. The unknowns of columns without a pivot are zero; the other
    /// solutions differ by the [`nullspace`](Self::nullspace).
    pub fn solve(&self, right: &Matrix, cx: &Context) -> Result<(Matrix, Poly)> {
        self.ring.check_same(&right.ring)?;
        if right.rows != self.rows {
            fail!(BadArgument, "the matrix has {} rows, but the right-hand side has {}", self.rows, right.rows);
        }
        self.try_solve(right, cx.algorithm(), cx)?
            .map_or_else(|| fail!(Undefined, "the system is inconsistent: it has no solution"), Ok)
    }

    /// X and d with A·X = d·I.
    pub fn inverse(&self, cx: &Context) -> Result<(Matrix, Poly)> {
        self.inverse_by(cx.algorithm(), cx)
    }

    pub(crate) fn inverse_by(&self, algorithm: Algorithm, cx: &Context) -> Result<(Matrix, Poly)> {
        self.check_square("the inverse")?;
        cx.afford(32.0 * self.rows as f64)?;
        self.try_solve(&Matrix::identity(&self.ring, self.rows), algorithm, cx)?
            .map_or_else(|| fail!(Undefined, "the matrix is singular, so it has no inverse"), Ok)
    }

    /// The adjugate X and the determinant d, with A·X = d·I; also for a singular matrix.
    pub fn adjugate(&self, cx: &Context) -> Result<(Matrix, Poly)> {
        self.check_square("the adjugate")?;
        self.afford_entries(cx)?;
        let algorithm = cx.algorithm();
        let ring = &self.ring;
        let n = self.rows;
        let determinant = self.det_by(algorithm, cx)?;
        let scaled = |m: Matrix, num: &Poly, den: &Poly| {
            let factor = num.try_div_by(den, AUTO, cx)?;
            let entry = |entry: &Poly| {
                factor.as_ref().map_or_else(
                    || entry.mul_by(num, AUTO, cx)?.div_exact_by(den, AUTO, cx),
                    |factor| entry.mul_by(factor, AUTO, cx),
                )
            };
            Matrix::new(ring, n, n, cx.map(1e3 * (n * n) as f64, m.entries(), entry)?)
        };
        if !determinant.is_zero() {
            let (inverse, denominator) = self.inverse_by(algorithm, cx)?;
            return Ok((scaled(inverse, &determinant, &denominator)?, determinant));
        }
        let (right, left) = (self.nullspace_by(algorithm, cx)?, self.transpose().nullspace_by(algorithm, cx)?);
        if right.columns > 1 {
            return Ok((Matrix::from_fn(ring, n, n, |_, _| determinant.clone()), determinant));
        }
        // At corank one the adjugate is a multiple of the product of the two kernel vectors, and one cofactor fixes it.
        let [i, j] =
            [&right, &left].map(|kernel| kernel.entries().iter().position(|entry| !entry.is_zero()).unwrap_or(0));
        let minor = Matrix::from_fn(ring, n - 1, n - 1, |r, c| {
            self.at(r + usize::from(r >= j), c + usize::from(c >= i)).clone()
        })
        .det_by(algorithm, cx)?;
        let outer = right.mul(&left.transpose(), cx)?;
        let (cofactor, entry) = (if (i + j) % 2 == 0 { minor } else { minor.neg() }, outer.at(i, j).clone());
        Ok((scaled(outer, &cofactor, &entry)?, determinant))
    }
}
