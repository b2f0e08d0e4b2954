//! Algebras of differential operators in the C ABI.

use super::call::{compute, produce};
use super::handle::{Object, borrow, get, kind, record};
use super::module::{lift_record, module_order};
use super::raw::{Out, optional_text, text};
use super::state::ContextHandle;
use crate::control::Context;
use crate::{Matrix, OperatorAlgebra, Parametrization, Poly, Ring};
use std::ffi::c_char;

/// A ring in which some variables are derivations of the others.
pub const ELIM_KIND_ALGEBRA: i32 = 13;

kind!(OperatorAlgebra, ELIM_KIND_ALGEBRA, "an operator algebra");

/// Makes an algebra of differential operators from a ring and a table such as "dx(s) = c, dx(c) = -s". A variable dx
/// has dx(x) = 1 without being told, so NULL or "" gives the Weyl algebra of a ring in x, y, dx, dy. Operators are
/// polynomials of the ring, read with their functions on the left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_algebra_new(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    table: *const c_char,
    algebra: Out<*mut Object>,
) -> i32 {
    compute(context, algebra, || {
        let ring = get::<Ring>(ring, "ring")?;
        // SAFETY: the caller passes NULL or strings.
        let table = unsafe { optional_text(table).unwrap_or_default() };
        Ok(move |cx: &Context| OperatorAlgebra::with_table(&ring, &table, cx))
    })
}

/// The ring of the operators: the given one, with Q in the place of Z.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_ring(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<OperatorAlgebra>(algebra, "algebra")?.ring().clone()))
}

/// Reads an operator, whose factors are multiplied in the order written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_algebra_parse(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    source: *const c_char,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let algebra = get::<OperatorAlgebra>(algebra, "algebra")?;
        // SAFETY: the caller passes NULL or strings.
        let source = unsafe { text(source, "source")? };
        Ok(move |cx: &Context| algebra.parse(&source, cx))
    })
}

/// Reads a matrix of operators, or a list of them as one column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_algebra_parse_matrix(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    source: *const c_char,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let algebra = get::<OperatorAlgebra>(algebra, "algebra")?;
        // SAFETY: the caller passes NULL or strings.
        let source = unsafe { text(source, "source")? };
        Ok(move |cx: &Context| algebra.parse_matrix(&source, cx))
    })
}

/// The product of two operators.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_mul(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    compute(context, product, || {
        let (algebra, a, b) = (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| algebra.mul(&a, &b, cx))
    })
}

/// The product of two matrices of operators.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_matmul(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    compute(context, product, || {
        let (algebra, a, b) =
            (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(a, "a")?, get::<Matrix>(b, "b")?);
        Ok(move |cx: &Context| algebra.matmul(&a, &b, cx))
    })
}

/// The formal adjoint of a matrix of operators.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_adjoint(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    matrix: Option<&Object>,
    adjoint: Out<*mut Object>,
) -> i32 {
    compute(context, adjoint, || {
        let (algebra, matrix) = (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(matrix, "matrix")?);
        Ok(move |cx: &Context| algebra.adjoint(&matrix, cx))
    })
}

/// Completes the left module that the rows of a matrix of operators generate. A left ideal is one column. The order and
/// the algorithms are those of `elim_module_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_algebra_left_module(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    generators: Option<&Object>,
    order: *const c_char,
    module: Out<*mut Object>,
) -> i32 {
    compute(context, module, || {
        let (algebra, generators) =
            (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(generators, "generators")?);
        // SAFETY: the caller passes NULL or strings.
        let order = unsafe { optional_text(order).unwrap_or_default() };
        Ok(move |cx: &Context| algebra.left_module(&generators, &module_order(&order)?, cx))
    })
}

/// Writes rows as left combinations of the rows of a matrix of operators. The result is a record like that of
/// `elim_matrix_lift`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_lift(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    generators: Option<&Object>,
    rows: Option<&Object>,
    lift: Out<*mut Object>,
) -> i32 {
    compute(context, lift, || {
        let (algebra, generators, rows) = (
            get::<OperatorAlgebra>(algebra, "algebra")?,
            get::<Matrix>(generators, "generators")?,
            get::<Matrix>(rows, "rows")?,
        );
        Ok(move |cx: &Context| algebra.lift(&generators, &rows, cx).map(lift_record))
    })
}

/// A matrix whose rows generate the left kernel of a matrix of operators.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_left_kernel(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    matrix: Option<&Object>,
    kernel: Out<*mut Object>,
) -> i32 {
    compute(context, kernel, || {
        let (algebra, matrix) = (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(matrix, "matrix")?);
        Ok(move |cx: &Context| algebra.left_kernel(&matrix, cx))
    })
}

/// A matrix whose columns generate the right kernel of a matrix of operators.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_right_kernel(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    matrix: Option<&Object>,
    kernel: Out<*mut Object>,
) -> i32 {
    compute(context, kernel, || {
        let (algebra, matrix) = (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(matrix, "matrix")?);
        Ok(move |cx: &Context| algebra.right_kernel(&matrix, cx))
    })
}

/// Parametrises the solutions of A*u = 0 as u = B*v, as far as that can be done. The result is a record of the `matrix`
/// B; `exact`; and the matrix `obstructions` of further equations that B*v satisfies if it is not exact.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_parametrize(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    matrix: Option<&Object>,
    parametrization: Out<*mut Object>,
) -> i32 {
    compute(context, parametrization, || {
        let (algebra, matrix) = (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(matrix, "matrix")?);
        Ok(move |cx: &Context| {
            let Parametrization { matrix, exact, obstructions } = algebra.parametrize(&matrix, cx)?;
            Ok(record! { matrix: matrix, exact: exact, obstructions: obstructions })
        })
    })
}

/// A parametrisation of what two matrices of operators both parametrise.
#[unsafe(no_mangle)]
pub extern "C" fn elim_algebra_intersection(
    context: Option<&ContextHandle>,
    algebra: Option<&Object>,
    a: Option<&Object>,
    b: Option<&Object>,
    intersection: Out<*mut Object>,
) -> i32 {
    compute(context, intersection, || {
        let (algebra, a, b) =
            (get::<OperatorAlgebra>(algebra, "algebra")?, get::<Matrix>(a, "a")?, get::<Matrix>(b, "b")?);
        Ok(move |cx: &Context| algebra.intersection(&a, &b, cx))
    })
}
