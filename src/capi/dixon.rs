//! Dixon matrices and resultants.

use super::call::compute;
use super::handle::{Object, get, get_list, record};
use super::raw::{Out, naturals};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{DixonMatrix, DixonResultant, Poly, Ring};

/// # Safety
/// The array has `count` items.
unsafe fn read_system(
    ring: Option<&Object>,
    polys: Option<&Object>,
    vars: *const i64,
    count: i64,
) -> Result<(Ring, Vec<Poly>, Vec<usize>)> {
    let (ring, polys) = (get(ring, "ring")?, get_list(polys, "polys")?);
    // SAFETY: the caller's promise.
    Ok((ring, polys, unsafe { naturals(vars, count, "vars") }?))
}

/// The Dixon matrix that eliminates `count` variables from one more polynomials. The record has `matrix`,
/// `row_monomials` and `column_monomials`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_dixon_matrix(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    vars: *const i64,
    count: i64,
    dixon: Out<*mut Object>,
) -> i32 {
    compute(context, dixon, || {
        // SAFETY: the caller passes that many variables.
        let (ring, polys, vars) = unsafe { read_system(ring, polys, vars, count) }?;
        Ok(move |cx: &Context| {
            let DixonMatrix { matrix, row_monomials, column_monomials } = ring.dixon_matrix(&polys, &vars, cx)?;
            Ok(record! { matrix: matrix, row_monomials: row_monomials, column_monomials: column_monomials })
        })
    })
}

/// The irreducible factors of the Dixon resultant that eliminates `count` variables from one more polynomials. The
/// record has the lists `factors`, `multiplicities` and `maybe_extraneous`; the `rows` and `columns` of the
/// minor; `complete`, whether it is sure to vanish at every solution; and `proved`. Algorithms: expand, interpolate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_dixon_resultant(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    vars: *const i64,
    count: i64,
    resultant: Out<*mut Object>,
) -> i32 {
    compute(context, resultant, || {
        // SAFETY: the caller passes that many variables.
        let (ring, polys, vars) = unsafe { read_system(ring, polys, vars, count) }?;
        Ok(move |cx: &Context| {
            let DixonResultant { factors, rows, columns, complete, proved } =
                ring.dixon_resultant(&polys, &vars, cx)?;
            let (multiplicities, doubts): (Vec<_>, Vec<_>) =
                factors.iter().map(|f| (f.multiplicity, f.maybe_extraneous)).unzip();
            let factors: Vec<_> = factors.into_iter().map(|f| f.polynomial).collect();
            Ok(record! {
                factors: factors,
                multiplicities: multiplicities,
                maybe_extraneous: doubts,
                rows: rows,
                columns: columns,
                complete: complete,
                proved: proved,
            })
        })
    })
}
