//! Involutive bases in the C ABI.

use super::call::{compute, produce, query};
use super::handle::{Object, borrow, get, get_list, kind};
use super::raw::Out;
use super::state::ContextHandle;
use crate::control::Context;
use crate::{Basis, Poly, Ring};

/// An ideal, completed in the order of its ring.
pub const ELIM_KIND_BASIS: i32 = 11;

kind!(Basis, ELIM_KIND_BASIS, "a basis");

/// Completes a list of polynomials of `ring`, which may be empty; over Z, as polynomials over Q.
/// Random steps may leave the basis only probable. Algorithms: f4, fglm, hilbert, gerdt, buchberger.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_new(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    basis: Out<*mut Object>,
) -> i32 {
    compute(context, basis, || {
        let (ring, generators) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(generators, "generators")?);
        Ok(move |cx: &Context| Basis::new(&ring, &generators, cx))
    })
}

/// The ring of the results: that of the generators, with Q in the place of Z.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_ring(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<Basis>(basis, "basis")?.ring().clone()))
}

/// The reduced Groebner basis, as a list of monic polynomials in ascending order.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_groebner(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    polys: Out<*mut Object>,
) -> i32 {
    produce(context, polys, || Ok(borrow::<Basis>(basis, "basis")?.groebner().to_vec()))
}

/// The minimal Janet basis, as a record of two lists: `polynomials`, monic and ascending, and
/// `multiplicative_variables`, with a list of the indices of the multiplicative variables for each. `ELIM_LIMIT` if it
/// is too large to list.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_janet(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    janet: Out<*mut Object>,
) -> i32 {
    compute(context, janet, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| super::involutive::cone_record(basis.janet(cx)?, cx))
    })
}

/// The normal form of a polynomial of the ring of the basis or of its generators; zero just for members of the ideal.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_normal_form(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    poly: Option<&Object>,
    normal_form: Out<*mut Object>,
) -> i32 {
    compute(context, normal_form, || {
        let (basis, poly) = (get::<Basis>(basis, "basis")?, get::<Poly>(poly, "poly")?);
        Ok(move |cx: &Context| basis.normal_form(&poly, cx))
    })
}

/// The list of the normal forms of a list of polynomials, faster than one by one.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_normal_forms(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    polys: Option<&Object>,
    normal_forms: Out<*mut Object>,
) -> i32 {
    compute(context, normal_forms, || {
        let (basis, polys) = (get::<Basis>(basis, "basis")?, get_list::<Poly>(polys, "polys")?);
        Ok(move |cx: &Context| basis.normal_forms(&polys, cx))
    })
}

/// Whether no step that led to the basis could have erred by chance.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_is_proved(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    proved: Out<i32>,
) -> i32 {
    query(context, proved, || Ok(borrow::<Basis>(basis, "basis")?.is_proved().into()))
}

/// The basis, proved to generate the same ideal as its generators. This can take much longer than finding it.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_certify(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    certified: Out<*mut Object>,
) -> i32 {
    compute(context, certified, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| basis.certify(cx))
    })
}

/// The list of the monomials outside the leading ideal, ascending. `ELIM_UNDEFINED` if they are infinitely many.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_monomials(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    monomials: Out<*mut Object>,
) -> i32 {
    compute(context, monomials, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| basis.monomials(cx))
    })
}

/// The matrix of multiplication by a polynomial on a finite quotient. Column j holds the coordinates of its product
/// with the j-th of `elim_basis_monomials`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_multiplication_matrix(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    poly: Option<&Object>,
    matrix: Out<*mut Object>,
) -> i32 {
    compute(context, matrix, || {
        let (basis, poly) = (get::<Basis>(basis, "basis")?, get::<Poly>(poly, "poly")?);
        Ok(move |cx: &Context| basis.multiplication_matrix(&poly, cx))
    })
}
