//! Matrices and their parts. Linear algebra is declared in `operations/matrix.toml`.

use super::call::{produce, query};
use super::handle::{Object, borrow, get, get_list};
use super::raw::{Out, natural};
use super::state::ContextHandle;
use crate::{Matrix, Poly, Ring};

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
        let matrix = borrow::<Matrix>(matrix, "matrix")?;
        Ok(matrix.ring().clone())
    })
}

/// The number of rows.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_rows(context: Option<&ContextHandle>, matrix: Option<&Object>, rows: Out<i64>) -> i32 {
    query(context, rows, || {
        let matrix = borrow::<Matrix>(matrix, "matrix")?;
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
        let matrix = borrow::<Matrix>(matrix, "matrix")?;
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
            (borrow::<Matrix>(matrix, "matrix")?, natural::<usize>(row, "row")?, natural::<usize>(column, "column")?);
        matrix.copy_of_entry(row, column)
    })
}
