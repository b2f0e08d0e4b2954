//! Rings of differential operators given by a table of derivations, with kernels and parametrisations.
//!
//! After Lange-Hegermann and Robertz, "On boundary conditions parametrized by analytic functions". Left kernels are
//! syzygies; right kernels are left kernels of the adjoint.

use super::product::{adjoint, derivations, derive, product, split_terms, sum};
use crate::basis::{Action, Free, Lift, ModuleOrder, Submodule};
use crate::control::{Algorithm, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use crate::sort;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A polynomial ring in which some variables are derivations of the others: d·f = f·d + δ(f). Clones are cheap.
///
/// Elements are polynomials of its [`ring`](Self::ring), read with the functions to the left of the operators.
///
/// ```
/// use eliminant::{Coefficients, Context, OperatorAlgebra, Order, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["s", "c", "d"], Order::DegRevLex)?;
/// let algebra = OperatorAlgebra::with_table(&ring, "d(s) = c, d(c) = -s", &cx)?;
/// assert_eq!(algebra.parse("d^2*s", &cx)?.to_string(), "s*d^2 + 2*c*d - s");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperatorAlgebra {
    ring: Ring,
    ore: Arc<[(usize, Action)]>,
}

/// The best attempt to write the solutions of A·u = 0 as u = B·v for arbitrary v.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parametrization {
    /// B, whose columns generate the right kernel of A.
    pub matrix: Matrix,
    /// Whether the rows of A generate all equations that B·v satisfies.
    pub exact: bool,
    /// Further equations that B·v satisfies, as normal forms modulo A; no rows if it is exact.
    pub obstructions: Matrix,
}

impl OperatorAlgebra {
    /// The algebra with a table of entries (operator, symbol, derivative); derivatives that are not listed are zero.
    ///
    /// An operator is the index of a variable. A symbol is that of an earlier variable, or of a parameter, which are
    /// counted after the variables. The derivations must commute, and f·d must be larger in the order of the ring than
    /// every term of the derivative of f by d.
    pub fn new(ring: &Ring, table: &[(usize, usize, Poly)], cx: &Context) -> Result<OperatorAlgebra> {
        let field = ring.over_fractions()?;
        let names = ring.symbols();
        let mut images: FxHashMap<usize, FxHashMap<usize, Poly>> = FxHashMap::default();
        for (operator, symbol, image) in table {
            ring.check_variable(*operator)?;
            field.check_same(&image.ring().over_fractions()?)?;
            if *symbol >= names.len() {
                fail!(BadArgument, "there is no symbol with index {symbol}: the ring has {}", names.len());
            }
            if images.entry(*operator).or_default().insert(*symbol, image.to_ring(&field, cx)?).is_some() {
                fail!(BadArgument, "the table gives {}({}) twice", names[*operator], names[*symbol]);
            }
        }
        images.values_mut().for_each(|images| images.retain(|_, image| !image.is_zero()));
        let images: Vec<(usize, Vec<_>)> =
            sort::entries(images).into_iter().map(|(var, own)| (var, sort::entries(own))).collect();
        check_table(&field, &images, cx)?;
        let ore = images.into_iter().map(|(var, images)| (var, Action::Derivation(images))).collect();
        Ok(OperatorAlgebra { ring: field, ore })
    }

    /// The ring of the elements: the given one, with Q in the place of Z.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The variables that are operators, ascending.
    pub(super) fn operators(&self) -> impl Iterator<Item = usize> {
        self.ore.iter().map(|(var, _)| *var)
    }

    /// The symbols on which some operator acts.
    pub(super) fn differentiated(&self) -> impl Iterator<Item = usize> {
        derivations(&self.ore).flat_map(|(_, images)| images).map(|(symbol, _)| *symbol)
    }

    pub(super) fn element(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        if *poly.ring() == self.ring {
            return Ok(poly.clone());
        }
        self.ring.check_same(&poly.ring().over_fractions()?).and_then(|()| poly.to_ring(&self.ring, cx))
    }

    fn free(&self, matrix: &Matrix, order: &ModuleOrder, cx: &Context) -> Result<Free> {
        Free::new(&self.ring, &self.ore, matrix.columns(), order, cx)
    }

    /// The product a·b.
    pub fn mul(&self, a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
        product(&self.ore, &self.element(a, cx)?, &self.element(b, cx)?, cx)
    }

