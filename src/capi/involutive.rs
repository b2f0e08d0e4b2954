//! Involutive structure and Hilbert series in the C ABI.

use super::call::compute;
use super::handle::{Object, Record, get, get_list, index_lists, record};
use super::module::hilbert_record;
use super::raw::{Out, natural, naturals, text};
use super::state::ContextHandle;
use crate::control::{Context, Result};
use crate::{
    Basis, Cone, Constructivity, ConstructivityWitness, Division, Poly, PommaretCoordinates, Regularity, Ring,
};
use std::ffi::c_char;

/// The Hilbert series of the quotient by the leading ideal, as a record: `numerator`, over (1-t)^n for n variables,
/// and `polynomial`, both in t over Q; the integers `dimension` and `degree`, which are -1 and 0 for the unit ideal.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_hilbert(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    hilbert: Out<*mut Object>,
) -> i32 {
    compute(context, hilbert, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| basis.hilbert(cx).map(hilbert_record))
    })
}

/// The Hilbert series for `count` positive weights of the variables, as its numerator in t over the product of all
/// 1 - t^weight. With no weights, all are 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_basis_hilbert_numerator(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    weights: *const i64,
    count: i64,
    numerator: Out<*mut Object>,
) -> i32 {
    compute(context, numerator, || {
        // SAFETY: the caller's promise.
        let weights = unsafe { naturals(weights, count, "weights") }?;
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| Ok(basis.hilbert_series(&weights, cx)?.numerator().clone()))
    })
}

/// The Hilbert function at the degrees below `terms`, as a list of integers. With no weights, all are 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_basis_hilbert_values(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    weights: *const i64,
    count: i64,
    terms: i64,
    values: Out<*mut Object>,
) -> i32 {
    compute(context, values, || {
        // SAFETY: the caller's promise.
        let weights = unsafe { naturals(weights, count, "weights") }?;
        let (basis, terms) = (get::<Basis>(basis, "basis")?, natural(terms, "terms")?);
        Ok(move |cx: &Context| {
            // Each value becomes a handle of its own.
            cx.afford(192.0 * terms as f64)?;
            basis.hilbert_series(&weights, cx)?.values(terms, cx)
        })
    })
}

/// The Hilbert function at one degree, which may be huge. With no weights, all are 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_basis_hilbert_value(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    weights: *const i64,
    count: i64,
    degree: i64,
    value: Out<*mut Object>,
) -> i32 {
    compute(context, value, || {
        // SAFETY: the caller's promise.
        let weights = unsafe { naturals(weights, count, "weights") }?;
        let (basis, degree) = (get::<Basis>(basis, "basis")?, natural(degree, "degree")?);
        Ok(move |cx: &Context| basis.hilbert_series(&weights, cx)?.value(degree, cx))
    })
}

/// The Hilbert quasi-polynomial, as a list of m polynomials in t over Q. At every large degree d, the one with the
/// index d modulo m gives the Hilbert function. With no weights, all are 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_basis_hilbert_quasi_polynomial(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    weights: *const i64,
    count: i64,
    polys: Out<*mut Object>,
) -> i32 {
    compute(context, polys, || {
        // SAFETY: the caller's promise.
        let weights = unsafe { naturals(weights, count, "weights") }?;
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| basis.hilbert_series(&weights, cx)?.quasi_polynomial(cx))
    })
}

pub(super) fn cone_record(cones: Vec<Cone>, cx: &Context) -> Result<Record> {
    let parts = cones.into_iter().map(|cone| (cone.polynomial, cone.multiplicative_variables));
    let (polynomials, multiplicative): (Vec<_>, Vec<_>) = parts.unzip();
    Ok(record! { polynomials: polynomials, multiplicative_variables: index_lists(multiplicative, cx)? })
}

