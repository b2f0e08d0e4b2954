//! Resultants, discriminants, Sturm–Habicht sequences, and the matrices behind them.

use super::bezout;
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::arithmetic::Polynomials;
use crate::poly::{Poly, with_base};

/// An entry is a handle of a shared coefficient, and the matrix may copy it.
const SYLVESTER_ENTRY_BYTES: f64 = 2.0 * size_of::<Poly>() as f64;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Bezout,
    Hybrid,
}

/// The negative for the values of k(k+1)/2 that are odd.
fn alternated(poly: Poly, k: u64) -> Poly {
    if k.div_ceil(2) % 2 == 1 { poly.neg() } else { poly }
}

impl Poly {
    /// The resultant in a variable: the determinant of the Sylvester matrix. It is 0 if an operand is zero; otherwise
    /// an operand c free of the variable gives c to the other's degree. The algorithms are those of
    /// [`Chain`](crate::Chain).
    pub fn resultant(&self, other: &Poly, var: usize, cx: &Context) -> Result<Poly> {
        self.resultant_by(other, var, cx.algorithm(), cx)
    }

    pub(crate) fn resultant_by(&self, other: &Poly, var: usize, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        self.ring().check_same(other.ring())?;
        if super::engine::Scheme::forced(algorithm)?.is_none()
            && let Some(resultant) = self.ring().directly(0, &|target| target.resultant(self, other, var), cx)?
        {
            return Ok(resultant);
        }
        match (self.degree(var)?, other.degree(var)?) {
            (None, _) | (_, None) => Ok(self.ring().constant(0)),
            (Some(0), Some(n)) => self.pow(n, cx),
            (Some(m), Some(0)) => other.pow(m, cx),
            _ => Ok(self.subresultants(other, var, cx)?.fetch(&[0], false, false, algorithm, cx)?.swap_remove(0)),
        }
    }

    /// (-1)^(m(m-1)/2)·res(a, a')/lc(a) for degree m, with a' taken to have degree m - 1 even where the characteristic
    /// lowers it. It is 1 for degree 1, and 0 for a polynomial free of the variable.
    pub fn discriminant(&self, var: usize, cx: &Context) -> Result<Poly> {
        self.discriminant_by(var, cx.algorithm(), cx)
    }

    pub(crate) fn discriminant_by(&self, var: usize, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        let derivative = self.derivative(var, cx)?;
        let Some((m, n)) = self.degree(var)?.zip(derivative.degree(var)?) else { return Ok(derivative) };
        let (resultant, leading) = (self.resultant_by(&derivative, var, algorithm, cx)?, self.coefficient(var, m, cx)?);
        let value = if n + 1 == m {
            resultant.div_exact_by(&leading, AUTO, cx)
        } else {
            resultant.mul_by(&leading.pow(m - 2 - n, cx)?, AUTO, cx)
        };
        Ok(alternated(value?, m - 1))
    }

    /// The Sturm–Habicht sequence of a polynomial a of degree m >= 1, by index from 0 to m: a at m, a' at m - 1, and
    /// (-1)^((m-k)(m-k-1)/2)·S_k(a, a') below. The signs of its principal coefficients count the real roots.
    pub fn sturm_habicht(&self, var: usize, cx: &Context) -> Result<Vec<Poly>> {
        let derivative = self.derivative(var, cx)?;
        let Some(m) = self.degree(var)?.filter(|&m| derivative.degree(var).is_ok_and(|n| n.map(|n| n + 1) == Some(m)))
        else {
            fail!(
                Undefined,
                "a Sturm–Habicht sequence needs a positive degree that the characteristic does not divide"
            );
        };
        let chain = self.subresultants(&derivative, var, cx)?.all_by(cx.algorithm(), cx)?.into_iter().zip(0..);
        Ok(chain
            .map(|(subresultant, k)| alternated(subresultant, m - k - 1))
            .chain([derivative, self.clone()])
            .collect())
    }

    /// The rows y^(n-1)·a, .., a, y^(m-1)·b, .., b over descending powers of the variable y.
    pub fn sylvester_matrix(&self, other: &Poly, var: usize, cx: &Context) -> Result<Matrix> {
        let ring = self.ring();
        let (m, n) = self.matrix_degrees(other, var)?;
        cx.afford((m as f64 + n as f64).powi(2) * SYLVESTER_ENTRY_BYTES)?;
        // All rows of an operand share its coefficients, and all share one zero.
        let size = (m + n) as usize;
        let zero = ring.constant(0);
        let mut entries = Vec::with_capacity(size * size);
        for (operand, rows) in [(self, n), (other, m)] {
            let coefficients = operand.coefficients(var, cx)?;
            for shift in 0..rows as usize {
                cx.check()?;
                let start = entries.len();
                entries.resize(start + shift, zero.clone());
                entries.extend(coefficients.iter().rev().cloned());
                entries.resize(start + size, zero.clone());
            }
        }
        Matrix::new(ring, size, size, entries)
    }

    /// Entry (i, j) is the coefficient of x^i·y^j in (a(x)·b(y) - a(y)·b(x))/(x - y).
    pub fn bezout_matrix(&self, other: &Poly, var: usize, cx: &Context) -> Result<Matrix> {
        self.matrix(other, var, Shape::Bezout, cx)
    }

    /// For degrees m >= n: n rows like the Bézout matrix's, then y^(m-n-1)·b, .., b, over descending powers. Its
    /// determinant is the resultant.
    pub fn hybrid_bezout_matrix(&self, other: &Poly, var: usize, cx: &Context) -> Result<Matrix> {
        self.matrix(other, var, Shape::Hybrid, cx)
    }

    fn matrix_degrees(&self, other: &Poly, var: usize) -> Result<(u64, u64)> {
        self.ring().check_same(other.ring())?;
        let Some(degrees) = self.degree(var)?.zip(other.degree(var)?) else {
            fail!(Undefined, "the zero polynomial has no degree, so the matrix has no size")
        };
        Ok(degrees)
    }

    fn matrix(&self, other: &Poly, var: usize, shape: Shape, cx: &Context) -> Result<Matrix> {
        let ring = self.ring();
        let (m, n) = self.matrix_degrees(other, var)?;
        if shape == Shape::Hybrid && m < n {
            fail!(
                BadArgument,
                "the hybrid Bézout matrix needs the operand of larger degree first, but the degrees are {m} and {n}"
            );
        }
        with_base!(ring, d => {
            let (p, q) = (self.value(d), other.value(d));
            let _memory = cx.charge((m as f64 + n as f64) * (500.0 * (m as f64 + n as f64) + (p.num.bytes() + q.num.bytes()) as f64))?;
            let (a, b, arithmetic) = (p.num.dense_coefficients(var, cx)?, q.num.dense_coefficients(var, cx)?, Polynomials(&p.num, cx));
            let both = p.denominator().mul(&q.denominator(), cx)?;
            // The first n rows have both denominators; the others are b's, except in the Bézout matrix.
            let rows = match shape {
                Shape::Bezout => bezout::bezout(&arithmetic, &a, &b)?,
                Shape::Hybrid => bezout::hybrid_rows(&arithmetic, &a, &b, m as usize)?.into_iter().rev().collect(),
            };
            let (size, entries) = (rows.len(), rows.into_iter().flatten().enumerate());
            let den = |k: usize| if shape == Shape::Bezout || k / size < n as usize { both.clone() } else { q.denominator().into_owned() };
            Matrix::new(ring, size, size, cx.map(0.0, entries, |(k, entry)| ring.quotient(entry, den(k), cx))?)
        })
    }
}
