//! Matrices, and linear algebra on them.

use super::call::{compute, produce, query};
use super::context::ContextHandle;
use super::handle::{Object, Record, get, get_list, record};
use super::raw::{Out, natural, text};
use crate::control::Context;
use crate::{Matrix, Poly, Ring};
use std::ffi::c_char;

/// Makes a matrix from a list of polynomials, row by row.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_new(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    rows: i64,
    columns: i64,
    entries: Option<&Object>,
    matrix: Out<*mut Object>,
) -> i32 {
    produce(context, matrix, || {
        let (ring, rows, columns, entries) = (
            get::<Ring>(ring, "ring")?,
            natural::<usize>(rows, "rows")?,
            natural::<usize>(columns, "columns")?,
            get_list::<Poly>(entries, "entries")?,
        );
        Matrix::new(&ring, rows, columns, entries)
    })
}

/// The ring of the entries.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_ring(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(matrix.ring().clone())
    })
}

/// The number of rows.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_rows(context: Option<&ContextHandle>, matrix: Option<&Object>, rows: Out<i64>) -> i32 {
    query(context, rows, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(matrix.rows() as i64)
    })
}

/// The number of columns.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_columns(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    columns: Out<i64>,
) -> i32 {
    query(context, columns, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(matrix.columns() as i64)
    })
}

/// One entry.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_entry(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    row: i64,
    column: i64,
    entry: Out<*mut Object>,
) -> i32 {
    produce(context, entry, || {
        let (matrix, row, column) =
            (get::<Matrix>(matrix, "matrix")?, natural::<usize>(row, "row")?, natural::<usize>(column, "column")?);
        matrix.entry(row, column).cloned()
    })
}

/// The transpose.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_transpose(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    transpose: Out<*mut Object>,
) -> i32 {
    compute(context, transpose, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |_: &Context| Ok(matrix.transpose()))
    })
}

/// The product of two matrices.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_mul(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    compute(context, product, || {
        let (a, b) = (get::<Matrix>(a, "a")?, get::<Matrix>(b, "b")?);
        Ok(move |cx: &Context| a.mul(&b, cx))
    })
}

/// The fraction-free LU decomposition Pr A Pc = L D^-1 U, for any shape and rank: a record of the `rank`, the lists
/// `row_order` and `column_order` (which row or column of A stands at each place), the matrices `lower`, `diagonal` and
/// `upper`, and the last pivot as `denominator`. Algorithms: bareiss, bareiss-column, bareiss-plain.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_fflu(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    lu: Out<*mut Object>,
) -> i32 {
    compute(context, lu, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| {
            matrix.fflu(cx).map(|lu| {
                record! { rank: lu.rank, row_order: lu.row_order, column_order: lu.column_order,
                lower: lu.lower, diagonal: lu.diagonal, upper: lu.upper, denominator: lu.denominator }
            })
        })
    })
}

/// The determinant; 1 for the empty matrix. Algorithms: bareiss, bareiss-column, bareiss-plain, minors, modular,
/// sparse, p-adic, pencil.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_det(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    determinant: Out<*mut Object>,
) -> i32 {
    compute(context, determinant, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.det(cx))
    })
}

/// The rank. Its algorithms, and those of echelon forms and solving, are those of `elim_matrix_det` except minors and
/// pencil.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_rank(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    rank: Out<*mut Object>,
) -> i32 {
    compute(context, rank, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.rank(cx))
    })
}

/// A record of the lists `rows` and `columns`: the indices of the first independent ones.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_rank_profile(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    profile: Out<*mut Object>,
) -> i32 {
    compute(context, profile, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.rank_profile(cx).map(|(rows, columns)| record! { rows: rows, columns: columns }))
    })
}

/// The reduced row echelon form in lowest terms: a record of `matrix`, `denominator` and the list of columns `pivots`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_echelon(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    echelon: Out<*mut Object>,
) -> i32 {
    compute(context, echelon, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| {
            matrix.echelon(cx).map(|e| record! { matrix: e.matrix, denominator: e.denominator, pivots: e.pivots })
        })
    })
}

/// A matrix whose columns are a basis of the solutions of A x = 0.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_nullspace(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    basis: Out<*mut Object>,
) -> i32 {
    compute(context, basis, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.nullspace(cx))
    })
}

/// A record of the `matrix` X and `denominator` d with A X = d B, in lowest terms, for any shape and rank;
/// `ELIM_UNDEFINED` if there is no solution.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_solve(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    solution: Out<*mut Object>,
) -> i32 {
    compute(context, solution, || {
        let (a, b) = (get::<Matrix>(a, "a")?, get::<Matrix>(b, "b")?);
        Ok(move |cx: &Context| a.solve(&b, cx).map(over))
    })
}

/// A record of the `matrix` X and `denominator` d with A X = d I, in lowest terms; `ELIM_UNDEFINED` if A is singular.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_inverse(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    inverse: Out<*mut Object>,
) -> i32 {
    compute(context, inverse, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.inverse(cx).map(over))
    })
}

/// A record of the adjugate as `matrix` and the determinant as `denominator`; also for a singular matrix.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_adjugate(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    adjugate: Out<*mut Object>,
) -> i32 {
    compute(context, adjugate, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.adjugate(cx).map(over))
    })
}

/// det(t - A), where t is the named variable. If the ring lacks it, the result lies in a ring with t as its first
/// variable. Algorithms: modular, berkowitz.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_charpoly(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    variable: *const c_char,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        // SAFETY: the caller passes a string.
        let (matrix, variable) = (get::<Matrix>(matrix, "matrix")?, unsafe { text(variable, "variable") }?);
        Ok(move |cx: &Context| matrix.charpoly(&variable, cx))
    })
}

fn over((matrix, denominator): (Matrix, Poly)) -> Record {
    record! { matrix: matrix, denominator: denominator }
}