fn verdict_record(verdict: Constructivity) -> Record {
    let (verdict, witness) = match verdict {
        Constructivity::Constructive => ("constructive", None),
        Constructivity::NotConstructive(witness) => ("not constructive", Some(witness)),
        Constructivity::Unknown => ("unknown", None),
    };
    match witness {
        None => record! { verdict: verdict.to_string() },
        Some(ConstructivityWitness { monomials, element, variable, multiple }) => record! {
            verdict: verdict.to_string(), monomials: monomials, element: element, variable: variable, multiple: multiple
        },
    }
}

/// The involutive basis of a division, as the record of `elim_basis_janet`. The division is "janet", "thomas",
/// "pommaret", or a monomial order. `ELIM_UNDEFINED` if there is no finite Pommaret basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_basis_involutive(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    division: *const c_char,
    cones: Out<*mut Object>,
) -> i32 {
    compute(context, cones, || {
        // SAFETY: the caller's promise.
        let division: Division = unsafe { text(division, "division") }?.parse()?;
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| cone_record(basis.involutive(&division, cx)?, cx))
    })
}

/// Disjoint cones that hold the monomials outside the leading ideal, as the record of `elim_basis_janet`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_complement(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    cones: Out<*mut Object>,
) -> i32 {
    compute(context, cones, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| cone_record(basis.complement(cx)?, cx))
    })
}

/// A linear change of coordinates that gives a finite Pommaret basis, as a record: `substitution`, a list of the forms
/// that replace the variables; its `inverse`; and the `basis` of the new ideal. A tiny field may gain a parameter.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_pommaret_coordinates(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    coordinates: Out<*mut Object>,
) -> i32 {
    compute(context, coordinates, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| {
            let PommaretCoordinates { substitution, inverse, basis } = basis.pommaret_coordinates(cx)?;
            Ok(record! { substitution: substitution, inverse: inverse, basis: basis })
        })
    })
}

/// The Castelnuovo-Mumford regularity of the quotient by a homogeneous ideal, as a record of the integers `regularity`,
/// `depth` and `projective_dimension`. That of the ideal itself is one more.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_regularity(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    regularity: Out<*mut Object>,
) -> i32 {
    compute(context, regularity, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| {
            let Regularity { regularity, depth, projective_dimension } = basis.regularity(cx)?;
            Ok(record! { regularity: regularity, depth: depth, projective_dimension: projective_dimension })
        })
    })
}

/// The multiplicative variables of the leading monomials of polynomials, as a list of lists of indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_division_multiplicative_variables(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    division: *const c_char,
    multiplicative: Out<*mut Object>,
) -> i32 {
    compute(context, multiplicative, || {
        // SAFETY: the caller's promise.
        let division: Division = unsafe { text(division, "division") }?.parse()?;
        let (ring, polys) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(polys, "polys")?);
        Ok(move |cx: &Context| index_lists(division.multiplicative_variables(&ring, &polys, cx)?, cx))
    })
}

/// Whether a division is constructive, as a record whose `verdict` is "constructive", "not constructive" or "unknown".
/// A witness adds `monomials`, one of them as `element`, the index of a `variable`, and a `multiple` in a cone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_division_constructivity(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    division: *const c_char,
    verdict: Out<*mut Object>,
) -> i32 {
    compute(context, verdict, || {
        // SAFETY: the caller's promise.
        let division: Division = unsafe { text(division, "division") }?.parse()?;
        let ring = get::<Ring>(ring, "ring")?;
        Ok(move |cx: &Context| division.constructivity(&ring, cx).map(verdict_record))
    })
}

/// Whether a division is constructive on the leading monomials of polynomials, as the record of
/// `elim_division_constructivity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_division_witness(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    division: *const c_char,
    verdict: Out<*mut Object>,
) -> i32 {
    compute(context, verdict, || {
        // SAFETY: the caller's promise.
        let division: Division = unsafe { text(division, "division") }?.parse()?;
        let (ring, polys) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(polys, "polys")?);
        Ok(move |cx: &Context| {
            let witness = division.witness(&ring, &polys, cx)?;
            Ok(verdict_record(witness.map_or(Constructivity::Constructive, Constructivity::NotConstructive)))
        })
    })
}
