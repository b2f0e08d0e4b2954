//! Submodules of free modules: bases, normal forms, syzygies, cofactors and free resolutions.
//!
//! Vectors are the rows of matrices, and scalars act from the left. The same code serves polynomials and, through
//! [`ore`](super::ore), differential and shift operators. Only the basis of a [`Submodule`] can take
//! random steps.

mod complete;
mod cones;
mod frame;
mod free;
mod homological;
mod lifted;
mod matrices;
mod relations;
mod resolution;
mod rows;
mod schreyer;

pub(crate) use free::Free;
pub use homological::Subquotient;
pub use resolution::{Betti, Resolution};
pub(crate) use rows::{ModuleMonomial, SparseRow};

use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use complete::Completed;
use std::sync::Arc;

/// How the components of a free module enter its order. The first component is the largest.
///
/// As text: `top`, `pot` or `blocks(1,2)`; the first two are also called `orderly` and `elimination`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModuleOrder {
    /// By the monomial, then by the component.
    #[default]
    TermOverPosition,
    /// By the component, then by the monomial.
    PositionOverTerm,
    /// Consecutive blocks of components with these sizes: by the block, then by the monomial, then by the component.
    Blocks(Vec<usize>),
}

/// The left module that the rows of a matrix generate, completed in an order. Clones are cheap.
///
/// ```
/// use eliminant::{Coefficients, Context, ModuleOrder, Order, Ring, Submodule};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
/// let module = Submodule::new(&ring.parse_matrix("[[x, 1], [y, 0]]", &cx)?, &ModuleOrder::PositionOverTerm, &cx)?;
/// assert_eq!(module.groebner(&cx)?.to_string(), "[[0, y], [y, 0], [x, 1]]");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Submodule {
    pub(crate) free: Free,
    pub(crate) basis: Arc<Completed>,
}

/// The minimal Janet basis of a module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JanetRows {
    /// Monic, tail-reduced and ascending.
    pub rows: Matrix,
    /// For each row, the indices of its multiplicative variables, ascending.
    pub multiplicative_variables: Vec<Vec<usize>>,
}

/// Rows written in terms of generators: rows = cofactors·generators + remainders.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lift {
    /// One row for each row, and one column for each generator.
    pub cofactors: Matrix,
    /// The normal forms in the order term over position; zero just for members.
    pub remainders: Matrix,
}

impl Free {
    /// The rows of a matrix that belongs to this module.
    pub fn rows(&self, matrix: &Matrix, cx: &Context) -> Result<Vec<SparseRow>> {
        if matrix.columns() != self.rank() && matrix.rows() > 0 {
            fail!(BadArgument, "the vectors have {} components, but the module has {}", matrix.columns(), self.rank());
        }
        matrix.sparse_rows(&self.ring, cx)
    }

    /// Its basis may take random steps unless it must be `sure`.
    pub fn submodule(self, rows: &[SparseRow], sure: bool, algorithm: Algorithm, cx: &Context) -> Result<Submodule> {
        Ok(Submodule { basis: Arc::new(self.complete_as(rows, sure, algorithm, cx)?), free: self })
    }

    pub fn kernel(&self, matrix: &Matrix, algorithm: Algorithm, cx: &Context) -> Result<Matrix> {
        Matrix::from_sparse_rows(&self.ring, &self.syzygies(&self.rows(matrix, cx)?, algorithm, cx)?, matrix.rows(), cx)
    }

    pub fn lift_matrix(&self, generators: &Matrix, rows: &Matrix, cx: &Context) -> Result<Lift> {
        let lifted = self.lift(&self.rows(generators, cx)?, &self.rows(rows, cx)?, cx)?;
        let (remainders, cofactors): (Vec<SparseRow>, Vec<SparseRow>) = lifted.into_iter().unzip();
        Ok(Lift {
            cofactors: Matrix::from_sparse_rows(&self.ring, &cofactors, generators.rows(), cx)?,
            remainders: Matrix::from_sparse_rows(&self.ring, &remainders, self.rank(), cx)?,
        })
    }
}

impl Submodule {
    /// Completes the rows; over Z, as rows over Q. Algorithms: `gerdt`, `buchberger`, `homogenized`, `f4`.
    pub fn new(generators: &Matrix, order: &ModuleOrder, cx: &Context) -> Result<Submodule> {
        let free = Free::new(generators.ring(), &Arc::default(), generators.columns(), order, cx)?;
        let rows = free.rows(generators, cx)?;
        free.submodule(&rows, cx.certifies(), cx.algorithm(), cx)
    }

    /// Whether no step that led to the basis could have erred by chance. A context that certifies makes sure of that.
    pub fn is_proved(&self) -> bool {
        self.basis.proved
    }

    /// The ring of the results: that of the generators, with Q in the place of Z.
    pub fn ring(&self) -> &Ring {
        &self.free.ring
    }

    fn matrix(&self, rows: &[SparseRow], cx: &Context) -> Result<Matrix> {
        Matrix::from_sparse_rows(self.ring(), rows, self.free.rank(), cx)
    }

    /// The reduced Gröbner basis, as monic rows in ascending order.
    pub fn groebner(&self, cx: &Context) -> Result<Matrix> {
        self.matrix(&self.basis.rows, cx)
    }

    /// The minimal Janet basis. Janet division treats each component by itself.
    pub fn janet(&self, cx: &Context) -> Result<JanetRows> {
        let (rows, multiplicative_variables): (Vec<SparseRow>, _) = self.janet_rows(cx)?.into_iter().unzip();
        Ok(JanetRows { rows: self.matrix(&rows, cx)?, multiplicative_variables })
    }

    /// The normal form of each row; zero just for members.
    pub fn normal_forms(&self, rows: &Matrix, cx: &Context) -> Result<Matrix> {
        self.matrix(&self.free.normal_forms(&self.basis.rows, &self.free.rows(rows, cx)?, cx)?, cx)
    }
}

impl Matrix {
    fn row_space(&self, cx: &Context) -> Result<Free> {
        Free::new(self.ring(), &Arc::default(), self.columns(), &ModuleOrder::default(), cx)
    }

    /// A matrix S whose rows generate all s with s·A = 0; minimally, if the rows of A are homogeneous.
    pub fn syzygies(&self, cx: &Context) -> Result<Matrix> {
        self.row_space(cx)?.kernel(self, AUTO, cx)
    }

    /// Writes the rows of another matrix in terms of the rows of this one, as far as they can be.
    pub fn lift(&self, rows: &Matrix, cx: &Context) -> Result<Lift> {
        self.row_space(cx)?.lift_matrix(self, rows, cx)
    }
}

impl Poly {
    /// Cofactors c and the normal form r with self = Σ cᵢ·generatorᵢ + r; r is zero just for members of the ideal.
    pub fn lift(&self, generators: &[Poly], cx: &Context) -> Result<(Vec<Poly>, Poly)> {
        let column = |polys: &[Poly]| Matrix::new(self.ring(), polys.len(), 1, polys.to_vec());
        let Lift { cofactors, remainders } = column(generators)?.lift(&column(std::slice::from_ref(self))?, cx)?;
        Ok((cofactors.entries().to_vec(), remainders.entries()[0].clone()))
    }
}