    /// The product of two matrices of operators.
    pub fn matmul(&self, a: &Matrix, b: &Matrix, cx: &Context) -> Result<Matrix> {
        if a.columns() != b.rows() {
            let shape = |m: &Matrix| format!("{}×{}", m.rows(), m.columns());
            fail!(BadArgument, "a {} matrix cannot be multiplied by a {} matrix", shape(a), shape(b));
        }
        let right = b.sparse_rows(&self.ring, cx)?;
        let mut rows = Vec::new();
        for row in a.sparse_rows(&self.ring, cx)? {
            let mut parts: FxHashMap<usize, Vec<Poly>> = FxHashMap::default();
            for (k, left) in &row {
                for (j, entry) in &right[*k] {
                    parts.entry(*j).or_default().push(product(&self.ore, left, entry, cx)?);
                }
            }
            rows.push(
                sort::entries(parts)
                    .into_iter()
                    .map(|(j, parts)| Ok((j, sum(&self.ring, &parts, cx)?)))
                    .collect::<Result<_>>()?,
            );
        }
        Matrix::from_sparse_rows(&self.ring, &rows, b.columns(), cx)
    }

    /// The formal adjoint: the transpose, with each f·dᵏ replaced by (-d)ᵏ·f. It reverses products.
    pub fn adjoint(&self, matrix: &Matrix, cx: &Context) -> Result<Matrix> {
        let transpose = matrix.transpose();
        transpose.afford_entries(cx)?;
        let entries = transpose.entries().iter().map(|entry| adjoint(&self.ore, &self.element(entry, cx)?, cx));
        Matrix::new(&self.ring, matrix.columns(), matrix.rows(), entries.collect::<Result<_>>()?)
    }

    /// Completes the left module of the rows; a left ideal is one column. Algorithms: `gerdt`, `buchberger`,
    /// `homogenized`.
    pub fn left_module(&self, generators: &Matrix, order: &ModuleOrder, cx: &Context) -> Result<Submodule> {
        self.left_module_by(generators, order, cx.certifies(), cx.algorithm(), cx)
    }

