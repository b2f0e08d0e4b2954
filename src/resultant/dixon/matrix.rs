//! The Dixon matrix: the coefficients of a determinant of divided differences.
//!
//! Row i of the cancellation matrix has the first i variables replaced by new ones. Each row is divided by the
//! difference beforehand, as Lewis does, so the far larger undivided determinant is never formed.

use super::flat;
use crate::coeff::Domain;
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring, Sparse, with_base};
use crate::sort;
use rustc_hash::FxHashSet;

/// A word for the monomial and one for the coefficient.
const LEAST_TERM_BYTES: f64 = 16.0;

/// The Dixon polynomial as a bilinear form in the eliminated variables and in new copies of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DixonMatrix {
    /// Free of the eliminated variables; 0×0 if the Dixon polynomial is zero.
    pub matrix: Matrix,
    /// The monomial of each row, in descending lexicographic order.
    pub row_monomials: Vec<Poly>,
    /// The monomial of each column, written in the variables that the copies stand for.
    pub column_monomials: Vec<Poly>,
}

/// The least memory of the divided differences: a term of degree e in a variable gives e terms, and
/// none of those cancel.
fn bytes_of_differences(poly: &Poly, vars: &[usize]) -> f64 {
    with_base!(poly.ring(), d => {
        let num = &poly.value(d).num;
        let mut terms = 0.0;
        num.for_each_term(|exponents, _| terms += vars.iter().map(|&var| exponents[var] as f64).sum::<f64>());
        terms * LEAST_TERM_BYTES
    })
}

/// The determinant, in a ring of the eliminated variables, their copies, and then all the given symbols.
fn dixon_polynomial(ring: &Ring, polys: &[Poly], vars: &[usize], cx: &Context) -> Result<Poly> {
    let (n, symbols) = (vars.len(), 2 * vars.len() + ring.symbols().len());
    cx.afford(polys.iter().map(|poly| bytes_of_differences(poly, vars)).sum())?;
    let wide = flat(ring, (0..symbols).map(|i| format!("x{i}")).collect())?;
    let mut targets: Vec<usize> = (2 * n..symbols).collect();
    vars.iter().enumerate().for_each(|(i, &var)| targets[var] = i);
    let row = |targets: &[usize]| {
        cx.map(0.0, polys, |poly| {
            Ok(with_base!(ring, d => wide.wrap(poly.value(d).num.clone().spread(targets, symbols))))
        })
    };
    let mut previous = row(&targets)?;
    let mut entries = previous.clone();
    for (i, &var) in vars.iter().enumerate() {
        targets[var] = n + i;
        let (next, step) = (row(&targets)?, wide.symbol(n + i).sub(&wide.symbol(i), cx)?);
        entries.extend(cx.map(0.0, next.iter().zip(&previous), |(a, b)| a.sub(b, cx)?.div_exact_by(&step, AUTO, cx))?);
        previous = next;
    }
    Matrix::new(&wide, n + 1, n + 1, entries)?.det_by(AUTO, cx)
}

impl Ring {
    /// The Dixon matrix that eliminates the variables `vars`, in this order, from the numerators of one more
    /// polynomials.
    pub fn dixon_matrix(&self, polys: &[Poly], vars: &[usize], cx: &Context) -> Result<DixonMatrix> {
        polys.iter().try_for_each(|poly| self.check_same(poly.ring()))?;
        let n = vars.len();
        for (i, &var) in vars.iter().enumerate() {
            self.check_variable(var)?;
            if vars[..i].contains(&var) {
                fail!(BadArgument, "the variable {} is eliminated twice", self.variables()[var]);
            }
        }
        if polys.len() != n + 1 {
            fail!(
                BadArgument,
                "Dixon's method needs one more polynomial than variables to eliminate: {} for {n}, but there are {}",
                n + 1,
                polys.len()
            );
        }
        cx.afford(200.0 * (n as f64 + 1.0).powi(2))?;
        let (polynomial, count) = (dixon_polynomial(self, polys, vars, cx)?, self.symbols().len());
        with_base!(self, d => {
                    let num = &polynomial.value(d).num;
                    let _memory = cx.charge(3.0 * num.bytes() as f64)?;
                    let (parts, rest) = (num.split_leading(2 * n), (2 * n..2 * n + count).collect::<Vec<_>>());
                    let [rows, columns] = [0, n].map(|start| {
                        let heads: FxHashSet<&[u64]> = parts.iter().map(|(head, _)| &head[start..start + n]).collect();
        let mut heads = Vec::from_iter(heads);
        sort::by(&mut heads, |a, b| b.cmp(a));
        heads
                    });
                    cx.afford(32.0 * rows.len() as f64 * columns.len() as f64)?;
                    let mut entries = vec![self.constant(0); rows.len() * columns.len()];
                    for (head, part) in &parts {
                        cx.check()?;
                        let (i, j) = (rows.partition_point(|&m| m > &head[..n]), columns.partition_point(|&m| m > &head[n..]));
                        entries[i * columns.len() + j] = self.wrap(part.select(&rest));
                    }
                    let monomial = |head: &&[u64]| self.wrap(Sparse::term(d, head, d.one()).spread(vars, count));
                    Ok(DixonMatrix {
                        matrix: Matrix::new(self, rows.len(), columns.len(), entries)?,
                        row_monomials: rows.iter().map(monomial).collect(),
                        column_monomials: columns.iter().map(monomial).collect(),
                    })
                })
    }
}
