//! Powers in any structure with a product that may fail, by squaring from the highest bit down.

use crate::control::Result;

/// For a positive exponent. It takes at most two products for each bit of that.
pub(crate) fn binary_power<T: Clone>(base: &T, exponent: u64, mut times: impl FnMut(&T, &T) -> Result<T>) -> Result<T> {
    let mut result = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        result = times(&result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = times(&result, base)?;
        }
    }
    Ok(result)
}
