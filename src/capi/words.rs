//! Polynomials and matrices as arrays of machine words, and look-ups that allocate nothing.

use super::call::{compute, produce, query, run};
use super::handle::{Object, borrow, get, get_list, peek};
use super::raw::{self, Out, array, buffer, fill, natural, naturals, place};
use super::spares::{small_binary, small_call, written};
use super::state::ContextHandle;
use super::status::ELIM_OK;
use crate::arith::Int;
use crate::control::{Context, fail};
use crate::poly::{Point, Target};
use crate::{Matrix, Poly, Ring};
use std::ffi::c_char;

/// The number of variables.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ring_variable_count(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    count: Out<i64>,
) -> i32 {
    query(context, count, || Ok(borrow::<Ring>(ring, "ring")?.vars() as i64))
}

/// The number of exponents in a term: one for each variable, each parameter and each algebraic generator.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ring_term_width(context: Option<&ContextHandle>, ring: Option<&Object>, width: Out<i64>) -> i32 {
    query(context, width, || Ok(borrow::<Ring>(ring, "ring")?.names().len() as i64))
}

/// The index of the variable with this name. For a parameter it is the number of variables plus its place among those.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_ring_find(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    name: *const c_char,
    index: Out<i64>,
) -> i32 {
    query(context, index, || {
        // SAFETY: the caller passes a string.
        let name = unsafe { raw::borrowed_text(name, "name") }?;
        Ok(borrow::<Ring>(ring, "ring")?.symbol_index(&name)? as i64)
    })
}

/// The variable or parameter with this index, as a polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ring_generator(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    index: i64,
    generator: Out<*mut Object>,
) -> i32 {
    produce(context, generator, || borrow::<Ring>(ring, "ring")?.generator(natural(index, "index")?))
}

/// The number of terms of the numerator, as a polynomial in the variables and the parameters.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_term_count(context: Option<&ContextHandle>, poly: Option<&Object>, count: Out<i64>) -> i32 {
    query(context, count, || Ok(borrow::<Poly>(poly, "poly")?.term_count() as i64))
}

/// The value of a polynomial that is an integer; a residue lies in 0..p-1. `ELIM_LIMIT` if it does not fit.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_word(context: Option<&ContextHandle>, poly: Option<&Object>, value: Out<i64>) -> i32 {
    query(context, value, || match borrow::<Poly>(poly, "poly")?.as_integer() {
        Some(value) => value.to_word(),
        None => fail!(Unsupported, "the polynomial is not an integer"),
    })
}

/// The value at a point of `count` integers, one for each variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_evaluate_words(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    point: *const i64,
    count: i64,
    value: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller passes that many integers.
    let point = || unsafe { array(point, natural(count, "count")?, "point") };
    if small_binary(context, [poly, poly], value, |target, poly, _| target.value(poly, Point::Words(point().ok()?))) {
        return ELIM_OK;
    }
    compute(context, value, || {
        let poly = get::<Poly>(poly, "poly")?;
        let point = point()?.to_vec();
        Ok(move |cx: &Context| poly.evaluate_words(&point, cx))
    })
}

/// The polynomial in one variable with `count` integer coefficients, lowest power first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_from_words(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    var: i64,
    coefficients: *const i64,
    count: i64,
    poly: Out<*mut Object>,
) -> i32 {
    // SAFETY: the caller passes that many integers.
    let coefficients = || unsafe { array(coefficients, natural(count, "count")?, "coefficients") };
    let directly = |cx: &Context| {
        let ring = peek(ring).filter(|_| var == 0)?;
        written(cx, ring, |target: Target| target.with_words(ring, coefficients().ok()?))
    };
    if small_call(context, poly, directly) {
        return ELIM_OK;
    }
    compute(context, poly, || {
        let ring = get::<Ring>(ring, "ring")?;
        let var = natural(var, "var")?;
        let coefficients = coefficients()?.to_vec();
        Ok(move |cx: &Context| Poly::from_words(&ring, var, &coefficients, cx))
    })
}

/// Writes the coefficients of a polynomial in one variable alone, lowest power first: as many as the degree plus 1.
/// They must be integers that fit; residues lie in 0..p-1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_words(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    coefficients: *mut i64,
    capacity: i64,
) -> i32 {
    run(context, |state| {
        let poly = borrow::<Poly>(poly, "poly")?;
        let var = natural(var, "var")?;
        let count = poly.degree(var)?.map_or(0, |degree| degree as usize + 1);
        // SAFETY: the caller's array has that capacity.
        let room = unsafe { buffer(coefficients, capacity, count, "coefficients") }?;
        poly.to_words(var, &state.for_call()).map(|words| fill(room, words))
    })
}

