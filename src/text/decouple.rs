//! Decoupling a rational function that is given as text.

use super::Reader;
use crate::applied::{Decoupling, decouple_fraction};
use crate::control::{Context, Result, fail};

/// Reads one rational function and [decouples](decouple_fraction) it. The `parameters`, which are names between commas,
/// and any that the text declares, count as constants.
///
/// ```
/// let found = eliminant::decouple("a*b + a*x + b*x + x^2", "x", &eliminant::Context::new())?;
/// assert_eq!(found.expression, "(a + x)*(b + x)");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn decouple(text: &str, parameters: &str, cx: &Context) -> Result<Decoupling> {
    let reader = Reader { parameters: parameters.into(), ..Reader::default() };
    let read = reader.fractions(text, cx)?;
    let [fraction] = &read.values[..] else {
        fail!(BadArgument, "expected one rational function, but found {}", read.values.len());
    };
    decouple_fraction(fraction, read.ring.parameters(), cx)
}