    pub(crate) fn left_module_by(
        &self,
        generators: &Matrix,
        order: &ModuleOrder,
        sure: bool,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Submodule> {
        self.free(generators, order, cx)?.submodule(&generators.sparse_rows(&self.ring, cx)?, sure, algorithm, cx)
    }

    /// Writes rows as left combinations of the generators, as far as they can be.
    pub fn lift(&self, generators: &Matrix, rows: &Matrix, cx: &Context) -> Result<Lift> {
        self.free(generators, &ModuleOrder::default(), cx)?.lift_matrix(generators, rows, cx)
    }

    /// A matrix whose rows generate all s with s·A = 0.
    pub fn left_kernel(&self, matrix: &Matrix, cx: &Context) -> Result<Matrix> {
        self.left_kernel_by(matrix, cx.algorithm(), cx)
    }

    pub(crate) fn left_kernel_by(&self, matrix: &Matrix, algorithm: Algorithm, cx: &Context) -> Result<Matrix> {
        self.free(matrix, &ModuleOrder::default(), cx)?.kernel(matrix, algorithm, cx)
    }

    /// A matrix whose columns generate all c with A·c = 0.
    pub fn right_kernel(&self, matrix: &Matrix, cx: &Context) -> Result<Matrix> {
        self.right_kernel_by(matrix, cx.algorithm(), cx)
    }

    pub(crate) fn right_kernel_by(&self, matrix: &Matrix, algorithm: Algorithm, cx: &Context) -> Result<Matrix> {
        self.adjoint(&self.left_kernel_by(&self.adjoint(matrix, cx)?, algorithm, cx)?, cx)
    }

    /// Tests whether the system A·u = 0 can be parametrised, and gives the parametrisation.
    pub fn parametrize(&self, system: &Matrix, cx: &Context) -> Result<Parametrization> {
        let matrix = self.right_kernel_by(system, cx.algorithm(), cx)?;
        let rest = self
            .left_module_by(system, &ModuleOrder::default(), true, cx.algorithm(), cx)?
            .normal_forms(&self.left_kernel_by(&matrix, cx.algorithm(), cx)?, cx)?;
        let mut rows = rest.sparse_rows(&self.ring, cx)?;
        rows.retain(|row| !row.is_empty());
        let obstructions = Matrix::from_sparse_rows(&self.ring, &rows, system.columns(), cx)?;
        Ok(Parametrization { matrix, exact: rows.is_empty(), obstructions })
    }

    /// A parametrisation of what both parametrise: B₁·C₁, where (C₁; C₂) is the right kernel of (B₁ B₂).
    pub fn intersection(&self, first: &Matrix, second: &Matrix, cx: &Context) -> Result<Matrix> {
        self.intersection_by(first, second, cx.algorithm(), cx)
    }

    pub(crate) fn intersection_by(
        &self,
        first: &Matrix,
        second: &Matrix,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Matrix> {
        if first.rows() != second.rows() {
            fail!(BadArgument, "the parametrisations have {} and {} rows", first.rows(), second.rows());
        }
        let mut rows = first.sparse_rows(&self.ring, cx)?;
        let width = first.columns();
        for (row, more) in rows.iter_mut().zip(second.sparse_rows(&self.ring, cx)?) {
            row.extend(more.into_iter().map(|(j, entry)| (width + j, entry)));
        }
        let kernel = self.right_kernel_by(
            &Matrix::from_sparse_rows(&self.ring, &rows, width + second.columns(), cx)?,
            algorithm,
            cx,
        )?;
        let upper = kernel.entries()[..width * kernel.columns()].to_vec();
        self.matmul(first, &Matrix::new(&self.ring, width, kernel.columns(), upper)?, cx)
    }
}

fn check_table(ring: &Ring, table: &[(usize, Vec<(usize, Poly)>)], cx: &Context) -> Result<()> {
    let names = ring.symbols();
    let vars = ring.vars();
    let is_operator = |var: usize| table.binary_search_by_key(&var, |entry| entry.0).is_ok();
    for (operator, images) in table {
        for (symbol, image) in images {
            let d = &names[*operator];
            let f = &names[*symbol];
            let terms = split_terms(image, vars, cx)?;
            let occurring = || (0..vars).filter(|&var| terms.iter().any(|term| term.0[var] > 0));
            if let Some(var) = occurring().chain([*symbol]).find(|&var| is_operator(var)) {
                fail!(BadArgument, "the entry {d}({f}) = {image} holds the operator {} as a function", names[var]);
            }
            if *symbol >= vars {
                if let Some(var) = occurring().next() {
                    fail!(BadArgument, "{f} is a parameter, so {d}({f}) cannot hold the variable {}", names[var]);
                }
                continue;
            }
            if symbol > operator {
                fail!(BadArgument, "{f} must come before its operator {d} among the variables");
            }
            let lead: Vec<u64> = (0..vars).map(|var| u64::from(var == *symbol || var == *operator)).collect();
            if terms.iter().any(|term| ring.rows().compare(&term.0, &lead).is_gt()) {
                let degrees = table.iter().flat_map(|entry| &entry.1).filter_map(|entry| entry.1.total_degree());
                let top = degrees.max().unwrap_or(1).max(1);
                let weights: Vec<String> =
                    (0..vars).map(|var| if is_operator(var) { top } else { 1 }.to_string()).collect();
                fail!(
                    BadArgument,
                    "the order {} does not suit the table: {f}*{d} must be larger than {d}({f}) = {image}; weighted({}) would do",
                    ring.order(),
                    weights.join(",")
                );
            }
        }
    }
    for (i, (first, a)) in table.iter().enumerate() {
        for (second, b) in &table[..i] {
            for (symbol, _) in a.iter().chain(b) {
                let twice = |inner: &[(usize, Poly)], outer| match inner.iter().find(|entry| entry.0 == *symbol) {
                    Some((_, image)) => derive(outer, image, cx),
                    None => Ok(ring.constant(0)),
                };
                let one = twice(a, b)?;
                let other = twice(b, a)?;
                let [d, e, f] = [*second, *first, *symbol].map(|i| &names[i]);
                if one != other {
                    fail!(
                        BadArgument,
                        "the derivations {d} and {e} do not commute: {d}({e}({f})) = {one}, but {e}({d}({f})) = {other}"
                    );
                }
            }
        }
    }
    Ok(())
}
