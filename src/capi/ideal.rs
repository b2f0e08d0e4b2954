//! Operations on ideals in the C ABI. An ideal is a ring and a list of its polynomials, which may be empty.

use super::call::compute;
use super::context::ContextHandle;
use super::handle::{Object, borrow, get, get_list, record};
use super::raw::{Out, naturals};
use crate::control::{Context, Result};
use crate::{Basis, Dimension, Ideal, Poly, RadicalMembership, Ring};

fn ideal(ring: Option<&Object>, generators: Option<&Object>, what: &str) -> Result<Ideal> {
    Ideal::new(borrow::<Ring>(ring, "ring")?, &get_list::<Poly>(generators, what)?)
}

fn combine(
    context: Option<&ContextHandle>,
    [ring, first, second]: [Option<&Object>; 3],
    basis: Out<*mut Object>,
    operation: fn(&Ideal, &Ideal, &Context) -> Result<Basis>,
) -> i32 {
    compute(context, basis, || {
        let (first, second) = (ideal(ring, first, "first")?, ideal(ring, second, "second")?);
        Ok(move |cx: &Context| operation(&first, &second, cx))
    })
}

/// The basis, in the same ring, of the members of an ideal that are free of `count` variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_ideal_eliminate(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    vars: *const i64,
    count: i64,
    basis: Out<*mut Object>,
) -> i32 {
    compute(context, basis, || {
        // SAFETY: the caller's promise.
        let vars = unsafe { naturals(vars, count, "vars") }?;
        let ideal = ideal(ring, generators, "generators")?;
        Ok(move |cx: &Context| ideal.eliminate(&vars, cx))
    })
}

/// The basis of the intersection of the ideals that two lists generate.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ideal_intersection(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    first: Option<&Object>,
    second: Option<&Object>,
    basis: Out<*mut Object>,
) -> i32 {
    combine(context, [ring, first, second], basis, Ideal::intersection)
}

/// The basis of the quotient of two ideals: the polynomials whose products with `second` lie in `first`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ideal_quotient(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    first: Option<&Object>,
    second: Option<&Object>,
    basis: Out<*mut Object>,
) -> i32 {
    combine(context, [ring, first, second], basis, Ideal::quotient)
}

/// The basis of the saturation of an ideal: the polynomials whose products with a power of `second` lie in `first`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ideal_saturation(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    first: Option<&Object>,
    second: Option<&Object>,
    basis: Out<*mut Object>,
) -> i32 {
    combine(context, [ring, first, second], basis, Ideal::saturation)
}

/// Whether a power of a polynomial lies in an ideal, as a record of the truth values `member` and `proved`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_ideal_radical_membership(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    poly: Option<&Object>,
    membership: Out<*mut Object>,
) -> i32 {
    compute(context, membership, || {
        let (ideal, poly) = (ideal(ring, generators, "generators")?, get::<Poly>(poly, "poly")?);
        Ok(move |cx: &Context| {
            let RadicalMembership { member, proved } = ideal.radical_membership(&poly, cx)?;
            Ok(record! { member: member, proved: proved })
        })
    })
}

/// The Krull dimension, as a record: `dimension`, which is -1 for the unit ideal, and `independent_variables`, a list
/// of the indices of that many variables that satisfy no equation by themselves.
#[unsafe(no_mangle)]
pub extern "C" fn elim_basis_dimension(
    context: Option<&ContextHandle>,
    basis: Option<&Object>,
    dimension: Out<*mut Object>,
) -> i32 {
    compute(context, dimension, || {
        let basis = get::<Basis>(basis, "basis")?;
        Ok(move |cx: &Context| {
            let Dimension { dimension, independent_variables } = basis.dimension(cx)?;
            Ok(record! { dimension: dimension, independent_variables: independent_variables })
        })
    })
}
