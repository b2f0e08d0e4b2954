//! Submodules of free modules, syzygies, cofactors and resolutions in the C ABI. Vectors are the rows of matrices.

use super::call::{compute, produce, query};
use super::handle::{Object, Record, borrow, get, get_list, index_lists, kind, record};
use super::raw::{Out, optional_text};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{Betti, Hilbert, JanetRows, Lift, Matrix, ModuleOrder, Poly, Resolution, Submodule};
use std::ffi::c_char;

/// A left submodule of a free module, completed in an order.
pub const ELIM_KIND_MODULE: i32 = 12;

kind!(Submodule, ELIM_KIND_MODULE, "a module");

pub(super) fn module_order(text: &str) -> Result<ModuleOrder> {
    if text.is_empty() { Ok(ModuleOrder::default()) } else { text.parse() }
}

pub(super) fn lift_record(Lift { cofactors, remainders }: Lift) -> Record {
    record! { cofactors: cofactors, remainders: remainders }
}

pub(super) fn hilbert_record(Hilbert { numerator, polynomial, dimension, degree }: Hilbert) -> Record {
    record! { numerator: numerator, polynomial: polynomial, dimension: dimension, degree: degree }
}

/// Completes the module that the rows of a matrix generate. `order` is "top", "pot" or "blocks(1,2)"; NULL or "" means
/// "top". Algorithms: gerdt, buchberger, homogenized, f4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_module_new(
    context: Option<&ContextHandle>,
    generators: Option<&Object>,
    order: *const c_char,
    module: Out<*mut Object>,
) -> i32 {
    compute(context, module, || {
        let generators = get::<Matrix>(generators, "generators")?;
        // SAFETY: the caller passes NULL or strings.
        let order = unsafe { optional_text(order).unwrap_or_default() };
        Ok(move |cx: &Context| Submodule::new(&generators, &module_order(&order)?, cx))
    })
}

/// The ring of the results: that of the generators, with Q in the place of Z.
#[unsafe(no_mangle)]
pub extern "C" fn elim_module_ring(
    context: Option<&ContextHandle>,
    module: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<Submodule>(module, "module")?.ring().clone()))
}

/// Whether no step that led to the basis of the module could have erred by chance.
#[unsafe(no_mangle)]
pub extern "C" fn elim_module_is_proved(
    context: Option<&ContextHandle>,
    module: Option<&Object>,
    proved: Out<i32>,
) -> i32 {
    query(context, proved, || Ok(borrow::<Submodule>(module, "module")?.is_proved().into()))
}

/// The reduced Groebner basis of a module, as a matrix of monic rows in ascending order.
#[unsafe(no_mangle)]
pub extern "C" fn elim_module_groebner(
    context: Option<&ContextHandle>,
    module: Option<&Object>,
    rows: Out<*mut Object>,
) -> i32 {
    compute(context, rows, || {
        let module = get::<Submodule>(module, "module")?;
        Ok(move |cx: &Context| module.groebner(cx))
    })
}

/// The minimal Janet basis of a module. It is a record of the matrix `rows`, and `multiplicative_variables`, with a
/// list of the indices of the multiplicative variables for each row.
#[unsafe(no_mangle)]
pub extern "C" fn elim_module_janet(
    context: Option<&ContextHandle>,
    module: Option<&Object>,
    janet: Out<*mut Object>,
) -> i32 {
    compute(context, janet, || {
        let module = get::<Submodule>(module, "module")?;
        Ok(move |cx: &Context| {
            let JanetRows { rows, multiplicative_variables } = module.janet(cx)?;
            Ok(record! { rows: rows, multiplicative_variables: index_lists(multiplicative_variables, cx)? })
        })
    })
}

/// The matrix of the normal forms of the rows of a matrix; a row becomes zero just if it is in the module.
#[unsafe(no_mangle)]
pub extern "C" fn elim_module_normal_forms(
    context: Option<&ContextHandle>,
    module: Option<&Object>,
    rows: Option<&Object>,
    normal_forms: Out<*mut Object>,
) -> i32 {
    compute(context, normal_forms, || {
        let (module, rows) = (get::<Submodule>(module, "module")?, get::<Matrix>(rows, "rows")?);
        Ok(move |cx: &Context| module.normal_forms(&rows, cx))
    })
}

/// The Hilbert series of the quotient by the leading module, with all components in degree 0. It is a record like that
/// of `elim_basis_hilbert`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_module_hilbert(
    context: Option<&ContextHandle>,
    module: Option<&Object>,
    hilbert: Out<*mut Object>,
) -> i32 {
    compute(context, hilbert, || {
        let module = get::<Submodule>(module, "module")?;
        Ok(move |cx: &Context| module.hilbert(cx).map(hilbert_record))
    })
}

/// A matrix whose rows generate the syzygies of the rows of a matrix; minimally, if those are homogeneous.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_syzygies(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    syzygies: Out<*mut Object>,
) -> i32 {
    compute(context, syzygies, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.syzygies(cx))
    })
}

/// Writes rows in terms of the rows of a matrix. The result is a record of two matrices, with rows = `cofactors` *
/// matrix + `remainders`; a remainder is zero just for a member of the module.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_lift(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    rows: Option<&Object>,
    lift: Out<*mut Object>,
) -> i32 {
    compute(context, lift, || {
        let (matrix, rows) = (get::<Matrix>(matrix, "matrix")?, get::<Matrix>(rows, "rows")?);
        Ok(move |cx: &Context| matrix.lift(&rows, cx).map(lift_record))
    })
}

/// Writes a polynomial in terms of a list of generators of an ideal. The result is a record of the list `cofactors` and
/// the normal form `remainder`, which is zero just for a member.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_lift(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    generators: Option<&Object>,
    lift: Out<*mut Object>,
) -> i32 {
    compute(context, lift, || {
        let (poly, generators) = (get::<Poly>(poly, "poly")?, get_list::<Poly>(generators, "generators")?);
        Ok(move |cx: &Context| {
            let (cofactors, remainder) = poly.lift(&generators, cx)?;
            Ok(record! { cofactors: cofactors, remainder: remainder })
        })
    })
}

/// A free resolution of the quotient by the rows of a matrix. It is a record of the list `maps`, in which the rows of
/// each matrix generate the syzygies of the one before; `minimal`, which holds for homogeneous rows; and then
/// `degrees`, with a list of the degrees of the generators of each free module.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_resolution(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    resolution: Out<*mut Object>,
) -> i32 {
    compute(context, resolution, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| {
            let Resolution { maps, minimal, degrees } = matrix.resolution(cx)?;
            Ok(record! { maps: maps, minimal: minimal, degrees: degrees })
        })
    })
}

/// The graded Betti numbers of the quotient by the homogeneous rows of a matrix. Those that are not zero come as a list
/// of records of the integers `index`, `degree` and `count`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_betti(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    betti: Out<*mut Object>,
) -> i32 {
    compute(context, betti, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| {
            let entry = |Betti { index, degree, count }| record! { index: index, degree: degree, count: count };
            Ok(matrix.betti(cx)?.into_iter().map(entry).collect::<Vec<_>>())
        })
    })
}