/// Makes a matrix from rows * columns integers, row by row. It stores them as plain numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_from_words(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    rows: i64,
    columns: i64,
    entries: *const i64,
    count: i64,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let ring = get::<Ring>(ring, "ring")?;
        let shape = [natural(rows, "rows")?, natural(columns, "columns")?];
        // SAFETY: the caller passes that many integers.
        let entries = unsafe { array(entries, natural(count, "count")?, "entries") }?.to_vec();
        Ok(move |cx: &Context| Matrix::from_words(&ring, shape[0], shape[1], &entries, cx))
    })
}

/// Writes the entries of a matrix, row by row. They must be integers that fit; residues lie in 0..p-1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_words(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    entries: *mut i64,
    capacity: i64,
) -> i32 {
    run(context, |state| {
        let matrix = borrow::<Matrix>(matrix, "matrix")?;
        // SAFETY: the caller's array has that capacity.
        let room = unsafe { buffer(entries, capacity, matrix.rows() * matrix.columns(), "entries") }?;
        matrix.to_words(&state.for_call()).map(|words| fill(room, words))
    })
}

/// Makes a matrix from `count` integers of any size, row by row. `sizes` and `limbs` are as for `elim_poly_from_terms`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_from_limbs(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    rows: i64,
    columns: i64,
    sizes: *const i64,
    limbs: *const i64,
    count: i64,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let ring = get::<Ring>(ring, "ring")?;
        let shape = [natural(rows, "rows")?, natural(columns, "columns")?];
        // SAFETY: the caller's arrays have the lengths that the documentation gives.
        let entries = unsafe { raw::integers(sizes, limbs, natural(count, "count")?) }?;
        Ok(move |cx: &Context| Matrix::from_integers(&ring, shape[0], shape[1], entries.clone(), cx))
    })
}

/// Writes the entries of a matrix of integers as `elim_matrix_from_limbs` reads them, and the number of their limbs.
/// With both arrays NULL and both capacities 0, it writes that number alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_limbs(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    sizes: *mut i64,
    limbs: *mut i64,
    size_capacity: i64,
    limb_capacity: i64,
    limb_count: Out<i64>,
) -> i32 {
    run(context, |state| {
        let matrix = borrow::<Matrix>(matrix, "matrix")?;
        let limb_count = place(limb_count, "limb_count")?;
        let cx = &state.for_call();
        let mut total = 0;
        let mut count = |entry: &Int| {
            total += entry.magnitude().len();
            Ok(())
        };
        matrix.visit_integers(&mut count, cx)?;
        if !(sizes.is_null() && limbs.is_null() && size_capacity == 0 && limb_capacity == 0) {
            // SAFETY: the caller's arrays are distinct, and have the room that the capacities say.
            let [mut sizes, mut limbs] = unsafe {
                let area = matrix.rows() * matrix.columns();
                [buffer(sizes, size_capacity, area, "sizes")?, buffer(limbs, limb_capacity, total, "limbs")?]
            };
            let mut write = |entry: &Int| {
                raw::write_integer(entry, &mut sizes, &mut limbs);
                Ok(())
            };
            matrix.visit_integers(&mut write, cx)?;
        }
        limb_count.write(total as i64);
        Ok(())
    })
}

/// Makes a sparse matrix from the list of its `entries`, whose rows and columns are in two arrays of as many indices.
/// They may come in any order, and those of one place are added. All other entries are zero, and take no memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_matrix_sparse(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    rows: i64,
    columns: i64,
    row_indices: *const i64,
    row_count: i64,
    column_indices: *const i64,
    column_count: i64,
    entries: Option<&Object>,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let ring = get::<Ring>(ring, "ring")?;
        let shape = [natural(rows, "rows")?, natural(columns, "columns")?];
        let values = get_list::<Poly>(entries, "entries")?;
        if [row_count, column_count] != [values.len() as i64; 2] {
            fail!(BadArgument, "there are {row_count} rows and {column_count} columns for {} entries", values.len());
        }
        // SAFETY: the caller passes that many indices.
        let [rows, columns]: [Vec<usize>; 2] = unsafe {
            [
                naturals(row_indices, row_count, "row_indices")?,
                naturals(column_indices, column_count, "column_indices")?,
            ]
        };
        let entries: Vec<_> = rows.into_iter().zip(columns).zip(values).map(|((i, j), value)| (i, j, value)).collect();
        Ok(move |cx: &Context| Matrix::sparse(&ring, shape[0], shape[1], entries.clone(), cx))
    })
}
