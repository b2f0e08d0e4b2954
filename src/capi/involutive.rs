//! Involutive structure and Hilbert series in the C ABI.

use super::call::compute;
use super::context::ContextHandle;
use super::handle::{Object, get, record};
use super::raw::Out;
use crate::control::Context;
use crate::{Basis, Hilbert};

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
        Ok(move |cx: &Context| {
            let Hilbert { numerator, polynomial, dimension, degree } = basis.hilbert(cx)?;
            Ok(record! { numerator: numerator, polynomial: polynomial, dimension: dimension, degree: degree })
        })
    })
}
