//! Echelon forms, and what follows from them: rank, solutions, inverse, adjugate and nullspace.
//!
//! Results are over the fractions of the ring, as a matrix and a denominator in lowest terms, so they do not depend on
//! the algorithm. The denominator is monic over a field, and has a positive leading coefficient over Z.

use super::Matrix;
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::matrix::determinant::Method;
use crate::matrix::echelon::{Reduced, reduce};
use crate::poly::{Base, Poly, Ring, Sparse, with_base};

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

fn lowest_terms<D: Base>(ring: &Ring, reduced: Reduced<Sparse<D>>, cx: &Context) -> Result<Reduced<Poly>> {
    let mut common = reduced.denominator.clone();
    for entry in reduced.combinations.iter().flatten() {
        if !common.is_one() && entry.divide(&common, cx)?.is_none() {
            common = common.gcd(entry, cx)?;
        }
    }
    let denominator = reduced.denominator.div_exact(&common, cx)?;
    let unit = ring.normalizer(&denominator);
    let work = reduced.combinations.iter().map(Vec::len).sum::<usize>() as f64 * denominator.mul_cost(&common);
    let entry = |entry: Sparse<D>| {
        ring.quotient(if common.is_one() { entry } else { entry.div_exact(&common, cx)? }, unit.clone(), cx)
    };
    let combinations = cx.map(work, reduced.combinations, |column| column.into_iter().map(entry).collect())?;
    Ok(Reduced { pivots: reduced.pivots, denominator: ring.quotient(denominator, unit.clone(), cx)?, combinations })
}

impl Matrix {
    fn reduced(&self, wanted: bool, algorithm: Algorithm, cx: &Context) -> Result<Reduced<Poly>> {
        let method = Method::forced(algorithm)?;
        let denominator = self.ring.constant(1);
        if self.entries.is_empty() {
            cx.afford(24.0 * self.columns as f64)?;
            return Ok(Reduced { pivots: Vec::new(), denominator, combinations: vec![Vec::new(); self.columns] });
        }
        with_base!(self.ring, d => match reduce(&self.cleared(d, self.columns, cx)?.view(), wanted, method, cx)? {
            reduced if wanted => lowest_terms(&self.ring, reduced, cx),
            Reduced { pivots, .. } => Ok(Reduced { pivots, denominator, combinations: Vec::new() }),
        })
    }

    /// The rank. Here and below, the algorithms are those of [`det`](Self::det) except
    /// `minors` and `pencil`.
    pub fn rank(&self, cx: &Context) -> Result<usize> {
        self.rank_by(cx.algorithm(), cx)
    }

    pub(crate) fn rank_by(&self, algorithm: Algorithm, cx: &Context) -> Result<usize> {
        let tall = if self.rows < self.columns { &self.transpose() } else { self };
        Ok(tall.reduced(false, algorithm, cx)?.pivots.len())
    }

    /// The first independent rows and the first independent columns.
    pub fn rank_profile(&self, cx: &Context) -> Result<(Vec<usize>, Vec<usize>)> {
        self.rank_profile_by(cx.algorithm(), cx)
    }

    pub(crate) fn rank_profile_by(&self, algorithm: Algorithm, cx: &Context) -> Result<(Vec<usize>, Vec<usize>)> {
        Ok((self.transpose().reduced(false, algorithm, cx)?.pivots, self.reduced(false, algorithm, cx)?.pivots))
    }

    /// The reduced row echelon form.
    pub fn echelon(&self, cx: &Context) -> Result<Echelon> {
        self.echelon_by(cx.algorithm(), cx)
    }

    pub(crate) fn echelon_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Echelon> {
        let (Reduced { pivots, denominator, combinations }, zero) =
            (self.reduced(true, algorithm, cx)?, self.ring.constant(0));
        let matrix = Matrix::from_fn(&self.ring, self.rows, self.columns, |i, j| match pivots.binary_search(&j) {
            Ok(k) => if k == i { &denominator } else { &zero }.clone(),
            Err(before) => combinations[j - before].get(i).unwrap_or(&zero).clone(),
        });
        Ok(Echelon { matrix, denominator, pivots })
    }

