//! The dimension of an ideal. The operations on ideals are declared in `operations/ideal.toml`.

use super::call::compute;
use super::handle::{Object, get, record};
use super::raw::Out;
use super::state::ContextHandle;
use crate::control::Context;
use crate::{Basis, Dimension};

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
            let Dimension { dimension, independent_variables, .. } = basis.dimension(cx)?;
            Ok(record! { dimension: dimension, independent_variables: independent_variables })
        })
    })
}