    /// A matrix whose columns are a basis of the solutions of A·x = 0, one for each column without a pivot.
    pub fn nullspace(&self, cx: &Context) -> Result<Matrix> {
        self.nullspace_by(cx.algorithm(), cx)
    }

    pub(crate) fn nullspace_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Matrix> {
        let (reduced, zero) = (self.reduced(true, algorithm, cx)?, self.ring.constant(0));
        let free = reduced.free(self.columns);
        cx.afford(16.0 * self.columns as f64 * free.len() as f64)?;
        Ok(Matrix::from_fn(&self.ring, self.columns, free.len(), |i, k| match reduced.pivots.binary_search(&i) {
            Ok(pivot) => reduced.combinations[k][pivot].neg(),
            Err(_) => if i == free[k] { &reduced.denominator } else { &zero }.clone(),
        }))
    }

    /// The solution and its denominator, if there is one.
    fn try_solve(&self, right: &Matrix, algorithm: Algorithm, cx: &Context) -> Result<Option<(Matrix, Poly)>> {
        let (n, zero) = (self.columns, self.ring.constant(0));
        cx.afford(16.0 * n as f64 * right.columns as f64)?;
        let joined = Matrix::from_fn(&self.ring, self.rows, n + right.columns, |i, j| {
            if j < n { self.at(i, j) } else { right.at(i, j - n) }.clone()
        });
        let method = Method::forced(algorithm)?;
        let mut reduced = if joined.entries.is_empty() {
            joined.reduced(true, algorithm, cx)?
        } else {
            with_base!(self.ring, d => {
                let mut reduced = reduce(&joined.cleared(d, joined.columns, cx)?.view(), true, method, cx)?;
                // The free columns of A have no say in the denominator.
                reduced.combinations.drain(..n - reduced.pivots.partition_point(|&j| j < n));
                lowest_terms(&self.ring, reduced, cx)?
            })
        };
        if reduced.pivots.last() >= Some(&n) {
            return Ok(None);
        }
        let sides = reduced.combinations.split_off(reduced.combinations.len() - right.columns);
        let entry = |i, k: usize| reduced.pivots.binary_search(&i).map_or(&zero, |pivot| &sides[k][pivot]).clone();
        Ok(Some((Matrix::from_fn(&self.ring, n, right.columns, entry), reduced.denominator)))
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

    fn try_inverse(&self, algorithm: Algorithm, cx: &Context) -> Result<Option<(Matrix, Poly)>> {
        let values = [0, 1].map(|value| self.ring.constant(value));
        self.try_solve(
            &Matrix::from_fn(&self.ring, self.rows, self.rows, |i, j| values[usize::from(i == j)].clone()),
            algorithm,
            cx,
        )
    }

    /// X and d with A·X = d·I.
    pub fn inverse(&self, cx: &Context) -> Result<(Matrix, Poly)> {
        self.inverse_by(cx.algorithm(), cx)
    }

    pub(crate) fn inverse_by(&self, algorithm: Algorithm, cx: &Context) -> Result<(Matrix, Poly)> {
        self.check_square("the inverse")?;
        self.try_inverse(algorithm, cx)?
            .map_or_else(|| fail!(Undefined, "the matrix is singular, so it has no inverse"), Ok)
    }

    /// The adjugate X and the determinant d, with A·X = d·I; also for a singular matrix.
    pub fn adjugate(&self, cx: &Context) -> Result<(Matrix, Poly)> {
        self.check_square("the adjugate")?;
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
            [&right, &left].map(|kernel| kernel.entries.iter().position(|entry| !entry.is_zero()).unwrap_or(0));
        let minor = Matrix::from_fn(ring, n - 1, n - 1, |r, c| {
            self.at(r + usize::from(r >= j), c + usize::from(c >= i)).clone()
        })
        .det_by(algorithm, cx)?;
        let outer = right.mul(&left.transpose(), cx)?;
        let (cofactor, entry) = (if (i + j) % 2 == 0 { minor } else { minor.neg() }, outer.at(i, j).clone());
        Ok((scaled(outer, &cofactor, &entry)?, determinant))
    }
}
